// An order that seeks some schedule at the end of a very long run, where a wrong choice shows only many steps later.
//
// It is a beam of width one, with ties broken at random. When that dies out it tries again, from further back or with a
// wider beam, and the more so the more this obstacle has cost. Once past it, it narrows again, so its work grows in
// proportion to the length of the run.
import type { Random } from "../../machine/random.js";
import type { SearchTree } from "../../search/tree.js";
import { NONE } from "../../zones/arena.js";
import { Beam } from "./beam.js";
import { drawBetween, drawBlindness, drawWidth } from "./odds.js";
import type { Arrival, Order, Rank } from "./order.js";

/** The fewest steps by which it goes back. */
const REACH = 16;
/** An attempt may take such a share of the nodes that the obstacle has cost. */
const STAKE = { least: 1 / 16, most: 1 / 2 };
/** One attempt in so many is as wide as its stake allows. */
const THOROUGH_PERIOD = 3;
/** With each step beyond the greatest depth so far, so much is left of an obstacle's cost, and of the width. */
const FADING = 0.95;
/** Puts the nodes of an attempt before those that earlier ones have left. */
const FRESHNESS = 2 ** 32;

export class Climb implements Order {
  /** The greatest depth that it has explored. */
  deepest = 0;

  private readonly beam: Beam;
  private attempts = 0;
  /** The nodes that the latest obstacles have cost. */
  private spent = 0;
  private isBlind = false;

  constructor(
    private readonly tree: SearchTree,
    private readonly rankOf: Rank,
    private readonly random: Random,
  ) {
    this.beam = new Beam(tree, rankOf);
  }

  add(arrival: Arrival): void {
    const rank = this.isBlind ? 0 : this.rankOf(arrival);
    this.beam.push(arrival.node, rank - this.attempts * FRESHNESS, this.random(2 ** 30));
  }

  next(): number {
    const { beam } = this;
    let node = beam.nextOfSweep();
    for (let from = Infinity; node === NONE && from > 0; node = beam.nextOfSweep()) from = this.retry();
    if (node === NONE) return NONE;

    this.spent++;
    if (this.tree.depthOf(node) > this.deepest) {
      this.deepest++;
      this.spent *= FADING;
      beam.width = Math.max(1, beam.width * FADING);
      this.isBlind &&= beam.width > 1;
    }
    return node;
  }

  /** Gives the depth at which the attempt begins. */
  private retry(): number {
    const { random, deepest } = this;
    this.spent += REACH;
    const effort = REACH + this.spent * drawBetween(STAKE.least, STAKE.most, random);
    const distance = Math.min(deepest, Math.round(drawBetween(Math.sqrt(effort * REACH), effort, random)));
    this.attempts++;
    this.isBlind = drawBlindness(random);

    // Some obstacles yield only to a thorough search, and others to one of many narrow ones.
    const widest = Math.max(1, Math.floor(effort / Math.max(REACH, distance)));
    this.beam.sweepFrom(
      deepest - distance,
      random(THOROUGH_PERIOD) === 0 ? widest : drawWidth(1, widest, random),
    );
    return deepest - distance;
  }
}
