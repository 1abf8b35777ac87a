// Runs of a strategy that a guard would have prevented.
import type { Board, Guard, Step } from "./board.js";
import { edgesOf, type Graph } from "./graph.js";

/** The edges of a shortest one. The guard may keep 0 or 1 in its own cell, and must change no other. */
export function breachOf(board: Board, graph: Graph, guard: Guard): number[] | undefined {
  const cells = new Int32Array(board.cells + 1);
  const arrivals = new Map<number, { state: number; edge: number } | undefined>([[0, undefined]]);
  for (const state of arrivals.keys()) {
    for (const edge of edgesOf(graph, state >> 1)) {
      const target = graph.targets[edge]!;
      for (let cell = 0; cell < board.cells; cell++) cells[cell] = graph.cell(target, cell);
      cells[board.cells] = state & 1;

      if (guard(cells, graph.step(edge) as Step, board.cells)) {
        const next = 2 * target + cells[board.cells]!;
        if (!arrivals.has(next)) arrivals.set(next, { state, edge });
        continue;
      }

      const run = [edge];
      for (let last = arrivals.get(state); last; last = arrivals.get(last.state)) run.push(last.edge);
      return run.reverse();
    }
  }
  return undefined;
}
