// What all searches for one problem share. They take turns, and each explores a node whole before another does.
import type { CompiledNetwork } from "../../search/compiled-network.js";
import { livenessOf, type Liveness } from "../../search/live-variables.js";
import { DormantNetwork } from "../../search/priced-dormancy.js";
import { PricedSuccessors } from "../../search/priced-successors.js";
import { Transitions } from "../../search/transitions.js";
import type { Watch } from "../../text/limits.js";
import { WholeZone } from "../../zones/frame.js";
import type { Solver } from "../../zones/solver.js";
import type { Estimate } from "../estimates/estimate.js";
import type { Problem } from "../problem.js";
import type { Representatives } from "../symmetry/representatives.js";

export interface Given {
  readonly problem: Problem;
  readonly compiled: CompiledNetwork;
  readonly solver: Solver;
  readonly watch: Watch;
  /** Without one, only the cost so far counts. */
  readonly estimate: Estimate | undefined;
  /** See `PricedSuccessors`. */
  readonly meterRate: number | undefined;
}

export interface Setting extends Given {
  /** If there is one, it is `compiled` too. */
  readonly dormant: DormantNetwork | undefined;
  readonly transitions: Transitions;
  readonly successors: PricedSuccessors;
  readonly liveness: Liveness;
  /** A count that stands for the time that all searches have taken. */
  readonly work: { done: number };
  /** For guards and estimates, which know nothing of frames: the zone that is left, and the one that is reached. */
  readonly whole: { readonly left: WholeZone; readonly reached: WholeZone };
  /** Given if the problem has interchangeable parts. Each search needs its own. */
  readonly newRepresentatives?: (() => Representatives) | undefined;
}

export function settingOf(given: Given): Setting {
  const { problem, meterRate } = given;
  const dormant = DormantNetwork.of(problem.network);
  const compiled = dormant ?? given.compiled;
  const observed = problem.goal.alternatives;
  const successors = new PricedSuccessors(compiled, observed, meterRate);
  return {
    ...given,
    compiled,
    dormant,
    transitions: new Transitions(compiled),
    successors,
    work: { done: 0 },
    liveness: livenessOf(problem.network, observed),
    whole: { left: new WholeZone(successors.allClocks), reached: new WholeZone(successors.allClocks) },
  };
}
