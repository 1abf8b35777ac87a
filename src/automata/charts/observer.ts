// The automaton of a chart's cuts (the paper's first translation). It knows nothing of the model that it watches.
import { lineOf } from "../../text/source.js";
import { quote } from "../elaboration/problems.js";
import { failUnsupported, type Chart } from "./chart.js";

const MOST_STATES = 2000;
const MOST_COPIES = 8;

/** The first state is the initial one. Some reaction applies to every message, whatever the clocks show. */
export type Observer = readonly ObserverState[];

export interface ObserverState {
  /** `activated` is the first cut of the main chart, and `main` is any later one. */
  readonly phase: "prechart" | "activated" | "main" | "released" | "matched" | "violated";
  /** What went wrong, or what the main chart waits for. */
  readonly account: string;
  /** If there are any, one is taken at once, and `onMessage` is empty. */
  readonly atOnce: readonly Reaction[];
  /** By message. Two reactions apply together only where a copy of the chart may start or not. */
  readonly onMessage: readonly (readonly Reaction[])[];
  /** The messages that advance the chart. */
  readonly expected: readonly number[];
}

export interface Reaction<Target = number> {
  /** Whether the condition of each of these regions has to hold, or to fail. */
  readonly tests: ReadonlyMap<number, boolean>;
  /** The regions whose updates then run. */
  readonly fired: readonly number[];
  readonly target: Target;
}

/** A bit for each completed region. */
type Cut = bigint;

/** The cuts of the copies that are followed, oldest first, or an end. */
type Standing =
  | { readonly copies: readonly Cut[] }
  | { readonly phase: "released" | "matched" | "violated"; readonly account: string };

const IDLE: Standing = { copies: [] };

