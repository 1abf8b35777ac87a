// The cheapest times for one tree of activities that pay for their resources and no longer compete for them, by dynamic
// programming (Chen, Chu and Proth, 1998).
//
// Starts are grouped in cells as wide as the buckets, and a cell costs what its cheapest start does. Each activity's cells
// are offset by its lead, so a precedence says just that the child's cell is no later, and no time is lost along a chain.
// The last cell stands for all later time, where resources are taken to be free.
import type { Layout } from "../layout.js";
import type { Pace } from "../pace.js";
import type { Forest } from "./forest.js";
import type { Tariff } from "./tariff.js";

/** For each activity. */
export interface Windows {
  readonly earliestStarts: Float64Array;
  readonly latestEnds: Float64Array;
}

export class Pricing {
  // The cheapest choice for each activity. One in the last cell holds no resource.
  readonly starts: Float64Array;
  readonly modes: Int32Array;
  readonly isHolding: Uint8Array;

  // For each activity: the time at which cell 0 begins, its cells, and where cell 0 would be in the tables.
  private readonly offset: Float64Array;
  private readonly first: Int32Array;
  private readonly last: Int32Array;
  private readonly furthest: Int32Array;
  private readonly table: Int32Array;
  private readonly chosen: Int32Array;
  /** For each root, a cell past which being late has lately cost more than the whole tree. */
  private readonly reach: Int32Array;

  // For each cell of each activity of one tree: the cheapest way to be done in time for a parent in that cell.
  private readonly cost: Float64Array;
  private readonly bestCell: Int32Array;
  private readonly bestMode: Int32Array;
  // For each cell of one activity.
  private readonly below: Float64Array;
  private readonly own: Float64Array;
  /** Of the last call of `cheapestIn`. */
  private bestStart = 0;

  constructor(
    private readonly layout: Layout,
    private readonly forest: Forest,
    private readonly windows: Windows,
    private readonly tariff: Tariff,
    private readonly pace: Pace,
  ) {
    const { size } = layout;
    this.starts = new Float64Array(size);
    this.modes = new Int32Array(size);
    this.isHolding = new Uint8Array(size);
    this.offset = forest.leads.map((lead) => tariff.origin - lead);
    this.first = new Int32Array(size).map((_, activity) =>
      this.cellOf(activity, windows.earliestStarts[activity]!),
    );
    this.last = new Int32Array(size);
    this.furthest = new Int32Array(size);
    this.table = new Int32Array(size);
    this.chosen = new Int32Array(size);
    this.reach = new Int32Array(size).fill(2 ** 30);

    let largest = 0;
    let widest = 0;
    for (const tree of forest.trees) {
      let cells = 0;
      for (const activity of tree) {
        const first = this.first[activity]!;
        const own = Math.max(first, this.cellOf(activity, tariff.end - 1)) + 1;
        const furthest = forest.children[activity]!.reduce(
          (most, child) => Math.max(most, this.furthest[child]!),
          own,
        );
        this.furthest[activity] = furthest;
        this.table[activity] = cells - first;
        cells += furthest - first + 1;
        widest = Math.max(widest, furthest - first + 1);
      }
      largest = Math.max(largest, cells);
    }
    this.cost = new Float64Array(largest);
    this.bestCell = new Int32Array(largest);
    this.bestMode = new Int32Array(largest);
    this.below = new Float64Array(widest);
    this.own = new Float64Array(widest);
  }

