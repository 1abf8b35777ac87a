// A plan in the making. Activities are booked one by one, in any gap that keeps every rule but their deadline.
import type { Plan } from "../project.js";
import { FAR, NONE, type Layout } from "../layout.js";
import { Line, Profile } from "./occupancy.js";
import type { Pace } from "../pace.js";

export class Timetable {
  /** Of the start that `earliest` last gave: the changeover time that it would add. */
  addedChangeover = 0;
  readonly starts: Int32Array;
  readonly ends: Int32Array;
  readonly isBooked: Uint8Array;
  readonly occupancies: readonly (Line | Profile)[];
  private readonly modes: Int32Array;
  /** Those with the fewest choices first. */
  private readonly pinned: number[];

  constructor(
    readonly layout: Layout,
    readonly pace: Pace,
  ) {
    const { activities, resources } = layout.project;
    this.starts = new Int32Array(layout.size);
    this.ends = new Int32Array(layout.size);
    this.modes = new Int32Array(layout.size);
    this.isBooked = new Uint8Array(layout.size);

    const shortest = resources.map(() => FAR);
    layout.duration.forEach((duration, mode) => {
      for (let use = layout.firstUse[mode]!; use < layout.firstUse[mode + 1]!; use++)
        shortest[layout.resource[use]!] = Math.min(shortest[layout.resource[use]!]!, duration);
    });
    this.occupancies = resources.map(({ capacity, changeovers }, resource) =>
      capacity === 1 ? new Line(shortest[resource]!, changeovers) : new Profile(capacity),
    );
    this.pinned = [...activities.keys()]
      .filter((activity) => layout.isPinned(activity))
      .sort(
        (a, b) =>
          activities[a]!.modes.length - activities[b]!.modes.length ||
          layout.release[a]! - layout.release[b]!,
      );
  }

  get plan(): Plan {
    return { starts: this.starts.slice(), modes: this.modes.slice() };
  }

  clear(): void {
    this.isBooked.fill(0);
    for (const occupancy of this.occupancies) occupancy.clear();
    this.pace.spent += 50 * this.occupancies.length;
    this.pace.explored++;
  }

  /** Books each pinned activity for which there is room, in its mode among `modes` unless that is `NONE`. */
  reservePinned(modes?: Int32Array): void {
    const { layout } = this;
    for (const activity of this.pinned) {
      const start = layout.release[activity]!;
      const kept = modes?.[activity] ?? NONE;
      const first = layout.firstMode[activity]! + Math.max(0, kept);
      const end = kept === NONE ? layout.firstMode[activity + 1]! : first + 1;
      for (let mode = first; mode < end && !this.isBooked[activity]; mode++) {
        if (this.earliest(activity, mode, start) + layout.duration[mode]! === layout.deadline[activity])
          this.book(activity, mode, start);
      }
    }
  }

  /** Needs its predecessors booked. */
  readyTime(activity: number): number {
    const { first } = this.layout.before;
    this.pace.spent += 3 * (first[activity + 1]! - first[activity]!);
    return this.layout.readyTime(activity, this.ends);
  }

  /** The first possible start from `from` on. Once that is known to pass `limit`, some time that does. */
  earliest(activity: number, mode: number, from: number, limit = FAR): number {
    const { calendar, firstUse, resource, amount, family } = this.layout;
    const duration = this.layout.duration[mode]!;
    const first = firstUse[mode]!;
    const end = firstUse[mode + 1]!;

    let start = calendar.opening(mode, from);
    let work = 10;
    this.addedChangeover = 0;
    // Goes round the resources until all agree.
    for (
      let use = first, agreed = 0;
      agreed < end - first && start <= limit;
      use = use + 1 < end ? use + 1 : first
    ) {
      const occupancy = this.occupancies[resource[use]!]!;
      const isLine = occupancy instanceof Line;
      const found = occupancy.earliest(start, duration, isLine ? family[activity]! : amount[use]!);
      work += 30 + occupancy.steps;
      occupancy.steps = 0;

      if (found > start) {
        agreed = this.addedChangeover = 0;
        start = calendar.opening(mode, found);
        if (start > found) continue;
      }
      agreed++;
      if (isLine) this.addedChangeover += occupancy.addedChangeover;
    }
    this.pace.spent += work + 5 * calendar.steps;
    calendar.steps = 0;
    return start;
  }

  book(activity: number, mode: number, start: number): void {
    const { firstMode, firstUse, resource, amount, family, duration } = this.layout;
    const end = start + duration[mode]!;
    this.starts[activity] = start;
    this.ends[activity] = end;
    this.modes[activity] = mode - firstMode[activity]!;
    this.isBooked[activity] = 1;

    for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++) {
      const occupancy = this.occupancies[resource[use]!]!;
      occupancy.book(start, end, occupancy instanceof Line ? family[activity]! : amount[use]!);
      this.pace.spent += 60;
    }
  }
}
