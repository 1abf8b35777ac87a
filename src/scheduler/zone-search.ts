// Searches a problem's automata by priced zones, and times the route that is found.
import { CompiledNetwork } from "../search/compiled-network.js";
import { failUsage, UnsupportedError } from "../text/diagnostics.js";
import type { Watch } from "../text/limits.js";
import { FlowSolver } from "../zones/flow.js";
import { loadGlpkSolver } from "../zones/glpk.js";
import { findCheapest, type Outcome } from "./cheapest.js";
import type { Route } from "./incumbent.js";
import { FailedRun } from "./priced-search.js";
import type { Finding, Known, Problem, Terms } from "./problem.js";
import { timeRoute, type Timing } from "./timing.js";

/** Only a family's automata can have more: a matrix over all of them would take gigabytes. */
const MOST_CLOCKS = 4000;

export async function searchZones(problem: Problem, { lp, onPause, ...terms }: Terms): Promise<Finding> {
  const clocks = problem.network.clocks.length - 1;
  if (clocks > MOST_CLOCKS) {
    failUsage(
      `priced zones take at most ${MOST_CLOCKS} clocks, and this problem's automata have ${clocks}`,
      "leave out --no-guide and --order",
    );
  }

  const solver = lp === "glpk" ? await loadGlpkSolver() : new FlowSolver();
  const compiled = new CompiledNetwork(problem.network);
  const means = { ...terms, solver, onPause: (outcome: Outcome) => onPause(knownOf(outcome)) };
  const outcome = await findCheapest(problem, compiled, means).catch(async (error: unknown) => {
    throw error instanceof FailedRun ? await traced(error, problem, terms.watch) : error;
  });

  const { best: route, limit } = outcome;
  const best = route && timeRoute(route, problem.goal, compiled, solver);
  if (best && !agrees(best, route, outcome, problem))
    throw new Error(`the search found the cost ${route.cost}, but its route costs ${best.cost}`);
  return { ...knownOf(outcome), best, limit };
}

function knownOf({ best, bound, explored, stored }: Outcome): Known {
  return { cost: best?.cost, bound, explored, stored };
}

/** With a timed trace to it, as `verify` gives. The automata of a problem family would tell its user nothing. */
async function traced(
  { error, path }: FailedRun,
  { network, tasksOf }: Problem,
  watch: Watch,
): Promise<Error> {
  if (tasksOf !== undefined || error instanceof UnsupportedError) return error;

  const { Behaviour } = await import("../verifier/behaviour.js");
  const { modellingError } = await import("../verifier/evidence.js");
  return modellingError(
    new Behaviour(network),
    path.map((moves) => ({ moves })),
    error,
    watch,
  );
}

/** A route that is not optimal may have a cheaper timing than the one by which it was found. */
function agrees(
  timing: Timing,
  route: Route,
  { limit, bound }: Outcome,
  { trustsRemaining }: Problem,
): boolean {
  if (trustsRemaining) return timing.cost <= route.cost;
  if (limit === undefined) return timing.cost === route.cost && timing.attained === route.attained;
  return timing.cost <= route.cost && timing.cost >= Math.min(bound, route.cost);
}
