// Follows all paths with the times that they allow. Where nothing is open there is one state, so the work stays local.
import type { Hmsc } from "../../hmsc.js";
import type { Edges } from "../cycles.js";
import type { Effort } from "../effort.js";
import { advance, blankCase, isWithin, mergeInto, type Case } from "./cases.js";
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

export class TimeSearch {
  /** The cases in which nothing is open any more. */
  readonly settled: Case[] = [];
  private readonly visited = new Map<string, (readonly Case[])[]>();
  private readonly predecessors: Edges;
  private readonly longest: bigint;

  constructor(
    private readonly hmsc: Hmsc,
    private readonly walk: Walk,
    { rules, predecessors }: Rulebook,
    private readonly effort: Effort,
    private readonly onFailure: (losses: Losses | undefined, trail: Trail) => void,
  ) {
    this.predecessors = predecessors;
    this.longest = rules.reduce((most, rule) => larger(most, lastHighOf(rule)), 0n);
  }

  run(): void {
    const { nodes } = this.hmsc;
    const open: Open = { clocks: new Map(), regions: new Map() };
    const waiting: State[] = [
      { open, cases: [blankCase()], losses: undefined, trail: { node: 0, earlier: undefined } },
    ];

    for (let state = waiting.pop(); state !== undefined && !this.effort.isExhausted; state = waiting.pop()) {
      const { node } = state.trail;
      const isJoin = this.predecessors[node]!.length > 1;
      if (isJoin && this.isKnown(node, state.open, state.cases)) continue;

      const { open, cases, losses, trail } = this.cross(state);
      const earlier = isSettled(open) ? undefined : trail;
      const { successors } = nodes[node]!;
      if (successors.length === 0) for (const last of cases) this.settled.push(last);
      for (const next of successors) waiting.push({ open, cases, losses, trail: { node: next, earlier } });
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

  private isKnown(node: number, open: Open, cases: readonly Case[]): boolean {
    const key = this.keyOf(node, open, cases);
    const alike = this.visited.get(key) ?? [];
    const known = alike.find((others) =>
      cases.every((part) => others.some((whole) => isWithin(part, whole))),
    );
    this.effort.spend(alike.length * cases.length);

    if (known === undefined) this.visited.set(key, [...alike, cases]);
    else for (const part of cases) mergeInto(known, part);
    return known !== undefined;
  }

  /**
   * Each round of a loop may take a clock without an upper bound further. Once it is beyond all that it could be
   * compared with, it is only "far", so that the search ends.
   */
  private keyOf(node: number, { clocks, regions }: Open, cases: readonly Case[]): string {
    const horizons = new Map<string, bigint>([...regions.values()].map(({ top }) => [top, this.longest]));
    const rules = [...clocks.values()];
    for (const rule of rules) {
      const { variable } = rule.clock;
      horizons.set(variable, larger(horizons.get(variable) ?? 0n, this.longest + lastHighOf(rule)));
    }
    for (const rule of rules.filter(isBounded)) horizons.delete(rule.clock.variable);

    const zones = cases.map(({ zone, pending }) => {
      const facts = zone.facts().map(([earlier, later, { value, isStrict }]) => {
        const isFar = value > (horizons.get(earlier) ?? value);
        return `${earlier}\t${later}\t${isFar ? "far" : `${value}${isStrict ? "+" : ""}`}`;
      });
      this.effort.spend(facts.length);
      return `${pending.join()}\t${facts.sort().join("\t")}`;
    });
    const control = [
      rules.map(({ id }) => id).sort(),
      [...regions.values()].map(({ top, isEmpty }) => `${top}${isEmpty}`),
    ];
    return [node, ...control, ...new Set(zones.sort())].join("\n");
  }
}

export function isBounded({ ranges }: Rule): boolean {
  return ranges.every(({ high }) => high !== undefined);
}

function lastHighOf({ ranges }: Rule): bigint {
  return ranges.reduce((most, { high }) => larger(most, -(high?.value ?? 0n)), 0n);
}

function larger(one: bigint, other: bigint): bigint {
  return one > other ? one : other;
}
