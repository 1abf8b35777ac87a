// How a converter learns its path: it is told, or it follows by a graph of decisions that is worked out here.
import type { Watch } from "../../text/limits.js";
import type { Conflict } from "../compatibility.js";
import type { Plan } from "../plan.js";
import { explain, explainStart } from "./ambiguity.js";
import type { Decision } from "./decisions.js";
import { Lettering } from "./letters.js";
import { withoutSpinning } from "./pacing.js";
import { decisionsFor } from "./planner.js";
import { blindStart } from "./timing.js";

export type Direction = { readonly kind: "told" } | Following;

export interface Following {
  readonly kind: "following";
  /** They refer to each other by position, and the first is the start. */
  readonly decisions: readonly Decision[];
  readonly lettering: Lettering;
}

export interface Ambiguity extends Conflict {
  readonly kind: "ambiguous";
  /** Both from the start. `node` is the last that they have in common. */
  readonly paths: readonly [readonly string[], readonly string[]];
  /** No converter could tell the paths apart in time. Otherwise only this method cannot, and `cause` says so. */
  readonly isProven: boolean;
}

/** The plan must have no conflict. */
export function directionOf(plan: Plan, watch: Watch): Following | Ambiguity {
  const lettering = new Lettering(plan);
  const found = decisionsFor(lettering, watch);
  if ("rivals" in found) return explain(found, lettering, watch);

  const start = blindStart(found, lettering);
  if (start) return explainStart(start, lettering);
  return { kind: "following", decisions: withoutSpinning(found, plan), lettering };
}
