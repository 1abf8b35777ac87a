// Runs one proof to its end, with symmetry from its first zone on or with none.
import { Effort } from "../../../src/scheduler/estimates/effort.js";
import { deriveEstimate } from "../../../src/scheduler/estimates/estimate.js";
import { Incumbent } from "../../../src/scheduler/incumbent.js";
import { Proof } from "../../../src/scheduler/orders/proof.js";
import { settingOf } from "../../../src/scheduler/orders/setting.js";
import type { SearchOrder } from "../../../src/scheduler/result.js";
import { describeRun } from "../../../src/scheduler/steps.js";
import { Representatives } from "../../../src/scheduler/symmetry/representatives.js";
import { symmetryOf, type Symmetry } from "../../../src/scheduler/symmetry/symmetry.js";
import { timeRoute } from "../../../src/scheduler/timing.js";
import { CompiledNetwork } from "../../../src/search/compiled-network.js";
import { livenessOf } from "../../../src/search/live-variables.js";
import { uniformRateOf } from "../../../src/search/uniform-rate.js";
import { FlowSolver } from "../../../src/zones/flow.js";
import type { Posed } from "../estimates/posing.js";

export interface Proved {
  /** Of the schedule as it was timed and replayed. */
  readonly cost: number | null;
  readonly attained: boolean;
  readonly explored: number;
}

export function symmetryIn({ network, goal }: Posed): Symmetry {
  return symmetryOf(network, goal, livenessOf(network, goal.alternatives).tallies, new Effort(1e7));
}

/** Undefined if it takes more than so many zones. */
export function prove(
  posed: Posed,
  symmetry: Symmetry,
  order: SearchOrder,
  most = Infinity,
): Proved | undefined {
  const { network, goal } = posed;
  const problem = { network, goal, costScale: 1 };
  const [compiled, solver] = [new CompiledNetwork(network), new FlowSolver()];
  const estimate = order === "min-cost" ? undefined : deriveEstimate(compiled, goal, solver, 0);
  const meterRate = uniformRateOf(network) || undefined;
  const setting = settingOf({ problem, compiled, solver, estimate, meterRate, watch: () => undefined });

  const incumbent = new Incumbent(goal, compiled, solver);
  const newRepresentatives = (): Representatives => new Representatives(setting, symmetry);
  const proof = new Proof(
    symmetry.length > 0 ? { ...setting, newRepresentatives } : setting,
    incumbent,
    order,
    1,
  );
  while (proof.isOpen() && proof.advance()) if (proof.explored > most) return undefined;

  const timing = incumbent.best && timeRoute(incumbent.best, goal, compiled, solver);
  if (timing) describeRun(problem, timing);
  if (timing?.cost !== incumbent.best?.cost) throw new Error("a route does not cost what it was found to");
  return { cost: timing?.cost ?? null, attained: timing?.attained ?? false, explored: proof.explored };
}
