// A bound on due costs by Lagrangian relaxation of the capacities (Luh and Hoitomt, 1993). Prices climb by the volume
// algorithm (Barahona and Anbil, 2000), on buckets of time that are halved whenever it stalls.
import { Layout } from "../dispatch/layout.js";
import type { Pace, Paced } from "../dispatch/pace.js";
import { endOf, horizonOf } from "../project.js";
import type { Standing } from "../standing.js";
import { forestOf, type Forest } from "./forest.js";
import { costGrainOf, timeGrainOf } from "./grain.js";
import { merged, type Merged } from "./merged.js";
import { Pricing, type Windows } from "./pricing.js";
import { Tariff } from "./tariff.js";

const T = (name: string, value: number): number => Number((globalThis as any).TUNE?.[name] ?? value);
const log = (...a: unknown[]) => (globalThis as any).LOG?.(...a);

/** The mean of the relaxed plans, which comes close to keeping the capacities. */
export interface Advice {
  /** For each activity. */
  readonly starts: Float64Array;
  /** For each mode of the layout, how often it was chosen, from 0 to 1. */
  readonly shares: Float64Array;
}

const FIRST_BUCKETS = 8;
/** Of buckets times modes and resources. */
const MOST_CELLS = 8_000_000;
/** Far more than sums of doubles can drift. */
const DRIFT = 1e-10;

export class Relaxation {
  private readonly grain: number;
  private readonly costGrain: number;
  private readonly merged: Merged;
  private readonly layout: Layout;
  private readonly forest: Forest;
  private readonly windows: Windows;
  private readonly meanStarts: Float64Array;
  private readonly meanModes: Float64Array;
  private level: { tariff: Tariff; rates: Float64Array } | undefined;

  constructor(
    private readonly standing: Standing,
    { earliestStarts, latestEnds }: Windows,
    private readonly pace: Pace,
  ) {
    const grain = (this.grain = timeGrainOf(standing.project));
    this.costGrain = costGrainOf(standing.project);
    this.merged = merged(standing.project, grain);
    this.layout = new Layout(this.merged.project);
    this.forest = forestOf(this.layout);
    this.windows = {
      earliestStarts: earliestStarts.map((time) => Math.ceil(time / grain)),
      latestEnds: latestEnds.map((time) => Math.floor(time / grain)),
    };
    this.meanStarts = new Float64Array(this.layout.size);
    this.meanModes = new Float64Array(this.layout.duration.length);
    pace.spent += 2000 * this.layout.duration.length;
  }

  get advice(): Advice {
    const shares = this.merged.modes.flatMap((modes, activity) =>
      modes.map((mode) => this.meanModes[this.layout.firstMode[activity]! + mode]!),
    );
    return { starts: this.meanStarts.map((start) => start * this.grain), shares: new Float64Array(shares) };
  }

  /** False if the buckets can get no finer. */
  refine(): boolean {
    const { layout, level } = this;
    if (level === undefined) {
      const origin = this.windows.earliestStarts.reduce((least, time) => Math.min(least, time));
      const span = Math.max(1, this.busyUntil() - origin);
      const width = 2 ** Math.max(0, Math.floor(Math.log2(span / FIRST_BUCKETS)));
      const tariff = new Tariff(layout, origin, width, Math.ceil(span / width));
      this.level = { tariff, rates: new Float64Array(tariff.rates.length - tariff.stride) };
      return true;
    }

    const { origin, width, buckets, stride } = level.tariff;
    if (width === 1 || 2 * buckets * (layout.duration.length + 8 * layout.changeovers.length) > MOST_CELLS)
      return false;
    const tariff = new Tariff(layout, origin, width / 2, 2 * buckets);
    const rates = new Float64Array(tariff.rates.length - tariff.stride).map((_, cell) => {
      const bucket = cell % tariff.stride;
      if (bucket === tariff.buckets) return 0;
      const coarse = Math.floor(cell / tariff.stride) * stride + (bucket >> 1);
      const neighbour = bucket === 0 ? coarse : coarse + (bucket & 1 ? 1 : -1);
      return 0.75 * level.rates[coarse]! + 0.25 * level.rates[neighbour]!;
    });
    this.level = { tariff, rates };
    return true;
  }

