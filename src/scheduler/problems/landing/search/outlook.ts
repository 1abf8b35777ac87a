// A lower bound on what the planes that are still in the air will cost, given the time before which none lands.
//
// The first few form a queue, which costs least in the order of Smith's rule (1956), shared between runways as by
// Eastman, Even and Isaacs (1964). Those after them cost at least what they would if they were alone. Each length of
// the queue gives a line over time, and the outlook is the upper envelope of the lines.
import { valueAt, type Curve } from "./curve.js";
import type { Arrival, Traffic } from "./traffic.js";

/** Three numbers a line, by rising slope: the time from which it is the highest, its slope, and its value at zero. */
export type Outlook = readonly number[];

/** The planes from `first` up to, and without, `end`. `floors[k - first]` is a lower bound for those from `k` on. */
export interface Stretch {
  readonly first: number;
  readonly end: number;
  readonly floors: Float64Array;
}

const LONGEST_QUEUE = 32;

/** For the planes `passed` and those from `next` on. It is sharpest for times up to `around`. */
export function outlookOf(
  passed: readonly Arrival[],
  next: number,
  around: number,
  { first, end, floors }: Stretch,
  { arrivals, runways, safeCost }: Traffic,
): Outlook {
  const lines = [-Infinity, 0, floors[next - first]!];
  const queue: Arrival[] = [];
  let slope = 0;
  let targets = 0;
  let waiting = 0;
  let own = 0;
  let load = 0;

  while (queue.length < LONGEST_QUEUE && (queue.length < passed.length || next < end)) {
    const arrival = queue.length < passed.length ? passed[queue.length]! : arrivals[next++]!;
    const { target, shortest } = arrival;
    if (target > around + load / runways + shortest) break;

    const weight = Math.min(arrival.lateCost, safeCost);
    for (const other of queue)
      waiting += Math.min(weight * other.shortest, Math.min(other.lateCost, safeCost) * shortest);
    queue.push(arrival);
    slope += weight;
    targets += weight * target;
    own += weight * shortest;
    load += shortest;

    const shared = Math.max(0, Math.floor((2 * waiting - (runways - 1) * own) / (2 * runways)));
    addLine(lines, slope, shared - targets + floors[next - first]!);
  }
  return lines;
}

function addLine(lines: number[], slope: number, value: number): void {
  for (let top = lines.length - 3; top >= 0; top -= 3) {
    const gain = slope - lines[top + 1]!;
    const deficit = lines[top + 2]! - value;
    if (gain === 0 && deficit >= 0) return;
    const from = gain === 0 ? -Infinity : Math.ceil(deficit / gain);
    if (from > lines[top]!) return void lines.push(from, slope, value);
    lines.length = top;
  }
  lines.push(-Infinity, slope, value);
}

export function outlookAt(lines: Outlook, time: number): number {
  let line = lines.length - 3;
  while (lines[line]! > time) line -= 3;
  return lines[line + 1]! * time + lines[line + 2]!;
}

/** The last time at which the outlook is at most `ceiling`. */
export function latestWithin(lines: Outlook, ceiling: number): number {
  let latest = lines[2]! > ceiling ? -Infinity : Infinity;
  for (let line = 3; line < lines.length; line += 3)
    latest = Math.min(latest, Math.floor((ceiling - lines[line + 2]!) / lines[line + 1]!));
  return latest;
}

/** The least of `curve` at a time between `from` and `until`, plus the outlook `delay` later. The sum is convex. */
export function leastSum(curve: Curve, lines: Outlook, delay: number, from: number, until: number): number {
  const { pieces } = curve;
  let time = Math.max(from, Math.min(curve.best, until));
  let value = valueAt(curve, time);
  let least = Infinity;
  for (let line = lines.length - 3, piece = 0; ;) {
    while (lines[line]! > time + delay) line -= 3;
    const sum = value + lines[line + 1]! * (time + delay) + lines[line + 2]!;
    if (sum >= least) return least;
    least = sum;
    if (time === from) return least;

    while (pieces[piece]! >= time) piece += 2;
    const begin = Math.max(from, pieces[piece]!, Math.min(time - 1, lines[line]! - delay));
    value += (time - begin) * pieces[piece + 1]!;
    time = begin;
  }
}
