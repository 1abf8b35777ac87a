// Whether every path can keep the diagram's time constraints and timers, and the values that each constraint can take.
import type { Span } from "../../text/source.js";
import type { Hmsc } from "../hmsc.js";
import { Effort } from "./effort.js";
import { Evidence } from "./evidence.js";
import type { Check, Verdict } from "./finding.js";
import { readingsBefore } from "./timing/cases.js";
import { mirrored, united, type Range } from "./timing/durations.js";
import { describeMoment, Rulebook, type Rule } from "./timing/rules.js";
import { TimeSearch, type Losses, type Trail } from "./timing/search.js";
import { Spans } from "./timing/spans.js";
import { Walk } from "./timing/walk.js";
import { contradictionFinding, contradictionOf, loopFinding, rulesOf } from "./timing/wording.js";

export interface TimingVerdict extends Verdict {
  /** One for each constraint. */
  readonly intervals: readonly Tightening[];
}

export interface Tightening {
  readonly span: Span;
  readonly from: string;
  readonly to: string;
  readonly given: string;
  /** The values that some path allows, or "none". As given, if the work for them would be too much. */
  readonly tightened: string;
}

/** Counted in bounds that are copied. */
const SPARE_EFFORT = 1_500_000;
const EFFORT_PER_EVENT = 200;

export const checkTiming: Check<TimingVerdict> = (hmsc, watch) => {
  if (!isTimed(hmsc)) return { findings: [], intervals: [] };

  const book = new Rulebook(hmsc, watch);
  const spans = new Spans(hmsc, book);
  const evidence = new Evidence(hmsc);

  // A timer is left to the search, since to poll until it runs out is sound as long as the rounds need no time.
  const overLoops = new Set<Rule>();
  for (const rule of book.rules) {
    const isBounded = rule.ranges.every(({ high }) => high !== undefined);
    const node = rule.constraint && isBounded ? spans.loopWithin(rule.clock) : undefined;
    if (node === undefined) continue;
    overLoops.add(rule);
    evidence.add([rule], () => ({ ...loopFinding(rule, hmsc.nodes[node]!), path: evidence.path(node) }));
  }

  const limit = hmsc.nodes.reduce((sum, { msc }) => sum + EFFORT_PER_EVENT * msc.events.length, SPARE_EFFORT);
  const [forwards, backwards] = [new Effort(limit, watch), new Effort(limit, watch)];
  const blamed = new Set<Rule>();
  const onFailure = (losses: Losses | undefined, trail: Trail): void => {
    const sums = contradictionOf(losses);
    const rules = rulesOf(sums);
    forwards.spend(sums.reduce((count, { length }) => count + length, 0));
    if (rules.every((rule) => blamed.has(rule))) return;

    for (const rule of rules) blamed.add(rule);
    const [first, ...onward] = nodesOf(trail);
    evidence.add([sums], () => ({
      ...contradictionFinding(sums, book.scale),
      path: evidence.path(first!, onward),
    }));
  };

  const search = new TimeSearch(book, new Walk(hmsc, book, spans, overLoops), forwards, onFailure);
  search.run();
  if (forwards.isExhausted) evidence.undecided = "the constraints and timers span too many paths and cases";

  const values = forwards.isExhausted ? undefined : readingsBefore(search.settled, backwards);
  const intervals = book.rules.flatMap((rule) => {
    const possible = values?.get(rule) ?? (blamed.has(rule) ? [] : rule.ranges);
    return tighteningOf(rule, values && !backwards.isExhausted ? possible : rule.ranges, book);
  });
  return { ...evidence.verdict(), intervals };
};

function isTimed({ diagram, nodes }: Hmsc): boolean {
  if (diagram.constraints?.length) return true;
  return nodes.some(({ msc }) =>
    msc.events.some((event) => event.kind === "set" && event.duration !== undefined),
  );
}

function nodesOf(last: Trail): number[] {
  const nodes: number[] = [];
  for (let trail: Trail | undefined = last; trail !== undefined; trail = trail.earlier)
    nodes.push(trail.node);
  return nodes.reverse();
}

function tighteningOf(
  { span, constraint, isMirrored }: Rule,
  values: readonly Range[],
  { scale }: Rulebook,
): Tightening[] {
  if (constraint === undefined) return [];
  const { from, to, intervals } = constraint;
  const given = scale.writeRanges(intervals.map((interval) => scale.rangeOf(interval)));
  const tightened = scale.writeRanges(united(isMirrored ? values.map(mirrored) : values));
  return [{ span, from: describeMoment(from), to: describeMoment(to), given, tightened }];
}
