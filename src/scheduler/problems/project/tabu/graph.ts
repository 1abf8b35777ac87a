// The disjunctive graph of one plan: each machine's sequence, and the longest paths to and from each activity.
//
// A topological order is mended after each move, so that only the times that can have changed are worked out
// again (Nowicki and Smutnicki, "An advanced tabu search algorithm for the job shop problem", 2005).
import type { Plan } from "../project.js";
import { larger, NO_MACHINE, type Arcs, type Layout } from "./layout.js";

export class Graph {
  readonly none: number;
  readonly options: Int32Array;
  readonly machines: Int32Array;
  readonly durations: Int32Array;

  /** All sequences, each with "none" on either side. A machine's is from its first slot up to its end slot. */
  readonly sequences: Int32Array;
  readonly firstSlots: Int32Array;
  readonly endSlots: Int32Array;
  readonly slots: Int32Array;
  /** The neighbours on the machine, and the changeover from the previous one. */
  readonly previous: Int32Array;
  readonly next: Int32Array;
  readonly gaps: Int32Array;

  /** The earliest end, and the longest path from the start on. */
  readonly ends: Int32Array;
  readonly tails: Int32Array;
  /** Were there no machine to wait for: the earliest start, and the longest path from the end on. */
  readonly ready: Int32Array;
  readonly remaining: Int32Array;
  makespan = 0;

  private readonly order: Int32Array;
  private readonly ranks: Int32Array;
  /** All 0 between moves. */
  private readonly marks: Int32Array;
  private readonly carried: Int32Array;

  constructor(readonly layout: Layout) {
    const { size, machineCount, optionMachines } = layout;
    const column = (): Int32Array => new Int32Array(size + 1);
    this.none = size;
    this.options = column();
    this.machines = column();
    this.durations = column();
    this.slots = column();
    this.previous = column();
    this.next = column();
    this.gaps = column();
    this.ends = column();
    this.tails = column();
    this.ready = column();
    this.remaining = column();
    this.order = column();
    this.ranks = column();
    this.marks = column();
    this.carried = column();

    this.firstSlots = new Int32Array(machineCount + 1).fill(1);
    for (const machine of optionMachines) if (machine !== NO_MACHINE) this.firstSlots[machine + 1]!++;
    for (let machine = 0; machine < machineCount; machine++)
      this.firstSlots[machine + 1]! += this.firstSlots[machine]!;
    this.endSlots = this.firstSlots.slice();
    this.sequences = new Int32Array(this.firstSlots[machineCount]!);
  }

  /** Each machine takes its activities in the given order, which has each one after its predecessors. */
  load(order: Int32Array, modes: Int32Array): void {
    this.sequences.fill(this.none);
    this.endSlots.set(this.firstSlots);
    this.order.set(order);
    for (let rank = 0; rank < this.none; rank++) {
      const activity = order[rank]!;
      const option = this.layout.firstOptions[activity]! + modes[activity]!;
      const machine = this.layout.optionMachines[option]!;
      const last = machine === NO_MACHINE ? this.none : this.sequences[this.endSlots[machine]! - 1]!;
      this.ranks[activity] = rank;
      this.insert(activity, option, last);
    }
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

  private remove(activity: number): void {
    const { sequences, slots } = this;
    const machine = this.machines[activity]!;
    if (machine === NO_MACHINE) return;

    const end = --this.endSlots[machine]!;
    for (let slot = slots[activity]!; slot < end; slot++)
      slots[(sequences[slot] = sequences[slot + 1]!)] = slot;
    sequences[end] = this.none;
    this.link(machine, this.previous[activity]!, this.next[activity]!);
  }

  private insert(activity: number, option: number, behind: number): void {
    const { sequences, slots, none } = this;
    const machine = this.layout.optionMachines[option]!;
    this.options[activity] = option;
    this.machines[activity] = machine;
    this.durations[activity] = this.layout.optionDurations[option]!;

    let ahead = none;
    if (machine !== NO_MACHINE) {
      const place = behind === none ? this.firstSlots[machine]! : slots[behind]! + 1;
      ahead = sequences[place]!;
      for (let slot = this.endSlots[machine]!++; slot > place; slot--)
        slots[(sequences[slot] = sequences[slot - 1]!)] = slot;
      sequences[place] = activity;
      slots[activity] = place;
    }
    this.link(machine, behind, activity);
    this.link(machine, activity, ahead);
  }

  private link(machine: number, earlier: number, later: number): void {
    this.next[earlier] = later;
    this.previous[later] = earlier;
    this.gaps[later] = this.layout.changeover(machine, earlier, later);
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