  /** Needs its children filled. */
  fill(activity: number, root: number): void {
    const { layout, cost, below, bestCell, bestMode } = this;
    const first = this.first[activity]!;
    const last = (this.last[activity] = Math.min(this.furthest[activity]!, this.reach[root]!));
    const table = this.table[activity]!;
    this.sumChildren(activity, first, last);
    for (let cell = table + first; cell <= table + last; cell++) cost[cell] = Infinity;

    for (let mode = layout.firstMode[activity]!; mode < layout.firstMode[activity + 1]!; mode++) {
      const extra = Math.floor((layout.duration[mode]! - layout.shortest[activity]!) / this.tariff.width);
      const end = this.priceCells(activity, mode, first, last);
      for (let cell = first; cell < end; cell++) {
        const total = this.own[cell - first]! + below[cell - first]!;
        const at = table + (cell + extra < last ? cell + extra : last);
        if (total >= cost[at]!) continue;
        cost[at] = total;
        bestCell[at] = cell;
        bestMode[at] = mode;
      }
      this.pace.spent += 150 + 9 * (end - first);
    }
    for (let at = table + first + 1; at <= table + last; at++)
      if (cost[at - 1]! < cost[at]!) cost[at] = cost[at - 1]!;
    this.pace.spent += 150 + 5 * (last - first);
  }

  /** The cost of a tree that has been filled. If that is finite, its choices are noted. */
  settle(tree: readonly number[]): number {
    const { cost, chosen, layout } = this;
    const root = tree.at(-1)!;
    const total = cost[this.table[root]! + this.last[root]!]!;
    if (total === Infinity) return total;

    chosen[root] = this.last[root]!;
    for (let place = tree.length - 1; place >= 0; place--) {
      const activity = tree[place]!;
      const table = this.table[activity]!;
      let at = table + Math.min(chosen[activity]!, this.last[activity]!);
      while (at > table + this.first[activity]! && cost[at - 1] === cost[at]) at--;
      this.choose(activity, this.bestMode[at]!, this.bestCell[at]!);
    }

    const late = layout.lateCost[root]!;
    const hopeless = late > 0 ? layout.due[root]! + (1.3 * total) / late : Infinity;
    const time = Math.min(2 ** 29, Math.max(hopeless, this.starts[root]!) + layout.meanDuration);
    this.reach[root] = this.cellOf(root, time) + 2;
    return total;
  }

  private choose(activity: number, mode: number, cell: number): void {
    const low = this.offset[activity]! + cell * this.tariff.width;
    const isHolding = cell < this.last[activity]!;
    const from = Math.max(low, this.windows.earliestStarts[activity]!);
    const row = this.tariff.rowFor(mode, from, low + this.tariff.width + this.layout.duration[mode]!);
    if (isHolding) this.cheapestIn(activity, mode, row, cell);

    this.starts[activity] = isHolding ? this.bestStart : low;
    this.modes[activity] = mode;
    this.isHolding[activity] = isHolding ? 1 : 0;
    for (const child of this.forest.children[activity]!) this.chosen[child] = cell;
  }

  private cellOf(activity: number, time: number): number {
    return Math.floor((time - this.offset[activity]!) / this.tariff.width);
  }

  private sumChildren(activity: number, first: number, last: number): void {
    const { below, cost } = this;
    for (let cell = first; cell <= last; cell++) below[cell - first] = 0;
    for (const child of this.forest.children[activity]!) {
      const table = this.table[child]!;
      const end = this.last[child]!;
      for (let cell = first; cell <= last; cell++)
        below[cell - first]! += cost[table + (cell < end ? cell : end)]!;
    }
  }

  /** Fills `own`, and returns the first cell that the mode cannot start in, or the one after the last. */
  private priceCells(activity: number, mode: number, first: number, last: number): number {
    const { layout, tariff, own } = this;
    const duration = layout.duration[mode]!;
    const earliest = this.windows.earliestStarts[activity]!;
    const latest = this.windows.latestEnds[activity]! - duration;
    if (latest < earliest) return first;

    const beyond = this.offset[activity]! + last * tariff.width;
    const onTime = layout.due[activity]! - duration;
    const end = Math.min(last - 1, this.cellOf(activity, latest));
    const row = tariff.rowFor(mode, earliest, beyond + duration);
    const turn = Math.max(first, Math.min(end, this.cellOf(activity, onTime)));
    this.sweep(activity, mode, row, first + 1, turn, -layout.earlyCost[activity]!);
    this.sweep(activity, mode, row, turn + 1, end, layout.lateCost[activity]!);
    own[0] = this.cheapestIn(activity, mode, row, first);
    if (turn > first) own[turn - first] = this.cheapestIn(activity, mode, row, turn);
    if (end > turn) own[end - first] = this.cheapestIn(activity, mode, row, end);
    if (latest < beyond) return end + 1;

    own[last - first] = this.dueCost(activity, Math.min(latest, Math.max(beyond, onTime)) + duration);
    return last + 1;
  }

