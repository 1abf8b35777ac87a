// Picks the best of the moves that it is shown, and remembers for a while what must not be undone.
import type { Random } from "../../../../machine/random.js";
import type { Graph } from "./graph.js";

const WORST = 2 ** 30 - 1;
const NO_ANSWER = -1;
const PAIR_BITS = 15;
/** Of the activities that one jumps over, only so many count. */
const LONGEST_MEMORY = 48;
/** A ban lasts from so many moves up to three times as many. */
const PAIR_TENURE = 4;
const OPTION_TENURE = 6;

export class Choice {
  /** No move with a higher estimate needs to be shown. */
  estimate = WORST;
  work = 0;

  private activity = 0;
  private option = 0;
  private behind = 0;
  /** In an exchange, the partner's new option. */
  private answer = NO_ANSWER;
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

  /** The move must not close a cycle, and its estimate must not be above `this.estimate`. */
  consider(estimate: number, activity: number, option: number, behind: number): void {
    const lot = this.random(WORST);
    if (estimate === this.estimate && lot >= this.lot) return;

    const isBanned = estimate >= this.record && this.isBanned(activity, option, behind);
    if (this.prefers(estimate, lot, isBanned)) this.note(activity, option, behind, NO_ANSWER);
  }

  /** The activity goes in front of its partner, which must not close a cycle. The partner then takes its place. */
  considerExchange(
    estimate: number,
    activity: number,
    option: number,
    partner: number,
    answer: number,
  ): void {
    const lot = this.random(WORST);
    if (estimate === this.estimate && lot >= this.lot) return;

    const isBanned = Math.max(this.optionBans[option]!, this.optionBans[answer]!) >= this.time;
    if (this.prefers(estimate, lot, isBanned))
      this.note(activity, option, this.graph.previous[partner]!, answer);
  }

  /** Makes the chosen move. False if none was shown. */
  close(): boolean {
    const { graph, activity, answer } = this;
    if (activity === graph.none) return false;

    const behind = graph.previous[activity]!;
    const ahead = graph.next[activity]!;
    this.make(activity, this.option, this.behind);
    const partner = graph.next[activity]!;
    if (answer !== NO_ANSWER && graph.fits(partner, behind, ahead)) this.make(partner, answer, behind);
    return true;
  }

  /** If all are banned, one is taken at random. */
  private prefers(estimate: number, lot: number, isBanned: boolean): boolean {
    if (isBanned && (this.estimate < WORST || lot >= this.lot)) return false;
    if (!isBanned) this.estimate = estimate;
    this.lot = lot;
    return true;
  }

  private note(activity: number, option: number, behind: number, answer: number): void {
    this.activity = activity;
    this.option = option;
    this.behind = behind;
    this.answer = answer;
  }

  private make(activity: number, option: number, behind: number): void {
    const { graph } = this;
    const oldOption = graph.options[activity]!;
    const oldSlot = graph.slots[activity]!;
    graph.move(activity, option, behind);
    if (option === oldOption) this.banReturn(activity, oldSlot);
    else this.optionBans[oldOption] = this.time + OPTION_TENURE + this.random(2 * OPTION_TENURE);
  }

  private banReturn(activity: number, oldSlot: number): void {
    const { occupants, slots } = this.graph;
    const until = this.time + PAIR_TENURE + this.random(2 * PAIR_TENURE);
    const slot = slots[activity]!;
    for (let other = Math.max(oldSlot, slot - LONGEST_MEMORY); other < slot; other++)
      this.pairBans[cellOf(activity, occupants[other]!)] = until;
    for (let other = Math.min(oldSlot, slot + LONGEST_MEMORY); other > slot; other--)
      this.pairBans[cellOf(occupants[other]!, activity)] = until;
  }

  private isBanned(activity: number, option: number, behind: number): boolean {
    const { graph, pairBans, time } = this;
    if (option !== graph.options[activity]) return this.optionBans[option]! >= time;

    const { occupants, slots } = graph;
    const slot = slots[activity]!;
    const place = graph.slotBehind(graph.machines[activity]!, behind);
    this.work += Math.min(Math.abs(place - slot), LONGEST_MEMORY) >> 2;
    for (let other = Math.min(place - 1, slot + LONGEST_MEMORY); other > slot; other--)
      if (pairBans[cellOf(occupants[other]!, activity)]! >= time) return true;
    for (let other = Math.max(place, slot - LONGEST_MEMORY); other < slot; other++)
      if (pairBans[cellOf(activity, occupants[other]!)]! >= time) return true;
    return false;
  }
}

function cellOf(earlier: number, later: number): number {
  return ((Math.imul(earlier, 0x9e3779b1) >>> (32 - PAIR_BITS)) + later) & ((1 << PAIR_BITS) - 1);
}
