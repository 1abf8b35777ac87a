// Cost-optimal reachability: one search makes the proof, and a scout joins it if it is slow to find any schedule.
import type { CompiledNetwork } from "../search/compiled-network.js";
import { uniformRateOf } from "../search/uniform-rate.js";
import { LimitError, persist, type Limit, type Watch } from "../text/limits.js";
import { OverflowError } from "../zones/exact.js";
import type { Solver } from "../zones/solver.js";
import { Agenda } from "./agenda.js";
import { deriveEstimate } from "./estimates/estimate.js";
import { Incumbent, type Route } from "./incumbent.js";
import { settingOf, type Setting } from "./orders/setting.js";
import { PricedSearch } from "./priced-search.js";
import type { Problem } from "./problem.js";
import type { SearchOrder } from "./result.js";
import { Scout } from "./scout.js";

export interface Outcome {
  readonly best: Route | undefined;
  /** What ended the search early, if anything did. Otherwise nothing is better than `best`. */
  readonly limit: Limit | undefined;
  /** No run to the goal is cheaper. */
  readonly bound: number;
  readonly explored: number;
  readonly stored: number;
}

export interface Means {
  readonly solver: Solver;
  readonly watch: Watch;
  readonly order: SearchOrder;
  readonly seed: number;
  /** Told now and then what is known so far. */
  readonly onPause: (outcome: Outcome) => void;
}

/** The scout sets out when so many nodes have been explored without a schedule. */
const PATIENCE = 1000;
/** For each node of the proof, the scout may explore so many: before there is a schedule, and after. */
const SCOUTING = { before: 1 / 2, after: 1 / 16 };

/** An error in the model is thrown as a `FailedRun`. */
export async function findCheapest(
  problem: Problem,
  compiled: CompiledNetwork,
  means: Means,
): Promise<Outcome> {
  const { solver, watch, order } = means;
  const estimate = order === "min-cost" ? undefined : deriveEstimate(compiled, problem.goal, solver);
  const given = { problem, compiled, solver, watch, estimate };
  const incumbent = new Incumbent(problem.goal, compiled, solver);
  const meterRate = uniformRateOf(problem.network);
  try {
    if (meterRate) return await search(settingOf({ ...given, meterRate }), incumbent, means);
  } catch (error) {
    // A meter holds no more time than any clock does. Facets do without it.
    if (!(error instanceof OverflowError)) throw error;
  }
  return search(settingOf({ ...given, meterRate: undefined }), incumbent, means);
}

async function search(
  setting: Setting,
  incumbent: Incumbent,
  { order, seed, onPause }: Means,
): Promise<Outcome> {
  const { problem, compiled, watch } = setting;
  const proof = new PricedSearch(setting, incumbent);
  const agenda = new Agenda(proof.tree, problem, order, seed);
  proof.start(agenda);
  let scout: PricedSearch | undefined;
  let allowance = 0;
  let bound = 0;

  const outcome = (limit?: Limit): Outcome => ({
    best: incumbent.best,
    limit,
    bound,
    explored: proof.explored + (scout?.explored ?? 0),
    stored: proof.stored + (scout?.stored ?? 0),
  });

  // Between nodes, each run that may still matter passes through one that waits.
  const isOpen = (): boolean => {
    const { lowestBound } = agenda;
    bound = Math.max(bound, lowestBound);
    return incumbent.isImprovedBy(lowestBound, true);
  };

  const advance = (): boolean => {
    if (scout !== undefined && scout.explored < allowance && scout.advance()) return isOpen();

    const before = proof.explored;
    proof.advance();
    if (scout !== undefined)
      allowance += (proof.explored - before) * (incumbent.best ? SCOUTING.after : SCOUTING.before);
    else if (order === "auto" && incumbent.best === undefined && proof.explored >= PATIENCE) {
      scout = new PricedSearch(setting, incumbent);
      scout.start(new Scout(scout.tree, problem.goal, compiled));
    }
    return isOpen();
  };

  try {
    if (isOpen()) await persist(advance, watch, () => onPause(outcome()));
    return outcome();
  } catch (error) {
    if (error instanceof LimitError) return outcome(error.limit);
    throw error;
  }
}
