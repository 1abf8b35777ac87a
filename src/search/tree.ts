// How a search came to each of its nodes, and which of them still wait to be explored.
import type { Move } from "../automata/trace.js";
import { Arena, NONE } from "../zones/arena.js";
import type { Transition } from "./transitions.js";

// The columns of `nodes`.
const PARENT = 0;
const DEPTH = 1;
const STATE = 2;
const WAITS = 3;
const FIRST_MOVE = 4;

// The columns of `moves`.
const PROCESS = 0;
const EDGE = 1;
const NEXT_MOVE = 2;

/** With its entries in the heaps of the orders, a node takes about so many times the memory of its row. */
const HEAP_FACTOR = 5;

/** Nodes count from 0 in the order in which they are added. */
export class SearchTree {
  private readonly nodes = new Arena(Int32Array, 5);
  private readonly bounds = new Arena(Float64Array, 1);
  private readonly moves = new Arena(Int32Array, 3);

  get bytes(): number {
    return HEAP_FACTOR * this.nodes.bytes + this.bounds.bytes + this.moves.bytes;
  }

  clear(): void {
    for (const part of [this.nodes, this.bounds, this.moves]) part.clear();
  }

  /** A root has the parent `NONE`, and no transition. `state` is a number in the caller's table. */
  add(parent: number, transition: Transition | undefined, state: number, bound: number): number {
    const { nodes, bounds, moves } = this;
    let first = NONE;
    for (let k = (transition?.count ?? 0) - 1; k >= 0; k--) {
      const move = moves.allocate();
      moves.set(move, PROCESS, transition!.edges[k]!.process);
      moves.set(move, EDGE, transition!.edges[k]!.edge);
      moves.set(move, NEXT_MOVE, first);
      first = move;
    }

    const node = nodes.allocate();
    nodes.set(node, PARENT, parent);
    nodes.set(node, DEPTH, parent === NONE ? 0 : this.depthOf(parent) + 1);
    nodes.set(node, STATE, state);
    nodes.set(node, WAITS, 1);
    nodes.set(node, FIRST_MOVE, first);
    bounds.set(bounds.allocate(), 0, bound);
    return node;
  }

  parentOf(node: number): number {
    return this.nodes.get(node, PARENT);
  }

  depthOf(node: number): number {
    return this.nodes.get(node, DEPTH);
  }

  stateOf(node: number): number {
    return this.nodes.get(node, STATE);
  }

  /** No run to the goal that begins with the path to the node is cheaper. */
  boundOf(node: number): number {
    return this.bounds.get(node, 0);
  }

  /** False of `NONE` too. */
  waits(node: number): boolean {
    return node !== NONE && this.nodes.get(node, WAITS) === 1;
  }

  /** The node has been explored, or need not be. */
  close(node: number): void {
    this.nodes.set(node, WAITS, 0);
  }

  /** The moves of each step from the root to the node. */
  pathTo(node: number): Move[][] {
    const { nodes, moves } = this;
    const path: Move[][] = [];
    for (let at = node; nodes.get(at, PARENT) !== NONE; at = nodes.get(at, PARENT)) {
      const step: Move[] = [];
      for (let move = nodes.get(at, FIRST_MOVE); move !== NONE; move = moves.get(move, NEXT_MOVE)) {
        step.push({ process: moves.get(move, PROCESS), edge: moves.get(move, EDGE) });
      }
      path.push(step);
    }
    return path.reverse();
  }
}
