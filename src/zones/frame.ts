// Which of a network's clocks a zone is about, so that its size depends on those alone (after Daws and Yovine, 1996).
//
// A clock outside the frame is past its ceilings: it passes every guard from below, and fails every one from above.
import { AT_MOST_ZERO, storable, sum, UNBOUNDED } from "./bounds.js";
import type { Constraints } from "./constraints.js";
import { pricedOrigin, type PricedZone } from "./priced.js";
import type { Ceilings } from "./simulation.js";

/** The place of a clock outside the frame. */
const OUTSIDE = -1;

export class Frame {
  /** The clock at each of the first `size` places. Clock 0 is at place 0. */
  readonly clocks: Int32Array;
  /** The place of each clock. */
  readonly places: Int32Array;
  size = 1;
  /** By the size of the frame. */
  private readonly ceilings: Ceilings[] = [];

  constructor(allClocks: number) {
    this.clocks = new Int32Array(allClocks);
    this.places = new Int32Array(allClocks).fill(OUTSIDE, 1);
  }

  has(clock: number): boolean {
    return this.places[clock] !== OUTSIDE;
  }

  /** Gives the clock the next place, unless it has one. */
  add(clock: number): void {
    if (this.has(clock)) return;
    this.clocks[this.size] = clock;
    this.places[clock] = this.size++;
  }

  truncate(size: number): void {
    while (this.size > size) this.places[this.clocks[--this.size]!] = OUTSIDE;
  }

  /** The same ceilings by place. They last until the next call. */
  ceilingsOf({ lower, upper }: Ceilings): Ceilings {
    const { clocks, size } = this;
    const own = (this.ceilings[size] ??= { lower: new Int32Array(size), upper: new Int32Array(size) });
    for (let place = 0; place < size; place++) {
      own.lower[place] = lower[clocks[place]!]!;
      own.upper[place] = upper[clocks[place]!]!;
    }
    return own;
  }

  /** Rewrites constraints on clocks as constraints on places. False if one bounds an outside clock from above. */
  translate({ left, right, bounds, size }: Constraints, into: Constraints): boolean {
    into.size = 0;
    for (let k = 0; k < size; k++) {
      const first = this.places[left[k]!]!;
      const second = this.places[right[k]!]!;
      if (left[k] === right[k]) into.add(0, 0, bounds[k]!);
      else if (first === OUTSIDE) return false;
      else if (second !== OUTSIDE) into.add(first, second, bounds[k]!);
    }
    return true;
  }
}

/**
 * Lays a tight zone out anew, and leaves it tight. Each place of `into` takes the clock at its `origins`. Where the zone
 * has no such place, the clock is free, but for being within its bound in `floors`.
 */
export function rearrange(
  zone: PricedZone,
  origins: ArrayLike<number>,
  floors: Int32Array | undefined,
  into: PricedZone,
): PricedZone {
  const { dimension: width, bounds } = zone;
  const { dimension, bounds: cells, rates } = into;
  for (let row = 0, cell = 0; row < dimension; row++) {
    const origin = origins[row]!;
    const isKnown = origin !== OUTSIDE && origin < width;
    rates[row] = isKnown ? zone.rates[origin]! : 0;

    for (let column = 0, start = origin * width; column < dimension; column++, cell++) {
      const other = origins[column]!;
      if (!isKnown) cells[cell] = column === row ? AT_MOST_ZERO : UNBOUNDED;
      else if (other !== OUTSIDE && other < width) cells[cell] = bounds[start + other]!;
      else cells[cell] = through(bounds[start]!, floors?.[column] ?? UNBOUNDED);
    }
  }
  into.base = zone.base;
  into.attained = zone.attained;
  return into;
}

function through(first: number, second: number): number {
  return first === UNBOUNDED || second === UNBOUNDED ? UNBOUNDED : storable(sum(first, second));
}

/** Shows one zone after another with every clock in its own place. Only the cells of their frames are touched. */
export class WholeZone {
  private readonly zone: PricedZone;
  private readonly shown: Int32Array;
  private count = 0;

  constructor(allClocks: number) {
    this.zone = pricedOrigin(allClocks);
    this.zone.bounds.fill(UNBOUNDED);
    for (let clock = 0; clock < allClocks; clock++) this.zone.bounds[clock * (allClocks + 1)] = AT_MOST_ZERO;
    this.shown = new Int32Array(allClocks);
  }

  /** Clocks outside the frame are free, so the result may hold more valuations. It lasts until the next call. */
  of(zone: PricedZone, { clocks, places }: Frame): PricedZone {
    const { shown } = this;
    const { dimension, bounds, rates } = this.zone;
    for (let k = 0; k < this.count; k++) if (places[shown[k]!] === OUTSIDE) this.free(shown[k]!);

    const count = (this.count = zone.dimension);
    for (let row = 0, cell = 0; row < count; row++) {
      const clock = (shown[row] = clocks[row]!);
      rates[clock] = zone.rates[row]!;
      for (let column = 0; column < count; column++)
        bounds[clock * dimension + clocks[column]!] = zone.bounds[cell++]!;
    }
    this.zone.base = zone.base;
    this.zone.attained = zone.attained;
    return this.zone;
  }

  private free(clock: number): void {
    const { dimension, bounds, rates } = this.zone;
    rates[clock] = 0;
    for (let k = 0; k < this.count; k++) {
      const other = this.shown[k]!;
      if (other !== clock) bounds[clock * dimension + other] = bounds[other * dimension + clock] = UNBOUNDED;
    }
  }
}
