// Turns a conflict into a clause at its first unique implication point, asking of each bound no more than the conflict
// needs (Feydy and Stuckey, Lazy Clause Generation Reengineered, 2009; Bit-Monnot, Enhancing Hybrid CP-SAT Search for
// Disjunctive Scheduling, 2023).
import type { Clauses } from "./clauses.js";
import {
  BLOCKED,
  CLAUSE,
  DEFERRED,
  ENTRY,
  FIRST,
  GIVEN,
  HEADER,
  IMPLIED,
  JUDGED_STAMP,
  KIND,
  LEVEL,
  LISTED,
  NEEDED,
  NEEDED_STAMP,
  PUSHED,
  SECOND,
  THIRD,
  VALUE,
  VIEW,
} from "./fields.js";
import { grown, Literals } from "./lists.js";
import type { Ranking } from "./ranking.js";
import type { Trail } from "./trail.js";

const CREDIT_OF_A_REASON = 0.5;
/** How far back a literal is traced, to see whether the others imply it. */
const MOST_DEPTH = 12;
const NOT_IMPLIED = -(2 ** 31);

export class Learning {
  /** Its first literal is the one to assert, and its second is of the level to return to. */
  readonly clause = new Literals();
  backLevel = 0;
  glue = 0;
  /** For each variable, the value at which a conflict last cut its even view. */
  cuts = new Int32Array(0);

  private stamp = 0;
  private notes = new Int32Array(0);
  /** For each view, its entry in the clause or -1. */
  private kept = new Int32Array(0);
  private levelStamps = new Int32Array(0);
  private bumpStamps = new Int32Array(0);
  private readonly causes = new Literals();
  /** The views and entries that are needed from levels before that of the conflict. */
  private readonly earlier = new Literals();
  private level = 0;
  private open = 0;

  constructor(
    private readonly trail: Trail,
    private readonly clauses: Clauses,
    private readonly ranking: Ranking,
  ) {}

  /** False if the conflict needs no decision. */
  analyse(): boolean {
    const { trail, causes } = this;
    const { entries } = trail;
    this.prepare();
    let entry = trail.size - ENTRY;
    const opposite = entries[entry + VIEW]! ^ 1;
    causes.push(opposite, trail.low[opposite]!);
    this.explain(entry, 2 - trail.low[opposite]!);
    this.level = this.levelOfCauses();
    if (this.level === 0) return false;

    const { notes, stamp } = this;
    for (;;) {
      this.needCauses();
      do entry -= ENTRY;
      while (notes[entry + NEEDED_STAMP] !== stamp);
      if (--this.open === 0) break;
      if (entries[entry + KIND] === CLAUSE) this.clauses.touch(entries[entry + FIRST]!);
      this.explain(entry, notes[entry + NEEDED]!);
    }
    this.build(entry);
    return true;
  }

  private prepare(): void {
    const { entries, views, level } = this.trail;
    if (this.notes.length < entries.length) this.notes = new Int32Array(entries.length);
    if (this.kept.length < views) {
      this.kept = new Int32Array(2 * views).fill(-1);
      this.bumpStamps = new Int32Array(views);
      this.cuts = grown(this.cuts, views);
    }
    if (this.levelStamps.length <= level) this.levelStamps = new Int32Array(2 * level + 2);
    this.stamp++;
    this.open = this.causes.size = this.earlier.size = 0;
  }

  private levelOfCauses(): number {
    const { trail } = this;
    const { data, size } = this.causes;
    let level = 0;
    for (let at = 0; at < size; at += 2) {
      if (data[at + 1]! <= trail.rootLow[data[at]!]!) continue;
      level = Math.max(level, trail.entries[trail.entryOf(data[at]!, data[at + 1]!) + LEVEL]!);
    }
    return level;
  }

  private needCauses(): void {
    const { trail, notes, stamp, causes } = this;
    const { entries, rootLow } = trail;
    const { data, size } = causes;
    for (let at = 0; at < size; at += 2) {
      const view = data[at]!;
      const value = data[at + 1]!;
      if (value <= rootLow[view]!) continue;

      const entry = trail.entryOf(view, value);
      if (notes[entry + NEEDED_STAMP] === stamp) {
        if (value > notes[entry + NEEDED]!) notes[entry + NEEDED] = value;
        continue;
      }
      notes[entry + NEEDED_STAMP] = stamp;
      notes[entry + NEEDED] = value;
      this.cuts[view >> 1] = view & 1 ? 2 - value : value;
      this.bump(view >> 1, 1);
      if (entries[entry + LEVEL] === this.level) this.open++;
      else this.earlier.push(view, entry);
    }
    trail.work += 2 * size;
    causes.size = 0;
  }

  private bump(variable: number, weight: number): void {
    if (this.bumpStamps[variable] === this.stamp) return;
    this.bumpStamps[variable] = this.stamp;
    this.ranking.bump(variable, weight);
  }

