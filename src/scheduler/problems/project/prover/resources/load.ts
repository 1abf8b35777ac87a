// The work on all resources, each weighted, must fit before the makespan. With the best weights this is the bound of the
// linear program that shares activities out among unrelated machines.
import { shortestOf, type Mode, type Project } from "../../project.js";
import type { Propagator } from "../engine/engine.js";
import { DEFERRED } from "../engine/fields.js";
import type { Literals } from "../engine/lists.js";
import type { Explainer, Trail } from "../engine/trail.js";
import type { Model } from "../model.js";

const ROUNDS = 300;
const MOST_WORK = 1_000_000;
/** All units of capacity together weigh at most this, so that sums of weighted times stay exact. */
const TOTAL_WEIGHT = 2 ** 14;

export function loadOf({ duration, uses }: Mode, weights: readonly number[]): number {
  let weight = 0;
  for (const { resource, amount } of uses) weight += amount * weights[resource]!;
  return weight * duration;
}

/** Whole weights, found by raising those of the resources that the lightest modes overload. */
export function weightsOf({ activities, resources }: Project, idle: readonly number[]): number[] {
  const size = activities.reduce((sum, { modes }) => sum + modes.length, resources.length);
  const rounds = Math.min(ROUNDS, MOST_WORK / size);
  let weights = resources.map(() => 1);
  let best = { weights, bound: -1 };
  for (let round = 0; round < rounds; round++) {
    const total = resources.reduce((sum, { capacity }, k) => sum + capacity * weights[k]!, 0);
    const spans = [...idle];
    for (const { modes } of activities) {
      const lightest = modes.reduce((a, b) => (loadOf(b, weights) < loadOf(a, weights) ? b : a));
      for (const { resource, amount } of lightest.uses)
        spans[resource]! += (amount * lightest.duration) / resources[resource]!.capacity;
    }
    const bound =
      resources.reduce((sum, { capacity }, k) => sum + capacity * weights[k]! * spans[k]!, 0) / total;
    if (bound > best.bound) best = { weights: weights.map((weight) => weight / total), bound };
    const rate = 0.5 * 0.004 ** (round / rounds);
    weights = weights.map(
      (weight, k) => (weight / total) * Math.exp(rate * Math.min(1, spans[k]! / (bound || 1) - 1)),
    );
  }
  return best.weights.map((weight) => Math.floor(weight * TOTAL_WEIGHT));
}

interface Option {
  readonly chosen: number;
  readonly load: number;
}

export class Load implements Propagator, Explainer {
  readonly isRedundant = true;
  private readonly trail: Trail;
  private readonly number: number;
  private readonly objective: number;
  /** For each activity, lightest first. */
  private readonly options: Option[][];
  /** The weight of all capacity, and the weighted time for which it is sure to be idle. */
  private readonly weight: number = 0;
  private readonly idle: number = 0;

  constructor(model: Model) {
    const { project, engine } = model;
    this.trail = engine.trail;
    this.number = this.trail.explainers.push(this) - 1;
    this.objective = model.objective;
    const idle = idleTimesOf(model);
    const weights = weightsOf(project, idle);
    for (const [resource, { capacity }] of project.resources.entries()) {
      this.weight += capacity * weights[resource]!;
      this.idle += capacity * weights[resource]! * idle[resource]!;
    }
    this.options = project.activities.map(({ modes }, activity) =>
      modes
        .map((mode, k) => ({ chosen: model.modes[activity]![k]!, load: loadOf(mode, weights) }))
        .sort((a, b) => a.load - b.load),
    );
  }

  propagate(): boolean {
    const { trail, options, objective, weight, number } = this;
    const { low } = trail;
    let sum = this.idle;
    for (const own of options) sum += this.lightestOf(own, trail.size);
    trail.work += 6 * options.length;
    if (
      sum > weight * low[objective]! &&
      !trail.set(objective, Math.min(Math.ceil(sum / weight), 2 ** 30), DEFERRED, number, -1, 0)
    )
      return false;

    const slack = weight * trail.high(objective) - sum;
    for (let activity = 0; activity < options.length; activity++) {
      const own = options[activity]!;
      if (own.at(-1)!.load - own[0]!.load <= slack) continue;
      const most = slack + this.lightestOf(own, trail.size);
      for (const { chosen, load } of own)
        if (load > most && !trail.isFixed(chosen)) trail.set(chosen ^ 1, 1, DEFERRED, number, activity, 0);
    }
    return true;
  }

  explain(entry: number, value: number, subject: number, into: Literals): void {
    const { trail, options, objective } = this;
    const makespan = subject < 0 ? value - 1 : 1 - trail.lowBefore(objective ^ 1, entry);
    const loads = options.map((own, activity) =>
      activity === subject
        ? own.find(({ chosen }) => trail.last[chosen ^ 1] === entry)!.load
        : this.lightestOf(own, entry),
    );
    let spare = loads.reduce((sum, load) => sum + load, this.idle) - this.weight * makespan - 1;
    if (subject >= 0) into.push(objective ^ 1, 1 - makespan);
    for (const [activity, own] of options.entries()) {
      const load = loads[activity]!;
      if (activity === subject) continue;
      const gain = load - this.lightestOf(own, 0);
      if (gain <= spare) spare -= gain;
      else for (const option of own) if (option.load < load) into.push(option.chosen ^ 1, 1);
    }
    trail.work += 12 * options.length;
  }

  /** Of the modes that were left before an entry. */
  private lightestOf(own: readonly Option[], entry: number): number {
    const { low, last } = this.trail;
    let at = 0;
    while (low[own[at]!.chosen ^ 1] === 1 && last[own[at]!.chosen ^ 1]! < entry) at++;
    return own[at]!.load;
  }
}

/** For each resource, the time before its first activity can start and after its last must end. */
function idleTimesOf({ project, claims, order, successors, engine }: Model): number[] {
  const { activities } = project;
  const tails = activities.map(() => 0);
  const shortest = activities.map(shortestOf);
  for (const activity of order.toReversed())
    tails[activity] = successors[activity]!.reduce(
      (most, next) => Math.max(most, shortest[next]! + tails[next]!),
      0,
    );
  // Even if the resource stays unused, the activity with the least head has at least the least tail, so the sum fits.
  return claims.map((own) =>
    own.length === 0
      ? 0
      : own.reduce((least, { start }) => Math.min(least, engine.trail.rootLow[start]!), Infinity) +
        own.reduce((least, { activity }) => Math.min(least, tails[activity]!), Infinity),
  );
}
