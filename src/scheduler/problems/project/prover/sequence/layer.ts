// The states that have placed equally many activities: the most promising ones, of those that no other outdoes.
import type { Space } from "./space.js";

/** How a state came about: the number of its parent, the activity, its mode and its start. */
export const MOVE = 4;
const DROPPED = Infinity;

export class Layer {
  size = 0;
  /** No state that was left out for lack of room leads to a cheaper plan. */
  leastLeftOut = Infinity;
  /** States of this rank and above are left out. */
  cutoff = Infinity;
  work = 0;
  readonly states: Int32Array;
  readonly moves: Int32Array;
  readonly costs: Float64Array;
  readonly bounds: Float64Array;
  private readonly ranks: Float64Array;
  /** The states with their twins sorted. */
  private readonly keys: Int32Array;
  private readonly key: Int32Array;
  /** A hash table of chains, in which 0 is the end and k is state k - 1. */
  private readonly buckets: Int32Array;
  private readonly links: Int32Array;

  /** `breadth` is a power of two. Until `trim`, twice as many are held. */
  constructor(
    private readonly space: Space,
    private readonly breadth: number,
  ) {
    const room = 2 * breadth;
    this.states = new Int32Array(room * space.width);
    this.keys = new Int32Array(room * space.width);
    this.key = new Int32Array(space.width);
    this.moves = new Int32Array(room * MOVE);
    this.costs = new Float64Array(room);
    this.bounds = new Float64Array(room);
    this.ranks = new Float64Array(room);
    this.buckets = new Int32Array(room);
    this.links = new Int32Array(room);
  }

  clear(): void {
    this.size = 0;
    this.leastLeftOut = this.cutoff = Infinity;
    this.buckets.fill(0);
  }

  leaveOut(bound: number): void {
    if (bound < this.leastLeftOut) this.leastLeftOut = bound;
  }

  /** A lower rank is more promising. */
  add(state: Int32Array, move: Int32Array, cost: number, bound: number, rank: number): void {
    const { key, keys, states, size } = this;
    const { width } = this.space;
    if (rank >= this.cutoff) return this.leaveOut(bound);
    for (let at = 0; at < width; at++) key[at] = state[at]!;
    this.space.sortTwins(key);
    const bucket = this.bucketOf(key, 0);
    if (this.isOutdone(bucket, cost)) return;

    for (let at = 0; at < width; at++) {
      states[size * width + at] = state[at]!;
      keys[size * width + at] = key[at]!;
    }
    for (let at = 0; at < MOVE; at++) this.moves[size * MOVE + at] = move[at]!;
    this.costs[size] = cost;
    this.bounds[size] = bound;
    this.ranks[size] = rank;
    this.link(bucket);
    if (this.size === this.ranks.length) this.trim();
  }

  /** Keeps the `breadth` best. */
  trim(): void {
    const { size, breadth, ranks, bounds } = this;
    const { width } = this.space;
    const sorted = size > breadth ? ranks.slice(0, size).sort() : undefined;
    this.cutoff = Math.min(this.cutoff, sorted?.[breadth] ?? Infinity);
    let ties = sorted ? breadth - sorted.indexOf(sorted[breadth]!) : 0;
    this.size = 0;
    this.buckets.fill(0);
    for (let from = 0; from < size; from++) {
      if (ranks[from] === DROPPED) continue;
      if (sorted && (ranks[from]! > sorted[breadth]! || (ranks[from] === sorted[breadth] && ties-- <= 0))) {
        this.leaveOut(bounds[from]!);
        continue;
      }
      const to = this.size;
      for (let at = 0; at < width; at++) {
        this.states[to * width + at] = this.states[from * width + at]!;
        this.keys[to * width + at] = this.keys[from * width + at]!;
      }
      for (let at = 0; at < MOVE; at++) this.moves[to * MOVE + at] = this.moves[from * MOVE + at]!;
      this.costs[to] = this.costs[from]!;
      bounds[to] = bounds[from]!;
      ranks[to] = ranks[from]!;
      this.link(this.bucketOf(this.keys, to * width));
    }
    this.work += size * (10 + width);
  }

  private link(bucket: number): void {
    this.links[this.size] = this.buckets[bucket]!;
    this.buckets[bucket] = ++this.size;
  }

  private bucketOf(keys: Int32Array, start: number): number {
    let hash = 0;
    for (let at = 0; at < this.space.timeAt; at++) {
      hash = Math.imul(hash ^ keys[start + at]!, 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash & (this.buckets.length - 1);
  }

  /** Of `key`. Drops the states that it outdoes. */
  private isOutdone(bucket: number, cost: number): boolean {
    const { key, keys, links, costs } = this;
    const { width, timeAt } = this.space;
    let previous = -1;
    for (let rival = this.buckets[bucket]! - 1; rival >= 0; rival = links[rival]! - 1) {
      const start = rival * width;
      let at = 0;
      while (at < timeAt && keys[start + at] === key[at]) at++;
      let isNoBetter = at === timeAt && cost >= costs[rival]!;
      let isNoWorse = at === timeAt && cost <= costs[rival]!;
      for (; at < width && (isNoBetter || isNoWorse); at++) {
        if (key[at]! < keys[start + at]!) isNoBetter = false;
        else if (key[at]! > keys[start + at]!) isNoWorse = false;
      }
      this.work += 2;
      if (isNoBetter) return true;
      if (!isNoWorse) {
        previous = rival;
        continue;
      }
      this.ranks[rival] = DROPPED;
      if (previous < 0) this.buckets[bucket] = links[rival]!;
      else links[previous] = links[rival]!;
    }
    return false;
  }
}
