// The parallel scheme: as time passes, each resource that falls free takes the best of the activities that wait for it.
// With due times the ranking is the apparent tardiness cost with setups (Lee, Bhaskaran and Pinedo, 1997), in logarithms.
import { Waiting } from "../../../../zones/waiting.js";
import type { Plan } from "../project.js";
import { FAR, NONE } from "../layout.js";
import { Line } from "./occupancy.js";
import type { Paced } from "../pace.js";
import { Placer, type Manner } from "./serial.js";
import type { Timetable } from "./timetable.js";

/** The score of an activity at time `t` is `worth - max(leastSlack, target - t) - aversion * delay`. */
export interface Ranking {
  readonly targets: Float64Array;
  readonly worths: Float64Array;
  readonly leastSlack: number;
  /** To each unit of time that the resource would spend changing over or idle. */
  readonly aversion: number;
  /** How far ahead an activity is considered that could not start at once. */
  readonly foresight: number;
  /** From these times on, an activity goes before all that have no deadline to fear. */
  readonly alarms: Float64Array;
}

/** A resource looks at no more than so many of those that wait for it. */
const LONGEST_QUEUE = 2048;

export function* parallelPlan(timetable: Timetable, ranking: Ranking, manner: Manner): Paced<Plan> {
  const floor = new ShopFloor(timetable, ranking, manner);
  while (floor.run()) yield;
  return timetable.plan;
}

class ShopFloor {
  private readonly placer: Placer;
  /** Activities whose time comes, and after them, as `size + resource`, resources that should look at their queues. */
  private readonly events = new Waiting();
  private readonly waits: Int32Array;
  private readonly ready: Int32Array;

  // For each resource. A queue holds the modes that name the resource first.
  private readonly queues: number[][];
  private readonly wakesAt: Int32Array;
  /** A line that has made its choice makes no other while it changes over or waits. */
  private readonly takenUntil: Int32Array;

  // For each mode.
  private readonly owner: Int32Array;
  private readonly sleepsUntil: Int32Array;

  constructor(
    private readonly timetable: Timetable,
    private readonly ranking: Ranking,
    manner: Manner,
  ) {
    const { size, before, duration, project } = timetable.layout;
    this.placer = new Placer(timetable, manner);
    this.waits = before.first.subarray(1).map((end, activity) => end - before.first[activity]!);
    this.ready = new Int32Array(size);
    this.queues = project.resources.map(() => []);
    this.wakesAt = new Int32Array(project.resources.length).fill(FAR);
    this.takenUntil = new Int32Array(project.resources.length);
    this.owner = new Int32Array(duration.length);
    this.sleepsUntil = new Int32Array(duration.length);

    timetable.clear();
    timetable.reservePinned();
    this.waits.forEach((count, activity) => count === 0 && this.announce(activity));
  }

  /** True if it paused before the end. */
  run(): boolean {
    const { events } = this;
    const { layout, pace } = this.timetable;
    while (events.lowestBound < Infinity) {
      if (pace.tires(150)) return true;
      const time = events.lowestBound | 0;
      const event = events.pop();
      if (event < layout.size) this.admit(event, time);
      else if (this.wakesAt[event - layout.size] === time) this.serve(event - layout.size, time);
    }
    return false;
  }

  private announce(activity: number): void {
    const { timetable, ranking } = this;
    const held = this.placer.heldUntil(activity, timetable.layout.firstMode[activity]!);
    const ready = (this.ready[activity] = timetable.readyTime(activity));
    const time = Math.max(0, Math.max(ready, held) - ranking.foresight);
    this.events.push(activity, time, -ranking.targets[activity]!);
  }

  private admit(activity: number, time: number): void {
    const { layout, isBooked } = this.timetable;
    const { firstMode, firstUse, resource } = layout;
    if (isBooked[activity]) return this.finish(activity);

    for (let mode = firstMode[activity]!; mode < firstMode[activity + 1]!; mode++) {
      if (firstUse[mode] === firstUse[mode + 1]) {
        this.placer.choose(activity, this.ready[activity]!);
        return this.commit(activity);
      }
      this.owner[mode] = activity;
      this.queues[resource[firstUse[mode]!]!]!.push(mode);
      this.wake(resource[firstUse[mode]!]!, time);
    }
  }

  private wake(resource: number, time: number): void {
    if (time >= this.wakesAt[resource]!) return;
    this.wakesAt[resource] = time;
    this.events.push(this.timetable.layout.size + resource, time, -Infinity);
  }

  private serve(resource: number, time: number): void {
    const { placer, timetable } = this;
    this.wakesAt[resource] = FAR;
    const occupancy = timetable.occupancies[resource]!;
    const free = Math.max(this.takenUntil[resource]!, occupancy.freeFrom(time));
    if (free > time) return this.wake(resource, free);

    const mode = this.bestAt(resource, time);
    if (mode === NONE) return;

    const activity = this.owner[mode]!;
    placer.choose(activity, this.ready[activity]!, mode);
    if (placer.mode === mode || placer.start <= time) this.commit(activity);
    else this.sleepsUntil[mode] = placer.start + 1;
    if (placer.mode === mode && occupancy instanceof Line)
      this.takenUntil[resource] = timetable.ends[activity]!;
    this.wake(resource, time);
  }

  /** If nothing can start about now, it sets the time to look again. */
  private bestAt(resource: number, time: number): number {
    const { timetable, sleepsUntil, owner } = this;
    const { targets, worths, leastSlack, aversion, foresight, alarms } = this.ranking;
    const { family } = timetable.layout;
    const line = timetable.occupancies[resource]!;
    const previous = line instanceof Line ? line.familyAt(time) : NONE;
    const queue = this.queues[resource]!;

    let best = NONE;
    let highest = -Infinity;
    let next = FAR;
    let kept = 0;
    let place = 0;
    for (; place < queue.length && (kept < LONGEST_QUEUE || best === NONE); place++) {
      const mode = queue[place]!;
      const activity = owner[mode]!;
      if (timetable.isBooked[activity]) continue;
      queue[kept++] = mode;

      if (sleepsUntil[mode]! <= time) {
        const changeover = line instanceof Line ? line.changeover(previous, family[activity]!) : 0;
        const merit =
          alarms[activity]! <= time
            ? 2 ** 40 - alarms[activity]!
            : worths[activity]! - Math.max(leastSlack, targets[activity]! - time);
        if (merit - aversion * changeover <= highest) continue;

        const from = Math.max(time, this.ready[activity]!, this.placer.heldUntil(activity, mode));
        const start = timetable.earliest(activity, mode, from);
        sleepsUntil[mode] = start - changeover - foresight;
        const score = merit - aversion * Math.max(changeover, start - time);
        if (sleepsUntil[mode] <= time && score > highest) {
          highest = score;
          best = mode;
        }
      }
      next = Math.min(next, sleepsUntil[mode]!);
    }

    timetable.pace.spent += 8 * place;
    if (kept < place) queue.splice(kept, place - kept);
    if (best === NONE) this.wake(resource, next);
    return best;
  }

  private commit(activity: number): void {
    this.timetable.book(activity, this.placer.mode, this.placer.start);
    this.finish(activity);
  }

  private finish(activity: number): void {
    const { first, items } = this.timetable.layout.behind;
    for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
      if (--this.waits[items[arc]!]! === 0) this.announce(items[arc]!);
  }
}
