// The moves that may shorten a critical path.
//
// Within a block, which is a run of the path on one machine, they are the N7 of Zhang, Li, Guan and Rao ("A tabu
// search algorithm with a new neighborhood structure for the job shop scheduling problem", 2007).
import type { Random } from "../../../../machine/random.js";
import { Choice } from "./choice.js";
import type { Graph } from "./graph.js";
import { Reassignment } from "./reassignment.js";
import { Segment } from "./segment.js";

/** Beyond about this much work on changes of machine or on changeovers, a step looks at a sample. */
const SAMPLE_WORK = 4000;
/** Each jump is tested against all of the activity's precedences, so one with thousands does not jump far. */
const MOST_ARC_TESTS = 200_000;

export class Neighbourhood {
  /** Of the last step, in units of about one activity's update. */
  work = 0;

  private readonly choice: Choice;
  private readonly segment: Segment;
  private readonly reassignment: Reassignment;
  /** From its end to its beginning. */
  private readonly path: Int32Array;
  private pathLength = 0;
  private readonly workOfAnUpdate: number;

  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
  ) {
    this.choice = new Choice(graph, random);
    this.segment = new Segment(graph);
    this.reassignment = new Reassignment(graph, this.choice, random);
    this.path = new Int32Array(graph.none);
    const { size, sinks, successors } = graph.layout;
    this.workOfAnUpdate = 50 + size + sinks.length + (successors.targets.length >> 2);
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
    this.work = this.workOfAnUpdate + 10 * this.pathLength;

    this.tryBlocks();
    if (layout.hasChoices || layout.hasChangeovers) this.trySample();
    this.work += choice.work;
    return choice.close();
  }

  /** Where critical paths fork, it takes one at random. */
  private tracePath(): void {
    const { ends, durations, previous, gaps, ready, layout, makespan } = this.graph;
    const { offsets, targets, only } = layout.predecessors;
    let length = 0;
    let activity = this.oneEndingAt(makespan, layout.sinks, 0, layout.sinks.length);
    for (;;) {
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
    const { previous } = this.graph;
    for (let back = 0, front = 0; back < pathLength; back = ++front) {
      while (front + 1 < pathLength && previous[path[front]!] === path[front + 1]) front++;
      if (front > back) this.tryBlock(path[front]!, path[back]!, front - back);
    }
  }

  /** `others` is one less than its length. */
  private tryBlock(first: number, last: number, others: number): void {
    const { layout, ends, tails, durations } = this.graph;
    // Nothing is gained by a new first activity at time 0, or by a new last one at the end of the plan.
    const frontMatters = ends[first]! > durations[first]! || layout.hasChangeovers;
    const backMatters = tails[last]! > durations[last]! || layout.hasChangeovers;

    if (frontMatters) {
      this.tryForward(first, backMatters ? others - 1 : others);
      this.tryAsFirst(first, others);
    }
    if (backMatters) {
      if (others > 1 || !frontMatters) this.tryBackward(last, frontMatters ? others - 1 : others);
      this.tryAsLast(last, others);
    }
  }

  /** Moves an activity over up to `count` of those after it, and at least over one. */
  private tryForward(activity: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(graph.next[activity]!);
    this.showForward(activity);
    const arcs = graph.layout.successors.countOf(activity);
    for (let length = 2; length <= count && length * arcs <= MOST_ARC_TESTS; length++) {
      segment.growForward();
      this.showForward(activity);
    }
  }

  private tryBackward(activity: number, count: number): void {
    const { graph, segment } = this;
    segment.begin(graph.previous[activity]!);
    this.showBackward(activity);
    const arcs = graph.layout.predecessors.countOf(activity);
    for (let length = 2; length <= count && length * arcs <= MOST_ARC_TESTS; length++) {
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
    const { layout } = this.graph;
    const limit = this.choice.work + SAMPLE_WORK;
    this.reassignment.vary();
    const offset = this.random(pathLength);
    for (let index = 0; index < pathLength && this.choice.work < limit; index++) {
      const activity = path[(offset + index) % pathLength]!;
      this.reassignment.tryOptions(activity);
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
    this.choice.work += 4 * (before + after);
  }
}
