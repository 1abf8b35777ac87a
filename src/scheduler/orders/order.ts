// What decides which node of a search is explored next, and how promising a node looks.
import type { State } from "../../search/compile/compiler.js";
import type { SearchTree } from "../../search/tree.js";
import type { Waiting } from "../../zones/waiting.js";
import { NONE } from "../../zones/arena.js";
import { remainingIn, type Problem } from "../problem.js";

/** A new node. It is overwritten by the next one. */
export interface Arrival {
  readonly node: number;
  /** The least cost so far. */
  readonly cost: number;
  /** No run to the goal through the node is cheaper. */
  readonly bound: number;
  readonly state: State;
  /** The state of its parent. */
  readonly source: State;
}

/** Several orders may take turns in one search. Each is then told of every node, whichever chose its parent. */
export interface Order {
  add(arrival: Arrival): void;
  /** A node that waits, or `NONE` if the order has none left. */
  next(): number;
}

/** The smallest is the most promising. */
export type Rank = (arrival: Arrival) => number;

export const byBound: Rank = ({ bound }) => bound;

/** The model's own rank, where that may differ from the rank by bound. */
export function adviceOf({ network, trustsRemaining }: Problem): Rank | undefined {
  const { heuristic, remaining, processes } = network;
  if (heuristic !== undefined) return ({ state }) => state[processes.length + heuristic]!;
  if (remaining === undefined || trustsRemaining) return undefined;
  return ({ cost, bound, state }) => Math.max(bound, cost + remainingIn(state, network));
}

/** Takes closed nodes off the top of a heap, and gives the one that is then first, or `NONE`. */
export function firstWaiting(heap: Waiting, tree: SearchTree): number {
  while (heap.lowestBound < Infinity) {
    if (tree.waits(heap.first)) return heap.first;
    heap.pop();
  }
  return NONE;
}
