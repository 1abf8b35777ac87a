// Random changes to an order in lanes: shifts, changes of mode or lane, exchanges, and moves of whole batches.
import type { Random } from "../../../../machine/random.js";
import { SPACING, type Lanes } from "./lanes.js";
import { NONE, type Layout } from "../layout.js";
import { EARLIER, LATER, MOST_STEPS, type Direction, type Mover } from "./mover.js";
import type { Trial } from "./trial.js";

/** Dragging predecessors and successors along seldom pays, so only one move in so many may. */
const DRAG_ODDS = 24;
const LONGEST_BATCH = MOST_STEPS / 2;
const LONGEST_WALK = 24;
const MOST_MODES_SEARCHED = 64;

export class Moves {
  private readonly lanes: Lanes;
  private readonly layout: Layout;
  private readonly hasChangeovers: boolean;
  private readonly batch = new Int32Array(LONGEST_BATCH);

  constructor(
    private readonly trial: Trial,
    private readonly mover: Mover,
    private readonly random: Random,
  ) {
    this.lanes = trial.lanes;
    this.layout = trial.lanes.layout;
    this.hasChangeovers = this.layout.changeovers.some(Boolean);
  }

  /** False if the move came to nothing, and must be undone. */
  make(activity: number): boolean {
    this.mover.begin(this.random(DRAG_ODDS) === 0);
    return this.change(activity) && this.mover.finish();
  }

  private change(activity: number): boolean {
    const { random, lanes } = this;
    const width = lanes.widthOf(activity);
    const mode = this.randomMode(activity);
    const away = this.randomLane(mode);
    if (width === 0 || away === NONE)
      return (
        mode !== lanes.mode[activity] && this.mover.relocate(activity, lanes.slot[activity]!, LATER, mode)
      );

    const link = this.linkFor(activity, away);
    const kind = random(16);
    if (kind < 2 && this.hasChangeovers) return this.moveBatch(link, away);
    if (away === lanes.lane[link] && mode === lanes.mode[activity])
      return kind < 3 ? this.leap(link) : kind < 7 ? this.swap(link) : this.shift(link);
    if (kind < 7 || away === lanes.lane[link]) return this.reassign(link, mode, away);
    return kind < 10 ? this.cross(link, away) : this.exchange(link, mode, away);
  }

  /** The activity's link in this lane, or else one that the lane could replace. */
  private linkFor(activity: number, wanted: number): number {
    const { firstLink, endLink, lane, resourceOf } = this.lanes;
    const first = firstLink[activity]!;
    if (endLink[activity] === first + 1) return first;

    let chosen = first + this.random(endLink[activity]! - first);
    for (let link = first; link < endLink[activity]!; link++) {
      if (lane[link] === wanted) return link;
      if (resourceOf[lane[link]!] === resourceOf[wanted] && resourceOf[lane[chosen]!] !== resourceOf[wanted])
        chosen = link;
    }
    return chosen;
  }

  /** The activity some way along the lane, most often the next one. `NONE` if there is none on that side. */
  private neighbour(from: number, direction: Direction): number {
    const { owner } = this.lanes;
    const ahead = direction === LATER ? this.lanes.next : this.lanes.previous;
    let link = from;
    let steps = 1 + this.random(1 << this.random(this.random(8) === 0 ? 7 : 3));
    for (; steps > 0 && owner[ahead[link]!]! < this.layout.size; steps--) link = ahead[link]!;
    return link === from ? NONE : owner[link]!;
  }

  private direction(): Direction {
    return this.random(2) ? LATER : EARLIER;
  }

  private shift(link: number): boolean {
    const { owner, slot } = this.lanes;
    const direction = this.direction();
    const passed = this.neighbour(link, direction);
    return passed !== NONE && this.mover.relocate(owner[link]!, slot[passed]!, direction);
  }

