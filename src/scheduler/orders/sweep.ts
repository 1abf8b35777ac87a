// One pass of a beam through a neighbourhood, after every zone of the beginning that this fixes.
import type { Random } from "../../machine/random.js";
import type { State } from "../../search/compile/compiler.js";
import type { Transition } from "../../search/transitions.js";
import type { SearchTree } from "../../search/tree.js";
import { NONE } from "../../zones/arena.js";
import type { Fence } from "../priced-search.js";
import { Beam } from "./beam.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { drawBlindness, drawFraction } from "./odds.js";
import { byBound, type Arrival, type Order } from "./order.js";

export class Sweep implements Order, Fence {
  costLeft = 0;

  protected readonly beam: Beam;
  /** Whether the step that is being looked at is free. */
  protected isFree = false;
  private readonly beginning: number[] = [];
  private readonly isBlind: boolean;

  constructor(
    private readonly tree: SearchTree,
    protected readonly neighbourhood: Neighbourhood,
    width: number,
    protected readonly random: Random,
  ) {
    this.beam = new Beam(tree, byBound, width);
    this.isBlind = drawBlindness(random);
  }

  get needsEstimate(): boolean {
    return this.neighbourhood.isOpen;
  }

  allows(transition: Transition): boolean {
    const { neighbourhood } = this;
    this.isFree = neighbourhood.isOpen && neighbourhood.isFree(transition);
    return neighbourhood.isOpen || neighbourhood.isNextOfPath(transition);
  }

  accepts(transition: Transition, source: State, target: State, cost: number): boolean {
    const { neighbourhood } = this;
    return (
      neighbourhood.admit(transition, this.isFree, source, target) &&
      (!neighbourhood.isOpen || this.weigh?.(cost) !== false)
    );
  }

  add(arrival: Arrival): void {
    this.neighbourhood.add(arrival.node);
    if (this.neighbourhood.isOpen) this.offer(arrival);
    else this.beginning.push(arrival.node);
  }

  next(): number {
    let node = this.beginning.shift();
    while (node !== undefined && !this.tree.waits(node)) node = this.beginning.shift();
    node ??= this.beam.nextOfSweep();
    if (node !== NONE) this.neighbourhood.moveTo(node);
    return node;
  }

  /** May refuse the step that the neighbourhood has just admitted, given its least cost. */
  protected weigh?(cost: number): boolean;

  /** Costs are whole, so the fraction only breaks ties. */
  protected offer({ node, bound, cost }: Arrival): void {
    const chance = drawFraction(this.random);
    this.beam.push(node, this.isBlind ? chance : bound, cost + chance);
  }
}
