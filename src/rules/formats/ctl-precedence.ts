// Groups a flat row of operands and operators into an expression.
import { joinSpans } from "../../text/source.js";
import type { Expression } from "../syntax.js";

export interface Operand {
  /** A `not` before it takes the whole comparison that it begins. */
  readonly isNegated: boolean;
  readonly expression: Expression;
}

const LOOSEST_FIRST: readonly (readonly [kind: Expression["kind"], operators: readonly string[]])[] = [
  ["iff", ["iff"]],
  ["implies", ["implies"]],
  ["or", ["or"]],
  ["and", ["and"]],
  ["comparison", ["<", "<=", "=", "!=", ">", ">=", "in", "not in"]],
  ["arithmetic", ["+", "-"]],
  ["arithmetic", ["*", "/", "%"]],
];

/** `row[i]` stands between `operands[i]` and `operands[i + 1]`. */
export function groupByPrecedence(operands: readonly Operand[], row: readonly string[]): Expression {
  const first = operands[0]!;
  const span = joinSpans(first.expression.span, operands.at(-1)!.expression.span);
  const [kind, loosest] = LOOSEST_FIRST.find(([, level]) => row.some((sign) => level.includes(sign))) ?? [];

  if (first.isNegated && (kind === undefined || kind === "comparison" || kind === "arithmetic"))
    return {
      kind: "not",
      span,
      operand: groupByPrecedence(operands.with(0, { ...first, isNegated: false }), row),
    };
  if (loosest === undefined) return first.expression;

  const groups: Expression[] = [];
  let start = 0;
  for (let end = 0; end < operands.length; end++) {
    if (end < row.length && !loosest.includes(row[end]!)) continue;
    groups.push(groupByPrecedence(operands.slice(start, end + 1), row.slice(start, end)));
    start = end + 1;
  }
  return {
    kind,
    span,
    operands: groups,
    operators: row.filter((sign) => loosest.includes(sign)),
  } as Expression;
}
