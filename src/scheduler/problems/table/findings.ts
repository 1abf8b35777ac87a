// Gathers the errors and warnings of both tables, so that all are reported together.
import { failOnAny, InputError, type Problem } from "../../../text/diagnostics.js";
import type { Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";

/** The text of a cell, or of a part of one. Only the value of `--now` has no span. */
export interface Entry {
  readonly text: string;
  readonly span?: Span;
  /** Of its column. */
  readonly heading?: string;
}

export type Tally = (entry: Entry, count: number) => void;

const MOST_WARNINGS_OF_A_KIND = 10;
/** Each suggestion reads every name, and no more errors than this are shown. */
const MOST_SUGGESTIONS = 50;
const LONGEST_QUOTED = 60;

export class Findings {
  readonly warnings: Problem[] = [];
  private readonly errors: Problem[] = [];
  private readonly counts = new Map<string, number>();

  error({ span }: Entry, message: string, hint?: string): undefined {
    this.errors.push(problemAt(span, message, hint));
    return undefined;
  }

  /** For an error past which there is no reading on. */
  stop(entry: Entry, message: string, hint?: string): never {
    this.error(entry, message, hint);
    throw new InputError(this.errors);
  }

  /** Counts things over many cells, and stops at the cell with which there are too many. */
  tally(most: number, things: string): Tally {
    let total = 0;
    return (entry, count) => {
      total += count;
      if (total > most) this.stop(entry, `a table has at most ${most.toLocaleString("en")} ${things}`);
    };
  }

  warn({ span }: Entry, message: string, hint?: string): void {
    this.warnings.push(problemAt(span, message, hint));
  }

  /** Whether there is room for one more finding of a kind that could come in every row. */
  admits(kind: string, most = MOST_WARNINGS_OF_A_KIND): boolean {
    const count = this.counts.get(kind) ?? 0;
    this.counts.set(kind, count + 1);
    return count < most;
  }

  suggest(word: string, candidates: Iterable<string>): string | undefined {
    return this.admits("suggestion", MOST_SUGGESTIONS) ? didYouMean(word, candidates) : undefined;
  }

  failOnAny(): void {
    failOnAny(this.errors);
  }
}

function problemAt(span: Span | undefined, message: string, hint: string | undefined): Problem {
  return span === undefined ? { message: `--now: ${message}`, hint } : { span, message, hint };
}

export function quoted(text: string): string {
  const line = text.replace(/\s+/g, " ");
  return `'${line.length > LONGEST_QUOTED ? `${line.slice(0, LONGEST_QUOTED)}...` : line}'`;
}

/** A part of a cell, without the space around it. It points at itself, unless quotes within the cell hide where it is. */
export function partOf(entry: Entry, from: number, to: number): Entry {
  const padded = entry.text.slice(from, to);
  const text = padded.trim();
  if (entry.span === undefined) return { ...entry, text };

  const { source } = entry.span;
  const start = entry.span.start + from + padded.length - padded.trimStart().length;
  const span = source.text.startsWith(text, start) ? { source, start, end: start + text.length } : entry.span;
  return { ...entry, text, span };
}

/** The parts between the matches of a global pattern, empty ones included. */
export function partsOf(entry: Entry, separators: RegExp): Entry[] {
  const parts: Entry[] = [];
  let from = 0;
  for (const { 0: separator, index } of entry.text.matchAll(separators)) {
    parts.push(partOf(entry, from, index));
    from = index + separator.length;
  }
  return [...parts, partOf(entry, from, entry.text.length)];
}
