// Simplifies conditions and quantities, and puts new values in the place of variables.
import { calculate } from "../../../machine/operators.js";
import { ALWAYS, NEVER, type Condition, type Quantity } from "../../../rules/expression.js";
import { OPPOSITES } from "../../../rules/folding.js";
import { RELATIONS } from "../evaluation.js";
import type { StateVariable } from "../system.js";

export type Comparison = Condition & { readonly kind: "compare" };

const MIRRORED = { "<": ">", "<=": ">=", "=": "=", "!=": "!=", ">": "<", ">=": "<=" } as const;

/** What is constant comes out as `ALWAYS`, `NEVER` or a number. What was shared stays so. */
export class Folding {
  private readonly conditions = new Map<Condition, Condition>();
  private readonly quantities = new Map<Quantity, Quantity>();

  /** With `values`, both they and all that is given must be folded already. What they leave alone stays the same object. */
  constructor(
    private readonly variables: readonly StateVariable[],
    private readonly values: ReadonlyMap<number, Quantity> = new Map(),
    /** May know a better form of a comparison. */
    private readonly shortcut?: (comparison: Comparison, folding: Folding) => Condition | undefined,
  ) {}

  condition(condition: Condition): Condition {
    if (!this.conditions.has(condition)) this.conditions.set(condition, this.newCondition(condition));
    return this.conditions.get(condition)!;
  }

  quantity(quantity: Quantity): Quantity {
    if (!this.quantities.has(quantity)) this.quantities.set(quantity, this.newQuantity(quantity));
    return this.quantities.get(quantity)!;
  }

  private newCondition(condition: Condition): Condition {
    if (condition.kind === "not") {
      const operand = this.condition(condition.operand);
      const negated = negation(operand);
      return negated.kind === "not" && negated.operand === condition.operand ? condition : negated;
    }
    if (condition.kind === "compare") {
      const better = this.shortcut?.(condition, this);
      if (better) return better;

      const sides = { left: this.quantity(condition.left), right: this.quantity(condition.right) };
      return this.comparison(revised(condition, sides));
    }

    const operands = condition.operands.map((operand) => this.condition(operand));
    const folded = junction(condition.kind, operands);
    const isSame =
      folded.kind === condition.kind &&
      folded.operands.length > 0 &&
      folded.operands.length === operands.length &&
      folded.operands.every((operand, k) => operand === condition.operands[k]);
    return isSame ? condition : folded;
  }

  /** Compilers warn of a comparison that a variable's type decides. */
  private comparison(comparison: Comparison): Condition {
    const { left, relation, right } = comparison;
    const relates = RELATIONS[relation];
    if (left.kind === "number") {
      if (right.kind === "number") return relates(left.value, right.value) ? ALWAYS : NEVER;
      return this.comparison({ kind: "compare", left: right, relation: MIRRORED[relation], right: left });
    }
    if (left.kind !== "variable") return comparison;
    if (right.kind === "variable" && right.variable === left.variable) return relates(0, 0) ? ALWAYS : NEVER;
    if (right.kind !== "number") return comparison;

    const { low, high } = this.variables[left.variable]!;
    const samples = [low, high, Math.min(high, Math.max(low, right.value))];
    const answers = new Set(samples.map((value) => relates(value, right.value)));
    return answers.size > 1 ? comparison : answers.has(true) ? ALWAYS : NEVER;
  }

  private newQuantity(quantity: Quantity): Quantity {
    switch (quantity.kind) {
      case "number":
        return quantity;
      case "variable": {
        const { low, high } = this.variables[quantity.variable]!;
        return low === high
          ? { kind: "number", value: low }
          : (this.values.get(quantity.variable) ?? quantity);
      }
      case "if": {
        const condition = this.condition(quantity.condition);
        const [then, otherwise] = [this.quantity(quantity.then), this.quantity(quantity.otherwise)];
        const folded = choice(condition, then, otherwise);
        return folded === then || folded === otherwise
          ? folded
          : revised(quantity, { condition, then, otherwise });
      }
      default: {
        const [left, right] = [this.quantity(quantity.left), this.quantity(quantity.right)];
        if (left.kind === "number" && right.kind === "number")
          return { kind: "number", value: calculate(left.value, quantity.kind, right.value) };
        if (right.kind === "number" && right.value === 0 && quantity.kind !== "*") return left;
        if (left.kind === "number" && left.value === 0 && quantity.kind === "+") return right;
        return revised(quantity, { left, right });
      }
    }
  }
}

/** Of an operand that is folded. */
export function negation(operand: Condition): Condition {
  if (operand === ALWAYS || operand === NEVER) return operand === ALWAYS ? NEVER : ALWAYS;
  if (operand.kind === "compare" && operand.left.kind === "variable")
    return { ...operand, relation: OPPOSITES[operand.relation] };
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

/** Of operands that are folded. */
export function junction(kind: "all" | "any", given: readonly Condition[]): Condition {
  const [neutral, decisive] = kind === "all" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  if (given.includes(decisive)) return decisive;

  const operands = [...new Set(given)].filter((operand) => operand !== neutral);
  return operands.length > 1 ? { kind, operands } : (operands[0] ?? neutral);
}

/** Of parts that are folded. */
export function choice(condition: Condition, then: Quantity, otherwise: Quantity): Quantity {
  if (condition === ALWAYS || then === otherwise) return then;
  return condition === NEVER ? otherwise : { kind: "if", condition, then, otherwise };
}

function revised<Term extends object>(term: Term, changes: Partial<Term>): Term {
  const isSame = Object.entries(changes).every(([key, value]) => term[key as keyof Term] === value);
  return isSame ? term : { ...term, ...changes };
}
