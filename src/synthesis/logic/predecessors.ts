// Walks an automaton backwards. Its nodes and then its states are the vertices of one graph.
import type { Watch } from "../../text/limits.js";
import { integers } from "../storage/integers.js";
import { ACCEPT, DONT_CARE, type Automaton } from "./automaton.js";
import { LEAF } from "./diagrams.js";

/** A leaf leads to its state, a state to its root, and a branch to its sides. */
export interface Predecessors {
  /** Those of vertex `v` are in `vertices`, from `starts[v]` up to `starts[v + 1]`. */
  readonly starts: Int32Array;
  readonly vertices: Int32Array;
}

// What leads on from a node: nothing, its low side or a leaf's state, or both sides.
const UNUSED = 0;
const LOW = 1;
const BOTH = 2;

/** If `free` is given, letters are 0 on all other tracks. */
export function predecessorsOf(automaton: Automaton, watch: Watch, free?: ReadonlySet<number>): Predecessors {
  const { transitions } = automaton;
  const { size, nodes } = automaton.diagrams;
  const exits = new Uint8Array(size);
  const starts = integers(size + transitions.length + 1, watch);

  for (let state = 0; state < transitions.length; state++) starts[transitions[state]!]!++;
  for (let node = size - 1; node >= 0; node--) {
    if (starts[node] === 0) continue;
    const level = nodes[3 * node]!;
    starts[nodes[3 * node + 1]! + (level === LEAF ? size : 0)]!++;
    exits[node] = level === LEAF || free?.has(level) === false ? LOW : BOTH;
    if (exits[node] === BOTH) starts[nodes[3 * node + 2]!]!++;
  }
  for (let vertex = 1; vertex < starts.length; vertex++) starts[vertex]! += starts[vertex - 1]!;

  const vertices = integers(starts.at(-1)!, watch);
  for (let node = 0; node < size; node++) {
    if (exits[node] === UNUSED) continue;
    vertices[--starts[nodes[3 * node + 1]! + (nodes[3 * node] === LEAF ? size : 0)]!] = node;
    if (exits[node] === BOTH) vertices[--starts[nodes[3 * node + 2]!]!] = node;
  }
  for (let state = 0; state < transitions.length; state++)
    vertices[--starts[transitions[state]!]!] = size + state;
  return { starts, vertices };
}

/** For each state, the best status that a word leads to. If `free` is given, letters are 0 on all other tracks. */
export function bestStatuses(automaton: Automaton, watch: Watch, free?: ReadonlySet<number>): Uint8Array {
  const { statuses } = automaton;
  const { size } = automaton.diagrams;
  const { starts, vertices } = predecessorsOf(automaton, watch, free);
  const best = new Uint8Array(size + statuses.length);
  const waiting = integers(vertices.length + statuses.length, watch);

  for (let status = ACCEPT; status > DONT_CARE; status--) {
    let count = 0;
    for (let state = 0; state < statuses.length; state++) {
      if (statuses[state] !== status || best[size + state] !== DONT_CARE) continue;
      best[size + state] = status;
      waiting[count++] = size + state;
    }
    while (count > 0) {
      const vertex = waiting[--count]!;
      for (let at = starts[vertex]!; at < starts[vertex + 1]!; at++) {
        const before = vertices[at]!;
        if (best[before] !== DONT_CARE) continue;
        best[before] = status;
        waiting[count++] = before;
      }
    }
  }
  return best.slice(size);
}
