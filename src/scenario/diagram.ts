// A sequence diagram as it is drawn: what the reader of every notation gives, and its writer takes.
import type { DataType } from "../machine/types.js";
import type { Problem } from "../text/diagnostics.js";
import type { Source, Span, Word } from "../text/source.js";
import type { Gap, Msc, MscEvent } from "./msc.js";

export const NOTATIONS = ["plantuml", "mermaid", "mscgen", "z120", "hmsc"] as const;

export type Notation = (typeof NOTATIONS)[number];

/** Readers refuse more, so that every pass may recurse. */
export const DEEPEST_NESTING = 100;
export const MOST_PARTICIPANTS = 256;

export interface Diagram {
  readonly notation: Notation;
  /** Its own name or title, if it has one. */
  readonly name: string | undefined;
  /** Where it begins. */
  readonly span: Span;
  /** In the order of their first mention, with those of all that it refers to. */
  readonly participants: readonly Participant[];
  readonly body: readonly Item[];
  /** The arrows in the source. A two-way, broadcast, lost or self message counts once. */
  readonly arrows: number;
  readonly warnings: readonly Problem[];
  /** A chart declares one instance twice. */
  readonly doubles?: readonly { readonly first: Word; readonly second: Word }[];
  readonly constraints?: readonly TimeConstraint[];
  /** Each `!include` whose text has been read in its place. */
  readonly inclusions?: readonly { readonly directive: Span; readonly included: Span }[];
  /** Where the notation declares what messages carry, by their labels. Any other then carries nothing. */
  readonly data?: ReadonlyMap<string, DataType>;
  /** It marks no end, so a run may stop after any chart. */
  readonly stopsAnywhere?: boolean;
}

export interface Participant {
  /** As the arrows name it. */
  readonly name: string;
  /** As the picture shows it, where that differs. */
  readonly title?: string | undefined;
  readonly span: Span;
}

export type Item = Message | Drawing | Fragment | Reference | Graph;

/** An arrow whose two ends are at one height. Either end may be `OUTSIDE`. */
export interface Message {
  readonly kind: "message";
  readonly from: string;
  readonly to: string;
  /** Plain text on one line, without markup. It may be empty. */
  readonly label: string;
  readonly span: Span;
  readonly labelEnd?: Gap | undefined;
  /** Only writers care: how the arrow is drawn. */
  readonly manner?: "reply" | "creation" | undefined;
}

/** Events that are given lifeline by lifeline, so that arrows may cross and coregions leave orders open. */
export interface Drawing {
  readonly kind: "drawing";
  readonly msc: Msc;
  readonly span: Span;
}

/**
 * `opt`, `loop`, `break`, `critical` and `group` have one operand, and `alt` at least two. `break` may or may not be
 * entered; after it the innermost `loop` or operand of a `par` is left, or else the referenced chart or the diagram.
 */
export interface Fragment {
  readonly kind: "alt" | "opt" | "loop" | "par" | "break" | "critical" | "group";
  readonly span: Span;
  readonly operands: readonly Operand[];
  /** How often a loop runs: by default from 0 times to `Infinity`. */
  readonly times?: { readonly least: number; readonly most: number } | undefined;
  /** The way past it: a new `else` of an `opt`, or just behind the end of a `loop` or `break`. */
  readonly bypass?: Gap | undefined;
}

export interface Operand {
  /** Plain text on one line. It may be empty. */
  readonly guard: string;
  readonly span: Span;
  readonly body: readonly Item[];
  /** Before its first statement. */
  readonly opening?: Gap | undefined;
}

export interface Reference {
  readonly kind: "reference";
  readonly name: string;
  readonly span: Span;
  /** Without a definition, it is an action of each of these. */
  readonly over: readonly string[];
  /** One object for all references to it, which may be recursive. */
  readonly definition: { readonly body: readonly Item[] } | undefined;
}

/** A high-level chart. It begins at its first vertex. */
export interface Graph {
  readonly kind: "graph";
  readonly span: Span;
  readonly vertices: readonly Vertex[];
}

export interface Vertex {
  readonly name: string;
  readonly span: Span;
  /** Undefined where it only connects others. */
  readonly body: readonly Item[] | undefined;
  readonly successors: readonly number[];
  readonly isEnd: boolean;
  /** The condition under which it is chosen. */
  readonly guard?: string | undefined;
}

/** The time between two moments lies in one of the intervals. */
export interface TimeConstraint {
  readonly span: Span;
  /** As written. If the chart orders them the other way round, time is counted from `to`. */
  readonly from: Moment;
  readonly to: Moment;
  readonly intervals: readonly Interval[];
}

/** An event of a drawing, the first or last event of a region, or the time at which the run begins. */
export type Moment =
  | { readonly kind: "event"; readonly event: MscEvent }
  | { readonly kind: "top" | "bottom"; readonly region: Region }
  | { readonly kind: "origin" };

export type Region = Vertex | Fragment | Reference;

export interface Interval {
  readonly low: number;
  readonly high: number;
  readonly isLowOpen: boolean;
  readonly isHighOpen: boolean;
}

/** What a reader reads: a whole file, or one fenced block of a page. */
export interface Passage extends Span {
  /** From `start` to `end`, offset for offset, with what belongs to the page, such as `> `, turned into spaces. */
  readonly text: string;
}

export interface Written {
  readonly text: string;
  /** What the notation cannot express. */
  readonly warnings: readonly Problem[];
}

export function wholeOf(source: Source): Passage {
  return { source, start: 0, end: source.text.length, text: source.text };
}
