// How SystemC names and spells the parts of a machine.
import type {
  Component,
  Edge,
  Fact,
  Field,
  Hook,
  Machine,
  Matrix,
  Port,
  Queue,
  Records,
  Reshaping,
  State,
  Table,
  Trigger,
  Variable,
} from "../../machine/machine.js";
import {
  NONE,
  valueType,
  type Bytes,
  type Enumeration,
  type Value,
  type ValueType,
} from "../../machine/types.js";
import { bitPattern, fieldNames } from "../c-data.js";
import { fieldName, scalarLiteral, scalarType } from "../c-family.js";
import { compoundKey, compoundsOf, isCompound } from "../compounds.js";
import { Scope } from "../identifiers.js";
import { hasNone, isOptionalData, portWords } from "../outline.js";
import { C_WORDS } from "../reserved.js";
import type { Dialect } from "../statements.js";

/** The templates' own types, and what a name in Pascal case could be mistaken for. */
const RESERVED_TYPES = [
  "Bytes",
  "Most",
  "Queue",
  "Rig",
  "Wire",
  "Item",
  "Depth",
  "EOF",
  "NULL",
  "FILE",
  "END",
  "I",
];
/** Those of the templates, and those that the module inherits or that its functions use. */
const OWN_MEMBERS =
  `clock changed alarm now expired trace name kind wait give value file prefix same_bits find_copy failure reported
  sensitive print dump basename simcontext dont_initialize before_end_of_elaboration end_of_elaboration
  start_of_simulation end_of_simulation`.split(/\s+/);

export class SystemCDialect implements Dialect {
  readonly strictness = "";
  readonly now = "now()";
  readonly module: string;
  readonly compounds: ReturnType<typeof compoundsOf>;
  /** The function templates that the printed code calls. */
  readonly called = new Set<"same_bits" | "find_copy">();

  private readonly types = new Scope("ascii", RESERVED_TYPES);
  private readonly members = new Scope("ascii", [...C_WORDS, ...OWN_MEMBERS]);
  private readonly constants = new Scope("ascii");
  private readonly enumerators = new Map<Enumeration, Scope>();

  constructor(machine: Machine) {
    this.module = this.types.name(machine, machine.name, "pascal");
    this.compounds = compoundsOf(machine);

    // Public names are given first, so that no private name can change them.
    for (const enumeration of machine.enumerations) {
      this.enumerators.set(enumeration, new Scope("ascii"));
      if (hasNone(enumeration, machine)) this.enumerator(enumeration, NONE);
      enumeration.members.forEach((_, position) => this.enumerator(enumeration, position));
    }
    for (const { type } of this.compounds.values()) this.type(type);
    machine.inputs.forEach((port) => this.port("in", port));
    machine.outputs.forEach((port) => this.port("out", port));
    machine.hooks.forEach((hook) => this.hook(hook));
    machine.facts.forEach((fact) => this.fact(fact));
  }

  fact(fact: Fact): string {
    return this.members.name(fact, fact.name, "snake");
  }

  setter(fact: Fact): string {
    return this.word(`set ${this.fact(fact)}`);
  }

  enumerator(enumeration: Enumeration, position: number): string {
    return this.enumerators
      .get(enumeration)!
      .name(position, `k ${enumeration.members[position] ?? "none"}`, "camel");
  }

  port(direction: "in" | "out", port: Port): string {
    return this.members.name(port, `${direction} ${portWords(port)}`, "snake");
  }

  hook(hook: Hook): string {
    return this.members.name(hook, hook.name, "snake");
  }

  /** A member that belongs to a part, such as the function that advances a component. */
  helper(role: string, part: Component | Hook): string {
    const name = "states" in part ? this.slot(part).replace(/_state$/, "") : this.hook(part);
    return this.word(`${role} ${name}`);
  }

  word(text: string): string {
    return this.members.name(text, text, "snake");
  }

  table(table: Table): string {
    return this.constants.name(table, `k ${table.name}`, "camel");
  }

  type(type: ValueType): string {
    if (type.kind === "scalar") return scalarType(type.scalar, "std::");
    if (type.kind === "time") return "std::uint64_t";
    if (type.kind === "bytes") return `Bytes<${type.most}>`;
    if (type.kind === "record") {
      const key = compoundKey(type);
      return this.types.name(key, `${this.compounds.get(key)!.words} record`, "pascal");
    }
    const enumeration = type.kind === "optional" ? type.of : type;
    return this.types.name(enumeration, enumeration.name, "pascal");
  }

  /** The type as code outside the module names it. */
  qualified(type: ValueType): string {
    return type.kind === "scalar" || type.kind === "time"
      ? this.type(type)
      : `${this.module}::${this.type(type)}`;
  }

  place(part: Variable | Queue | Component): string {
    const bank = "states" in part ? undefined : part.bank;
    return this.slot(part) + (bank ? `[${this.place(bank.index)}]` : "");
  }

