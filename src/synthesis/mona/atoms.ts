// The automata of MONA's atomic formulas. A word's first letter holds the truth values, and each other is a position.
// A position variable is where its track first holds a 1. No status changes when a letter of zeros is appended.
import type { Comparison } from "../../rules/formats/mona/program.js";
import type { Watch } from "../../text/limits.js";
import { ACCEPT, DONT_CARE, REJECT, type Automaton } from "../logic/automaton.js";
import { described } from "../logic/description.js";
import { MOST_STATES, Overflow } from "../size-limit.js";

/** Where a relation defines a value, that value comes first. */
export type Relation =
  | Comparison
  | "true"
  | "false"
  | "flag"
  | "placed"
  | "number"
  | "after"
  | "before"
  | "min"
  | "max"
  | "union"
  | "inter"
  | "difference"
  | "up"
  | "down"
  | "range"
  | "pconst"
  | "allpos"
  | "lastpos";

export interface Atom {
  readonly relation: Relation;
  /** The number or the distance, where the relation has one. */
  readonly amount: number;
  readonly tracks: readonly number[];
}

const START = -1;
const YES = -2;
const NO = -3;

/** It starts in state 0 at position 0. `YES` and `NO` are final. */
interface Rule {
  next(state: number, bits: readonly number[], amount: number): number;
  /** Whether it accepts in a state that is not final. Without this, it never does. */
  holds?(state: number, amount: number): boolean;
}

const verdict = (holds: unknown): number => (holds ? YES : NO);

const everywhere = (test: (bits: readonly number[]) => unknown): Rule => ({
  next: (_, bits) => (test(bits) ? 0 : NO),
  holds: () => true,
});

const ordered = (tie: number): Rule => ({
  next: (seen, [p, q]) => (seen ? (q ? YES : 1) : q ? (p ? tie : NO) : p!),
});

const RULES: Record<Exclude<Relation, "true" | "false" | "flag">, Rule> = {
  placed: { next: (_, [p]) => (p ? YES : 0) },
  in: { next: (_, [p, set]) => (p ? verdict(set) : 0) },
  equal: { next: (_, [p, q]) => (p || q ? verdict(p && q) : 0) },
  less: ordered(NO),
  atMost: ordered(YES),
  number: { next: (at, [p], n) => (p || at === n ? verdict(p && at === n) : at + 1) },

  // The state is the distance from q.
  after: {
    next(distance, [p, q], n) {
      if (p || distance === n) return verdict(p && distance === n);
      return distance > 0 ? distance + 1 : q!;
    },
  },

  // In state 1 it waits for p. From 2 on the state is twice the distance from p, plus 1 if p is 0 and q may be nearer.
  before: {
    next(state, [p, q], n) {
      if (state === 0) return q ? verdict(p) : p ? 3 : 1;
      if (state === 1) return q ? NO : p ? 2 : 1;
      const arrived = state >> 1 === n;
      return q || arrived ? verdict(q && (arrived || state % 2 === 1)) : state + 2;
    },
  },

  // Both are 0 for the empty set. In state 1 they wait for p, and in state 2 the set must hold no more.
  min: {
    next(state, [p, set]) {
      if (set) return verdict(p && state !== 2);
      if (state === 0) return p ? 2 : 1;
      return state === 1 && p ? NO : state;
    },
    holds: (state) => state === 2,
  },
  max: {
    next(state, [p, set]) {
      if (state === 2) return set ? NO : 2;
      return !p ? 1 : set || state === 0 ? 2 : NO;
    },
    holds: (state) => state === 2,
  },

  empty: everywhere(([set]) => !set),
  sub: everywhere(([a, b]) => !a || b),
  same: everywhere(([a, b]) => a === b),
  union: everywhere(([set, a, b]) => set === (a! | b!)),
  inter: everywhere(([set, a, b]) => set === (a! & b!)),
  difference: everywhere(([set, a, b]) => set === (a! & ~b!)),

  // The state is the bit that is owed.
  up: { next: (owed, [set, old]) => (set === owed ? old! : NO), holds: (owed) => owed === 0 },

  // In states 1 and 2 the old set owes a 0 and a 1. In state 3 it owes nothing, since its 0 stays in place.
  down: {
    next(state, [set, old]) {
      if (state === 0 && old) return set ? 3 : NO;
      return state === 0 || state === 3 || old === state - 1 ? set! + 1 : NO;
    },
    holds: (state) => state !== 2,
  },

  // State 0 is before the range, 1 within it, and 2 after it.
  range: {
    next(state, [set, from, to]) {
      const within = state === 1 || (state === 0 && from === 1);
      if (set !== Number(within)) return NO;
      return to || state === 2 ? 2 : Number(within);
    },
    holds: (state) => state === 2,
  },

  // The state counts the binary digits that have been read.
  pconst: {
    next: (read, [set], n) => (set !== ((n >> read) & 1) ? NO : n >> read === 0 ? read : read + 1),
    holds: (read, n) => n >> read === 0,
  },

  // These two depend on the length of the word, and are applied only to a finished automaton.
  allpos: everywhere(([set]) => set),
  lastpos: { next: (state, [p]) => (state === 2 ? NO : p! + 1), holds: (state) => state !== 1 },
};

export function atomAutomaton({ relation, amount, tracks }: Atom, watch: Watch): Automaton {
  if (relation !== "pconst" && amount > MOST_STATES) throw new Overflow();

  const constant = relation === "true" || relation === "false" || relation === "flag";
  const rule = constant ? undefined : RULES[relation];
  const first = ([bit]: readonly number[]): number => (rule ? 0 : verdict(relation === "true" || bit));

  return described<number>(
    {
      tracks,
      start: START,
      next: (state, bits) =>
        state === START ? first(bits) : state < 0 ? state : rule!.next(state, bits, amount),
      status(state) {
        if (state === START) return DONT_CARE;
        return state === YES || (state >= 0 && rule!.holds?.(state, amount)) ? ACCEPT : REJECT;
      },
    },
    watch,
  );
}
