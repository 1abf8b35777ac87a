// The byte strings and records of a machine, for which a target declares types.
import type { Machine } from "../machine/machine.js";
import { typeText, type Bytes, type DataType, type Structure, type ValueType } from "../machine/types.js";

export type Compound = Bytes | Structure;

export function isCompound(type: DataType | ValueType | undefined): type is Compound {
  return typeof type === "object" && (type.kind === "bytes" || type.kind === "record");
}

/** Types with the same key are declared once: two views may each have their own copy of a record. */
export function compoundKey(type: Compound): string {
  return type.kind === "bytes" ? typeText(type) : `${type.name}: ${typeText(type)}`;
}

/**
 * Each type under its key, with the words for its name, and after the types of its fields. Where different records
 * have one name, the words begin with the agent that sends or receives the record.
 */
export function compoundsOf(machine: Machine): Map<string, { type: Compound; words: string }> {
  const found = new Map<string, { type: Compound; agent: string | undefined }>();
  const add = (type: DataType | ValueType | undefined, agent?: string): void => {
    if (!isCompound(type) || found.has(compoundKey(type))) return;
    if (type.kind === "record") type.fields.forEach((field) => add(field.type));
    found.set(compoundKey(type), { type, agent });
  };

  for (const { carries, from } of machine.inputs) add(carries, from);
  for (const { carries, to } of machine.outputs) add(carries, to);
  for (const { parameters, answer } of machine.hooks) {
    for (const { type } of parameters) add(type);
    add(answer?.type);
  }
  for (const { type } of [...machine.variables, ...machine.queues]) add(type);

  const uses = new Map<string, number>();
  const nameOf = (type: Compound): string => (type.kind === "bytes" ? typeText(type) : type.name);
  for (const { type } of found.values()) uses.set(nameOf(type), (uses.get(nameOf(type)) ?? 0) + 1);

  return new Map(
    Array.from(found, ([key, { type, agent }]) => {
      const isShared = agent !== undefined && uses.get(nameOf(type))! > 1;
      return [key, { type, words: isShared ? `${agent} ${nameOf(type)}` : nameOf(type) }];
    }),
  );
}
