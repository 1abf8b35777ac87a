// First plans, by simulating a shop floor.
//
// An activity that becomes ready joins the machine that would finish it first. A machine that falls free takes
// the waiting activity with the most work after it, weighed against its duration and the queue that it goes to next
// (Holthaus and Rajendran, "Efficient dispatching rules for scheduling in a job shop", 1997).
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Heap } from "./heap.js";
import { NO_MACHINE, type Layout } from "./layout.js";

export interface Rule {
  /** How much a mode's duration counts against it, beyond the time at which it would end. */
  readonly thrift: number;
  /** How much each unit counts against a waiting activity: of its changeover, its duration, and its next queue. */
  readonly loyalty: number;
  readonly haste: number;
  readonly foresight: number;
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
/** Of one queue, a machine looks at so many. */
const MOST_CANDIDATES = 31;

export class Dispatch {
  readonly plan: Plan;
  makespan = 0;

  /** An item is an activity that becomes ready or, counted on from those, a machine that may begin one. */
  private readonly events = new Heap();
  private readonly stations: Station[];
  private readonly waiting: Int32Array;
  private readonly ready: Int32Array;
  private work = 0;

  constructor(
    private readonly layout: Layout,
    private readonly rule: Rule,
    private readonly random: Random,
  ) {
    const { size, predecessors } = layout;
    this.plan = { starts: new Int32Array(size), modes: new Int32Array(size) };
    this.stations = layout.changeovers.map(() => ({ queues: new Map(), last: size, free: 0, booked: 0 }));
    this.waiting = new Int32Array(size);
    this.ready = layout.releases.slice();

    for (let activity = 0; activity < size; activity++) {
      this.waiting[activity] = predecessors.countOf(activity);
      if (this.waiting[activity] === 0) this.announce(activity);
    }
  }

  get isDone(): boolean {
    return this.events.size === 0;
  }

  /** Handles one event, and returns the work that it took. */
  step(): number {
    const now = Math.floor(this.events.keyAt(0));
    const item = this.events.take(0);
    this.work = 60;
    if (item < this.layout.size) this.route(item, now);
    else this.serve(item - this.layout.size, now);
    return this.work;
  }

  private announce(activity: number): void {
    this.events.push(
      this.ready[activity]! + 1 / (2 + Math.log2(1 + this.layout.leastTails[activity]!)),
      activity,
    );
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
    const remaining = layout.successors.largest(layout.leastTails, activity);
    const priority = remaining * (1 + this.random(100 * this.rule.noise + 1) / 10_000);
    station.queues.get(family)!.push(this.rule.haste * layout.optionDurations[option]! - priority, activity);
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
    return duration + layout.changeover(machine, neighbour?.itemAt(0) ?? last, activity);
  }

  private familyOn(machine: number, activity: number): number {
    return this.layout.changeovers[machine] === undefined ? 0 : this.layout.families[activity]!;
  }

  private serve(machine: number, now: number): void {
    const { layout } = this;
    const station = this.stations[machine]!;
    let best: Heap | undefined;
    let bestIndex = 0;
    let least = Infinity;
    for (const queue of station.queues.values()) {
      const penalty = this.rule.loyalty * layout.changeover(machine, station.last, queue.itemAt(0));
      const count = Math.min(queue.size, this.rule.foresight > 0 ? MOST_CANDIDATES : 1);
      for (let index = 0; index < count; index++) {
        const score =
          queue.keyAt(index) + penalty + this.rule.foresight * this.nextQueue(queue.itemAt(index), now);
        if (score >= least) continue;
        least = score;
        best = queue;
        bestIndex = index;
      }
      this.work += 5 * count;
    }

    const activity = best!.take(bestIndex);
    if (best!.size === 0) station.queues.delete(this.familyOn(machine, activity));
    const start = Math.max(now, station.free + layout.changeover(machine, station.last, activity));
    station.free = this.begin(activity, start);
    station.last = activity;
    if (station.queues.size > 0) this.events.push(station.free + AFTER_ARRIVALS, layout.size + machine);
    else station.booked = station.free;
  }

  /** The work that waits where the activity's first successor would be quickest. */
  private nextQueue(activity: number, now: number): number {
    const { offsets, targets } = this.layout.successors;
    if (offsets[activity] === offsets[activity + 1]) return 0;

    const machine = this.layout.optionMachines[this.layout.quickestOptions[targets[offsets[activity]!]!]!]!;
    return machine === NO_MACHINE ? 0 : Math.max(0, this.stations[machine]!.booked - now);
  }

  /** Returns the end. */
  private begin(activity: number, start: number): number {
    const { firstOptions, optionDurations, successors } = this.layout;
    const end = start + optionDurations[firstOptions[activity]! + this.plan.modes[activity]!]!;
    this.plan.starts[activity] = start;
    this.makespan = Math.max(this.makespan, end);
    for (let arc = successors.offsets[activity]!; arc < successors.offsets[activity + 1]!; arc++) {
      const successor = successors.targets[arc]!;
      this.ready[successor] = Math.max(this.ready[successor]!, end);
      if (--this.waiting[successor]! === 0) this.announce(successor);
      this.work++;
    }
    return end;
  }
}
