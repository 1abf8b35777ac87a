// The lowest rank first (Behrmann et al., "Efficient Guiding Towards Cost-Optimality in UPPAAL", 2001), and greedy
// dives from there, which find schedules long before that order does.
import type { SearchTree } from "../../search/tree.js";
import { Waiting } from "../../zones/waiting.js";
import { NONE } from "../../zones/arena.js";
import { firstWaiting, type Arrival, type Order, type Rank } from "./order.js";

/** Of nodes with the same rank, the deepest is first. */
export class BestFirst implements Order {
  private readonly heap = new Waiting();

  constructor(
    private readonly tree: SearchTree,
    private readonly rankOf: Rank,
  ) {}

  /** `Infinity` when no node waits. */
  get lowestRank(): number {
    firstWaiting(this.heap, this.tree);
    return this.heap.lowestBound;
  }

  add(arrival: Arrival): void {
    this.heap.push(arrival.node, this.rankOf(arrival), this.tree.depthOf(arrival.node));
  }

  next(): number {
    return firstWaiting(this.heap, this.tree);
  }
}

/** Goes on to the best successor while there is one, and then begins again with the next node of `board`. */
export class Dives implements Order {
  private latest = NONE;
  private best = NONE;
  private bestRank = Infinity;
  private bestCost = Infinity;

  constructor(
    private readonly tree: SearchTree,
    private readonly rankOf: Rank,
    private readonly board: Order,
  ) {}

  add(arrival: Arrival): void {
    const { node, cost } = arrival;
    if (this.tree.parentOf(node) !== this.latest) return;

    const rank = this.rankOf(arrival);
    const isBetter = rank < this.bestRank || (rank === this.bestRank && cost < this.bestCost);
    if (!isBetter && this.tree.waits(this.best)) return;
    this.best = node;
    this.bestRank = rank;
    this.bestCost = cost;
  }

  next(): number {
    this.latest = this.tree.waits(this.best) ? this.best : this.board.next();
    this.best = NONE;
    return this.latest;
  }
}
