// The disjunctive graph of one plan, with the longest paths to and from each activity.
//
// A topological order is mended after each move, so that only the times that can have changed are worked out
// again (Nowicki and Smutnicki, "An advanced tabu search algorithm for the job shop problem", 2005).
import type { Plan } from "../project.js";
import type { Arrangement } from "./arrangement.js";
import { larger, type Arcs } from "./layout.js";
import { Sequences } from "./sequences.js";

export class Graph extends Sequences {
  /** The earliest end, and the longest path from the start on. */
  readonly ends = this.column();
  readonly tails = this.column();
  /** Were there no machine to wait for: the earliest start, and the longest path from the end on. */
  readonly ready = this.column();
  readonly remaining = this.column();
  makespan = 0;

  private readonly order = this.column();
  private readonly ranks = this.column();
  /** All 0 between moves. */
  private readonly marks = this.column();
  private readonly carried = this.column();

  load({ order, modes }: Arrangement): void {
    this.fill(order, modes);
    this.order.set(order);
    for (let rank = 0; rank < this.none; rank++) this.ranks[order[rank]!] = rank;
    this.findEnds(0);
    this.findTails(this.none - 1);
  }

  /** Writes down the plan in which everything starts as early as it can. */
  save({ starts, modes }: Plan): void {
    const { ends, durations, options } = this;
    const { firstOptions } = this.layout;
    for (let activity = 0; activity < this.none; activity++) {
      starts[activity] = ends[activity]! - durations[activity]!;
      modes[activity] = options[activity]! - firstOptions[activity]!;
    }
  }

  /** True only if no successor of `activity` leads to `other`, so that it can come after it without a cycle. */
  mayFollow(activity: number, other: number): boolean {
    if (other === this.none) return true;
    const { offsets, targets } = this.layout.successors;
    for (let arc = offsets[activity]!; arc < offsets[activity + 1]!; arc++)
      if (this.mayLead(targets[arc]!, other)) return false;
    return true;
  }

  mayPrecede(activity: number, other: number): boolean {
    if (other === this.none) return true;
    const { offsets, targets } = this.layout.predecessors;
    for (let arc = offsets[activity]!; arc < offsets[activity + 1]!; arc++)
      if (this.mayLead(other, targets[arc]!)) return false;
    return true;
  }

  fits(activity: number, behind: number, ahead: number): boolean {
    return this.mayFollow(activity, behind) && this.mayPrecede(activity, ahead);
  }

  /** Puts an activity right behind another, or first for "none". That must not close a cycle. */
  move(activity: number, option: number, behind: number): void {
    const { ranks, none, layout } = this;
    const oldPrevious = this.previous[activity]!;
    const oldNext = this.next[activity]!;
    this.remove(activity);
    this.insert(activity, option, behind);

    const ahead = this.next[activity]!;
    if (behind !== none && ranks[behind]! > ranks[activity]!)
      this.carry(activity, ranks[behind]!, 1, layout.predecessors, this.previous);
    else if (ahead !== none && ranks[ahead]! < ranks[activity]!)
      this.carry(activity, ranks[ahead]!, -1, layout.successors, this.next);

    const rank = ranks[activity]!;
    this.findEnds(oldNext === none ? rank : Math.min(rank, ranks[oldNext]!));
    this.findTails(oldPrevious === none ? rank : Math.max(rank, ranks[oldPrevious]!));
  }

  /** What a path would imply. The ranks make it hold for activities of no duration too. */
  private mayLead(from: number, to: number): boolean {
    const { ranks, ends, tails, durations } = this;
    return (
      from === to ||
      (ranks[from]! < ranks[to]! &&
        ends[from]! <= ends[to]! - durations[to]! &&
        tails[from]! - durations[from]! >= tails[to]!)
    );
  }

  /** Takes an activity past the rank `limit`, along with all on the way that are tied to it by these arcs. */
  private carry(activity: number, limit: number, step: number, arcs: Arcs, neighbours: Int32Array): void {
    const { order, ranks, marks, carried } = this;
    let free = ranks[activity]!;
    let count = 0;
    marks[(carried[count++] = activity)] = 1;
    for (let rank = free + step; rank !== limit + step; rank += step) {
      const other = order[rank]!;
      if (marks[neighbours[other]!]! | arcs.largest(marks, other)) {
        marks[(carried[count++] = other)] = 1;
      } else {
        ranks[(order[free] = other)] = free;
        free += step;
      }
    }
    for (let index = 0; index < count; index++, free += step) {
      const other = carried[index]!;
      ranks[(order[free] = other)] = free;
      marks[other] = 0;
    }
  }

  private findEnds(firstRank: number): void {
    const { order, ends, ready, previous, gaps, durations, none } = this;
    const { predecessors, releases, sinks } = this.layout;
    for (let rank = firstRank; rank < none; rank++) {
      const activity = order[rank]!;
      const time = larger(releases[activity]!, predecessors.largest(ends, activity));
      ready[activity] = time;
      ends[activity] = larger(time, ends[previous[activity]!]! + gaps[activity]!) + durations[activity]!;
    }

    let makespan = 0;
    for (let index = 0; index < sinks.length; index++) makespan = larger(makespan, ends[sinks[index]!]!);
    this.makespan = makespan;
  }

  private findTails(lastRank: number): void {
    const { order, tails, remaining, next, gaps, durations } = this;
    const { successors } = this.layout;
    for (let rank = lastRank; rank >= 0; rank--) {
      const activity = order[rank]!;
      const ahead = next[activity]!;
      const time = successors.largest(tails, activity);
      remaining[activity] = time;
      tails[activity] = larger(time, tails[ahead]! + gaps[ahead]!) + durations[activity]!;
    }
  }
}
