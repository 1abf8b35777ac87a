// Prefix-closed languages of events, as transition tables in which every state is a good one.

export const REFUSED = -1;

/** State 0 is initial. `next[state * events + event]`, a cell, holds the next state or `REFUSED`. */
export interface Table {
  readonly states: number;
  readonly events: number;
  readonly next: Int32Array;
}

/** The cells that lead to `state` are `cells[starts[state]]` up to, and without, `cells[starts[state + 1]]`. */
export interface Arrivals {
  readonly starts: Int32Array;
  readonly cells: Int32Array;
}

export function arrivalsOf({ states, next }: Table): Arrivals {
  const starts = new Int32Array(states + 1);
  for (let cell = 0; cell < next.length; cell++) if (next[cell] !== REFUSED) starts[next[cell]!]!++;
  for (let state = 1; state <= states; state++) starts[state]! += starts[state - 1]!;

  const cells = new Int32Array(starts[states]!);
  for (let cell = 0; cell < next.length; cell++)
    if (next[cell] !== REFUSED) cells[--starts[next[cell]!]!] = cell;
  return { starts, cells };
}

/** Whether the event leads to another state anywhere, and whether it is refused anywhere. */
export function columnOf(
  { states, events, next }: Table,
  event: number,
): { moves: boolean; refuses: boolean } {
  const column = { moves: false, refuses: false };
  for (let state = 0; state < states; state++) {
    const target = next[state * events + event];
    if (target === REFUSED) column.refuses = true;
    else if (target !== state) column.moves = true;
  }
  return column;
}
