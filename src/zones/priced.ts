// Zones with an affine cost (Larsen et al., "As Cheap as Possible", 2001), and reusable lists of them.
import type { Constraints } from "./constraints.js";
import { originZone, type Dbm } from "./dbm.js";

/** A valuation `v` of the zone costs `base` plus the sum of `rates[x] * v[x]`. */
export interface PricedZone extends Dbm {
  /** Whole numbers. Clock 0 takes the rate that makes them sum to zero. */
  readonly rates: Float64Array;
  base: number;
  /** False when runs only come arbitrarily close to these costs, because of a strict bound on the way. */
  attained: boolean;
}

/** Every clock is zero, at no cost. */
export function pricedOrigin(dimension: number): PricedZone {
  const { bounds } = originZone(dimension);
  return { dimension, bounds, rates: new Float64Array(dimension), base: 0, attained: true };
}

/** Overwrites `copy`, which has the same dimension, and returns it. */
export function copyInto(copy: PricedZone, zone: PricedZone): PricedZone {
  copy.bounds.set(zone.bounds);
  copy.rates.set(zone.rates);
  copy.base = zone.base;
  copy.attained = zone.attained;
  return copy;
}

/** Gives a zone of any dimension to work in, the same one each time. */
export function scratchZones(): (dimension: number) => PricedZone {
  const zones: PricedZone[] = [];
  return (dimension) => (zones[dimension] ??= pricedOrigin(dimension));
}

/** A union of priced zones of one dimension. It keeps its matrices when it is emptied, so it soon stops allocating. */
export class PricedZones {
  private zones: PricedZone[] = [];
  private readonly byDimension: PricedZone[][] = [];

  /** Lower it to drop the latest zones. */
  size = 0;

  at(index: number): PricedZone {
    return this.zones[index]!;
  }

  /** Empties the union, and gives it one zone with any content. */
  restart(dimension: number): PricedZone {
    this.zones = this.byDimension[dimension] ??= [];
    this.size = 1;
    return (this.zones[0] ??= pricedOrigin(dimension));
  }

  /** Appends a copy, and returns it. */
  add(zone: PricedZone): PricedZone {
    if (this.size === 0) return copyInto(this.restart(zone.dimension), zone);
    return copyInto((this.zones[this.size++] ??= pricedOrigin(zone.dimension)), zone);
  }

  /** Narrows every zone to the constraints, and drops those of which nothing is left. */
  narrow(constraints: Constraints): void {
    for (let index = this.size - 1; index >= 0; index--) {
      if (!constraints.narrow(this.at(index))) this.remove(index);
    }
  }

  /** The last zone takes the place of the removed one. */
  remove(index: number): void {
    const removed = this.zones[index]!;
    this.zones[index] = this.zones[--this.size]!;
    this.zones[this.size] = removed;
  }
}
