// Picks the best of the moves that it is shown, and remembers for a while what must not be undone.
import type { Random } from "../../../../machine/random.js";
import type { Graph } from "./graph.js";

const WORST = 2 ** 30 - 1;
const PAIR_BITS = 15;
/** Of the activities that one jumps over, only so many count. */
const LONGEST_MEMORY = 48;
/** A ban lasts from so many moves up to three times as many. */
const PAIR_TENURE = 3;
const OPTION_TENURE = 6;

export class Choice {
  /** No move with a higher estimate needs to be shown. */
  estimate = WORST;
  work = 0;

  private activity = 0;
  private option = 0;
  private behind = 0;
  /** Decides between equal estimates. */
  private lot = 0;
  private record = 0;

  private time = 0;
  /** Until when one activity must not get ahead of another. Pairs that share a cell only make it stricter. */
  private readonly pairBans = new Float64Array(1 << PAIR_BITS);
  private readonly optionBans: Float64Array;

  constructor(
    private readonly graph: Graph,
    private readonly random: Random,
  ) {
    this.optionBans = new Float64Array(graph.layout.optionMachines.length);
  }

  forget(): void {
    this.time += 1000;
  }

  /** A move that promises to beat `record` is never banned. */
  open(record: number): void {
    this.record = record;
    this.activity = this.graph.none;
    this.estimate = this.lot = WORST;
    this.work = 0;
    this.time++;
  }

  /** The move must not close a cycle. */
  consider(estimate: number, activity: number, option: number, behind: number): void {
    const lot = this.random(WORST);
    if (estimate === this.estimate && lot >= this.lot) return;

    if (estimate >= this.record && this.isBanned(activity, option, behind)) {
      // If all are banned, one is taken at random.
      if (this.estimate < WORST || lot >= this.lot) return;
    } else this.estimate = estimate;
    this.lot = lot;
    this.activity = activity;
    this.option = option;
    this.behind = behind;
  }

  /** Makes the chosen move. False if none was shown. */
  close(): boolean {
    const { graph, activity, option, behind } = this;
    if (activity === graph.none) return false;

    const oldOption = graph.options[activity]!;
    const oldSlot = graph.slots[activity]!;
    graph.move(activity, option, behind);
    if (option === oldOption) this.banReturn(activity, oldSlot);
    else this.optionBans[oldOption] = this.time + OPTION_TENURE + this.random(2 * OPTION_TENURE);
    return true;
  }

  private banReturn(activity: number, oldSlot: number): void {
    const { sequences, slots } = this.graph;
    const until = this.time + PAIR_TENURE + this.random(2 * PAIR_TENURE);
    const slot = slots[activity]!;
    for (let other = Math.max(oldSlot, slot - LONGEST_MEMORY); other < slot; other++)
      this.pairBans[cellOf(activity, sequences[other]!)] = until;
    for (let other = Math.min(oldSlot, slot + LONGEST_MEMORY); other > slot; other--)
      this.pairBans[cellOf(sequences[other]!, activity)] = until;
  }

  private isBanned(activity: number, option: number, behind: number): boolean {
    const { graph, pairBans, time } = this;
    if (option !== graph.options[activity]) return this.optionBans[option]! >= time;

    const { sequences, slots } = graph;
    const slot = slots[activity]!;
    const place = behind === graph.none ? graph.firstSlots[graph.machines[activity]!]! : slots[behind]! + 1;
    this.work += Math.min(Math.abs(place - slot), LONGEST_MEMORY) >> 2;
    for (let other = Math.min(place - 1, slot + LONGEST_MEMORY); other > slot; other--)
      if (pairBans[cellOf(sequences[other]!, activity)]! >= time) return true;
    for (let other = Math.max(place, slot - LONGEST_MEMORY); other < slot; other++)
      if (pairBans[cellOf(activity, sequences[other]!)]! >= time) return true;
    return false;
  }
}

function cellOf(earlier: number, later: number): number {
  return ((Math.imul(earlier, 0x9e3779b1) >>> (32 - PAIR_BITS)) + later) & ((1 << PAIR_BITS) - 1);
}
