// Dynamic programming over the sets of planes that have landed, one landing a layer, in order of time.
//
// A label is a lane for each runway, and stands for all their timings, followed by the other planes no earlier than
// the last of its own. It is dropped if its bound reaches the cutoff, or if another label of its set is no worse
// whatever follows. A layer that is still too wide is cut to a beam, and then the sweep proves less.
import { earliestWithin } from "./curve.js";
import { EMPTY_LANE, extended, LONG_AGO, regret, type Lane } from "./lane.js";
import { latestWithin, leastSum, outlookAt, outlookOf, type Outlook, type Stretch } from "./outlook.js";
import type { Arrival, Traffic } from "./traffic.js";

interface Label {
  /** By their `best`, the latest first. */
  readonly lanes: readonly Lane[];
  readonly cost: number;
  /** On the schedules that begin with it, or with a label whose place it took. */
  bound: number;
  /** In a schedule below the cutoff nothing more lands before `now`, and the lanes cost at most `slack` more. */
  readonly now: number;
  readonly slack: number;
}

/** The planes before `next` have landed, except for those `passed`. */
interface State {
  readonly passed: readonly Arrival[];
  readonly next: number;
  readonly hash: number;
  readonly sameHash: State | undefined;
  readonly outlook: Outlook;
  /** The first of the latest times of the planes in the air. */
  readonly deadline: number;
  labels: Label[];
}

export interface Request extends Stretch {
  /** Only cheaper schedules are sought. */
  readonly cutoff: number;
  readonly width: number;
  /** Whether to go on with a beam when a layer is wider than `width`. */
  readonly narrows: boolean;
}

export interface Finding {
  readonly lanes: readonly Lane[] | undefined;
  /** Of `lanes`, or else the cutoff. It is proved to be the least if `bound` equals it. */
  readonly cost: number;
  readonly bound: number;
}

/** Counts the work of all sweeps. */
export interface Effort {
  explored: number;
  stored: number;
  /** Since the last pause. */
  work: number;
}

const WORK_BETWEEN_PAUSES = 20_000;
const MOST_RIVALS = 200;

export class Sweep {
  private layer: State[] = [];
  private readonly byHash = new Map<number, State>();
  /** The least bound of what was left out for want of room. */
  private lost = Infinity;
  /** For each plane, the first of the earliest and of the latest times from it on. */
  private readonly openings: Float64Array;
  private readonly deadlines: Float64Array;

  constructor(
    private readonly traffic: Traffic,
    private readonly request: Request,
    private readonly effort: Effort,
  ) {
    const { first, end } = request;
    this.openings = new Float64Array(end - first + 1).fill(Infinity);
    this.deadlines = this.openings.slice();
    for (let k = end - first - 1; k >= 0; k--) {
      const { earliest, latest } = traffic.arrivals[first + k]!;
      this.openings[k] = Math.min(earliest, this.openings[k + 1]!);
      this.deadlines[k] = Math.min(latest, this.deadlines[k + 1]!);
    }
  }

  *run(): Generator<void, Finding> {
    const { request, effort } = this;
    const { first, end, cutoff, floors } = request;
    const lanes = Array.from({ length: this.traffic.runways }, () => EMPTY_LANE);
    const start = { lanes, cost: 0, bound: floors[0]!, now: LONG_AGO, slack: Infinity };
    this.stateOf([], first, 0, LONG_AGO).labels.push(start);

    for (let landed = first; landed < end && this.layer.length > 0; landed++) {
      const states = this.layer;
      this.layer = [];
      this.byHash.clear();
      for (const state of states) {
        this.expand(state);
        if (effort.work < WORK_BETWEEN_PAUSES) continue;
        effort.work = 0;
        yield;
      }
      if (!this.narrow()) return { lanes: undefined, cost: cutoff, bound: this.lost };
    }

    const best = this.layer[0]?.labels.reduce((a, b) => (b.cost < a.cost ? b : a));
    const cost = best?.cost ?? cutoff;
    return { lanes: best?.lanes, cost, bound: Math.min(cost, this.lost) };
  }

