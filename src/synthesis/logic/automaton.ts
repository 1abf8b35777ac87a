// Complete deterministic automata whose transitions are decision diagrams, and their simple operations.
import { FIRST_EVENT_LEVEL } from "./alphabet.js";
import { LEAF, type Diagrams } from "./diagrams.js";

// From worst to best, for an existential quantifier (Klarlund, Møller and Schwartzbach, "MONA Implementation Secrets").
export const DONT_CARE = 0;
export const REJECT = 1;
export const ACCEPT = 2;
export type Status = typeof DONT_CARE | typeof REJECT | typeof ACCEPT;
export const STATUSES: readonly Status[] = [DONT_CARE, REJECT, ACCEPT];

/** State 0 is initial. */
export interface Automaton {
  readonly diagrams: Diagrams;
  /** For each state, the diagram from a letter to the next state. */
  readonly transitions: Int32Array;
  readonly statuses: Uint8Array;
}

export function automatonOf(
  diagrams: Diagrams,
  transitions: readonly number[],
  statuses: readonly Status[],
): Automaton {
  return { diagrams, transitions: Int32Array.from(transitions), statuses: Uint8Array.from(statuses) };
}

export function stateCount(automaton: Automaton): number {
  return automaton.transitions.length;
}

export function statusOf(automaton: Automaton, state: number): Status {
  return automaton.statuses[state] as Status;
}

export function accepts(automaton: Automaton, state: number): boolean {
  return automaton.statuses[state] === ACCEPT;
}

export function isSink({ diagrams, transitions }: Automaton, state: number): boolean {
  const root = transitions[state]!;
  return diagrams.level(root) === LEAF && diagrams.value(root) === state;
}

/** All zeros between calls. */
let listed: Uint8Array | undefined;

/** The tracks that the automaton tests. */
export function tracksOf({ diagrams }: Automaton): number[] {
  const isListed = (listed ??= new Uint8Array(FIRST_EVENT_LEVEL));
  const tracks: number[] = [];
  for (let node = 0; node < diagrams.size; node++) {
    const level = diagrams.level(node);
    if (level >= FIRST_EVENT_LEVEL || isListed[level] === 1) continue;
    isListed[level] = 1;
    tracks.push(level);
  }
  for (const track of tracks) isListed[track] = 0;
  return tracks;
}

/** Swaps accepting and rejecting. */
export function complement(automaton: Automaton): Automaton {
  return withStatuses(automaton, [DONT_CARE, ACCEPT, REJECT]);
}

/** Does not care where it rejected. The result may not be minimal. */
export function restrict(automaton: Automaton): Automaton {
  return withStatuses(automaton, [DONT_CARE, DONT_CARE, ACCEPT]);
}

/** Rejects where it did not care. The result may not be minimal. */
export function unrestrict(automaton: Automaton): Automaton {
  return withStatuses(automaton, [REJECT, REJECT, ACCEPT]);
}

function withStatuses(automaton: Automaton, replacements: readonly Status[]): Automaton {
  return { ...automaton, statuses: automaton.statuses.map((status) => replacements[status]!) };
}
