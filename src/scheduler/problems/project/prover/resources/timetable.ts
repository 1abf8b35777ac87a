// Keeps activities out of the times that others are sure to fill, with explanations at single points (Schutt, Feydy,
// Stuckey and Wallace, Explaining the Cumulative Propagator, 2011).
import type { Propagator } from "../engine/engine.js";
import type { Trail } from "../engine/trail.js";
import type { Claim } from "../model.js";
import { resort, type Axis } from "./axis.js";

/** After this much, what has been pushed so far is propagated first. */
const MOST_WORK = 50_000;

export class Timetable implements Propagator {
  readonly isRedundant = false;
  /** Claim k is sure to run from `times[2k]` up to `times[2k + 1]`, if it is present and that is not empty. */
  private readonly times: Int32Array;
  private readonly isSure: Uint8Array;
  private readonly events: Int32Array;
  /** The profile: step k has its height from `steps[k]` up to `steps[k + 1]`. */
  private readonly steps: Int32Array;
  private readonly heights: Float64Array;
  private stepCount = 0;

  constructor(
    private readonly trail: Trail,
    private readonly axis: Axis,
    private readonly claims: readonly Claim[],
    private readonly capacity: number,
  ) {
    this.times = new Int32Array(2 * claims.length);
    this.isSure = new Uint8Array(claims.length);
    this.events = new Int32Array(this.times.keys());
    this.steps = new Int32Array(2 * claims.length);
    this.heights = new Float64Array(2 * claims.length);
  }

  propagate(): boolean {
    const { claims, capacity, trail } = this;
    const peak = this.survey();
    if (peak < 0) return true;

    const height = this.heights[peak]!;
    if (height > capacity) {
      const point = (this.steps[peak]! + this.steps[peak + 1]! - 1) >> 1;
      this.blame(point, point, -1, height - capacity - 1);
      return trail.fail();
    }
    const { size, work } = trail;
    for (let claim = 0; claim < claims.length; claim++) {
      if (trail.size > size && trail.work > work + MOST_WORK) break;
      const { amount, present } = claims[claim]!;
      if (height + amount > capacity && trail.low[present ^ 1] === 0 && !this.push(claim)) return false;
    }
    return true;
  }

  /** Builds the profile, and gives its highest step or -1. */
  private survey(): number {
    const { trail, axis, claims, times, isSure, events, steps, heights } = this;
    const { low } = trail;
    for (let claim = 0; claim < claims.length; claim++) {
      times[2 * claim] = 1 - low[axis.heads[claim]! ^ 1]! + axis.headOffsets[claim]!;
      times[2 * claim + 1] = low[axis.tails[claim]!]! + axis.tailOffsets[claim]!;
      isSure[claim] = times[2 * claim]! < times[2 * claim + 1]! ? low[claims[claim]!.present]! : 0;
    }
    trail.work += 3 * claims.length + resort(events, times);

    let count = 0;
    let height = 0;
    for (let at = 0; at < events.length; at++) {
      const event = events[at]!;
      if (isSure[event >> 1] === 0) continue;
      height += event & 1 ? -claims[event >> 1]!.amount : claims[event >> 1]!.amount;
      if (count === 0 || steps[count - 1] !== times[event]) steps[count++] = times[event]!;
      heights[count - 1] = height;
    }
    this.stepCount = count - 1;
    let peak = count === 0 ? -1 : 0;
    for (let step = 1; step < count; step++) if (heights[step]! > heights[peak]!) peak = step;
    return peak;
  }

  private push(claim: number): boolean {
    const { trail, axis, steps, heights, times } = this;
    const { amount, duration, present } = this.claims[claim]!;
    const head = axis.heads[claim]!;
    const offset = axis.headOffsets[claim]!;
    if (duration === 0) return true;

    let earliest = trail.low[head]! + offset;
    for (let step = 0; step < this.stepCount && steps[step]! < earliest + duration; step++) {
      const end = steps[step + 1]!;
      const excess = heights[step]! + amount - this.capacity;
      if (excess <= 0 || end <= earliest) continue;
      if (this.isSure[claim] === 1 && times[2 * claim]! < end && end <= times[2 * claim + 1]!) continue;
      const isPresent = trail.low[present] === 1;
      if (!isPresent && times[2 * claim]! >= end) continue;

      // Where one point cannot carry it past the step, a stretch does, so the number of pushes is not that of times.
      const last = isPresent ? end - 1 : Math.max(times[2 * claim]!, steps[step]!);
      const first = Math.min(last, earliest + duration - 1);
      this.blame(first, last, claim, excess - 1);
      trail.because(head, first + 1 - duration - offset);
      if (!isPresent) {
        trail.because(head ^ 1, 1 - last + offset);
        return trail.conclude(present ^ 1, 1);
      }
      trail.because(present, 1);
      if (!trail.conclude(head, end - offset)) return false;
      earliest = end;
    }
    trail.work += this.stepCount >> 2;
    return true;
  }

  /** Notes the claims that run at all times from `first` to `last`, but for some that add up to at most `spare`. */
  private blame(first: number, last: number, except: number, spare: number): void {
    const { trail, axis, claims, times } = this;
    for (let claim = 0; claim < claims.length; claim++) {
      if (claim === except || this.isSure[claim] === 0) continue;
      if (times[2 * claim]! > first || times[2 * claim + 1]! <= last) continue;
      const { amount, present } = claims[claim]!;
      if (amount <= spare) {
        spare -= amount;
        continue;
      }
      trail.because(present, 1);
      trail.because(axis.heads[claim]! ^ 1, 1 - first + axis.headOffsets[claim]!);
      trail.because(axis.tails[claim]!, last + 1 - axis.tailOffsets[claim]!);
    }
    trail.work += claims.length;
  }
}
