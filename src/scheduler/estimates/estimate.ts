// A lower bound on the cost of every run to the goal that passes through a zone.
import type { Goal } from "../../automata/model.js";
import type { State } from "../../search/compile/compiler.js";
import type { CompiledNetwork } from "../../search/compiled-network.js";
import { lowestCost } from "../../zones/cost.js";
import { OverflowError } from "../../zones/exact.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Solver } from "../../zones/solver.js";
import { Analysis } from "./analysis.js";
import { Effort } from "./effort.js";

/** So many zones are bounded before the first analysis, and so many times as many before each further one. */
const ZONES = { first: 300, growth: 16 };
/** The allowance of an analysis. A zone takes the search longer the more processes there are. */
const STEPS = { least: 300_000, perZone: 100, perZoneAndProcess: 5, most: 8_000_000 };

export interface Estimate {
  /**
   * The cost so far and the cost to come, together: a whole number, or `Infinity` where the goal is out of reach. The
   * zone has the network's clocks, and then perhaps a meter. Time has passed in it as far as the invariants allow.
   */
  boundOf(state: State, zone: PricedZone): number;
}

export function costSoFar(solver: Solver): Estimate {
  return { boundOf: (_, zone) => lowestCost(zone, solver) };
}

/**
 * A short search is over before an analysis would have paid, so the first `patience` zones get only their cost so far.
 * The work of an analysis is in proportion to the search's. If it was not enough, more is done when the search has
 * gone on.
 */
export function deriveEstimate(
  { network }: CompiledNetwork,
  goal: Goal,
  solver: Solver,
  patience = ZONES.first,
): Estimate {
  const plain = costSoFar(solver);
  const stepsPerZone = STEPS.perZone + network.processes.length * STEPS.perZoneAndProcess;
  let analysis: Analysis | undefined;
  let [bounded, due] = [0, patience];

  const analyse = (): void => {
    const zones = Math.max(due, ZONES.first);
    const allowance = Math.min(STEPS.most, STEPS.least + zones * stepsPerZone);
    const effort = new Effort(allowance);
    analysis = Analysis.of(network, goal, solver, effort) ?? analysis;
    due = effort.fellShort && allowance < STEPS.most ? zones * ZONES.growth : Infinity;
  };

  return {
    boundOf(state, zone) {
      if (bounded++ >= due) analyse();
      try {
        const bound = analysis?.boundOf(state, zone);
        if (bound === Infinity || Number.isSafeInteger(bound)) return bound!;
      } catch (error) {
        // The search may never come near such a cost.
        if (!(error instanceof OverflowError)) throw error;
      }
      return plain.boundOf(state, zone);
    },
  };
}
