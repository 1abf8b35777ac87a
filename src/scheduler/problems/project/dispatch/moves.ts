// Random changes to an order in lanes: shifts, changes of mode or lane, exchanges, and moves of whole batches.
import type { Random } from "../../../../machine/random.js";
import { SPACING, type Lanes } from "./lanes.js";
import { FAR, NONE, type Layout } from "./layout.js";
import type { Trial } from "./trial.js";

/** One move takes along no more activities than this. */
const MOST_MOVED = 16;
const LONGEST_WALK = 24;
const EARLIER = -1;
const LATER = 1;
type Direction = typeof EARLIER | typeof LATER;

export class Moves {
  private readonly lanes: Lanes;
  private readonly layout: Layout;
  private readonly hasChangeovers: boolean;
  /** The starts of the plan as it was loaded, in order. */
  private readonly loadedStarts: Int32Array;
  private readonly moved: number[] = [];

  constructor(
    private readonly trial: Trial,
    private readonly random: Random,
  ) {
    this.lanes = trial.lanes;
    this.layout = trial.lanes.layout;
    this.hasChangeovers = this.layout.changeovers.some(Boolean);
    this.loadedStarts = new Int32Array(this.layout.size);
  }

  noteLoaded(list: Int32Array): void {
    list.forEach((activity, place) => (this.loadedStarts[place] = this.trial.startOf(activity)));
  }

  /** False if the move came to nothing, or broke a precedence. It must then be undone. */
  make(activity: number): boolean {
    const { random, layout, lanes, moved } = this;
    while (moved.length > 0) moved.pop();
    const width = lanes.endLink[activity]! - lanes.firstLink[activity]!;
    const link = width > 0 ? lanes.firstLink[activity]! + random(width) : NONE;
    const hasChoice =
      layout.firstMode[activity + 1]! - layout.firstMode[activity]! > 1 ||
      (link !== NONE && layout.project.resources[lanes.resourceOf[lanes.lane[link]!]!]!.capacity > 1);

    const kind = random(16);
    let isMade: boolean;
    if (link === NONE) isMade = hasChoice && this.reassign(activity);
    else if (kind < 3 && this.hasChangeovers) isMade = this.moveBatch(link);
    else if (kind < 7 && hasChoice) isMade = this.reassign(activity);
    else if (kind < (hasChoice ? 12 : 7)) isMade = this.exchange(link);
    else isMade = this.shift(link);

    if (!isMade || !this.mendPrecedences()) return false;
    if (layout.hasEarlyCosts) this.resetHolds();
    return true;
  }

  /** A link some way along the lane, most often the next one. It may be an end of the lane. */
  private walk(from: number, direction: Direction, steps: number): number {
    const { owner, next, previous } = this.lanes;
    let link = from;
    for (let step = 0; step < steps; step++) {
      const further = direction === LATER ? next[link]! : previous[link]!;
      if (further === link || (owner[further]! >= this.layout.size && step > 0)) break;
      link = further;
      if (owner[link]! >= this.layout.size) break;
    }
    return link;
  }

  private distance(): number {
    return 1 + this.random(1 << this.random(this.random(8) === 0 ? 7 : 3));
  }

  private direction(): Direction {
    return this.random(2) ? LATER : EARLIER;
  }

  private shift(link: number): boolean {
    const { owner, slot } = this.lanes;
    const direction = this.direction();
    const passed = owner[this.walk(link, direction, this.distance())]!;
    return passed < this.layout.size && this.relocate(owner[link]!, slot[passed]!, direction);
  }

  /** To another mode, or other lanes, at about the same time. */
  private reassign(activity: number): boolean {
    const { layout, lanes, random } = this;
    const mode = this.randomMode(activity);
    const reach = random(2) ? 0 : (2 * layout.meanDuration) | 0;
    const time = Math.max(
      this.readyTime(activity),
      this.trial.startOf(activity) + random(2 * reach + 1) - reach,
    );
    const slot = reach ? this.slotAt(time) : lanes.slot[activity]!;
    return this.relocate(activity, slot, this.direction(), mode);
  }