  /** Takes up to so many steps with the present buckets, and raises the bound as it goes. */
  *climb(steps: number): Paced {
    const { pace, standing } = this;
    const { tariff, rates } = this.level!;
    const pricing = new Pricing(this.layout, this.forest, this.windows, tariff, pace);
    const room = this.roomIn(tariff);
    const trial = rates.slice();
    const usage = new Float64Array(rates.length);
    const excess = new Float64Array(rates.length);
    const direction = new Float64Array(rates.length);
    const capacities = this.layout.project.resources.map(({ capacity }) => capacity);

    let best = -Infinity;
    let boldness = T("bold", 0.1);
    for (let step = 0; step < steps && boldness > 1e-4 && !standing.isSettled; step++) {
      const value = yield* this.evaluate(pricing, trial, room, usage);
      if (value === Infinity) return;
      const weight = Math.max(T("alpha", 0.1), 1 / (step + 1));
      this.blend(pricing, Math.max(T("blend", 0.05), 1 / (step + 1)));
      let agreement = 0;
      for (let cell = 0; cell < excess.length; cell++) {
        const own = usage[cell]! - room[cell]!;
        excess[cell]! += weight * (own - excess[cell]!);
        agreement += own * direction[cell]!;
      }

      if (value > best) {
        best = value;
        rates.set(trial);
        if (agreement > 0) boldness = Math.min(2, boldness * T("up", 1.3));
      } else boldness *= T("down", 0.9);

      const from = T("walk", 0) ? trial : rates;
      let norm = 0;
      const keep = Math.exp(-1 / T("smooth", 3));
      for (let row = 0; row < rates.length; row += tariff.stride) {
        const top = row + tariff.buckets;
        const capacity = capacities[row / tariff.stride]!;
        const free = (cell: number): number => (from[cell]! > 0 || excess[cell]! > 0 ? excess[cell]! : 0);
        for (let cell = row, sum = 0; cell < top; cell++) direction[cell] = sum = keep * sum + free(cell);
        for (let cell = top - 1, sum = 0; cell >= row; cell--) {
          direction[cell] = (direction[cell]! + keep * sum + T("sharp", 0) * free(cell)) / capacity;
          sum = keep * sum + free(cell);
          norm += direction[cell]! * free(cell);
        }
      }
      if (norm <= 0) break;
      const target = standing.cost < Infinity ? standing.cost : 2 * Math.abs(best) + 1;
      const size = (boldness * (target - best)) / norm;
      for (let cell = 0; cell < rates.length; cell++)
        trial[cell] = Math.max(0, from[cell]! + size * direction[cell]!);
      pace.spent += 40 * rates.length;
    }
    log("level", pace.spent, tariff.width, tariff.buckets, best, boldness);
  }

  private *evaluate(
    pricing: Pricing,
    rates: Float64Array,
    room: Float64Array,
    usage: Float64Array,
  ): Paced<number> {
    const { pace, costGrain } = this;
    const { tariff } = this.level!;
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

    usage.fill(0);
    for (let activity = 0; activity < this.layout.size; activity++)
      if (pricing.isHolding[activity])
        tariff.tally(usage, pricing.modes[activity]!, pricing.starts[activity]!);

    const value = paid - rates.reduce((sum, rate, cell) => sum + rate * room[cell]!, 0);
    const magnitude = this.layout.project.resources.reduce(
      (sum, { capacity }, resource) =>
        sum + capacity * tariff.totals[resource * tariff.stride + tariff.buckets]!,
      paid,
    );
    this.standing.raise(costGrain * Math.ceil((value - DRIFT * magnitude) / costGrain));
    return value;
  }

  private blend({ starts, modes }: Pricing, weight: number): void {
    const { meanStarts, meanModes } = this;
    for (let mode = 0; mode < meanModes.length; mode++) meanModes[mode]! *= 1 - weight;
    for (let activity = 0; activity < starts.length; activity++) {
      meanStarts[activity]! += weight * (starts[activity]! - meanStarts[activity]!);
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
  private busyUntil(): number {
    const { project, best } = this.standing;
    if (best === undefined) return Math.ceil(horizonOf(project) / this.grain);

    const ends = new Float64Array(
      project.activities.map((_, activity) => endOf(project, best, activity)),
    ).sort();
    const usual = ends[Math.floor(0.95 * ends.length)]!;
    return Math.ceil((1.1 * Math.min(ends.at(-1)!, 1.5 * usual)) / this.grain) + 2;
  }
}
