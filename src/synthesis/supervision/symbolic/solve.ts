// The most permissive supervisor of a system, found by decision diagrams without listing states.
import type { Watch } from "../../../text/limits.js";
import type { Solution } from "../solution.js";
import type { System } from "../system.js";
import { doomOf } from "./doom.js";
import { guardsOf } from "./guards.js";
import { modelOf } from "./model.js";
import { FALSE } from "./nodes.js";
import { regionsOf } from "./regions.js";
import { warningsOf } from "./warnings.js";

export function solveSymbolically(system: System, watch: Watch): Solution {
  const model = modelOf(system, watch);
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
