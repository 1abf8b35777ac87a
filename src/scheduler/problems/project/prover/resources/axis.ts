// A resource and its claims along one direction of time, so that a rule is written once for starts and for ends.
import { firstAfter } from "../../calendar.js";
import type { Period } from "../../project.js";
import type { Claim } from "../model.js";

/** Backwards, the time t is called 1 - t, and the end of an activity is its head. */
export class Axis {
  /** A claim begins at its view in `heads` plus its number in `headOffsets`, and ends likewise by `tails`. */
  readonly heads: Int32Array;
  readonly headOffsets: Int32Array;
  readonly tails: Int32Array;
  readonly tailOffsets: Int32Array;
  readonly breaks: readonly Period[];
  /** For each number of breaks, how long that many last. */
  private readonly lost = [0];

  constructor(
    claims: readonly Claim[],
    unavailable: readonly Period[],
    readonly isForwards: boolean,
  ) {
    this.heads = new Int32Array(claims.map(({ start, end }) => (isForwards ? start : end ^ 1)));
    this.headOffsets = new Int32Array(claims.map(({ offset }) => (isForwards ? 0 : -offset)));
    this.tails = new Int32Array(claims.map(({ start, end }) => (isForwards ? end : start ^ 1)));
    this.tailOffsets = new Int32Array(claims.map(({ offset }) => (isForwards ? offset : 0)));
    this.breaks = isForwards
      ? unavailable
      : unavailable.map(({ start, end }) => ({ start: 1 - end, end: 1 - start })).reverse();
    for (const { start, end } of this.breaks) this.lost.push(this.lost.at(-1)! + end - start);
  }

  /** How many breaks have ended by a time. */
  breaksBy(time: number): number {
    return firstAfter(this.breaks, time);
  }

  /** The time on a clock that stops during breaks. */
  working(time: number): number {
    if (this.breaks.length === 0) return time;
    const count = this.breaksBy(time);
    return Math.min(time, this.breaks[count]?.start ?? time) - this.lost[count]!;
  }

  /** The first time at which that clock shows `working`. */
  firstAt(working: number): number {
    const { breaks, lost } = this;
    let low = 0;
    for (let high = breaks.length; low < high;) {
      const middle = (low + high) >> 1;
      if (breaks[middle]!.start - lost[middle]! < working) low = middle + 1;
      else high = middle;
    }
    return working + lost[low]!;
  }
}

/** Sorts by insertion, which is quick for an order that was right a moment ago. Gives the number of steps. */
export function resort(order: Int32Array, keys: Int32Array): number {
  let steps = order.length;
  for (let place = 1; place < order.length; place++) {
    const item = order[place]!;
    const key = keys[item]!;
    let at = place;
    for (; at > 0 && keys[order[at - 1]!]! > key; at--) order[at] = order[at - 1]!;
    order[at] = item;
    steps += place - at;
  }
  return steps;
}
