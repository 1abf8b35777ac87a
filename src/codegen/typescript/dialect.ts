// How TypeScript names and spells the parts of a machine.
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
  isWide,
  NONE,
  valueType,
  type Bytes,
  type Enumeration,
  type Structure,
  type Value,
  type ValueType,
} from "../../machine/types.js";
import { compoundKey, compoundsOf } from "../compounds.js";
import { Scope, spell } from "../identifiers.js";
import type { Dialect } from "../statements.js";
import { ROUTINE_NAMES, type Routine } from "./routines.js";
import { copyOf, recordOf, reshaped, type Caller } from "./values.js";

/** Globals that the generated code relies on, and the harness's class. */
const RESERVED_TYPES = "Object Array Number BigInt String Boolean Error Promise Harness MOST_ROUNDS".split(
  " ",
);
const OWN_MEMBERS =
  "hooks busy offered started now earliest edge run expired constructor step offer clock due states failure".split(
    " ",
  );
/** Besides our own: what an interface reads as a constructor, and what every object inherits. */
const OWN_HOOKS =
  "send now new constructor toString toLocaleString valueOf hasOwnProperty isPrototypeOf propertyIsEnumerable".split(
    " ",
  );
const KEYWORDS = (
  "arguments await break case catch class const continue debugger default delete do else enum eval export extends " +
  "false finally for function if implements import in instanceof interface let new null package private protected " +
  "public return static super switch this throw true try typeof undefined var void while with yield"
).split(" ");
/** What the functions that have a hook's parameters use besides. */
const LOCALS = ["answer", "harness", "subject", "words", "bytesOf"];

export class TypeScriptDialect implements Dialect {
  readonly strictness = "=";
  readonly now = "this.now";
  readonly className: string;

  readonly records: Structure[] = [];
  /** The fixed functions that the code printed so far calls. */
  readonly routines = new Set<Routine>();

  private readonly module = new Scope("unicode", [...RESERVED_TYPES, ...ROUTINE_NAMES]);
  private readonly suffixes = new Scope("unicode", ["Input", "Output", "Hooks"]);
  private readonly members = new Scope("unicode", OWN_MEMBERS);
  private readonly hooks = new Scope("unicode", OWN_HOOKS);
  private readonly enumerators = new Map<Enumeration, string[]>();
  private readonly labels = new Map<State, string>();

  constructor(machine: Machine) {
    this.className = this.module.name(machine, machine.name, "pascal");
    machine.enumerations.forEach((enumeration) => this.type(enumeration));
    for (const [key, { type, words }] of compoundsOf(machine)) {
      if (type.kind === "bytes") continue;
      this.records.push(type);
      this.typeName(key, words);
    }
    machine.hooks.forEach((hook) => this.hook(hook));
    machine.facts.forEach((fact) => this.fact(fact));

    for (const { states } of machine.components) {
      const labels = distinctStrings(states.map(({ name }) => name));
      states.forEach((state, position) => this.labels.set(state, labels[position]!));
    }
  }

  /** An exported type, named after the class. */
  exported(suffix: string): string {
    return this.className.replace(/_$/, "") + suffix;
  }

  /** The exported list of an enumeration's members. */
  list(enumeration: Enumeration): string {
    return this.module.name(enumeration, `${enumeration.name}s`, "constant");
  }

  /** The members of an enumeration, as string literals. */
  spellings(enumeration: Enumeration): string[] {
    if (!this.enumerators.has(enumeration))
      this.enumerators.set(enumeration, distinctStrings(enumeration.members));
    return this.enumerators.get(enumeration)!;
  }

  table(table: Table): string {
    return this.module.name(table, table.name, "constant");
  }

  stateType(component: Component): string {
    return this.module.name(component, `state of ${component.name}`, "pascal");
  }

  hook(hook: Hook): string {
    return this.hooks.name(hook, hook.name, "camel");
  }

  /** A parameter that brings data is named after its signal or field. */
  parameters({ parameters }: Hook): string[] {
    const scope = new Scope("unicode", [...KEYWORDS, ...LOCALS, ...ROUTINE_NAMES]);
    return parameters.map(({ name }, position) => scope.name(position, name, "camel"));
  }

  fact(fact: Fact): string {
    return this.members.name(fact, fact.name, "camel");
  }

  slot(part: Variable | Queue | Component): string {
    return this.members.name(part, "states" in part ? `${part.name} state` : part.name, "camel");
  }

  /** A private method that does `verb` for the part. */
  method(verb: string, part: Component | Hook): string {
    return this.members.name(
      `${verb} ${"states" in part ? this.slot(part) : this.hook(part)}`,
      `${verb} ${part.name}`,
      "camel",
    );
  }

  type(type: ValueType): string {
    switch (type.kind) {
      case "scalar":
        if (type.scalar === "bool") return "boolean";
        return isWide(type.scalar) ? "bigint" : "number";
      case "time":
        return "bigint";
      case "enumeration":
        return this.typeName(type, type.name);
      case "bytes":
        return "Uint8Array";
      case "record":
        return this.typeName(compoundKey(type), type.name);
      case "optional":
        return `${this.type(type.of)} | undefined`;
    }
  }

