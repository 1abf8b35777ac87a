// Graphs of positions whose edges are steps: the whole game, or what one strategy leaves of it.
import { IntegerList } from "../../../synthesis/storage/integer-list.js";
import type { Step } from "./board.js";

/** It starts in node 0. A node's edges are those from `firstEdge[node]` up to, and without, the next node's. */
export interface Graph {
  readonly size: number;
  readonly firstEdge: Int32Array;
  readonly sources: Int32Array;
  readonly targets: Int32Array;
  /** The edges again, by their targets. */
  readonly firstArrival: Int32Array;
  readonly arrivals: Int32Array;
  /** Undefined where a saturated channel turns out to hold less, and no message passes. */
  step(edge: number): Step | undefined;
  cell(node: number, cell: number): number;
}

/** Takes edges in the order of their sources. */
export class GraphBuilder {
  private readonly sources = new IntegerList();
  private readonly targets = new IntegerList();
  private readonly labels = new IntegerList();

  constructor(private readonly steps: readonly Step[]) {}

  add(source: number, step: Step | undefined, target: number): void {
    this.sources.push(source);
    this.labels.push(step?.id ?? this.steps.length);
    this.targets.push(target);
  }

  finish(size: number, cell: Graph["cell"]): Graph {
    const [sources, targets, labels] = [this.sources.view(), this.targets.view(), this.labels.view()];
    const steps = [...this.steps, undefined];
    const firstArrival = offsets(targets, size);
    const free = firstArrival.slice();
    const arrivals = new Int32Array(targets.length);
    for (let edge = 0; edge < targets.length; edge++) arrivals[free[targets[edge]!]!++] = edge;

    const firstEdge = offsets(sources, size);
    return {
      size,
      firstEdge,
      sources,
      targets,
      firstArrival,
      arrivals,
      step: (edge) => steps[labels[edge]!],
      cell,
    };
  }
}

function offsets(nodes: Int32Array, size: number): Int32Array {
  const starts = new Int32Array(size + 1);
  for (const node of nodes) starts[node + 1]!++;
  for (let node = 0; node < size; node++) starts[node + 1]! += starts[node]!;
  return starts;
}

export function edgesOf({ firstEdge }: Graph, node: number): number[] {
  const edges: number[] = [];
  for (let edge = firstEdge[node]!; edge < firstEdge[node + 1]!; edge++) edges.push(edge);
  return edges;
}

/** The edges of which the agent picks one: all its sends, or a given signal alone. */
export function outcomesOf(graph: Graph, edge: number): number[] {
  const step = graph.step(edge);
  if (!step?.isSend) return [edge];

  return edgesOf(graph, graph.sources[edge]!).filter((other) => {
    const rival = graph.step(other);
    return rival?.isSend && rival.agent === step.agent;
  });
}

/** The nodes that can be reached, nearest first, each with the edge by which it is first reached. */
export type Tree = ReadonlyMap<number, number | undefined>;

export function treeFrom(graph: Graph, root: number, usable: (edge: number) => boolean = () => true): Tree {
  const tree = new Map<number, number | undefined>([[root, undefined]]);
  for (const node of tree.keys())
    for (const edge of edgesOf(graph, node))
      if (!tree.has(graph.targets[edge]!) && usable(edge)) tree.set(graph.targets[edge]!, edge);
  return tree;
}

export function pathTo({ sources }: Graph, tree: Tree, node: number): number[] {
  const path: number[] = [];
  for (let edge = tree.get(node); edge !== undefined; edge = tree.get(sources[edge]!)) path.push(edge);
  return path.reverse();
}

/** A shortest run from the start, in a graph where every edge has a step. */
export function stepsTo(graph: Graph, node: number): Step[] {
  return pathTo(graph, treeFrom(graph, 0), node).map((edge) => graph.step(edge)!);
}

/**
 * Numbers the strongly connected components, so that no usable edge leads to a higher number (Tarjan, "Depth-first
 * search and linear graph algorithms", 1972).
 */
export function componentsOf(graph: Graph, usable: (edge: number) => boolean): Int32Array {
  const { size, firstEdge, targets } = graph;
  const components = new Int32Array(size).fill(-1);
  const entered = new Int32Array(size);
  const lowest = new Int32Array(size);
  const nextEdge = firstEdge.slice();
  const open: number[] = [];
  let [clock, count] = [0, 0];

  for (let root = 0; root < size; root++) {
    const path = entered[root] === 0 ? [root] : [];
    while (path.length > 0) {
      const node = path.at(-1)!;
      if (entered[node] === 0) {
        entered[node] = lowest[node] = ++clock;
        open.push(node);
      }

      const edge = nextEdge[node]!;
      if (edge === firstEdge[node + 1]) {
        path.pop();
        if (lowest[node] !== entered[node]) continue;
        while (components[node] === -1) components[open.pop()!] = count;
        count++;
      } else if (entered[targets[edge]!] === 0 && usable(edge)) {
        path.push(targets[edge]!);
      } else {
        if (components[targets[edge]!] === -1 && usable(edge))
          lowest[node] = Math.min(lowest[node]!, lowest[targets[edge]!]!);
        nextEdge[node]!++;
      }
    }
  }
  return components;
}
