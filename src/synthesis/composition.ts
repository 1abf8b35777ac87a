// The synchronous product of components, built as far as it is explored.
import type { Component } from "./components.js";
import { MOST_STATES } from "./size-limit.js";
import { Tuples } from "./storage/tuples.js";
import { columnOf, REFUSED, type Table } from "./tables/table.js";

/** Its states are numbered as they are found, from the initial state 0. */
export class Composition {
  private readonly tuples = new Tuples(MOST_STATES);
  private readonly target: Int32Array;
  /** For each event, the components that it can move or that can refuse it. */
  private readonly concerned: readonly (readonly number[])[];

  constructor(
    private readonly components: readonly Component[],
    events: number,
  ) {
    this.target = new Int32Array(components.length);
    this.tuples.numberOf(this.target);

    const indices = components.map((_, index) => index);
    this.concerned = Array.from({ length: events }, (_, event) =>
      indices.filter((index) => !ignores(components[index]!.table, event)),
    );
  }

  get states(): number {
    return this.tuples.size;
  }

  /** The first component that refuses the event. */
  refuser(state: number, event: number): Component | undefined {
    for (const index of this.concerned[event]!) {
      if (this.move(state, index, event) === REFUSED) return this.components[index];
    }
    return undefined;
  }

  successor(state: number, event: number): number {
    if (this.refuser(state, event) !== undefined) return REFUSED;

    this.target.set(this.tuples.get(state));
    for (const index of this.concerned[event]!) this.target[index] = this.move(state, index, event);
    return this.tuples.numberOf(this.target);
  }

  private move(state: number, index: number, event: number): number {
    const { next, events } = this.components[index]!.table;
    return next[this.tuples.item(state, index) * events + event]!;
  }
}

function ignores(table: Table, event: number): boolean {
  const { moves, refuses } = columnOf(table, event);
  return !moves && !refuses;
}