  private swap(link: number): boolean {
    const { mover } = this;
    const { owner, slot } = this.lanes;
    const activity = owner[link]!;
    const other = this.neighbour(link, LATER);
    if (other === NONE) return false;

    const [early, late] = [slot[activity]!, slot[other]!];
    if (mover.admits(other, early) && mover.admits(activity, late))
      return mover.relocate(activity, late, LATER) && mover.relocate(other, early, LATER);

    // Where precedences keep them from each other's slots, they may still pass in between.
    const middle = early + this.random(late - early);
    return (
      mover.admits(other, middle) &&
      mover.relocate(activity, middle + 1, LATER) &&
      mover.relocate(other, middle, EARLIER)
    );
  }

  /** Far along the lane, if the prices of delay here and there promise a gain. */
  private leap(link: number): boolean {
    const { layout, lanes, trial, mover, random } = this;
    const activity = lanes.owner[link]!;
    const length = layout.duration[lanes.mode[activity]!]!;
    const start = trial.startOf(activity);
    const reach = Math.min(2 ** 28, Math.ceil(layout.meanDuration * (8 << random(8))));
    const slot = mover.slotAt(Math.max(layout.release[activity]!, start + random(2 * reach + 1) - reach));
    const follower = lanes.occupant[slot + SPACING / 2]!;
    if (follower === NONE || !mover.admits(activity, slot)) return false;

    const pushed = lanes.owner[lanes.next[lanes.linkBelow(lanes.lane[link]!, slot)]!]!;
    const freed = lanes.owner[lanes.next[link]!]!;
    const own = trial.costOf(activity, mover.timeAt(slot) + length) - trial.costOf(activity, start + length);
    return (
      own + length * (trial.price[pushed]! - trial.price[freed]!) < 0 && mover.relocate(activity, slot, LATER)
    );
  }

  /** To another mode or lane at about the same time. */
  private reassign(link: number, mode: number, away: number): boolean {
    const { layout, lanes, mover } = this;
    const { owner, next, previous, slot } = lanes;
    const activity = owner[link]!;
    const own = slot[activity]!;
    if (away === lanes.lane[link]) return mover.relocate(activity, own, LATER, mode);

    let below = lanes.linkBelow(away, own);
    let near = own;
    const direction = this.direction();
    for (let steps = this.random(4) ? this.random(2) : 2; steps > 0; steps--) {
      const passed = direction === LATER ? next[below]! : below;
      if (owner[passed]! >= layout.size) break;
      near = slot[owner[passed]!]!;
      below = direction === LATER ? passed : previous[passed]!;
    }

    return mover.relocate(activity, near, direction, mode, away);
  }

  /** With an activity in another lane. */
  private exchange(link: number, mode: number, away: number): boolean {
    const { layout, lanes, mover } = this;
    const activity = lanes.owner[link]!;
    const home = lanes.lane[link]!;
    const slot = lanes.slot[activity]!;

    const below = lanes.linkBelow(away, slot);
    const nearest = this.random(2) ? below : lanes.next[below]!;
    if (lanes.owner[nearest]! >= layout.size) return false;
    const other = this.random(3) ? lanes.owner[nearest]! : this.neighbour(nearest, this.direction());
    if (other === NONE) return false;

    const otherMode = this.modeOn(other, home);
    const otherSlot = lanes.slot[other]!;
    if (otherMode === NONE) return false;
    const swapsSlots = mover.admits(activity, otherSlot) && mover.admits(other, slot);
    return (
      mover.relocate(activity, swapsSlots ? otherSlot : slot, LATER, mode, away) &&
      mover.relocate(other, swapsSlots ? slot : otherSlot, LATER, otherMode, home)
    );
  }

  /** The next few activities of two lanes change sides, and keep their slots. */
  private cross(link: number, away: number): boolean {
    const { owner, next, slot, lane } = this.lanes;
    const home = lane[link]!;
    let here = link;
    let there = next[this.lanes.linkBelow(away, slot[owner[link]!]!)]!;

    for (let left = 2 + this.random(4); left > 0; left--) {
      const isHere = slot[owner[here]!]! < slot[owner[there]!]!;
      const activity = owner[isHere ? here : there]!;
      if (owner[here] === owner[there]) break;

      const target = isHere ? away : home;
      const mode = this.modeOn(activity, target);
      if (isHere) here = next[here]!;
      else there = next[there]!;
      if (mode === NONE) return activity !== owner[link];
      if (!this.mover.relocate(activity, slot[activity]!, LATER, mode, target)) return false;
    }
    return true;
  }

