// Finds the wide variables whose bits are best interleaved: side by side, a tie between two costs a node for each value.
import type { System } from "../system.js";
import { widthOf } from "./encoding.js";

const LEAST_WIDTH = 8;
/** Where interleaved variables are independent, each one multiplies the size of a diagram. */
const LARGEST_BUNDLE = 5;

/** The order in bundles, most of them of one variable. A bundle stands in the place of its lowest member. */
export function bundlesOf(
  { variables, parts }: System,
  order: readonly number[],
  groups: readonly (readonly number[])[],
): number[][] {
  const rows = new Set(parts.flatMap((part) => (part.kind === "table" ? part.variable : [])));
  const isWide = (variable: number): boolean =>
    widthOf(variables[variable]!) >= LEAST_WIDTH && !rows.has(variable);
  const neighbours = new Map(order.filter(isWide).map((variable) => [variable, new Set<number>()]));
  for (const group of groups.map((group) => group.filter(isWide)))
    for (const a of group) for (const b of group) neighbours.get(a)!.add(b);

  const bundles: number[][] = [];
  const bundled = new Set<number>();
  for (const variable of order.toReversed()) {
    if (bundled.has(variable)) continue;

    const tied = new Set([variable]);
    for (const member of tied)
      if (tied.size <= LARGEST_BUNDLE) for (const other of neighbours.get(member) ?? []) tied.add(other);
    const isBundle = tied.size > 1 && tied.size <= LARGEST_BUNDLE;
    bundles.push(isBundle ? order.filter((other) => tied.has(other)) : [variable]);
    for (const member of bundles.at(-1)!) bundled.add(member);
  }
  return bundles.reverse();
}
