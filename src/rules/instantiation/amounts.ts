// Arithmetic on quantities together with their bounds, which decide comparisons and rule out overflow.
import { ALWAYS, NEVER, type Condition, type Quantity } from "../expression.js";
import { numberOf, splitOffset, withOffset } from "../folding.js";
import type { Relation } from "../rules.js";
import type { Operator } from "../syntax.js";

export interface Bounds {
  readonly low: number;
  readonly high: number;
}

export interface Amount extends Bounds {
  readonly kind: "amount";
  readonly quantity: Quantity;
}

const LARGEST = 2 ** 31 - 1;

export function amountOf(quantity: Quantity, { low, high }: Bounds): Amount {
  return { kind: "amount", quantity: low === high ? numberOf(low) : quantity, low: low + 0, high: high + 0 };
}

export function constant(value: number): Amount {
  return amountOf(numberOf(value), { low: value, high: value });
}

export function fits({ low, high }: Bounds): boolean {
  return low >= -LARGEST && high <= LARGEST;
}

/** The right side of `/` and `%` is one positive number. */
export function boundsOf(left: Bounds, operator: Operator, right: Bounds): Bounds {
  switch (operator) {
    case "+":
      return { low: left.low + right.low, high: left.high + right.high };
    case "-":
      return { low: left.low - right.high, high: left.high - right.low };
    case "*": {
      const corners = [
        left.low * right.low,
        left.low * right.high,
        left.high * right.low,
        left.high * right.high,
      ];
      return { low: Math.min(...corners), high: Math.max(...corners) };
    }
    case "/":
      return { low: Math.floor(left.low / right.low), high: Math.floor(left.high / right.low) };
    case "%": {
      const { low, high } = boundsOf(left, "/", right);
      const below = low * right.low;
      return low === high
        ? { low: left.low - below, high: left.high - below }
        : { low: 0, high: right.low - 1 };
    }
  }
}

export function hullOf(a: Bounds, b: Bounds): Bounds {
  return { low: Math.min(a.low, b.low), high: Math.max(a.high, b.high) };
}

/** Nothing, if it holds for some values within the bounds and fails for others. */
export function verdictOf(left: Bounds, relation: Relation, right: Bounds): boolean | undefined {
  const { low, high } = boundsOf(left, "-", right);
  const verdicts = [
    ...(low < 0 ? [relation === "!=" || relation.startsWith("<")] : []),
    ...(low <= 0 && high >= 0 ? [relation !== "!=" && relation.endsWith("=")] : []),
    ...(high > 0 ? [relation === "!=" || relation.startsWith(">")] : []),
  ];
  return verdicts.includes(!verdicts[0]) ? undefined : verdicts[0];
}

export function compared(left: Amount, relation: Relation, right: Amount): Condition {
  const verdict = verdictOf(left, relation, right);
  if (verdict !== undefined) return verdict ? ALWAYS : NEVER;
  if (right.low !== right.high)
    return { kind: "compare", left: left.quantity, relation, right: right.quantity };

  const [base, offset] = splitOffset(left.quantity);
  return { kind: "compare", left: base, relation, right: numberOf(right.low - offset) };
}

export function chosen(condition: Condition, then: Amount, otherwise: Amount): Amount {
  if (condition === ALWAYS) return then;
  if (condition === NEVER) return otherwise;
  return amountOf(
    { kind: "if", condition, then: then.quantity, otherwise: otherwise.quantity },
    hullOf(then, otherwise),
  );
}

/** Nothing, if a part of it could leave the 32-bit integers. */
export function calculated(left: Amount, operator: Operator, right: Amount): Amount | undefined {
  const bounds = boundsOf(left, operator, right);
  if (!fits(bounds)) return undefined;
  if (bounds.low === bounds.high) return constant(bounds.low);
  if (operator === "/" || operator === "%") return divided(left, operator, right.low, bounds);
  if (left.low === left.high && operator !== "-") return calculated(right, operator, left);

  if (right.low === right.high && operator !== "*") {
    const [base, offset] = splitOffset(left.quantity);
    const total = operator === "+" ? offset + right.low : offset - right.low;
    if (Math.abs(total) <= LARGEST) return amountOf(withOffset(base, total), bounds);
  }
  if (operator === "*" && right.low === 1 && right.high === 1) return left;
  return amountOf({ kind: operator, left: left.quantity, right: right.quantity }, bounds);
}

/** Targets round a negative quotient in different ways, so a multiple of the divisor is added first. */
function divided(left: Amount, kind: "/" | "%", divisor: number, bounds: Bounds): Amount | undefined {
  if (kind === "/" ? divisor === 1 : left.low >= 0 && left.high < divisor) return left;

  const times = Math.max(0, Math.ceil(-left.low / divisor));
  const raised = calculated(left, "+", constant(times * divisor));
  if (raised === undefined || times * divisor > LARGEST) return undefined;

  const quantity: Quantity = { kind, left: raised.quantity, right: numberOf(divisor) };
  return amountOf(kind === "/" ? withOffset(quantity, -times) : quantity, bounds);
}
