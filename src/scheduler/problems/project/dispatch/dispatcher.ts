// Turns a dispatch rule into priorities, and those into a plan.
import type { Plan } from "../project.js";
import { FAR } from "../layout.js";
import type { Paced } from "../pace.js";
import { parallelPlan, type Ranking } from "./parallel.js";
import { overrunOf, type Rated, type Record } from "./record.js";
import type { Rule } from "./rules.js";
import { serialPlan } from "./serial.js";
import { Timetable } from "./timetable.js";

function advisedStartsOf({ advice, patience }: Rule): Float64Array | undefined {
  return advice?.starts[Math.floor((advice.starts.length * patience) / (1 + patience))];
}

export class Dispatcher {
  private readonly timetable: Timetable;
  // For each activity: the work that waits for it, the late cost that it serves, and the share of resources that it takes.
  private readonly remaining: Float64Array;
  private readonly weights: Float64Array;
  private readonly bulks: Float64Array;
  /** How much sooner than its deadline suggests each activity is rushed, since it has missed it before. */
  private readonly haste: Float64Array;
  /** The length of the first plan. */
  private span = 0;

  constructor(private readonly record: Record) {
    this.timetable = new Timetable(record.layout, record.pace);
    const { size, order, before, behind, shortest, lateCost, project } = record.layout;
    const remaining = (this.remaining = new Float64Array(size));
    const weights = (this.weights = new Float64Array(size));
    for (const activity of order.toReversed()) {
      for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++) {
        const next = behind.items[arc]!;
        weights[activity] = Math.max(weights[activity]!, weights[next]!);
        remaining[activity]! +=
          (remaining[next]! + shortest[next]!) / (before.first[next + 1]! - before.first[next]!);
      }
      weights[activity]! += lateCost[activity]!;
    }

