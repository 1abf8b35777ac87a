// The size of a closed loop that has been listed, and the signs of a mistake in it.
import type { Watch } from "../../text/limits.js";
import { Overflow } from "../size-limit.js";
import { REFUSED } from "../tables/table.js";
import { variablesIn } from "./evaluation.js";
import { listStates, type Listing } from "./listing.js";
import { isPlant, Semantics } from "./semantics.js";
import type { Solved } from "./solution.js";
import type { Edge, Part, State, System } from "./system.js";

/** Walks the closed loop breadth first. */
export function survey(
  semantics: Semantics,
  { states, table }: Listing,
  watch: Watch,
): Pick<Solved, "states" | "deadEvents" | "standstill"> {
  const { events, next } = table;
  const dead = new Set(semantics.system.events.keys());
  const entries = new Map([[0, REFUSED]]);
  let standstill: number[] | undefined;

  for (const row of entries.keys()) {
    let isStill = true;
    for (let cell = row * events; cell < (row + 1) * events; cell++) {
      if (next[cell] === REFUSED) continue;
      isStill = false;
      dead.delete(cell % events);
      if (!entries.has(next[cell]!)) entries.set(next[cell]!, cell);
    }
    if (!isStill || standstill) continue;
    if (semantics.system.markings.length > 0 && semantics.isMarked(states.get(row))) continue;

    standstill = [];
    for (let cell = entries.get(row)!; cell !== REFUSED; cell = entries.get(Math.floor(cell / events))!)
      standstill.push(cell % events);
    standstill.reverse();
  }

  const impossible = impossibleAmong(dead, semantics, watch);
  const deadEvents = [...dead].map((event) => ({ event, isPossible: !impossible.has(event) }));
  return { states: BigInt(entries.size), deadEvents, standstill };
}

/** Those that the plants alone never do. Where their states are too many to list, none is known to be. */
function impossibleAmong(events: ReadonlySet<number>, { system }: Semantics, watch: Watch): Set<number> {
  const plants = new Semantics({ ...system, parts: freeParts(system), invariants: [] });
  const unseen = new Set(events);
  const step = (state: State, event: number, target: Int32Array): boolean => {
    if (unseen.size === 0) return false;

    const forced = plants.force(state, event);
    if (forced.objectors.some(isPlant)) return false;
    target.set(forced.target);
    unseen.delete(event);
    return true;
  };

  try {
    listStates(plants, step, watch);
  } catch (error) {
    if (!(error instanceof Overflow)) throw error;
    unseen.clear();
  }
  return unseen;
}

/** The plants, and the requirements too if a plant reads what one of them assigns. */
function freeParts({ parts }: System): readonly Part[] {
  const edgesOf = (part: Part): Edge[] => (part.kind === "edges" ? [...part.edges.values()].flat() : []);
  const plants = parts.filter(isPlant);
  const read = variablesIn(
    plants.flatMap(edgesOf).flatMap(({ guard, updates }) => [guard, ...updates.map(({ value }) => value)]),
  );
  const isRead = (part: Part): boolean =>
    part.kind === "table"
      ? read.has(part.variable)
      : edgesOf(part).some(({ updates }) => updates.some(({ variable }) => read.has(variable)));
  return parts.some((part) => !isPlant(part) && isRead(part)) ? parts : plants;
}
