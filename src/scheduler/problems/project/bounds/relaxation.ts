// A bound on due costs by Lagrangian relaxation of the capacities (Luh and Hoitomt, 1993). Prices are first found for
// a few wide buckets of time, and then for ever finer ones.
import { Layout } from "../layout.js";
import type { Pace, Paced } from "../pace.js";
import { endOf, horizonOf } from "../project.js";
import type { Standing } from "../standing.js";
import { Ascent } from "./ascent.js";
import { Pools, type Pool } from "./pools.js";
import { forestOf, type Forest } from "./forest.js";
import { costGrainOf, timeGrainOf } from "../grain.js";
import { merged, type Merged } from "./merged.js";
import { Pricing, type Windows } from "./pricing.js";
import { Tariff } from "./tariff.js";

/** The latest relaxed plans, which between them come close to keeping the capacities. */
export interface Advice {
  /** The earliest start of each activity in those plans, then the next earliest, and so on. */
  readonly starts: readonly Float64Array[];
  /** For each mode of the layout, how often it was chosen, from 0 to 1. */
  readonly shares: Float64Array;
}

const FIRST_BUCKETS = 8;
/** Steps on each row of buckets. A small project gets more. */
const STEPS = 36;
const SMALL = 300;
/** A climb has stalled if it closes less of the gap than this. */
const LEAST_PROGRESS = 0.005;
const MOST_STALLS = 4;
/** Relaxed plans that advice is drawn from. */
const RECENT_PLANS = 15;
/** Of buckets times modes, for time, and times the largest tree or the resources, for memory. */
const MOST_CELLS = 24_000_000;
/** Far more than sums of doubles can drift. */
const DRIFT = 1e-10;

export function* relaxationOf(standing: Standing, windows: Windows, pace: Pace): Paced<Relaxation> {
  const grain = timeGrainOf(standing.project);
  const simpler = yield* merged(standing.project, grain, pace);
  yield;
  return new Relaxation(standing, simpler, grain, windows, pace);
}

class Relaxation {
  private readonly costGrain: number;
  private readonly layout: Layout;
  private readonly forest: Forest;
  private readonly windows: Windows;
  private recentStarts: Float64Array[] = [];
  private readonly meanModes: Float64Array;
  /** Resources whose prices move together. */
  private readonly sets: number[][];
  /** What a unit of time costs if every activity misses its due time by it. */
  private readonly totalRate: number;
  /** The value when every resource is free. */
  private freeValue: number | undefined;
  private tariff: Tariff;
  /** The best so far. */
  private rates: Float64Array;

  constructor(
    private readonly standing: Standing,
    private readonly merged: Merged,
    private readonly grain: number,
    { earliestStarts, latestEnds }: Windows,
    private readonly pace: Pace,
  ) {
    this.costGrain = costGrainOf(standing.project);
    this.layout = new Layout(this.merged.project);
    this.forest = forestOf(this.layout);
    this.windows = {
      earliestStarts: earliestStarts.map((time) => Math.ceil(time / grain)),
      latestEnds: latestEnds.map((time) => Math.floor(time / grain)),
    };
    this.meanModes = new Float64Array(this.layout.duration.length);
    const pools = new Pools(this.merged.project);
    this.sets = pools.main.map((pool) => [...pool.keys()]);
    const { lateCost, earlyCost } = this.layout;
    this.totalRate = lateCost.reduce((sum, late, activity) => sum + Math.max(late, earlyCost[activity]!), 0);

    const origin = this.windows.earliestStarts.reduce((least, time) => Math.min(least, time));
    const span = Math.max(1, this.busyUntil(pools) - origin);
    const width = 2 ** Math.max(0, Math.floor(Math.log2(span / FIRST_BUCKETS)));
    this.tariff = new Tariff(this.layout, origin, width, Math.ceil(span / width));
    this.rates = new Float64Array(this.tariff.cells);
    pace.spent += 2 * this.layout.weight;
  }

  get advice(): Advice {
    const shares = this.merged.modes.flatMap((modes, activity) =>
      modes.map((mode) => this.meanModes[this.layout.firstMode[activity]! + mode]!),
    );
    const ranked = this.recentStarts.map((starts) => starts.slice());
    const samples = new Float64Array(ranked.length);
    for (let activity = 0; activity < this.layout.size; activity++) {
      ranked.forEach((starts, rank) => (samples[rank] = starts[activity]!));
      samples.sort().forEach((start, rank) => (ranked[rank]![activity] = start * this.grain));
    }
    return { starts: ranked, shares: new Float64Array(shares) };
  }

