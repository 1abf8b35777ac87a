// The cheapest ways to an aim within the winning positions, if the agents go along.
import { Heap } from "../../../scheduler/problems/project/tabu/heap.js";
import { mayUse, meets, type Aim } from "./goals.js";
import { edgesOf } from "./graph.js";
import type { Solution } from "./winning.js";

/** Positive. An edge that costs `Infinity` is not used. */
export type Toll = (edge: number) => number;

/** Dijkstra's algorithm, backwards from the aim. */
export class Routes {
  readonly distances: Float64Array;

  constructor(
    private readonly solution: Solution,
    private readonly aim: Aim,
    private readonly toll: Toll,
  ) {
    const { arena } = solution;
    const distances = (this.distances = new Float64Array(arena.size).fill(Infinity));
    const heap = new Heap();
    const offer = (position: number, distance: number): void => {
      if (distance < distances[position]!) heap.push((distances[position] = distance), position);
    };

    for (let position = 0; position < arena.size; position++)
      if (aim.holds(arena, position)) offer(position, 0);
    for (let edge = 0; edge < arena.sources.length; edge++)
      if (meets(aim, arena, edge)) offer(arena.sources[edge]!, this.costBy(edge));

    while (heap.size > 0) {
      const distance = heap.keyAt(0);
      const position = heap.take(0);
      if (distance > distances[position]!) continue;

      for (
        let arrival = arena.firstArrival[position]!;
        arrival < arena.firstArrival[position + 1]!;
        arrival++
      ) {
        const edge = arena.arrivals[arrival]!;
        offer(arena.sources[edge]!, this.costBy(edge));
      }
    }
  }

  /** The edges with which a cheapest way begins. None where the aim holds, or is out of reach. */
  firstSteps(position: number): number[] {
    const distance = this.distances[position]!;
    if (distance === 0 || distance === Infinity) return [];
    return edgesOf(this.solution.arena, position).filter((edge) => this.costBy(edge) === distance);
  }

  private costBy(edge: number): number {
    const { arena, barredAt } = this.solution;
    if (barredAt[edge] !== 0 || !mayUse(this.aim, arena.step(edge))) return Infinity;
    return this.toll(edge) + (meets(this.aim, arena, edge) ? 0 : this.distances[arena.targets[edge]!]!);
  }
}
