// One chart of a Z.120 file, with all that is gathered while it is read.
import { fail, type Problem } from "../../../text/diagnostics.js";
import type { Span, Word } from "../../../text/source.js";
import { MOST_PARTICIPANTS, type Item, type Region, type TimeConstraint } from "../../diagram.js";
import type { MscEvent } from "../../msc.js";
import type { Timing } from "./statements.js";

/** What can have a label and a time constraint. */
export type Subject = { readonly event: MscEvent } | { readonly region: Region };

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
    /** All of the file's, by name. */
    readonly library: ReadonlyMap<string, readonly Chart[]>,
    readonly problems: Problem[],
  ) {}

  warn(span: Span, message: string, hint?: string): void {
    this.warnings.push({ span, message, hint });
  }

  refuse(span: Span, message: string, hint?: string): void {
    this.problems.push({ span, message, hint });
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

const MOST_HINTED = 50;

/** A hint costs a pass over all names, so a file with very many faults gets only the first few. */
export function isWorthHinting({ problems, warnings }: Chart): boolean {
  return problems.length + warnings.length < MOST_HINTED;
}
