// The moves that give an activity another mode.
//
// They are the k-insertions of Mastrolilli and Gambardella ("Effective neighbourhood functions for the flexible job
// shop problem", 2000), and exchanges of two activities between machines, which even out loads more finely.
import type { Random } from "../../../../machine/random.js";
import type { Choice } from "./choice.js";
import type { Graph } from "./graph.js";
import { larger, NO_MACHINE } from "./layout.js";

/** How many places are tried on another machine. */
const MOST_PLACES = 24;
/** The mean number of moves between changes of tactics. */
const MOVES_PER_TACTIC = 300;

export class Reassignment {
  /** The share of its added work that counts against a move. */
  private thrift = 1;
  private triesExchanges = false;

  constructor(
    private readonly graph: Graph,
    private readonly choice: Choice,
    private readonly random: Random,
  ) {}

  /** Thrift pays where the machines are full, and harms where they are not. So the search keeps changing it. */
  vary(): void {
    if (this.random(MOVES_PER_TACTIC) > 0) return;
    this.thrift = (1 + this.random(8)) / 8;
    this.triesExchanges = this.random(2) === 0;
  }

  tryOptions(activity: number): void {
    const { firstOptions } = this.graph.layout;
    for (let option = firstOptions[activity]!; option < firstOptions[activity + 1]!; option++)
      if (option !== this.graph.options[activity]) this.tryOption(activity, option);
  }

  private tryOption(activity: number, option: number): void {
    const { graph, choice } = this;
    const machine = graph.layout.optionMachines[option]!;
    const duration = graph.layout.optionDurations[option]!;
    const added = duration - graph.durations[activity]!;
    const unhindered =
      graph.ready[activity]! + duration + graph.remaining[activity]! + this.penalty(activity, option);
    choice.work += 2;
    if (unhindered > choice.estimate) return;

    if (machine === NO_MACHINE) choice.consider(unhindered, activity, option, graph.none);
    else if (machine !== graph.machines[activity]) this.tryMachine(activity, option, machine);
    else if (graph.makespan + added <= choice.estimate)
      choice.consider(graph.makespan + added, activity, option, graph.previous[activity]!);
  }

  private tryMachine(activity: number, option: number, machine: number): void {
    const { graph, choice } = this;
    const { occupants } = graph;
    // A best place lies between the last that does not delay the activity and the first that it does not delay.
    const early = this.firstSlotAbove(machine, graph.ends, 1, graph.ready[activity]!);
    const late = this.firstSlotAbove(machine, graph.tails, -1, -graph.remaining[activity]! - 1);
    let from = Math.min(early, late);
    let to = Math.max(early, late);
    if (to - from > MOST_PLACES) {
      from += this.random(to - from - MOST_PLACES + 1);
      to = from + MOST_PLACES;
    }

    choice.work += 6 + 3 * (to - from);
    for (let slot = from; slot <= to; slot++) {
      const behind = occupants[slot - 1]!;
      const ahead = occupants[slot]!;
      const estimate = this.pathThrough(activity, option, behind, ahead) + this.penalty(activity, option);
      if (estimate <= choice.estimate && graph.fits(activity, behind, ahead))
        choice.consider(estimate, activity, option, behind);
      if (this.triesExchanges && slot < to) this.tryExchange(activity, option, ahead);
    }
  }

  private tryExchange(activity: number, option: number, partner: number): void {
    const { graph, choice } = this;
    const { previous, next } = graph;
    const { firstOptions } = graph.layout;
    const there = this.pathThrough(activity, option, previous[partner]!, next[partner]!);
    if (there > choice.estimate) return;

    const answer = graph.layout.optionOn(graph.machines[activity]!, partner);
    choice.work += 4 + ((firstOptions[partner + 1]! - firstOptions[partner]!) >> 2);
    if (answer < 0) return;

    const here = this.pathThrough(partner, answer, previous[activity]!, next[activity]!);
    const estimate = larger(there, here) + this.penalty(activity, option) + this.penalty(partner, answer);
    if (estimate <= choice.estimate && graph.fits(activity, previous[partner]!, partner))
      choice.considerExchange(estimate, activity, option, partner, answer);
  }

  private pathThrough(activity: number, option: number, behind: number, ahead: number): number {
    const { layout, ready, remaining, ends, tails } = this.graph;
    const machine = layout.optionMachines[option]!;
    const start = larger(ready[activity]!, ends[behind]! + layout.changeover(machine, behind, activity));
    const rest = larger(remaining[activity]!, layout.changeover(machine, activity, ahead) + tails[ahead]!);
    return start + layout.optionDurations[option]! + rest;
  }

  /** Added work counts against a move, since it crowds the machines even where it lengthens no path at once. */
  private penalty(activity: number, option: number): number {
    return (this.thrift * (this.graph.layout.optionDurations[option]! - this.graph.durations[activity]!)) | 0;
  }

  /** `sign` makes the times rise along the machine's sequence. */
  private firstSlotAbove(machine: number, times: Int32Array, sign: number, limit: number): number {
    const { occupants, firstSlots, endSlots } = this.graph;
    let low = firstSlots[machine]!;
    for (let high = endSlots[machine]!; low < high;) {
      const middle = (low + high) >> 1;
      if (Math.imul(sign, times[occupants[middle]!]!) > limit) high = middle;
      else low = middle + 1;
    }
    return low;
  }
}
