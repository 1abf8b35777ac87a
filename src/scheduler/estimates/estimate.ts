// A lower bound on the cost of every run to the goal that passes through a zone.
import type { Goal } from "../../automata/model.js";
import type { State } from "../../search/compile/compiler.js";
import type { CompiledNetwork } from "../../search/compiled-network.js";
import { lowestCost } from "../../zones/cost.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Solver } from "../../zones/solver.js";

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

export function deriveEstimate(_compiled: CompiledNetwork, _goal: Goal, solver: Solver): Estimate {
  return costSoFar(solver);
}
