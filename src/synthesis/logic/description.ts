// Builds a small automaton from a description of its transitions.
import { enforce, type Watch } from "../../text/limits.js";
import { automatonOf, type Automaton, type Status } from "./automaton.js";
import { Diagrams } from "./diagrams.js";
import { minimise } from "./minimise.js";

export interface Description<State extends number | string> {
  /** In any order, and one may come twice. Every combination of their bits is tried, so they must be few. */
  readonly tracks: readonly number[];
  readonly start: State;
  /** `bits[i]` is the letter's bit, 0 or 1, on `tracks[i]`. */
  next(state: State, bits: readonly number[]): State;
  status(state: State): Status;
}

/** The minimal automaton of the states that can be reached. */
export function described<State extends number | string>(
  description: Description<State>,
  watch: Watch,
): Automaton {
  const { tracks, start } = description;
  const levels = [...new Set(tracks)].sort((a, b) => a - b);
  const depths = tracks.map((track) => levels.indexOf(track));
  const diagrams = new Diagrams(watch);
  const states = [start];
  const numbers = new Map([[start, 0]]);

  const diagramOf = (state: State, depth: number, letter: number): number => {
    if (depth < levels.length) {
      const low = diagramOf(state, depth + 1, letter);
      return diagrams.branch(levels[depth]!, low, diagramOf(state, depth + 1, letter | (1 << depth)));
    }
    const target = description.next(
      state,
      depths.map((bit) => (letter >> bit) & 1),
    );
    if (!numbers.has(target)) numbers.set(target, states.push(target) - 1);
    return diagrams.leaf(numbers.get(target)!);
  };

  const transitions: number[] = [];
  for (const state of states) {
    enforce(watch);
    transitions.push(diagramOf(state, 0, 0));
  }
  const statuses = states.map((state) => description.status(state));
  return minimise(automatonOf(diagrams, transitions, statuses), watch);
}
