// A map from pairs of natural numbers to natural numbers, in flat arrays.
import { enforce, type Watch } from "../../text/limits.js";
import { grown, integers, WATCH_MASK } from "./integers.js";
import { EMPTY, mix } from "./slots.js";

export const ABSENT = -1;

/** The pair, and its value plus one. */
const SLOT = 3;

/**
 * A pair's own slot is a weighted sum of its numbers, so pairs that are close are close in memory, and a walk through
 * two diagrams seldom misses the cache. Only a pair whose slot is taken is hashed.
 */
export class PairMap {
  size = 0;
  private own: Int32Array;
  private hashed: Int32Array = new Int32Array(4 * SLOT);
  private hashedSize = 0;
  private mask = 3;

  constructor(
    private readonly firstWeight: number,
    private readonly secondWeight: number,
    expectedSlots: number,
    private readonly watch: Watch,
  ) {
    this.own = integers(SLOT * expectedSlots, watch);
  }

  get(first: number, second: number): number {
    const { own } = this;
    const at = SLOT * (this.firstWeight * first + this.secondWeight * second);
    if (at >= own.length || own[at + 2] === EMPTY) return ABSENT;
    if (own[at] === first && own[at + 1] === second) return own[at + 2]! - 1;
    return this.hashed[this.find(first, second) + 2]! - 1;
  }

  /** The pair must be new. */
  add(first: number, second: number, value: number): void {
    if ((++this.size & WATCH_MASK) === 0) enforce(this.watch);

    const at = SLOT * (this.firstWeight * first + this.secondWeight * second);
    if (at >= this.own.length) this.own = grown(this.own, at + SLOT, this.watch);
    if (this.own[at + 2] === EMPTY) fill(this.own, at, first, second, value + 1);
    else {
      fill(this.hashed, this.find(first, second), first, second, value + 1);
      if (2 * ++this.hashedSize > this.mask) this.grow();
    }
  }

  private find(first: number, second: number): number {
    const { hashed, mask } = this;
    for (let slot = mix(mix(0, first), second) & mask; ; slot = (slot + 1) & mask) {
      const at = SLOT * slot;
      if (hashed[at + 2] === EMPTY || (hashed[at] === first && hashed[at + 1] === second)) return at;
    }
  }

  /** Small tables take longer strides, since an allocation costs them more than the memory does. */
  private grow(): void {
    const old = this.hashed;
    const factor = this.mask < WATCH_MASK ? 8 : 2;
    this.hashed = integers(factor * old.length, this.watch);
    this.mask = factor * (this.mask + 1) - 1;
    for (let at = 0; at < old.length; at += SLOT) {
      if (old[at + 2] !== EMPTY)
        fill(this.hashed, this.find(old[at]!, old[at + 1]!), old[at]!, old[at + 1]!, old[at + 2]!);
    }
  }
}

function fill(slots: Int32Array, at: number, first: number, second: number, entry: number): void {
  slots[at] = first;
  slots[at + 1] = second;
  slots[at + 2] = entry;
}
