// Runs expressions and statements where only some variables are known (constant propagation: Kildall, 1973).
//
// Whatever the others hold, a real evaluation either agrees with all that is found here, or is an error in the model.
import { calculate } from "../../automata/arithmetic.js";
import type { Expression, Frame, Place, Range, Slot, Statement } from "../../automata/expression.js";
import type { Network } from "../../automata/model.js";
import { positionsOf } from "../../automata/nodes.js";
import { rangesOver, type RangeOf } from "../../automata/ranges.js";
import { ANY_SHIFT, Changes, NO_SHIFT, UNKNOWN } from "./changes.js";
import type { Effort } from "./effort.js";

/** A loop is followed for so many rounds, and then treated as one whose condition is unknown. */
const MOST_ROUNDS = 4096;
/** The key under which a function leaves its result. */
const RESULT = -1;

/** Where the paths gather that have jumped. */
type Exits = Partial<Record<"break" | "continue" | "return", Changes | undefined>>;

export class PartialEvaluator {
  /** The location of each process, and the value of each variable, before any change. */
  readonly locations: Float64Array;
  readonly known: Float64Array;
  /** Holds every value that an expression can have. */
  readonly rangeOf: RangeOf;

  /** Undefined on a path that has failed or jumped. */
  private changes: Changes | undefined;
  private readonly frames = new Map<Frame, number>();
  private lowestKey = RESULT;

  constructor(
    private readonly network: Network,
    ranges: readonly Range[],
    private readonly effort: Effort,
  ) {
    this.locations = new Float64Array(network.processes.length).fill(UNKNOWN);
    this.known = new Float64Array(network.variables.length).fill(UNKNOWN);
    this.rangeOf = rangesOver(ranges);
  }

  /** Undefined if the evaluation surely fails. */
  evaluate(expression: Expression): number | undefined {
    if (expression.kind === "constant") return expression.value;
    this.changes = new Changes();
    const value = this.valueOf(expression);
    return this.changes && value;
  }

  /** Does the work as if the variables had the values. */
  supposing<Result>(variables: readonly number[], values: readonly number[], work: () => Result): Result {
    const { known } = this;
    const before = variables.map((variable) => known[variable]!);
    variables.forEach((variable, k) => (known[variable] = values[k]!));
    try {
      return work();
    } finally {
      variables.forEach((variable, k) => (known[variable] = before[k]!));
    }
  }

  /** The one position of the slot if that is known, and otherwise all that it can have. */
  resolve(slot: Slot): number[] {
    this.changes = new Changes();
    return this.positions(slot);
  }

  /** Undefined if the statements surely fail. */
  execute(statements: readonly Statement[]): Changes | undefined {
    this.changes = new Changes();
    this.performAll(statements, {});
    return this.changes;
  }

  private valueOf(expression: Expression): number {
    this.effort.spend(1);
    switch (expression.kind) {
      case "constant":
        return expression.value;
      case "variable":
      case "local":
        return this.read(this.keyOf(expression, this.position(expression.slot)));
      case "table":
        return expression.values[this.position(expression.slot)] ?? UNKNOWN;
      case "at":
        return 1 - truthOf(this.locations[expression.process]! - expression.location);
      case "not":
        return 1 - truthOf(this.valueOf(expression.operand));
      case "binary":
        return this.valueOfBinary(expression);
      case "conditional":
        return this.choose(
          this.valueOf(expression.condition),
          () => this.valueOf(expression.then),
          () => this.valueOf(expression.otherwise),
        );
      case "checked":
        return this.within(this.valueOf(expression.operand), expression.range);
      case "call":
        return this.valueOfCall(expression);
      case "after":
        this.performAll(expression.statements, {});
        return this.valueOf(expression.value);
    }
  }

  private valueOfBinary({ operator, left, right }: Expression & { kind: "binary" }): number {
    const first = this.valueOf(left);
    if (operator !== "&&" && operator !== "||") {
      const second = this.valueOf(right);
      if (Number.isNaN(first + second)) return UNKNOWN;
      const result = calculate(operator, first, second);
      return typeof result === "string" ? this.fail() : result;
    }

    const rest = (): number => truthOf(this.valueOf(right));
    return operator === "&&" ? this.choose(first, rest, () => 0) : this.choose(first, () => 1, rest);
  }

  private valueOfCall({ routine, arguments: given }: Expression & { kind: "call" }): number {
    const { frame, body } = routine;
    const values = given.map((argument) => this.valueOf(argument));
    values.forEach((value, slot) => this.store({ kind: "local", frame, slot }, slot, value));

    const exits: Exits = {};
    this.performAll(body, exits);
    this.changes?.values.set(RESULT, 0);
    this.changes = this.merged(this.changes, exits.return);
    return this.read(RESULT);
  }

  private choose(condition: number, then: () => number, otherwise: () => number): number {
    if (this.changes === undefined) return UNKNOWN;
    if (!Number.isNaN(condition)) return condition === 0 ? otherwise() : then();

    const before = this.copied(this.changes);
    const first = then();
    const after = this.changes;
    this.changes = before;
    const second = otherwise();

    const agreed = first === second ? first : UNKNOWN;
    const value = after === undefined ? second : this.changes === undefined ? first : agreed;
    this.changes = this.merged(this.changes, after);
    return value;
  }

  private performAll(statements: readonly Statement[], exits: Exits): number {
    for (const statement of statements) if (this.changes !== undefined) this.perform(statement, exits);
    return 0;
  }

