// Blocks of states that split by keys. The largest part keeps its block's number, so a state seldom changes it.
import type { Watch } from "../../text/limits.js";
import { integers, powerOfTwo } from "../storage/integers.js";
import { EMPTY, mix } from "../storage/slots.js";

export class Partition {
  blocks = 1;
  readonly blockOf: Int32Array;
  /** The first `moves` are the states that the last split gave a new block. */
  readonly moved: Int32Array;
  moves = 0;

  /** The states, block by block. */
  private readonly members: Int32Array;
  private readonly positions: Int32Array;
  private readonly starts: Int32Array;
  private readonly ends: Int32Array;
  /** How many states at the start of each block are set apart. */
  private readonly marks: Int32Array;

  // Room for sorting the states of one block into parts.
  private readonly slots: Int32Array;
  private readonly unsorted: Int32Array;
  private readonly partOf: Int32Array;
  private readonly partKeys: Int32Array;
  private readonly partEnds: Int32Array;

  constructor(states: number, watch: Watch) {
    // One allocation, since most automata are so small that eleven would cost more than the work.
    const memory = integers(11 * states + powerOfTwo(2 * states), watch);
    const column = (index: number): Int32Array => memory.subarray(index * states, (index + 1) * states);
    this.blockOf = column(0);
    this.moved = column(1);
    this.members = column(2);
    this.positions = column(3);
    this.starts = column(4);
    this.ends = column(5);
    this.marks = column(6);
    this.unsorted = column(7);
    this.partOf = column(8);
    this.partKeys = column(9);
    this.partEnds = column(10);
    this.slots = memory.subarray(11 * states);

    for (let state = 0; state < states; state++) this.members[state] = this.positions[state] = state;
    this.ends[0] = states;
  }

  /** Leaves states together only if their keys are equal. */
  splitAll(keys: Int32Array): void {
    const { blocks, starts, ends } = this;
    this.moves = 0;
    for (let block = 0; block < blocks; block++) {
      if (ends[block]! - starts[block]! > 1) this.splitWhole(block, keys);
    }
  }

  /** As `splitAll`, where only these states have new keys, which no other state has. */
  splitSome(states: Int32Array, keys: Int32Array): void {
    const { blockOf, members, positions, starts, ends, marks } = this;
    const marked: number[] = [];
    for (let i = 0; i < states.length; i++) {
      const state = states[i]!;
      const block = blockOf[state]!;
      if (marks[block] === 0) marked.push(block);

      const front = starts[block]! + marks[block]!++;
      const other = members[front]!;
      members[(positions[other] = positions[state]!)] = other;
      members[(positions[state] = front)] = state;
    }

    this.moves = 0;
    for (const block of marked) {
      const start = starts[block]!;
      const count = marks[block]!;
      marks[block] = 0;
      if (2 * count > ends[block]! - start) this.splitWhole(block, keys);
      else {
        starts[block] = start + count;
        const parts = this.sort(start, count, keys);
        for (let part = 0; part < parts; part++) this.open(start, part);
      }
    }
  }

  private splitWhole(block: number, keys: Int32Array): void {
    const start = this.starts[block]!;
    const end = this.ends[block]!;
    if (this.areAlike(start, end, keys)) return;

    const parts = this.sort(start, end - start, keys);
    const largest = this.largestOf(parts);
    this.starts[block] = start + this.partStart(largest);
    this.ends[block] = start + this.partEnds[largest]!;
    for (let part = 0; part < parts; part++) if (part !== largest) this.open(start, part);
  }

  private areAlike(start: number, end: number, keys: Int32Array): boolean {
    const { members } = this;
    const key = keys[members[start]!]!;
    for (let at = start + 1; at < end; at++) if (keys[members[at]!] !== key) return false;
    return true;
  }

  /**
   * Brings members with equal keys together, and returns the number of parts. Each loop has a function of its own: V8
   * compiles one that it meets in a first, long call, and then falls out of that code at its end in every short call.
   */
  private sort(start: number, count: number, keys: Int32Array): number {
    const mask = -1 >>> Math.clz32(2 * count - 1);
    this.slots.fill(EMPTY, 0, mask + 1);
    const parts = this.countParts(start, count, keys, mask);
    this.layOut(parts);
    this.scatter(start, count);
    return parts;
  }

  /** Leaves the size of each part in `partEnds`. */
  private countParts(start: number, count: number, keys: Int32Array, mask: number): number {
    const { members, slots, unsorted, partOf, partKeys, partEnds } = this;
    let parts = 0;
    for (let i = 0; i < count; i++) {
      const key = keys[(unsorted[i] = members[start + i]!)]!;
      let slot = mix(0, key) & mask;
      while (slots[slot] !== EMPTY && partKeys[slots[slot]! - 1] !== key) slot = (slot + 1) & mask;
      if (slots[slot] === EMPTY) {
        partKeys[parts] = key;
        partEnds[parts] = 0;
        slots[slot] = ++parts;
      }
      partEnds[(partOf[i] = slots[slot]! - 1)]!++;
    }
    return parts;
  }

  /** Makes each part empty, at the place where it will start. */
  private layOut(parts: number): void {
    const { partEnds } = this;
    for (let part = 0, total = 0; part < parts; part++) {
      const size = partEnds[part]!;
      partEnds[part] = total;
      total += size;
    }
  }

  private scatter(start: number, count: number): void {
    const { members, positions, unsorted, partOf, partEnds } = this;
    for (let i = 0; i < count; i++) {
      const state = unsorted[i]!;
      members[(positions[state] = start + partEnds[partOf[i]!]!++)] = state;
    }
  }

  private largestOf(parts: number): number {
    let largest = 0;
    for (let part = 1; part < parts; part++) {
      if (this.partEnds[part]! - this.partStart(part) > this.partEnds[largest]! - this.partStart(largest))
        largest = part;
    }
    return largest;
  }

  private partStart(part: number): number {
    return part === 0 ? 0 : this.partEnds[part - 1]!;
  }

  /** Makes a block of a part of the members that were sorted from `start` on. */
  private open(start: number, part: number): void {
    const { members, blockOf, moved } = this;
    const block = this.blocks++;
    const end = (this.ends[block] = start + this.partEnds[part]!);
    for (let at = (this.starts[block] = start + this.partStart(part)); at < end; at++)
      blockOf[(moved[this.moves++] = members[at]!)] = block;
  }
}
