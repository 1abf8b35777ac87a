// The nodes from which an aim is within reach, asked again and again as more edges are barred.
import { mayUse, meets, type Aim, type Goal } from "./goals.js";
import type { Graph } from "./graph.js";

/** An edge may be used where this has 0. */
type Barred = Int32Array | Uint8Array;

export class Reach {
  private readonly holding: number[] = [];
  private readonly meeting: number[] = [];
  private readonly usable: Uint8Array;

  constructor(
    private readonly graph: Graph,
    aim: Aim,
  ) {
    this.usable = new Uint8Array(graph.sources.length);
    for (let node = 0; node < graph.size; node++) if (aim.holds(graph, node)) this.holding.push(node);
    for (let edge = 0; edge < graph.sources.length; edge++) {
      if (meets(aim, graph, edge)) this.meeting.push(edge);
      if (mayUse(aim, graph.step(edge))) this.usable[edge] = 1;
    }
  }

  /** 1 for each node from which it is within reach. */
  marks(barred: Barred): Uint8Array {
    const { size, sources, firstArrival, arrivals } = this.graph;
    const marks = new Uint8Array(size);
    const queue = new Int32Array(size);
    let length = 0;
    const mark = (node: number): void => {
      if (marks[node] === 0) marks[(queue[length++] = node)] = 1;
    };

    for (const node of this.holding) mark(node);
    for (const edge of this.meeting) if (barred[edge] === 0) mark(sources[edge]!);
    for (let head = 0; head < length; head++) {
      const node = queue[head]!;
      for (let arrival = firstArrival[node]!; arrival < firstArrival[node + 1]!; arrival++) {
        const edge = arrivals[arrival]!;
        if (barred[edge] === 0 && this.usable[edge] === 1) mark(sources[edge]!);
      }
    }
    return marks;
  }
}

/** The nodes that the goal binds, and from which it is out of reach. */
export function failuresOf(graph: Graph, goal: Goal, barred: Barred): number[] {
  const marks = new Reach(graph, goal).marks(barred);
  return [...marks.keys()].filter((node) => marks[node] === 0 && goal.binds(graph, node));
}