  private get canRefine(): boolean {
    const { tariff, layout } = this;
    const largestTree = this.forest.trees.reduce((most, tree) => Math.max(most, tree.length), 0);
    const cells = Math.max(layout.duration.length, 4 * largestTree, 64 * layout.changeovers.length);
    return tariff.width > 1 && tariff.buckets < 32 * layout.size && 2 * tariff.buckets * cells <= MOST_CELLS;
  }

  /** Halves the buckets. */
  private refine(): void {
    const { tariff, rates, layout } = this;
    const finer = (this.tariff = new Tariff(layout, tariff.origin, tariff.width / 2, 2 * tariff.buckets));
    this.rates = new Float64Array(finer.cells).map((_, cell) => {
      const bucket = cell % finer.stride;
      if (bucket === finer.buckets) return 0;
      const coarse = Math.floor(cell / finer.stride) * tariff.stride + (bucket >> 1);
      const neighbour = bucket === 0 ? coarse : coarse + (bucket & 1 ? 1 : -1);
      return 0.75 * rates[coarse]! + 0.25 * rates[neighbour]!;
    });
  }

  /** Climbs on ever finer buckets, until that stalls or `isEnough` says so of a climb. Returns the last one's value. */
  *run(isEnough: (value: number) => boolean = () => false): Paced<number> {
    const steps = this.layout.size < SMALL ? 3 * STEPS : STEPS;
    for (let best = 0, stalls = 0; ;) {
      const value = yield* this.climb(steps);
      const { cost } = this.standing;
      stalls = value - best > LEAST_PROGRESS * Math.min(cost - best, value) && value > best ? 0 : stalls + 1;
      best = Math.max(best, value);
      if (value === Infinity || stalls === MOST_STALLS || isEnough(value)) return value;

      // A bucket hides up to its width of each activity's lateness. If that has been all of it, go straight to finer ones.
      const hides = (): boolean => this.tariff.width * this.totalRate > cost;
      const isBlind = value <= 1.01 * this.freeValue! && hides() && this.canRefine;
      if (isBlind) this.rates.fill(0);
      if (this.canRefine) this.refine();
      while (isBlind && hides() && this.canRefine) this.refine();
    }
  }

  /** Takes so many steps with the present buckets, raises the bound as it goes, and returns the best value. */
  private *climb(steps: number): Paced<number> {
    const { pace, standing, tariff, rates } = this;
    const pricing = new Pricing(this.layout, this.forest, this.windows, tariff, pace);
    const ascent = this.ascent();
    const room = this.roomIn(tariff);
    const trial = rates.slice();
    const excess = new Float64Array(rates.length);

    let best = -Infinity;
    let last = -Infinity;
    let damping = 1;
    for (let step = 0; step < steps; step++) {
      const value = yield* this.evaluate(pricing, trial, room, excess);
      if (value === Infinity) return value;
      this.freeValue ??= value;
      this.blend(pricing, 1 / Math.min(RECENT_PLANS, step + 1));

      // Prices of 0 are a corner from which every small step goes down, so they are not a place to come back to.
      if (value > best || (step === 1 && rates.every((rate) => rate === 0))) {
        best = value;
        rates.set(trial);
      }
      damping = step < 2 || value > last ? Math.min(1, 1.2 * damping) : 0.8 * damping;
      last = value;

      // After a fall that is deep beside what is left to gain, go back.
      const gap = Math.min(
        standing.cost - best,
        10 * Math.abs(best) + this.totalRate * this.layout.meanDuration,
      );
      if (value >= best - 0.3 * gap - 0.1 * Math.abs(best)) pace.spent += ascent.move(trial, excess, damping);
      else {
        trial.set(rates);
        damping /= 2;
      }
    }
    return best;
  }

