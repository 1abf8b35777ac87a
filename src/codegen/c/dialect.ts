// How C names and spells the parts of a machine.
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
  Request,
  State,
  Table,
  Trigger,
  Variable,
} from "../../machine/machine.js";
import { NONE, type Enumeration, type Scalar, type Value, type ValueType } from "../../machine/types.js";
import { fieldName, scalarLiteral, scalarType } from "../c-family.js";
import { Scope, spell } from "../identifiers.js";
import { describePort, hasNone, portWords } from "../outline.js";
import type { Dialect } from "../statements.js";

/** Long enough to tell machines apart, and short enough to leave room for what follows it. */
const LONGEST_PREFIX = 32;
const OWN_MEMBERS = ["hooks", "context", "busy", "offered", "taken", "started", "now", "due", "edge"];

export class CDialect implements Dialect {
  readonly strictness = "";
  readonly now = "self->now";
  /** Begins every public name, so that several machines link into one program. */
  readonly prefix: string;

  private readonly file = new Scope("ascii");
  private readonly members = new Scope("ascii", OWN_MEMBERS);
  private readonly hooks = new Scope("ascii", ["send", "now"]);
  private readonly signals = new Map<Port, string>();

  constructor(machine: Machine) {
    this.prefix = spell(machine.name, "snake", "ascii").slice(0, LONGEST_PREFIX).replace(/_$/, "");

    // Public names are given first, so that no private name can change them.
    for (const word of ["machine", "hooks", "message", "init", "step", "offer", "due", "clock"])
      this.exported(word);
    for (const enumeration of machine.enumerations) {
      if (hasNone(enumeration, machine)) this.member(enumeration, NONE);
      enumeration.members.forEach((_, position) => this.member(enumeration, position));
    }
    for (const port of [...machine.inputs, ...machine.outputs]) {
      const words = `${this.prefix} ${portWords(port)}`;
      this.signals.set(port, this.file.name(`signal ${describePort(port)}`, words, "constant"));
    }
    machine.hooks.forEach((hook) => this.hook(hook));
    machine.facts.forEach((fact) => this.fact(fact));
  }

  exported(word: string): string {
    return this.file.name(`exported ${word}`, `${this.prefix} ${word}`, "snake");
  }

  member(enumeration: Enumeration, position: number): string {
    const words = `${this.prefix} ${enumeration.name} ${enumeration.members[position] ?? "none"}`;
    return this.file.name(`member ${position} of ${enumeration.name}`, words, "constant");
  }

  /** An input and an output of the same arrow share their constant. */
  signal(port: Port): string {
    return this.signals.get(port)!;
  }

  hook(hook: Hook): string {
    return this.hooks.name(hook, hook.name, "snake");
  }

  fact({ name }: Fact): string {
    return this.exported(name);
  }

  setter({ name }: Fact): string {
    return this.exported(`set ${name}`);
  }

  /** A private function that does `verb` for the part. */
  routine(verb: string, part: Component | Queue | Hook): string {
    const name = "parameters" in part ? this.hook(part) : this.slot(part).replace(/_state$/, "");
    return this.file.name(`${verb} ${name}`, `${verb} ${name}`, "snake");
  }

  table(table: Table): string {
    return this.file.name(table, table.name, "constant");
  }

  slot(part: Variable | Queue | Component): string {
    return this.members.name(part, "states" in part ? `${part.name} state` : part.name, "snake");
  }

  type(type: ValueType): string {
    if (type.kind === "scalar") return scalarType(type.scalar);
    if (type.kind === "time") return "uint64_t";
    return this.exported((type.kind === "optional" ? type.of : type).name);
  }

  place(part: Variable | Queue | Component): string {
    return `self->${this.slot(part)}`;
  }

  state(component: Component, state: State): string {
    return this.file.name(state, `${component.name} ${state.name}`, "constant");
  }

  literal(type: ValueType, value: Value): string {
    if (type.kind === "scalar" || type.kind === "time") return scalarLiteral(type, value);
    return this.member(type.kind === "optional" ? type.of : type, Number(value));
  }

  received(source: Port | Request): string {
    return "parameter" in source
      ? fieldName(source.parameter)
      : `self->offered->value.${unionMember(source.carries!)}`;
  }

  length(queue: Queue): string {
    return `${this.place(queue)}.length`;
  }

  head(queue: Queue): string {
    return `${this.place(queue)}.items[${queue.depth === 1 ? 0 : `${this.place(queue)}.first`}]`;
  }

  enqueue(queue: Queue, value: string): string {
    return `${this.routine("push", queue)}(self, ${value});`;
  }

  dequeue(queue: Queue): string {
    return `${this.routine("pop", queue)}(self);`;
  }

  field(table: Records, row: string, field: Field): string {
    return `${this.table(table)}[${row}].${fieldName(field)}`;
  }

  cell(table: Matrix, row: string, column: string): string {
    return `${this.table(table)}[${row}][${column}]`;
  }

  call(hook: Hook, values: readonly string[]): string {
    const pointer = `self->hooks->${this.hook(hook)}`;
    return `if (${pointer} != NULL) ${pointer}(${["self->context", ...values].join(", ")});`;
  }

  ask(hook: Hook, values: readonly string[]): string {
    return `${this.routine("ask", hook)}(${["self", ...values].join(", ")})`;
  }

  fires(trigger: Trigger, operand: string | undefined): string {
    switch (trigger.kind) {
      case "receive":
        return `take(self, ${this.signal(trigger.port)})`;
      case "send": {
        const { carries } = trigger.port;
        const signal = this.signal(trigger.port);
        return carries ? `give_${carries}(self, ${signal}, ${operand})` : `give(self, ${signal})`;
      }
      case "timeout":
        return `expired(self, ${operand})`;
    }
  }

  atEdge(edge: Edge): string {
    return `self->edge == ${edge === "posedge" ? "RISING" : "FALLING"}`;
  }

  consume(): string[] {
    return [];
  }
}

/** Where a message keeps a value of this type. */
export function unionMember(scalar: Scalar): string {
  return scalar === "bool" ? "flag" : scalar;
}
