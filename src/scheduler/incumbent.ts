// The best way to the goal that is known so far.
import type { Goal } from "../automata/model.js";
import type { Move } from "../automata/trace.js";
import type { State, Test } from "../search/compile/compiler.js";
import type { CompiledNetwork } from "../search/compiled-network.js";
import { Constraints } from "../zones/constraints.js";
import { attainsLowestCost, lowestCost } from "../zones/cost.js";
import type { Frame } from "../zones/frame.js";
import { copyInto, scratchZones, type PricedZone } from "../zones/priced.js";
import type { Solver } from "../zones/solver.js";

/** The moves of each step. */
export type Path = readonly (readonly Move[])[];

/** A way to the goal, not yet timed. */
export interface Route<Way = Path> {
  readonly path: Way;
  /** Which alternative of the goal it meets. */
  readonly alternative: number;
  readonly cost: number;
  readonly attained: boolean;
}

export class Incumbent<Way = Path> {
  best: Route<Way> | undefined;
  private readonly goals: readonly Test[];
  private readonly clocks = new Constraints();
  private readonly placed = new Constraints();
  private readonly within = scratchZones();

  constructor(
    goal: Goal,
    compiled: CompiledNetwork,
    private readonly solver: Solver,
  ) {
    this.goals = goal.alternatives.map((alternative) => compiled.test(alternative));
  }

  /** An equal cost still improves on one that is only approached. */
  isImprovedBy(cost: number, attained: boolean): boolean {
    const { best } = this;
    if (best === undefined) return cost < Infinity;
    return cost < best.cost || (cost === best.cost && attained && !best.attained);
  }

  /** Takes the way to a zone for the best one, if the goal holds in the zone at a better cost. */
  consider(state: State, zone: PricedZone, frame: Frame, way: () => Way): void {
    const { clocks, placed, solver } = this;
    for (let alternative = 0; alternative < this.goals.length; alternative++) {
      clocks.size = 0;
      if (!this.goals[alternative]!(state, clocks) || !frame.translate(clocks, placed)) continue;

      const within = copyInto(this.within(zone.dimension), zone);
      if (!placed.narrow(within)) continue;

      const cost = lowestCost(within, solver);
      if (!this.isImprovedBy(cost, within.attained)) continue;
      const attained = attainsLowestCost(within, solver);
      if (this.isImprovedBy(cost, attained)) this.best = { path: way(), alternative, cost, attained };
    }
  }
}
