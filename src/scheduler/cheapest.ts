// Cost-optimal reachability: one search makes the proof, and by default others join it if it takes long.
import type { CompiledNetwork } from "../search/compiled-network.js";
import { uniformRateOf } from "../search/uniform-rate.js";
import { LimitError, persist, type Limit, type Watch } from "../text/limits.js";
import { OverflowError } from "../zones/exact.js";
import type { Solver } from "../zones/solver.js";
import { deriveEstimate } from "./estimates/estimate.js";
import { Incumbent, type Route } from "./incumbent.js";
import type { Portfolio } from "./orders/portfolio.js";
import { Proof } from "./orders/proof.js";
import { settingOf, type Setting } from "./orders/setting.js";
import type { Problem } from "./problem.js";
import type { SearchOrder } from "./result.js";
import { Lookout } from "./symmetry/lookout.js";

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
  /** The megabytes at which `watch` ends the search. Given that, "auto" goes on improving when its proof has no more room. */
  readonly memoryLimit?: number | undefined;
  /** Told now and then what is known so far. */
  readonly onPause: (outcome: Outcome) => void;
}

/** A proof works alone for so many nodes. */
const PATIENCE = 500;
/** A proof is given up when it holds this share of the memory limit. The rest is for improving, timing and replay. */
const MOST_MEMORY = 0.7;

/** An error in the model is thrown as a `FailedRun`. */
export async function findCheapest(
  problem: Problem,
  compiled: CompiledNetwork,
  means: Means,
): Promise<Outcome> {
  const { solver, watch, order } = means;
  const estimate =
    order === "min-cost"
      ? undefined
      : deriveEstimate(compiled, problem.goal, solver, order === "auto" ? undefined : 0);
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

/** What a search takes over from those before it. */
type Legacy = Pick<Outcome, "bound" | "explored">;

/** Begins again when symmetry is found. */
async function search(plain: Setting, incumbent: Incumbent, means: Means): Promise<Outcome> {
  const lookout = new Lookout(plain);
  for (let legacy: Legacy = { bound: 0, explored: 0 }; ;) {
    const { setting } = lookout;
    const outcome = await searchUnder(lookout, incumbent, means, legacy);
    if (lookout.setting === setting) return outcome;
    legacy = outcome;
  }
}

/** It ends early if the lookout comes to have another setting. */
async function searchUnder(
  lookout: Lookout,
  incumbent: Incumbent,
  means: Means,
  legacy: Legacy,
): Promise<Outcome> {
  const { setting } = lookout;
  const { watch, order, seed, memoryLimit = Infinity, onPause } = means;
  const proof = new Proof(setting, incumbent, order, seed);
  let portfolio: Portfolio | undefined;

  const outcome = (limit?: Limit): Outcome => ({
    best: incumbent.best,
    limit,
    bound: Math.max(legacy.bound, proof.bound),
    explored: legacy.explored + proof.explored + (portfolio?.explored ?? 0),
    stored: proof.stored,
  });
  const repeat = async (advance: () => boolean): Promise<void> => {
    const step = (): boolean => proof.isOpen() && !lookout.isDue && advance();
    do await persist(step, watch, () => onPause(outcome()));
    while (proof.isOpen() && lookout.isDue && !(await lookout.look()));
  };

  try {
    const patience = order === "auto" ? PATIENCE : Infinity;
    if (proof.isOpen()) await repeat(() => proof.advance() && proof.explored < patience);
    if (!proof.isOpen() || lookout.setting !== setting) return outcome();

    const { Portfolio } = await import("./orders/portfolio.js");
    portfolio = new Portfolio(setting, incumbent, seed);
    await repeat(portfolio.beside(proof, MOST_MEMORY * memoryLimit * 2 ** 20));
    return outcome(proof.isOpen() ? "memory" : undefined);
  } catch (error) {
    if (error instanceof LimitError) return outcome(error.limit);
    throw error;
  }
}
