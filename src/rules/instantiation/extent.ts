// How large a condition or a quantity is, with its shared parts written out.
import type { Condition, Quantity } from "../expression.js";

export interface Extent {
  readonly size: number;
  readonly depth: number;
}

const LEAF: Extent = { size: 1, depth: 0 };
const extents = new WeakMap<Condition | Quantity, Extent>();

/** Each value is measured as it is made, so this never recurses far. */
export function extentOf(node: Condition | Quantity): Extent {
  if (node.kind === "number" || node.kind === "variable") return LEAF;

  let extent = extents.get(node);
  if (extent === undefined) {
    extent = partsOf(node)
      .map(extentOf)
      .reduce(
        (sum, { size, depth }) => ({ size: sum.size + size, depth: Math.max(sum.depth, depth + 1) }),
        LEAF,
      );
    extents.set(node, extent);
  }
  return extent;
}

function partsOf(
  node: Condition | Exclude<Quantity, { kind: "number" | "variable" }>,
): readonly (Condition | Quantity)[] {
  switch (node.kind) {
    case "not":
      return [node.operand];
    case "all":
    case "any":
      return node.operands;
    case "if":
      return [node.condition, node.then, node.otherwise];
    default:
      return [node.left, node.right];
  }
}
