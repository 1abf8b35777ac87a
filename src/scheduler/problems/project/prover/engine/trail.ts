// The bounds of all variables, and the history of how each came about.
//
// A variable x has two views: an even one that is x, and the next, odd one that is 1 - x. A literal says that a view is
// at least some value, so an upper bound is a literal too, and the opposite of `view >= k` is `view ^ 1 >= 2 - k`. A
// Boolean lies in [0, 1], and each of its views stands for the literal that this view is 1.
import {
  ENTRY,
  FALSE,
  FIRST,
  GIVEN,
  KIND,
  LEVEL,
  LISTED,
  OLD_VALUE,
  PREVIOUS,
  SECOND,
  THIRD,
  VALUE,
  VIEW,
} from "./fields.js";
import { grown, Literals } from "./lists.js";

/** Gives its reasons only when a conflict asks for them. */
export interface Explainer {
  /** Adds literals that held before `entry`, and that imply that its view is at least `value`. */
  explain(entry: number, value: number, note: number, into: Literals): void;
}

export class Trail {
  /** For each view: its lower bound, that bound before any decision, and its last entry or -1. */
  low = new Int32Array(256);
  rootLow = new Int32Array(256);
  last = new Int32Array(256);
  views = 0;

  entries = new Int32Array(256 * ENTRY);
  size = 0;
  /** The entries from here on have yet to be propagated. */
  head = 0;
  level = 0;
  /** The first entry of this level. */
  levelStart = 0;
  readonly reasons = new Literals();
  readonly explainers: Explainer[] = [];
  /** Steps of all kinds, each some ten nanoseconds. */
  work = 0;

  private listedUpTo = 0;
  private readonly marks = new Literals();

  newVariable(low: number, high: number): number {
    const view = this.views;
    if (view === this.low.length) {
      this.low = grown(this.low, 0);
      this.rootLow = grown(this.rootLow, 0);
      this.last = grown(this.last, 0);
    }
    this.low[view] = this.rootLow[view] = low;
    this.low[view + 1] = this.rootLow[view + 1] = 1 - high;
    this.last[view] = this.last[view + 1] = -1;
    this.views += 2;
    return view;
  }

  high(view: number): number {
    return 1 - this.low[view ^ 1]!;
  }

  isFixed(view: number): boolean {
    return this.low[view]! + this.low[view ^ 1]! > 0;
  }

  /** Raises a bound. False if that leaves no value, and then the last entry is the conflict. */
  set(view: number, value: number, kind: number, first: number, second: number, third: number): boolean {
    const entry = this.size;
    if (entry === this.entries.length) this.entries = grown(this.entries, 0);
    const { entries, low, last } = this;
    entries[entry + VIEW] = view;
    entries[entry + VALUE] = value;
    entries[entry + OLD_VALUE] = low[view]!;
    entries[entry + PREVIOUS] = last[view]!;
    entries[entry + LEVEL] = this.level;
    entries[entry + KIND] = kind;
    entries[entry + FIRST] = first;
    entries[entry + SECOND] = second;
    entries[entry + THIRD] = third;
    this.size = entry + ENTRY;
    low[view] = value;
    last[view] = entry;
    if (this.level === 0) this.rootLow[view] = value;
    return value + low[view ^ 1]! <= 1;
  }

  /** Notes a literal that holds as a reason for the next `conclude`. */
  because(view: number, value: number): void {
    if (value > this.rootLow[view]!) this.reasons.push(view, value);
  }

  conclude(view: number, value: number): boolean {
    const start = this.listedUpTo;
    this.listedUpTo = this.reasons.size;
    return this.set(view, value, LISTED, start, this.listedUpTo, 0);
  }

  /** The reasons that were noted cannot all hold. */
  fail(): boolean {
    return this.conclude(FALSE, 1);
  }

  decide(view: number, value: number): void {
    this.marks.push(this.levelStart, this.reasons.size);
    this.level++;
    this.levelStart = this.size;
    this.set(view, value, GIVEN, 0, 0, 0);
  }

  /** The entry that first made a literal true. The literal holds, but not at the root. */
  entryOf(view: number, value: number): number {
    const { entries } = this;
    let entry = this.last[view]!;
    while (entries[entry + OLD_VALUE]! >= value) entry = entries[entry + PREVIOUS]!;
    return entry;
  }

  lowBefore(view: number, entry: number): number {
    const { entries } = this;
    let value = this.low[view]!;
    for (let at = this.last[view]!; at >= entry; at = entries[at + PREVIOUS]!)
      value = entries[at + OLD_VALUE]!;
    return value;
  }

  /** The entries that are undone can still be read, until the next is made. */
  undoTo(level: number): void {
    const { entries, low, last, marks } = this;
    const start = level + 1 === this.level ? this.levelStart : marks.data[2 * level + 2]!;
    for (let entry = this.size - ENTRY; entry >= start; entry -= ENTRY) {
      const view = entries[entry + VIEW]!;
      low[view] = entries[entry + OLD_VALUE]!;
      last[view] = entries[entry + PREVIOUS]!;
    }
    this.size = this.head = start;
    this.level = level;
    this.levelStart = marks.data[2 * level]!;
    this.reasons.size = this.listedUpTo = marks.data[2 * level + 1]!;
    marks.size = 2 * level;
  }

  /** At the root, once all is propagated: no reason for what holds there is ever asked for. */
  forget(): void {
    for (let entry = 0; entry < this.size; entry += ENTRY) this.last[this.entries[entry + VIEW]!] = -1;
    this.size = this.head = this.reasons.size = this.listedUpTo = 0;
  }
}