  /** Prices whole cells up to, and without, `end`, where the due cost has one slope. */
  private sweep(
    activity: number,
    mode: number,
    row: number,
    first: number,
    end: number,
    slope: number,
  ): void {
    if (first >= end) return;
    const { own } = this;
    const { rates, totals, width, origin, buckets } = this.tariff;
    const duration = this.layout.duration[mode]!;
    const low = this.offset[activity]! + first * width;
    const startRest = (low - origin) % width;
    const endRest = (low + duration - origin) % width;
    const endsFirst = endRest > startRest;

    // Within a cell, the start and the end each cross into the next bucket once. That makes three straight pieces.
    const near = Math.min(width - 1, width - Math.max(startRest, endRest));
    const far = Math.min(width - 1, width - Math.min(startRest, endRest));
    const top = row + buckets;
    let from = (row + (low - origin - startRest) / width) | 0;
    let to = (row + (low + duration - origin - endRest) / width) | 0;
    let lateness = low + duration - this.layout.due[activity]!;

    for (let at = first - this.first[activity]!, stop = at + end - first; at < stop; at++, from++, to++) {
      const starting = from < top ? from : top;
      const ending = to < top ? to : top;
      const leaving = rates[starting]!;
      const entering = rates[ending]!;
      const nextLeaving = rates[from < top ? from + 1 : top]!;
      const nextEntering = rates[to < top ? to + 1 : top]!;

      const atLow =
        totals[ending]! + endRest * entering - totals[starting]! - startRest * leaving + slope * lateness;
      const atNear = atLow + near * (entering - leaving + slope);
      const atFar =
        atNear + (far - near) * (slope + (endsFirst ? nextEntering - leaving : entering - nextLeaving));
      const atHigh = atFar + (width - 1 - far) * (nextEntering - nextLeaving + slope);
      const before = atLow < atNear ? atLow : atNear;
      const after = atFar < atHigh ? atFar : atHigh;
      own[at] = before < after ? before : after;
      lateness += width;
    }
  }

  /** For any cell that meets the window. The least of a broken line is at one of its corners. */
  private cheapestIn(activity: number, mode: number, row: number, cell: number): number {
    const { tariff, windows } = this;
    const { width, origin } = tariff;
    const duration = this.layout.duration[mode]!;
    const begins = this.offset[activity]! + cell * width;
    const low = Math.max(begins, windows.earliestStarts[activity]!);
    const high = Math.min(begins + width - 1, windows.latestEnds[activity]! - duration);

    let least = Infinity;
    for (let corner = 0; corner < (low < high ? 5 : 1); corner++) {
      let start = corner === 0 ? low : high;
      if (corner === 1) start = origin + width * Math.ceil((low - origin) / width);
      else if (corner === 2) start = origin + width * Math.ceil((low + duration - origin) / width) - duration;
      else if (corner === 3) start = this.layout.due[activity]! - duration;
      if (corner > 0 && (start <= low || start > high)) continue;

      const total = tariff.priceOf(row, start, start + duration) + this.dueCost(activity, start + duration);
      if (total >= least) continue;
      least = total;
      this.bestStart = start;
    }
    return least;
  }

  private dueCost(activity: number, end: number): number {
    const { due, earlyCost, lateCost } = this.layout;
    const lateness = end - due[activity]!;
    return lateness * (lateness > 0 ? lateCost[activity]! : -earlyCost[activity]!);
  }
}
