// The automaton of sets of states that forgetting some tracks gives, worked out on demand.
//
// Every set but those of single states is first met as the union of two others. Its transition is the union of theirs,
// so its members are never listed (Klarlund, Møller and Schwartzbach, "MONA Implementation Secrets").
import type { Watch } from "../../text/limits.js";
import { BitSets } from "../storage/bit-sets.js";
import { grown, integers } from "../storage/integers.js";
import { ABSENT, PairMap } from "../storage/pair-map.js";
import { isSink, stateCount, STATUSES, type Automaton } from "./automaton.js";
import { Diagrams, LEAF } from "./diagrams.js";
import type { Covers } from "./inclusion.js";
import { Pairing } from "./pairing.js";
import type { Source } from "./reachable.js";

// The row of a set. `ROOT` is its transition, once known, and `LEFT` and `RIGHT` are the sets that it unites.
const OWN_LEAF = 0;
const STATUS = 1;
const ROOT = 2;
const LEFT = 3;
const RIGHT = 4;
const ROW = 5;

/**
 * With `covers`, a state brings along all that it covers, so sets that differ only in those are one. "Within the last
 * 30 events" thus remembers only the latest occurrence, in 30 sets, and not every occurrence, in 2^30.
 */
export class Subsets extends Pairing implements Source {
  readonly diagrams: Diagrams;
  readonly start: number;
  private readonly sets: BitSets;
  private rows: Int32Array;
  private readonly waiting: number[] = [];
  /** The leaves of sinks with the best and the worst status. One absorbs all in a union, and the other drops out. */
  private top = ABSENT;
  private bottom = ABSENT;

  constructor(automaton: Automaton, tracks: ReadonlySet<number>, covers: Covers | undefined, watch: Watch) {
    const diagrams = new Diagrams(watch, 2 * automaton.diagrams.size);
    super(diagrams, diagrams, new PairMap(1, 1, 2 * automaton.diagrams.size, watch), watch);
    this.diagrams = diagrams;
    this.sets = new BitSets(watch);
    this.rows = integers(2 * ROW * stateCount(automaton), watch);

    const singles = this.addSingles(automaton, covers);
    this.start = singles[0]!;
    this.forget(automaton, tracks, singles);
  }

  get size(): number {
    return this.sets.size;
  }

  status(set: number): number {
    return this.rows[ROW * set + STATUS]!;
  }

  transition(wanted: number): number {
    const { waiting } = this;
    for (let set = wanted; this.root(wanted) === ABSENT;) {
      const left = this.rows[ROW * set + LEFT]!;
      const right = this.rows[ROW * set + RIGHT]!;
      if (this.root(left) === ABSENT || this.root(right) === ABSENT) {
        waiting.push(set);
        set = this.root(left) === ABSENT ? left : right;
      } else {
        const root = this.combine(this.root(left), this.root(right));
        this.rows[ROW * set + ROOT] = root;
        set = waiting.pop() ?? wanted;
      }
    }
    return this.root(wanted);
  }

  protected shortcut(a: number, b: number): number {
    if (a === b || a === this.top || b === this.bottom) return a;
    return b === this.top || a === this.bottom ? b : ABSENT;
  }

  protected leaf(a: number, b: number): number {
    const known = this.sets.size;
    const set = this.sets.union(a, b);
    if (set === known) this.addRow(set, Math.max(this.status(a), this.status(b)), a, b);
    return this.rows[ROW * set + OWN_LEAF]!;
  }

  protected branch(level: number, low: number, high: number): number {
    return this.diagrams.branch(level, low, high);
  }

  private root(set: number): number {
    return this.rows[ROW * set + ROOT]!;
  }

  private addRow(set: number, status: number, left: number, right: number): void {
    const at = ROW * set;
    if (at === this.rows.length) this.rows = grown(this.rows, 0, this.watch);
    const { rows } = this;
    rows[at + OWN_LEAF] = this.diagrams.append(LEAF, set, 0);
    rows[at + STATUS] = status;
    rows[at + ROOT] = ABSENT;
    rows[at + LEFT] = left;
    rows[at + RIGHT] = right;
  }

  /** Returns the set of each state. */
  private addSingles(automaton: Automaton, covers: Covers | undefined): Int32Array {
    const { statuses } = automaton;
    const present = STATUSES.filter((status) => statuses.includes(status));
    const states = covers === undefined ? [] : [...statuses.keys()];
    const singles = integers(statuses.length, this.watch);

    for (let state = 0; state < statuses.length; state++) {
      const known = this.sets.size;
      const set = this.sets.of(
        covers === undefined ? [state] : states.filter((other) => covers(state, other)),
      );
      if (set === known) this.addRow(set, statuses[state]!, ABSENT, ABSENT);
      singles[state] = set;

      if (!isSink(automaton, state)) continue;
      if (statuses[state] === present[0]) this.bottom = this.rows[ROW * set + OWN_LEAF]!;
      else if (statuses[state] === present.at(-1)) this.top = this.rows[ROW * set + OWN_LEAF]!;
    }
    return singles;
  }

  /** Works out the transitions of the single states. */
  private forget(
    { diagrams, transitions }: Automaton,
    tracks: ReadonlySet<number>,
    singles: Int32Array,
  ): void {
    const images = integers(diagrams.size, this.watch);
    for (let node = 0; node < diagrams.size; node++) {
      const level = diagrams.level(node);
      if (level === LEAF) images[node] = this.rows[ROW * singles[diagrams.value(node)]! + OWN_LEAF]!;
      else {
        const low = images[diagrams.low(node)]!;
        const high = images[diagrams.high(node)]!;
        images[node] = tracks.has(level) ? this.combine(low, high) : this.branch(level, low, high);
      }
    }
    for (let state = 0; state < transitions.length; state++)
      this.rows[ROW * singles[state]! + ROOT] = images[transitions[state]!]!;
  }
}
