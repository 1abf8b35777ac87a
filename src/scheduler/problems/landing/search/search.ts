// The search for the cheapest landings: it cuts the planes into blocks where the best schedule has gaps.
//
// The least costs of disjoint sets of planes add up to a lower bound. So if the best schedules of the blocks fit
// together, they are optimal, and two blocks whose schedules clash become one. The open blocks take turns, and each
// turn of a block may do four times the work of its last.
import type { Random } from "../../../../machine/random.js";
import type { Airport } from "../automata.js";
import { annealed } from "./annealing.js";
import { Block } from "./block.js";
import { anyPlan } from "./feasibility.js";
import { landingsOf } from "./lane.js";
import type { Effort } from "./layer.js";
import { chained, costOf, gapsIn, inTargetOrder, joined, partOf, retimed, type Plan } from "./plan.js";
import { priced } from "./prices.js";
import { queueingBound } from "./queueing.js";
import { sweep, WIDEST } from "./sweep.js";
import { costAt, Traffic } from "./traffic.js";

// A turn is measured by the width of its sweeps. The first one only finds a schedule to cut.
const [OPENING_WIDTH, NARROWEST, GROWTH] = [4, 16, 4];

/** In width times planes. Most blocks are proved before they count as crowded. */
const CROWDED = 4096;

// For each plane and unit of width, so that annealing, pricing and sweeps take about equally long.
const MOVES = 32;
const PRICING_WORK = 3000;

/** Of the cost of a block. */
const MUCH = 0.005;

export class LandingSearch {
  plan: Plan = [];
  cost = Infinity;
  readonly effort: Effort = { explored: 0, stored: 0, work: 0 };

  private readonly traffic: Traffic;
  /** Of each plane in the best plan. */
  private readonly costs: Float64Array;
  private readonly blocks: Block[];
  /** The planes before which a cut has failed. */
  private readonly mended = new Set<number>();
  /** A cut loses what was known of its block as a whole. */
  private boundBeforeCuts = 0;

  constructor(
    private readonly airport: Airport,
    private readonly random: Random,
  ) {
    this.traffic = new Traffic(airport);
    this.costs = new Float64Array(airport.planes.length);
    this.blocks = [new Block(0, airport.planes.length, OPENING_WIDTH)];
  }

  get bound(): number {
    const sum = this.blocks.reduce((total, { bound }) => total + bound, 0);
    return Math.max(this.boundBeforeCuts, sum);
  }

  /** Ends when `bound` has reached `cost`, or cannot be exact. Both are infinite if there is no schedule. */
  *run(): Generator<void, void> {
    const { traffic, blocks } = this;
    this.adopt(inTargetOrder(traffic) ?? (yield* anyPlan(this.airport, traffic, this.effort)));
    if (this.cost === Infinity) this.boundBeforeCuts = Infinity;

    while (this.bound < this.cost && this.bound <= Number.MAX_SAFE_INTEGER) {
      const block = blocks
        .filter((candidate) => candidate.bound < this.costIn(candidate))
        .reduce((least, other) => (other.width < least.width ? other : least));
      const { width } = block;
      block.width = Math.min(WIDEST, width * GROWTH);
      this.effort.work += this.costs.length;

      if (width === OPENING_WIDTH) yield* this.sweepOver(block, width);
      else yield* this.takeTurn(block, width);
      if (this.isOpen(block)) this.cut(block);
    }
  }

  /** It ends early if the block is proved, or becomes part of another. */
  private *takeTurn(block: Block, width: number): Generator<void, void> {
    const { traffic, effort, cost } = this;
    const { first, end } = block;
    const size = width * (end - first);

    if (size >= CROWDED) {
      block.raise(first, queueingBound(traffic.arrivals.slice(first, end), traffic.runways));
      yield* this.anneal(block, (MOVES * size) / GROWTH ** Math.min(block.idleTurns, 3));
    }
    if (size >= CROWDED && this.isOpen(block)) {
      const plan = partOf(this.plan, first, end);
      block.pricing = yield* priced(plan, traffic, block.pricing?.prices, PRICING_WORK * size);
      block.raise(first, block.pricing?.bound ?? 0);
    }
    if (this.isOpen(block) && block.deservesDolls) yield* block.solveDolls(this.plan, width, traffic, effort);
    if (this.isOpen(block)) yield* this.sweepOver(block, width);
    block.idleTurns = this.cost < cost ? 0 : block.idleTurns + 1;
  }

  /** Again and again, as long as that gains much. */
  private *anneal(block: Block, moves: number): Generator<void, void> {
    const { traffic, random, effort } = this;
    for (let before = Infinity; this.isOpen(block) && this.costIn(block) < (1 - MUCH) * before;) {
      before = this.costIn(block);
      const start = partOf(this.plan, block.first, block.end);
      this.propose(block, yield* annealed(start, moves, traffic, random, effort));
    }
  }

  private *sweepOver(block: Block, width: number): Generator<void, void> {
    const { traffic, effort } = this;
    const { first, end, floors, pricing } = block;
    const request = { first, end, floors, pricing, cutoff: this.costIn(block), width };
    const { lanes, bound } = yield* sweep({ ...request, keeps: "cheapest" }, traffic, effort);
    block.raise(first, bound);

    const part = lanes?.map((lane) => landingsOf(lane, traffic));
    if (part !== undefined) this.propose(block, part);
  }

  private costIn({ first, end }: Block): number {
    let cost = 0;
    for (let index = first; index < end; index++) cost += this.costs[index]!;
    return cost;
  }

  private isOpen(block: Block): boolean {
    return this.blocks.includes(block) && block.bound < this.costIn(block);
  }

  /** Puts a plan for a block in the place of its part of the best one. */
  private propose(block: Block, part: Plan): void {
    const { traffic, plan, blocks } = this;
    if (costOf(part) >= this.costIn(block)) return;

    const [before, after] = [partOf(plan, 0, block.first), partOf(plan, block.end, Infinity)];
    const opening = joined(before, part, traffic);
    const whole = opening && joined(opening, after, traffic);
    if (whole !== undefined) return this.adopt(whole);

    const place = blocks.indexOf(block) - (opening === undefined ? 1 : 0);
    const width = Math.max(NARROWEST, block.width / GROWTH ** 2);
    this.mended.add(blocks[place]!.end);
    blocks.splice(place, 2, blocks[place]!.followedBy(blocks[place + 1]!, width));
    this.adopt(retimed(chained(opening ?? chained(before, part), after), traffic));
  }

  private adopt(plan: Plan | undefined): void {
    if (plan === undefined || costOf(plan) >= this.cost) return;
    this.plan = plan;
    this.cost = costOf(plan);
    for (const landings of plan)
      for (const { arrival, time } of landings) this.costs[arrival.index] = costAt(arrival, time);
  }

  private cut(block: Block): void {
    const gaps = gapsIn(this.plan, this.traffic);
    const starts = [block.first];
    for (let plane = block.first + 1; plane < block.end; plane++)
      if (gaps[plane] && !this.mended.has(plane)) starts.push(plane);
    if (starts.length === 1) return;

    this.boundBeforeCuts = this.bound;
    const width = Math.max(NARROWEST, block.width / GROWTH);
    const parts = starts.map((first, k) => block.part(first, starts[k + 1] ?? block.end, width));
    this.blocks.splice(this.blocks.indexOf(block), 1, ...parts);
  }
}
