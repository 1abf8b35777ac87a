// Splits a benchmark file into its numbers. White space separates them, and `#` or `//` begins a comment.
import { failOnAny, type Problem } from "../../text/diagnostics.js";
import { textOf, type Source, type Span } from "../../text/source.js";

export const COMMENT_OR_FIELD = /(?:#|\/\/).*|((?:[^\s#/]|\/(?!\/))+)/g;
const NUMBER = /^[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?$/i;

/** Whatever `isProse` says so of, by its offset, is passed over. */
export function numbersIn(source: Source, isProse?: (offset: number) => boolean): Span[] {
  const fields: Span[] = [];
  const problems: Problem[] = [];
  for (const { 1: field, index } of source.text.matchAll(COMMENT_OR_FIELD)) {
    if (field === undefined || isProse?.(index)) continue;
    const span = { source, start: index, end: index + field.length };
    if (NUMBER.test(field)) fields.push(span);
    else problems.push(notANumber(span));
  }
  failOnAny(problems);
  return fields;
}

export function valueOf(field: Span): number {
  return Number(textOf(field));
}

function notANumber(span: Span): Problem {
  const hint = /\d[,;]/.test(textOf(span))
    ? "put spaces between numbers, and write decimals with a point: 1.45"
    : "a comment begins with '#'";
  return { span, message: `expected a number, found '${textOf(span).slice(0, 40)}'`, hint };
}