    this.bulks = weights.map((_, activity) =>
      project.activities[activity]!.modes[0]!.uses.reduce(
        (sum, { resource, amount }) => sum + amount / project.resources[resource]!.capacity,
        0,
      ),
    );
    this.haste = new Float64Array(size);
  }

  *apply(rule: Rule): Paced<Rated> {
    const { record, timetable } = this;
    const { layout } = record;
    const ranking = this.rankingOf(rule);
    const { targets, worths, alarms } = ranking;
    const manner = {
      thrift: rule.thrift,
      surcharges: this.surchargesOf(rule),
      holds: this.holdsOf(rule, alarms),
    };
    const keyOf = (activity: number): number =>
      Math.min(alarms[activity]!, targets[activity]! - worths[activity]!);

    record.pace.spent += 5000 + 400 * layout.size;
    const plan = yield* rule.isParallel
      ? parallelPlan(timetable, ranking, manner)
      : serialPlan(timetable, layout.listBy(keyOf), manner);
    this.span ||= timetable.ends.reduce((latest, end) => Math.max(latest, end), 1);

    const rated = yield* record.submit(plan);
    if (rated.overrun > 0) this.hasten(plan);
    return rated;
  }

  /** Squeaky wheel optimisation (Joslin and Clements, 1999). */
  private hasten(plan: Plan): void {
    const { layout } = this.record;
    this.haste.forEach((haste, activity) => {
      const overrun = overrunOf(layout, plan, activity);
      if (overrun > 0)
        this.haste[activity]! += Math.min(overrun, haste + 4 * layout.meanDuration) + layout.meanDuration;
    });
  }

  private rankingOf(rule: Rule): Ranking {
    const { meanDuration, project } = this.record.layout;
    return {
      targets: project.objective === "makespan" ? this.makespanTargetsOf(rule) : this.dueTargetsOf(rule),
      worths: this.worthsOf(rule),
      alarms: this.alarmsOf(rule),
      leastSlack: rule.isClipped ? 0 : -Infinity,
      aversion: rule.aversion,
      foresight: Math.min(this.span, Math.floor(rule.foresight * meanDuration)),
    };
  }

  /** The start that lets each activity and all that waits for it end by their wishes, with durations stretched. */
  private latestStarts(
    stretch: number,
    wishOf: (activity: number) => number,
    haste?: Float64Array,
  ): Float64Array {
    const { size, order, behind, shortest } = this.record.layout;
    const starts = new Float64Array(size);
    for (let place = size - 1; place >= 0; place--) {
      const activity = order[place]!;
      let end = wishOf(activity);
      for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++)
        end = Math.min(end, starts[behind.items[arc]!]! - (stretch - 1) * shortest[behind.items[arc]!]!);
      starts[activity] = end - shortest[activity]! - (haste?.[activity] ?? 0);
    }
    return starts;
  }

  /** Spread over the length of a plan. Until that is known, all that has a deadline goes first. */
  private makespanTargetsOf({ stretch, breadth }: Rule): Float64Array {
    const tails = this.latestStarts(stretch, () => 0).map(
      (start, activity) => breadth * this.remaining[activity]! - start,
    );
    const scale = this.span / tails.reduce((most, tail) => Math.max(most, tail), 1);
    return tails.map((tail) => (scale ? this.span - scale * tail : FAR - tail));
  }

  /** What the advice gives up on is due only when the advice has it end. */
  private dueTargetsOf(rule: Rule): Float64Array {
    const { due, lateCost, shortest } = this.record.layout;
    const advised = advisedStartsOf(rule);
    const targets = this.latestStarts(rule.stretch, (activity) =>
      lateCost[activity]! > 0
        ? Math.max(due[activity]!, advised ? advised[activity]! + shortest[activity]! : -FAR)
        : FAR,
    );
    const trust = rule.trust / (1 + rule.trust);
    return advised
      ? targets.map((target, activity) => target + trust * (advised[activity]! - target))
      : targets;
  }

  private alarmsOf({ caution, pessimism }: Rule): Float64Array {
    const { deadline, meanDuration } = this.record.layout;
    const wishOf = (activity: number): number =>
      deadline[activity]! < FAR ? deadline[activity]! - caution * meanDuration : Infinity;
    return this.latestStarts(1 + pessimism, wishOf, this.haste);
  }

  private worthsOf({ lookahead, remainder, bulk }: Rule): Float64Array {
    const { shortest, meanDuration } = this.record.layout;
    const ratios = this.weights.map(
      (weight, activity) =>
        lookahead &&
        Math.log((weight + 0.01) / (shortest[activity]! + remainder * this.remaining[activity]! + 0.1)),
    );
    const mean = ratios.reduce((sum, ratio) => sum + ratio, 0) / ratios.length;
    return ratios.map(
      (ratio, activity) => meanDuration * (lookahead * (ratio - mean) + bulk * this.bulks[activity]!),
    );
  }

  private surchargesOf({ thrift, loyalty, advice }: Rule): Float64Array {
    const { duration, meanDuration } = this.record.layout;
    const surcharges = new Float64Array(duration.length);
    for (let mode = 0; mode < duration.length; mode++)
      surcharges[mode] =
        thrift * duration[mode]! + (advice ? loyalty * meanDuration * (1 - advice.shares[mode]!) : 0);
    return surcharges;
  }

  private holdsOf(rule: Rule, alarms: Float64Array): Float64Array | undefined {
    const { hasEarlyCosts, earlyCost, due, shortest, meanDuration } = this.record.layout;
    if (!hasEarlyCosts) return undefined;
    const starts = advisedStartsOf(rule);
    return due.map((time, activity) => {
      const advised = starts ? starts[activity]! + shortest[activity]! : time;
      const wish = Math.min(time, advised) - rule.earliness * meanDuration;
      return earlyCost[activity]! > 0 ? Math.floor(Math.min(wish, alarms[activity]!)) : 0;
    });
  }
}
