// A map from pairs of natural numbers to natural numbers, in one flat array.
import { enforce, type Watch } from "../../text/limits.js";
import { integers, powerOfTwo, WATCH_MASK } from "./integers.js";
import { EMPTY, mix } from "./slots.js";

export const ABSENT = -1;

export class PairMap {
  size = 0;
  /** Three integers a slot: the pair, and its value plus one. */
  private slots: Int32Array;
  private mask: number;

  constructor(
    expected: number,
    private readonly watch: Watch,
  ) {
    this.slots = integers(3 * powerOfTwo(2 * expected), watch);
    this.mask = (this.slots.length / 3 - 1) | 0;
  }

  get(first: number, second: number): number {
    return this.slots[this.find(first, second) + 2]! - 1;
  }

  /** The pair must be new. */
  add(first: number, second: number, value: number): void {
    this.put(first, second, value + 1);
    if ((++this.size & WATCH_MASK) === 0) enforce(this.watch);
    if (2 * this.size > this.mask) this.grow();
  }

  private find(first: number, second: number): number {
    const { slots, mask } = this;
    for (let slot = mix(mix(0, first), second) & mask; ; slot = (slot + 1) & mask) {
      const at = 3 * slot;
      if (slots[at + 2] === EMPTY || (slots[at] === first && slots[at + 1] === second)) return at;
    }
  }

  private put(first: number, second: number, entry: number): void {
    const at = this.find(first, second);
    this.slots[at] = first;
    this.slots[at + 1] = second;
    this.slots[at + 2] = entry;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = integers(2 * old.length, this.watch);
    this.mask = 2 * this.mask + 1;
    for (let at = 0; at < old.length; at += 3) {
      if (old[at + 2] !== EMPTY) this.put(old[at]!, old[at + 1]!, old[at + 2]!);
    }
  }
}
