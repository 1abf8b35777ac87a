// Exact times: decimals scaled to integers, and sets of intervals of them.
import type { Interval } from "../../diagram.js";

/** A difference is at least `value`, or with `isStrict` more. */
export interface Least {
  readonly value: bigint;
  readonly isStrict: boolean;
}

/** Both ends are lower bounds: of the time, and of its negation. An end that is infinite is undefined. */
export interface Range {
  readonly low: Least | undefined;
  readonly high: Least | undefined;
}

export const ZERO: Least = { value: 0n, isStrict: false };

export function isTighter(one: Least | undefined, other: Least | undefined): boolean {
  if (one === undefined || other === undefined) return one !== undefined;
  return one.value > other.value || (one.value === other.value && one.isStrict && !other.isStrict);
}

export function mirrored({ low, high }: Range): Range {
  return { low: high, high: low };
}

/** In order, and with those joined that meet. */
export function united(ranges: readonly Range[]): Range[] {
  const union: Range[] = [];
  const sorted = ranges.toSorted((a, b) => Number(isTighter(a.low, b.low)) - Number(isTighter(b.low, a.low)));
  for (const range of sorted) {
    const last = union.at(-1);
    if (last === undefined || leavesGap(last.high, range.low)) union.push(range);
    else if (isTighter(last.high, range.high)) union[union.length - 1] = { low: last.low, high: range.high };
  }
  return union;
}

function leavesGap(high: Least | undefined, low: Least | undefined): boolean {
  if (high === undefined || low === undefined) return false;
  return low.value > -high.value || (low.value === -high.value && low.isStrict && high.isStrict);
}

/** A unit in which all of a diagram's times are whole. */
export class Scale {
  private readonly places: number;

  constructor(times: readonly number[]) {
    this.places = times
      .filter(Number.isFinite)
      .reduce((most, time) => Math.max(most, -decimalOf(time).exponent), 0);
  }

  rangeOf({ low, high, isLowOpen, isHighOpen }: Interval): Range {
    return { low: this.leastOf(low, isLowOpen), high: this.leastOf(-high, isHighOpen) };
  }

  write(value: bigint): string {
    const digits = String(value < 0n ? -value : value).padStart(this.places + 1, "0");
    const point = digits.length - this.places;
    const fraction = digits.slice(point).replace(/0+$/, "");
    return `${value < 0n ? "-" : ""}${digits.slice(0, point)}${fraction && "."}${fraction}`;
  }

  /** As Z.120 does: "[0,5)+[7]+(9,inf)". */
  writeRanges(ranges: readonly Range[]): string {
    const texts = ranges.map(({ low, high }) => {
      const opening = low ? `${low.isStrict ? "(" : "["}${this.write(low.value)}` : "(-inf";
      const closing = high ? `${this.write(-high.value)}${high.isStrict ? ")" : "]"}` : "inf)";
      return `${opening}]` === `[${closing}` ? `${opening}]` : `${opening},${closing}`;
    });
    return texts.join("+") || "none";
  }

  private leastOf(time: number, isStrict: boolean): Least | undefined {
    if (!Number.isFinite(time)) return undefined;
    const { digits, exponent } = decimalOf(time);
    return { value: digits * 10n ** BigInt(exponent + this.places), isStrict };
  }
}

/** The shortest decimal that reads as this number, which is what the user wrote. */
function decimalOf(time: number): { digits: bigint; exponent: number } {
  const [mantissa, exponent] = time.toExponential().split("e");
  const [whole, fraction = ""] = mantissa!.split(".");
  return { digits: BigInt(whole! + fraction), exponent: Number(exponent) - fraction.length };
}
