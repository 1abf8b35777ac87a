// Prices for holding each resource, constant within each of a row of equal buckets of time, and 0 after the last.
import type { Layout } from "../layout.js";

export class Tariff {
  /** Cells for each resource: its buckets, and one for all later time. */
  readonly stride: number;
  /** For each unit of time. One more row than there are resources, for the mode in hand. */
  readonly rates: Float64Array;
  /** Up to the beginning of each bucket. */
  readonly totals: Float64Array;

  constructor(
    private readonly layout: Layout,
    readonly origin: number,
    readonly width: number,
    readonly buckets: number,
  ) {
    this.stride = buckets + 1;
    this.rates = new Float64Array((layout.project.resources.length + 1) * this.stride);
    this.totals = new Float64Array(this.rates.length);
  }

  /** Of all resources. */
  get cells(): number {
    return this.rates.length - this.stride;
  }

  get end(): number {
    return this.origin + this.width * this.buckets;
  }

  /** Needs a time from the origin on. */
  bucketOf(time: number): number {
    return Math.min(this.buckets, Math.floor((time - this.origin) / this.width));
  }

  set(rates: Float64Array): void {
    this.rates.set(rates);
    for (let row = 0; row < rates.length; row += this.stride) this.accumulate(row, row + this.buckets);
  }

  /** The row with the prices of a mode, which is good between two times and until the next call. */
  rowFor(mode: number, from: number, until: number): number {
    const { firstUse, resource, amount } = this.layout;
    const { rates, stride } = this;
    const first = firstUse[mode]!;
    if (firstUse[mode + 1] === first + 1 && amount[first] === 1) return resource[first]! * stride;

    const row = this.cells;
    const low = row + this.bucketOf(from);
    const high = row + Math.min(this.buckets, this.bucketOf(until) + 1);
    rates.fill(0, low, high + 1);
    for (let use = first; use < firstUse[mode + 1]!; use++) {
      const shift = resource[use]! * stride - row;
      const units = amount[use]!;
      for (let cell = low; cell <= high; cell++) rates[cell]! += units * rates[cell + shift]!;
    }
    this.accumulate(low, high);
    return row;
  }

  priceOf(row: number, start: number, end: number): number {
    return this.totalBy(row, end) - this.totalBy(row, start);
  }

  /** Adds the time that a mode holds its resources to the buckets of `usage`. */
  tally(usage: Float64Array, mode: number, start: number): void {
    const { firstUse, resource, amount, duration } = this.layout;
    const end = start + duration[mode]!;
    for (let bucket = this.bucketOf(start); bucket < this.buckets; bucket++) {
      const from = this.origin + bucket * this.width;
      const time = Math.min(end, from + this.width) - Math.max(start, from);
      if (time <= 0) return;
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++)
        usage[resource[use]! * this.stride + bucket]! += time * amount[use]!;
    }
  }

  private totalBy(row: number, time: number): number {
    const bucket = this.bucketOf(time);
    return (
      this.totals[row + bucket]! + this.rates[row + bucket]! * (time - this.origin - bucket * this.width)
    );
  }

  private accumulate(low: number, high: number): void {
    const { rates, totals, width } = this;
    totals[low] = 0;
    for (let cell = low; cell < high; cell++) totals[cell + 1] = totals[cell]! + rates[cell]! * width;
  }
}
