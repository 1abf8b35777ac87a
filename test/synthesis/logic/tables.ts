// Automata as plain tables over three tracks, with the textbook operations, to compare the diagrams with.
import { statusOf, type Automaton, type Status } from "../../../src/synthesis/logic/automaton.js";
import { described } from "../../../src/synthesis/logic/description.js";
import { successor } from "../../../src/synthesis/logic/words.js";
import { startWatch } from "../../../src/text/limits.js";

export const watch = startWatch();

/** Bit `n` of a letter is track `n`. */
export const LETTERS = [0, 1, 2, 3, 4, 5, 6, 7];

export interface Table {
  readonly next: readonly (readonly number[])[];
  readonly statuses: readonly Status[];
}

/** States are numbered as they are met, so isomorphic automata give equal tables. */
export function explore<State>(
  start: State,
  step: (state: State, letter: number) => State,
  status: (state: State) => Status,
): Table {
  const states = [start];
  const numbers = new Map([[String(start), 0]]);
  const numberOf = (state: State): number => {
    if (!numbers.has(String(state))) numbers.set(String(state), states.push(state) - 1);
    return numbers.get(String(state))!;
  };
  const next: number[][] = [];
  for (const state of states) next.push(LETTERS.map((letter) => numberOf(step(state, letter))));
  return { next, statuses: states.map(status) };
}

export function minimal({ next, statuses }: Table): Table {
  let blocks: readonly number[] = statuses;
  for (let count = 0; count < new Set(blocks).size;) {
    count = new Set(blocks).size;
    const keys = next.map((row, state) => [state, ...row].map((each) => blocks[each]).join());
    const representatives = new Map(keys.map((key, state) => [key, state]));
    blocks = keys.map((key) => representatives.get(key)!);
  }
  return explore(
    blocks[0]!,
    (state, letter) => blocks[next[state]![letter]!]!,
    (state) => statuses[state]!,
  );
}

export function tableOf(automaton: Automaton): Table {
  return explore(
    0,
    (state, letter) => successor(automaton, state, (track) => ((letter >> track) & 1) === 1),
    (state) => statusOf(automaton, state),
  );
}

export function automatonFrom({ next, statuses }: Table): Automaton {
  return described(
    {
      tracks: [2, 0, 1],
      start: 0 as number,
      next: (state, [c, a, b]) => next[state]![a! + 2 * b! + 4 * c!]!,
      status: (state) => statuses[state]!,
    },
    watch,
  );
}