  /** First steps follow the bumps that the prices already have, or else what a unit of delay costs. */
  private ascent(): Ascent {
    const { rates, sets, tariff, layout } = this;
    const grouped = new Set(sets.filter((set) => set.length > 1).flat());
    const roughness =
      rates.reduce((sum, rate, cell) => sum + Math.abs(rate - (rates[cell - 1] ?? rate)), 0) / rates.length;
    const fresh = (width: number): number =>
      (0.05 * this.totalRate * Math.sqrt((width * tariff.width) / layout.meanDuration)) / layout.size;
    return new Ascent(
      sets,
      tariff.buckets,
      (width, set) =>
        (set.length === 1 && grouped.has(set[0]!) ? 0.2 : 1) * (0.1 * roughness || fresh(width)),
    );
  }

  private *evaluate(
    pricing: Pricing,
    rates: Float64Array,
    room: Float64Array,
    excess: Float64Array,
  ): Paced<number> {
    const { pace, costGrain, tariff } = this;
    tariff.set(rates);
    pace.explored++;

    let paid = 0;
    for (const tree of this.forest.trees) {
      for (const activity of tree) {
        pricing.fill(activity, tree.at(-1)!);
        if (pace.tires()) yield;
      }
      paid += pricing.settle(tree);
    }
    if (paid === Infinity) {
      this.standing.raise(Infinity);
      return Infinity;
    }

    for (let cell = 0; cell < room.length; cell++) excess[cell] = -room[cell]!;
    for (let activity = 0; activity < this.layout.size; activity++)
      if (pricing.isHolding[activity])
        tariff.tally(excess, pricing.modes[activity]!, pricing.starts[activity]!);

    const value = paid - rates.reduce((sum, rate, cell) => sum + rate * room[cell]!, 0);
    const magnitude = this.layout.project.resources.reduce(
      (sum, { capacity }, resource) =>
        sum + capacity * tariff.totals[resource * tariff.stride + tariff.buckets]!,
      paid + this.totalRate * tariff.width,
    );
    this.standing.raise(costGrain * Math.ceil((value - DRIFT * magnitude) / costGrain));
    return value;
  }

  private blend({ starts, modes }: Pricing, weight: number): void {
    const { meanModes } = this;
    this.recentStarts = [starts.slice(), ...this.recentStarts.slice(0, RECENT_PLANS - 1)];
    for (let mode = 0; mode < meanModes.length; mode++) meanModes[mode]! *= 1 - weight;
    for (let activity = 0; activity < starts.length; activity++) {
      meanModes[modes[activity]!]! += weight;
    }
  }

  /** The time that each resource has to give in each bucket, over all its units. */
  private roomIn(tariff: Tariff): Float64Array {
    const { origin, width, buckets, stride } = tariff;
    const room = new Float64Array(this.merged.members.length * stride);
    this.merged.members.forEach((members, resource) => {
      const row = room.subarray(resource * stride, resource * stride + buckets);
      row.fill(this.layout.project.resources[resource]!.capacity * width);
      for (const { capacity, unavailable } of members) {
        for (const period of unavailable) {
          const [start, end] = [Math.max(origin, period.start / this.grain), period.end / this.grain];
          for (
            let bucket = tariff.bucketOf(start);
            bucket < buckets && origin + bucket * width < end;
            bucket++
          ) {
            const from = origin + bucket * width;
            row[bucket]! -= capacity * Math.max(0, Math.min(end, from + width) - Math.max(start, from));
          }
        }
      }
    });
    return room;
  }

  /** Prices stop a little after the best plan does, leaving aside a few stragglers that would make the buckets wide. */
  private busyUntil(pools: Pools): number {
    const { project, best } = this.standing;
    if (best === undefined) {
      const loadOf = (pool: Pool): number =>
        pools.sharesOf(pool).reduce((sum, { work }) => sum + work, 0) / pools.capacityOf(pool);
      const lastHead = this.windows.earliestStarts.reduce((latest, time) => Math.max(latest, time));
      const guess = lastHead + 3 * pools.main.reduce((most, pool) => Math.max(most, loadOf(pool)), 1);
      return Math.ceil(Math.min(guess, horizonOf(project) / this.grain));
    }

    const ends = new Float64Array(
      project.activities.map((_, activity) => endOf(project, best, activity)),
    ).sort();
    const usual = ends[Math.floor(0.95 * ends.length)]!;
    return Math.ceil((1.1 * Math.min(ends.at(-1)!, 1.5 * usual)) / this.grain) + 2;
  }
}
