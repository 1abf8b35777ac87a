// The serial scheme (Kelley, 1963): down a list, each activity gets the first gap that it fits.
import type { Plan } from "../project.js";
import { FAR, NONE } from "../layout.js";
import type { Paced } from "../pace.js";
import type { Timetable } from "./timetable.js";

/** How an activity is placed, once it is its turn. */
export interface Manner {
  /** For each activity, a time before which it should not end. */
  readonly holds?: Float64Array;
  /** For each mode, the delay that is worth accepting to avoid it. Without these, the first to end is chosen. */
  readonly surcharges?: Float64Array;
  /** The delay that is worth accepting to save one unit of changeover time. */
  readonly thrift?: number;
  /** The modes to keep, where they are not `NONE`. */
  readonly modes?: Int32Array;
}

/** Finds the best mode and start of one activity. */
export class Placer {
  mode = NONE;
  start = 0;

  constructor(
    private readonly timetable: Timetable,
    private readonly manner: Manner,
  ) {}

  heldUntil(activity: number, mode: number): number {
    const { holds } = this.manner;
    return holds ? Math.max(-FAR, holds[activity]! - this.timetable.layout.duration[mode]!) | 0 : -FAR;
  }

  /** Any mode that meets the deadline is better than one that does not. Of equals, `favourite` is taken. */
  choose(activity: number, ready: number, favourite = NONE): void {
    const { timetable } = this;
    const { firstMode, duration, deadline } = timetable.layout;
    const { surcharges, thrift = 0, modes } = this.manner;
    const kept = modes ? modes[activity]! : NONE;
    const first = firstMode[activity]! + Math.max(0, kept);
    const end = kept === NONE ? firstMode[activity + 1]! : first + 1;

    let least = Infinity;
    for (let mode = first; mode < end; mode++) {
      const price = duration[mode]! + (surcharges ? surcharges[mode]! : 0) - (mode === favourite ? 0.5 : 0);
      const limit = Math.max(-FAR, Math.min(FAR, least - price)) | 0;
      const from = Math.max(ready, this.heldUntil(activity, mode));
      const start = timetable.earliest(activity, mode, from, limit);
      if (start > limit && mode > first) continue;

      const overrun = Math.max(0, start + duration[mode]! - deadline[activity]!);
      const score = start + price + thrift * timetable.addedChangeover + overrun * FAR;
      if (score >= least) continue;
      least = score;
      this.mode = mode;
      this.start = start;
    }
  }
}

/** The plan may miss deadlines, and have a pinned activity start before its predecessor ends. */
export function* serialPlan(timetable: Timetable, list: Int32Array, manner: Manner): Paced<Plan> {
  const placer = new Placer(timetable, manner);
  const bookFrom = (first: number): number => {
    for (let place = first; place < list.length; place++) {
      if (timetable.pace.tires(100)) return place;
      const activity = list[place]!;
      if (timetable.isBooked[activity]) continue;
      placer.choose(activity, timetable.readyTime(activity));
      timetable.book(activity, placer.mode, placer.start);
    }
    return list.length;
  };

  timetable.clear();
  timetable.reservePinned(manner.modes);
  for (let place = bookFrom(0); place < list.length; place = bookFrom(place)) yield;
  return timetable.plan;
}