  /** An activity, or a run of its family, goes next to others of that family, or to where there is a changeover anyway. */
  private moveBatch(link: number, away: number): boolean {
    const { layout, lanes, random, batch } = this;
    const { owner, slot } = lanes;
    const family = layout.family[owner[link]!]!;
    const direction = this.direction();
    const ahead = direction === LATER ? lanes.next : lanes.previous;
    const back = direction === LATER ? lanes.previous : lanes.next;

    let front = link;
    const isWhole = random(2) === 0;
    for (let steps = 1; isWhole && steps < LONGEST_BATCH && this.familyAt(back[front]!) === family; steps++)
      front = back[front]!;
    let count = 0;
    batch[count++] = owner[front]!;
    for (
      const most = isWhole || random(2) ? LONGEST_BATCH : 1;
      count < most && this.familyAt(ahead[front]!) === family;
    )
      batch[count++] = owner[(front = ahead[front]!)]!;

    const isHome = away === lanes.lane[link];
    const below = isHome ? front : lanes.linkBelow(away, slot[batch[0]!]!);
    const from = isHome ? ahead[front]! : direction === LATER ? below : lanes.next[below]!;
    const passed =
      isHome && owner[from]! >= layout.size ? NONE : this.borderFrom(from, ahead, random(4) ? family : NONE);
    if (passed === NONE) return false;

    let near = passed === from && !isHome ? slot[batch[0]!]! : slot[owner[passed]!]!;
    for (let member = 0; member < count; member++) {
      const mode = isHome ? NONE : this.modeOn(batch[member]!, away);
      if ((mode === NONE && !isHome) || !this.mover.relocate(batch[member]!, near, direction, mode, away))
        return false;
      near = slot[batch[member]!]!;
    }
    return true;
  }

  /** The first link from here on after which the family changes, to or from the given one if there is one. */
  private borderFrom(from: number, ahead: Int32Array, family: number): number {
    for (let link = from, steps = 0; steps < LONGEST_WALK; link = ahead[link]!, steps++) {
      const [own, next] = [this.familyAt(link), this.familyAt(ahead[link]!)];
      if (family === NONE ? own !== next : own === family || next === family) return link;
      if (next === NONE) break;
    }
    return NONE;
  }

  private familyAt(link: number): number {
    const activity = this.lanes.owner[link]!;
    return activity < this.layout.size ? this.layout.family[activity]! : NONE;
  }

  private randomMode(activity: number): number {
    const first = this.layout.firstMode[activity]!;
    const count = this.layout.firstMode[activity + 1]! - first;
    return count === 1 ? first : first + this.random(count);
  }

  private randomLane(mode: number): number {
    const { firstUse, resource } = this.layout;
    const { firstLane } = this.lanes;
    const uses = firstUse[mode + 1]! - firstUse[mode]!;
    if (uses === 0) return NONE;
    const chosen = resource[firstUse[mode]! + (uses === 1 ? 0 : this.random(uses))]!;
    const count = firstLane[chosen + 1]! - firstLane[chosen]!;
    return count === 0 ? NONE : firstLane[chosen]! + (count === 1 ? 0 : this.random(count));
  }

  /** Some mode of the activity that uses the resource of a lane. */
  private modeOn(activity: number, lane: number): number {
    const { firstMode, firstUse, resource } = this.layout;
    const wanted = this.lanes.resourceOf[lane];
    const count = Math.min(MOST_MODES_SEARCHED, firstMode[activity + 1]! - firstMode[activity]!);
    for (let tried = 0, mode = this.randomMode(activity); tried < count; tried++) {
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++)
        if (resource[use] === wanted) return mode;
      mode = mode + 1 < firstMode[activity + 1]! ? mode + 1 : firstMode[activity]!;
    }
    return NONE;
  }
}
