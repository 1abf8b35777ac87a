// The order of the search that makes the proof. Whichever orders take turns in it, it knows the lowest bound that waits.
import { quicklySeeded } from "../machine/random.js";
import type { SearchTree } from "../search/tree.js";
import { Beam } from "./orders/beam.js";
import { BestFirst, Dives } from "./orders/best-first.js";
import { DepthFirst, RandomRuns } from "./orders/depth-first.js";
import { adviceOf, byBound, type Arrival, type Order } from "./orders/order.js";
import type { Problem } from "./problem.js";
import type { SearchOrder } from "./result.js";

export class Agenda implements Order {
  private readonly lowest: BestFirst;
  /** One node for each, round and round. */
  private readonly turns: readonly Order[];
  private readonly orders: readonly Order[];
  private turn = 0;

  constructor(tree: SearchTree, problem: Problem, name: SearchOrder, seed: number) {
    this.lowest = new BestFirst(tree, byBound);
    this.turns = turnsOf(name, this.lowest, tree, problem, seed);
    this.orders = [...new Set([this.lowest, ...this.turns])];
  }

  /** No node that waits has a lower bound. `Infinity` when none is left. */
  get lowestBound(): number {
    return this.lowest.lowestRank;
  }

  add(arrival: Arrival): void {
    for (const order of this.orders) order.add(arrival);
  }

  next(): number {
    return this.turns[this.turn++ % this.turns.length]!.next();
  }
}

/** "min-cost" is best-first without advice, in a search that has no estimate. */
function turnsOf(
  name: SearchOrder,
  lowest: Order,
  tree: SearchTree,
  problem: Problem,
  seed: number,
): Order[] {
  const advice = adviceOf(problem);
  const rank = advice ?? byBound;
  const advised = advice ? new BestFirst(tree, advice) : lowest;
  switch (name) {
    case "min-cost":
      return [new Dives(tree, byBound, lowest), lowest, lowest, lowest];
    case "best-first":
      return [new Dives(tree, rank, advised), lowest, advised, lowest];
    case "auto":
      return advice
        ? [new Dives(tree, rank, advised), lowest, advised, new Beam(tree, byBound)]
        : [new Beam(tree, byBound), lowest];
    case "depth-first":
      return [new DepthFirst(tree, rank)];
    case "random":
      return [new RandomRuns(tree, quicklySeeded(seed))];
    case "beam":
      return [new Beam(tree, rank)];
  }
}
