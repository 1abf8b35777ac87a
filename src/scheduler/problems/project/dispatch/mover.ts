// The steps that moves are made of: an activity goes to another slot, mode or lane, and may drag others along.
import type { Random } from "../../../../machine/random.js";
import { slotOfPlace, SPACING, type Lanes } from "./lanes.js";
import { NONE, type Layout } from "../layout.js";
import type { Trial } from "./trial.js";

export const EARLIER = -1;
export const LATER = 1;
export type Direction = typeof EARLIER | typeof LATER;

/** One move takes no more steps than this. */
export const MOST_STEPS = 16;
const LANES_TRIED = 3;

export class Mover {
  private readonly lanes: Lanes;
  private readonly layout: Layout;
  /** The starts of the plan as it was loaded, in order. */
  private readonly loadedStarts: Int32Array;
  private readonly moved = new Int32Array(MOST_STEPS);
  private steps = 0;
  private mayDrag = false;

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    this.lanes = trial.lanes;
    this.layout = trial.lanes.layout;
    this.loadedStarts = new Int32Array(this.layout.size);
  }

  noteLoaded(list: Int32Array): void {
    list.forEach((activity, place) => (this.loadedStarts[place] = this.trial.startOf(activity)));
  }

  begin(mayDrag: boolean): void {
    this.steps = 0;
    this.mayDrag = mayDrag;
  }

  /** False if precedences could not be mended. */
  finish(): boolean {
    for (let step = 0; step < this.steps; step++) if (!this.dragAround(this.moved[step]!)) return false;
    if (this.layout.hasEarlyCosts) this.resetHolds();
    return true;
  }

  /** The first activity to start at this time or later, by its place when it was loaded. */
  placeAt(time: number): number {
    let low = 0;
    for (let high = this.loadedStarts.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.loadedStarts[middle]! < time) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  slotAt(time: number): number {
    return slotOfPlace(this.placeAt(time)) - SPACING / 2;
  }

  timeAt(slot: number): number {
    const place = ((slot - slotOfPlace(0) + SPACING - 1) / SPACING) | 0;
    return this.loadedStarts[Math.max(0, Math.min(this.loadedStarts.length - 1, place))]!;
  }

  /** Whether it may go to a slot: that passes no predecessor or successor, or they may be dragged. */
  admits(activity: number, near: number): boolean {
    if (this.mayDrag) return true;
    const { slot } = this.lanes;
    const direction = near > slot[activity]! ? LATER : EARLIER;
    const { first, items } = direction === LATER ? this.layout.behind : this.layout.before;
    for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
      if ((near - slot[items[arc]!]!) * direction >= 0) return false;
    return true;
  }

  /** To the first free slot from `near` on. With a mode, its lanes are chosen anew, and `lane` is one of them. */
  relocate(activity: number, near: number, direction: Direction, mode = NONE, lane = NONE): boolean {
    const { lanes, trial } = this;
    const { occupant } = lanes;
    let slot = near;
    for (; ; slot += direction) {
      if (slot < 0 || slot >= occupant.length) return false;
      if (occupant[slot] === NONE || occupant[slot] === activity) break;
    }
    if (this.steps === MOST_STEPS || !this.admits(activity, slot)) return false;

    this.moved[this.steps++] = activity;
    trial.lift(activity);
    if (mode === NONE) trial.put(activity, slot, lanes.mode[activity]!, lanes.widthOf(activity));
    else trial.put(activity, slot, mode, this.chooseLanes(activity, slot, mode, lane));
    return true;
  }

  /** Names lanes in the activity's links, and returns their number. */
  private chooseLanes(activity: number, slot: number, mode: number, wanted: number): number {
    const { firstLane, firstLink, lane } = this.lanes;
    const { firstUse, resource, amount } = this.layout;
    let link = firstLink[activity]!;
    for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++) {
      const low = firstLane[resource[use]!]!;
      const count = firstLane[resource[use]! + 1]! - low;
      const end = count > 0 ? link + amount[use]! : link;
      if (wanted >= low && wanted < low + count) lane[link++] = wanted;
      for (; link < end; link++)
        lane[link] = count === 1 ? low : this.roomiestLane(link, slot, mode, low, count);
    }
    return link - firstLink[activity]!;
  }

  /** Of a few lanes that the activity's earlier links do not name, the one where it is least in the way. */
  private roomiestLane(link: number, slot: number, mode: number, low: number, count: number): number {
    const { lanes, trial } = this;
    const { owner, next, lane, firstLink } = lanes;
    const start = trial.startOf(owner[link]!);
    const first = this.random(count);

    let best = NONE;
    let least = Infinity;
    for (let unit = 0, tried = 0; unit < count && tried < LANES_TRIED; unit++) {
      const candidate = low + ((first + unit) % count);
      let taken = firstLink[owner[link]!]!;
      while (taken < link && lane[taken] !== candidate) taken++;
      if (taken < link) continue;

      tried++;
      const below = lanes.linkBelow(candidate, slot);
      const begin = Math.max(start, trial.end[owner[below]!]!);
      const harm =
        begin + Math.max(0, begin + this.layout.duration[mode]! - trial.startOf(owner[next[below]!]!));
      if (harm >= least) continue;
      least = harm;
      best = candidate;
    }
    return best;
  }

  /** Takes along the predecessors and successors that it has passed. */
  private dragAround(activity: number): boolean {
    if (!this.mayDrag) return true;
    const { before, behind, duration } = this.layout;
    const { slot, mode } = this.lanes;
    const own = slot[activity]!;

    for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++) {
      const other = before.items[arc]!;
      if (slot[other]! < own) continue;
      const time = this.timeAt(own) - this.random(duration[mode[other]!]! + 1);
      if (!this.relocate(other, Math.min(own, this.slotAt(time)), EARLIER)) return false;
    }
    for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++) {
      const other = behind.items[arc]!;
      if (slot[other]! > own) continue;
      const time = this.timeAt(own) + this.random(duration[mode[activity]!]! + 1);
      if (!this.relocate(other, Math.max(own, this.slotAt(time)), LATER)) return false;
    }
    return true;
  }

  /** What has moved waits for its due time: mostly only as long as that pushes nothing, and sometimes regardless. */
  private resetHolds(): void {
    const { moved, steps, layout, trial } = this;
    const { slot, mode, firstLink, endLink, next, owner, lead } = this.lanes;
    for (let step = 1; step < steps; step++) {
      for (let at = step; at > 0 && slot[moved[at]!]! > slot[moved[at - 1]!]!; at--)
        [moved[at], moved[at - 1]] = [moved[at - 1]!, moved[at]!];
    }

    const pushes = this.random(4) === 0;
    for (let step = 0; step < steps; step++) {
      const activity = moved[step]!;
      if (layout.earlyCost[activity] === 0) continue;

      let hold = Math.min(layout.due[activity]!, layout.deadline[activity]!);
      for (let link = firstLink[activity]!; link < endLink[activity]! && !pushes; link++) {
        const follower = owner[next[link]!]!;
        let at = 0;
        while (at < step && moved[at] !== follower) at++;
        const start =
          at < step ? trial.hold[follower]! - layout.duration[mode[follower]!]! : trial.startOf(follower);
        hold = Math.min(hold, start - lead[next[link]!]!);
      }
      trial.hold[activity] = Math.max(0, hold);
    }
  }
}
