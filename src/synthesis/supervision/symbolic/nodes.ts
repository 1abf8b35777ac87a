// The memory of binary decision diagrams: unique nodes, a cache of results, and the collection of garbage.
import { enforce, LimitError, type Watch } from "../../../text/limits.js";
import { Overflow } from "../../size-limit.js";
import { mix } from "../../storage/slots.js";

/** Nodes are numbered after their children. */
export type Node = number;
export const FALSE = 0;
export const TRUE = 1;
export const UNKNOWN = -1;
/** The level of `FALSE` and `TRUE`. */
export const BOTTOM = 2 ** 29;

const FIRST_SIZE = 2 ** 10;
const MOST_NODES = 2 ** 25;
const MOST_RESULTS = 2 ** 21;
const WATCH_PERIOD = 2 ** 12;

export class Nodes {
  size = 2;
  /** A measure of the work so far that is the same on every machine. */
  steps = 0;
  private allowance = Infinity;
  /** Four numbers a node: level, low child, high child, and the next in its bucket. */
  private cells = new Int32Array(4 * FIRST_SIZE);
  private buckets = new Int32Array(FIRST_SIZE);
  /** Four numbers an entry: an operation other than 0, its two operands, and the result. */
  private results = new Int32Array(4 * FIRST_SIZE);

  constructor(
    private readonly watch: Watch,
    private crowded = 2 ** 21,
  ) {
    this.cells[4 * FALSE] = this.cells[4 * TRUE] = BOTTOM;
  }

  level(node: Node): number {
    return this.cells[4 * node]!;
  }

  /** What is left of it when the bit of a level, not below its own, is 0 or 1. */
  branch(node: Node, level: number, bit: number): Node {
    return this.cells[4 * node] === level ? this.cells[4 * node + 1 + bit]! : node;
  }

  node(level: number, low: Node, high: Node): Node {
    if (low === high) return low;

    const { cells, buckets } = this;
    const bucket = hash(level, low, high) & (buckets.length - 1);
    for (let node = buckets[bucket]!; node !== 0; node = cells[4 * node + 3]!)
      if (cells[4 * node + 1] === low && cells[4 * node + 2] === high && cells[4 * node] === level)
        return node;

    const node = this.size++;
    cells[4 * node] = level;
    cells[4 * node + 1] = low;
    cells[4 * node + 2] = high;
    cells[4 * node + 3] = buckets[bucket]!;
    buckets[bucket] = node;
    if (this.size === buckets.length) this.grow();
    return node;
  }

  recall(operation: number, a: Node, b: Node): Node {
    const { results } = this;
    const at = (hash(operation, a, b) << 2) & (results.length - 1);
    const isThere = results[at + 1] === a && results[at + 2] === b && results[at] === operation;
    return isThere ? results[at + 3]! : UNKNOWN;
  }

  remember(operation: number, a: Node, b: Node, result: Node): Node {
    this.spend();
    this.store(operation, a, b, result);
    return result;
  }

  spend(): void {
    if (++this.steps % WATCH_PERIOD !== 0) return;

    enforce(this.watch);
    if (this.steps > this.allowance) throw new Overflow();
    if (this.steps > this.results.length / 4 && this.results.length < 4 * MOST_RESULTS)
      this.refile(new Int32Array(2 * this.results.length), (node) => node);
  }

  /** For work that can be done without: undefined if it takes more steps. */
  attempt<T>(steps: number, work: () => T): T | undefined {
    const outer = this.allowance;
    this.allowance = Math.min(outer, this.steps + steps);
    try {
      return work();
    } catch (error) {
      if (error instanceof Overflow) return undefined;
      throw error;
    } finally {
      this.allowance = outer;
    }
  }

  /**
   * Promises that of the nodes made since `size` was `mark`, only those of `root` are still in use, and returns its
   * new number. So older nodes need no count of references.
   */
  keep(mark: number, root: Node): Node {
    if (this.size < this.crowded || this.size < 2 * mark) return root;

    const { cells, size } = this;
    const moved = new Int32Array(size).fill(UNKNOWN, mark);
    moved[root] = 0;
    for (let node = size - 1; node >= mark; node--)
      if (moved[node] === 0) moved[cells[4 * node + 1]!] = moved[cells[4 * node + 2]!] = 0;

    const renamed = (node: Node): Node => (node < mark ? node : moved[node]!);
    this.size = mark;
    for (let node = mark; node < size; node++) {
      if (moved[node] === UNKNOWN) continue;
      const to = (moved[node] = this.size++);
      cells[4 * to] = cells[4 * node]!;
      cells[4 * to + 1] = renamed(cells[4 * node + 1]!);
      cells[4 * to + 2] = renamed(cells[4 * node + 2]!);
    }

    this.crowded = Math.max(this.crowded, 2 * this.size);
    this.link();
    this.refile(new Int32Array(this.results.length), renamed);
    return renamed(root);
  }

  /** Its nodes but `FALSE` and `TRUE`, children first. */
  below(root: Node): Int32Array {
    const found = new Set([FALSE, TRUE, root]);
    for (const node of found) {
      this.spend();
      found.add(this.cells[4 * node + 1]!).add(this.cells[4 * node + 2]!);
    }
    return Int32Array.from(found).sort().subarray(2);
  }

  private store(operation: number, a: Node, b: Node, result: Node): void {
    const { results } = this;
    const at = (hash(operation, a, b) << 2) & (results.length - 1);
    results[at] = operation;
    results[at + 1] = a;
    results[at + 2] = b;
    results[at + 3] = result;
  }

  private refile(fresh: Int32Array<ArrayBuffer>, renamed: (node: Node) => Node): void {
    const old = this.results;
    this.results = fresh;
    for (let at = 0; at < old.length; at += 4) {
      if (old[at] === 0) continue;
      const a = renamed(old[at + 1]!);
      const b = renamed(old[at + 2]!);
      const result = renamed(old[at + 3]!);
      if (a !== UNKNOWN && b !== UNKNOWN && result !== UNKNOWN) this.store(old[at]!, a, b, result);
    }
  }

  private grow(): void {
    if (this.size === MOST_NODES) throw new LimitError("memory");

    const cells = new Int32Array(2 * this.cells.length);
    cells.set(this.cells);
    this.cells = cells;
    this.buckets = new Int32Array(2 * this.buckets.length);
    this.link();
  }

  private link(): void {
    const { cells, buckets } = this;
    buckets.fill(0);
    for (let node = 2; node < this.size; node++) {
      const bucket =
        hash(cells[4 * node]!, cells[4 * node + 1]!, cells[4 * node + 2]!) & (buckets.length - 1);
      cells[4 * node + 3] = buckets[bucket]!;
      buckets[bucket] = node;
    }
  }
}

function hash(first: number, second: number, third: number): number {
  return mix(mix(mix(0, first), second), third);
}
