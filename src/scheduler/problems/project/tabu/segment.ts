// Estimates the makespan after an activity has jumped over a segment of its machine's sequence.
//
// The estimate is the longest path through the activities that move (Balas and Vazacopoulos, "Guided local search
// with shifting bottleneck for job shop scheduling", 1998). Four numbers sum up a segment, so that each longer jump
// takes constant time.
import type { Graph } from "./graph.js";
import { larger } from "./layout.js";

export class Segment {
  first = 0;
  last = 0;
  /** The longest paths that come in by the machine or by a precedence, and go out by the one or the other. */
  private machineToMachine = 0;
  private machineToJob = 0;
  private jobToMachine = 0;
  private jobToJob = 0;

  constructor(private readonly graph: Graph) {}

  begin(activity: number): void {
    const { durations, ready, remaining } = this.graph;
    this.first = this.last = activity;
    this.machineToMachine = durations[activity]!;
    this.machineToJob = durations[activity]! + remaining[activity]!;
    this.jobToMachine = ready[activity]! + durations[activity]!;
    this.jobToJob = ready[activity]! + this.machineToJob;
  }

  growForward(): void {
    const { durations, ready, remaining, gaps, next } = this.graph;
    const activity = (this.last = next[this.last]!);
    const gap = gaps[activity]!;
    this.machineToMachine += gap + durations[activity]!;
    this.jobToMachine = larger(this.jobToMachine + gap, ready[activity]!) + durations[activity]!;
    this.machineToJob = larger(this.machineToJob, this.machineToMachine + remaining[activity]!);
    this.jobToJob = larger(this.jobToJob, this.jobToMachine + remaining[activity]!);
  }

  growBackward(): void {
    const { durations, ready, remaining, gaps, previous } = this.graph;
    const gap = gaps[this.first]!;
    const activity = (this.first = previous[this.first]!);
    this.machineToMachine += gap + durations[activity]!;
    this.machineToJob = larger(this.machineToJob + gap, remaining[activity]!) + durations[activity]!;
    this.jobToMachine = larger(this.jobToMachine, ready[activity]! + this.machineToMachine);
    this.jobToJob = larger(this.jobToJob, ready[activity]! + this.machineToJob);
  }

  /** For the activity just before the segment. */
  estimateForward(activity: number): number {
    const { layout, machines, previous, next, ends, tails, ready, remaining, durations } = this.graph;
    const machine = machines[activity]!;
    const behind = previous[activity]!;
    const ahead = next[this.last]!;

    const entry = ends[behind]! + layout.changeover(machine, behind, this.first);
    const free = larger(this.jobToMachine, entry + this.machineToMachine);
    const start = larger(ready[activity]!, free + layout.changeover(machine, this.last, activity));
    const rest = larger(remaining[activity]!, layout.changeover(machine, activity, ahead) + tails[ahead]!);
    return larger(larger(this.jobToJob, entry + this.machineToJob), start + durations[activity]! + rest);
  }

  /** For the activity just after the segment. */
  estimateBackward(activity: number): number {
    const { layout, machines, previous, next, ends, tails, ready, remaining, durations } = this.graph;
    const machine = machines[activity]!;
    const behind = previous[this.first]!;
    const ahead = next[activity]!;

    const exit = layout.changeover(machine, this.last, ahead) + tails[ahead]!;
    const tail = larger(this.machineToJob, this.machineToMachine + exit);
    const start = larger(ready[activity]!, ends[behind]! + layout.changeover(machine, behind, activity));
    const rest = larger(remaining[activity]!, layout.changeover(machine, activity, this.first) + tail);
    return larger(larger(this.jobToJob, this.jobToMachine + exit), start + durations[activity]! + rest);
  }
}
