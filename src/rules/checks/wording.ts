// What is said of a name that is unknown, or declared twice.
import type { Problem } from "../../text/diagnostics.js";
import { lineOf, type Span, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";

/** A suggestion scans every declared name, so a flood of errors goes without. */
const MOST_SUGGESTIONS = 100;

export function withoutIndices(name: string): string {
  return name.split("[", 1)[0]!;
}

/** `problems` are those found so far. */
export function hintAmong(
  name: string,
  known: Iterable<string>,
  problems: readonly Problem[],
): string | undefined {
  if (problems.length >= MOST_SUGGESTIONS) return undefined;

  const stem = withoutIndices(name);
  const names = [...known];
  const family = names.filter((other) => withoutIndices(other) === stem);
  if (family.length === 0) return didYouMean(stem, new Set(names.map(withoutIndices)));
  return family.length === 1
    ? `did you mean '${family[0]}'?`
    : `there are '${family[0]}' to '${family.at(-1)}'`;
}

export function redeclared({ text, span }: Word, kind: string, first: Span): Problem {
  return {
    span,
    message: `'${text}' is already declared as ${kind} on line ${lineOf(first)}`,
    hint: first.start === span.start ? `in a loop, give it the loop's index, as in '${text}[i]'` : undefined,
  };
}
