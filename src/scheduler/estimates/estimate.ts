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

const PATIENCE = 300;
/** Each analysis comes after so many times as many zones as the one before. */
const GROWTH = 8;
/** The allowance of an analysis, for each zone that has been bounded. */
const STEPS = { perZone: 1000, perProcess: 20, most: 20_000_000 };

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
 * A short search is over before an analysis would have paid, so none is made until `patience` zones have been bounded.
 * Its work is in proportion to the search's, and if that was not enough it is made again when the search has gone on.
 */
export function deriveEstimate(
  { network }: CompiledNetwork,
  goal: Goal,
  solver: Solver,
  patience = PATIENCE,
): Estimate {
  const plain = costSoFar(solver);
  const stepsPerZone = STEPS.perZone + network.processes.length * STEPS.perProcess;
  let analysis: Analysis | undefined;
  let [bounded, due] = [0, patience];

  const analyse = (): void => {
    const zones = Math.max(bounded, PATIENCE);
    const allowance = Math.min(STEPS.most, zones * stepsPerZone);
    const effort = new Effort(allowance);
    analysis = Analysis.of(network, goal, solver, effort) ?? analysis;
    due = effort.fellShort && allowance < STEPS.most ? zones * GROWTH : Infinity;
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