  private perform(statement: Statement, exits: Exits): unknown {
    this.effort.spend(1);
    switch (statement.kind) {
      case "assign":
        return this.assign(statement.target, statement.value);
      case "reset":
        return this.reset(statement);
      case "pay": {
        const amount = this.valueOf(statement.amount);
        const least = Number.isNaN(amount) ? Math.max(0, this.rangeOf(statement.amount).low) : amount;
        return least < 0 ? this.fail() : this.changes && (this.changes.paid += least);
      }
      case "evaluate":
        return this.valueOf(statement.expression);
      case "if":
        return this.choose(
          this.valueOf(statement.condition),
          () => this.performAll(statement.then, exits),
          () => this.performAll(statement.otherwise, exits),
        );
      case "loop":
        return this.repeat(statement, exits);
      case "return": {
        const value = this.valueOf(statement.value);
        this.changes?.values.set(RESULT, value);
        return this.jump("return", exits);
      }
      case "break":
      case "continue":
        return this.jump(statement.kind, exits);
      case "fail":
        return this.fail();
    }
  }

  private repeat({ condition, body, step }: Statement & { kind: "loop" }, outer: Exits): void {
    const exits: Exits = { return: outer.return };
    for (let round = 0, counted = true; this.changes !== undefined; round++) {
      const earlier = counted ? undefined : this.copied(this.changes);
      const holds = this.valueOf(condition);
      this.choose(
        holds,
        () => 0,
        () => this.jump("break", exits),
      );
      for (const part of [body, step]) {
        this.performAll(part, exits);
        this.changes = this.merged(this.changes, exits.continue);
        exits.continue = undefined;
      }

      counted &&= !Number.isNaN(holds) && round < MOST_ROUNDS;
      if (earlier === undefined || this.changes === undefined) continue;
      if (this.merged(this.changes, earlier)!.hasSettled(earlier)) break;
    }
    this.changes = exits.break;
    outer.return = exits.return;
  }

  private assign(target: Place, value: Expression): void {
    const positions = this.positions(target.slot);
    const shift = positions.length === 1 ? this.shiftBy(value, target, positions[0]!) : ANY_SHIFT;
    const stored = this.valueOf(value);
    for (const position of positions) {
      if (target.kind === "variable") this.changes?.shifts.set(position, shift);
      this.store(target, position, positions.length === 1 ? stored : UNKNOWN);
    }
  }

  /** How far the variable has risen after it is given the value, if that adds to it. Nothing is changed yet. */
  private shiftBy(value: Expression, target: Place, position: number): Range {
    const { changes } = this;
    if (changes === undefined || target.kind !== "variable" || value.kind !== "binary") return ANY_SHIFT;
    const { operator, left, right } = value;
    if ((operator !== "+" && operator !== "-") || left.kind !== "variable") return ANY_SHIFT;

    this.changes = this.copied(changes);
    const read = this.position(left.slot);
    const earlier = this.changes?.shifts.get(position) ?? NO_SHIFT;
    const amount = this.valueOf(right);
    this.changes = changes;
    if (read !== position) return ANY_SHIFT;

    const { low, high } = Number.isNaN(amount) ? this.rangeOf(right) : { low: amount, high: amount };
    return operator === "+"
      ? { low: earlier.low + low, high: earlier.high + high }
      : { low: earlier.low - high, high: earlier.high - low };
  }

  private reset({ clock, source, value }: Statement & { kind: "reset" }): void {
    const clocks = this.positions(clock);
    const given = this.valueOf(value);
    if (given < 0) this.fail();

    const offset = Number.isNaN(given) ? Math.max(0, this.rangeOf(value).high) : given;
    const most = source === undefined ? offset : Infinity;
    for (const one of clocks) {
      const earlier = clocks.length === 1 ? { most, surely: true } : this.changes?.resets.get(one);
      const reset = { most: Math.max(most, earlier?.most ?? 0), surely: earlier?.surely ?? false };
      this.changes?.resets.set(one, reset);
    }
  }

  private store(place: Place, position: number, value: number): void {
    const { variables } = place.kind === "variable" ? this.network : place.frame;
    this.within(value, variables[position]!);
    this.changes?.values.set(this.keyOf(place, position), value);
  }

  private read(key: number): number {
    return this.changes?.values.get(key) ?? this.before(key);
  }

  private readonly before = (key: number): number => (key >= 0 ? this.known[key]! : UNKNOWN);

  private keyOf(place: Place, position: number): number {
    if (place.kind === "variable") return position;
    if (!this.frames.has(place.frame))
      this.frames.set(place.frame, (this.lowestKey -= place.frame.variables.length));
    return this.frames.get(place.frame)! + position;
  }

  private position(slot: Slot): number {
    return typeof slot === "number" ? slot : slot.first + this.valueOf(slot.offset);
  }

  private positions(slot: Slot): number[] {
    const position = this.position(slot);
    const positions = Number.isNaN(position) ? positionsOf(slot) : [position];
    this.effort.spend(positions.length);
    return positions;
  }

  private within(value: number, { low, high }: Range): number {
    return value < low || value > high ? this.fail() : value;
  }

  private jump(kind: keyof Exits, exits: Exits): number {
    exits[kind] = this.merged(exits[kind], this.changes);
    return this.fail();
  }

  private fail(): number {
    this.changes = undefined;
    return UNKNOWN;
  }

  private copied(changes: Changes): Changes {
    this.effort.spend(2 + changes.size);
    return changes.copy();
  }

  private merged(first: Changes | undefined, second: Changes | undefined): Changes | undefined {
    if (first === undefined || second === undefined) return first ?? second;
    this.effort.spend(first.size + second.size);
    first.merge(second, this.before);
    return first;
  }
}

function truthOf(value: number): number {
  return Math.abs(Math.sign(value));
}
