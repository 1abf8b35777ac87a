// The times that a path allows, as a union of zones. Steps go forwards to test a path, and backwards to tighten it.
import type { Effort } from "../effort.js";
import { united, ZERO, type Range } from "./durations.js";
import type { Rule } from "./rules.js";
import { Zone, type Bound, type Fact } from "./zone.js";

/** What is charged for handling a zone, besides its bounds. */
const OVERHEAD = 8;

export interface Case {
  readonly zone: Zone;
  /** Tops and bottoms of regions that are not yet the time of any event. */
  readonly pending: readonly string[];
  readonly sources: Source[];
  /** The parts of the zone from which the rest of a path can be timed. */
  readonly viable: Zone[];
}

interface Source {
  readonly from: Case;
  readonly step: Step;
  /** With both the old times and the new. */
  readonly whole: Zone;
}

export interface Reading {
  readonly rule: Rule;
  readonly ranges: readonly Range[];
  readonly at: string;
}

export interface Step {
  /** The times that it brings in. */
  readonly fresh: readonly string[];
  readonly facts: readonly Fact[];
  /** These become pending. */
  readonly owed?: readonly string[];
  /** Each of these, if pending, may be `NOW`. */
  readonly offered?: readonly string[];
  /** A case in which one of these is still pending is impossible. */
  readonly due?: readonly string[];
  readonly readings?: readonly Reading[];
  /** Each new name, with the time that it then stands for. */
  readonly copies?: ReadonlyMap<string, string>;
  readonly dropped: readonly string[];
}

export const NOW = "now";

/** Later events can only be made to wait for such a time, so it does not matter how late it may be. */
export const PAST = "<";

export function blankCase(): Case {
  return { zone: new Zone(), pending: [], sources: [], viable: [] };
}

/** The cases after the step, and the contradiction of each that it rules out. */
export function advance(
  cases: readonly Case[],
  step: Step,
  effort: Effort,
): { cases: Case[]; cycles: Bound[] } {
  const next: Case[] = [];
  const cycles: Bound[] = [];
  for (const from of cases) {
    if (step.due?.some((name) => from.pending.includes(name))) continue;

    for (const { zone: whole, pending } of split(from, step, cycles, effort)) {
      const sources = [{ from, step, whole }];
      const left = pending.filter((name) => !step.dropped.includes(name));
      absorb(next, { zone: zoneAfter(whole, step), pending: left, sources, viable: [] }, effort);
    }
  }
  return { cases: next, cycles };
}

type Draft = Pick<Case, "zone" | "pending">;

function split(from: Case, step: Step, cycles: Bound[], effort: Effort): Draft[] {
  const narrowed = ({ zone: wider }: Draft, facts: readonly Fact[], pending: readonly string[]): Draft[] => {
    if (effort.isExhausted) return [];
    const zone = wider.copy();
    const cycle = zone.add(facts);
    effort.spend(OVERHEAD + zone.size);
    if (cycle) cycles.push(cycle);
    return cycle ? [] : [{ zone, pending }];
  };

  let drafts = narrowed(from, step.facts, [...from.pending, ...(step.owed ?? [])]);
  for (const reading of step.readings ?? []) {
    drafts = drafts.flatMap((draft) =>
      reading.ranges.flatMap((range) => narrowed(draft, factsOf(reading, range), draft.pending)),
    );
  }
  for (const name of step.offered ?? []) {
    drafts = drafts.flatMap((draft) => {
      if (!draft.pending.includes(name)) return draft;
      const pending = draft.pending.filter((other) => other !== name);
      const settled = narrowed(
        draft,
        [
          [name, NOW, ZERO],
          [NOW, name, ZERO],
        ],
        pending,
      );
      return settled[0]?.zone.includes(draft.zone) ? settled : [...settled, draft];
    });
  }
  return drafts;
}

function factsOf({ rule, at }: Reading, { low, high }: Range): Fact[] {
  const { variable } = rule.clock;
  const facts: Fact[] = [];
  if (low) facts.push([variable, at, { ...low, reason: { rule, least: low, end: "low" } }]);
  if (high) facts.push([at, variable, { ...high, reason: { rule, least: high, end: "high" } }]);
  return facts;
}

function zoneAfter(whole: Zone, { copies, dropped }: Step): Zone {
  const names = new Map<string, string[]>([...dropped, ...(copies?.keys() ?? [])].map((name) => [name, []]));
  for (const [name, old] of copies ?? []) names.set(old, [...(names.get(old) ?? [old]), name]);

  const hasRow = (name: string): boolean => !name.startsWith(PAST);
  const zone = whole.renamed((name) => names.get(name) ?? [name], hasRow);
  for (const twins of names.values())
    for (const one of twins.filter(hasRow)) for (const other of twins) zone.tighten(one, other, ZERO);
  return zone;
}

/** Adds a case to a union, in which none is then part of another. */
function absorb(cases: Case[], fresh: Case, effort: Effort): void {
  effort.spend(cases.length);
  if (mergeInto(cases, fresh)) return;
  for (let k = cases.length - 1; k >= 0; k--) if (mergeInto([fresh], cases[k]!)) cases.splice(k, 1);
  cases.push(fresh);
}

export function isWithin(part: Case, whole: Case): boolean {
  return part.pending.join() === whole.pending.join() && whole.zone.includes(part.zone);
}

/** A case that includes it takes over its past, if there is one. */
export function mergeInto(cases: readonly Case[], part: Case): boolean {
  const whole = cases.find((other) => isWithin(part, other));
  for (const source of part.sources) whole?.sources.push(source);
  return whole !== undefined;
}

/** What each rule can read on the way to one of these cases, after which nothing is bound to what came before. */
export function readingsBefore(settled: readonly Case[], effort: Effort): Map<Rule, Range[]> {
  const values = new Map<Rule, Range[]>();
  const waiting = settled.map((last): [Case, Zone] => [last, new Zone()]);
  for (const [{ sources }, viable] of waiting) {
    for (const { from, step, whole } of sources) {
      if (effort.isExhausted) return values;
      const oldName = (name: string): string => step.copies?.get(name) ?? name;
      const zone = whole.copy();
      effort.spend(OVERHEAD + zone.size + from.viable.length);
      if (zone.add(viable.facts().map(([one, other, bound]) => [oldName(one), oldName(other), bound])))
        continue;

      for (const { rule, at } of step.readings ?? []) {
        const range = { low: zone.bound(rule.clock.variable, at), high: zone.bound(at, rule.clock.variable) };
        values.set(rule, united([...(values.get(rule) ?? []), range]));
      }

      const before = zone.renamed(
        (name) => (step.fresh.includes(name) ? [] : [name]),
        () => true,
      );
      if (from.viable.some((known) => known.includes(before))) continue;
      from.viable.push(before);
      waiting.push([from, before]);
    }
  }
  return values;
}
