// Holds variables and constraints, propagates them, and learns from their conflicts.
import { Clauses } from "./clauses.js";
import { Edges } from "./edges.js";
import { CLAUSE, ENTRY, GIVEN, OLD_VALUE, VALUE, VIEW } from "./fields.js";
import { Learning } from "./learning.js";
import { Lists, Literals } from "./lists.js";
import { Ranking } from "./ranking.js";
import { Trail } from "./trail.js";

export interface Propagator {
  /** Only a help to the search, which may leave it out where it has long found nothing. */
  readonly isRedundant: boolean;
  /** False on a conflict. It is called again if it changes a view that it watches. */
  propagate(): boolean;
}

interface Slot {
  readonly propagator: Propagator;
  isQueued: boolean;
  /** Calls since it last found anything, and calls still to be left out. */
  misses: number;
  rest: number;
}

/** Changes of bounds, and numbers in their explanations, along one branch. */
const MOST_ENTRIES = 900_000;
const MOST_REASONS = 4_000_000;
const MOST_VIEWS = 1_000_000;
const LONGEST_REST = 30;

export type Outcome = "stable" | "conflict" | "paused";

export class Engine {
  readonly trail = new Trail();
  readonly edges = new Edges(this.trail);
  readonly clauses = new Clauses(this.trail);
  readonly ranking = new Ranking();
  readonly learning = new Learning(this.trail, this.clauses, this.ranking);
  /** The constraints have no solution. */
  isRefuted = false;
  /** Up to this level, no propagator is left out. */
  thoroughLevel = 0;

  private readonly slots: Slot[] = [];
  private readonly listeners = new Lists(1);
  private readonly queue: Slot[] = [];
  private queueHead = 0;
  private readonly scratch = new Literals();

  constructor() {
    this.newVariable(1, 1);
  }

  /** The search cannot go on within its memory. */
  get isFull(): boolean {
    return this.trail.size > MOST_ENTRIES * ENTRY || this.trail.views > MOST_VIEWS;
  }

  /** All times are made before any Boolean, and have no bounds until `require` gives them some. */
  newTime(): number {
    this.edges.timeViews += 2;
    return this.newVariable(-(2 ** 30), 2 ** 30);
  }

  newBoolean(): number {
    return this.newVariable(0, 1);
  }

  /** At the root. */
  require(view: number, value: number): void {
    if (value > this.trail.low[view]! && !this.trail.set(view, value, GIVEN, 0, 0, 0)) this.isRefuted = true;
  }

  /** One of these Booleans is true. Before the first propagation. */
  requireAny(booleans: readonly number[]): void {
    const { scratch } = this;
    const { low } = this.trail;
    scratch.size = 0;
    const distinct = new Set(booleans);
    for (const view of distinct) {
      if (low[view] === 1 || distinct.has(view ^ 1)) return;
      if (low[view ^ 1] === 0) scratch.push(view, 1);
    }
    this.trail.work += 20;
    if (scratch.size === 0) this.isRefuted = true;
    else if (scratch.size === 2) this.require(scratch.data[0]!, 1);
    else this.clauses.add(scratch, 0);
  }

  /** It runs whenever a bound of one of the variables changes. */
  add(propagator: Propagator, variables: readonly number[]): void {
    const slot = { propagator, isQueued: false, misses: 0, rest: 0 };
    for (const view of new Set(variables.map((view) => view & ~1))) {
      for (const side of [view, view ^ 1]) {
        const at = this.listeners.append(side);
        this.listeners.data[at] = this.slots.length;
      }
    }
    this.slots.push(slot);
    this.enqueue(slot);
  }

  wakeAll(): void {
    for (const slot of this.slots) this.enqueue(slot);
  }

  /** Pauses once the trail has counted `workLimit`. */
  propagate(workLimit: number): Outcome {
    const { trail, queue } = this;
    for (;;) {
      while (trail.head < trail.size) {
        if (trail.work > workLimit) return "paused";
        if (!this.propagateEntry()) return "conflict";
      }
      if (this.queueHead === queue.length) break;
      if (trail.work > workLimit) return "paused";
      if (!this.run(queue[this.queueHead++]!)) return "conflict";
    }
    if (this.queueHead > 0) queue.length = this.queueHead = 0;
    if (trail.level === 0) trail.forget();
    return "stable";
  }

  /** After a conflict: learns a clause, goes back to where it applies, and applies it. */
  resolve(): void {
    const { learning, trail } = this;
    if (trail.level === 0 || !learning.analyse()) {
      this.isRefuted = true;
      return;
    }
    const { clause } = learning;
    this.backtrack(learning.backLevel);
    this.ranking.decay();
    if (clause.size === 2) this.require(clause.data[0]!, clause.data[1]!);
    else trail.set(clause.data[0]!, clause.data[1]!, CLAUSE, this.clauses.add(clause, learning.glue), 0, 0);
  }

  backtrack(level: number): void {
    const { trail, ranking, queue } = this;
    if (level >= trail.level) return;

    const { entries, size } = trail;
    trail.undoTo(level);
    for (let entry = trail.size; entry < size; entry += ENTRY) ranking.restore(entries[entry + VIEW]! >> 1);
    for (let at = this.queueHead; at < queue.length; at++) queue[at]!.isQueued = false;
    queue.length = this.queueHead = 0;
  }

  private propagateEntry(): boolean {
    const { trail, edges } = this;
    const { entries, head } = trail;
    const view = entries[head + VIEW]!;
    const value = entries[head + VALUE]!;
    trail.head += ENTRY;
    trail.work += 6;
    if (!this.clauses.propagate(view, entries[head + OLD_VALUE]!, value)) return false;
    if (value < trail.low[view]!) return true;

    const { data, spans } = this.listeners;
    for (let at = spans[4 * view]!, end = spans[4 * view + 1]!; at < end; at++)
      this.enqueue(this.slots[data[at]!]!);
    return view < edges.timeViews ? edges.spread(view) : edges.enable(view);
  }

  private enqueue(slot: Slot): void {
    if (slot.isQueued) return;
    slot.isQueued = true;
    this.queue.push(slot);
  }

  private run(slot: Slot): boolean {
    const { trail } = this;
    slot.isQueued = false;
    if (slot.rest > 0 && trail.level > this.thoroughLevel) {
      slot.rest--;
      return true;
    }
    if (slot.propagator.isRedundant && trail.reasons.size > MOST_REASONS) return true;
    const { size } = trail;
    const isConsistent = slot.propagator.propagate();
    if (trail.size > size) slot.misses = 0;
    else if (slot.propagator.isRedundant) slot.rest = Math.min(LONGEST_REST, ++slot.misses >> 3);
    return isConsistent;
  }

  private newVariable(low: number, high: number): number {
    const view = this.trail.newVariable(low, high);
    this.edges.lists.admit(view + 1);
    this.clauses.watches.admit(view + 1);
    this.listeners.admit(view + 1);
    this.ranking.admit(view >> 1);
    this.trail.work += 20;
    return view;
  }
}