  /** False if the layer is too wide and the sweep is to end. */
  private narrow(): boolean {
    const { width, narrows } = this.request;
    const bounds: number[] = [];
    for (const { labels } of this.layer) for (const { bound } of labels) bounds.push(bound);
    this.effort.stored = Math.max(this.effort.stored, bounds.length);

    if (bounds.length > width) {
      const sorted = Float64Array.from(bounds).sort();
      this.lost = Math.min(this.lost, sorted[narrows ? width : 0]!);
      if (!narrows) return false;

      const threshold = sorted[width]!;
      let ties = width - sorted.indexOf(threshold);
      for (const state of this.layer)
        state.labels = state.labels.filter(
          ({ bound }) => bound < threshold || (bound === threshold && ties-- > 0),
        );
    }
    this.layer = this.layer.filter(({ labels }) => labels.length > 0);
    return true;
  }

  private expand(state: State): void {
    const { first, end, cutoff, narrows, width } = this.request;
    const { passed, next, labels, outlook } = state;
    const cheapest = labels.reduce((least, { cost }) => Math.min(least, cost), Infinity);
    const horizon = Math.min(state.deadline, latestWithin(outlook, cutoff - 1 - cheapest));

    for (const arrival of passed) this.landNext(state, arrival, cheapest, horizon);

    const reach = narrows ? next + 4 + 2 * Math.log2(width) : end;
    for (let index = next; index < end && this.openings[index - first]! <= horizon; index++) {
      if (index >= reach) {
        for (const { bound } of labels) this.lost = Math.min(this.lost, bound);
        break;
      }
      this.landNext(state, this.traffic.arrivals[index]!, cheapest, horizon);
    }
  }

  /** Adds the labels in which `arrival` is the next to land, which it does by `horizon` if at all. */
  private landNext(state: State, arrival: Arrival, cheapest: number, horizon: number): void {
    const { traffic, effort } = this;
    const { first, cutoff, floors } = this.request;
    const budget = cutoff - 1 - floors[Math.max(state.next, arrival.index + 1) - first]!;
    effort.work++;
    if (soonestWithin(arrival, budget - cheapest) > horizon) return;
    const until = Math.min(horizon, this.lastChance(state, arrival, cheapest));

    let successor: State | undefined;
    for (const label of state.labels) {
      const soonest = Math.max(label.now, soonestWithin(arrival, budget - label.cost));
      if (soonest > until || label.cost + outlookAt(state.outlook, soonest) >= cutoff) continue;

      let hasTriedClear = false;
      for (const lane of label.lanes) {
        // Runways on which nothing holds any plane back are alike.
        if (lane.best + (lane.arrival?.longest ?? 0) + lane.overhang <= soonest) {
          if (hasTriedClear) continue;
          hasTriedClear = true;
        }
        if (lane.earliest + (lane.arrival?.separations[arrival.kind] ?? 0) > until) continue;

        effort.explored++;
        effort.work += 4;
        const longer = extended(lane, arrival, traffic);
        if (longer === undefined) continue;
        if (longer.heldFrom < lane.length) effort.work += 4 * longer.length;
        successor ??= this.successorOf(state, arrival, longer.best);
        this.offer(successor, label, longer, soonest, until);
      }
    }
  }

  /**
   * The last time at which `arrival` need be tried as the next to land. Any later, it could change places with a
   * plane of its kind that is still in the air, for less or for the same and a step towards the order of targets.
   */
  private lastChance({ passed, next }: State, arrival: Arrival, cheapest: number): number {
    const { first, end, cutoff, floors } = this.request;
    const { arrivals } = this.traffic;
    const count = passed.length + Math.min(end, Math.max(next, arrival.index) + 8) - next;

    let last = arrival.latest;
    for (let k = 0; k < count; k++) {
      const other = k < passed.length ? passed[k]! : arrivals[next + k - passed.length]!;
      if (other.kind !== arrival.kind || other === arrival) continue;

      const slack = cutoff - 1 - cheapest - floors[Math.max(next, other.index + 1) - first]!;
      const latest =
        other.lateCost === 0
          ? other.latest
          : Math.min(other.latest, other.target + Math.floor(slack / other.lateCost));
      if (latest > arrival.latest) continue;

      if (other.index < arrival.index && (other.lateCost >= arrival.lateCost || latest < arrival.target))
        last = Math.min(last, (other.earlyCost <= arrival.earlyCost ? other.earliest : other.target) - 1);
      else if (other.lateCost > arrival.lateCost) last = Math.min(last, other.target - 1);
    }
    return last;
  }

