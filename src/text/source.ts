// A decoded input file, and positions in it.

/** Clean text: no byte-order mark, and every line ends in a line feed alone. */
export interface Source {
  readonly name: string;
  readonly text: string;
  readonly isIncluded?: boolean;
}

/** Gives the file that `path` names, relative to the one that includes it, or else says why not. */
export type Includer = (path: string, from: Source) => Source | { readonly refusal: string };

/** The text from offset `start` up to, and without, offset `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Lines and columns count from 1; a column counts code points. */
export interface Position {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

const lineStartsOf = new WeakMap<Source, readonly number[]>();

function lineStarts(source: Source): readonly number[] {
  let starts = lineStartsOf.get(source);
  if (starts === undefined) {
    starts = [0, ...Array.from(source.text.matchAll(/\n/g), (match) => match.index + 1)];
    lineStartsOf.set(source, starts);
  }
  return starts;
}

/** A piece of the source with its place: a name, mostly. */
export interface Word {
  readonly text: string;
  readonly span: Span;
}

export function lineOf({ source, start }: Span): number {
  const starts = lineStarts(source);
  let low = 0;
  let high = starts.length;
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (starts[middle]! <= start) low = middle;
    else high = middle;
  }
  return low + 1;
}

export function positionOf(span: Span): Position {
  const line = lineOf(span);
  const before = span.source.text.slice(lineStarts(span.source)[line - 1], span.start);
  return { file: span.source.name, line, column: Array.from(before).length + 1 };
}

/** The whole line on which the span starts. */
export function lineAround(span: Span): string {
  const { text } = span.source;
  const end = text.indexOf("\n", span.start);
  return text.slice(lineStarts(span.source)[lineOf(span) - 1], end < 0 ? text.length : end);
}

/** "line 3", for a message that has named the main file. */
export function describeLine(span: Span): string {
  return `line ${lineOf(span)}${span.source.isIncluded ? ` of ${baseName(span.source)}` : ""}`;
}

export function textOf({ source, start, end }: Span): string {
  return source.text.slice(start, end);
}

export function startOf(source: Source): Span {
  return { source, start: 0, end: 0 };
}

export function joinSpans(first: Span, last: Span): Span {
  return { source: first.source, start: first.start, end: last.end };
}

/** The file's name without its folders, so that generated code does not depend on where it was made. */
export function baseName(source: Source): string {
  return source.name.replace(/^.*[\\/]/s, "");
}

/** What a specification that does not name itself is called. */
export function stemOf(source: Source): string {
  return baseName(source).replace(/(?<=.)\.[^.]*$/, "");
}

/** `file:line`, as generated code cites its specification. */
export function citation(span: Span): string {
  return `${baseName(span.source)}:${lineOf(span)}`;
}