  private typeName(owner: unknown, words: string): string {
    return this.exported("") + this.suffixes.name(owner, words, "pascal");
  }

  readonly routine: Caller = (routine, ...operands) => {
    this.routines.add(routine);
    return `${routine}(${operands.join(", ")})`;
  };

  place(part: Variable | Queue | Component): string {
    const bank = "states" in part ? undefined : part.bank;
    return `this.${this.slot(part)}${bank ? `[${this.place(bank.index)}]!` : ""}`;
  }

  state(_: Component, state: State): string {
    return this.labels.get(state)!;
  }

  literal(type: ValueType, value: Value): string {
    if (type.kind === "optional") return value === NONE ? "undefined" : this.literal(type.of, value);
    if (type.kind === "enumeration") return this.spellings(type)[Number(value)]!;
    if (type.kind === "bytes") return `Uint8Array.of(${(value as Uint8Array).join(", ")})`;
    if (type.kind === "record") {
      const fields = type.fields.map((field, k) =>
        this.literal(valueType(field.type), (value as Value[])[k]!),
      );
      return recordOf(type, fields);
    }

    if (this.type(type) === "boolean") return value ? "true" : "false";
    const digits = Object.is(value, -0) ? "-0" : (value as number | bigint).toString();
    return this.type(type) === "bigint" ? `${digits}n` : digits;
  }

  received(source: Port): string {
    return typeof source.carries === "object" ? "value" : "message.value";
  }

  length(queue: Queue): string {
    return `${this.place(queue)}.length`;
  }

  head(queue: Queue, behind: number): string {
    return `${this.place(queue)}[${behind}]!`;
  }

  find(variable: Variable, value: string, among: Variable | undefined): string {
    const copies = (part: Variable): string => `this.${this.slot(part)}`;
    return this.routine("find", copies(variable), value, ...(among ? [copies(among)] : []));
  }

  same(_: Bytes, left: string, right: string): string {
    return this.routine("sameBytes", left, right);
  }

  reshape(reshaping: Reshaping, operands: readonly string[]): string {
    return reshaped(reshaping, operands, this.routine);
  }

  enqueue(queue: Queue, value: string): string {
    return `${this.place(queue)}.push(${value});`;
  }

  dequeue(queue: Queue): string {
    return `${this.place(queue)}.shift();`;
  }

  field(table: Records, row: string, field: Field): string {
    return `${this.table(table)}[${row}]!.${camel(field)}`;
  }

  cell(table: Matrix, row: string, column: string): string {
    return `${this.table(table)}[${row}]![${this.list(table.columns)}.indexOf(${column})]!`;
  }

  call(hook: Hook, values: readonly string[]): string {
    return `this.hooks.${this.hook(hook)}?.(${values.join(", ")});`;
  }

  ask(hook: Hook, values: readonly string[]): string {
    return `this.${this.method("ask", hook)}(${values.join(", ")})`;
  }

  fires(trigger: Trigger, operand: string | undefined): string {
    switch (trigger.kind) {
      case "receive":
        return `message && ${isFor(trigger.port)}`;
      case "send":
        return `this.hooks.send(${messageOf(trigger.port, operand)})`;
      case "timeout":
        return `this.expired(${operand})`;
    }
  }

  atEdge(edge: Edge): string {
    return `this.edge === "${edge}"`;
  }

  consume({ carries }: Port, valueIsRead: boolean): string[] {
    if (!valueIsRead || typeof carries !== "object") return ["this.offered = undefined;"];
    return [`const value = ${copyOf(carries, "message.value")};`, "this.offered = undefined;"];
  }
}

/** String literals, where the second of two equal texts ends in "(2)". */
export function distinctStrings(texts: readonly string[]): string[] {
  const uses = new Map<string, number>();
  return texts.map((wanted) => {
    let text = wanted;
    while (uses.has(text)) {
      uses.set(wanted, uses.get(wanted)! + 1);
      text = `${wanted} (${uses.get(wanted)})`;
    }
    uses.set(text, 1);
    return JSON.stringify(text);
  });
}

/** The fields of tables are named by us, never by a specification. */
export function camel({ name }: Pick<Field, "name">): string {
  return spell(name, "camel", "unicode");
}

const ADDRESS = ["from", "to", "signal"] as const;

/** A message as an object literal or, given the value's type, as a type. */
export function messageOf(port: Port, value: string | undefined, separator = ","): string {
  const properties = ADDRESS.map((key) => `${key}: ${JSON.stringify(port[key])}`);
  if (port.carries) properties.push(`value: ${value}`);
  return `{ ${properties.join(`${separator} `)} }`;
}

/** A condition that narrows `message` to the port's member of the union. */
export function isFor(port: Port): string {
  return ADDRESS.map((key) => `message.${key} === ${JSON.stringify(port[key])}`).join(" && ");
}