  slot(part: Variable | Queue | Component): string {
    return this.members.name(part, "states" in part ? `${part.name} state` : part.name, "snake");
  }

  state(component: Component, state: State): string {
    return this.constants.name(state, `k ${component.name} ${state.name}`, "camel");
  }

  literal(type: ValueType, value: Value): string {
    if (type.kind === "scalar" || type.kind === "time") return scalarLiteral(type, value);
    if (isCompound(type)) {
      const parts =
        type.kind === "bytes"
          ? [...(value as Uint8Array)]
          : type.fields.map((field, k) => this.literal(valueType(field.type), (value as Value[])[k]!));
      return `${this.type(type)}{${parts.join(", ")}}`;
    }
    return `${this.type(type)}::${this.enumerator(type.kind === "optional" ? type.of : type, Number(value))}`;
  }

  received(): string {
    return "value";
  }

  length(queue: Queue): string {
    return `${this.place(queue)}.length`;
  }

  head(queue: Queue, behind: number): string {
    return `${this.place(queue)}.at(${behind})`;
  }

  find(variable: Variable, value: string, among: Variable | undefined): string {
    this.called.add("find_copy");
    const operands = [this.slot(variable), value, ...(among ? [this.slot(among)] : [])];
    return `find_copy<${this.type(variable.bank!.index.type)}>(${operands.join(", ")})`;
  }

  same(_: Bytes, left: string, right: string): string {
    return `${left} == ${right}`;
  }

  reshape(reshaping: Reshaping, operands: readonly string[]): string {
    switch (reshaping.kind) {
      case "member":
        return `${operands[0]}.${fieldNames(reshaping.of)[reshaping.position]}`;
      case "record": {
        // Braces forbid a narrowing, as from a bank's index to a key.
        const fields = reshaping.values.map((value, k) => {
          const type = this.type(valueType(reshaping.type.fields[k]!.type));
          const differs = value.kind === "variable" && this.type(value.variable.type) !== type;
          return differs ? `static_cast<${type}>(${operands[k]})` : operands[k];
        });
        return `${this.type(reshaping.type)}{${fields.join(", ")}}`;
      }
      case "widened":
        return `${this.type(reshaping.type)}(${operands[0]})`;
      default:
        return bitPattern(reshaping, operands, "std::", (_, to, operand) => {
          this.called.add("same_bits");
          return `same_bits<${scalarType(to, "std::")}>(${operand})`;
        });
    }
  }

  enqueue(queue: Queue, value: string): string {
    return `${this.place(queue)}.push(${value});`;
  }

  dequeue(queue: Queue): string {
    return `${this.place(queue)}.pop();`;
  }

  field(table: Records, row: string, field: Field): string {
    return `${this.table(table)}[${row}].${fieldName(field)}`;
  }

  cell(table: Matrix, row: string, column: string): string {
    return `${this.table(table)}[${row}][static_cast<int>(${column})]`;
  }

  call(hook: Hook, values: readonly string[]): string {
    return `if (${this.hook(hook)}) ${this.hook(hook)}(${values.join(", ")});`;
  }

  ask(hook: Hook, values: readonly string[]): string {
    const hasDefault = hook.answer?.fallback !== undefined || isOptionalData(hook);
    return `${hasDefault ? this.helper("ask", hook) : this.hook(hook)}(${values.join(", ")})`;
  }

  fires(trigger: Trigger, operand: string | undefined): string {
    switch (trigger.kind) {
      case "receive":
        return `${this.port("in", trigger.port)}.num_available() > 0`;
      case "send":
        return `give(${this.port("out", trigger.port)}, ${operand ?? "true"})`;
      case "timeout":
        return `expired(${operand})`;
    }
  }

  atEdge(edge: Edge, component: Component): string {
    return `clock.${edge}() && sc_core::sc_time_stamp() > ${this.helper("last move of", component)}`;
  }

  consume(port: Port, valueIsRead: boolean): string[] {
    return [`${valueIsRead ? "const auto value = " : ""}${this.port("in", port)}.read();`];
  }
}

export function guardOf(stem: string): string {
  return `${stem.replace(/_$/, "").toUpperCase()}_HPP_INCLUDED`;
}

/** SystemC has no `sc_trace` for a `signed char`, and would keep the address of a temporary. */
export function traceable(type: ValueType, code: string): string {
  return type.kind === "scalar" && type.scalar === "i8" ? `reinterpret_cast<const char &>(${code})` : code;
}

/** A hook's parameters, under these names. */
export function declared(
  { parameters }: Hook,
  spell: (type: ValueType) => string,
  names: readonly string[],
): string {
  return parameters
    .map(({ type }, k) =>
      isCompound(type) ? `const ${spell(type)} &${names[k]}` : `${spell(type)} ${names[k]}`,
    )
    .join(", ");
}
