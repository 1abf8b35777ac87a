// Shared multi-terminal binary decision diagrams: functions from the bits of a letter to an integer.
import { enforce, type Watch } from "../../text/limits.js";
import { grown, integers, rehashed, WATCH_MASK } from "../storage/integers.js";
import { EMPTY, mix } from "../storage/slots.js";

/** The level of leaves, below that of every bit. */
export const LEAF = 2 ** 30 - 1;

const NONE = new Int32Array(0);

/**
 * A store of ordered diagrams. A diagram is the number of its root, which is above the numbers of its other nodes.
 * If all come from `leaf` and `branch`, equal functions have the same number.
 */
export class Diagrams {
  size = 0;
  /** Three integers a node: its level, then its low and high sides or a leaf's value. */
  nodes: Int32Array;
  private leaves: Map<number, number> | undefined;
  /**
   * For a node, the first branch of which it is the later side. That is most branches, and they are found near to where
   * the work is, without a hash.
   */
  private parents: Int32Array = NONE;
  /** The other branches, each beside its hash. Node 0 is a leaf, so no branch is `EMPTY`. */
  private slots: Int32Array = NONE;
  private hashed = 0;

  constructor(
    private readonly watch: Watch,
    expected = 5,
  ) {
    this.nodes = integers(3 * expected, watch);
  }

  leaf(value: number): number {
    this.leaves ??= new Map();
    if (!this.leaves.has(value)) this.leaves.set(value, this.append(LEAF, value, 0));
    return this.leaves.get(value)!;
  }

  /** `low` is taken when the bit is 0. Both sides may test only higher-numbered levels. */
  branch(level: number, low: number, high: number): number {
    if (low === high) return low;

    const later = low < high ? high : low;
    if (later >= this.parents.length) this.parents = grown(this.parents, this.nodes.length / 3, this.watch);
    const parent = this.parents[later]!;
    if (parent === EMPTY) return (this.parents[later] = this.append(level, low, high));
    return this.is(parent, level, low, high) ? parent : this.shared(level, low, high);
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

  /** Gives back the memory that only adding needs. Nothing may be added afterwards. */
  trim(): void {
    this.parents = this.slots = NONE;
    if (this.nodes.length > 4 * this.size) this.nodes = this.nodes.slice(0, 3 * this.size);
  }

  private is(node: number, level: number, low: number, high: number): boolean {
    const { nodes } = this;
    return nodes[3 * node + 1] === low && nodes[3 * node + 2] === high && nodes[3 * node] === level;
  }

  private shared(level: number, low: number, high: number): number {
    if (4 * this.hashed >= this.slots.length) this.slots = rehashed(this.slots, this.watch);

    const { slots } = this;
    const mask = slots.length - 1;
    const hash = mix(mix(mix(0, level), low), high);
    let slot = (hash << 1) & mask;
    for (; slots[slot] !== EMPTY; slot = (slot + 2) & mask) {
      if (slots[slot + 1] === hash && this.is(slots[slot]!, level, low, high)) return slots[slot]!;
    }
    this.hashed++;
    slots[slot + 1] = hash;
    return (slots[slot] = this.append(level, low, high));
  }
}
