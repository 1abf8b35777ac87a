// When each mode can run, given the periods in which its resources are unavailable.
import type { Mode, Period, Resource } from "./project.js";

/** The index of the first period that ends after `time`. */
export function firstAfter(periods: readonly Period[], time: number): number {
  let low = 0;
  for (let high = periods.length; low < high;) {
    const middle = (low + high) >> 1;
    if (periods[middle]!.end > time) high = middle;
    else low = middle + 1;
  }
  return low;
}

export class Calendar {
  /** Periods looked at, for those who count their work. */
  steps = 0;
  // For each mode, the first and the last start of the stretch that it was last asked about.
  private readonly firstStart: Float64Array;
  private readonly lastStart: Float64Array;

  constructor(
    private readonly modes: readonly Mode[],
    private readonly resources: readonly Resource[],
  ) {
    this.firstStart = new Float64Array(modes.length).fill(Infinity);
    this.lastStart = new Float64Array(modes.length);
  }

  /** The earliest start from `time` on. */
  opening(mode: number, time: number): number {
    return time >= this.firstStart[mode]! && time <= this.lastStart[mode]! ? time : this.seek(mode, time);
  }

  /** The starts that a mode can slide to from a possible one, without meeting a period. Either may be infinite. */
  stretchAround(mode: number, start: number): { first: number; last: number } {
    this.opening(mode, start);
    return { first: this.firstStart[mode]!, last: this.lastStart[mode]! };
  }

  private seek(mode: number, from: number): number {
    const { duration, uses } = this.modes[mode]!;
    let start = from;
    for (;;) {
      const tried = start;
      let first = -Infinity;
      let last = Infinity;
      for (const { resource } of uses) {
        const periods = this.resources[resource]!.unavailable;
        let next = firstAfter(periods, start);
        for (; next < periods.length && periods[next]!.start < start + duration; next++) {
          start = periods[next]!.end;
          this.steps++;
        }
        if (next > 0) first = Math.max(first, periods[next - 1]!.end);
        if (next < periods.length) last = Math.min(last, periods[next]!.start - duration);
      }

      if (start !== tried && uses.length > 1) continue;
      this.firstStart[mode] = first;
      this.lastStart[mode] = last;
      return start;
    }
  }
}
