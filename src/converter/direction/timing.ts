// The timers that decide branches, and how the converter keeps them by the agent's time and not by its thread's.
//
// A thread may come to an event long after its agent, who runs ahead. So each such agent has a pace: the moment of its
// last event that can be known. Its timers count from there, and therefore never run out later than its own.
import {
  compare,
  literal,
  read,
  type Action,
  type Component,
  type Expression,
  type Variable,
} from "../../machine/machine.js";
import { TIME } from "../../machine/types.js";
import type { LocalEvent } from "../../scenario/scenario.js";
import type { Problem } from "../../text/diagnostics.js";
import { isTimerEvent, timerName } from "../timers.js";
import { rulesOf, timeoutOf, type Decision, type Expiry } from "./decisions.js";
import type { Lettering } from "./letters.js";
import type { Prospect, Visit } from "./prospects.js";

export interface Pace {
  /** When the agent performed the event that its thread has last come to. */
  readonly moment: Variable;
  /** While the path has ruled out a timeout for which the agent is still waiting: the first instant that is too late. */
  readonly limit: Variable;
}

export const NO_TIME = literal(TIME, 0n);

export function expiriesIn(decision: Decision): Expiry[] {
  return rulesOf(decision).flatMap((rule) => timeoutOf(rule) ?? []);
}

/** By the timer's name. */
function decidingTimers(decisions: readonly Decision[]): Map<string, Expiry> {
  return new Map(decisions.flatMap(expiriesIn).map((sign) => [timerName(sign.agent, sign.event), sign]));
}

/** For the agents who have a timer that decides a branch. */
export function pacesOf(decisions: readonly Decision[]): Map<string, Pace> {
  const paceOf = (agent: string): Pace => ({
    moment: { name: `${agent} moment`, type: TIME, note: `When ${agent} is last known to have moved.` },
    limit: { name: `${agent} limit`, type: TIME, note: `When ${agent} will have given up waiting, or 0.` },
  });
  return new Map(decisions.flatMap(expiriesIn).map(({ agent }) => [agent, paceOf(agent)]));
}

export function assign(variable: Variable, value: Expression): Action {
  return { kind: "assign", variable, value };
}

/** It notes when the agents start, and fails when one takes a timeout that the path has ruled out. */
export function timekeeper(paces: ReadonlyMap<string, Pace>): Component {
  const all = [...paces.values()];
  const start = { actions: all.map(({ moment }) => assign(moment, { kind: "now" })), target: 1 };
  const lapses = all.map(({ limit }, k) => ({
    guard: compare(read(limit), "!=", NO_TIME),
    trigger: { kind: "timeout", at: read(limit) } as const,
    actions: [],
    target: 2 + k,
  }));
  return {
    name: "timekeeper",
    note: "Watches the timers whose timeouts the path has ruled out.",
    states: [
      { kind: "wait", name: "start", note: "note the time", transitions: [start] },
      { kind: "wait", name: "watching", note: "wait for an agent to give up", transitions: lapses },
      ...Array.from(paces.keys(), (agent) => ({
        kind: "wait" as const,
        name: `${agent} timed out`,
        note: `${agent} timed out after the path had gone the other way`,
        culprit: agent,
        failed: true,
        transitions: [],
      })),
    ],
  };
}

/** No converter can rule this out. */
export function raceWarnings(decisions: readonly Decision[]): Problem[] {
  return Array.from(decidingTimers(decisions), ([timer, { agent, event }]) => ({
    span: event.span,
    message: `the timer '${timer}' decides a branch, so a signal that is on its way when it runs out can leave ${agent} and the converter on different branches`,
    hint: `keep all delays well below the timer's, or have ${agent} send a signal when it gives up`,
  }));
}

/** A timer that decides a branch is set before the signal by which its agent, who may idle first, shows the way. */
export interface BlindStart {
  readonly agent: string;
  readonly set: LocalEvent;
  readonly paths: readonly [Prospect, Prospect];
}

export function blindStart(decisions: readonly Decision[], lettering: Lettering): BlindStart | undefined {
  const timers = decidingTimers(decisions);
  const timed = new Set(Array.from(timers.values(), ({ agent }) => agent));
  for (const decision of decisions) {
    const signs = rulesOf(decision).flatMap(({ signs }) => signs);
    const senders = signs.filter(({ agent, event }) => event.kind === "send" && timed.has(agent));
    for (const agent of new Set(senders.map(({ agent }) => agent))) {
      const decides = (event: LocalEvent): boolean => timers.has(timerName(agent, event));
      for (const prospect of decision.prospects) {
        const set = setBeforeSend(
          prospect,
          lettering.plan.scenario.agents.indexOf(agent),
          decides,
          lettering,
        );
        const other = decision.prospects.find((one) => one !== prospect);
        if (set && other) return { agent, set, paths: [prospect, other] };
      }
    }
  }
  return undefined;
}

/** A `set` that outlasts its node, and comes before the agent's next signal, which is a send. A timeout fixes the time. */
function setBeforeSend(
  { visits }: Prospect,
  agent: number,
  decides: (event: LocalEvent) => boolean,
  lettering: Lettering,
): LocalEvent | undefined {
  const pending: { visits: readonly Visit[]; set?: LocalEvent | undefined }[] = [{ visits }];
  const seen = new Set<string>();
  for (const { visits, set: earlier } of pending) {
    const events = visits.flatMap(({ node, done }) => lettering.events(node, agent).slice(done[agent]));
    const end = events.findIndex(({ kind }) => kind === "send" || kind === "receive" || kind === "timeout");
    const uses = events.filter(isTimerEvent).filter(decides);
    const lasting = uses.filter((use) => use === uses.findLast(({ name }) => name === use.name));
    const set =
      earlier ?? lasting.find((use) => use.kind === "set" && (end < 0 || events.indexOf(use) < end));
    if (set && events[end]?.kind === "send") return set;

    for (const node of end < 0 ? lettering.sequel(visits.at(-1)!.node) : []) {
      const key = `${node} ${set !== undefined}`;
      if (!seen.has(key)) pending.push({ visits: [{ node, done: [] }], set });
      seen.add(key);
    }
  }
  return undefined;
}
