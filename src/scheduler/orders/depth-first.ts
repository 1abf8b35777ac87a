// Depth-first orders: with the most promising successor first, and with a random one and restarts.
import type { Random } from "../../machine/random.js";
import type { SearchTree } from "../../search/tree.js";
import { Waiting } from "../../zones/waiting.js";
import { NONE } from "../../zones/arena.js";
import { luby } from "./odds.js";
import { firstWaiting, type Arrival, type Order, type Rank } from "./order.js";

/** Of successors with the same rank, the cheapest so far is first. */
export class DepthFirst implements Order {
  private readonly stack: number[] = [];
  /** Those of the latest node. */
  private readonly successors: { node: number; rank: number; cost: number }[] = [];

  constructor(
    private readonly tree: SearchTree,
    private readonly rankOf: Rank,
  ) {}

  add(arrival: Arrival): void {
    this.successors.push({ node: arrival.node, rank: this.rankOf(arrival), cost: arrival.cost });
  }

  next(): number {
    const { stack, successors } = this;
    successors.sort((a, b) => b.rank - a.rank || b.cost - a.cost || b.node - a.node);
    for (const { node } of successors) stack.push(node);
    successors.length = 0;

    for (let node = stack.pop(); node !== undefined; node = stack.pop())
      if (this.tree.waits(node)) return node;
    return NONE;
  }
}

/**
 * A run ends when it has backtracked for long enough, by the sequence of `luby` times twice the
 * greatest depth so far. The next begins at one of the shallowest nodes that still wait, so that none is lost.
 */
export class RandomRuns implements Order {
  private run: DepthFirst;
  private readonly shallowest = new Waiting();
  private runs = 1;
  private steps = 0;
  private deepest = 1;

  constructor(
    private readonly tree: SearchTree,
    private readonly random: Random,
  ) {
    this.run = this.newRun();
  }

  add(arrival: Arrival): void {
    const depth = this.tree.depthOf(arrival.node);
    this.deepest = Math.max(this.deepest, depth);
    this.shallowest.push(arrival.node, depth, this.draw());
    this.run.add(arrival);
  }

  next(): number {
    const node = this.steps++ < 2 * this.deepest * luby(this.runs) ? this.run.next() : NONE;
    if (node !== NONE) return node;

    this.run = this.newRun();
    this.runs++;
    this.steps = 0;
    return firstWaiting(this.shallowest, this.tree);
  }

  private readonly draw = (): number => this.random(2 ** 30);

  private newRun(): DepthFirst {
    return new DepthFirst(this.tree, this.draw);
  }
}
