// The earliest start and end of each activity: after its predecessors, outside unavailable periods, and no sooner than
// the resources can get through the work of all its ancestors. On a mirrored project these are tails and latest ends.
import { FAR, type Layout } from "../layout.js";
import type { Pace, Paced } from "../pace.js";
import type { Pools } from "./pools.js";

export interface Heads {
  readonly starts: Float64Array;
  readonly ends: Float64Array;
}

/** Ancestors looked at, over all activities. */
const MOST_VISITS = 3_000_000;

/** Without `pools`, only chains of precedences count. */
export function* headsOf(layout: Layout, pace: Pace, pools?: Pools): Paced<Heads> {
  const { size, before, firstMode, duration, calendar } = layout;
  const heads = { starts: new Float64Array(size), ends: new Float64Array(size) };
  const ancestry = pools && new Ancestry(layout, pools, heads.starts, pace);

  for (const activity of layout.order) {
    let ready = layout.release[activity]!;
    for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++)
      ready = Math.max(ready, heads.ends[before.items[arc]!]!);
    ready = Math.max(ready, ancestry?.doneBy(activity) ?? -FAR);

    heads.starts[activity] = heads.ends[activity] = Infinity;
    for (let mode = firstMode[activity]!; mode < firstMode[activity + 1]!; mode++) {
      const start = calendar.opening(mode, ready);
      heads.starts[activity] = Math.min(heads.starts[activity], start);
      heads.ends[activity] = Math.min(heads.ends[activity], start + duration[mode]!);
    }
    if (pace.tires(100 * (firstMode[activity + 1]! - firstMode[activity]!))) yield;
  }
  return heads;
}

class Ancestry {
  /** For each activity, pairs of a pool and its work there. */
  private readonly shares: number[][];
  private readonly capacities: number[];
  private readonly work: Float64Array;
  private readonly workFor: Int32Array;
  private readonly seenFor: Int32Array;
  private readonly found: Int32Array;
  private readonly keys: Float64Array;

  constructor(
    private readonly layout: Layout,
    pools: Pools,
    private readonly starts: Float64Array,
    private readonly pace: Pace,
  ) {
    this.shares = Array.from(starts, () => []);
    pools.main.forEach((pool, index) => {
      for (const { activity, work } of pools.sharesOf(pool)) this.shares[activity]!.push(index, work);
    });
    this.capacities = pools.main.map((pool) => pools.capacityOf(pool));
    this.work = new Float64Array(pools.main.length);
    this.workFor = new Int32Array(pools.main.length).fill(-1);
    this.seenFor = new Int32Array(layout.size).fill(-1);
    this.found = new Int32Array(layout.size);
    this.keys = new Float64Array(layout.size);
    pace.spent += 200 * layout.duration.length;
  }

  /** Those that start at some time or later must all be done in between. */
  doneBy(activity: number): number {
    const { layout, starts, work, workFor } = this;
    // With one predecessor, its own head has said nearly all.
    if (layout.before.first[activity + 1]! - layout.before.first[activity]! < 2) return -FAR;

    const count = this.gather(activity);
    const keys = this.keys.subarray(0, count);
    for (let place = 0; place < count; place++)
      keys[place] = (starts[this.found[place + 1]!]! + FAR) * layout.size + this.found[place + 1]!;
    keys.sort();

    let done = -FAR;
    for (let place = count - 1; place >= 0; place--) {
      const ancestor = keys[place]! % layout.size;
      const shares = this.shares[ancestor]!;
      for (let at = 0; at < shares.length; at += 2) {
        const pool = shares[at]!;
        work[pool] = (workFor[pool] === activity ? work[pool]! : 0) + shares[at + 1]!;
        workFor[pool] = activity;
        done = Math.max(done, starts[ancestor]! + (work[pool] / this.capacities[pool]!) * (1 - 1e-11));
      }
    }
    this.pace.spent += 80 * count;
    return Math.ceil(done);
  }

  /** Lists its nearest ancestors in `found`, after itself. One with many predecessors may look further. */
  private gather(activity: number): number {
    const { found, seenFor } = this;
    const { first, items } = this.layout.before;
    const most =
      (MOST_VISITS * (first[activity + 1]! - first[activity]!)) / (items.length + this.layout.size);
    let count = 1;
    let arcs = 0;
    found[0] = activity;
    for (let place = 0; place < count && count < most && arcs < 8 * most; place++) {
      for (let arc = first[found[place]!]!; arc < first[found[place]! + 1]!; arc++, arcs++) {
        if (seenFor[items[arc]!] === activity) continue;
        seenFor[items[arc]!] = activity;
        found[count++] = items[arc]!;
      }
    }
    this.pace.spent += 3 * arcs;
    return count - 1;
  }
}
