// Moves prices towards where resources are overbooked.
//
// Every bump in the prices is a bargain for someone, so smooth changes must go much faster than local ones. Prices
// therefore move in tents of every width, for each resource and for each group of alternatives together. Each tent has its
// own step, which grows while its excess keeps its sign and shrinks when that turns (Riedmiller and Braun, 1993).

const GROWTH = 1.15;
const SHRINKAGE = 0.9;
// The weight of the latest excess in the running means.
const TREND_WEIGHT = 0.3;
const SIZE_WEIGHT = 0.1;

/** The tents of one width, for one set of resources. */
interface Tents {
  readonly steps: Float64Array;
  /** The excess under each, and then its move. */
  readonly values: Float64Array;
  /** Running means of the excess, and of its size. */
  readonly trends: Float64Array;
  readonly sizes: Float64Array;
}

export class Ascent {
  /** For each set, the narrowest tents first. */
  private readonly pyramids: Tents[][];

  /** `firstStep` is for tents that are so many buckets wide. */
  constructor(
    private readonly sets: readonly (readonly number[])[],
    private readonly buckets: number,
    firstStep: (width: number, set: readonly number[]) => number,
  ) {
    this.pyramids = sets.map((set) => {
      const pyramid: Tents[] = [];
      for (let count = buckets, width = 1; ; count = (count >> 1) + 1, width *= 2) {
        const [values, trends, sizes] = [
          new Float64Array(count),
          new Float64Array(count),
          new Float64Array(count),
        ];
        pyramid.push({ steps: new Float64Array(count).fill(firstStep(width, set)), values, trends, sizes });
        if (count <= 2) return pyramid;
      }
    });
  }

  /** Both arrays have a row of `buckets + 1` cells for each resource. Returns the work done. */
  move(rates: Float64Array, excess: Float64Array, damping: number): number {
    const { buckets } = this;
    for (let cell = 0; cell < rates.length; cell++)
      if (rates[cell] === 0 && excess[cell]! < 0) excess[cell] = 0;

    this.sets.forEach((set, index) => {
      const pyramid = this.pyramids[index]!;
      const { values } = pyramid[0]!;
      values.fill(0);
      for (const resource of set)
        for (let bucket = 0; bucket < buckets; bucket++)
          values[bucket]! += excess[resource * (buckets + 1) + bucket]!;

      for (let level = 1; level < pyramid.length; level++)
        gather(pyramid[level - 1]!.values, pyramid[level]!.values);
      for (let level = pyramid.length - 1; level >= 0; level--) {
        decide(pyramid[level]!);
        if (level + 1 < pyramid.length) spread(pyramid[level + 1]!.values, pyramid[level]!.values);
      }
      for (const resource of set)
        for (let bucket = 0; bucket < buckets; bucket++)
          rates[resource * (buckets + 1) + bucket]! += damping * values[bucket]!;
    });

    for (let cell = 0; cell < rates.length; cell++) if (rates[cell]! < 0) rates[cell] = 0;
    return this.sets.length * (500 + 60 * buckets);
  }
}

function gather(narrow: Float64Array, wide: Float64Array): void {
  wide.fill(0);
  for (let at = 0; at < narrow.length; at++) {
    wide[at >> 1]! += narrow[at]!;
    wide[(at + 1) >> 1]! += narrow[at]!;
  }
}

function spread(wide: Float64Array, narrow: Float64Array): void {
  for (let at = 0; at < narrow.length; at++) narrow[at]! += (wide[at >> 1]! + wide[(at + 1) >> 1]!) / 2;
}

function decide({ steps, values, trends, sizes }: Tents): void {
  for (let at = 0; at < values.length; at++) {
    const excess = values[at]!;
    const agreement = excess * trends[at]!;
    if (agreement !== 0) steps[at]! *= agreement > 0 ? GROWTH : SHRINKAGE;
    trends[at]! += TREND_WEIGHT * (excess - trends[at]!);
    sizes[at]! += (sizes[at] === 0 ? 1 : SIZE_WEIGHT) * (Math.abs(excess) - sizes[at]!);
    values[at] = sizes[at]! > 0 ? (steps[at]! * trends[at]!) / sizes[at]! : 0;
  }
}
