// The search for the cheapest landings: it cuts the planes into blocks where the best schedule has gaps.
//
// The least costs of disjoint sets of planes add up to a lower bound. So if the best schedules of the blocks fit
// together, they are optimal, and two blocks whose schedules clash become one. Within a block the same holds of the
// planes from each one on, which are solved from the shortest up, each bounding the next (Verfaillie, Lemaître and
// Schiex, "Russian Doll Search", 1996). Each round allows wider sweeps than the last.
import { landingsOf } from "./lane.js";
import { costOf, gapsIn, joined, partOf, type Plan } from "./plan.js";
import { Sweep, type Effort, type Finding, type Request } from "./sweep.js";
import type { Traffic } from "./traffic.js";

interface Block {
  readonly first: number;
  readonly end: number;
  /** For each plane and for the end, a lower bound on the cost of the block from there on. */
  readonly floors: Float64Array;
  /** The floors from this plane on need no more work. */
  settled: number;
  /** The widest round that it has had. */
  width: number;
}

const FIRST_WIDTH = 4;
const GROWTH = 4;
const STRIDE = 8;

export class BlockSearch {
  plan: Plan | undefined;
  cost = Infinity;
  bound = 0;
  readonly effort: Effort = { explored: 0, stored: 0, work: 0 };

  private blocks: Block[];
  /** The planes before which a cut has failed. */
  private readonly mended = new Set<number>();

  constructor(private readonly traffic: Traffic) {
    const end = traffic.arrivals.length;
    this.blocks = [{ first: 0, end, floors: new Float64Array(end + 1), settled: end, width: 0 }];
  }

  /** Ends when `bound` has reached `cost`. Both are infinite if there is no schedule. */
  *run(): Generator<void, void> {
    yield* this.improve(this.blocks[0]!, 1);
    if (this.bound < this.cost) yield* this.improve(this.blocks[0]!, FIRST_WIDTH);
    for (let width = FIRST_WIDTH * GROWTH; this.bound < this.cost; width *= GROWTH) {
      this.cut();
      for (let block; (block = this.blocks.findLast((open) => open.width < width));) {
        block.width = width;
        if (this.isProved(block)) continue;
        yield* this.raiseFloors(block, width);
        if (!this.isProved(block)) yield* this.improve(block, width);
        if (this.bound >= this.cost) return;
      }
    }
  }

  private costFrom(first: number, end: number): number {
    return this.plan === undefined ? Infinity : costOf(partOf(this.plan, first, end));
  }

  private isProved({ first, end, floors }: Block): boolean {
    return floors[0]! >= this.costFrom(first, end);
  }

  private cut(): void {
    if (this.plan === undefined) return;
    const gaps = gapsIn(this.plan, this.traffic);
    this.blocks = this.blocks.flatMap((block) => {
      if (this.isProved(block)) return [block];

      const parts: Block[] = [];
      for (let end = block.end, first = end - 1; first >= block.first; first--) {
        if (first > block.first && (!gaps[first] || this.mended.has(first))) continue;
        const isLast = end === block.end;
        const floors = isLast ? block.floors.slice(first - block.first) : new Float64Array(end - first + 1);
        parts.push({ first, end, floors, settled: isLast ? Math.max(first, block.settled) : end, width: 0 });
        end = first;
      }
      return parts.reverse();
    });
  }

  /** Where a doll is too wide, the planes before it start a new set of dolls, whose costs are added. */
  private *raiseFloors(block: Block, width: number): Generator<void, void> {
    let end = block.end;
    let own = block.floors;
    for (let solved = block.settled; solved > block.first && own[0] !== Infinity;) {
      const first = Math.max(block.first, solved - Math.ceil((end - solved + 1) / STRIDE));
      const floors = own.subarray(first - block.first);
      const stretch = { first, end, floors };
      let found = yield* this.sweep({
        ...stretch,
        cutoff: this.costFrom(first, end),
        width: Math.ceil(width / 16),
        narrows: true,
      });
      if (found.bound < found.cost)
        found = yield* this.sweep({ ...stretch, cutoff: found.cost, width, narrows: false });

      for (let k = first - block.first; k >= 0; k--) own[k] = Math.max(own[k]!, found.bound);
      this.raise(block, first, found.bound + block.floors[end - block.first]!);
      if (found.bound < found.cost && solved < end) {
        end = solved;
        own = new Float64Array(end - block.first + 1);
        continue;
      }
      solved = first;
      if (end === block.end) block.settled = first;
    }
  }

  private sweep(request: Request): Generator<void, Finding> {
    return new Sweep(this.traffic, request, this.effort).run();
  }

  private raise({ first, floors }: Block, from: number, floor: number): void {
    for (let k = from - first; k >= 0 && floors[k]! < floor; k--) floors[k] = floor;
    const sum = this.blocks.reduce((total, block) => total + block.floors[0]!, 0);
    this.bound = Math.max(this.bound, sum);
  }

  private *improve(block: Block, width: number): Generator<void, void> {
    const { traffic, plan } = this;
    const { first, end, floors } = block;
    const cutoff = this.costFrom(first, end);
    const { lanes, bound } = yield* this.sweep({ first, end, floors, cutoff, width, narrows: true });
    this.raise(block, first, bound);
    if (lanes === undefined) return;

    const part = lanes.map((lane) => landingsOf(lane, traffic));
    if (plan === undefined) return this.adopt(part);

    const opening = joined(partOf(plan, 0, first), part, traffic);
    const whole = opening && joined(opening, partOf(plan, end, Infinity), traffic);
    if (whole === undefined) this.merge(this.blocks.indexOf(block) - (opening === undefined ? 1 : 0));
    else this.adopt(whole);
  }

  private adopt(plan: Plan): void {
    this.plan = plan;
    this.cost = costOf(plan);
  }

  private merge(place: number): void {
    const [before, after] = [this.blocks[place]!, this.blocks[place + 1]!];
    const floors = new Float64Array(after.end - before.first + 1);
    floors.set(before.floors.map((floor) => floor + after.floors[0]!));
    floors.set(after.floors, after.first - before.first);
    this.mended.add(after.first);
    this.blocks.splice(place, 2, {
      first: before.first,
      end: after.end,
      floors,
      settled: after.settled,
      width: 0,
    });
  }
}
