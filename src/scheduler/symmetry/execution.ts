// Runs guards and updates on an unknown state (King, "Symbolic Execution and Program Testing", 1976). Calls are entered
// and loops unrolled, so that what is left says what the code does, and not in which order.
import { calculate } from "../../automata/arithmetic.js";
import type { Expression, Place, Range, Slot, Statement } from "../../automata/expression.js";
import { operandsOf } from "../../automata/nodes.js";
import type { Algebra } from "./algebra.js";
import { Flow } from "./flow.js";
import type { Points } from "./points.js";
import type { Term } from "./terms.js";

/** Thrown for a loop that may go on for longer than is followed. Made once, since each of many edges may have one. */
export const ENDLESS = new Error("a loop has no end in sight");

/** A loop is followed for so many steps of `Effort`, from when its condition first depends on the state. */
const MOST_OPEN_STEPS = 10_000;

/** One of several outcomes that exclude one another. Where none applies, there is an error. */
interface Case {
  readonly when: Term;
  readonly value: number;
}

type Binary = Expression & { readonly kind: "binary" };

export class Execution {
  readonly flow: Flow;

  /** It notes in `endless` where the loops that it has given up begin in the source, so as to try no other instance. */
  constructor(
    private readonly algebra: Algebra,
    private readonly points: Points,
    private readonly endless: Set<number>,
  ) {
    this.flow = new Flow(algebra);
  }

  /** Gives what the statements return, or 0. */
  run(statements: readonly Statement[]): Term {
    const { mark } = this.flow;
    this.performAll(statements);
    return this.flow.land(mark);
  }

  valueOf(expression: Expression): Term {
    const { algebra, flow, points } = this;
    algebra.effort.spend(1);
    switch (expression.kind) {
      case "constant":
        return algebra.constant(expression.value);
      case "variable":
      case "local":
        return this.pick(expression.slot, (slot) => flow.read(this.cellOf(expression, slot)));
      case "table":
        return this.pick(expression.slot, (slot) => algebra.constant(expression.values[slot]!));
      case "at":
        return algebra.list("at", [points.locations[expression.process]![expression.location]!]);
      case "not":
        return algebra.not(this.truthOf(expression.operand));
      case "binary":
        return this.valueOfBinary(expression);
      case "conditional":
        return flow.branch(
          this.truthOf(expression.condition),
          () => this.valueOf(expression.then),
          () => this.valueOf(expression.otherwise),
        );
      case "checked":
        return this.valueOf(expression.operand);
      case "call": {
        const { frame, body } = expression.routine;
        const values = expression.arguments.map((argument) => this.valueOf(argument));
        values.forEach((value, slot) => flow.write(points.local(frame, slot), value));
        return this.run(body);
      }
      case "after":
        this.run(expression.statements);
        return this.valueOf(expression.value);
    }
  }

  truthOf(expression: Expression): Term {
    return this.algebra.truth(this.valueOf(expression));
  }

  /** The term of whichever position the slot stands for. */
  pick(slot: Slot, termOf: (position: number) => Term): Term {
    if (typeof slot === "number") return termOf(slot);

    const { algebra } = this;
    const cases = this.positionsOf(slot);
    if (cases.length <= 1) return cases.length === 0 ? algebra.zero : termOf(cases[0]!.value);
    const parts = cases.map(({ when, value }) => algebra.list("case", [when, termOf(value)]));
    return algebra.bag("cases", parts);
  }

  private valueOfBinary(expression: Binary): Term {
    const { algebra } = this;
    const { operator } = expression;
    if (operator === "&&") return this.allOf(operandsOf(expression, expression.operator), (truth) => truth);
    if (operator === "||")
      return algebra.not(
        this.allOf(operandsOf(expression, expression.operator), (truth) => algebra.not(truth)),
      );
    if (operator === "+")
      return algebra.sum(operandsOf(expression, expression.operator).map((operand) => this.valueOf(operand)));

    const [left, right] = [this.valueOf(expression.left), this.valueOf(expression.right)];
    if (left.constant === undefined || right.constant === undefined)
      return algebra.binary(operator, left, right);
    const result = calculate(operator, left.constant, right.constant);
    return typeof result === "string" ? this.flow.fail() : algebra.constant(result);
  }

  /** An operand is evaluated only where those before it pass. */
  private allOf(operands: readonly Expression[], passes: (truth: Term) => Term): Term {
    const { algebra, flow } = this;
    const conditions: Term[] = [];
    for (const operand of operands) {
      const before = flow.snapshot();
      const condition = passes(this.truthOf(operand));
      const failed = !flow.goesOn;
      flow.keepOnlyIf(() => algebra.and(conditions), before);
      if (failed || condition === algebra.zero) return algebra.zero;
      conditions.push(condition);
    }
    return algebra.and(conditions);
  }

