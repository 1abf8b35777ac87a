// Removes a track from an automaton by the subset construction: the automaton of an existential quantifier.
import { enforce, type Watch } from "../../text/limits.js";
import { MOST_COMPONENT_STATES } from "../size-limit.js";
import { Tuples } from "../storage/tuples.js";
import { automatonOf, stateCount, type Automaton, type Status } from "./automaton.js";
import { minimise } from "./minimise.js";
import { Diagrams, LEAF } from "./diagrams.js";
import { Inclusion } from "./inclusion.js";

/** Inclusion takes memory that is quadratic in the states, so larger automata go without. */
const MOST_COMPARED_STATES = 2048;

/** The minimal automaton that gives a word the best status that any bits on the tracks give it. */
export function project(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  return tracks.reduce((rest, track) => projectOne(rest, track, watch), minimise(automaton, watch));
}

/** As `project`, but the bits may run on past the end of the word: the existential quantifier of WS1S. */
export function projectUnbounded(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  return project(rightQuotient(automaton, tracks, watch), tracks, watch);
}

/** Gives each state the best status that it reaches by letters that are 0 on all but these tracks. */
export function rightQuotient(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  const { diagrams, transitions } = automaton;
  const statuses = automaton.statuses.slice();
  const best = new Uint8Array(diagrams.size);
  for (let changed = true; changed;) {
    enforce(watch);
    changed = false;
    for (let node = 0; node < diagrams.size; node++) {
      const level = diagrams.level(node);
      best[node] =
        level === LEAF
          ? statuses[diagrams.value(node)]!
          : Math.max(best[diagrams.low(node)]!, tracks.includes(level) ? best[diagrams.high(node)]! : 0);
    }
    transitions.forEach((root, state) => {
      if (best[root]! <= statuses[state]!) return;
      statuses[state] = best[root]!;
      changed = true;
    });
  }
  return { ...automaton, statuses };
}

function projectOne(automaton: Automaton, track: number, watch: Watch): Automaton {
  const subsets = new Subsets(automaton, watch);

  // Diagrams from a letter without the track to a subset.
  const choices = new Diagrams(watch);
  const unite = choices.combiner(choices, choices, (a, b) => subsets.union(a, b));
  const forget = choices.importer(
    automaton.diagrams,
    (state) => subsets.singleton(state),
    (level, low, high) => (level === track ? unite(low, high) : choices.branch(level, low, high)),
  );

  const reached = [subsets.singleton(0)];
  const states = new Map([[reached[0]!, 0]]);
  const diagrams = new Diagrams(watch);
  const toStates = diagrams.importer(choices, (subset) => {
    if (!states.has(subset)) states.set(subset, reached.push(subset) - 1);
    return states.get(subset)!;
  });

  const transitions: number[] = [];
  const statuses: Status[] = [];
  for (const subset of reached) {
    enforce(watch);
    const members = subsets.members(subset);

    let successors = forget(automaton.transitions[members[0]!]!);
    for (let i = 1; i < members.length; i++)
      successors = unite(successors, forget(automaton.transitions[members[i]!]!));

    transitions.push(toStates(successors));
    statuses.push(members.reduce((best, state) => Math.max(best, automaton.statuses[state]!), 0) as Status);
  }

  return minimise(automatonOf(diagrams, transitions, statuses), watch);
}

/**
 * Sets of states, as sorted tuples. A sink stands alone: one that accepts absorbs, and one that rejects drops out.
 * So does a state that accepts less than another member. "Within the last 30 events" thus remembers only the latest
 * occurrence, in 30 subsets, and not every occurrence, in 2^30.
 */
class Subsets {
  private readonly tuples = new Tuples(MOST_COMPONENT_STATES);
  private readonly merged: Int32Array;
  private readonly inclusion: Inclusion | undefined;

  constructor(
    private readonly automaton: Automaton,
    watch: Watch,
  ) {
    this.merged = new Int32Array(stateCount(automaton));
    if (stateCount(automaton) <= MOST_COMPARED_STATES) this.inclusion = new Inclusion(automaton, watch);
  }

  members(subset: number): Int32Array {
    return this.tuples.get(subset);
  }

  singleton(state: number): number {
    return this.tuples.numberOf([state]);
  }

  union(a: number, b: number): number {
    const left = this.members(a);
    const right = this.members(b);

    let length = 0;
    for (let i = 0, j = 0; i < left.length || j < right.length;) {
      const least = Math.min(left[i] ?? Infinity, right[j] ?? Infinity);
      const inLeft = left[i] === least;
      const inRight = right[j] === least;
      if ((inLeft && inRight) || !this.isCovered(least, inLeft ? right : left)) this.merged[length++] = least;
      if (inLeft) i++;
      if (inRight) j++;
    }
    return this.tuples.numberOf(this.merged, length);
  }

  /** No two states of a minimal automaton cover each other, so one of them always stays. */
  private isCovered(state: number, others: Int32Array): boolean {
    if (this.inclusion === undefined) return false;

    for (let i = 0; i < others.length; i++) if (this.inclusion.holds(state, others[i]!)) return true;
    return false;
  }
}
