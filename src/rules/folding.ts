// Builds conditions and quantities in their simplest form, since they end as code that people read.
import { ALWAYS, NEVER, type Condition, type Quantity } from "./expression.js";
import type { Relation } from "./rules.js";

export const OPPOSITES = { "<": ">=", "<=": ">", "=": "!=", "!=": "=", ">": "<=", ">=": "<" } as const;

export function numberOf(value: number): Quantity & { readonly kind: "number" } {
  // Adding 0 turns -0 into 0.
  return { kind: "number", value: value + 0 };
}

export function variableIs(variable: number, relation: Relation, value: number): Condition {
  return { kind: "compare", left: { kind: "variable", variable }, relation, right: numberOf(value) };
}

export function negation(condition: Condition): Condition {
  if (condition === ALWAYS) return NEVER;
  if (condition === NEVER) return ALWAYS;
  if (condition.kind === "not") return condition.operand;
  if (condition.kind === "compare") return { ...condition, relation: OPPOSITES[condition.relation] };
  return { kind: "not", operand: condition };
}

/** A constant result is `ALWAYS` or `NEVER` itself. */
export function junction(kind: "all" | "any", conditions: readonly Condition[]): Condition {
  const [neutral, decisive] = kind === "all" ? [ALWAYS, NEVER] : [NEVER, ALWAYS];
  if (conditions.includes(decisive)) return decisive;

  const open = [...new Set(conditions)].filter((condition) => condition !== neutral);
  if (open.length <= 1) return open[0] ?? neutral;
  return {
    kind,
    operands: open.flatMap((condition) => (condition.kind === kind ? condition.operands : condition)),
  };
}

export function conditional(test: Condition, then: Condition, otherwise: Condition): Condition {
  if (then === ALWAYS) return junction("any", [test, otherwise]);
  if (otherwise === ALWAYS) return junction("any", [negation(test), then]);
  return junction("any", [junction("all", [test, then]), junction("all", [negation(test), otherwise])]);
}

export function equivalence(left: Condition, right: Condition): Condition {
  return conditional(left, right, negation(right));
}

/** A quantity as something plus a number. */
export function splitOffset(quantity: Quantity): [base: Quantity, offset: number] {
  if ((quantity.kind !== "+" && quantity.kind !== "-") || quantity.right.kind !== "number")
    return [quantity, 0];
  return [quantity.left, quantity.kind === "+" ? quantity.right.value : -quantity.right.value];
}

export function withOffset(left: Quantity, offset: number): Quantity {
  return offset === 0 ? left : { kind: offset > 0 ? "+" : "-", left, right: numberOf(Math.abs(offset)) };
}
