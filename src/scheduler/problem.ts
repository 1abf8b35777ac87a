// A scheduling problem as the engine takes it, whatever file it came from.
import type { Goal, Network } from "../automata/model.js";
import type { TimedStep } from "../automata/trace.js";
import type { State } from "../search/compile/compiler.js";
import type { Problem as Warning } from "../text/diagnostics.js";
import type { Limit, Watch } from "../text/limits.js";
import type { Command, NamedTask, Schedule, SearchOrder, SolverName, Task } from "./result.js";
import type { Timing } from "./timing.js";

export interface Problem {
  readonly network: Network;
  readonly goal: Goal;
  /** The network's costs are whole numbers: this many of its units make one of the user's. */
  readonly costScale: number;
  /** Likewise for time. 1 if absent. */
  readonly timeScale?: number;
  /** Searches in place of priced zones. Whatever it finds is replayed on the network. */
  readonly specialist?: (seed: number) => Promise<Specialist>;
  /** Whether the network's `remaining` is taken for a lower bound, on the user's word. */
  readonly trustsRemaining?: boolean;
  readonly warnings?: readonly Warning[];
  /** A schedule in the terms of a problem family. */
  readonly tasksOf?: (commands: readonly Command[]) => Task[] | NamedTask[];
  readonly csvOf?: (commands: readonly Command[]) => string;
  readonly subjectOf?: (command: Command) => string;
  /** Why there is no schedule, once that is proved. A limit only makes the answer longer. */
  readonly conflictOf?: (seed: number, watch: Watch) => Promise<Pick<Schedule, "conflict" | "conflictLimit">>;
  readonly unit?: Schedule["unit"];
}

/** The model's own estimate of the cost still to pay. */
export function remainingIn(state: State, { remaining, processes }: Network): number {
  return remaining === undefined ? 0 : Math.max(0, state[processes.length + remaining]!);
}

/** How far a search has come. Its costs are the network's. */
export interface Known {
  /** Of the best schedule so far. */
  readonly cost: number | undefined;
  /** No schedule is cheaper. */
  readonly bound: number;
  /** Zones, or nodes and moves, that were tried, and zones, states or clauses that are held. */
  readonly explored: number;
  readonly stored: number;
}

/** A problem family's own search. It never reads the time of day. */
export interface Specialist extends Known {
  /** Works for some milliseconds. False once `cost` is proved optimal, or it is proved that there is no schedule. */
  advance(): boolean;
  /** The best schedule as a run of the network. */
  run(): TimedStep[];
}

/** On which a search runs. */
export interface Terms {
  readonly watch: Watch;
  readonly memoryLimit: number;
  readonly order: SearchOrder;
  readonly seed: number;
  readonly lp: SolverName;
  readonly onPause: (known: Known) => void;
}

export interface Finding extends Known {
  readonly best: Timing | undefined;
  /** What ended the search early, if anything did. Otherwise nothing is better than `best`. */
  readonly limit: Limit | undefined;
}
