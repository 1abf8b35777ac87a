// The reference interpreter: what a machine means. Every back end is tested against it.
import { failuresOf, haltOf } from "./failures.js";
import {
  answerOf,
  settingOf,
  type Action,
  type Edge,
  type Expression,
  type Fact,
  type Failure,
  type Hook,
  type Machine,
  type Move,
  type Port,
  type Queue,
  type Request,
  type State,
  type Trigger,
  type Variable,
} from "./machine.js";
import { calculate, compares } from "./operators.js";
import { reshape } from "./reshaping.js";
import { NONE, zeroOf, type Value } from "./types.js";

/** The world around a machine. */
export interface Surroundings {
  now(): bigint;
  /** Whether the peer takes the message. */
  send(port: Port, value: Value | undefined): boolean;
  call(hook: Hook, values: readonly Value[]): Value | undefined;
}

export class Interpreter {
  private readonly states: number[];
  private readonly variables = new Map<Variable, Value[]>();
  private readonly queues = new Map<Queue, Value[][]>();
  private readonly halt: Expression | undefined;
  private offered: Port | undefined;
  private received: Value = 0;
  private edge: Edge | undefined;
  private earliest: bigint | undefined;
  private edgeAwaited = false;
  private hasStrayed = false;

  constructor(
    private readonly machine: Machine,
    private readonly surroundings: Surroundings,
  ) {
    this.states = machine.components.map(() => 0);
    this.halt = haltOf(machine);
  }

  /** When a timeout falls due, as of the last step. */
  get due(): bigint | undefined {
    return this.earliest;
  }

  /** Whether a clock edge could move a component, as of the last step. */
  get awaitsEdge(): boolean {
    return this.edgeAwaited;
  }

  get drained(): boolean {
    return [...this.queues.values()].every((copies) => copies.every((entries) => entries.length === 0));
  }

  /** The state that each component is in. */
  get current(): State[] {
    return this.machine.components.map(({ states }, component) => states[this.states[component]!]!);
  }

  get failure(): Failure | undefined {
    return failuresOf(this.machine).find(({ holds }) => this.holds(holds));
  }

  /** Moves until every component waits. */
  step(): void {
    while (this.round());
  }

  /** Moves until the message is taken, and no further. */
  offer(port: Port, value: Value | undefined): boolean {
    this.offered = port;
    this.received = value ?? 0;
    while (this.round() && this.offered !== undefined);

    const taken = this.offered === undefined;
    this.offered = undefined;
    return taken;
  }

  clock(edge: Edge): void {
    this.edge = edge;
    this.round();
    this.edge = undefined;
    this.step();
  }

  /** The cause for which the request would be refused now, if any. */
  why({ cases }: Request, value: number): number | undefined {
    return cases[value]!.demands.find(
      ({ holds, isForecast = false }) => !(isForecast && this.hasStrayed) && !this.holds(holds),
    )?.cause;
  }

  /** Answers as `why` does. A refusal changes nothing, unless the request is only observed. */
  request(request: Request, value: number, isObserved = false): number | undefined {
    const cause = this.why(request, value);
    if (cause !== undefined && !isObserved) return cause;

    const { assignments } = request.cases[value]!;
    const values = assignments.map(({ value }) => this.evaluate(value));
    assignments.forEach(({ variable }, k) => this.assign(variable, values[k]!));
    this.hasStrayed ||= cause !== undefined;
    return cause;
  }

  answer(fact: Fact): Value {
    return this.evaluate(answerOf(fact).value);
  }

  set(fact: Fact, value: Value): void {
    const variable = settingOf(fact);
    if (variable === undefined) throw new Error(`'${fact.name}' is no setting`);
    this.assign(variable, value);
  }

  private round(): boolean {
    this.earliest = undefined;
    this.edgeAwaited = false;
    let moved = false;
    const { components } = this.machine;
    for (let component = 0; component < components.length; component++) {
      const move = this.moveFrom(components[component]!.states[this.states[component]!]!);
      if (move === undefined) continue;

      for (const action of move.actions) this.perform(action);
      this.states[component] = move.target;
      moved = true;
    }
    return moved;
  }

  private moveFrom(state: State): Move | undefined {
    if (this.halt && this.holds(this.halt)) return undefined;

    const transition = (state.kind === "wait" ? state.transitions : state.first)?.find(
      ({ guard, edge, trigger }) =>
        this.holds(guard) && (!edge || this.isAt(edge)) && (!trigger || this.fires(trigger)),
    );
    if (transition || state.kind === "wait") return transition;

    if (!this.holds(state.guard)) return undefined;
    const selected = this.evaluate(state.selector);
    return selected === NONE ? undefined : (state.cases.get(Number(selected)) ?? state.otherwise);
  }

  private isAt(edge: Edge): boolean {
    this.edgeAwaited = true;
    return this.edge === edge;
  }

  private fires(trigger: Trigger): boolean {
    switch (trigger.kind) {
      case "receive":
        if (this.offered !== trigger.port) return false;
        this.offered = undefined;
        return true;
      case "send":
        return this.surroundings.send(trigger.port, trigger.value && this.evaluate(trigger.value));
      case "timeout": {
        const at = this.evaluate(trigger.at) as bigint;
        if (at <= this.surroundings.now()) return true;
        if (this.earliest === undefined || at < this.earliest) this.earliest = at;
        return false;
      }
    }
  }

