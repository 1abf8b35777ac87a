// The cycles of a directed graph, found without listing them.
import { pathTo, reachableNodes } from "../graph.js";

/** For each node, those that it leads to. */
export type Edges = readonly (readonly number[])[];

export interface Components {
  /** For each node, the number of its strongly connected component. */
  readonly component: Int32Array;
  /** Component by component. Only an edge that closes a cycle leads backwards. */
  readonly sorted: readonly number[];
  readonly isOnCycle: (node: number) => boolean;
}

export function reversed(edges: Edges): number[][] {
  const sources = edges.map((): number[] => []);
  edges.forEach((targets, node) => targets.forEach((target) => sources[target]!.push(node)));
  return sources;
}

/** The seeds, and all that can be reached from them. */
export function closure(seeds: Iterable<number>, edges: Edges): Set<number> {
  const reached = new Set(seeds);
  for (const node of reached) for (const target of edges[node]!) reached.add(target);
  return reached;
}

/** Tarjan, "Depth-first search and linear graph algorithms", 1972. */
export function componentsOf(edges: Edges): Components {
  const component = new Int32Array(edges.length).fill(-1);
  const [entered, lowest, nextEdge] = [0, 0, 0].map(() => new Int32Array(edges.length)) as [
    Int32Array,
    Int32Array,
    Int32Array,
  ];
  const open: number[] = [];
  const finished: number[] = [];
  let [clock, count] = [0, 0];

  for (let root = 0; root < edges.length; root++) {
    const path = entered[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (entered[node] === 0) {
        entered[node] = lowest[node] = ++clock;
        open.push(node);
      }

      const target = edges[node]![nextEdge[node]!];
      if (target === undefined) {
        finished.push(path.pop()!);
        if (lowest[node] !== entered[node]) continue;
        while (component[node] === -1) component[open.pop()!] = count;
        count++;
      } else if (entered[target] === 0) {
        path.push(target);
      } else {
        if (component[target] === -1) lowest[node] = Math.min(lowest[node]!, lowest[target]!);
        nextEdge[node]!++;
      }
    }
  }
  return {
    component,
    sorted: finished.reverse().sort((a, b) => component[b]! - component[a]!),
    isOnCycle: (node) => edges[node]!.some((target) => component[target] === component[node]),
  };
}

/** It begins with `node`, which has to be on a cycle, and ends just before it. */
export function shortestCycle(node: number, edges: Edges, { component }: Components): number[] {
  const parents = reachableNodes(node, (from) =>
    edges[from]!.filter((to) => component[to] === component[node]),
  );
  const last = [...parents.keys()].find((from) => edges[from]!.includes(node))!;
  return pathTo(last, parents);
}

/** For each component that has a cycle, the first of these nodes that is in it. */
export function onePerCycle(nodes: readonly number[], { component, isOnCycle }: Components): number[] {
  const firsts = new Map<number, number>();
  for (const node of nodes)
    if (!firsts.has(component[node]!) && isOnCycle(node)) firsts.set(component[node]!, node);
  return [...firsts.values()];
}
