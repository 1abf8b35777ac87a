// Dynamic programming over the sets of planes that have landed, one landing a layer, in order of time.
//
// A label is dropped if its bound reaches the cutoff, or if another one of its set is no worse. A layer that is
// still too wide is cut to a beam, and then the sweep proves only the least bound that it lost.
import { earliestWithin } from "./curve.js";
import { lastChance } from "./exchange.js";
import { EMPTY_LANE, extended, LONG_AGO, type Lane } from "./lane.js";
import { Layer, type Effort, type Label, type State } from "./layer.js";
import { latestWithin, leastSum, outlookAt, type Stretch } from "./outlook.js";
import type { Pricing } from "./prices.js";
import type { Arrival, Traffic } from "./traffic.js";

export interface Request extends Stretch {
  /** Only cheaper schedules are sought. */
  readonly cutoff: number;
  readonly width: number;
  /** Of a layer that is wider than `width`. If it must be all, the sweep ends there. */
  readonly keeps: "cheapest" | "soonest" | "all";
  readonly pricing?: Pricing | undefined;
}

export interface Finding {
  readonly lanes: readonly Lane[] | undefined;
  /** Of `lanes`, or else the cutoff. It is proved to be the least if `bound` equals it. */
  readonly cost: number;
  readonly bound: number;
  /** How many planes it got down. */
  readonly landed: number;
}

/** Of a layer, so that it takes a few hundred megabytes at most. */
export const WIDEST = 2 ** 16;

const WORK_BETWEEN_PAUSES = 20_000;
/** A sweep that needs more than this on average gives up. */
const WORK_FOR_A_LABEL = 1000;

export function sweep(request: Request, traffic: Traffic, effort: Effort): Generator<void, Finding> {
  return new Sweep(request, traffic, effort).run();
}

class Sweep {
  private readonly layer: Layer;
  /** For each plane, the first of the earliest times from it on. */
  private readonly openings: Float64Array;
  /** The least bound of what was left out for want of room. */
  private lost = Infinity;
  /** A label with this bound has no place in the layer: the cutoff, or less once the beam is full. */
  private bar: number;
  private allowance: number;

  constructor(
    private readonly request: Request,
    private readonly traffic: Traffic,
    private readonly effort: Effort,
  ) {
    const { first, end, cutoff, width } = request;
    this.openings = new Float64Array(end - first + 1).fill(Infinity);
    const deadlines = this.openings.slice();
    for (let k = end - first - 1; k >= 0; k--) {
      const { earliest, latest } = traffic.arrivals[first + k]!;
      this.openings[k] = Math.min(earliest, this.openings[k + 1]!);
      deadlines[k] = Math.min(latest, deadlines[k + 1]!);
    }
    this.layer = new Layer(traffic, request, deadlines, effort);
    this.bar = cutoff;
    this.allowance = WORK_FOR_A_LABEL * traffic.runways * width * (end - first) + WORK_BETWEEN_PAUSES;
  }

  *run(): Generator<void, Finding> {
    const { layer } = this;
    const { first, end, cutoff, floors, width, keeps, pricing } = this.request;
    const lanes = Array.from({ length: this.traffic.runways }, () => EMPTY_LANE);
    const credit = pricing?.prices.reduce((sum, price) => sum + price) ?? 0;
    layer.keep(layer.start(credit), {
      lanes,
      cost: 0,
      ending: 0,
      bound: floors[0]!,
      now: LONG_AGO,
      slack: Infinity,
    });

    let states = layer.take();
    let landed = 0;
    for (; first + landed < end && states.length > 0; landed++) {
      this.bar = cutoff;
      for (const state of states) {
        yield* this.expand(state);
        if (this.allowance < 0 || (keeps === "all" && layer.size > width))
          return { lanes: undefined, cost: cutoff, bound: Math.min(this.lost, leastBound(states)), landed };
        if (layer.size > 2 * width) this.narrow();
      }
      if (layer.size > width) this.narrow();
      states = layer.take();
    }

    const best = states[0]?.labels.reduce((a, b) => (b.cost < a.cost ? b : a));
    const cost = best?.cost ?? cutoff;
    return { lanes: best?.lanes, cost, bound: Math.min(cost, this.lost), landed };
  }

  /** The soonest labels are those whose runways are free first, and a little those with no urgent plane left. */
  private narrow(): void {
    const { width, keeps } = this.request;
    const { longest } = this.traffic;
    const busyness = ({ lanes, now }: Label, { deadline }: State): number =>
      lanes.reduce((sum, { best }) => sum + Math.max(best, now - longest), 0) -
      Math.min(deadline, -LONG_AGO) / 4;

    const lost = this.layer.narrow(width, keeps === "soonest" ? busyness : ({ bound }) => bound);
    this.lost = Math.min(this.lost, lost);
    if (keeps === "cheapest") this.bar = Math.min(this.bar, lost);
  }

  /** A beam passes over only so many planes at once. */
  private *expand(state: State): Generator<void, void> {
    const { effort } = this;
    const { first, end, cutoff, keeps, width } = this.request;
    const { passed, next, labels, outlook } = state;
    const cheapest = labels.reduce((least, { cost }) => Math.min(least, cost), Infinity);
    const horizon = Math.min(state.deadline, latestWithin(outlook, cutoff - 1 - cheapest));

    let choices = keeps === "all" ? Infinity : 4 + 2 * Math.log2(width);
    for (
      let k = -passed.length;
      k < 0 || (next + k < end && this.openings[next + k - first]! <= horizon);
      k++
    ) {
      if (choices <= 0) {
        this.lost = Math.min(this.lost, leastBound([state]));
        return;
      }
      const arrival = k < 0 ? passed[passed.length + k]! : this.traffic.arrivals[next + k]!;
      if (this.landNext(state, arrival, cheapest, horizon) && k >= 0) choices--;

      if (effort.work < WORK_BETWEEN_PAUSES) continue;
      this.allowance -= effort.work;
      effort.work = 0;
      yield;
    }
  }