  /** With an activity in the same lane, or in one that this one could use. */
  private exchange(link: number): boolean {
    const { layout, lanes, random, trial } = this;
    const activity = lanes.owner[link]!;
    const home = lanes.lane[link]!;
    const mode = this.randomMode(activity);
    const away = this.randomLane(mode);
    if (away === NONE) return false;

    const slot = lanes.slot[activity]!;
    let otherLink = away === home ? link : lanes.linkBelow(away, slot);
    if (away !== home && (lanes.owner[otherLink]! >= layout.size || random(2)))
      otherLink = lanes.next[otherLink]!;
    if (lanes.owner[otherLink]! < layout.size && (away === home || random(3) === 0))
      otherLink = this.walk(otherLink, this.direction(), this.distance());
    const other = lanes.owner[otherLink]!;
    if (other >= layout.size || other === activity) return false;

    const otherSlot = lanes.slot[other]!;
    if (away === home) return this.relocate(activity, otherSlot, LATER) && this.relocate(other, slot, LATER);

    const otherMode = this.modeOn(other, lanes.resourceOf[home]!);
    if (otherMode === NONE) return false;
    const keepsTimes =
      Math.abs(trial.startOf(other) - trial.startOf(activity)) < layout.meanDuration && !random(4);
    return (
      this.relocate(activity, keepsTimes ? slot : otherSlot, LATER, mode, away) &&
      this.relocate(other, keepsTimes ? otherSlot : slot, LATER, otherMode, home)
    );
  }

  /** An activity, or the run of its family that it begins or ends, goes next to others of that family or to a changeover. */
  private moveBatch(link: number): boolean {
    const { layout, lanes, random } = this;
    const { owner, next, previous } = lanes;
    const activity = owner[link]!;
    const family = layout.family[activity]!;
    const isKin = (at: number): boolean => owner[at]! < layout.size && layout.family[owner[at]!] === family;

    const direction = this.direction();
    const [ahead, back] = direction === LATER ? [next, previous] : [previous, next];
    const batch = [activity];
    let front = link;
    if (random(2)) {
      for (; isKin(ahead[front]!) && batch.length < MOST_MOVED / 2; front = ahead[front]!)
        batch.push(owner[ahead[front]!]!);
      if (random(2))
        for (let at = back[link]!; isKin(at) && batch.length < MOST_MOVED / 2; at = back[at]!)
          batch.unshift(owner[at]!);
    }

    const away = random(2) ? lanes.lane[link]! : this.randomLane(this.randomMode(activity));
    if (away === NONE) return false;
    const isHome = away === lanes.lane[link];
    let at = isHome ? front : lanes.linkBelow(away, lanes.slot[activity]!);
    if (!isHome && direction === EARLIER) at = next[at]!;

    // `at` becomes the link that the batch passes last.
    const seeksKin = random(4) > 0;
    for (let step = 0; ; step++) {
      const beyond = ahead[at]!;
      const isEnd = owner[beyond]! >= layout.size;
      const isBorder =
        isEnd || owner[at]! >= layout.size || layout.family[owner[at]!] !== layout.family[owner[beyond]!];
      if ((step > 0 || !isHome) && (seeksKin ? isKin(beyond) || (!isHome && isKin(at)) : isBorder)) break;
      if (isEnd || step === LONGEST_WALK) return false;
      at = beyond;
    }

    const passed = lanes.slot[owner[at]!]!;
    const own = lanes.slot[batch[0]!]!;
    const beyond = lanes.slot[owner[ahead[at]!]!]!;
    let slot = (own - passed) * direction > 0 && (beyond - own) * direction > SPACING ? own : passed;
    for (const member of batch) {
      const mode = isHome ? NONE : this.modeOn(member, lanes.resourceOf[away]!);
      if ((mode === NONE && !isHome) || !this.relocate(member, slot, direction, mode, away)) return false;
      slot = lanes.slot[member]!;
    }
    return true;
  }

  private randomMode(activity: number): number {
    const { firstMode } = this.layout;
    return firstMode[activity]! + this.random(firstMode[activity + 1]! - firstMode[activity]!);
  }

  private randomLane(mode: number): number {
    const { firstUse, resource } = this.layout;
    const { firstLane } = this.lanes;
    if (firstUse[mode] === firstUse[mode + 1]) return NONE;
    const chosen = resource[firstUse[mode]! + this.random(firstUse[mode + 1]! - firstUse[mode]!)]!;
    const count = firstLane[chosen + 1]! - firstLane[chosen]!;
    return count > 0 ? firstLane[chosen]! + this.random(count) : NONE;
  }

