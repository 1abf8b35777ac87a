// The most permissive supervisor of a system, found by decision diagrams without listing states.
import type { Watch } from "../../../text/limits.js";
import type { Solution } from "../solution.js";
import type { System } from "../system.js";
import { doomOf } from "./doom.js";
import { guardsOf } from "./guards.js";
import { modelOf } from "./model.js";
import { FALSE } from "./nodes.js";
import { orderOf } from "./order.js";
import { regionsOf } from "./regions.js";
import { warningsOf } from "./warnings.js";

/** Only the work on diagrams looks at `paced`, and does so at even intervals. */
export function solveSymbolically(system: System, watch: Watch, paced = watch): Solution {
  const model = modelOf(system, orderOf(system, watch), paced);
  const regions = regionsOf(model);
  if (regions.closed === FALSE) return { kind: "unrealizable", doom: doomOf(model, regions, model.initial) };

  return {
    kind: "solved",
    states: model.encoding.count(regions.closed),
    guards: guardsOf(model, regions),
    ...warningsOf(model, regions),
    doomOf: (state) => doomOf(model, regions, model.encoding.only(state)),
  };
}
