// Evaluates an expression that has to be a condition, a number or a constant.
import type { Span } from "../../text/source.js";
import { ALWAYS, NEVER, type Condition } from "../expression.js";
import type { Expression } from "../syntax.js";
import type { Amount } from "./amounts.js";
import { reject, type Scope, type Value } from "./scope.js";

export function conditionIn(expression: Expression, scope: Scope): Condition {
  return asCondition(scope.context.evaluate(expression, scope), expression.span);
}

export function amountIn(expression: Expression, scope: Scope): Amount {
  return asAmount(scope.context.evaluate(expression, scope), expression.span);
}

export function integerIn(expression: Expression, scope: Scope): number {
  const { low, high } = amountIn(expression, scope);
  return low === high ? low : rejectVarying(expression.span);
}

export function truthIn(expression: Expression, scope: Scope): boolean {
  const condition = conditionIn(expression, scope);
  return isConstant(condition) ? condition === ALWAYS : rejectVarying(expression.span);
}

export function isConstant(value: Value): boolean {
  return value.kind === "amount" ? value.low === value.high : value === ALWAYS || value === NEVER;
}

export function asCondition(value: Value, span: Span): Condition {
  if (value.kind !== "amount") return value;
  return reject(
    span,
    "this is a number, and a condition is needed here",
    "compare it, as in 'x > 0' or '(count i in 1..8: …) > 0'",
  );
}

export function asAmount(value: Value, span: Span): Amount {
  if (value.kind === "amount") return value;
  return reject(
    span,
    "this is a condition, and a number is needed here",
    "'if … then 1 else 0' makes a number of it",
  );
}

function rejectVarying(span: Span): never {
  reject(
    span,
    "this depends on a machine's state, and a constant is needed here",
    "use numbers, 'const' and the indices of loops",
  );
}