export function observerOf(chart: Chart): Observer {
  const cuts = new Cuts(chart);
  const standings: Standing[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (standing: Standing): number => {
    const key = "copies" in standing ? standing.copies.join() : standing.phase + standing.account;
    if (!numbers.has(key)) numbers.set(key, standings.push(standing) - 1);
    if (standings.length > MOST_STATES)
      failUnsupported(
        chart.name.span,
        `this chart has more than ${MOST_STATES} cuts`,
        "order more of it, or split it",
      );
    return numbers.get(key)!;
  };
  const numbered = (reactions: readonly Reaction<Standing>[]): Reaction[] =>
    reactions.map((reaction) => ({ ...reaction, target: numberOf(reaction.target) }));

  numberOf(cuts.start);
  const states: ObserverState[] = [];
  for (const standing of standings) {
    const atOnce = numbered(cuts.atOnce(standing));
    const onMessage = atOnce.length > 0 ? [] : chart.messages.map((_, k) => numbered(cuts.on(standing, k)));
    states.push({ ...cuts.describe(standing), atOnce, onMessage });
  }
  return states;
}

function plainly(target: Standing): Reaction<Standing> {
  return { tests: new Map(), fired: [], target };
}

function bit(region: number): Cut {
  return 1n << BigInt(region);
}

class Cuts {
  readonly start: Standing;
  private readonly prechart: Cut;
  private readonly whole: Cut;
  /** For each region, those that must be complete before it. */
  private readonly needs: readonly Cut[];
  private readonly isUniversal: boolean;

  constructor(private readonly chart: Chart) {
    const { regions } = chart;
    this.isUniversal = chart.kind === "universal";
    this.whole = bit(regions.length) - 1n;
    this.prechart = bit(regions.filter(({ inPrechart }) => inPrechart).length) - 1n;
    this.start = this.isUniversal && this.prechart === 0n ? { copies: [0n] } : IDLE;

    const above = new Map<number, Cut>();
    this.needs = regions.map(({ processes, inPrechart }, region) => {
      const needs = processes.reduce((cut, process) => cut | (above.get(process) ?? 0n), 0n);
      for (const process of processes) above.set(process, bit(region));
      return inPrechart ? needs : needs | this.prechart;
    });

    const early = this.enabledBy(0n, undefined);
    if (early !== undefined)
      failUnsupported(
        regions[early]!.span,
        "a chart that starts with a condition or an update is not supported",
        "attach it to a message, or put it below one on the same instance",
      );
  }

  describe(standing: Standing): Pick<ObserverState, "phase" | "account" | "expected"> {
    if ("phase" in standing) return { ...standing, expected: [] };

    const { messages } = this.chart;
    const [cut = 0n] = standing.copies;
    const expected = [...messages.keys()].filter((message) => this.enabledBy(cut, message) !== undefined);
    const phase = !this.obliges(standing) ? "prechart" : cut === this.prechart ? "activated" : "main";
    return { phase, expected, account: expected.map((message) => messages[message]!.text).join(" and ") };
  }

  atOnce(standing: Standing): Reaction<Standing>[] {
    if ("phase" in standing) return standing.phase === "released" ? [plainly(this.start)] : [];

    const { copies } = standing;
    if (copies.every((cut) => this.enabledBy(cut, undefined) === undefined)) return [];
    return this.together(copies, undefined);
  }

  on(standing: Standing, message: number): Reaction<Standing>[] {
    if ("phase" in standing) return [plainly(standing)];

    const { copies } = standing;
    if (this.obliges(standing)) return this.advance(copies[0]!, message);
    if (this.isUniversal && this.chart.mode === "iterative") return this.together([...copies, 0n], message);

    // One copy stands for all, since the observer may let any number of starts go by.
    if (copies.length > 0) return this.advance(copies[0]!, message);
    return [plainly(IDLE), ...this.advance(0n, message).filter(({ target }) => target !== IDLE)];
  }

  private obliges(standing: Standing): boolean {
    return "copies" in standing && standing.copies.some((cut) => this.isInMain(cut));
  }

  private isInMain(cut: Cut): boolean {
    return this.isUniversal && (cut & this.prechart) === this.prechart;
  }

  private enabledBy(cut: Cut, message: number | undefined): number | undefined {
    const found = this.chart.regions.findIndex(
      (region, k) =>
        region.message === message && (cut & bit(k)) === 0n && (cut & this.needs[k]!) === this.needs[k],
    );
    return found < 0 ? undefined : found;
  }

  /** What one copy does on a message, or without any. */
  private advance(cut: Cut, message: number | undefined): Reaction<Standing>[] {
    const { regions, messages } = this.chart;
    const over: Standing = this.start === IDLE ? IDLE : { phase: "released", account: "" };
    const broken = (account: string): Standing =>
      this.isInMain(cut) ? { phase: "violated", account } : IDLE;

    const region = this.enabledBy(cut, message);
    if (region === undefined && message === undefined) return [plainly({ copies: [cut] })];
    if (region === undefined) return [plainly(broken(`${messages[message!]!.text} comes out of order`))];

    const next = cut | bit(region);
    const end: Standing = this.isUniversal ? over : { phase: "matched", account: "" };
    const onward = { fired: [region], target: next === this.whole ? end : { copies: [next] } };
    const { condition } = regions[region]!;
    if (condition === undefined) return [{ ...onward, tests: new Map() }];

    const { hot, span } = condition;
    const target = hot ? broken(`the hot condition ${quote(span)} in line ${lineOf(span)} is false`) : over;
    return [
      { ...onward, tests: new Map([[region, true]]) },
      { tests: new Map([[region, false]]), fired: [], target },
    ];
  }

  /** All copies advance in step. The oldest that completes the prechart ends the others. */
  private together(copies: readonly Cut[], message: number | undefined): Reaction<Standing>[] {
    if (copies.length === 1) return this.advance(copies[0]!, message);

    let joint = [plainly(IDLE)];
    for (const cut of copies) {
      const own = this.advance(cut, message);
      joint = joint.flatMap((older) =>
        this.obliges(older.target) ? [older] : own.flatMap((younger) => this.joined(older, younger)),
      );
    }
    return joint;
  }

  private joined(older: Reaction<Standing>, younger: Reaction<Standing>): Reaction<Standing>[] {
    if ([...younger.tests].some(([region, holds]) => older.tests.get(region) === !holds)) return [];

    const tests = new Map([...older.tests, ...younger.tests]);
    if (this.obliges(younger.target)) return [{ ...younger, tests }];

    const { name, regions } = this.chart;
    const copies = [
      ...new Set([older, younger].flatMap(({ target }) => ("copies" in target ? target.copies : []))),
    ];
    const shared = regions.find(({ inPrechart, update }) => inPrechart && update.length > 0);
    if (copies.length > 1 && shared)
      failUnsupported(
        shared.span,
        "updates in an iterative prechart whose matches can overlap are not supported",
      );
    if (copies.length > MOST_COPIES)
      failUnsupported(name.span, `more than ${MOST_COPIES} matches of this iterative prechart can overlap`);
    return [{ tests, fired: [...older.fired, ...younger.fired], target: { copies } }];
  }
}
