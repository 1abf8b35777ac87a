// Checks a concrete run against the network, one step at a time and in exact arithmetic. It knows nothing of zones.
import { concreteStart, holds, take, wait, type ConcreteState, type Taken } from "./concrete-state.js";
import type { Goal, Network } from "./model.js";
import { compare, showRational, type Rational } from "./rational.js";
import { Stays } from "./stays.js";
import { objectionToDelay, objectionToStep, type Objection } from "./step-rules.js";
import type { Move, TimedStep } from "./trace.js";

export type Replay =
  /** The cost so far, after each step. */
  | { readonly valid: true; readonly costs: readonly Rational[] }
  /** `step` counts from 0, and is the number of steps when only the goal is missed. */
  | { readonly valid: false; readonly step: number; readonly reason: string };

/** Is shown the state at the time of each step, before it and after it. The replay goes on changing that state. */
export interface Onlooker {
  readonly before?: (state: ConcreteState, step: TimedStep) => void;
  readonly after?: (state: ConcreteState) => void;
}

/**
 * Without a goal the run may end anywhere. An invalid evaluation on the way is a fault of the model and not of the
 * run: it throws an `InputError`.
 */
export function replay(
  network: Network,
  goal: Goal | undefined,
  steps: readonly TimedStep[],
  onlooker: Onlooker = {},
): Replay {
  const state = concreteStart(network);
  const stays = new Stays(network, state);
  const atStart = stays.brokenAtStart();
  if (atStart !== undefined) return { valid: false, step: 0, reason: atStart };

  // Invariants are convex, so one that holds before and after a delay holds throughout.
  const waitUntil = (time: Rational): Objection => {
    const order = compare(time, state.time);
    if (order < 0) return `time goes back from ${showRational(state.time)} to ${showRational(time)}`;
    if (order === 0) return undefined;

    const objection = objectionToDelay(network, state);
    if (objection !== undefined) return objection;
    wait(time, stays.rate(), network, state);
    return stays.brokenByDelay();
  };

  const perform = (step: TimedStep): Objection => {
    const taken = edgesOf(step.moves, network);
    if (typeof taken === "string") return taken;
    const objection = taken.length > 0 ? objectionToStep(taken, network, state) : undefined;
    if (objection !== undefined) return objection;

    onlooker.before?.(state, step);
    if (taken.length === 0) return undefined;
    take(taken, network, state);
    return stays.brokenByStep(taken);
  };

  const costs: Rational[] = [];
  for (const [index, step] of steps.entries()) {
    const reason = waitUntil(step.time) ?? perform(step);
    if (reason !== undefined) return { valid: false, step: index, reason };
    onlooker.after?.(state);
    costs.push(state.cost);
  }

  if (goal !== undefined && !goal.alternatives.some((alternative) => holds(alternative, state)))
    return { valid: false, step: steps.length, reason: "the goal does not hold at the end" };
  return { valid: true, costs };
}

function edgesOf(moves: readonly Move[], network: Network): Taken[] | string {
  const taken: Taken[] = [];
  for (const { process, edge: index } of moves) {
    const edge = network.processes[process]?.edges[index];
    if (edge === undefined) return `process ${process} has no edge ${index}`;
    taken.push({ process, edge });
  }
  return taken;
}
