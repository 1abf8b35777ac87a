// The product of two automata under a Boolean connective.
import type { Watch } from "../../text/limits.js";
import { MOST_COMPONENT_STATES, Overflow } from "../size-limit.js";
import { Triples } from "../storage/triples.js";
import {
  ACCEPT,
  automatonOf,
  DONT_CARE,
  isSink,
  REJECT,
  statusOf,
  type Automaton,
  type Status,
} from "./automaton.js";
import { minimise } from "./minimise.js";
import { Diagrams } from "./diagrams.js";

export type Connect = (left: boolean, right: boolean) => boolean;

export const both: Connect = (left, right) => left && right;
export const either: Connect = (left, right) => left || right;
export const implies: Connect = (left, right) => !left || right;
export const alike: Connect = (left, right) => left === right;

/** In place of the left state of a pair whose verdict can no longer change. The right one is that verdict. */
const DECIDED = -1;

/** The result is minimal. It does not care about a word if either side does not. */
export function product(left: Automaton, right: Automaton, connect: Connect, watch: Watch): Automaton {
  const join = (a: number, b: number): Status =>
    a === DONT_CARE || b === DONT_CARE ? DONT_CARE : connect(a === ACCEPT, b === ACCEPT) ? ACCEPT : REJECT;
  const verdict = (a: number, b: number): Status => join(left.statuses[a]!, right.statuses[b]!);
  const [lefts, rights] = [[...new Set(left.statuses)], [...new Set(right.statuses)]];
  const decides = (a: number, b: number): boolean =>
    (isSink(left, a) && rights.every((other) => join(statusOf(left, a), other) === verdict(a, b))) ||
    (isSink(right, b) && lefts.every((other) => join(other, statusOf(right, b)) === verdict(a, b)));

  const pairs = new Triples(watch);
  const stateOf = (a: number, b: number): number =>
    decides(a, b) ? pairs.numberOf(DECIDED, verdict(a, b)) : pairs.numberOf(a, b);
  stateOf(0, 0);

  const diagrams = new Diagrams(watch);
  const combine = diagrams.combiner(left.diagrams, right.diagrams, stateOf);
  const transitions: number[] = [];
  const statuses: Status[] = [];
  for (let state = 0; state < pairs.size; state++) {
    if (pairs.size > MOST_COMPONENT_STATES) throw new Overflow();

    const a = pairs.first(state);
    const b = pairs.second(state);
    transitions.push(
      a === DECIDED ? diagrams.leaf(state) : combine(left.transitions[a]!, right.transitions[b]!),
    );
    statuses.push(a === DECIDED ? (b as Status) : verdict(a, b));
  }

  return minimise(automatonOf(diagrams, transitions, statuses), watch);
}
