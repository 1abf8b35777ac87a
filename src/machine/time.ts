// Units of a specification's time, and the nanoseconds that machines count.
import { fail, failUsage } from "../text/diagnostics.js";
import type { Span } from "../text/source.js";

const NANOSECONDS = new Map([
  ["h", 3_600_000_000_000n],
  ["min", 60_000_000_000n],
  ["s", 1_000_000_000n],
  ["ms", 1_000_000n],
  ["us", 1_000n],
  ["ns", 1n],
]);

/** About 36 years. Sums of a few such times still fit in 64 bits. */
export const LONGEST_TIME = 2n ** 60n;

export function parseTimeUnit(text = "1ms"): bigint {
  const [, whole = "", fraction = "", suffix = ""] = /^(\d*)(?:\.(\d+))? *(\p{L}+)$/u.exec(text.trim()) ?? [];
  const unit = NANOSECONDS.get(suffix.replace(/^[µμ]/, "u"));
  if (unit === undefined) {
    failUsage(`'${text}' is not a time unit`, "give a number and one of ns, us, ms, s, min or h, as in 10ms");
  }

  const scaled = BigInt(whole + fraction || "1") * unit;
  const divisor = 10n ** BigInt(fraction.length);
  if (scaled === 0n || scaled % divisor !== 0n || scaled / divisor > LONGEST_TIME) {
    failUsage(`the time unit '${text}' must be a whole number of nanoseconds, from 1 ns to 36 years`);
  }
  return scaled / divisor;
}

export function describeDuration(nanoseconds: bigint): string {
  const [suffix, unit] = [...NANOSECONDS].find(([, size]) => nanoseconds % size === 0n)!;
  return `${nanoseconds / unit} ${suffix}`;
}

/** Rounds to a nanosecond. Undefined where that would move the time noticeably, or it is too long. */
export function toNanoseconds(units: number, timeUnit: bigint): bigint | undefined {
  if (!Number.isFinite(units)) return undefined;

  const whole = Math.floor(units);
  const fraction = (units - whole) * Number(timeUnit);
  const nanoseconds = BigInt(whole) * timeUnit + BigInt(Math.round(fraction));
  const moved = Math.abs(Math.round(fraction) - fraction);
  return moved <= fraction / 1000 && nanoseconds <= LONGEST_TIME ? nanoseconds : undefined;
}

export function timerDuration(units: number, timeUnit: bigint, span: Span): bigint {
  return (
    toNanoseconds(units, timeUnit) ||
    fail(span, "a timer runs for a whole number of nanoseconds, from 1 ns to 36 years")
  );
}

export function toUnits(nanoseconds: bigint, timeUnit: bigint): number {
  const units = Number(nanoseconds / timeUnit) + Number(nanoseconds % timeUnit) / Number(timeUnit);
  return Number.isInteger(units) ? units : Number(units.toPrecision(15));
}
