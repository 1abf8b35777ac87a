// The most permissive supervisor of a system, by either method.
import type { Condition } from "../../rules/expression.js";
import { LimitError, type Watch } from "../../text/limits.js";
import { firstOf, LOOKS } from "../rivalry.js";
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

/** The head start of the symbolic method, in its looks at the watch, and the cells that may be listed for each look. */
const SYMBOLIC_START = 100;
const CELLS_PER_LOOK = 200;

/** Without a method it is the symbolic one, unless the diagrams grow too large or listing the states is far quicker. */
export async function supervise(
  system: System,
  method: Method | undefined,
  watch: Watch,
): Promise<Supervision> {
  const semantics = new Semantics(system);
  const explicitly = (watch: Watch): Supervision => {
    const found = solveExplicitly(semantics, watch);
    return found.kind === "solved" ? { ...found, semantics, method: "explicit" } : found;
  };
  if (method === "explicit") return explicitly(watch);

  const { solveSymbolically } = await import("./symbolic/solve.js");
  const symbolically = (own: Watch): Supervision => {
    const found = solveSymbolically(system, watch, own);
    if (found.kind !== "solved") return found;
    return { ...found, semantics, method: "symbolic", table: closedLoopOf(semantics, found, watch) };
  };
  if (method === "symbolic") return symbolically(watch);

  const share = CELLS_PER_LOOK / (system.events.length + system.variables.length);
  try {
    return firstOf(symbolically, explicitly, { meter: LOOKS, start: SYMBOLIC_START, share }, watch);
  } catch (error) {
    if (error instanceof LimitError && watch() === undefined) return explicitly(watch);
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
