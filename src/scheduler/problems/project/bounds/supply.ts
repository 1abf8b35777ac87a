// The weighted work that a pool of resources can do by each time.
import type { Resource } from "../project.js";
import type { Pool } from "./pools.js";

/** Far more than sums of doubles can drift, and far less than a unit of time. */
const DRIFT = 1e-10;

export class Supply {
  // From each time on the rate holds, and so much could be done before.
  private readonly times: number[] = [0];
  private readonly rates: number[] = [0];
  private readonly done: number[] = [0];

  /** The weights must be whole numbers. No resource works before its opening. */
  constructor(pool: Pool, resources: readonly Resource[], openings: ArrayLike<number>) {
    const changes: [time: number, rate: number][] = [];
    for (const [resource, weight] of pool) {
      const { capacity, unavailable } = resources[resource]!;
      const opening = openings[resource]!;
      if (opening === Infinity) continue;
      changes.push([opening, weight * capacity]);
      for (const { start, end } of unavailable) {
        if (end > opening)
          changes.push([Math.max(start, opening), -weight * capacity], [end, weight * capacity]);
      }
    }

    for (const [time, change] of changes.sort((a, b) => a[0] - b[0])) {
      this.done.push(this.done.at(-1)! + this.rates.at(-1)! * (time - this.times.at(-1)!));
      this.rates.push(this.rates.at(-1)! + change);
      this.times.push(time);
    }
  }

  get size(): number {
    return this.times.length;
  }

  workBy(time: number): number {
    const at = lastBelow(this.times, time);
    return this.done[at]! + this.rates[at]! * Math.max(0, time - this.times[at]!);
  }

  /** No whole time before this one has so much work done. */
  timeOf(work: number): number {
    const sure = work * (1 - DRIFT);
    const at = lastBelow(this.done, sure);
    return sure > 0 ? this.times[at]! + Math.ceil((sure - this.done[at]!) / this.rates[at]!) : 0;
  }
}

function lastBelow(values: readonly number[], limit: number): number {
  let low = 0;
  for (let high = values.length; high - low > 1;) {
    const middle = (low + high) >> 1;
    if (values[middle]! < limit) low = middle;
    else high = middle;
  }
  return low;
}
