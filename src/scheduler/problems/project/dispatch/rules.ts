// Dispatch rules as one family with a few dials. It takes in latest start, most work remaining, earliest due date,
// weighted shortest processing time, apparent tardiness cost and batching by family.
import { pick, type Random } from "../../../../machine/random.js";
import type { Advice } from "../bounds/relaxation.js";
import { FAR, type Layout } from "../layout.js";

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
  /** The slack that outweighs taking the whole of a resource. What is hard to fit in then goes first. */
  bulk: 0,
  /** The slack that outweighs a unit of changeover or idle time. */
  aversion: 1,
  /** How long a resource may stay idle for an activity that is about to come. */
  foresight: 0,
  /** The delay that is accepted to save a unit of changeover time, or of time in a slower mode. */
  thrift: 1,
  /** The delay that is accepted for the mode that the advice favours. */
  loyalty: 0,
  /** How much the advised starts count, beside those that follow from the advised ends of what is due. */
  trust: 0,
  /** The odds of an advised start being earlier than the one that is followed. */
  patience: 1,
  /** How much too early an activity with an early cost may end. */
  earliness: 1,
  /** How long before its latest start a deadline takes over. */
  caution: 4,
  /** The waiting that is expected on the way to a deadline, over the durations. */
  pessimism: 0.5,
};
const LARGEST_DIAL = 1e6;

export type Dial = keyof typeof DIALS;

export interface Rule extends Readonly<typeof DIALS> {
  readonly isParallel: boolean;
  /** Once it is late, an activity gets no more urgent by being later. */
  readonly isClipped: boolean;
  /** Times and modes to follow, in place of those that due times suggest. */
  readonly advice?: Advice;
}

const SERIAL: Rule = { ...DIALS, isParallel: false, isClipped: false };
const PARALLEL: Rule = { ...SERIAL, isParallel: true };
const APPARENT_COST: Rule = { ...PARALLEL, isClipped: true, stretch: 2, lookahead: 2, aversion: 3 };

function hasTeams({ amount, firstUse }: Layout): boolean {
  return (
    amount.some((units) => units > 1) || firstUse.some((use, mode) => use > (firstUse[mode - 1] ?? 0) + 1)
  );
}

/** The first is quick on any project. */
export function firstRules(layout: Layout): Rule[] {
  const isMakespan = layout.project.objective === "makespan";
  const usual = isMakespan ? PARALLEL : APPARENT_COST;
  const rules = [{ ...SERIAL, stretch: isMakespan ? 1 : 2 }, usual];
  if (layout.changeovers.some(Boolean))
    rules.push(...[10, 100, 10_000].map((aversion) => ({ ...usual, aversion, thrift: 4 })));
  if (hasTeams(layout)) rules.push(...[3, 15].map((bulk) => ({ ...usual, bulk })));
  if (layout.hasEarlyCosts)
    rules.push(...[3, 10, 1000].map((earliness) => ({ ...usual, earliness, aversion: 6 })));

  if (isMakespan) return [...rules, { ...PARALLEL, breadth: 1 }, { ...SERIAL, breadth: 1 }];
  return [
    ...rules,
    { ...APPARENT_COST, stretch: 3, lookahead: 15, remainder: 0.5, aversion: 20 },
    { ...APPARENT_COST, stretch: 1.4, lookahead: 1, remainder: 0.2, aversion: 1, thrift: 0.5 },
    { ...PARALLEL, stretch: 2 },
    { ...SERIAL, lookahead: 1000, remainder: 1 },
  ];
}

/** Whatever leads to a deadline goes first, by its latest start. */
export const CAUTIOUS_RULES: readonly Rule[] = [0, 0.3, 1].flatMap((pessimism) =>
  [SERIAL, PARALLEL].map((rule) => ({ ...rule, caution: LARGEST_DIAL, pessimism })),
);

export function rulesFollowing(advice: Advice): Rule[] {
  const following = { advice, loyalty: 1, earliness: 0.1 };
  return [
    { ...APPARENT_COST, ...following, lookahead: 5, patience: 2 },
    { ...APPARENT_COST, ...following, trust: 1 },
    { ...PARALLEL, ...following, trust: 10, lookahead: 2 },
    { ...SERIAL, ...following, trust: 10 },
  ];
}

/** Those that make a difference to this project. */
export function dialsFor(layout: Layout): Dial[] {
  const dials: Dial[] = ["stretch", "aversion", "foresight"];
  if (layout.project.objective === "makespan") dials.push("breadth");
  else dials.push("lookahead", "remainder");
  if (layout.duration.length > layout.size) dials.push("thrift");
  if (hasTeams(layout)) dials.push("bulk");
  if (layout.hasEarlyCosts) dials.push("earliness");
  if (layout.deadline.some((time) => time < FAR)) dials.push("caution", "pessimism");
  return dials;
}

/** The same rule with up to three dials turned, and seldom a switch thrown. */
export function varied(rule: Rule, dials: readonly Dial[], random: Random): Rule {
  const turned = {
    ...rule,
    isParallel: rule.isParallel !== (random(12) === 0),
    isClipped: rule.isClipped !== (rule.lookahead > 0 && random(12) === 0),
  };
  for (let turns = 1 + random(3); turns > 0; turns--) {
    const dial = pick<Dial>(rule.advice ? [...dials, "trust", "patience", "loyalty"] : dials, random);
    const factor = 2 ** ((random(2) ? 1 : -1) * (0.2 + random(16) / 10));
    if (turned[dial] === 0) turned[dial] = factor / 2;
    else turned[dial] = random(16) ? Math.min(LARGEST_DIAL, turned[dial] * factor) : 0;
  }
  return turned;
}
