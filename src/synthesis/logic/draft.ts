// An automaton under construction, whose states are found one by one.
import type { Watch } from "../../text/limits.js";
import { grown } from "../storage/integers.js";
import type { Automaton } from "./automaton.js";
import { Diagrams, LEAF } from "./diagrams.js";

/** Equal nodes are not shared, because minimisation will build them all anew. */
export class Draft {
  states = 0;
  private readonly diagrams: Diagrams;
  /** Three integers a state: its status, then two that say what it stands for. The first gives way to its root. */
  private rows: Int32Array = new Int32Array(15);

  constructor(
    expectedNodes: number,
    private readonly watch: Watch,
  ) {
    this.diagrams = new Diagrams(watch, expectedNodes);
  }

  /** Adds a state, and returns its leaf. */
  add(status: number, first: number, second: number): number {
    const at = 3 * this.states;
    if (at === this.rows.length) this.rows = grown(this.rows, 0, this.watch);
    this.rows[at] = status;
    this.rows[at + 1] = first;
    this.rows[at + 2] = second;
    return this.diagrams.append(LEAF, this.states++, 0);
  }

  branch(level: number, low: number, high: number): number {
    return low === high ? low : this.diagrams.append(level, low, high);
  }

  first(state: number): number {
    return this.rows[3 * state + 1]!;
  }

  second(state: number): number {
    return this.rows[3 * state + 2]!;
  }

  setTransition(state: number, root: number): void {
    this.rows[3 * state + 1] = root;
  }

  finish(): Automaton {
    const { rows, states, diagrams } = this;
    const transitions = new Int32Array(states);
    const statuses = new Uint8Array(states);
    for (let state = 0; state < states; state++) {
      statuses[state] = rows[3 * state]!;
      transitions[state] = rows[3 * state + 1]!;
    }
    return { diagrams, transitions, statuses };
  }
}