  private build(point: number): void {
    const { clause, kept, notes, levelStamps, stamp } = this;
    const { entries } = this.trail;
    const { data, size } = this.earlier;
    kept[entries[point + VIEW]!] = point;
    for (let at = 0; at < size; at += 2) {
      if (data[at + 1]! > kept[data[at]!]!) kept[data[at]!] = data[at + 1]!;
      levelStamps[entries[data[at + 1]! + LEVEL]!] = stamp;
    }

    clause.size = this.backLevel = 0;
    clause.push(entries[point + VIEW]! ^ 1, 2 - notes[point + NEEDED]!);
    for (let at = 0; at < size; at += 2) {
      const entry = data[at + 1]!;
      if (kept[data[at]!] === entry && !this.follows(entry, notes[entry + NEEDED]!, 0)) this.include(entry);
    }

    this.appraise();
    for (let at = 0; at < size; at += 2) kept[data[at]!] = -1;
    kept[entries[point + VIEW]!] = -1;
  }

  /** Counts the levels of the clause, and gives some credit to the reasons for its literals. */
  private appraise(): void {
    const { clause, causes, levelStamps } = this;
    this.glue = 1;
    for (let at = 2; at < clause.size; at += 2) {
      const entry = this.kept[clause.data[at]! ^ 1]!;
      const level = this.trail.entries[entry + LEVEL]!;
      if (levelStamps[level] === this.stamp) this.glue++;
      levelStamps[level] = 0;

      this.explain(entry, this.notes[entry + NEEDED]!);
      for (let cause = 0; cause < causes.size; cause += 2)
        this.bump(causes.data[cause]! >> 1, CREDIT_OF_A_REASON);
      causes.size = 0;
    }
  }

  private include(entry: number): void {
    const { clause } = this;
    const { entries } = this.trail;
    const view = entries[entry + VIEW]! ^ 1;
    const value = 2 - this.notes[entry + NEEDED]!;
    clause.push(view, value);
    if (entries[entry + LEVEL]! <= this.backLevel) return;

    const { data, size } = clause;
    this.backLevel = entries[entry + LEVEL]!;
    data[size - 2] = data[2]!;
    data[size - 1] = data[3]!;
    data[2] = view;
    data[3] = value;
  }

  /** Whether the rest of the clause implies an entry. Only earlier entries may vouch for it, so none does so for itself. */
  private follows(entry: number, value: number, depth: number): boolean {
    const { trail, causes, notes, kept, stamp } = this;
    const { entries, rootLow } = trail;
    if (entries[entry + KIND] === GIVEN || depth > MOST_DEPTH) return false;

    const start = causes.size;
    this.explain(entry, value);
    const end = causes.size;
    trail.work += 4 + end - start;
    let isImplied = true;
    for (let at = start; isImplied && at < end; at += 2) {
      const view = causes.data[at]!;
      const needed = causes.data[at + 1]!;
      if (needed <= rootLow[view]!) continue;
      const witness = kept[view]!;
      if (witness >= 0 && witness < entry && notes[witness + NEEDED]! >= needed) continue;

      const cause = trail.entryOf(view, needed);
      const known = notes[cause + JUDGED_STAMP] === stamp;
      if (known && notes[cause + IMPLIED]! >= needed) continue;
      isImplied =
        !(known && notes[cause + IMPLIED] === NOT_IMPLIED) &&
        this.levelStamps[entries[cause + LEVEL]!] === stamp &&
        this.follows(cause, needed, depth + 1);
      notes[cause + JUDGED_STAMP] = stamp;
      notes[cause + IMPLIED] = isImplied ? needed : NOT_IMPLIED;
    }
    causes.size = start;
    return isImplied;
  }

  /** Adds to `causes` what made the view of an entry at least `value`. */
  private explain(entry: number, value: number): void {
    const { trail, causes } = this;
    const { entries } = trail;
    const first = entries[entry + FIRST]!;
    const second = entries[entry + SECOND]!;
    switch (entries[entry + KIND]!) {
      case PUSHED:
        causes.push(entries[entry + THIRD]!, 1);
        return causes.push(first, value - second);
      case BLOCKED:
        return this.explainBlocked(entry, first, entries[entry + THIRD]! ^ 1, 2 - second);
      case CLAUSE: {
        const { arena } = this.clauses;
        for (let at = first + HEADER, end = first + arena[first]!; at < end; at += 2)
          if (arena[at] !== entries[entry + VIEW]) causes.push(arena[at]! ^ 1, 2 - arena[at + 1]!);
        return;
      }
      case LISTED:
        for (let at = first; at < second; at += 2)
          causes.push(trail.reasons.data[at]!, trail.reasons.data[at + 1]!);
        return;
      case DEFERRED:
        return trail.explainers[first]!.explain(entry, value, second, causes);
    }
  }

  /** The bounds of two views add up to `sum` or more. The second gives all that its earliest sufficient entry has. */
  private explainBlocked(entry: number, one: number, other: number, sum: number): void {
    const { trail, causes } = this;
    const least = sum - trail.lowBefore(one, entry);
    const root = trail.rootLow[other]!;
    const share = least <= root ? root : trail.entries[trail.entryOf(other, least) + VALUE]!;
    causes.push(one, sum - share);
    causes.push(other, share);
  }
}
