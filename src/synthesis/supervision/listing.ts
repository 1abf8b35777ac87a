// Lists the states that a system can reach, one by one.
import { enforce, type Watch } from "../../text/limits.js";
import { MOST_STATES } from "../size-limit.js";
import { IntegerList } from "../storage/integer-list.js";
import { Tuples } from "../storage/tuples.js";
import { minimiseTable } from "../tables/minimise.js";
import { REFUSED, type Table } from "../tables/table.js";
import type { Semantics } from "./semantics.js";
import type { State } from "./system.js";

export interface Listing {
  /** Numbered breadth first, as the rows of the table are. */
  readonly states: Tuples;
  readonly table: Table;
}

/** Whether the event is taken. If so, it has moved `target`, which began as a copy of the state. */
type Step = (state: State, event: number, target: Int32Array) => boolean;

export function listStates({ system, initial, assigned }: Semantics, step: Step, watch: Watch): Listing {
  const events = system.events.length;
  const states = new Tuples(MOST_STATES);
  states.numberOf(initial);

  const next = new IntegerList();
  const target = initial.slice();
  for (let row = 0; row < states.size; row++) {
    enforce(watch);
    const state = states.get(row);
    target.set(state);
    for (let event = 0; event < events; event++) {
      next.push(step(state, event, target) ? states.numberOf(target) : REFUSED);
      for (const variable of assigned[event]!) target[variable] = state[variable]!;
    }
  }
  return { states, table: { states: states.size, events, next: next.view() } };
}

export function markedRows(semantics: Semantics, { states }: Listing): number[] {
  const rows: number[] = [];
  for (let row = 0; row < states.size; row++) if (semantics.isMarked(states.get(row))) rows.push(row);
  return rows;
}

export function minimalTable(semantics: Semantics, listing: Listing, watch: Watch): Table {
  return minimiseTable(listing.table, watch, markedRows(semantics, listing));
}
