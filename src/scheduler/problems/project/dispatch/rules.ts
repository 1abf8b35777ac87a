// Dispatch rules as one family with a few dials. It takes in latest start, most work remaining, earliest due date,
// weighted shortest processing time, apparent tardiness cost and batching by family.
import type { Random } from "../../../../machine/random.js";
import type { Advice } from "../bounds/relaxation.js";
import { FAR } from "./layout.js";
import type { Paced } from "./pace.js";
import { parallelPlan } from "./parallel.js";
import { overrunOf, type Rated, type Record } from "./record.js";
import { serialPlan } from "./serial.js";
import type { Timetable } from "./timetable.js";

/** Times are in mean durations. */
const DIALS = {
  /** The time that an activity is expected to take from ready to done, over its duration. */
  stretch: 1,
  /** How much all the work that waits for an activity counts, beside the longest chain of it. */
  breadth: 0,
  /** The slack that outweighs a factor of e in cost for each unit of work. */
  lookahead: 0,
  /** How much the work that is still to come counts in that ratio. */
  remainder: 0,
  /** The slack that outweighs a unit of changeover or idle time. */
  aversion: 1,
  /** How long a resource may stay idle for an activity that is about to come. */
  foresight: 0,
  /** The delay that is accepted to save a unit of changeover time, or of time in a slower mode. */
  thrift: 1,
  /** The delay that is accepted for the mode that the advice favours. */
  loyalty: 0,
  /** How much too early an activity with an early cost may end. */
  earliness: 1,
  /** How long before its latest start a deadline takes over. */
  caution: 4,
};
type Dial = keyof typeof DIALS;

export interface Rule extends Readonly<typeof DIALS> {
  readonly isParallel: boolean;
  /** Times and modes to follow, in place of those that due times suggest. */
  readonly advice?: Advice;
}

export function firstRules({ layout }: Record): Rule[] {
  const variants: Partial<Rule>[] =
    layout.project.objective === "makespan"
      ? [{}, { isParallel: true }, { isParallel: true, breadth: 1 }, { breadth: 1 }]
      : [
          { stretch: 2 },
          { isParallel: true, stretch: 2, lookahead: 3, aversion: 3 },
          { isParallel: true, stretch: 3, lookahead: 20, remainder: 1, aversion: 20 },
          { isParallel: true, stretch: 2 },
          { lookahead: 1000, remainder: 1 },
        ];
  if (layout.changeovers.some(Boolean))
    for (const aversion of [10, 100, 10_000]) variants.push({ ...variants[1], aversion, thrift: 4 });
  if (layout.hasEarlyCosts)
    variants.push({ ...variants[1], earliness: 10 }, { ...variants[1], earliness: 1000 });
  return variants.map((variant) => ({ ...DIALS, isParallel: false, ...variant }));
}

export function rulesFollowing(advice: Advice): Rule[] {
  const rule = { ...DIALS, advice, loyalty: 1, earliness: 0.5 };
  return [
    { ...rule, isParallel: false },
    { ...rule, isParallel: true, aversion: 4, foresight: 0.5 },
  ];
}

export class Dispatcher {
  /** The dials that make a difference to this project. */
  private readonly dials: Dial[] = ["stretch", "aversion", "foresight"];
  /** How much sooner than its deadline suggests each activity is rushed, since it has missed it before. */
  private readonly haste: Float64Array;
  private span = 0;

  constructor(
    private readonly record: Record,
    private readonly timetable: Timetable,
  ) {
    const { layout } = record;
    this.haste = new Float64Array(layout.size);
    if (layout.project.objective === "makespan") this.dials.push("breadth");
    else this.dials.push("lookahead", "remainder");
    if (layout.duration.length > layout.size) this.dials.push("thrift", "loyalty");
    if (layout.hasEarlyCosts) this.dials.push("earliness");
    if (layout.deadline.some((time) => time < FAR)) this.dials.push("caution");
  }

  /** The same rule with a dial or two turned. */
  varied(rule: Rule, random: Random): Rule {
    const turned = { ...rule, isParallel: random(10) ? rule.isParallel : !rule.isParallel };
    for (let turns = 1 + random(3); turns > 0; turns--) {
      const dial = this.dials[random(this.dials.length)]!;
      const factor = 2 ** ((random(2) ? 1 : -1) * (0.2 + random(16) / 10));
      turned[dial] = Math.min(1e6, turned[dial] === 0 ? factor / 2 : random(12) ? turned[dial] * factor : 0);
    }
    return turned;
  }

