// Formulas held as several small automata, so that a large product is put off, and often never built.
//
// "One of thirty motors runs" has 2^30 states as one automaton. As a union it stays small, and its members meet
// only in the closed loop, where few of their combinations can be reached.
import type { Watch } from "../../text/limits.js";
import { isPlaced } from "./atoms.js";
import { stateCount, tracksOf, type Automaton } from "./automaton.js";
import { both, either, product } from "./product.js";
import { project } from "./projection.js";

/** Accepts what any of its members accepts. There is at least one. */
export type Union = readonly Automaton[];

/** Two members become one if their product cannot have more states than this. */
const SMALL_PRODUCT = 64;

/** Predicates that use each other twice could otherwise double the members again and again. */
const MOST_MEMBERS = 1024;

interface Factor {
  readonly union: Union;
  readonly tracks: ReadonlySet<number>;
}

export function merge(union: Union, watch: Watch): Automaton {
  return union.reduce((merged, member) => product(merged, member, either, watch));
}

export function unite(automata: readonly Automaton[], watch: Watch): Union {
  const members: Automaton[] = [];
  for (const automaton of automata) {
    const last = members.at(-1);
    if (last !== undefined && stateCount(last) * stateCount(automaton) <= SMALL_PRODUCT)
      members[members.length - 1] = product(last, automaton, either, watch);
    else members.push(automaton);
  }
  return members.length > MOST_MEMBERS ? [merge(members, watch)] : members;
}

export function intersect(unions: readonly Union[], watch: Watch): Union {
  return unions.length === 1 ? unions[0]! : intersectFactors(unions.map(factorOf), watch);
}

/**
 * `exists` over a conjunction, giving a conjunction again. Each variable is removed from the product of only the
 * factors that test it, starting with the one that is tied to the fewest others. Among equals the last goes first:
 * it is mostly the later position, and looking ahead from one position needs fewer states than remembering many.
 */
export function eliminate(
  tracks: readonly number[],
  sets: ReadonlySet<number>,
  unions: readonly Union[],
  watch: Watch,
): Union[] {
  let factors = unions.map(factorOf);
  const remaining = new Set(tracks);

  while (remaining.size > 0) {
    const track = leastTied(remaining, factors);
    remaining.delete(track);

    const testing = factors.filter((factor) => factor.tracks.has(track));
    if (!sets.has(track)) testing.push(factorOf([isPlaced(track, watch)]));
    if (testing.length === 0) continue;

    const body = intersectFactors(testing, watch);
    const projections = body.map((member) => project(member, [track], watch));
    factors = [...factors.filter((factor) => !factor.tracks.has(track)), factorOf(unite(projections, watch))];
  }
  return factors.map(({ union }) => union);
}

function factorOf(union: Union): Factor {
  return { union, tracks: new Set(union.flatMap(tracksOf)) };
}

function leastTied(tracks: ReadonlySet<number>, factors: readonly Factor[]): number {
  const neighbours = new Map([...tracks].map((track) => [track, new Set<number>()]));
  for (const factor of factors) {
    for (const track of factor.tracks) factor.tracks.forEach((other) => neighbours.get(track)?.add(other));
  }

  const ties = (track: number): number => neighbours.get(track)!.size;
  return [...tracks].reduce((least, track) => (ties(track) <= ties(least) ? track : least));
}

/** Factors join in the order of their last track, so that what relates two variables comes before a third. */
function intersectFactors(factors: readonly Factor[], watch: Watch): Union {
  const lastTrack = ({ tracks }: Factor): number => Math.max(-1, ...tracks);
  return factors
    .toSorted((a, b) => lastTrack(a) - lastTrack(b))
    .map(({ union }) => union)
    .reduce((a, b) => (a.length < b.length ? distribute(a, b, watch) : distribute(b, a, watch)));
}

function distribute(shorter: Union, longer: Union, watch: Watch): Union {
  const merged = merge(shorter, watch);
  const products = longer.map((member) => product(member, merged, both, watch));
  return unite(products, watch);
}
