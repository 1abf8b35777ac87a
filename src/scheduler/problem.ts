// A scheduling problem as the engine takes it, whatever file it came from.
import type { Goal, Network } from "../automata/model.js";
import type { TimedStep } from "../automata/trace.js";
import type { State } from "../search/compile/compiler.js";
import type { Problem as Warning } from "../text/diagnostics.js";
import type { Command, Task } from "./result.js";

export interface Problem {
  readonly network: Network;
  readonly goal: Goal;
  /** The network's costs are whole numbers: this many of its units make one of the user's. */
  readonly costScale: number;
  /** Searches in place of priced zones. Whatever it finds is replayed on the network. */
  readonly specialist?: (seed: number) => Promise<Specialist>;
  /** Whether the network's `remaining` is taken for a lower bound, on the user's word. */
  readonly trustsRemaining?: boolean;
  readonly warnings?: readonly Warning[];
  /** A schedule in the terms of a problem family. */
  readonly tasksOf?: (commands: readonly Command[]) => Task[];
}

/** The model's own estimate of the cost still to pay. */
export function remainingIn(state: State, { remaining, processes }: Network): number {
  return remaining === undefined ? 0 : Math.max(0, state[processes.length + remaining]!);
}

/** A problem family's own search. Its costs are the network's, and it never reads the time of day. */
export interface Specialist {
  /** Works for some milliseconds. False once `cost` is proved optimal, or it is proved that there is no schedule. */
  advance(): boolean;
  /** Of the best schedule so far. */
  readonly cost: number | undefined;
  /** No schedule is cheaper. */
  readonly bound: number;
  /** Nodes and moves tried, and states or clauses held. */
  readonly explored: number;
  readonly stored: number;
  /** The best schedule as a run of the network. */
  run(): TimedStep[];
}
