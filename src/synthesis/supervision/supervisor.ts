// The most permissive supervisor of a system, by either method.
import type { Condition } from "../../rules/expression.js";
import { LimitError, type Watch } from "../../text/limits.js";
import { Overflow } from "../size-limit.js";
import type { Table } from "../tables/table.js";
import { Evaluator } from "./evaluation.js";
import { solveExplicitly } from "./explicit.js";
import { listStates, minimalTable } from "./listing.js";
import { Semantics } from "./semantics.js";
import type { Solution, Solved } from "./solution.js";
import type { State, System } from "./system.js";

export const METHODS = ["symbolic", "explicit"] as const;

export type Method = (typeof METHODS)[number];

export type Supervision = Supervisor | Exclude<Solution, Solved>;

export type Supervisor = Omit<Solved, "guards"> & { readonly semantics: Semantics } & (
    | {
        readonly method: "symbolic";
        readonly guards: readonly Condition[];
        /** The minimal automaton of the closed loop, unless that is too large to list. */
        readonly table: Table | undefined;
      }
    | { readonly method: "explicit"; readonly table: Table }
  );

const MOST_LISTED = 250_000;

/** Without a method it is the symbolic one, unless the diagrams grow too large. */
export async function supervise(
  system: System,
  method: Method | undefined,
  watch: Watch,
): Promise<Supervision> {
  const semantics = new Semantics(system);
  const solution =
    method === "explicit" ? undefined : await symbolicSolution(system, method === undefined, watch);
  if (solution === undefined) {
    const found = solveExplicitly(semantics, watch);
    return found.kind === "solved" ? { ...found, semantics, method: "explicit" } : found;
  }

  if (solution.kind !== "solved") return solution;
  return { ...solution, semantics, method: "symbolic", table: closedLoopOf(semantics, solution, watch) };
}

async function symbolicSolution(
  system: System,
  mayGiveUp: boolean,
  watch: Watch,
): Promise<Solution | undefined> {
  const { solveSymbolically } = await import("./symbolic/solve.js");
  try {
    return solveSymbolically(system, watch);
  } catch (error) {
    if (mayGiveUp && error instanceof LimitError && watch() === undefined) return undefined;
    throw error;
  }
}

function closedLoopOf(semantics: Semantics, { states, guards }: Solved, watch: Watch): Table | undefined {
  if (states > MOST_LISTED) return undefined;

  const evaluator = new Evaluator();
  const tests = guards.map((guard) => evaluator.test(guard));
  const step = (state: State, event: number, target: Int32Array): boolean =>
    semantics.attempt(state, event, target) === undefined && tests[event]!(state);
  try {
    return minimalTable(semantics, listStates(semantics, step, watch), watch);
  } catch (error) {
    if (error instanceof Overflow) return undefined;
    throw error;
  }
}
