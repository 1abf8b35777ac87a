// Gives each variable its bits, the most significant first, and goes between values and diagrams.
import type { State, StateVariable } from "../system.js";
import type { Diagrams } from "./diagrams.js";
import { BOTTOM, FALSE, TRUE, type Node } from "./nodes.js";
import { add, type Sum } from "./sums.js";

/** Added to the level of a bit, for its value before and after a move. */
export const NOW = 0;
export const NEXT = 1;

/** The values from `from` to `to`, both included. */
export interface Range {
  readonly from: number;
  readonly to: number;
}

export function widthOf({ low, high }: StateVariable): number {
  return 32 - Math.clz32(high - low);
}

export class Encoding {
  /** By variable. The bits hold its distance from `low`. */
  readonly levels: readonly (readonly number[])[];
  /** The variables, from the top down. */
  readonly order: readonly number[];
  private readonly interleaved: ReadonlySet<number>;
  /** The variable of each bit. */
  private readonly owners: number[] = [];

  constructor(
    readonly diagrams: Diagrams,
    readonly variables: readonly StateVariable[],
    bundles: readonly (readonly number[])[],
  ) {
    const levels = variables.map((): number[] => []);
    for (const bundle of bundles) {
      const widths = bundle.map((variable) => widthOf(variables[variable]!));
      for (let bit = Math.max(...widths); bit > 0; bit--)
        for (const variable of bundle.filter((_, i) => widths[i]! >= bit))
          levels[variable]!.push(2 * (this.owners.push(variable) - 1));
    }
    this.levels = levels;
    this.order = bundles.flat();
    this.interleaved = new Set(bundles.filter(({ length }) => length > 1).flat());
  }

  /** The variable that a node other than `FALSE` and `TRUE` tests. */
  variableOf(node: Node): number {
    return this.owners[this.diagrams.level(node) >> 1]!;
  }

  /** The variables that the sets depend on, from the top down. */
  support(...sets: Node[]): number[] {
    const found = new Set<number>();
    for (const set of sets) for (const node of this.diagrams.below(set)) found.add(this.variableOf(node));
    return [...found].sort((a, b) => this.levels[a]![0]! - this.levels[b]![0]!);
  }

  forget(set: Node, variables: readonly number[]): Node {
    const levels = variables.flatMap((variable) => this.levels[variable]!);
    return this.diagrams.forget(set, levels);
  }

  sumOf(variable: number, time: typeof NOW | typeof NEXT): Sum {
    const levels = this.levels[variable]!;
    const sum = add(new Map(), [[TRUE, this.variables[variable]!.low]]);
    for (const [bit, level] of levels.entries())
      sum.set(this.diagrams.node(level + time, FALSE, TRUE), 2 ** (levels.length - 1 - bit));
    return sum;
  }

  /** The states that agree with one on some variables. */
  only(state: State, variables = this.order): Node {
    const { diagrams } = this;
    return diagrams.all(
      variables.map((variable) => {
        const bits = state[variable]! - this.variables[variable]!.low;
        return this.levels[variable]!.toReversed().reduce(
          (rest, level, shift) =>
            (bits >>> shift) & 1 ? diagrams.node(level, FALSE, rest) : diagrams.node(level, rest, FALSE),
          TRUE,
        );
      }),
    );
  }

  /** What is left of two sets, which test no higher variable, for each value of this one, in rising order. */
  cases(variable: number, a: Node, b: Node): (Range & { readonly a: Node; readonly b: Node })[] {
    const { diagrams } = this;
    const levels = this.levels[variable]!;
    const { low, high } = this.variables[variable]!;
    const found: (Range & { a: Node; b: Node })[] = [];
    const isFree = (set: Node): boolean =>
      diagrams.level(set) > levels.at(-1)! ||
      (this.interleaved.has(variable) && diagrams.forget(set, levels) === set);
    const fixed = (set: Node, level: number, bit: number): Node =>
      diagrams.level(set) >= level
        ? diagrams.branch(set, level, bit)
        : diagrams.forget(diagrams.and(set, diagrams.node(level, bit ? FALSE : TRUE, bit ? TRUE : FALSE)), [
            level,
          ]);

    const visit = (bit: number, from: number, a: Node, b: Node): void => {
      if (from > high) return;

      diagrams.spend();
      const size = 2 ** (levels.length - bit);
      if (isFree(a) && isFree(b)) found.push({ from, to: Math.min(high, from + size - 1), a, b });
      else
        for (const half of [0, 1])
          visit(
            bit + 1,
            from + (half * size) / 2,
            fixed(a, levels[bit]!, half),
            fixed(b, levels[bit]!, half),
          );
    };
    visit(0, low, a, b);
    return found;
  }

  /** The first state of a set that is not empty. */
  pick(set: Node): State {
    const { diagrams } = this;
    const state = Int32Array.from(this.variables, ({ low }) => low);
    for (let node = set; node > TRUE;) {
      const level = diagrams.level(node);
      const bit = diagrams.branch(node, level, 0) === FALSE ? 1 : 0;
      const variable = this.variableOf(node);
      const levels = this.levels[variable]!;
      state[variable]! += bit * 2 ** (levels.length - 1 - levels.indexOf(level));
      node = diagrams.branch(node, level, bit);
    }
    return state;
  }

  count(set: Node): bigint {
    const { diagrams } = this;
    const counts = new Map([[FALSE, 0n]]).set(TRUE, 1n);
    const countFrom = (bit: number, node: Node): bigint => {
      const level = diagrams.level(node);
      return counts.get(node)! << BigInt((level === BOTTOM ? this.owners.length : level / 2) - bit);
    };

    for (const node of diagrams.below(set)) {
      const level = diagrams.level(node);
      const half = (bit: number): bigint => countFrom(level / 2 + 1, diagrams.branch(node, level, bit));
      counts.set(node, half(0) + half(1));
    }
    return countFrom(0, set);
  }
}
