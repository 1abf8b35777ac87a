// Combines two diagrams letter by letter (Bryant's "apply"), on a stack of its own so that no depth overflows.
import type { Watch } from "../../text/limits.js";
import { grown } from "../storage/integers.js";
import { ABSENT, type PairMap } from "../storage/pair-map.js";
import { LEAF, type Diagrams } from "./diagrams.js";

/** The two nodes, their upper level, and the result for their low sides once it is known. */
const FRAME = 4;

export abstract class Pairing {
  private stack: Int32Array = new Int32Array(4 * FRAME);

  constructor(
    private readonly left: Diagrams,
    private readonly right: Diagrams,
    private readonly results: PairMap,
    protected readonly watch: Watch,
  ) {}

  /** The pairs of nodes that have been combined. */
  get work(): number {
    return this.results.size;
  }

  combine(a: number, b: number): number {
    const { left, right, results } = this;
    let { stack } = this;

    for (let top = 0; ;) {
      let result = this.shortcut(a, b);
      if (result === ABSENT) result = results.get(a, b);
      if (result === ABSENT) {
        const level = Math.min(left.level(a), right.level(b));
        if (level !== LEAF) {
          if (top === stack.length) stack = this.stack = grown(stack, 0, this.watch);
          stack[top] = a;
          stack[top + 1] = b;
          stack[top + 2] = level;
          stack[top + 3] = ABSENT;
          top += FRAME;
          a = left.lowAt(level, a);
          b = right.lowAt(level, b);
          continue;
        }
        result = this.leaf(left.value(a), right.value(b));
        results.add(a, b, result);
      }

      for (; top > 0 && stack[top - 1] !== ABSENT; top -= FRAME) {
        result = this.branch(stack[top - 2]!, stack[top - 1]!, result);
        results.add(stack[top - 4]!, stack[top - 3]!, result);
      }
      if (top === 0) return result;

      stack[top - 1] = result;
      a = left.highAt(stack[top - 2]!, stack[top - 4]!);
      b = right.highAt(stack[top - 2]!, stack[top - 3]!);
    }
  }

  /** The result for two nodes if it is plain without a look below them, and otherwise `ABSENT`. */
  protected abstract shortcut(a: number, b: number): number;

  /** Is asked once for each pair of leaves, with their values. */
  protected abstract leaf(a: number, b: number): number;

  protected abstract branch(level: number, low: number, high: number): number;
}
