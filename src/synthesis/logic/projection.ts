// Removes tracks from an automaton by the subset construction: the automaton of an existential quantifier.
import type { Watch } from "../../text/limits.js";
import { stateCount, tracksOf, type Automaton } from "./automaton.js";
import { inclusionOf, type Covers } from "./inclusion.js";
import { mergeStates } from "./minimise.js";
import { bestStatuses } from "./predecessors.js";
import { Exploration } from "./reachable.js";
import { Subsets } from "./subsets.js";

/** The sets count as exploding when there are more than this many for each state, and a few to spare. */
const SETS_PER_STATE = 8;
const SPARE_SETS = 1024;

/** Comparing the states may take this many times the work that has gone into the sets so far. */
const COMPARING_SHARE = 8;

/**
 * The minimal automaton that gives a word the best status that any bits on the tracks give it. The tracks go all at
 * once. If the sets explode, they go one by one in the given order, so that states can merge in between.
 */
export function project(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  const tested = new Set(tracksOf(automaton));
  const present = new Set(tracks.filter((track) => tested.has(track)));
  if (present.size === 1) return mergeStates(determinise(automaton, present, watch), watch);

  const atOnce = unlessExploding(automaton, present, watch);
  if (atOnce !== undefined) return mergeStates(atOnce, watch);
  return [...present].reduce((rest, track) => project(rest, [track], watch), automaton);
}

/** As `project`, but the bits may run on past the end of the word: the existential quantifier of WS1S. */
export function projectUnbounded(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  return project(rightQuotient(automaton, tracks, watch), tracks, watch);
}

/** Gives each state the best status that it reaches by letters that are 0 on all but these tracks. */
export function rightQuotient(automaton: Automaton, tracks: readonly number[], watch: Watch): Automaton {
  return { ...automaton, statuses: bestStatuses(automaton, watch, new Set(tracks)) };
}

function unlessExploding(
  automaton: Automaton,
  tracks: ReadonlySet<number>,
  watch: Watch,
): Automaton | undefined {
  const subsets = new Subsets(automaton, tracks, undefined, watch);
  const exploration = new Exploration(subsets, watch);
  while (exploration.advance()) if (explodes(subsets, automaton)) return undefined;
  return exploration.finish();
}

/** Comparing all states takes quadratic work, so it waits until the sets have taken about as much. Then they start anew. */
function determinise(
  automaton: Automaton,
  tracks: ReadonlySet<number>,
  watch: Watch,
  covers?: Covers,
): Automaton {
  const subsets = new Subsets(automaton, tracks, covers, watch);
  const exploration = new Exploration(subsets, watch);
  let needed = covers === undefined ? stateCount(automaton) * automaton.diagrams.size : Infinity;

  while (exploration.advance()) {
    const budget = COMPARING_SHARE * subsets.work;
    if (budget < needed || !explodes(subsets, automaton)) continue;

    const found = inclusionOf(automaton, budget, watch);
    if (found !== undefined) return determinise(automaton, tracks, watch, found);
    needed = 4 * budget;
  }
  return exploration.finish();
}

function explodes(subsets: Subsets, automaton: Automaton): boolean {
  return subsets.size > SETS_PER_STATE * stateCount(automaton) + SPARE_SETS;
}
