// The high-level charts of a diagram, each on its own, as the checks for deadlock and livelock see them.
import type { Vertex } from "../diagram.js";
import { pathTo, reachableNodes } from "../graph.js";
import type { Hmsc } from "../hmsc.js";
import type { Edges } from "./cycles.js";
import type { Evidence } from "./evidence.js";

export interface Level {
  readonly vertices: readonly Vertex[];
  readonly edges: Edges;
  /** The vertices that can be reached and stand for a chart, nearest first. */
  readonly charts: readonly number[];
  readonly ends: readonly number[];
  /** The names of the charts from the diagram's start to the vertex. */
  readonly path: (vertex: number) => string[];
}

/** None if a run may stop anywhere. */
export function levelsOf({ diagram, levels }: Hmsc, evidence: Evidence): Level[] {
  if (diagram.stopsAnywhere) return [];

  return levels.map(({ graph: { vertices }, entry }) => {
    const edges = vertices.map(({ successors }) => successors);
    const parents = reachableNodes(0, (vertex) => edges[vertex]!);
    const isChart = (vertex: number): boolean => vertices[vertex]!.body !== undefined;
    return {
      vertices,
      edges,
      charts: [...parents.keys()].filter(isChart),
      ends: [...parents.keys()].filter((vertex) => vertices[vertex]!.isEnd),
      path: (vertex) => [
        ...(evidence.path(entry) ?? []),
        ...pathTo(vertex, parents)
          .filter(isChart)
          .map((passed) => vertices[passed]!.name),
      ],
    };
  });
}