  private successorOf({ passed, next, hash }: State, arrival: Arrival, around: number): State {
    const { index } = arrival;
    const rest = passed.filter((other) => other !== arrival);
    for (let skipped = next; skipped < index; skipped++) rest.push(this.traffic.arrivals[skipped]!);

    const mixed = Math.imul(index + 1, 0x9e3779b1);
    const share = Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 2;
    return this.stateOf(rest, Math.max(next, index + 1), hash ^ share, around);
  }

  private stateOf(passed: readonly Arrival[], next: number, hash: number, around: number): State {
    const sameHash = this.byHash.get(hash);
    for (let known = sameHash; known !== undefined; known = known.sameHash) {
      if (known.next === next && known.passed.every((arrival, k) => arrival === passed[k])) return known;
    }

    const outlook = outlookOf(passed, next, around + this.traffic.longest, this.request, this.traffic);
    let deadline = this.deadlines[next - this.request.first]!;
    for (const { latest } of passed) deadline = Math.min(deadline, latest);

    const state = { passed, next, hash, sameHash, outlook, deadline, labels: [] };
    this.effort.work += 8 + outlook.length;
    this.byHash.set(hash, state);
    this.layer.push(state);
    return state;
  }

  /** `longer` takes the place of its parent in `label`, with its last plane between `from` and `until`. */
  private offer(state: State, label: Label, longer: Lane, from: number, until: number): void {
    const { cutoff } = this.request;
    const { outlook } = state;
    const delay = this.traffic.runways === 1 ? longer.arrival!.shortest : 0;
    from = Math.max(from, longer.earliest);
    until = Math.min(until, state.deadline - delay);
    if (from > until) return;

    let others = 0;
    for (const lane of label.lanes) if (lane !== longer.parent) others += lane.cost;
    const bound = Math.max(label.bound, others + leastSum(longer, outlook, delay, from, until));
    if (bound >= cutoff) return;

    const cost = others + longer.cost;
    const lanes = replaced(label.lanes, longer);
    let now = LONG_AGO;
    let slack = 0;
    for (let round = 0; round < 2; round++) {
      slack = cutoff - 1 - cost - outlookAt(outlook, now + delay);
      if (slack < 0) return;
      for (const lane of lanes) now = Math.max(now, earliestWithin(lane, slack));
    }
    this.keep(state.labels, { lanes, cost, bound, now, slack });
  }

  private keep(labels: Label[], label: Label): void {
    const rivals = Math.min(labels.length, MOST_RIVALS);
    for (let k = 0; k < rivals; k++) {
      const rival = labels[k]!;
      if (!this.dominates(rival, label)) continue;
      rival.bound = Math.min(rival.bound, label.bound);
      labels[k] = labels[k >> 1]!;
      labels[k >> 1] = rival;
      return;
    }

    for (let k = rivals - 1; k >= 0; k--) {
      if (!this.dominates(label, labels[k]!)) continue;
      label.bound = Math.min(label.bound, labels[k]!.bound);
      labels[k] = labels.at(-1)!;
      labels.pop();
    }
    labels.push(label);
  }

  private dominates(rival: Label, { lanes, cost, now, slack }: Label): boolean {
    if (rival.cost > cost) return false;
    this.effort.work++;

    // No lane's regret is less than the difference of the least costs.
    let margin = cost - rival.cost;
    for (let runway = 0; runway < lanes.length && margin >= 0; runway++) {
      const [theirs, ours] = [rival.lanes[runway]!, lanes[runway]!];
      margin -= regret(theirs, ours, now, slack, this.traffic) - (theirs.cost - ours.cost);
    }
    return margin >= 0;
  }
}

/** The first time at which the plane costs at most `slack`. */
function soonestWithin({ earliest, target, earlyCost }: Arrival, slack: number): number {
  if (slack < 0) return Infinity;
  return earlyCost === 0 ? earliest : Math.max(earliest, target - Math.floor(slack / earlyCost));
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
