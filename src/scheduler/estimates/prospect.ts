// The bound for one alternative of the goal: what the processes still pay, each on its own, and the time that all need.
import type { State } from "../../search/compile/compiler.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Ages, Forecast } from "./forecast.js";
import type { Journey } from "./journey.js";
import { ageBy, leastOf, type Outlay } from "./outlay.js";
import type { Stages } from "./outline.js";
import type { Precedences } from "./precedences.js";
import type { Quota } from "./quota.js";
import type { Tariff } from "./tariff.js";
import type { Workload } from "./workload.js";

/** A process that pays `weight` for each unit of time until it first is at its goal, and the `rest` besides. */
export interface Waiter {
  readonly journey: Journey;
  readonly weight: number;
  readonly rest: Forecast;
}

export interface Findings {
  /** What a unit of time costs at the least. */
  readonly baseRate: number;
  readonly journeys: readonly Journey[];
  readonly workloads: readonly Workload[];
  readonly precedences: Precedences;
  readonly deliveries: readonly (Quota | Tariff)[];
  /** No two have a supplier in common. */
  readonly charges: readonly Tariff[];
  /** For clocks that are never reset: the least and the most that they can show at the goal. */
  readonly floors: readonly (readonly [clock: number, least: number])[];
  readonly horizons: readonly (readonly [clock: number, most: number])[];
  /** None unless they queue for a resource. */
  readonly waiters: readonly Waiter[];
}

export class Prospect {
  /** By process. */
  private readonly weights: Float64Array;
  private readonly times: Float64Array;

  // The state that is being looked at.
  private state: State = new Int32Array(0);
  private stages: Stages = [];

  constructor(
    readonly findings: Findings,
    private readonly outlay: Outlay,
    processes: number,
  ) {
    this.weights = new Float64Array(processes);
    this.times = new Float64Array(processes);
  }

  /** Undefined where the model is about to fail. */
  boundOf(state: State, stages: Stages, zone: PricedZone): number | undefined {
    const { journeys, waiters, charges, baseRate } = this.findings;
    const { outlay } = this;
    this.state = state;
    this.stages = stages;

    let floor = 0;
    for (const { process, cost } of journeys) floor += cost.floorAt(stages[process]!);
    if (floor === Infinity)
      return journeys.some(({ process, failing }) => failing.has(stages[process]!)) ? undefined : Infinity;
    if (this.isTooLate(zone)) return Infinity;

    const queued = waiters.length > 0 ? this.boundByQueues(zone, floor) : 0;
    for (const charge of charges) floor += charge.costLeft(state, stages);
    outlay.begin(zone, floor);
    for (const { process, cost } of journeys) outlay.addLine(cost, stages[process]!);
    const bound = this.withTime(outlay.minimum(), baseRate);
    if (!outlay.undershoots) return Math.max(queued, bound);

    outlay.begin(zone, floor);
    return Math.max(queued, bound, this.withTime(outlay.minimum(), baseRate));
  }

  private withTime(least: number, rate: number): number {
    if (rate === 0 || least === -Infinity) return least;
    return least + roundedUp(rate * this.timeLeft(this.outlay.agesAt(rate)));
  }

  /** It need not be whole. */
  private timeLeft(ages: Ages): number {
    const { journeys, workloads, deliveries, floors, precedences } = this.findings;
    const { state, stages } = this;
    let left = 0;
    if (workloads.length > 0) precedences.lookAt(stages, ages);
    for (const [clock, least] of floors) left = Math.max(left, least - ages(clock));
    for (const { process, time } of journeys) left = Math.max(left, time.leftAt(stages[process]!, ages));
    for (const workload of workloads) left = Math.max(left, workload.timeLeft(stages, ages));
    for (const delivery of deliveries) left = Math.max(left, delivery.timeLeft(state, stages, ages));
    return left;
  }

  private isTooLate(zone: PricedZone): boolean {
    const { journeys, horizons } = this.findings;
    let reference = 0;
    const ages: Ages = (clock) => ageBy(zone, reference, clock);

    for (const { process, deadlines } of journeys) {
      for (const { clock, overrun } of deadlines) {
        const least = leastOf(zone, (reference = clock));
        if (least > -Infinity && least + overrun.leftAt(this.stages[process]!, ages) > 0) return true;
      }
    }
    for (const [clock, most] of horizons) {
      const least = leastOf(zone, (reference = clock));
      if (least > -Infinity && least + roundedUp(this.timeLeft(ages)) > most) return true;
    }
    return false;
  }

  /** Each waiter pays for the time until it is done, and at one of the resources they cannot all go first. */
  private boundByQueues(zone: PricedZone, floor: number): number {
    const { waiters, workloads, precedences, baseRate } = this.findings;
    const { outlay, stages, weights, times } = this;
    let [rate, added] = [baseRate, floor];
    for (const { journey, weight, rest } of waiters) {
      const stage = stages[journey.process]!;
      rate += weights[journey.process] = journey.arrival.end(stage) === 0 ? 0 : weight;
      added += rest.floorAt(stage) - journey.cost.floorAt(stage);
    }
    if (rate === baseRate) return 0;

    outlay.begin(zone, added);
    const least = outlay.minimum();
    const ages = outlay.agesAt(rate);
    let alone = baseRate > 0 ? baseRate * this.timeLeft(ages) : 0;
    if (baseRate === 0) precedences.lookAt(stages, ages);
    for (const { journey } of waiters) {
      const { process, time } = journey;
      alone += weights[process]! * (times[process] = time.leftAt(stages[process]!, ages));
    }

    let delay = 0;
    for (const workload of workloads)
      delay = Math.max(delay, workload.delayCost(stages, ages, weights, times));
    return least + roundedUp(alone + delay);
  }
}

/** The least cost and time from a zone are whole numbers. An amount that is whole but for rounding errors stays so. */
function roundedUp(amount: number): number {
  return Math.ceil(amount * (1 - 1e-12));
}
