// Takes junctions out of a flat graph, and leaves its paths as they are.
import type { Hmsc, HmscNode } from "../../hmsc.js";

/**
 * The successors of each node that remains, in the nodes' order. The start, the end and every dead end remain. A cycle
 * of junctions that can be left goes. Two choices never become one, since they may have different deciders.
 */
export function contract(
  { nodes, end }: Hmsc,
  isNeedless: (node: HmscNode, entering: number, leaving: number) => boolean,
): Map<number, number[]> {
  const successors = new Map(nodes.map((node, position) => [position, new Set(node.successors)]));
  const predecessors = nodes.map(() => new Set<number>());
  nodes.forEach((node, position) => node.successors.forEach((next) => predecessors[next]!.add(position)));

  nodes.forEach((node, position) => {
    if (!node.isJunction || position === 0 || position === end) return;
    const others = (set: ReadonlySet<number>): number[] => [...set].filter((other) => other !== position);
    const [entering, leaving] = [others(predecessors[position]!), others(successors.get(position)!)];
    if (leaving.length === 0 || !isNeedless(node, entering.length, leaving.length)) return;
    if (leaving.length > 1 && entering.some((from) => successors.get(from)!.size > 1)) return;

    successors.delete(position);
    for (const from of entering) successors.get(from)!.delete(position);
    for (const to of leaving) {
      predecessors[to]!.delete(position);
      for (const from of entering) {
        successors.get(from)!.add(to);
        predecessors[to]!.add(from);
      }
    }
  });
  return new Map(Array.from(successors, ([node, next]) => [node, [...next].sort((a, b) => a - b)]));
}

/** The node to which it leads without a choice, past junctions. */
export function chartBehind({ nodes }: Hmsc, from: number): number | undefined {
  const path = new Set([from]);
  for (const node of path) {
    const { isJunction, successors } = nodes[node]!;
    if (!isJunction) return node;
    if (successors.length === 1) path.add(successors[0]!);
  }
  return undefined;
}