  private performAll(statements: readonly Statement[]): Term {
    for (const statement of statements) if (this.flow.goesOn) this.perform(statement);
    return this.algebra.zero;
  }

  private perform(statement: Statement): unknown {
    const { algebra, flow, points } = this;
    switch (statement.kind) {
      case "assign": {
        const { target, value } = statement;
        return this.assign(
          this.positionsOf(target.slot),
          (slot) => this.cellOf(target, slot),
          this.valueOf(value),
        );
      }
      case "reset": {
        const { clock, source, value } = statement;
        const targets = this.positionsOf(clock);
        const from = source === undefined ? [] : [this.pick(source, (one) => flow.read(points.clock(one)))];
        return this.assign(targets, points.clock, algebra.sum([...from, this.valueOf(value)]));
      }
      case "pay": {
        const amount = this.valueOf(statement.amount);
        return flow.write(points.cost, algebra.sum([flow.read(points.cost), amount]));
      }
      case "evaluate":
        return this.valueOf(statement.expression);
      case "if":
        return flow.branch(
          this.truthOf(statement.condition),
          () => this.performAll(statement.then),
          () => this.performAll(statement.otherwise),
        );
      case "loop":
        return this.unroll(statement);
      case "break":
      case "continue":
        return flow.jump(statement.kind, algebra.one);
      case "return":
        return flow.jump("return", algebra.one, this.valueOf(statement.value));
      case "fail":
        return flow.fail();
    }
  }

  /** A loop that walks along an array ends with the array, since the next index would be an error. */
  private unroll({ condition, body, step, span }: Statement & { kind: "loop" }): void {
    const { algebra, flow } = this;
    const start = flow.mark;
    for (let floor = -Infinity; flow.goesOn;) {
      const holds = this.truthOf(condition);
      if (holds.constant === undefined) {
        floor = Math.max(floor, algebra.effort.left - MOST_OPEN_STEPS);
        if (algebra.effort.left < floor) this.endless.add(span.start);
        if (this.endless.has(span.start)) throw ENDLESS;
      }
      flow.jump("break", algebra.not(holds));

      const round = flow.mark;
      this.performAll(body);
      flow.land(round, "continue");
      this.performAll(step);
    }
    flow.land(start, "break");
  }

  private assign(targets: readonly Case[], cellOf: (position: number) => Term, value: Term): void {
    const { algebra, flow } = this;
    for (const target of targets) {
      const cell = cellOf(target.value);
      flow.write(cell, algebra.choose(target.when, value, flow.read(cell)));
    }
  }

  private cellOf(place: Place, slot: number): Term {
    return place.kind === "variable" ? this.points.variable(slot) : this.points.local(place.frame, slot);
  }

  private positionsOf(slot: Slot): Case[] {
    if (typeof slot === "number") return [{ when: this.algebra.one, value: slot }];

    const { first, count, offset } = slot;
    const all = isMadeOfIndices(offset)
      ? this.offsetsOf(offset)
      : this.valuesOf(offset, { low: 0, high: count - 1 });
    const cases = all.filter(({ value }) => value >= 0 && value < count);
    if (cases.length === 0) this.flow.fail();
    return cases.map(({ when, value }) => ({ when, value: first + value }));
  }

  /** Index by index, so that each is only ever compared with constants. */
  private offsetsOf(offset: Expression): Case[] {
    const { algebra } = this;
    if (offset.kind === "checked") return this.valuesOf(offset.operand, offset.range);
    if (offset.kind !== "binary") return [{ when: algebra.one, value: this.valueOf(offset).constant! }];

    const [lefts, rights] = [this.offsetsOf(offset.left), this.offsetsOf(offset.right)];
    algebra.effort.spend(lefts.length * rights.length);
    return lefts.flatMap((left) =>
      rights.flatMap((right) => {
        const value = calculate(offset.operator, left.value, right.value);
        return typeof value === "string" ? [] : [{ when: algebra.and([left.when, right.when]), value }];
      }),
    );
  }

  private valuesOf(expression: Expression, { low, high }: Range): Case[] {
    const { algebra } = this;
    const term = this.valueOf(expression);
    const { constant } = term;
    if (constant !== undefined)
      return constant < low || constant > high ? [] : [{ when: algebra.one, value: constant }];

    algebra.effort.spend(high - low);
    return Array.from({ length: high - low + 1 }, (_, k) => ({
      when: algebra.equal(term, algebra.constant(low + k)),
      value: low + k,
    }));
  }
}

function isMadeOfIndices(offset: Expression): boolean {
  if (offset.kind !== "binary") return offset.kind === "constant" || offset.kind === "checked";
  return (
    ["+", "-", "*"].includes(offset.operator) && isMadeOfIndices(offset.left) && isMadeOfIndices(offset.right)
  );
}
