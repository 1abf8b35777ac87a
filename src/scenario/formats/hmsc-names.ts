// The names that an `.hmsc` file declares, and the faults of those that are doubled or unknown.
import type { Problem } from "../../text/diagnostics.js";
import { lineOf, type Word } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Outline } from "./hmsc-blocks.js";
import type { Statement } from "./hmsc-statements.js";

/** Names of one kind, each declared once. */
export class Declared {
  readonly words = new Map<string, Word>();

  constructor(
    private readonly kind: string,
    words: readonly Word[],
    private readonly problems: Problem[],
    /** For an unknown name that is like none of these. */
    private readonly advice?: string,
  ) {
    for (const word of words) {
      const earlier = this.words.get(word.text);
      if (earlier === undefined) this.words.set(word.text, word);
      else
        problems.push({
          span: word.span,
          message: `${kind} '${word.text}' is already on line ${lineOf(earlier.span)}`,
        });
    }
  }

  has(word: Word): boolean {
    if (this.words.has(word.text)) return true;

    const problem = unknown(this.kind, word, this.words.keys(), this.problems);
    this.problems.push({ ...problem, hint: problem.hint ?? this.advice });
    return false;
  }
}

/** Past this many faults, hints are not worth comparing every name with every other. */
export const MOST_HINTS = 50;

export function unknown(
  kind: string,
  { text, span }: Word,
  known: Iterable<string>,
  earlier: readonly Problem[],
): Problem {
  return {
    span,
    message: `unknown ${kind} '${text}'`,
    hint: earlier.length < MOST_HINTS ? didYouMean(text, known) : undefined,
  };
}

export function listed(
  { declarations }: Outline,
  kind: "agent" | "end" | "never" | "data" | "control",
): Word[] {
  return declarations.flatMap((statement) => (statement.kind === kind ? statement.names : []));
}

export function single(
  { declarations }: Outline,
  kind: "system" | "start",
  problems: Problem[],
): Word | undefined {
  const [first, ...others] = declarations.flatMap((statement) =>
    statement.kind === kind ? statement.name : [],
  );
  for (const { span } of others) {
    problems.push({ span, message: `there is already a '${kind}' on line ${lineOf(first!.span)}` });
  }
  return first;
}

export function declarationsOf<Kind extends Statement["kind"]>(
  { declarations }: Outline,
  kind: Kind,
): (Statement & { readonly kind: Kind })[] {
  return declarations.filter((statement): statement is Statement & { kind: Kind } => statement.kind === kind);
}