  /** Adds the labels in which `arrival` is the next to land, which it does by `horizon`. False if it cannot be. */
  private landNext(state: State, arrival: Arrival, cheapest: number, horizon: number): boolean {
    const { traffic, effort, request } = this;
    const { first, cutoff, floors, pricing } = request;
    const budget = cutoff - 1 - floors[Math.max(state.next, arrival.index + 1) - first]!;
    effort.work += 1 + (state.passed.length >> 4);
    if (soonestFor(arrival, budget - cheapest) > horizon) return false;

    const until = Math.min(
      horizon,
      lastChance(arrival, state, cutoff - 1 - cheapest, request, traffic.arrivals),
    );
    const credit = state.credit - (pricing?.prices[arrival.index - first] ?? 0);
    let successor: State | undefined;
    for (const label of state.labels) {
      const soonest = Math.max(label.now, soonestFor(arrival, budget - label.cost));
      if (soonest > until || label.cost + outlookAt(state.outlook, soonest) >= cutoff) continue;

      // Runways on which nothing holds any plane back are alike.
      let hasTriedClear = false;
      for (const lane of label.lanes) {
        const isClear = lane.best + (lane.arrival?.longest ?? 0) + lane.overhang <= soonest;
        if (isClear && hasTriedClear) continue;
        hasTriedClear ||= isClear;
        if (lane.earliest + (lane.arrival?.separations[arrival.kind] ?? 0) > until) continue;

        const longer = extended(lane, arrival, traffic);
        effort.explored++;
        if (longer === undefined) continue;
        effort.work += 4 + longer.tangled * (4 + (longer.tangled >> 2));

        const from = Math.max(soonest, longer.earliest);
        if (from > until) continue;
        const bound = Math.max(label.bound, Math.ceil(credit + this.relaxedCost(label, longer, from, until)));
        if (bound >= this.bar) continue;
        successor ??= this.layer.successor(state, arrival, credit, longer.best);
        this.offer(successor, label, longer, { from, until, bound });
      }
    }
    return successor !== undefined;
  }

  /** Of the lanes with `longer` in the place of its parent, and of the paths of the relaxation after them. */
  private relaxedCost({ lanes }: Label, longer: Lane, from: number, until: number): number {
    const relaxation = this.request.pricing?.relaxation;
    if (relaxation === undefined) return 0;

    const replacedAt = lanes.indexOf(longer.parent!);
    let sum = relaxation.leastAfter(longer, from, until);
    for (let runway = 0; runway < lanes.length; runway++) {
      const lane = lanes[runway]!;
      if (runway === replacedAt) continue;
      const afterOwn = lane === EMPTY_LANE ? -Infinity : relaxation.leastAfter(lane, lane.earliest, until);
      sum += Math.max(afterOwn, lane.cost + relaxation.leastFrom(from));
    }
    this.effort.work += 3 * lanes.length;
    return sum;
  }

  /** `longer` takes the place of its parent in `label`, with its last plane between `from` and `until`. */
  private offer(
    state: State,
    label: Label,
    longer: Lane,
    known: Record<"from" | "until" | "bound", number>,
  ): void {
    const { outlook } = state;
    const delay = this.traffic.runways === 1 ? longer.arrival!.shortest : 0;
    const until = Math.min(known.until, state.deadline - delay);
    if (known.from > until) return;

    let others = 0;
    for (const lane of label.lanes) if (lane !== longer.parent) others += lane.cost;
    const bound = Math.max(known.bound, others + leastSum(longer, outlook, delay, known.from, until));
    if (bound >= this.bar) return;

    const cost = others + longer.cost;
    const lanes = replaced(label.lanes, longer);
    let now = LONG_AGO;
    let slack = 0;
    for (let round = 0; round < 2; round++) {
      slack = this.request.cutoff - 1 - cost - outlookAt(outlook, now + delay);
      if (slack < 0) return;
      for (const lane of lanes) now = Math.max(now, earliestWithin(lane, slack));
    }
    const ending = lanes.reduce((hash, { arrival }) => (hash * 1021 + (arrival?.kind ?? -1)) & 0xfffff, 0);
    this.layer.keep(state, { lanes, cost, ending, bound, now, slack });
  }
}

function leastBound(states: readonly State[]): number {
  let least = Infinity;
  for (const { labels } of states) for (const { bound } of labels) least = Math.min(least, bound);
  return least;
}

/** The first time at which the plane costs at most `budget`. */
function soonestFor({ earliest, target, earlyCost }: Arrival, budget: number): number {
  if (budget < 0) return Infinity;
  return earlyCost === 0 ? earliest : Math.max(earliest, target - Math.floor(budget / earlyCost));
}

function replaced(lanes: readonly Lane[], longer: Lane): Lane[] {
  const result = lanes.slice();
  let place = lanes.indexOf(longer.parent!);
  for (; place > 0 && result[place - 1]!.best < longer.best; place--) result[place] = result[place - 1]!;
  for (; place + 1 < lanes.length && result[place + 1]!.best > longer.best; place++)
    result[place] = result[place + 1]!;
  result[place] = longer;
  return result;
}