  /** Some mode of the activity that uses the resource. */
  private modeOn(activity: number, wanted: number): number {
    const { firstMode, firstUse, resource } = this.layout;
    const count = firstMode[activity + 1]! - firstMode[activity]!;
    for (let tried = 0, mode = this.randomMode(activity); tried < Math.min(count, 64); tried++) {
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++)
        if (resource[use] === wanted) return mode;
      mode = mode + 1 < firstMode[activity + 1]! ? mode + 1 : firstMode[activity]!;
    }
    return NONE;
  }

  private readyTime(activity: number): number {
    const { before, release } = this.layout;
    let time = release[activity]!;
    for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++)
      time = Math.max(time, this.trial.end[before.items[arc]!]!);
    return time;
  }

  private slotAt(time: number): number {
    let low = 0;
    for (let high = this.loadedStarts.length; low < high;) {
      const middle = (low + high) >> 1;
      if (this.loadedStarts[middle]! < time) low = middle + 1;
      else high = middle;
    }
    return SPACING * (low + 2) - SPACING / 2;
  }

  /** To the first free slot from `near` on. With a mode, its lanes are chosen anew, and `lane` is one of them. */
  private relocate(activity: number, near: number, direction: Direction, mode = NONE, lane = NONE): boolean {
    const { lanes, trial } = this;
    const { occupant } = lanes;
    let slot = near;
    while (slot >= 0 && slot < occupant.length && occupant[slot] !== NONE && occupant[slot] !== activity)
      slot += direction;
    if (slot < 0 || slot >= occupant.length || this.moved.push(activity) > MOST_MOVED) return false;

    trial.lift(activity);
    if (mode === NONE)
      trial.put(activity, slot, lanes.mode[activity]!, lanes.endLink[activity]! - lanes.firstLink[activity]!);
    else trial.put(activity, slot, mode, this.chooseLanes(activity, slot, mode, lane));
    return true;
  }

  /** Names lanes in the activity's links, of a few tried those where it is least in the way. Returns their number. */
  private chooseLanes(activity: number, slot: number, mode: number, wanted: number): number {
    const { lanes, trial, layout } = this;
    const { firstLane, lane, owner } = lanes;
    const start = trial.startOf(activity);
    let link = lanes.firstLink[activity]!;

    for (let use = layout.firstUse[mode]!; use < layout.firstUse[mode + 1]!; use++) {
      const low = firstLane[layout.resource[use]!]!;
      const count = firstLane[layout.resource[use]! + 1]! - low;
      const first = link;
      if (wanted >= low && wanted < low + count) lane[link++] = wanted;
      while (count > 0 && link - first < layout.amount[use]!) {
        let least = Infinity;
        for (
          let tried = 0, unit = this.random(count);
          tried < Math.min(count, 3) || least === Infinity;
          unit++
        ) {
          const candidate = low + (unit % count);
          let isTaken = false;
          for (let taken = first; taken < link; taken++) isTaken ||= lane[taken] === candidate;
          if (isTaken && tried++ >= 0) continue;

          const below = lanes.linkBelow(candidate, slot);
          const begin = Math.max(start, trial.end[owner[below]!]!);
          const excess = begin + layout.duration[mode]! - trial.startOf(owner[lanes.next[below]!]!);
          const harm = begin - start + Math.max(0, excess);
          tried++;
          if (harm >= least) continue;
          least = harm;
          lane[link] = candidate;
        }
        link++;
      }
    }
    return link - lanes.firstLink[activity]!;
  }

  /** Drags along the predecessors and successors that moved activities have passed. */
  private mendPrecedences(): boolean {
    const { before, behind, duration } = this.layout;
    const { slot, mode } = this.lanes;
    const timeOf = (activity: number): number =>
      this.loadedStarts[
        Math.max(0, Math.min(this.loadedStarts.length - 1, ((slot[activity]! / SPACING) | 0) - 2))
      ]!;

    for (const activity of this.moved) {
      for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++) {
        const other = before.items[arc]!;
        if (slot[other]! < slot[activity]!) continue;
        const near = Math.min(
          slot[activity]!,
          this.slotAt(timeOf(activity) - this.random(duration[mode[other]!]! + 1)),
        );
        if (!this.relocate(other, near, EARLIER)) return false;
      }
      for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++) {
        const other = behind.items[arc]!;
        if (slot[other]! > slot[activity]!) continue;
        const near = Math.max(
          slot[activity]!,
          this.slotAt(timeOf(activity) + this.random(duration[mode[activity]!]! + 1)),
        );
        if (!this.relocate(other, near, LATER)) return false;
      }
    }
    return true;
  }

  /** What has moved waits for its due time, either whatever that pushes or only as long as it pushes nothing. */
  private resetHolds(): void {
    const { layout, trial } = this;
    const { firstLink, endLink, next, owner, lead, slot } = this.lanes;
    const pushes = this.random(4) === 0;
    for (const activity of this.moved.sort((a, b) => slot[b]! - slot[a]!)) {
      if (layout.earlyCost[activity] === 0) continue;
      let hold = Math.min(layout.due[activity]!, layout.deadline[activity]!);
      for (let link = firstLink[activity]!; link < endLink[activity]! && !pushes; link++) {
        const follower = owner[next[link]!]!;
        const isMoved = this.moved.includes(follower);
        const end = isMoved ? (layout.earlyCost[follower]! > 0 ? trial.hold[follower]! : 0) : FAR;
        const start = isMoved ? end - layout.duration[this.lanes.mode[follower]!]! : trial.startOf(follower);
        hold = Math.min(hold, start - lead[next[link]!]!);
      }
      trial.hold[activity] = Math.max(0, hold);
    }
  }
}
