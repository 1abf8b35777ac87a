// What the symbolic synthesis finds out about a system.
import type { Condition } from "../../rules/expression.js";
import type { Origin, State } from "./system.js";

export type Solution = Solved | { readonly kind: "unrealizable"; readonly doom: Doom };

export interface Solved {
  readonly kind: "solved";
  /** Of the closed loop: the reachable combinations of values. */
  readonly states: bigint;
  /**
   * By event: what must hold besides, once every part lets it happen, and it breaks no invariant. It is right in the
   * states of the closed loop, and made small by being anything in the others.
   */
  readonly guards: readonly Condition[];
  /** Those that never happen in the closed loop, each with whether the plants alone could ever do it. */
  readonly deadEvents: readonly { readonly event: number; readonly isPossible: boolean }[];
  /** Requirements that never stand in the way of anything that the plants can do, in any state that all rules allow. */
  readonly idleRules: readonly Origin[];
  /** A run, as short as is feasible, to a state of the closed loop that is not marked and in which nothing is granted. */
  readonly standstill: readonly number[] | undefined;
  /** For the state after an event that only its guard refuses. */
  doomOf(state: State): Doom;
}

/** Why the controller must keep out of a state: events that it cannot prevent, and what they come to. */
export interface Doom {
  readonly forcing: readonly number[];
  /** The last event breaks this rule, or without any, the state itself does. Otherwise no marked state can be reached safely. */
  readonly broken: Origin | undefined;
}
