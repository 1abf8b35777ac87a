// Which variables are only constants, and which bear on nothing.
import type { Goal, Network } from "../../automata/model.js";
import { nodesIn, partsOf, rootsOfCondition, rootsOfNetwork, type Node } from "../../automata/nodes.js";
import { membersOf, type Slots } from "../../search/variable-use.js";
import type { Effort } from "../estimates/effort.js";

/** By slot, 1 or 0. */
export interface Usage {
  readonly assigned: Uint8Array;
  /** Whether something reads it, other than for advice. */
  readonly matters: Uint8Array;
}

/** See `Liveness` for the `tallies`. */
export function usageOf(network: Network, goal: Goal, tallies: Slots, effort: Effort): Usage {
  const assigned = new Uint8Array(network.variables.length);
  const matters = assigned.slice();
  const mark = (marks: Uint8Array, node: Node): void => {
    effort.spend(1);
    if (node.kind !== "variable") return;
    const { first, count } = typeof node.slot === "number" ? { first: node.slot, count: 1 } : node.slot;
    marks.fill(1, first, first + count);
  };

  const roots = [...rootsOfNetwork(network), ...goal.alternatives.flatMap(rootsOfCondition)];
  for (const root of roots) mark(matters, root);
  for (const node of nodesIn(roots, "called")) {
    const isAssignment = node.kind === "assign";
    partsOf(node).forEach((part, k) => mark(isAssignment && k === 0 ? assigned : matters, part));
  }
  for (const slot of membersOf(tallies)) matters[slot] = 0;
  return { assigned, matters };
}
