// The moves that may shorten a critical path.
//
// Within a block, which is a run of the path on one machine, they are the N7 of Zhang, Li, Guan and Rao ("A tabu
// search algorithm with a new neighborhood structure for the job shop scheduling problem", 2007). Between machines
// they are the k-insertions of Mastrolilli and Gambardella ("Effective neighbourhood functions for the flexible job
// shop problem", 2000).
import type { Random } from "../../../../machine/random.js";
import { Choice } from "./choice.js";
import type { Graph } from "./graph.js";
import { larger, NO_MACHINE } from "./layout.js";
import { Segment } from "./segment.js";

const LOAD = 0;
const OLD = 0;
/** How many places are tried on another machine. */
const MOST_PLACES = 24;
/** Beyond about this much work on changes of machine or on changeovers, a step looks at a sample. */
const SAMPLE_WORK = 4000;

export class Neighbourhood {
  /** Of the last step, in units of about one activity's update. */
  work = 0;

  private readonly choice: Choice;
  private readonly segment: Segment;
  /** From its end to its beginning. */
  private readonly path: Int32Array;
  private pathLength = 0;

  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
  ) {
    this.choice = new Choice(graph, random);
    this.segment = new Segment(graph);
    this.path = new Int32Array(graph.none);
  }

  forget(): void {
    this.choice.forget();
  }

  /** Makes the best move that is not banned, or that promises to beat `record`. False if there is no move. */
  step(record: number): boolean {
    const { graph, choice } = this;
    const { layout } = graph;
    choice.open(record);
    this.tracePath();
    this.work =
      50 + layout.size + layout.sinks.length + layout.successors.targets.length / 4 + 8 * this.pathLength;

    this.tryBlocks();
    if (layout.hasChoices || layout.hasChangeovers) this.trySample();
    this.work += choice.work;
    return choice.close();
  }

  /** Where critical paths fork, it takes one at random. */
  private tracePath(): void {
    const { ends, durations, previous, gaps, ready, none, layout, makespan } = this.graph;
    const { offsets, targets, only } = layout.predecessors;
    let length = 0;
    let activity = this.oneEndingAt(makespan, layout.sinks, 0, layout.sinks.length);
    while (activity !== none) {
      this.path[length++] = activity;
      const start = ends[activity]! - durations[activity]!;
      if (start === 0) break;

      const behind = previous[activity]!;
      const waitsForMachine = ends[behind]! + gaps[activity]! === start;
      if (waitsForMachine && (ready[activity]! < start || this.random(2) === 0)) activity = behind;
      else if (start === layout.releases[activity]) break;
      else if (only[activity]! >= 0) activity = only[activity]!;
      else activity = this.oneEndingAt(start, targets, offsets[activity]!, offsets[activity + 1]!);
    }
    this.pathLength = length;
  }

  private oneEndingAt(time: number, activities: Int32Array, from: number, to: number): number {
    const { ends } = this.graph;
    let chosen = this.graph.none;
    for (let index = from, count = 0; index < to; index++) {
      const activity = activities[index]!;
      if (ends[activity] === time && (++count === 1 || this.random(count) === 0)) chosen = activity;
    }
    return chosen;
  }

  private tryBlocks(): void {
    const { path, pathLength } = this;
    const { previous, ends, durations, layout } = this.graph;
    for (let back = 0, front = 0; back < pathLength; back = ++front) {
      while (front + 1 < pathLength && previous[path[front]!] === path[front + 1]) front++;
      if (front === back) continue;

      // Nothing is gained by a new first activity at time 0, or by a new last one at the end of the plan.
      const first = path[front]!;
      const last = path[back]!;
      const frontMatters = ends[first]! > durations[first]! || layout.hasChangeovers;
      const backMatters = back > 0 || layout.hasChangeovers;
      const others = front - back;
      if (others === 1) {
        if (frontMatters || backMatters) this.tryForward(first, 1);
        continue;
      }
      if (frontMatters) {
        this.tryForward(first, backMatters ? others - 1 : others);
        this.tryAsFirst(first, others);
      }
      if (backMatters) {
        this.tryBackward(last, frontMatters ? others - 1 : others);
        this.tryAsLast(last, others);
      }
    }
  }

  /** Moves an activity over up to `count` of those after it. */
  private tryForward(activity: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(graph.next[activity]!);
    this.showForward(activity);
    for (let length = 2; length <= count; length++) {
      segment.growForward();
      this.showForward(activity);
    }
  }

  private tryBackward(activity: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(graph.previous[activity]!);
    this.showBackward(activity);
    for (let length = 2; length <= count; length++) {
      segment.growBackward();
      this.showBackward(activity);
    }
  }

  /** Puts each of the `count` activities after `first` in front of it, except its neighbour. */
  private tryAsFirst(first: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(first);
    for (let length = 2; length <= count; length++) {
      segment.growForward();
      this.showBackward(graph.next[segment.last]!);
    }
  }

  private tryAsLast(last: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(last);
    for (let length = 2; length <= count; length++) {
      segment.growBackward();
      this.showForward(graph.previous[segment.first]!);
    }
  }

  private showForward(activity: number): void {
    const { graph, segment, choice } = this;
    const estimate = segment.estimateForward(activity);
    if (estimate <= choice.estimate && graph.mayFollow(activity, segment.last))
      choice.consider(estimate, activity, graph.options[activity]!, segment.last);
  }

  private showBackward(activity: number): void {
    const { graph, segment, choice } = this;
    const estimate = segment.estimateBackward(activity);
    if (estimate <= choice.estimate && graph.mayPrecede(activity, segment.first))
      choice.consider(estimate, activity, graph.options[activity]!, graph.previous[segment.first]!);
  }

  private trySample(): void {
    const { path, pathLength } = this;
    const { layout, options } = this.graph;
    const limit = this.work + SAMPLE_WORK + layout.size;
    const offset = this.random(pathLength);
    for (let index = 0; index < pathLength && this.work < limit; index++) {
      const activity = path[(offset + index) % pathLength]!;
      for (let option = layout.firstOptions[activity]!; option < layout.firstOptions[activity + 1]!; option++)
        if (option !== options[activity]) this.tryOption(activity, option);
      if (layout.hasChangeovers) this.tryAvoidingChangeover(activity);
    }
  }

  /** With changeovers, a move inside a block can shorten it too. */
  private tryAvoidingChangeover(activity: number): void {
    const { gaps, next, machines, slots, firstSlots, endSlots } = this.graph;
    if (gaps[activity] === 0 && gaps[next[activity]!] === 0) return;

    const machine = machines[activity]!;
    const before = slots[activity]! - firstSlots[machine]!;
    const after = endSlots[machine]! - slots[activity]! - 1;
    if (before > 0) this.tryBackward(activity, before);
    if (after > 0) this.tryForward(activity, after);
    this.work += 4 * (before + after);
  }

  private tryOption(activity: number, option: number): void {
    const { graph, choice } = this;
    const { layout, sequences, ends, tails, none } = graph;
    const machine = layout.optionMachines[option]!;
    const duration = layout.optionDurations[option]!;
    const ready = graph.ready[activity]!;
    const remaining = graph.remaining[activity]!;
    const extra = (LOAD * (duration - graph.durations[activity]!)) | 0;
    const floor = OLD ? ends[graph.previous[activity]!]! + tails[graph.next[activity]!]! : 0;
    this.work += 2;
    if (ready + duration + remaining + extra > choice.estimate) return;
    if (machine === NO_MACHINE)
      return choice.consider(ready + duration + remaining + extra, activity, option, none);
    if (machine === graph.machines[activity]) {
      const estimate = graph.makespan + duration - graph.durations[activity]!;
      if (estimate <= choice.estimate) choice.consider(estimate, activity, option, graph.previous[activity]!);
      return;
    }

    // A best place lies between the last that does not delay the activity and the first that it does not delay.
    const early = this.firstSlotAbove(machine, ends, 1, ready);
    const late = this.firstSlotAbove(machine, tails, -1, -remaining - 1);
    let from = Math.min(early, late);
    let to = Math.max(early, late);
    if (to - from > MOST_PLACES) {
      from += this.random(to - from - MOST_PLACES + 1);
      to = from + MOST_PLACES;
    }
    this.work += 6 + to - from;
    for (let slot = from; slot <= to; slot++) {
      const behind = sequences[slot - 1]!;
      const ahead = sequences[slot]!;
      const start = larger(ready, ends[behind]! + layout.changeover(machine, behind, activity));
      const rest = larger(remaining, layout.changeover(machine, activity, ahead) + tails[ahead]!);
      const estimate = larger(floor, start + duration + rest) + extra;
      if (
        estimate <= choice.estimate &&
        graph.mayFollow(activity, behind) &&
        graph.mayPrecede(activity, ahead)
      )
        choice.consider(estimate, activity, option, behind);
    }
  }

  /** `sign` makes the times rise along the machine's sequence. */
  private firstSlotAbove(machine: number, times: Int32Array, sign: number, limit: number): number {
    const { sequences, firstSlots, endSlots } = this.graph;
    let low = firstSlots[machine]!;
    for (let high = endSlots[machine]!; low < high;) {
      const middle = (low + high) >> 1;
      if (Math.imul(sign, times[sequences[middle]!]!) > limit) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
