// Seeks the prices at which the relaxation gives its highest bound, by the volume algorithm (Barahona and Anbil, 2000).
import { costOf, type Plan } from "./plan.js";
import { Relaxation, type Grid } from "./relaxation.js";
import { costAt, type Arrival, type Traffic } from "./traffic.js";

export interface Pricing {
  /** By the order of the planes. */
  readonly prices: Float64Array;
  readonly relaxation: Relaxation;
  readonly bound: number;
}

/** Prices are multiples of its inverse, and no sum of them is beyond `LARGEST_SUM`, so nothing is rounded. */
const FINENESS = 16;
const LARGEST_SUM = 2 ** 44;

const MOST_CELLS = 2 ** 22;
/** Finer slots than this many to a separation gain nothing. */
const FINEST = 256;
const WORK_BETWEEN_PAUSES = 2 ** 20;
const ITERATIONS = 200;

// A step is this share of the one that would close the gap. It grows with success, and shrinks after some failures.
const [FIRST_PACE, SLOWEST_PACE, PATIENCE] = [0.1, 1e-4, 10];

/**
 * For the planes of `plan`, going on from `known` prices. The grid is as fine as about `work` steps allow, so the
 * size of the times does not matter. None if that is too coarse to be of use.
 */
export function* priced(
  plan: Plan,
  traffic: Traffic,
  known: Float64Array | undefined,
  work: number,
): Generator<void, Pricing | undefined> {
  const arrivals = plan
    .flatMap((landings) => landings.map(({ arrival }) => arrival))
    .sort((a, b) => a.index - b.index);
  const cost = costOf(plan);
  if (cost * arrivals.length > LARGEST_SUM) return undefined;

  const start = known ?? marginalCosts(plan, arrivals);
  const { grid, load } = gridFor(plan, arrivals, start, work / ITERATIONS);
  if (grid === undefined) return undefined;

  const relaxation = new Relaxation(arrivals, grid);
  const ascent = new Ascent(relaxation, start, cost, traffic.runways);
  for (let done = 0; done < work && ascent.step(); done += load) if (done % WORK_BETWEEN_PAUSES < load) yield;

  const { prices, bound } = ascent;
  relaxation.solve(prices);
  yield* relaxation.tabulate();
  return { prices, relaxation, bound: Math.ceil(bound) };
}

class Ascent {
  prices: Float64Array;
  bound = -Infinity;

  private trial: Float64Array;
  /** A running mean of how far each plane is from landing once. */
  private readonly direction: Float64Array;
  private pace = FIRST_PACE;
  private steps = 0;
  private failures = 0;

  constructor(
    private readonly relaxation: Relaxation,
    start: Float64Array,
    private readonly cost: number,
    private readonly runways: number,
  ) {
    this.prices = this.trial = start.map((price, k) => this.allowed(price, k));
    this.direction = new Float64Array(start.length);
  }

  /** False once there is no more to gain. */
  step(): boolean {
    const { relaxation, trial, direction, runways } = this;
    const value = trial.reduce((sum, price) => sum + price, runways * relaxation.solve(trial));

    const blend = Math.max(1 / ++this.steps, Math.min(FIRST_PACE, Math.max(FIRST_PACE / 5, this.pace)));
    let agreement = 0;
    let norm = 0;
    relaxation.visits(trial).forEach((visits, k) => {
      const shortfall = 1 - runways * visits;
      const isStuck = trial[k] === (shortfall > 0 ? relaxation.ceilings[k] : 0);
      agreement += shortfall * direction[k]!;
      direction[k]! += blend * ((isStuck ? 0 : shortfall) - direction[k]!);
      norm += direction[k]! ** 2;
    });

    if (value > this.bound) {
      [this.prices, this.bound, this.failures] = [trial, value, 0];
      if (agreement >= 0) this.pace = Math.min(2, this.pace * 1.1);
    } else if (++this.failures % PATIENCE === 0) this.pace *= 2 / 3;
    if (norm === 0 || this.pace < SLOWEST_PACE || this.bound > this.cost - 1) return false;

    const stride = (this.pace * (this.cost - this.bound)) / norm;
    this.trial = this.prices.map((price, k) => this.allowed(price + stride * direction[k]!, k));
    return true;
  }

  private allowed(price: number, k: number): number {
    return Math.max(
      0,
      Math.min(Math.round(price * FINENESS) / FINENESS, this.relaxation.ceilings[k]!, this.cost),
    );
  }
}

/** A first guess: what each plane costs, and what it costs the others by the time that it takes. */
function marginalCosts(plan: Plan, arrivals: readonly Arrival[]): Float64Array {
  const prices = new Float64Array(arrivals.length);
  for (const landings of plan) {
    let pressure = 0;
    for (let place = landings.length - 1; place >= 0; place--) {
      const { arrival, time } = landings[place]!;
      const next = landings[place + 1];
      const separation = next === undefined ? arrival.shortest : arrival.separations[next.arrival.kind]!;
      if (next !== undefined && next.time > time + arrival.longest) pressure = 0;

      const slope = time > arrival.target ? arrival.lateCost : time < arrival.target ? -arrival.earlyCost : 0;
      const before = Math.max(0, pressure + slope);
      prices[arrival.index - arrivals[0]!.index] =
        costAt(arrival, time) + (separation * (pressure + before)) / 2;
      pressure = before;
    }
  }
  return prices;
}

/** A grid on which one solution of the relaxation takes about `work` steps at most, and how many it takes. */
function gridFor(
  plan: Plan,
  arrivals: readonly Arrival[],
  prices: Float64Array,
  work: number,
): { grid?: Grid; load: number } {
  const separations = plan
    .flatMap((landings) =>
      landings.slice(1).map(({ arrival }, place) => landings[place]!.arrival.separations[arrival.kind]!),
    )
    .sort((a, b) => a - b);
  const typical = separations[separations.length >> 1] ?? 0;

  const origin = Math.min(...arrivals.map(({ earliest }) => earliest));
  const last = Math.max(arrivals.at(-1)!.target, ...plan.map((landings) => landings.at(-1)?.time ?? 0));
  const span = last + 8 * typical + 1 - origin;
  const cells = new Set(arrivals.map(({ kind }) => kind)).size * span;
  const reach = arrivals.reduce(
    (sum, { earliest, target, latest, lateCost }, k) =>
      sum + Math.min(span, latest - earliest, target - earliest + (prices[k]! + 1) / lateCost),
    0,
  );
  const volume = reach + 4 * cells;
  const finest = Math.ceil(Math.max(volume / work, cells / MOST_CELLS, typical / FINEST));
  if (finest > Math.ceil(typical / 2)) return { load: 0 };

  const lossAt = (step: number): number =>
    separations.reduce((sum, length) => sum + (length % step) + step / 16, 0);
  let step = finest;
  for (let parts = Math.floor(typical / finest); parts >= 2; parts--) {
    const other = Math.floor(typical / parts);
    if (lossAt(other) < lossAt(step)) step = other;
  }
  return {
    grid: { origin, step, slots: Math.ceil(span / step) },
    load: volume / step + 100 * arrivals.length,
  };
}
