// Shared multi-terminal binary decision diagrams: functions from the bits of a letter to an integer.
import { enforce, type Watch } from "../../text/limits.js";
import { grown, integers, powerOfTwo, WATCH_MASK } from "../storage/integers.js";
import { EMPTY, mix } from "../storage/slots.js";

/** The level of leaves, below that of every bit. */
export const LEAF = 2 ** 30 - 1;

const NO_SLOTS = new Int32Array(0);

/**
 * A store of ordered diagrams. A diagram is the number of its root, which is above the numbers of its other nodes.
 * If all come from `leaf` and `branch`, equal functions have the same number.
 */
export class Diagrams {
  size = 0;
  /** Three integers a node: its level, then its low and high sides or a leaf's value. */
  nodes: Int32Array;
  /** A node's number plus one. The bits above hold those of its hash, which saves a look at most other nodes. */
  private slots: Int32Array = NO_SLOTS;

  constructor(
    private readonly watch: Watch,
    expected = 16,
  ) {
    this.nodes = integers(3 * expected, watch);
  }

  leaf(value: number): number {
    return this.shared(LEAF, value, 0);
  }

  /** `low` is taken when the bit is 0. Both sides may test only higher-numbered levels. */
  branch(level: number, low: number, high: number): number {
    return low === high ? low : this.shared(level, low, high);
  }

  /** Adds a node without looking for its like. */
  append(level: number, low: number, high: number): number {
    const at = 3 * this.size;
    if (at === this.nodes.length) this.nodes = grown(this.nodes, at + 3, this.watch);
    if ((this.size & WATCH_MASK) === WATCH_MASK) enforce(this.watch);

    const { nodes } = this;
    nodes[at] = level;
    nodes[at + 1] = low;
    nodes[at + 2] = high;
    return this.size++;
  }

  level(node: number): number {
    return this.nodes[3 * node]!;
  }

  value(leaf: number): number {
    return this.nodes[3 * leaf + 1]!;
  }

  low(node: number): number {
    return this.nodes[3 * node + 1]!;
  }

  high(node: number): number {
    return this.nodes[3 * node + 2]!;
  }

  /** What is left of a diagram that tests nothing above the level, when the bit there is 0. */
  lowAt(level: number, node: number): number {
    return this.level(node) === level ? this.low(node) : node;
  }

  highAt(level: number, node: number): number {
    return this.level(node) === level ? this.high(node) : node;
  }

  /** Gives back the memory that only adding needs. */
  trim(): void {
    this.slots = NO_SLOTS;
    if (this.nodes.length > 4 * this.size) this.nodes = this.nodes.slice(0, 3 * this.size);
  }

  private shared(level: number, low: number, high: number): number {
    if (2 * this.size >= this.slots.length) this.index();

    const { slots, nodes } = this;
    const mask = slots.length - 1;
    const hash = hashOfNode(level, low, high);
    let slot = hash & mask;
    for (let entry = slots[slot]!; entry !== EMPTY; entry = slots[(slot = (slot + 1) & mask)]!) {
      if (((entry ^ hash) & ~mask) !== 0) continue;
      const node = (entry & mask) - 1;
      if (nodes[3 * node + 1] === low && nodes[3 * node + 2] === high && nodes[3 * node] === level)
        return node;
    }
    slots[slot] = (hash & ~mask) | (this.size + 1);
    return this.append(level, low, high);
  }

  private index(): void {
    const { nodes, size } = this;
    const slots = integers(powerOfTwo(2 * Math.max(size + 1, nodes.length / 3)), this.watch);
    const mask = slots.length - 1;
    for (let node = 0; node < size; node++) {
      const hash = hashOfNode(nodes[3 * node]!, nodes[3 * node + 1]!, nodes[3 * node + 2]!);
      let slot = hash & mask;
      while (slots[slot] !== EMPTY) slot = (slot + 1) & mask;
      slots[slot] = (hash & ~mask) | (node + 1);
    }
    this.slots = slots;
  }
}

export function hashOfNode(level: number, low: number, high: number): number {
  return mix(mix(Math.imul(level, 0x85ebca6b), low), high);
}
