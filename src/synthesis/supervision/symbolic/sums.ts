// Whole numbers that depend on the state, as weighted sums of sets, and the sets in which they lie within bounds.
import { descend, type Descent } from "./descent.js";
import type { Diagrams } from "./diagrams.js";
import { BOTTOM, FALSE, TRUE, type Node } from "./nodes.js";

/** In a state, its value is the total weight of the sets that hold it. */
export type Sum = Map<Node, number>;
type Term = readonly [set: Node, weight: number];

/** Keeps the heap small. */
const MOST_KNOWN = 2 ** 21;

/** Changes `sum`, and returns it. */
export function add(sum: Sum, terms: Iterable<Term>, factor = 1): Sum {
  for (const [set, weight] of terms) {
    const total = (sum.get(set) ?? 0) + factor * weight;
    if (total === 0 || set === FALSE) sum.delete(set);
    else sum.set(set, total);
  }
  return sum;
}

export function product(diagrams: Diagrams, left: Iterable<Term>, right: Sum): Sum {
  const sum: Sum = new Map();
  for (const [a, factor] of left)
    for (const [b, weight] of right) add(sum, [[diagrams.and(a, b), weight]], factor);
  return sum;
}

/** A bound on its values, from below with `Math.min` and from above with `Math.max`. */
export function extremeOf(sum: Sum, choose: (a: number, b: number) => number): number {
  return [...sum].reduce((total, [set, weight]) => total + (set === TRUE ? weight : choose(0, weight)), 0);
}

/** Long division, where the dividend is not negative. */
export function divide(diagrams: Diagrams, dividend: Sum, divisor: number): Record<"/" | "%", Sum> {
  const quotient: Sum = new Map();
  const remainder = new Map(dividend);
  const most = extremeOf(dividend, Math.max);
  for (let digit = 2 ** 30; digit >= 1; digit /= 2) {
    if (digit * divisor > most) continue;
    const fits = within(diagrams, remainder, digit * divisor, Infinity);
    add(quotient, [[fits, digit]]);
    add(remainder, [[fits, -digit * divisor]]);
  }
  return { "/": quotient, "%": remainder };
}

/**
 * The states in which the sum is from `least` to `most`. It is built from the top down, and a branch ends once the terms
 * that are left cannot matter. So a bound on a long sum costs its length times the bound.
 */
export function within(diagrams: Diagrams, sum: Sum, least: number, most: number): Node {
  const terms = [...sum].filter(([set]) => set !== TRUE);
  terms.sort(([a], [b]) => diagrams.level(a) - diagrams.level(b));
  const losses = new Float64Array(terms.length + 1);
  const gains = new Float64Array(terms.length + 1);
  for (let i = terms.length - 1; i >= 0; i--) {
    losses[i] = losses[i + 1]! + Math.min(0, terms[i]![1]);
    gains[i] = gains[i + 1]! + Math.max(0, terms[i]![1]);
  }

  const known = new Map<string, Node>();
  /** The terms before `next` have come to `total`, but for those that are still `open`. */
  function* build(next: number, open: readonly Term[], total: number): Descent<Node> {
    const low = open.reduce((sum, [, weight]) => sum + Math.min(0, weight), total + losses[next]!);
    const high = open.reduce((sum, [, weight]) => sum + Math.max(0, weight), total + gains[next]!);
    if (high < least || low > most) return FALSE;
    if (low >= least && high <= most) return TRUE;

    const key = `${next} ${total} ${open.join()}`;
    if (known.has(key)) return known.get(key)!;

    const first = next < terms.length ? diagrams.level(terms[next]![0]) : BOTTOM;
    const level = open.reduce((level, [set]) => Math.min(level, diagrams.level(set)), first);
    const tested = [...open];
    while (next < terms.length && diagrams.level(terms[next]![0]) === level) tested.push(terms[next++]!);

    const halves: Node[] = [];
    for (const bit of [0, 1]) {
      const left = add(
        new Map(),
        tested.map(([set, weight]) => [diagrams.branch(set, level, bit), weight]),
      );
      const settled = left.get(TRUE) ?? 0;
      left.delete(TRUE);
      halves.push(yield build(next, [...left], total + settled));
    }

    diagrams.spend();
    const node = diagrams.node(level, halves[0]!, halves[1]!);
    if (known.size === MOST_KNOWN) known.clear();
    known.set(key, node);
    return node;
  }
  return descend(build(0, [], sum.get(TRUE) ?? 0));
}
