// How C names and spells the parts of a machine.
import type {
  Component,
  Edge,
  Expression,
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
import { NONE, type Bytes, type Enumeration, type Value, type ValueType } from "../../machine/types.js";
import { fieldName, scalarLiteral, scalarType } from "../c-family.js";
import { isCompound, type Compound } from "../compounds.js";
import { cPrefix, Scope } from "../identifiers.js";
import { hasNone, isDataHook, portWords, signalsOf } from "../outline.js";
import { C_WORDS } from "../reserved.js";
import { printExpression, type Dialect, type Storing } from "../statements.js";
import { CData, passed, withArrows, type Print } from "./data.js";

/** The templates put these behind the prefix themselves. */
const FIXED_WORDS = "machine hooks signal message init step offer due clock failure".split(" ");
const OWN_MEMBERS = ["hooks", "context", "busy", "outgoing", "started", "now", "due", "edge"];

export function fixedNames({ name }: Machine): string[] {
  return FIXED_WORDS.map((word) => `${cPrefix(name)}_${word}`);
}

export class CDialect implements Dialect {
  readonly strictness = "";
  readonly now = "self->now";
  /** Begins every public name, so that several machines link into one program. */
  readonly prefix: string;

  readonly data: CData;
  /** The private functions of the templates that the printed code calls. C warns of any other. */
  readonly called = new Set<string>();

  private readonly file: Scope;
  private readonly members = new Scope("ascii", [...C_WORDS, ...OWN_MEMBERS]);
  private readonly hooks = new Scope("ascii", [...C_WORDS, "send", "now"]);
  /** Numbers them, since two may have one name. */
  private readonly enumerations = new Map<Enumeration, number>();
  private readonly signals = new Map<Port, string>();
  /** A large machine names the same few parts in each of its states. */
  private readonly places = new Map<Variable | Queue | Component, string>();

  /** `foreign` are the public names of other machines. `agent` is the participant that this one is, if any. */
  constructor(machine: Machine, foreign: Iterable<string> = [], agent?: string) {
    this.prefix = cPrefix(machine.name);
    this.file = new Scope("ascii", [], foreign);
    this.data = new CData(machine, this);

    // Public names are given first, so that no private name can change them.
    for (const word of FIXED_WORDS) this.exported(word);
    for (const enumeration of machine.enumerations) {
      if (hasNone(enumeration, machine)) this.member(enumeration, NONE);
      enumeration.members.forEach((_, position) => this.member(enumeration, position));
    }
    for (const signal of signalsOf(machine)) {
      const ports = [signal.input, signal.output].filter((port) => port !== undefined);
      const name = this.file.name(signal, `${this.prefix} ${portWords(ports[0]!, agent)}`, "constant");
      for (const port of ports) this.signals.set(port, name);
    }
    for (const { type } of this.data.compounds.values()) this.type(type);
    machine.hooks.forEach((hook) => this.hook(hook));
    machine.facts.forEach((fact) => this.fact(fact));
  }

  /** The names given so far that may be in the header. */
  get publicNames(): string[] {
    return [...this.file.names].filter((name) => name.toLowerCase().startsWith(`${this.prefix}_`));
  }

  exported(word: string, owner: unknown = `exported ${word}`): string {
    return this.file.name(owner, `${this.prefix} ${word}`, "snake");
  }

  local(owner: string, words: string): string {
    return this.file.name(owner, words, "snake");
  }

  member(enumeration: Enumeration, position: number): string {
    const words = `${this.prefix} ${enumeration.name} ${enumeration.members[position] ?? "none"}`;
    if (!this.enumerations.has(enumeration)) this.enumerations.set(enumeration, this.enumerations.size);
    return this.file.name(`member ${position} of ${this.enumerations.get(enumeration)}`, words, "constant");
  }

  /** An input and an output of the same arrow share their constant. */
  signal(port: Port): string {
    return this.signals.get(port)!;
  }

  hook(hook: Hook): string {
    return this.hooks.name(hook, hook.name, "snake");
  }

  fact(fact: Fact): string {
    return this.exported(fact.name, fact);
  }

  setter({ name }: Fact): string {
    return this.exported(`set ${name}`);
  }

  /** A private function that does `verb` for the part. */
  routine(verb: string, part: Component | Queue | Hook): string {
    const name = "parameters" in part ? this.hook(part) : this.slot(part).replace(/_state$/, "");
    return this.local(`${verb} ${name}`, `${verb} ${name}`);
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
    if (isCompound(type)) return this.data.typeName(type);
    const enumeration = type.kind === "optional" ? type.of : type;
    return this.exported(enumeration.name, enumeration);
  }

  place(part: Variable | Queue | Component): string {
    let place = this.places.get(part);
    if (place === undefined) {
      const bank = "states" in part ? undefined : part.bank;
      place = `self->${this.slot(part)}${bank ? `[${this.place(bank.index)}]` : ""}`;
      this.places.set(part, place);
    }
    return place;
  }

  state(component: Component, state: State): string {
    return this.file.name(state, `${component.name} ${state.name}`, "constant");
  }

  literal(type: ValueType, value: Value): string {
    if (type.kind === "scalar" || type.kind === "time") return scalarLiteral(type, value);
    if (isCompound(type)) return this.data.literal(type, value);
    return this.member(type.kind === "optional" ? type.of : type, Number(value));
  }

  received({ carries }: Port): string {
    return `message->value.${this.data.unionMember(carries!)}`;
  }

  length(queue: Queue): string {
    return `${this.place(queue)}.length`;
  }

  head(queue: Queue, behind: number): string {
    const place = this.place(queue);
    if (queue.depth === 1) return `${place}.items[0]`;
    return `${place}.items[${behind === 0 ? `${place}.first` : `((uint32_t)${place}.first + ${behind}) % ${queue.depth}`}]`;
  }

  find(variable: Variable, value: string, among: Variable | undefined): string {
    const { size, index } = variable.bank!;
    const words = `find ${this.slot(variable)}${among ? ` among ${this.slot(among)}` : ""}`;
    const tests = [
      ...(among ? [`self->${this.slot(among)}[copy]`] : []),
      `self->${this.slot(variable)}[copy] == value`,
    ];
    const name = this.data.routine(words, words, (name) => ({
      signature: `${this.type(index.type)} ${name}(const ${this.exported("machine")} *self, ${this.type(variable.type)} value)`,
      body: [
        `${this.type(index.type)} copy = 0;`,
        `while (copy < ${size} && !(${tests.join(" && ")})) copy++;`,
        "return copy;",
      ],
    }));
    return `${name}(self, ${value})`;
  }

  same(of: Bytes, left: string, right: string): string {
    return this.data.same(of, left, right);
  }

  reshape(reshaping: Reshaping, operands: readonly string[]): string {
    return this.data.reshape(reshaping, operands);
  }

  store(action: Storing, print: Print): string[] | undefined {
    if (action.kind === "enqueue") {
      const { type } = action.queue;
      if (type && action.queue.depth === 1) {
        const filling = this.data.fill(this.head(action.queue, 0), type, action.value!, print);
        return [...filling, `${this.length(action.queue)} = 1;`];
      }

      if (!isCompound(type)) return undefined;
      const item = `${this.type(type)} *const item = ${this.calling(this.routine("push", action.queue))}(self);`;
      const lines = [item, ...this.data.fill("(*item)", type, action.value!, print).map(withArrows)];
      return ["{", ...lines.map((line) => `  ${line}`), "}"];
    }

    const { type } = action.variable;
    const [target, source] = [this.place(action.variable), print(action.value)];
    const readsTarget = source.split(target).some((rest, position) => position > 0 && !/^\w/.test(rest));
    if (!isCompound(type) || !readsTarget) return this.data.fill(target, type, action.value, print);
    return source === target ? [] : [this.data.copy(target, type, source)];
  }

  enqueue(queue: Queue, value: string): string {
    return `${this.calling(this.routine("push", queue))}(self, ${value});`;
  }

  dequeue(queue: Queue): string {
    if (queue.depth === 1) return `${this.length(queue)} = 0;`;
    return `${this.calling(this.routine("pop", queue))}(self);`;
  }

  field(table: Records, row: string, field: Field): string {
    return `${this.table(table)}[${row}].${fieldName(field)}`;
  }

  cell(table: Matrix, row: string, column: string): string {
    return `${this.table(table)}[${row}][${column}]`;
  }

  call(hook: Hook, values: readonly string[]): string {
    const pointer = `self->hooks->${this.hook(hook)}`;
    return `if (${pointer} != NULL) ${pointer}(${["self->context", ...passed(hook, values)].join(", ")});`;
  }

  ask(hook: Hook, values: readonly string[]): string {
    if (isDataHook(hook)) return this.data.ask(hook, values);
    return `${this.calling(this.routine("ask", hook))}(${["self", ...passed(hook, values)].join(", ")})`;
  }

  fires(trigger: Trigger, operand: string | undefined): string {
    switch (trigger.kind) {
      case "receive":
        return `message->signal == ${this.signal(trigger.port)}`;
      case "send": {
        const { carries } = trigger.port;
        const signal = this.signal(trigger.port);
        if (isCompound(carries))
          return `${this.giver(trigger.port, carries, trigger.value!, operand!)}(self)`;
        if (carries === undefined) return `${this.calling("give")}(self, ${signal})`;
        return `${this.calling(`give_${carries}`)}(self, ${signal}, ${operand})`;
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

  private calling(name: string): string {
    this.called.add(name);
    return name;
  }

  private giver(port: Port, type: Compound, value: Expression, printed: string): string {
    const target = `self->outgoing.value.${this.data.unionMember(type)}`;
    return this.data.routine(
      `give ${printed} as ${this.signal(port)}`,
      `give ${portWords(port)}`,
      (name) => ({
        signature: `bool ${name}(${this.exported("machine")} *self)`,
        body: [
          `self->outgoing.signal = ${this.signal(port)};`,
          ...this.data.fill(target, type, value, (operand) => printExpression(operand, this)),
          "return self->hooks->send(self->context, &self->outgoing);",
        ],
      }),
    );
  }
}
