// The automata of event tests, comparisons and membership.
//
// A variable stands at the first letter that has a 1 on its track. What an automaton says of a word without
// such a letter does not matter, because a quantifier demands one. A set holds every letter with a 1 on its track.
import type { Relation } from "../../rules/rules.js";
import type { Watch } from "../../text/limits.js";
import type { Alphabet } from "./alphabet.js";
import { ACCEPT, automatonOf, REJECT, type Automaton } from "./automaton.js";
import { Diagrams } from "./diagrams.js";

/** The position of the variable on a track, plus an offset. */
export interface Place {
  readonly track: number;
  readonly offset: number;
}

const START = 0;
const TRUE = 1;
const FALSE = 2;

/** The state in which the letter to come lies `distance` after the variable that was seen, from 1 on. */
function after(distance: number): number {
  return FALSE + distance;
}

export function isPlaced(track: number, watch: Watch): Automaton {
  const diagrams = new Diagrams(watch);
  const transitions = [
    diagrams.branch(track, diagrams.leaf(START), diagrams.leaf(TRUE)),
    diagrams.leaf(TRUE),
  ];
  return automatonOf(diagrams, transitions, [REJECT, ACCEPT]);
}

/** A word that ends before the place is rejected. */
export function eventTest(
  event: number,
  { track, offset }: Place,
  alphabet: Alphabet,
  watch: Watch,
): Automaton {
  const diagrams = new Diagrams(watch);
  const at = (distance: number): number =>
    distance === offset
      ? alphabet.test(diagrams, event, diagrams.leaf(TRUE), diagrams.leaf(FALSE))
      : diagrams.leaf(after(distance + 1));

  return counter(diagrams, diagrams.branch(track, diagrams.leaf(START), at(0)), offset, at);
}

/** A place past the end of the word is in no set. */
export function membership({ track, offset }: Place, set: number, watch: Watch): Automaton {
  const diagrams = new Diagrams(watch);
  const [start, yes, no] = [diagrams.leaf(START), diagrams.leaf(TRUE), diagrams.leaf(FALSE)];
  const at = (distance: number): number =>
    distance === offset ? diagrams.branch(set, no, yes) : diagrams.leaf(after(distance + 1));

  const first =
    offset === 0 && set < track
      ? diagrams.branch(set, diagrams.branch(track, start, no), diagrams.branch(track, start, yes))
      : diagrams.branch(track, start, at(0));
  return counter(diagrams, first, offset, at);
}

export function constant(truth: boolean, watch: Watch): Automaton {
  const diagrams = new Diagrams(watch);
  return automatonOf(diagrams, [diagrams.leaf(START)], [truth ? ACCEPT : REJECT]);
}

export function comparison(left: Place, relation: Relation, right: Place, watch: Watch): Automaton {
  if (left.track === right.track) return constant(holds(relation, left.offset - right.offset), watch);
  const diagrams = new Diagrams(watch);

  // Counting is needed only while the variable with the larger offset has been seen and the other has not.
  const [early, late, sign] = left.offset >= right.offset ? [left, right, 1] : [right, left, -1];
  const gap = early.offset - late.offset;
  const verdict = (distance: number): number =>
    diagrams.leaf(holds(relation, sign * (gap - distance)) ? TRUE : FALSE);
  const wait = (distance: number): number =>
    distance < gap ? diagrams.leaf(after(distance + 1)) : verdict(gap + 1);

  const [neither, lateOnly, earlyOnly, together] = [diagrams.leaf(START), verdict(-1), wait(0), verdict(0)];
  const [upper, lower, upperOnly, lowerOnly] =
    early.track < late.track ? [early, late, earlyOnly, lateOnly] : [late, early, lateOnly, earlyOnly];
  const start = diagrams.branch(
    upper.track,
    diagrams.branch(lower.track, neither, lowerOnly),
    diagrams.branch(lower.track, upperOnly, together),
  );

  const at = (distance: number): number => diagrams.branch(late.track, wait(distance), verdict(distance));
  return counter(diagrams, start, gap, at);
}

function counter(
  diagrams: Diagrams,
  start: number,
  distances: number,
  at: (distance: number) => number,
): Automaton {
  const transitions = [start, diagrams.leaf(TRUE), diagrams.leaf(FALSE)];
  for (let distance = 1; distance <= distances; distance++) transitions.push(at(distance));
  return automatonOf(
    diagrams,
    transitions,
    transitions.map((_, state) => (state === TRUE ? ACCEPT : REJECT)),
  );
}

/** Whether the relation holds between two numbers, of which the left is larger by `excess`. */
function holds(relation: Relation, excess: number): boolean {
  switch (relation) {
    case "<":
      return excess < 0;
    case "<=":
      return excess <= 0;
    case "=":
      return excess === 0;
    case "!=":
      return excess !== 0;
    case ">":
      return excess > 0;
    case ">=":
      return excess >= 0;
  }
}
