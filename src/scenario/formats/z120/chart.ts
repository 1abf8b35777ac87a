// One chart of a Z.120 file, with all that is gathered while it is read.
import { fail, type Problem } from "../../../text/diagnostics.js";
import type { Span, Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { MOST_PARTICIPANTS, type Item, type Region, type TimeConstraint } from "../../diagram.js";
import type { MscEvent } from "../../msc.js";
import type { Timing } from "./statements.js";

/** What can have a label and a time constraint. */
export type Subject = { readonly event: MscEvent } | { readonly region: Region };

/** What the charts of one file have in common. */
export interface ChartFile {
  readonly charts: Map<string, Chart[]>;
  readonly problems: Problem[];
  hints: number;
}

/** A hint costs a pass over all names, so a file with very many faults gets only the first few. */
const MOST_HINTS = 50;

export class Chart {
  readonly definition = { body: [] as Item[] };
  readonly instances = new Map<string, Span>();
  readonly referred = new Set<Chart>();
  readonly warnings: Problem[] = [];
  readonly doubles: { first: Word; second: Word }[] = [];
  readonly labels = new Map<string, Subject[]>();
  readonly timed: { subject: Subject; timing: Timing }[] = [];
  readonly constraints: TimeConstraint[] = [];
  /** The names that its conditions set, and the guards that may test them. */
  readonly states = new Set<string>();
  readonly guards: Word[] = [];
  /** Who acts for a missing chart that a high-level chart refers to. It is known when all charts are read. */
  readonly cast: string[] = [];
  isHighLevel = false;
  arrows = 0;

  constructor(
    readonly name: Word,
    readonly span: Span,
    readonly file: ChartFile,
  ) {}

  warn(span: Span, message: string, hint?: string): void {
    this.warnings.push({ span, message, hint });
  }

  refuse(span: Span, message: string, hint?: string): void {
    this.file.problems.push({ span, message, hint });
  }

  hint(word: string, candidates: Iterable<string>): string | undefined {
    return this.file.hints++ < MOST_HINTS ? didYouMean(word, candidates) : undefined;
  }

  register(subject: Subject, labels: readonly (Word | undefined)[], timings: readonly Timing[]): void {
    for (const name of new Set(labels.flatMap((label) => label?.text ?? [])))
      listIn(this.labels, name).push(subject);
    for (const timing of timings) this.timed.push({ subject, timing });
  }

  noteCondition(text: Word, isGuard: boolean): void {
    if (isGuard) this.guards.push(text);
    else for (const state of text.text.split(",")) this.states.add(state.trim());
  }
}

export function addInstance(instances: Map<string, Span>, name: string, span: Span): void {
  if (!instances.has(name)) instances.set(name, span);
  if (instances.size > MOST_PARTICIPANTS)
    fail(span, `a diagram may have at most ${MOST_PARTICIPANTS} instances`);
}

/** The list under a key, which is made if there is none. */
export function listIn<Key, Value>(lists: Map<Key, Value[]>, key: Key): Value[] {
  if (!lists.has(key)) lists.set(key, []);
  return lists.get(key)!;
}

/** The one thing that has this label, or else an error. */
export function labelled<Thing>(
  chart: Chart,
  labels: ReadonlyMap<string, readonly Thing[]>,
  { text, span }: Word,
): Thing | undefined {
  const [first, second] = labels.get(text) ?? [];
  if (second) return void chart.refuse(span, `the label '${text}' is given more than once in this chart`);
  if (!first) chart.refuse(span, `nothing here has the label '${text}'`, chart.hint(text, labels.keys()));
  return first;
}
