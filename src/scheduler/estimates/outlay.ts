// The price of a zone with further costs added to it, and how far its clocks can have come for that price.
import { constantOf, UNBOUNDED } from "../../zones/bounds.js";
import { exact } from "../../zones/exact.js";
import { pricedOrigin, type PricedZone } from "../../zones/priced.js";
import type { Solver } from "../../zones/solver.js";
import type { Ages, Forecast } from "./forecast.js";
import type { Stage } from "./outline.js";

/** Stands for the one clock that carries the whole price, where there is none. */
const NO_METER = -1;

export class Outlay {
  /** Whether something was added that is less, somewhere in the zone, than the floor of its forecast. */
  undershoots = false;

  private zone = pricedOrigin(0);
  private rates = new Float64Array(0);
  private base = 0;
  private lowest = 0;

  // For `ages`.
  private rate = 0;
  private meter = NO_METER;
  private readonly known = new Map<number, number>();

  constructor(private readonly solver: Solver) {}

  begin(zone: PricedZone, added: number): void {
    if (this.rates.length !== zone.dimension) this.rates = new Float64Array(zone.dimension);
    this.rates.set(zone.rates);
    this.zone = zone;
    this.base = exact(zone.base + added);
    this.undershoots = false;
  }

  /** Replaces the floor of a forecast by the line that is highest where the clocks are lowest, if any is higher. */
  addLine(forecast: Forecast, stage: Stage): void {
    const { bounds, dimension } = this.zone;
    const slope = forecast.slopes[stage.index]!;
    if (slope === 0) return;

    let [most, clock, height] = [0, 0, 0];
    for (let k = 0; k < forecast.clocks.length; k++) {
      const other = forecast.clocks[k]!;
      if (other < 0 || bounds[other] === UNBOUNDED) continue;
      const above = forecast.lineAt(stage, k) - forecast.floorAt(stage);
      const gain = above - slope * Math.max(0, -constantOf(bounds[other]!));
      if (gain > most) [most, clock, height] = [gain, other, above];
    }
    if (most === 0) return;

    this.base = exact(this.base + height);
    this.rates[clock]! -= slope;
    this.rates[0]! += slope;
    const highest = bounds[clock * dimension]!;
    this.undershoots ||= highest === UNBOUNDED || slope * constantOf(highest) > height;
  }

  /** The least of the price over the zone, which may be `-Infinity`. */
  minimum(): number {
    this.lowest = this.solver.minimum(this.zone, this.rates);
    return this.lowest === -Infinity ? -Infinity : exact(this.base + this.lowest);
  }

  /**
   * Where time costs `rate`, to pay more than the `minimum` is as bad as to be late. So each valuation is like one that
   * comes later, and these are the ages of the clocks at the moment that stands for the minimum.
   */
  agesAt(rate: number): Ages {
    const { rates } = this;
    let [meter, priced] = [NO_METER, 0];
    for (let clock = 1; clock < rates.length; clock++) {
      if (rates[clock] === 0) continue;
      meter = clock;
      priced++;
    }
    this.meter = priced === 1 && rates[meter]! >= rate ? meter : NO_METER;
    this.rate = rate;
    if (this.meter === NO_METER) this.known.clear();
    return this.ages;
  }

  private readonly ages: Ages = (clock) => {
    const { zone, rates, rate, known } = this;
    if (this.meter !== NO_METER) return ageBy(zone, this.meter, clock);
    if (clock < 0) return Infinity;
    if (!known.has(clock)) {
      rates[clock]! -= rate;
      rates[0]! += rate;
      known.set(clock, Math.ceil((this.lowest - this.solver.minimum(zone, rates)) / rate));
      rates[clock]! += rate;
      rates[0]! -= rate;
    }
    return known.get(clock)!;
  };
}

/** The least that a clock shows in the zone, or `-Infinity` if it has been let go. */
export function leastOf({ bounds }: PricedZone, clock: number): number {
  return bounds[clock] === UNBOUNDED ? -Infinity : -constantOf(bounds[clock]!);
}

/** The most that a clock can have shown when `reference` showed its least, which is finite. */
export function ageBy(zone: PricedZone, reference: number, clock: number): number {
  const lead = clock < 0 ? UNBOUNDED : zone.bounds[clock * zone.dimension + reference]!;
  return lead === UNBOUNDED ? Infinity : leastOf(zone, reference) + constantOf(lead);
}
