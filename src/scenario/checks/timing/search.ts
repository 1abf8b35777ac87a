// Follows all paths with the times that they allow. Where nothing is open there is one state, so the work stays local.
import type { Effort } from "../effort.js";
import { advance, blankCase, isWithin, mergeInto, type Case, type Step } from "./cases.js";
import type { Rule, Rulebook } from "./rules.js";
import { isSettled, type Open, type Walk } from "./walk.js";
import type { Bound } from "./zone.js";

/** The cases that steps have ruled out since all was settled, latest first. */
export interface Losses {
  readonly cycles: readonly Bound[];
  readonly earlier: Losses | undefined;
}

/** The nodes since all was settled, latest first. */
export interface Trail {
  readonly node: number;
  readonly earlier: Trail | undefined;
}

interface State {
  readonly open: Open;
  readonly cases: readonly Case[];
  readonly losses: Losses | undefined;
  readonly trail: Trail;
}

const STANDSTILL: Step = { fresh: [], facts: [], dropped: [] };

/**
 * What has come to one node with the same things open. Whatever fails after a state fails after a tighter one, and
 * whatever it allows a looser one does, so only the extremes are followed.
 */
interface Join {
  tightest: State[];
  loosest: State[];
  readonly outlines: Set<string>;
}

export class TimeSearch {
  /** The cases in which nothing is open any more. */
  readonly settled: Case[] = [];
  private readonly joins = new Map<string, Join>();
  private readonly longest: bigint;
  private readonly total: bigint;

  constructor(
    private readonly book: Rulebook,
    private readonly walk: Walk,
    private readonly effort: Effort,
    private readonly onFailure: (losses: Losses | undefined, trail: Trail) => void,
  ) {
    this.longest = book.rules.reduce((most, rule) => larger(most, lastHighOf(rule)), 0n);
    this.total = book.rules.reduce((sum, rule) => sum + lastHighOf(rule), 0n);
  }

  /** It sweeps along the edges, so that branches have all come to a join before any goes on. */
  run(): void {
    const { successors, predecessors, components } = this.book;
    const open: Open = { clocks: new Map(), regions: new Map() };
    const trail = { node: 0, earlier: undefined };
    const waiting = new Map<number, State[]>([
      [0, [{ open, cases: [blankCase()], losses: undefined, trail }]],
    ]);

    while (waiting.size > 0 && !this.effort.isExhausted) {
      this.effort.spend(successors.length >> 4);
      for (const node of components.sorted) {
        const arrivals = waiting.get(node);
        if (arrivals === undefined || this.effort.isExhausted) continue;

        waiting.delete(node);
        for (const arrival of predecessors[node]!.length > 1 ? this.extremesOf(arrivals) : arrivals) {
          const state = this.cross(arrival);
          const earlier = isSettled(state.open) ? undefined : state.trail;
          if (successors[node]!.length === 0) for (const last of state.cases) this.settled.push(last);
          for (const next of successors[node]!) {
            if (!waiting.has(next)) waiting.set(next, []);
            waiting.get(next)!.push({ ...state, trail: { node: next, earlier } });
          }
        }
      }
    }
  }

  /** After a contradiction it goes on with nothing open, since what fails from there on fails as well. */
  private cross(state: State): State {
    const open: Open = { clocks: new Map(state.open.clocks), regions: new Map(state.open.regions) };
    this.effort.spend(1 + open.clocks.size + open.regions.size);
    let { cases, losses } = state;

    for (const step of this.walk.through(state.trail.node, open)) {
      const { cases: next, cycles } = advance(cases, step, this.effort);
      if (this.effort.isExhausted) break;
      cases = next;
      if (cycles.length > 0) losses = { cycles, earlier: losses };

      if (cases.length === 0) {
        this.onFailure(losses, state.trail);
        open.clocks.clear();
        open.regions.clear();
      }
      if (isSettled(open)) {
        for (const last of cases) this.settled.push(last);
        [cases, losses] = [[blankCase()], undefined];
      }
    }
    return { open, cases, losses, trail: state.trail };
  }

  /** Cases are made anew, since they gain pasts that share only this future with them. */
  private extremesOf(arrivals: readonly State[]): State[] {
    const entries = arrivals.map((arrival) => {
      const state = { ...arrival, cases: advance(arrival.cases, STANDSTILL, this.effort).cases };
      const join = this.joinOf(state);
      if (!this.effort.isExhausted) this.enrol(state, join);
      return { state, join };
    });
    if (this.effort.isExhausted) return [];

    return entries.flatMap(({ state, join: { tightest, loosest } }) => {
      if (tightest.includes(state) || loosest.includes(state)) return state;
      const wider = loosest.find((other) => covers(other, state))!;
      for (const part of state.cases) mergeInto(wider.cases, part);
      return [];
    });
  }

  private enrol(state: State, join: Join): void {
    const { tightest, loosest, outlines } = join;
    const size = state.cases.reduce((sum, { zone }) => sum + 1 + zone.size, 0);
    this.effort.spend((1 + tightest.length + loosest.length) * size * state.cases.length);

    if (!loosest.some((other) => covers(other, state)))
      join.loosest = [...loosest.filter((other) => !covers(state, other)), state];
    if (tightest.some((other) => covers(state, other))) return;

    const outline = this.outlineOf(state);
    if (!outlines.has(outline)) join.tightest = [...tightest.filter((other) => !covers(other, state)), state];
    outlines.add(outline);
  }

  private joinOf({ trail, open: { clocks, regions } }: State): Join {
    const rules = [...clocks.values()].map(({ id }) => id).sort();
    const key = [trail.node, rules, [...regions.values()].map(({ top, isEmpty }) => `${top}${isEmpty}`)].join(
      ";",
    );
    if (!this.joins.has(key)) this.joins.set(key, { tightest: [], loosest: [], outlines: new Set() });
    return this.joins.get(key)!;
  }

  /**
   * Each round of a loop may take a clock further. Once it is beyond all that it could be compared with, it is only
   * "far", so that the search ends.
   */
  private outlineOf({ open: { clocks, regions }, cases }: State): string {
    const horizons = new Map<string, bigint>([...regions.values()].map(({ top }) => [top, this.longest]));
    for (const { clock, ranges } of clocks.values()) {
      const horizon = ranges.some(({ high }) => high !== undefined) ? this.total : 0n;
      horizons.set(clock.variable, larger(horizons.get(clock.variable) ?? this.longest, horizon));
    }

    const zones = cases.map(({ zone, pending }) => {
      const facts = zone.facts().map(([earlier, later, { value, isStrict }]) => {
        const isFar = value > (horizons.get(earlier) ?? value);
        return `${earlier}\t${later}\t${isFar ? "far" : `${value}${isStrict ? "+" : ""}`}`;
      });
      return `${pending.join()}\t${facts.sort().join("\t")}`;
    });
    return zones.sort().join("\n");
  }
}

function covers(whole: State, part: State): boolean {
  return part.cases.every((one) => whole.cases.some((other) => isWithin(one, other)));
}

function lastHighOf({ ranges }: Rule): bigint {
  return ranges.reduce((most, { high }) => larger(most, -(high?.value ?? 0n)), 0n);
}

function larger(one: bigint, other: bigint): bigint {
  return one > other ? one : other;
}