  *apply(rule: Rule): Paced<Rated> {
    const { record, timetable } = this;
    const { layout } = record;
    const { targets, worths, alarms } = this.prioritiesOf(rule);
    const manner = {
      thrift: rule.thrift,
      surcharges: this.surchargesOf(rule),
      holds: this.holdsOf(rule, alarms),
    };
    const isClipped = layout.project.objective === "due" && rule.lookahead > 0 && !rule.advice;
    const foresight = Math.min(this.span, Math.floor(rule.foresight * layout.meanDuration));
    const ranking = {
      targets,
      worths,
      alarms,
      leastSlack: isClipped ? 0 : -Infinity,
      aversion: rule.aversion,
      foresight,
    };
    const keyOf = (activity: number): number =>
      Math.min(alarms[activity]!, targets[activity]! - worths[activity]!);

    record.pace.spent += 3000 + 150 * layout.size;
    const plan = yield* rule.isParallel
      ? parallelPlan(timetable, ranking, manner)
      : serialPlan(timetable, layout.listBy(keyOf), manner);
    this.span ||= timetable.ends.reduce((latest, end) => Math.max(latest, end), 1);

    const rated = yield* record.submit(plan);
    for (let activity = 0; rated.overrun > 0 && activity < layout.size; activity++) {
      const overrun = overrunOf(layout, plan, activity);
      if (overrun > 0)
        this.haste[activity]! +=
          Math.min(overrun, this.haste[activity]! + 4 * layout.meanDuration) + layout.meanDuration;
    }
    return rated;
  }

  /** Due times, costs and deadlines are handed back along the precedences. All three results are times. */
  private prioritiesOf(rule: Rule): { targets: Float64Array; worths: Float64Array; alarms: Float64Array } {
    const { size, order, before, behind, shortest, due, lateCost, deadline, meanDuration, project } =
      this.record.layout;
    const isMakespan = project.objective === "makespan";
    const targets = new Float64Array(size);
    const alarms = new Float64Array(size);
    const weights = new Float64Array(size);
    const remaining = new Float64Array(size);

    for (let place = size - 1; place >= 0; place--) {
      const activity = order[place]!;
      let target = isMakespan ? 0 : lateCost[activity]! > 0 ? due[activity]! : FAR;
      let alarm = deadline[activity]! < FAR ? deadline[activity]! - rule.caution * meanDuration : Infinity;
      for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++) {
        const next = behind.items[arc]!;
        target = Math.min(target, targets[next]! - (rule.stretch - 1) * shortest[next]!);
        alarm = Math.min(alarm, alarms[next]! - shortest[next]!);
        weights[activity] = Math.max(weights[activity]!, weights[next]!);
        remaining[activity]! +=
          (remaining[next]! + shortest[next]!) / (before.first[next + 1]! - before.first[next]!);
      }
      weights[activity]! += lateCost[activity]!;
      targets[activity] = target - shortest[activity]!;
      alarms[activity] = alarm - shortest[activity]! - this.haste[activity]!;
    }

    if (rule.advice)
      return { targets: rule.advice.starts, worths: this.worthsOf(rule, weights, remaining), alarms };
    if (!isMakespan) return { targets, worths: this.worthsOf(rule, weights, remaining), alarms };

    // Targets are spread over the length of a plan. Until that is known, all that has a deadline goes first.
    const tails = targets.map((target, activity) => rule.breadth * remaining[activity]! - target);
    const scale = this.span / tails.reduce((most, tail) => Math.max(most, tail), 1);
    return {
      targets: tails.map((tail) => (scale ? this.span - scale * tail : FAR - tail)),
      worths: weights,
      alarms,
    };
  }

  private worthsOf(
    { lookahead, remainder }: Rule,
    weights: Float64Array,
    remaining: Float64Array,
  ): Float64Array {
    const { shortest, meanDuration } = this.record.layout;
    const ratios = weights.map((weight, activity) =>
      Math.log((weight + 0.01) / (shortest[activity]! + remainder * remaining[activity]! + 0.1)),
    );
    const mean = ratios.reduce((sum, ratio) => sum + ratio, 0) / ratios.length;
    return ratios.map((ratio) => lookahead * meanDuration * (ratio - mean));
  }

  private surchargesOf({ thrift, loyalty, advice }: Rule): Float64Array {
    const { duration, meanDuration } = this.record.layout;
    const surcharges = new Float64Array(duration.length);
    for (let mode = 0; mode < duration.length; mode++)
      surcharges[mode] =
        thrift * duration[mode]! + (advice ? loyalty * meanDuration * (1 - advice.shares[mode]!) : 0);
    return surcharges;
  }

  private holdsOf({ earliness, advice }: Rule, alarms: Float64Array): Float64Array | undefined {
    const { hasEarlyCosts, earlyCost, due, shortest, meanDuration } = this.record.layout;
    if (!hasEarlyCosts) return undefined;
    return due.map((time, activity) => {
      const advised = advice ? advice.starts[activity]! + shortest[activity]! : time;
      const wish = Math.min(time, advised) - earliness * meanDuration;
      return earlyCost[activity]! > 0 ? Math.floor(Math.min(wish, alarms[activity]!)) : 0;
    });
  }
}
