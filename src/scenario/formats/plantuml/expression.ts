// Evaluates the expressions of PlantUML's preprocessor, over integers and strings.
import type { Cursor } from "./cursor.js";

export type Value = string | number;

export interface Context {
  variable(name: string): Value | undefined;
  /** The cursor is behind the opening parenthesis. */
  call(name: string, cursor: Cursor): Value;
  nested<Result>(work: () => Result): Result;
  fail(message: string): never;
}

export const IDENTIFIER = /[$%]?[\p{L}_][\p{L}\p{N}_]*/uy;

/** From the loosest to the tightest. */
const OPERATORS = [/\|\|/y, /&&/y, /[=!]=/y, /[<>]=?/y, /[-+]/y, /[*/]/y];

/** A call that is not evaluated stays in the text, which marks all that is made from it as unknown. */
export function unknownIn(value: Value): string | undefined {
  return /%[a-z_][a-z_\d]+(?=\()/.exec(String(value))?.[0];
}

export function isTrue(value: Value): boolean {
  return value !== 0 && value !== "";
}

export function evaluate(cursor: Cursor, context: Context, level = 0): Value {
  if (level === OPERATORS.length) return context.nested(() => operand(cursor, context));

  let value = evaluate(cursor, context, level + 1);
  for (let operator; (operator = cursor.next(OPERATORS[level]!));)
    value = apply(operator, value, evaluate(cursor, context, level + 1), context);
  return value;
}

function operand(cursor: Cursor, context: Context): Value {
  const quoted = cursor.next(/"[^"]*"|'[^']*'/y);
  if (quoted !== undefined) return quoted.slice(1, -1);

  if (cursor.next(/\(/y)) {
    const value = evaluate(cursor, context);
    return cursor.next(/\)/y) ? value : context.fail("a ')' is missing");
  }

  const word =
    cursor.next(/-\d+|[^\s"'(),=!<>&|*/+-]+/y) ?? context.fail("a value is missing in this expression");
  if (/^-?\d+$/.test(word)) return Number(word);
  if (cursor.take(/\(/y)) return context.call(word, cursor);

  // A part of JSON data is as unknown as the whole.
  const whole = context.variable(/^[^.[]*/.exec(word)![0]) ?? "";
  return context.variable(word) ?? (unknownIn(whole) ? whole : word);
}

function apply(operator: string, left: Value, right: Value, context: Context): Value {
  const isNumeric = typeof left === "number" && typeof right === "number";
  if (operator === "+") return isNumeric ? left + right : `${left}${right}`;
  if (unknownIn(left)) return left;
  if (unknownIn(right)) return right;
  if (operator === "||") return Number(isTrue(left) || isTrue(right));
  if (operator === "&&") return Number(isTrue(left) && isTrue(right));

  const [a, b] = isNumeric ? [left, right] : [String(left), String(right)];
  if (operator === "==" || operator === "!=") return Number((a === b) === (operator === "=="));
  if (/^[<>]/.test(operator))
    return Number(a === b ? operator.endsWith("=") : a < b === operator.startsWith("<"));

  if (!isNumeric) return context.fail(`'${operator}' needs two numbers`);
  if (operator === "/") return right === 0 ? context.fail("this divides by zero") : Math.trunc(left / right);
  return operator === "*" ? left * right : left - right;
}
