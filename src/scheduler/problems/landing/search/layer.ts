// The partial schedules with the same number of planes down, by their sets of planes, less those that are dominated.
import { LONG_AGO, regret, type Lane } from "./lane.js";
import { outlookOf, type Outlook, type Stretch } from "./outlook.js";
import type { Arrival, Traffic } from "./traffic.js";

/** A lane for each runway. It stands for all their timings, with no other plane down before the last of its own. */
export interface Label {
  /** By their `best`, the latest first. */
  readonly lanes: readonly Lane[];
  readonly cost: number;
  /** A hash of the kinds with which they end. */
  readonly ending: number;
  /** On the schedules that begin with it, or with a label whose place it took. */
  bound: number;
  /** In a schedule below the cutoff nothing more lands before `now`, and the lanes cost at most `slack` more. */
  readonly now: number;
  readonly slack: number;
}

/** The planes before `next` have landed, except for those `passed`. */
export interface State {
  readonly passed: readonly Arrival[];
  readonly next: number;
  readonly hash: number;
  readonly sameHash: State | undefined;
  readonly outlook: Outlook;
  /** The next plane must land by then, or some plane is too late. */
  readonly deadline: number;
  /** The sum of the prices of the planes in the air. */
  readonly credit: number;
  labels: Label[];
}

/** Counts the work of a whole search. */
export interface Effort {
  explored: number;
  stored: number;
  /** Since the last pause, in tenths of a microsecond or so. */
  work: number;
}

/** How many planes beyond `next` are looked at for a deadline or an exchange. */
export const LOOKAHEAD = 8;
const FRONT = 32;

export class Layer {
  states: State[] = [];
  /** The number of labels. */
  size = 0;
  private readonly byHash = new Map<number, State>();

  /** `deadlines` has, for each plane of the stretch and for its end, the first of the latest times from there on. */
  constructor(
    private readonly traffic: Traffic,
    private readonly stretch: Stretch,
    private readonly deadlines: Float64Array,
    private readonly effort: Effort,
  ) {}

  /** Hands over the states that have labels, and starts again. */
  take(): State[] {
    const states = this.states.filter(({ labels }) => labels.length > 0);
    this.effort.stored = Math.max(this.effort.stored, this.size);
    this.states = [];
    this.size = 0;
    this.byHash.clear();
    return states;
  }

  start(credit: number): State {
    return this.add([], this.stretch.first, 0, credit, LONG_AGO);
  }

  /** The state after `arrival` has landed, at about the time `around`. */
  successor({ passed, next, hash }: State, arrival: Arrival, credit: number, around: number): State {
    const { index } = arrival;
    const rest = passed.filter((other) => other !== arrival);
    for (let skipped = next; skipped < index; skipped++) rest.push(this.traffic.arrivals[skipped]!);
    this.effort.work += 1 + (rest.length >> 3);

    const mixed = Math.imul(index + 1, 0x9e3779b1);
    hash ^= Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >> 2;
    next = Math.max(next, index + 1);
    for (let known = this.byHash.get(hash); known !== undefined; known = known.sameHash) {
      if (known.next === next && known.passed.every((other, k) => other === rest[k])) return known;
    }
    return this.add(rest, next, hash, credit, around);
  }

  private add(passed: readonly Arrival[], next: number, hash: number, credit: number, around: number): State {
    const outlook = outlookOf(passed, next, around + this.traffic.longest, this.stretch, this.traffic);
    const deadline = this.deadlineOf(passed, next);
    const state = {
      passed,
      next,
      hash,
      sameHash: this.byHash.get(hash),
      outlook,
      deadline,
      credit,
      labels: [],
    };
    this.effort.work += 8 + 2 * passed.length;
    this.byHash.set(hash, state);
    this.states.push(state);
    return state;
  }

  /** Of any few planes, some runway takes its share, one after another. */
  private deadlineOf(passed: readonly Arrival[], next: number): number {
    const { arrivals, runways } = this.traffic;
    const count = passed.length + Math.min(LOOKAHEAD, this.stretch.end - next);
    let deadline = this.deadlines[next - this.stretch.first]!;
    for (let k = 0, last = 0, shortest = Infinity; k < count; k++) {
      const arrival = k < passed.length ? passed[k]! : arrivals[next + k - passed.length]!;
      last = Math.max(last, arrival.latest);
      shortest = Math.min(shortest, arrival.shortest);
      deadline = Math.min(deadline, arrival.latest, last - Math.floor(k / runways) * shortest);
    }
    return deadline;
  }

  /**
   * Unless a label of the state is no worse whatever follows. Those that prove so move to the front, and beyond the
   * front only labels with the same ending are compared.
   */
  keep({ labels }: State, label: Label): void {
    const { ending } = label;
    this.effort.work += labels.length >> 4;
    for (let k = 0; k < labels.length; k++) {
      const rival = labels[k]!;
      if ((k >= FRONT && rival.ending !== ending) || !this.dominates(rival, label)) continue;
      rival.bound = Math.min(rival.bound, label.bound);
      labels[k] = labels[k >> 1]!;
      labels[k >> 1] = rival;
      return;
    }

    for (let k = labels.length - 1; k >= 0; k--) {
      const rival = labels[k]!;
      if ((k >= FRONT && rival.ending !== ending) || !this.dominates(label, rival)) continue;
      label.bound = Math.min(label.bound, rival.bound);
      labels[k] = labels.at(-1)!;
      labels.pop();
      this.size--;
    }
    labels.push(label);
    this.size++;
  }

  private dominates(rival: Label, { lanes, cost, now, slack }: Label): boolean {
    if (rival.cost > cost) return false;
    this.effort.work++;

    // No lane's regret is less than the difference of the least costs.
    let margin = cost - rival.cost;
    for (let runway = 0; runway < lanes.length && margin >= 0; runway++) {
      const theirs = rival.lanes[runway]!;
      const ours = lanes[runway]!;
      margin -= regret(theirs, ours, now, slack, this.traffic) - (theirs.cost - ours.cost);
    }
    return margin >= 0;
  }

  /** Keeps the `width` labels of lowest rank, out of more. Gives the least bound of the others. */
  narrow(width: number, rankOf: (label: Label, state: State) => number): number {
    const ranks = new Float64Array(this.size);
    let place = 0;
    for (const state of this.states) for (const label of state.labels) ranks[place++] = rankOf(label, state);

    const sorted = ranks.toSorted();
    const threshold = sorted[width]!;
    let ties = width - sorted.indexOf(threshold);
    let lost = Infinity;
    const isKept = ({ bound }: Label): boolean => {
      const rank = ranks[place++]!;
      if (rank < threshold || (rank === threshold && ties-- > 0)) return true;
      lost = Math.min(lost, bound);
      return false;
    };

    place = 0;
    for (const state of this.states) state.labels = state.labels.filter(isKept);
    this.effort.work += this.size;
    this.size = width;
    return lost;
  }
}
