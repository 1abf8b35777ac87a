// Turns conditions and quantities into functions of a state.
import { calculate } from "../../machine/operators.js";
import type { Condition, Quantity } from "../../rules/expression.js";
import type { Relation } from "../../rules/rules.js";
import type { State } from "./system.js";

export type Test = (state: State) => boolean;
export type Measure = (state: State) => number;

export const RELATIONS: Record<Relation, (left: number, right: number) => boolean> = {
  "<": (left, right) => left < right,
  "<=": (left, right) => left <= right,
  "=": (left, right) => left === right,
  "!=": (left, right) => left !== right,
  ">": (left, right) => left > right,
  ">=": (left, right) => left >= right,
};

/** A part that several others share is evaluated once in each call. */
export class Evaluator {
  private readonly tests = new Map<Condition, Test>();
  private readonly measures = new Map<Quantity, Measure>();
  private calls = 0;

  test(condition: Condition): Test {
    return this.afresh(this.testOf(condition));
  }

  measure(quantity: Quantity): Measure {
    return this.afresh(this.measureOf(quantity));
  }

  private afresh<Value>(evaluate: (state: State) => Value): (state: State) => Value {
    return (state) => {
      this.calls++;
      return evaluate(state);
    };
  }

  private once<Value>(evaluate: (state: State) => Value): (state: State) => Value {
    let call = 0;
    let value: Value;
    return (state) => {
      if (call !== this.calls) value = evaluate(state);
      call = this.calls;
      return value;
    };
  }

  private testOf(condition: Condition): Test {
    if (!this.tests.has(condition)) this.tests.set(condition, this.newTest(condition));
    return this.tests.get(condition)!;
  }

  private measureOf(quantity: Quantity): Measure {
    if (!this.measures.has(quantity)) this.measures.set(quantity, this.newMeasure(quantity));
    return this.measures.get(quantity)!;
  }

  private newTest(condition: Condition): Test {
    switch (condition.kind) {
      case "compare": {
        const [left, right] = [this.measureOf(condition.left), this.measureOf(condition.right)];
        const relates = RELATIONS[condition.relation];
        return (state) => relates(left(state), right(state));
      }
      case "not": {
        const operand = this.testOf(condition.operand);
        return (state) => !operand(state);
      }
      case "all":
      case "any": {
        const operands = condition.operands.map((operand) => this.testOf(operand));
        const decisive = condition.kind === "any";
        return this.once((state) => {
          for (const operand of operands) if (operand(state) === decisive) return decisive;
          return !decisive;
        });
      }
    }
  }

  private newMeasure(quantity: Quantity): Measure {
    switch (quantity.kind) {
      case "number":
        return () => quantity.value;
      case "variable": {
        const { variable } = quantity;
        return (state) => state[variable]!;
      }
      case "if": {
        const condition = this.testOf(quantity.condition);
        const [then, otherwise] = [this.measureOf(quantity.then), this.measureOf(quantity.otherwise)];
        return this.once((state) => (condition(state) ? then(state) : otherwise(state)));
      }
      default: {
        const [left, right] = [this.measureOf(quantity.left), this.measureOf(quantity.right)];
        return this.once((state) => calculate(left(state), quantity.kind, right(state)));
      }
    }
  }
}

export function operandsOf(term: Condition | Quantity): readonly (Condition | Quantity)[] {
  if ("left" in term) return [term.left, term.right];
  if ("operands" in term) return term.operands;
  if (term.kind === "not") return [term.operand];
  return term.kind === "if" ? [term.condition, term.then, term.otherwise] : [];
}

export function variablesIn(terms: readonly (Condition | Quantity)[]): Set<number> {
  const variables = new Set<number>();
  const reached = new Set(terms);
  for (const term of reached) {
    if (term.kind === "variable") variables.add(term.variable);
    for (const operand of operandsOf(term)) reached.add(operand);
  }
  return variables;
}
