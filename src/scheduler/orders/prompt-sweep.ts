// A sweep for networks in which only time costs. It runs as a dispatcher would: what is no choice happens as soon as it can,
// which leaves the whole width of the beam to the real choices. And it needs no estimate, since the precedences tell how
// long the rest takes after each step.
import type { Random } from "../../machine/random.js";
import type { Transition } from "../../search/transitions.js";
import type { SearchTree } from "../../search/tree.js";
import { NONE } from "../../zones/arena.js";
import type { Neighbourhood } from "./neighbourhood.js";
import { drawFraction } from "./odds.js";
import type { Arrival } from "./order.js";
import { Sweep } from "./sweep.js";

/** A chain of steps that ends earlier by one part in so many of the whole run weighs less by a factor of e. */
const SHARPNESS = 40;
/** To hold up a step is a choice if what must follow then is at least this share of the time left. */
const URGENCY = 0.9;
/** A strain is taken to be higher by up to this share, at random. */
const NOISE = 0.1;

/** A successor of the latest node. */
interface Option {
  node: number;
  readonly cost: number;
  readonly isChoice: boolean;
  /** A soft maximum of the ends of all chains of steps: those through the steps taken, and those still to come. */
  readonly strain: number;
  /** The part of the steps taken. */
  readonly strainTaken: number;
}

export class PromptSweep extends Sweep {
  private readonly scale: number;
  /** By node. */
  private readonly strainsTaken: number[] = [];

  // Of the latest node. `soonest` is the cost of its first step that is no choice.
  private node = NONE;
  private timeLeft = 0;
  private weightLeft = 0;
  private soonest = Infinity;
  private readonly options: Option[] = [];

  /** Time costs `rate`, and the path of the neighbourhood costs `total`. */
  constructor(
    tree: SearchTree,
    neighbourhood: Neighbourhood,
    width: number,
    random: Random,
    private readonly rate: number,
    total: number,
  ) {
    super(tree, neighbourhood, width, random);
    this.scale = Math.max(1, total / rate) / SHARPNESS;
  }

  override get needsEstimate(): boolean {
    return false;
  }

  override allows(transition: Transition): boolean {
    return super.allows(transition) && (this.isFree || this.neighbourhood.hasEdgesOfPath(transition));
  }

  override next(): number {
    const { neighbourhood, options, soonest } = this;
    for (const { node, cost, isChoice, strain } of options) {
      if (node !== NONE && (isChoice ? cost < soonest : cost === soonest))
        this.beam.push(node, strain * (1 + NOISE * drawFraction(this.random)), cost);
    }
    options.length = 0;
    this.soonest = Infinity;

    this.node = super.next();
    if (this.node === NONE || !neighbourhood.isOpen) return this.node;

    const tails = neighbourhood.tailsAhead();
    this.timeLeft = tails.reduce((longest, tail) => Math.max(longest, tail), 0);
    this.weightLeft = tails.reduce((sum, tail) => sum + this.weightOf(tail), 0);
    // With nothing left to choose, the best run stays the best.
    if (!neighbourhood.hasFreeSteps) this.beam.width = 1;
    return this.node;
  }

  protected override weigh(cost: number): boolean {
    if (cost >= this.soonest) return false;

    const { tail, heldUp, releases } = this.neighbourhood.outlook();
    const isChoice = (this.isFree && !releases) || heldUp > URGENCY * this.timeLeft;
    if (!isChoice) this.soonest = cost;
    this.costLeft = this.rate * Math.max(this.timeLeft, heldUp);

    const now = this.weightOf(cost / this.rate);
    const past = (this.strainsTaken[this.node] ?? 0) + (heldUp > 0 ? now * this.weightOf(heldUp) : 0);
    const strain = past + now * this.weightLeft;
    this.options.push({ node: NONE, cost, isChoice, strain, strainTaken: past + now * this.weightOf(tail) });
    return true;
  }

  protected override offer({ node }: Arrival): void {
    const option = this.options.at(-1)!;
    option.node = node;
    this.strainsTaken[node] = option.strainTaken;
  }

  private weightOf(time: number): number {
    return Math.exp(time / this.scale);
  }
}
