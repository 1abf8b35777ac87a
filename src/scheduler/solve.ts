// From a problem to its schedule: search, time the route, replay it, and put it in the model's own names.
import { compare, multiply, rational, toNumber, type Rational } from "../automata/rational.js";
import { replay } from "../automata/replay.js";
import { CompiledNetwork } from "../search/compiled-network.js";
import { diagnosticOf, UnsupportedError } from "../text/diagnostics.js";
import type { Watch } from "../text/limits.js";
import type { Solver } from "../zones/solver.js";
import { findCheapest, type Outcome } from "./cheapest.js";
import type { Route } from "./incumbent.js";
import { FailedRun } from "./priced-search.js";
import type { Problem } from "./problem.js";
import type { Oversight, Schedule, Statistics } from "./result.js";
import { channelArraysOf, describeRun } from "./steps.js";
import { timeRoute, type Timing } from "./timing.js";

export async function solve(
  problem: Problem,
  solver: Solver,
  { watch, onProgress, order = "auto", seed = 1 }: Oversight,
): Promise<Schedule> {
  const started = performance.now();
  const { network, goal, costScale, trustsRemaining } = problem;
  const statsOf = ({ explored, stored }: Outcome): Statistics => ({
    explored,
    stored,
    seconds: Math.round(performance.now() - started) / 1000,
  });
  const onPause = (known: Outcome): void =>
    onProgress?.({
      ...statsOf(known),
      cost: known.best && known.best.cost / costScale,
      bound: known.bound / costScale,
    });

  const compiled = new CompiledNetwork(network);
  const outcome = await findCheapest(problem, compiled, { solver, watch, order, seed, onPause }).catch(
    async (error: unknown) => {
      throw error instanceof FailedRun ? await traced(error, problem, watch) : error;
    },
  );
  const { best, limit, bound } = outcome;
  const about = {
    objective: network.baseRate === 0 ? "cost" : "time",
    ...(trustsRemaining && { restsOnRemaining: true as const }),
    warnings: (problem.warnings ?? []).map(diagnosticOf),
    channels: channelArraysOf(network),
  } as const;
  if (best === undefined) {
    const verdict = limit
      ? ({ status: "unknown", limit, cost: null, bound: bound / costScale } as const)
      : ({ status: "infeasible", cost: null, bound: null } as const);
    return { ...verdict, attained: false, steps: [], stats: statsOf(outcome), commands: [], ...about };
  }

  const timing = timeRoute(best, goal, compiled, solver);
  if (!agrees(timing, best, outcome, problem))
    throw new Error(`the search found the cost ${best.cost}, but its route costs ${timing.cost}`);

  const costs = replayedCosts(problem, timing).map((cost) =>
    toNumber(multiply(cost, rational(1, costScale))),
  );
  const { steps, commands } = describeRun(timing.steps, costs, compiled);
  const proved = limit === undefined || (timing.attained && timing.cost <= bound);
  return {
    ...(proved ? { status: "optimal" } : { status: "feasible", limit }),
    cost: timing.cost / costScale,
    bound: (proved ? timing.cost : Math.min(bound, timing.cost)) / costScale,
    attained: timing.attained,
    steps,
    ...(problem.tasksOf && { tasks: problem.tasksOf(commands) }),
    stats: statsOf(outcome),
    commands,
    ...about,
  };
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

/** The cost after each step, by the replayer. Any disagreement with it is a fault of ours. */
function replayedCosts({ network, goal }: Problem, { steps, cost, attained }: Timing): readonly Rational[] {
  const replayed = replay(network, goal, steps);
  if (!replayed.valid)
    throw new Error(`the schedule fails its replay at step ${replayed.step}: ${replayed.reason}`);

  const total = replayed.costs.at(-1) ?? rational(0);
  if (compare(total, rational(cost)) !== (attained ? 0 : 1)) {
    throw new Error(`the schedule should cost ${cost}, but its replay costs ${toNumber(total)}`);
  }
  return replayed.costs;
}
