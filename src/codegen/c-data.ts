// What C and SystemC have in common for data: the names of fields, bit patterns, and values as a bench's text.
import type { Hook, Reshaping } from "../machine/machine.js";
import { valueType, widthOf, type Scalar, type Structure, type ValueType } from "../machine/types.js";
import { scalarType } from "./c-family.js";
import { Scope } from "./identifiers.js";
import { C_WORDS } from "./reserved.js";

function distinctNames(parts: readonly { readonly name: string }[], reserved: readonly string[]): string[] {
  const scope = new Scope("ascii", [...C_WORDS, ...reserved]);
  return parts.map(({ name }, position) => scope.name(position, name, "snake"));
}

const FIELD_NAMES = new WeakMap<Structure, string[]>();

export function fieldNames(record: Structure): string[] {
  if (!FIELD_NAMES.has(record)) FIELD_NAMES.set(record, distinctNames(record.fields, []));
  return FIELD_NAMES.get(record)!;
}

export function parameterNames({ parameters }: Hook): string[] {
  return distinctNames(parameters, ["self", "context", "answer"]);
}

/** Prints the value of type `to` that has the operand's bits. One of the types is a float. */
export type FloatBits = (from: Scalar, to: Scalar, operand: string) => string;

/** Only unsigned values are shifted, and in a type that is not promoted to `int`. */
export function bitPattern(
  reshaping: Reshaping & { readonly kind: "piece" | "joined" },
  operands: readonly string[],
  namespace: string,
  floatBits: FloatBits,
): string {
  const { type, of } = reshaping;
  const unsigned = (like: Scalar): Scalar => `u${widthOf(like)}` as Scalar;
  const cast = (to: Scalar, code: string): string => `(${scalarType(to, namespace)})${code}`;
  const work = Math.max(widthOf(type), widthOf(of)) > 32 ? "u64" : "u32";

  const patterns = operands.map((operand) => {
    const signless = of.startsWith("i") ? cast(unsigned(of), operand) : operand;
    const bits = of.startsWith("f") ? floatBits(of, unsigned(of), operand) : signless;
    return unsigned(of) === work ? bits : cast(work, bits);
  });
  const whole =
    reshaping.kind === "piece"
      ? `(${patterns[0]} >> ${reshaping.position * widthOf(type)})`
      : `(${patterns.map((bits, k) => (k === 0 ? bits : `${bits} << ${k * widthOf(of)}`)).join(" | ")})`;
  return type.startsWith("f")
    ? floatBits(unsigned(type), type, cast(unsigned(type), whole))
    : cast(type, whole);
}

export interface Typed {
  readonly type: ValueType;
  readonly code: string;
}

/** A record's fields, or else the value itself. */
export function leavesOf({ type, code }: Typed): Typed[] {
  if (type.kind !== "record") return [{ type, code }];
  return fieldNames(type).map((name, k) => ({
    type: valueType(type.fields[k]!.type),
    code: `${code}.${name}`,
  }));
}

/** How a target reaches into a byte string. */
export interface BytesAccess {
  /** Its address and its length, as arguments. */
  contents(code: string): string;
  /** A statement that fills it by the harness's `scan_bytes`. */
  scan(code: string): string;
}

/** Statements that read a value from the harness's `cursor`. */
export function scanning(value: Typed, bytes: BytesAccess): string[] {
  return leavesOf(value).map(({ type, code }) => {
    if (type.kind === "bytes") return bytes.scan(code);
    const scalar = type.kind === "scalar" ? type.scalar : "u64";
    if (scalar.startsWith("f")) return `${code} = (${scalarType(scalar)})strtod(cursor, &cursor);`;
    return `${code} = (${scalarType(scalar)})strto${scalar.startsWith("u") ? "u" : ""}ll(cursor, &cursor, 10);`;
  });
}

/** Statements that write the values into the harness's `seen`, as the scripts spell them. */
export function showing(values: readonly Typed[], bytes: BytesAccess): string[] {
  const shown = values.flatMap(leavesOf).map(({ type, code }) => {
    if (type.kind === "bytes") return `show_bytes(${bytes.contents(code)});`;
    const [format, cast] = formatOf(type);
    return `sprintf(next_word(), "${format}", (${cast})${code});`;
  });
  return ["seen[0] = '\\0';", ...shown];
}

function formatOf(type: ValueType): [format: string, type: string] {
  if (type.kind === "time" || (type.kind === "scalar" && type.scalar === "u64"))
    return ["%llu", "unsigned long long"];
  return type.kind === "scalar" && type.scalar.startsWith("f") ? ["~%.17g", "double"] : ["%lld", "long long"];
}
