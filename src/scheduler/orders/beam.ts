// A beam that sweeps from the shallowest nodes to the deepest and takes the best few of each depth. What it leaves keeps
// waiting for a later, wider sweep, so nothing is lost or done twice (anytime column search: Vadlamudi et al., 2012).
import type { SearchTree } from "../../search/tree.js";
import { Waiting } from "../../zones/waiting.js";
import { NONE } from "../../zones/arena.js";
import { firstWaiting, type Arrival, type Order, type Rank } from "./order.js";

/** Each sweep is so much wider than the one before. */
const WIDENING = 2;

/** Of nodes with the same rank, the cheapest so far is first. */
export class Beam implements Order {
  /** By depth. */
  private readonly layers: (Waiting | undefined)[] = [];
  private depth = 0;
  private taken = 0;

  constructor(
    private readonly tree: SearchTree,
    private readonly rankOf: Rank,
    public width = 1,
  ) {}

  add(arrival: Arrival): void {
    this.push(arrival.node, this.rankOf(arrival), arrival.cost);
  }

  /** Of nodes with the same rank, the one with the smallest `tie` is first. */
  push(node: number, rank: number, tie: number): void {
    (this.layers[this.tree.depthOf(node)] ??= new Waiting()).push(node, rank, -tie);
  }

  next(): number {
    const node = this.nextOfSweep();
    if (node !== NONE) return node;

    this.sweepFrom(0, WIDENING * this.width);
    return this.nextOfSweep();
  }

  sweepFrom(depth: number, width: number): void {
    this.depth = depth;
    this.width = width;
    this.taken = 0;
  }

  /** `NONE` at the end of the sweep. */
  nextOfSweep(): number {
    for (; this.depth < this.layers.length; this.depth++, this.taken = 0) {
      const layer = this.layers[this.depth];
      const node = layer && this.taken < this.width ? firstWaiting(layer, this.tree) : NONE;
      if (node === NONE) continue;
      this.taken++;
      return node;
    }
    return NONE;
  }
}