  private perform(action: Action): void {
    switch (action.kind) {
      case "assign":
        this.assign(action.variable, this.evaluate(action.value));
        break;
      case "count":
        this.assign(action.variable, Number(this.contentOf(action.variable)) + action.by);
        break;
      case "enqueue": {
        const length = this.entries(action.queue).push(action.value ? this.evaluate(action.value) : 0);
        if (length > action.queue.depth) throw new Error(`the queue '${action.queue.name}' overflows`);
        break;
      }
      case "dequeue":
        this.head(action.queue);
        this.entries(action.queue).shift();
        break;
      case "call":
        this.call(action.hook, action.values);
        break;
      case "if":
        if (this.holds(action.condition)) action.actions.forEach((inner) => this.perform(inner));
        break;
    }
  }

  private holds(guard: Expression | undefined): boolean {
    return guard === undefined || this.evaluate(guard) !== 0;
  }

  private evaluate(expression: Expression): Value {
    switch (expression.kind) {
      case "literal":
        return expression.value;
      case "variable":
        return this.contentOf(expression.variable);
      case "received":
        return this.received;
      case "now":
        return this.surroundings.now();
      case "later":
        return (this.evaluate(expression.time ?? { kind: "now" }) as bigint) + expression.by;
      case "since":
        return this.surroundings.now() - (this.evaluate(expression.time) as bigint);
      case "empty":
        return Number(this.entries(expression.queue).length === 0);
      case "filled":
        return Number(this.entries(expression.queue).length >= (expression.count ?? 1));
      case "room":
        return Number(
          this.entries(expression.queue).length + (expression.count ?? 1) <= expression.queue.depth,
        );
      case "head":
        return this.head(expression.queue, expression.behind);
      case "not":
        return Number(!this.holds(expression.operand));
      case "all":
        return Number(expression.operands.every((operand) => this.holds(operand)));
      case "any":
        return Number(expression.operands.some((operand) => this.holds(operand)));
      case "in":
        return Number(
          expression.states.includes(this.states[this.machine.components.indexOf(expression.component)]!),
        );
      case "find":
        return this.find(expression);
      case "holds":
        return this.evaluate(expression.predicate.holds);
      case "select":
        return this.evaluate(this.holds(expression.condition) ? expression.then : expression.otherwise);
      case "arithmetic": {
        const { left, operator, right } = expression;
        return calculate(Number(this.evaluate(left)), operator, Number(this.evaluate(right)));
      }
      case "compare":
        return Number(
          compares(this.evaluate(expression.left), expression.operator, this.evaluate(expression.right)),
        );
      case "same": {
        const [left, right] = [expression.left, expression.right].map((side) => this.evaluate(side));
        return Number(Buffer.compare(left as Uint8Array, right as Uint8Array) === 0);
      }
      case "field":
      case "cell": {
        const { values } = expression.table.rows[Number(this.evaluate(expression.row))]!;
        if (expression.kind === "cell") return values[Number(this.evaluate(expression.column))]!;
        return values[expression.table.fields.indexOf(expression.field)]!;
      }
      case "ask":
        return this.call(expression.hook, expression.values) ?? unanswered(expression.hook);
      default:
        return reshape(expression, (operand) => this.evaluate(operand));
    }
  }

  private find({ variable, value, among }: Expression & { readonly kind: "find" }): number {
    const wanted = this.evaluate(value);
    const { size } = variable.bank!;
    for (let copy = 0; copy < size; copy++) {
      if (this.contentOf(variable, copy) === wanted && (!among || this.contentOf(among, copy) !== 0))
        return copy;
    }
    return size;
  }

  private call(hook: Hook, values: readonly Expression[]): Value | undefined {
    const evaluated = values.map((value) => this.evaluate(value));
    return this.surroundings.call(hook, evaluated);
  }

  private selected({ name, bank }: Variable | Queue): number {
    const copy = bank ? Number(this.contentOf(bank.index)) : 0;
    if (bank && copy >= bank.size) throw new Error(`'${name}' has no copy ${copy}`);
    return copy;
  }

  private contentOf(variable: Variable, copy = this.selected(variable)): Value {
    return this.variables.get(variable)?.[copy] ?? variable.initial ?? zeroOf(variable.type);
  }

  private assign(variable: Variable, value: Value): void {
    if (!this.variables.has(variable)) this.variables.set(variable, []);
    this.variables.get(variable)![this.selected(variable)] = value;
  }

  private head(queue: Queue, behind = 0): Value {
    const head = this.entries(queue)[behind];
    if (head === undefined) throw new Error(`the queue '${queue.name}' is read past its end`);
    return head;
  }

  private entries(queue: Queue): Value[] {
    let copies = this.queues.get(queue);
    if (copies === undefined) this.queues.set(queue, (copies = [[]]));
    return (copies[this.selected(queue)] ??= []);
  }
}

/** A choice stays open, and data is zero. */
function unanswered({ answer }: Hook): Value {
  const { type } = answer!;
  return type.kind === "enumeration" || type.kind === "optional" ? NONE : zeroOf(type);
}
