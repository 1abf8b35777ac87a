// From a problem to its schedule: search, replay what was found, and put it in the user's names and units.
import { diagnosticOf } from "../text/diagnostics.js";
import { DEFAULT_MEMORY_MB, LimitError, persist, type Limit } from "../text/limits.js";
import type { Finding, Known, Problem, Specialist, Terms } from "./problem.js";
import type { Oversight, Schedule, Statistics } from "./result.js";
import { channelArraysOf, describeRun } from "./steps.js";

export async function solve(problem: Problem, oversight: Oversight): Promise<Schedule> {
  const started = performance.now();
  const { network, costScale, trustsRemaining, specialist, subjectOf, unit } = problem;
  const {
    watch,
    onProgress,
    order = "auto",
    seed = 1,
    lp = "flow",
    memoryLimit = DEFAULT_MEMORY_MB,
  } = oversight;
  const statsOf = ({ explored, stored }: Known): Statistics => ({
    explored,
    stored,
    seconds: Math.round(performance.now() - started) / 1000,
    engine: specialist ? "guide" : "zones",
  });
  const onPause = ({ cost, bound, explored, stored }: Known): void =>
    onProgress?.({
      ...statsOf({ cost, bound, explored, stored }),
      cost: cost && cost / costScale,
      bound: bound / costScale,
      gap: cost && gapOf(cost, bound),
    });

  const terms = { watch, memoryLimit, order, seed, lp, onPause };
  const finding = specialist
    ? await consult(await specialist(seed), terms)
    : await (await import("./zone-search.js")).searchZones(problem, terms);
  const { best, limit } = finding;
  const about = {
    objective: network.baseRate === 0 ? "cost" : "time",
    ...(unit && { unit }),
    ...(trustsRemaining && { restsOnRemaining: true as const }),
    warnings: (problem.warnings ?? []).map(diagnosticOf),
    channels: channelArraysOf(network),
  } as const;

  if (best === undefined) {
    const conflict = limit ? undefined : await problem.conflictOf?.(seed, watch);
    const verdict = limit
      ? ({ status: "unknown", limit, cost: null, bound: finding.bound / costScale } as const)
      : ({ status: "infeasible", cost: null, bound: null, ...conflict } as const);
    return {
      ...verdict,
      gap: null,
      attained: false,
      steps: [],
      stats: statsOf(finding),
      commands: [],
      ...about,
    };
  }

  const { steps, commands } = describeRun(problem, best);
  const proved = limit === undefined || (best.attained && best.cost <= finding.bound);
  const bound = proved ? best.cost : Math.min(finding.bound, best.cost);
  return {
    ...(proved ? { status: "optimal" } : { status: "feasible", limit }),
    cost: best.cost / costScale,
    bound: bound / costScale,
    gap: gapOf(best.cost, bound),
    attained: best.attained,
    steps,
    ...(problem.tasksOf && { tasks: problem.tasksOf(commands) }),
    ...(problem.csvOf && { csv: problem.csvOf(commands) }),
    stats: statsOf(finding),
    commands: subjectOf ? commands.map((command) => ({ ...command, subject: subjectOf(command) })) : commands,
    ...about,
  };
}

function gapOf(cost: number, bound: number): number {
  return bound >= cost ? 0 : (cost - bound) / cost;
}

async function consult(specialist: Specialist, { watch, onPause }: Terms): Promise<Finding> {
  let limit: Limit | undefined;
  try {
    await persist(
      () => specialist.advance(),
      watch,
      () => onPause(specialist),
    );
  } catch (error) {
    if (!(error instanceof LimitError)) throw error;
    limit = error.limit;
  }

  // Making the run may still lower its cost.
  const steps = specialist.cost === undefined ? undefined : specialist.run();
  const { cost, bound, explored, stored } = specialist;
  return { best: steps && { steps, cost: cost!, attained: true }, limit, cost, bound, explored, stored };
}
