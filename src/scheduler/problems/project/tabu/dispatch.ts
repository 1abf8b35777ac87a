// First plans, by simulating a shop floor.
//
// An activity that becomes ready joins the machine that would finish it first. A machine that falls free takes
// the waiting activity with the most work after it.
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Heap } from "./heap.js";
import { NO_MACHINE, type Layout } from "./layout.js";

export interface Rule {
  /** How much a mode's duration counts against it, beyond the time at which it would end. */
  readonly thrift: number;
  /** How much work must wait behind an activity to be worth one unit of changeover. */
  readonly loyalty: number;
  /** Up to how many percent are added to each priority at random. */
  readonly noise: number;
}

interface Station {
  /** By family, or all in one where there are no changeovers. None is empty. */
  readonly queues: Map<number, Heap>;
  last: number;
  /** When it ends what it has begun, and when it would end all that has joined it. */
  free: number;
  booked: number;
}

/** Events of one instant go by the fraction that is added to it: arrivals, the most urgent first, and then this. */
const AFTER_ARRIVALS = 0.75;

export class Dispatch {
  readonly plan: Plan;

  /** An item is an activity that becomes ready or, counted on from those, a machine that may begin one. */
  private readonly events = new Heap();
  private readonly stations: Station[];
  private readonly waiting: Int32Array;
  private readonly ready: Int32Array;
  private readonly remaining: Int32Array;
  private readonly tails: Int32Array;
  private work = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rule: Rule,
    private readonly random: Random,
  ) {
    const { size, order, predecessors, successors, firstOptions, optionDurations } = layout;
    this.plan = { starts: new Int32Array(size), modes: new Int32Array(size) };
    this.stations = layout.changeovers.map(() => ({ queues: new Map(), last: size, free: 0, booked: 0 }));
    this.waiting = new Int32Array(size);
    this.ready = layout.releases.slice();
    this.remaining = new Int32Array(size);
    this.tails = new Int32Array(size + 1);

    for (let rank = size - 1; rank >= 0; rank--) {
      const activity = order[rank]!;
      let shortest = Infinity;
      for (let option = firstOptions[activity]!; option < firstOptions[activity + 1]!; option++)
        shortest = Math.min(shortest, optionDurations[option]!);
      this.remaining[activity] = successors.largest(this.tails, activity);
      this.tails[activity] = this.remaining[activity] + shortest;
      this.waiting[activity] = predecessors.offsets[activity + 1]! - predecessors.offsets[activity]!;
      if (this.waiting[activity] === 0) this.announce(activity);
    }
  }

  get isDone(): boolean {
    return this.events.size === 0;
  }

  /** Handles one event, and returns the work that it took. */
  step(): number {
    const now = Math.floor(this.events.leastKey);
    const item = this.events.pop();
    this.work = 60;
    if (item < this.layout.size) this.route(item, now);
    else this.serve(item - this.layout.size, now);
    return this.work;
  }

  private announce(activity: number): void {
    this.events.push(this.ready[activity]! + 1 / (2 + Math.log2(1 + this.tails[activity]!)), activity);
  }

  private route(activity: number, now: number): void {
    const { layout } = this;
    const option = this.bestOption(activity, now);
    const machine = layout.optionMachines[option]!;
    this.plan.modes[activity] = option - layout.firstOptions[activity]!;
    if (machine === NO_MACHINE) return void this.begin(activity, now);

    const station = this.stations[machine]!;
    if (station.queues.size === 0)
      this.events.push(Math.max(now, station.free) + AFTER_ARRIVALS, layout.size + machine);
    station.booked = Math.max(now, station.booked) + this.burden(activity, option);

    const family = this.familyOn(machine, activity);
    if (!station.queues.has(family)) station.queues.set(family, new Heap());
    const priority = this.remaining[activity]! * (1 + this.random(100 * this.rule.noise + 1) / 10_000);
    station.queues.get(family)!.push(-priority, activity);
  }

  private bestOption(activity: number, now: number): number {
    const { firstOptions, optionMachines } = this.layout;
    let best = 0;
    let least = Infinity;
    for (let option = firstOptions[activity]!; option < firstOptions[activity + 1]!; option++) {
      const machine = optionMachines[option]!;
      const start = machine === NO_MACHINE ? now : Math.max(now, this.stations[machine]!.booked);
      const score = start + (1 + this.rule.thrift) * this.burden(activity, option);
      if (score < least) {
        least = score;
        best = option;
      }
      this.work += 3;
    }
    return best;
  }

  /** The time that an activity would add to a machine's work. */
  private burden(activity: number, option: number): number {
    const { layout } = this;
    const machine = layout.optionMachines[option]!;
    const duration = layout.optionDurations[option]!;
    if (machine === NO_MACHINE || layout.changeovers[machine] === undefined) return duration;

    const { queues, last } = this.stations[machine]!;
    const family = layout.families[activity]!;
    const neighbour = queues.get(family) ?? queues.values().next().value;
    return duration + layout.changeover(machine, neighbour?.top ?? last, activity);
  }

  private familyOn(machine: number, activity: number): number {
    return this.layout.changeovers[machine] === undefined ? 0 : this.layout.families[activity]!;
  }

  private serve(machine: number, now: number): void {
    const { layout } = this;
    const station = this.stations[machine]!;
    let best: Heap | undefined;
    let least = Infinity;
    for (const queue of station.queues.values()) {
      const score = queue.leastKey + this.rule.loyalty * layout.changeover(machine, station.last, queue.top);
      if (score < least) {
        least = score;
        best = queue;
      }
      this.work += 4;
    }

    const activity = best!.pop();
    if (best!.size === 0) station.queues.delete(this.familyOn(machine, activity));
    const start = Math.max(now, station.free + layout.changeover(machine, station.last, activity));
    station.free = this.begin(activity, start);
    station.last = activity;
    if (station.queues.size > 0) this.events.push(station.free + AFTER_ARRIVALS, layout.size + machine);
    else station.booked = station.free;
  }

  /** Returns the end. */
  private begin(activity: number, start: number): number {
    const { firstOptions, optionDurations, successors } = this.layout;
    const end = start + optionDurations[firstOptions[activity]! + this.plan.modes[activity]!]!;
    this.plan.starts[activity] = start;
    for (let arc = successors.offsets[activity]!; arc < successors.offsets[activity + 1]!; arc++) {
      const successor = successors.targets[arc]!;
      this.ready[successor] = Math.max(this.ready[successor]!, end);
      if (--this.waiting[successor]! === 0) this.announce(successor);
      this.work++;
    }
    return end;
  }
}
