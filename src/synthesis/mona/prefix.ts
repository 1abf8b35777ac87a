// MONA's `prefix`: a word is accepted if some continuation of it is.
import { ACCEPT, type Automaton } from "../logic/automaton.js";
import { LEAF } from "../logic/diagrams.js";

const NONE = -1;

/** The result may not be minimal. */
export function prefixClosure(automaton: Automaton): Automaton {
  const { diagrams, transitions } = automaton;
  const { size } = diagrams;

  // The vertices are the nodes and then the states. Each has a linked list of those that lead to it.
  const heads = new Int32Array(size + transitions.length).fill(NONE);
  const links = new Int32Array(2 * heads.length);
  const connect = (from: number, side: number, to: number): void => {
    links[2 * from + side] = heads[to]!;
    heads[to] = 2 * from + side;
  };
  transitions.forEach((root, state) => connect(size + state, 0, root));
  for (let node = 0; node < size; node++) {
    const isLeaf = diagrams.level(node) === LEAF;
    connect(node, 0, isLeaf ? size + diagrams.value(node) : diagrams.low(node));
    if (!isLeaf) connect(node, 1, diagrams.high(node));
  }

  const reached = new Uint8Array(heads.length);
  const waiting: number[] = [];
  const reach = (vertex: number): void => {
    if (!reached[vertex]) waiting.push(vertex);
    reached[vertex] = 1;
  };
  automaton.statuses.forEach((status, state) => status === ACCEPT && reach(size + state));
  for (const vertex of waiting)
    for (let edge = heads[vertex]!; edge !== NONE; edge = links[edge]!) reach(edge >> 1);

  return {
    ...automaton,
    statuses: automaton.statuses.map((status, state) => (reached[size + state] ? ACCEPT : status)),
  };
}
