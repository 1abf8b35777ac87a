// Numbers sets of natural numbers from 0, in the order in which they are first seen, and unites them.
import type { Watch } from "../../text/limits.js";
import { grown, rehashed } from "./integers.js";
import { EMPTY, mix } from "./slots.js";

/** Ends a set, and is above the index of every word. */
const END = 2 ** 30 - 1;

/** A set is those words of its bit vector that are not zero, each after its index: short if sparse, and if dense. */
export class BitSets {
  size = 0;
  private items: Int32Array = new Int32Array(16);
  /** Where each set starts, and after the last where the next will. */
  private starts: Int32Array = new Int32Array(16);
  /** Two integers a slot: a set's number plus one, and its hash. */
  private slots: Int32Array = new Int32Array(16);

  constructor(private readonly watch: Watch) {}

  /** The members must ascend. */
  of(members: readonly number[]): number {
    const items = this.reserve(2 * members.length + 1);
    const start = this.starts[this.size]!;
    let end = start;
    for (const member of members) {
      if (end === start || items[end - 2] !== member >> 5) {
        items[end++] = member >> 5;
        items[end++] = 0;
      }
      items[end - 1]! |= 1 << (member & 31);
    }
    return this.close(start, end);
  }

  union(a: number, b: number): number {
    const { starts } = this;
    let i = starts[a]!;
    let j = starts[b]!;
    const items = this.reserve(starts[a + 1]! - i + starts[b + 1]! - j);
    const start = starts[this.size]!;

    for (let end = start; ; end += 2) {
      const left = items[i]!;
      const right = items[j]!;
      const index = left < right ? left : right;
      if (index === END) return this.close(start, end);

      let word = 0;
      if (left === index) word = items[(i += 2) - 1]!;
      if (right === index) word |= items[(j += 2) - 1]!;
      items[end] = index;
      items[end + 1] = word;
    }
  }

  private reserve(length: number): Int32Array {
    const needed = this.starts[this.size]! + length;
    if (needed > this.items.length) this.items = grown(this.items, needed, this.watch);
    return this.items;
  }

  /** The number of the set that has been written after the last one. It stays there only if it is new. */
  private close(start: number, end: number): number {
    const { items, slots } = this;
    items[end] = END;
    let hash = 0;
    for (let at = start; at < end; at += 2) hash = mix(hash + items[at]!, items[at + 1]!);
    hash = mix(hash, 0);

    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && this.isAt(slots[slot]! - 1, start, end)) return slots[slot]! - 1;
    }
    slots[slot] = ++this.size;
    slots[slot + 1] = hash;

    if (this.size === this.starts.length) this.starts = grown(this.starts, 0, this.watch);
    this.starts[this.size] = end + 1;
    if (4 * this.size === slots.length) this.slots = rehashed(slots, this.watch);
    return this.size - 1;
  }

  private isAt(set: number, start: number, end: number): boolean {
    const { items } = this;
    const shift = this.starts[set]! - start;
    for (let at = start; at <= end; at++) if (items[at] !== items[at + shift]) return false;
    return true;
  }
}
