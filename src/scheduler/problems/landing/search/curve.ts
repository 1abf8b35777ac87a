// What a sequence of landings costs if its last plane must be down by a given time: convex, and linear in pieces.
import { costAt, type Arrival } from "./traffic.js";

/** Values are summed from the least one upwards, so that only those beyond 2^53 can be rounded. */
export interface Curve {
  /** The least cost, which holds from the time `best` on. */
  readonly cost: number;
  readonly best: number;
  /** No timing ends before this. */
  readonly earliest: number;
  /** From `best` back to `earliest`, two numbers a piece: the time at which it begins, and how steeply it falls. */
  readonly pieces: readonly number[];
}

export function valueAt({ cost, best, pieces }: Curve, time: number): number {
  let value = cost;
  let end = best;
  for (let piece = 0; time < end; piece += 2) {
    if (piece === pieces.length) return Infinity;
    const begin = Math.max(time, pieces[piece]!);
    value += (end - begin) * pieces[piece + 1]!;
    end = begin;
  }
  return value;
}

/** The first time at which the curve is at most `slack` above its least cost. */
export function earliestWithin({ best, pieces }: Curve, slack: number): number {
  let end = best;
  for (let piece = 0; piece < pieces.length; piece += 2) {
    const rise = (end - pieces[piece]!) * pieces[piece + 1]!;
    if (rise > slack) return end - Math.floor(slack / pieces[piece + 1]!);
    slack -= rise;
    end = pieces[piece]!;
  }
  return end;
}

/** The curve after one more plane, which only `separation` from the last one holds back. None if it comes too late. */
export function followedBy(curve: Curve, separation: number, arrival: Arrival): Curve | undefined {
  const { target, latest, earlyCost, lateCost } = arrival;
  const earliest = Math.max(arrival.earliest, curve.earliest + separation);
  if (earliest > latest) return undefined;

  const pieces: number[] = [];
  let end = Math.max(target, curve.best + separation);
  let best = end;
  for (let piece = -2; end > earliest;) {
    const from = (piece < 0 ? curve.best : curve.pieces[piece]!) + separation;
    if (from >= end) {
      piece += 2;
      continue;
    }

    const begin = Math.max(from, end > latest ? latest : end > target ? target : earliest, earliest);
    const fall = (piece < 0 ? 0 : curve.pieces[piece + 1]!) + (end > target ? -lateCost : earlyCost);
    if (end > latest || fall <= 0) best = begin;
    else pieces.push(begin, fall);
    end = begin;
  }
  return { cost: valueAt(curve, best - separation) + costAt(arrival, best), best, earliest, pieces };
}
