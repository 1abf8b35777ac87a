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

/** If `free` is given, high sides count only at those levels. */
export function predecessorsOf(automaton: Automaton, watch: Watch, free?: ReadonlySet<number>): Predecessors {
  const { transitions } = automaton;
  const { size, nodes } = automaton.diagrams;
  const count = size + transitions.length;
  const starts = integers(count + 1, watch);
  const vertices = integers(count + size, watch);
  const followsHigh = new Uint8Array(size);

  for (let node = 0; node < size; node++) {
    const level = nodes[3 * node]!;
    starts[nodes[3 * node + 1]! + (level === LEAF ? size : 0)]!++;
    if (level === LEAF || free?.has(level) === false) continue;
    followsHigh[node] = 1;
    starts[nodes[3 * node + 2]!]!++;
  }
  for (let state = 0; state < transitions.length; state++) starts[transitions[state]!]!++;
  for (let vertex = 0; vertex < count; vertex++) starts[vertex + 1]! += starts[vertex]!;

  for (let node = 0; node < size; node++) {
    vertices[--starts[nodes[3 * node + 1]! + (nodes[3 * node] === LEAF ? size : 0)]!] = node;
    if (followsHigh[node] === 1) vertices[--starts[nodes[3 * node + 2]!]!] = node;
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
  const waiting = integers(best.length, watch);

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
