// Evaluates expressions to constants, or to conditions and quantities over the machines' variables.
import type { Span } from "../../text/source.js";
import { ALWAYS, NEVER, type Condition } from "../expression.js";
import { conditional, equivalence, junction, negation } from "../folding.js";
import type { Expression, Operator } from "../syntax.js";
import { calculated, chosen, compared, constant, fits, type Amount } from "./amounts.js";
import { extentOf } from "./extent.js";
import { memberOf, scopesOf, valueNamed } from "./references.js";
import { instanceOf, reject, type Scope, type Value } from "./scope.js";
import { amountIn, asAmount, asCondition, conditionIn, isConstant } from "./sorts.js";

const DEEPEST = 500;
const LARGEST = 100_000;
/** A longer sum is added up by halves, to keep it shallow. */
const LONGEST_ROW = 64;

type Of<Kind extends Expression["kind"]> = Expression & { readonly kind: Kind };

export function evaluate(expression: Expression, scope: Scope): Value {
  const { context } = scope;
  context.spend(1, expression.span);
  if (++context.depth > DEEPEST) rejectDepth(expression.span);

  const value = valueOf(expression, scope);
  context.depth--;
  return measured(value, expression.span);
}

function valueOf(expression: Expression, scope: Scope): Value {
  const { span } = expression;
  switch (expression.kind) {
    case "number":
      return fits(constant(expression.value)) ? constant(expression.value) : rejectOverflow(span, scope);
    case "name":
      return valueNamed(expression.name, scope);
    case "member":
      return memberOf(expression.machine, expression.name, scope);
    case "not":
      return negation(conditionIn(expression.operand, scope));
    case "minus":
      return apply(constant(0), "-", amountIn(expression.operand, scope), span, scope);
    case "arithmetic":
      return arithmetic(expression, scope);
    case "comparison":
      return comparisons(expression, scope);
    case "and":
    case "or":
    case "implies":
    case "iff":
      return connected(expression, scope);
    case "all":
    case "any":
    case "count":
    case "sum":
      return aggregate(expression, scope);
    case "if":
      return choice(expression, scope);
    case "call":
      return reject(
        span,
        "a condition cannot call an event or a predicate",
        "a formula about the run belongs after 'require'",
      );
    case "forall":
    case "exists":
      return reject(
        span,
        `'${expression.kind}' ranges over a run, which only 'require' and 'pred' speak of`,
        "for indices, write 'all i in 1..8:' or 'any i in 1..8:'",
      );
  }
}

function arithmetic({ operands, operators, span }: Of<"arithmetic">, scope: Scope): Amount {
  return operators.reduce(
    (left, operator, index) => {
      const operand = operands[index + 1]!;
      const right = amountIn(operand, scope);
      if ((operator === "/" || operator === "%") && (right.low !== right.high || right.low <= 0))
        reject(
          operand.span,
          `this divisor is not a positive constant${instanceOf(scope)}`,
          "divide by a number, a 'const' or an index, from 1 up",
        );
      return apply(left, operator, right, span, scope);
    },
    amountIn(operands[0]!, scope),
  );
}

function apply(left: Amount, operator: Operator, right: Amount, span: Span, scope: Scope): Amount {
  return measured(calculated(left, operator, right) ?? rejectOverflow(span, scope), span);
}

function comparisons({ operands, operators, span }: Of<"comparison">, scope: Scope): Condition {
  const values = operands.map((operand) => evaluate(operand, scope));
  const links = operators.map((relation, index) => {
    if (relation === "in" || relation === "not in")
      reject(span, "only a position in a formula can be in a set", "for a range, write '1 <= x <= 3'");

    const [left, right, place] = [values[index]!, values[index + 1]!, operands[index + 1]!.span];
    if (left.kind === "amount" || (relation !== "=" && relation !== "!="))
      return compared(asAmount(left, operands[index]!.span), relation, asAmount(right, place));

    const other = asCondition(right, place);
    return equivalence(left, relation === "=" ? other : negation(other));
  });
  return junction("all", links);
}

/** What follows a constant that decides the whole is not read, since its indices may well be out of range. */
function connected({ kind, operands, span }: Of<"and" | "or" | "implies" | "iff">, scope: Scope): Condition {
  if (kind === "iff")
    return operands
      .map((operand) => conditionIn(operand, scope))
      .reduce((left, right) => measured(equivalence(left, right), span));

  const conditions: Condition[] = [];
  for (const [index, operand] of operands.entries()) {
    const condition = conditionIn(operand, scope);
    conditions.push(kind === "implies" && index < operands.length - 1 ? negation(condition) : condition);
    if (conditions.at(-1) === (kind === "and" ? NEVER : ALWAYS)) break;
  }
  return joined(kind === "and" ? "all" : "any", conditions, span, scope);
}

function joined(kind: "all" | "any", conditions: readonly Condition[], span: Span, scope: Scope): Condition {
  for (const condition of conditions)
    if (condition.kind === kind) scope.context.spend(condition.operands.length, span);
  return junction(kind, conditions);
}

function aggregate({ kind, binder, body, span }: Of<"all" | "any" | "count" | "sum">, scope: Scope): Value {
  const scopes = scopesOf(binder, scope);
  if (kind === "all" || kind === "any")
    return joined(
      kind,
      scopes.map((inner) => conditionIn(body, inner)),
      span,
      scope,
    );

  const total = (terms: readonly Amount[]): Amount => {
    const half = terms.length >> 1;
    const row = terms.length > LONGEST_ROW ? [total(terms.slice(0, half)), total(terms.slice(half))] : terms;
    return row.reduce((sum, term) => apply(sum, "+", term, span, scope), constant(0));
  };
  return total(
    scopes.map((inner) => {
      const value = evaluate(body, inner);
      if ((value.kind === "amount") !== (kind === "sum"))
        reject(
          body.span,
          `'${kind}' needs ${kind === "sum" ? "a number" : "a condition"} here`,
          `it reaches as far right as it can, so write '(${kind} i in 1..8: …) <= 2'`,
        );
      return value.kind === "amount" ? value : chosen(value, constant(1), constant(0));
    }),
  );
}

function choice({ condition, then, otherwise }: Of<"if">, scope: Scope): Value {
  const test = conditionIn(condition, scope);
  if (isConstant(test)) return evaluate(test === ALWAYS ? then : otherwise, scope);

  const first = evaluate(then, scope);
  return first.kind === "amount"
    ? chosen(test, first, amountIn(otherwise, scope))
    : conditional(test, first, conditionIn(otherwise, scope));
}

function measured<V extends Value>(value: V, span: Span): V {
  const { size, depth } = extentOf(value.kind === "amount" ? value.quantity : value);
  if (depth > DEEPEST) rejectDepth(span);
  if (size > LARGEST)
    reject(
      span,
      `written out, this has more than ${LARGEST.toLocaleString("en")} operations`,
      "split it into several rules",
    );
  return value;
}

function rejectOverflow(span: Span, scope: Scope): never {
  reject(
    span,
    `this can leave the 32-bit integers${instanceOf(scope)}`,
    "make the numbers or the variables' ranges smaller",
  );
}

function rejectDepth(span: Span): never {
  reject(
    span,
    `written out, this is nested more than ${DEEPEST} deep`,
    "for a long row, use 'sum', 'all' or 'any'",
  );
}
