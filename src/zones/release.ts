// Lets go of clocks that have passed their ceilings, so that a search ends though clocks grow without bound.
//
// Valuations that differ only above the ceilings have the same future, so only the cheapest of them counts
// (Bouyer, Colange and Markey, 2016). They project such clocks away in every test of inclusion; here it is done
// once, when a zone is made. The finite bounds of what is left stay within a multiple of the ceilings, so there
// are finitely many matrices, and by Dickson's lemma no endless series of prices on one without an inclusion.
import { constantOf, opposite, UNBOUNDED, type Bound } from "./bounds.js";
import { allows, constrain } from "./dbm.js";
import { eliminate } from "./facets.js";
import type { PricedZone, PricedZones } from "./priced.js";
import type { Ceilings } from "./simulation.js";

/** A zone is split at a clock's ceiling only when it bounds the clock by more than this many ceilings. */
const DRIFT = 2;

/** Forgets each clock that is past its ceilings. `restoreReleased` must follow before any guard is applied. */
export function release(union: PricedZones, ceilings: Ceilings): void {
  for (let index = 0; index < union.size;) {
    if (!releaseSome(union, index, ceilings)) index++;
  }
}

/** Says of each forgotten clock that it is above its upper guards. Done after a delay, this adds no facet to it. */
export function restoreReleased(union: PricedZones, { upper }: Ceilings): void {
  for (let index = 0; index < union.size; index++) {
    const zone = union.at(index);
    for (let clock = 1; clock < zone.dimension; clock++) {
      if (zone.bounds[clock] === UNBOUNDED) constrain(zone, 0, clock, upper[clock]!);
    }
  }
}

/** Whether the zone bounds the clock, from either side, by a constant far beyond the given one. */
export function hasDrifted(zone: PricedZone, clock: number, constant: number): boolean {
  return Math.max(largestBound(zone, clock), -constantOf(zone.bounds[clock]!)) > DRIFT * constant;
}

/** Whether the clock is past its upper guards, and can pass all the others at no cost. */
export function isSpent(zone: PricedZone, clock: number, upper: Bound): boolean {
  return zone.bounds[clock]! <= upper && zone.rates[clock] === 0 && largestBound(zone, clock) === -Infinity;
}

/** True if it narrowed or replaced the zone, which then needs another look. */
function releaseSome(union: PricedZones, index: number, { lower, upper }: Ceilings): boolean {
  const zone = union.at(index);
  for (let clock = 1; clock < zone.dimension; clock++) {
    const least = zone.bounds[clock]!;
    if (least === UNBOUNDED || least > upper[clock]!) continue;

    const priced = zone.rates[clock] !== 0;
    if (least > lower[clock]! && (priced || largestBound(zone, clock) > -Infinity)) continue;
    eliminate(union, index, clock);
    if (priced) return true;
  }

  for (let clock = 1; clock < zone.dimension; clock++) {
    const ceiling = Math.min(lower[clock]!, upper[clock]!);
    if (zone.bounds[clock] === UNBOUNDED || largestBound(zone, clock) <= -DRIFT * constantOf(ceiling))
      continue;
    if (!allows(zone, 0, clock, ceiling)) continue;

    constrain(union.add(zone), 0, clock, ceiling);
    constrain(zone, clock, 0, opposite(ceiling));
    return true;
  }
  return false;
}

/** The largest constant by which the clock is bounded from above, or `-Infinity` if it is free to rise. */
function largestBound({ dimension, bounds }: PricedZone, clock: number): number {
  let largest = -Infinity;
  for (let other = 0; other < dimension; other++) {
    const bound = bounds[clock * dimension + other]!;
    if (other !== clock && bound !== UNBOUNDED) largest = Math.max(largest, constantOf(bound));
  }
  return largest;
}
