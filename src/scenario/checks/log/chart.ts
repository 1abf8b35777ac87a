// Matches the events of one chart with the next entries of a log, in the log's order.
import { causesOf, isPassing, type Msc } from "../../msc.js";
import { reversed } from "../cycles.js";
import type { Alphabet, Letter } from "./alphabet.js";

/** The symbol of an event that the log does not show. */
const SILENT = -2;
const DONE = -1;

export interface Chart {
  readonly msc: Msc;
  readonly symbols: readonly number[];
  readonly effects: readonly (readonly number[])[];
  /** The agents that the log shows in this chart. */
  readonly cast: readonly number[];
  readonly beginning: Progress;
}

export interface Progress {
  /** For each event, how many of its causes have yet to happen, or `DONE`. */
  readonly missing: number[];
  readonly enabled: number[];
  /** For each member of the cast, how many of its events have yet to be matched. */
  readonly left: number[];
}

/** The beginning of a log. */
export interface Tape {
  readonly letters: readonly Letter[];
  /** For each letter, the position of the same agent's next one, or `length`. */
  readonly following: readonly number[];
  readonly length: number;
}

/** For each agent, the position of its first letter that is not yet explained, or the length of the tape. */
export type Cursors = readonly number[];

export interface Match {
  readonly progress: Progress;
  readonly cursors: number[];
}

/** With `only`, the events of all other agents are taken to be silent. */
export function chartOf(msc: Msc, alphabet: Alphabet, only: number | undefined): Chart {
  const counts = new Map<number, number>();
  const symbols = msc.events.map((event) => {
    const agent = alphabet.agentOf(event.agent);
    if (!isPassing(event) || agent !== (only ?? agent)) return SILENT;
    counts.set(agent, (counts.get(agent) ?? 0) + 1);
    return alphabet.symbolOf(event);
  });

  const causes = msc.events.map((_, position) => causesOf(msc, position));
  const missing = causes.map(({ length }) => length);
  const beginning: Progress = { missing, enabled: [], left: [...counts.values()] };
  const chart = { msc, symbols, effects: reversed(causes), cast: [...counts.keys()], beginning };
  release(
    chart,
    beginning,
    missing.flatMap((count, position) => (count === 0 ? position : [])),
  );
  return chart;
}

/**
 * Each agent takes all its events of the chart, or as many as the tape still has. So all matches end at the same
 * cursors, and one is enough. Without one, this gives the furthest letter that an attempt failed at.
 */
export function matchChart(chart: Chart, tape: Tape, cursors: Cursors, spend: () => void): Match | number {
  const attempts = [copyOf(chart.beginning, cursors)];
  let tried: Set<string> | undefined;
  let furthest = 0;

  for (let match = attempts.pop(); match !== undefined;) {
    const member = earliest(chart, match, tape.length);
    if (member === undefined) return match;

    const at = match.cursors[chart.cast[member]!]!;
    const { enabled } = match.progress;
    const candidates = enabled.filter((event) => chart.symbols[event] === tape.letters[at]!.symbol);
    const choices = candidates.length > 1 ? distinct(chart, candidates) : candidates;
    if (choices.length > 1) {
      const key = enabled.toSorted((a, b) => a - b).join();
      if ((tried ??= new Set()).has(key)) choices.length = 0;
      tried.add(key);
    }

    for (const event of choices.slice(1).reverse()) {
      spend();
      attempts.push(perform(chart, copyOf(match.progress, match.cursors), event, member, tape));
    }
    if (choices.length > 0) perform(chart, match, choices[0]!, member, tape);
    else [furthest, match] = [Math.max(furthest, at), attempts.pop()];
  }
  return furthest;
}

/** The events that stand next on an agent's lifeline, even if they still wait for another agent. */
export function nextEvents({ msc, symbols }: Chart, { missing }: Progress, agent: string): number[] {
  const isBehind = (event: number): boolean => missing[event] === DONE || msc.events[event]!.agent !== agent;
  return symbols.flatMap((symbol, event) =>
    symbol !== SILENT && !isBehind(event) && msc.predecessors[event]!.every(isBehind) ? event : [],
  );
}

function earliest({ cast }: Chart, { progress, cursors }: Match, length: number): number | undefined {
  let first: number | undefined;
  for (let member = 0, least = length; member < cast.length; member++) {
    const at = cursors[cast[member]!]!;
    if (progress.left[member]! > 0 && at < least) [first, least] = [member, at];
  }
  return first;
}

/** Like events with the same effects, as the receives of a coregion have, can stand in for each other. */
function distinct({ effects }: Chart, events: readonly number[]): number[] {
  return [...new Map(events.map((event) => [effects[event]!.join(), event])).values()];
}

function perform(chart: Chart, match: Match, event: number, member: number, tape: Tape): Match {
  const { progress, cursors } = match;
  const agent = chart.cast[member]!;
  cursors[agent] = tape.following[cursors[agent]!]!;
  progress.left[member]!--;
  progress.enabled.splice(progress.enabled.indexOf(event), 1);
  release(chart, progress, finish(chart, progress, event, []));
  return match;
}

/** Silent events happen as soon as they can. */
function release(chart: Chart, progress: Progress, ready: number[]): void {
  for (const event of ready) {
    if (chart.symbols[event] === SILENT) finish(chart, progress, event, ready);
    else progress.enabled.push(event);
  }
}

function finish({ effects }: Chart, { missing }: Progress, event: number, ready: number[]): number[] {
  missing[event] = DONE;
  for (const effect of effects[event]!) if (--missing[effect]! === 0) ready.push(effect);
  return ready;
}

function copyOf({ missing, enabled, left }: Progress, cursors: Cursors): Match {
  return {
    progress: { missing: missing.slice(), enabled: enabled.slice(), left: left.slice() },
    cursors: cursors.slice(),
  };
}
