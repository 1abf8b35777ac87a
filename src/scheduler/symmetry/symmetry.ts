// Finds the interchangeable parts of a network and its goal, with no declaration from the user.
import type { Goal, Network } from "../../automata/model.js";
import type { Slots } from "../../search/variable-use.js";
import type { Effort } from "../estimates/effort.js";
import { Algebra } from "./algebra.js";
import { classesOf, type Rows } from "./classes.js";
import { describe, type Description } from "./description.js";
import { Graph } from "./graph.js";
import { withIdentifiers } from "./identifiers.js";
import { hasClocks, MemberClass } from "./member-class.js";
import type { Term } from "./terms.js";
import { usageOf } from "./usage.js";

/** To move the members of a class, in a state and its zone, changes nothing in the cost of reaching the goal. */
export type Symmetry = readonly MemberClass[];

/** As much as the effort allows. The network has no stopwatches. See `Liveness` for the `tallies`. */
export function symmetryOf(network: Network, goal: Goal, tallies: Slots, effort: Effort): Symmetry {
  const found = effort.attempt(() => {
    const algebra = new Algebra(effort);
    const plain = describe(network, goal, usageOf(network, goal, tallies, effort), algebra);
    const { facts, domains } = withIdentifiers(plain, network, algebra);
    return arrange(classesOf(new Graph(facts, effort), effort), domains);
  });
  return found ?? [];
}

/**
 * Classes are sorted one after another. Each must be blind to the order of those that follow it, and may go by the
 * order of those before. Clocks leave the fewest ties, so the classes that have some come first.
 */
function arrange(classes: readonly Rows[], domains: Description["domains"]): Symmetry {
  const labels = new Map<Term, number>();
  const labelOf = (point: Term): number => labels.get(point) ?? point.id;
  return classes
    .toSorted((a, b) => Number(b.some(hasClocks)) - Number(a.some(hasClocks)))
    .reverse()
    .map((rows) => {
      for (const row of rows) for (const point of row) labels.set(point, labelOf(row[0]!));
      return new MemberClass(rows, domains, labelOf);
    })
    .reverse();
}
