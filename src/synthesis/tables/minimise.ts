// The smallest table of a language, by Hopcroft's partition refinement.
import { enforce, type Watch } from "../../text/limits.js";
import { IntegerList } from "../storage/integer-list.js";
import { Partition } from "./partition.js";
import { arrivalsOf, REFUSED, type Table } from "./table.js";

const NONE = -1;

/**
 * The result's states are numbered breadth first, so tables of the same language come out equal. No `marked` state is
 * merged with one that is not.
 */
export function minimiseTable(table: Table, watch: Watch, marked: Iterable<number> = []): Table {
  const { blockOf, size } = equivalentStates(table, marked, watch);
  const numbers = new Int32Array(size).fill(NONE);
  const representatives: number[] = [];
  const numberOf = (state: number): number => {
    const block = blockOf[state]!;
    if (numbers[block] === NONE) numbers[block] = representatives.push(state) - 1;
    return numbers[block]!;
  };
  numberOf(0);

  const { events } = table;
  const next = new IntegerList();
  for (const state of representatives) {
    for (let event = 0; event < events; event++) {
      const target = table.next[state * events + event]!;
      next.push(target === REFUSED ? REFUSED : numberOf(target));
    }
  }
  return { states: representatives.length, events, next: next.view().slice() };
}

/** Each block splits the others once. The first two hold all states, and so part them by the events they refuse. */
function equivalentStates(table: Table, marked: Iterable<number>, watch: Watch): Partition {
  const { starts, cells } = arrivalsOf(table);
  const partition = new Partition(table.states);
  for (const state of marked) partition.mark(state);
  partition.split();

  // The arrivals in the splitting block, as a linked list for each event.
  const heads = new Int32Array(table.events).fill(NONE);
  const links = new Int32Array(cells.length);

  for (let block = 0; block < partition.size; block++) {
    enforce(watch);

    const events: number[] = [];
    for (const state of partition.members(block)) {
      for (let arrival = starts[state]!; arrival < starts[state + 1]!; arrival++) {
        const event = cells[arrival]! % table.events;
        if (heads[event] === NONE) events.push(event);
        links[arrival] = heads[event]!;
        heads[event] = arrival;
      }
    }

    for (const event of events) {
      for (let arrival = heads[event]!; arrival !== NONE; arrival = links[arrival]!)
        partition.mark((cells[arrival]! - event) / table.events);
      partition.split();
      heads[event] = NONE;
    }
  }
  return partition;
}
