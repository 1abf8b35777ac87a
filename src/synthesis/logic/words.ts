// Runs automata on letters, and finds words that lead to a status.
import type { Automaton, Status } from "./automaton.js";
import { LEAF } from "./diagrams.js";

/** The bit on each track that matters. The other tracks may hold anything. */
export type Letter = ReadonlyMap<number, boolean>;

const UNSEEN = -1;

/** The state after one letter. */
export function successor(
  { diagrams, transitions }: Automaton,
  state: number,
  isSet: (track: number) => boolean,
): number {
  let node = transitions[state]!;
  while (diagrams.level(node) !== LEAF)
    node = isSet(diagrams.level(node)) ? diagrams.high(node) : diagrams.low(node);
  return diagrams.value(node);
}

/**
 * A shortest word of at least one letter that ends in the status, if there is one. It prefers 0 to 1. The empty word
 * does not count, since MONA's first letter holds the Boolean variables.
 */
export function shortestWord(automaton: Automaton, status: Status): Letter[] | undefined {
  const { diagrams, transitions, statuses } = automaton;
  // Each node is entered once, from a branch or from the leaf of the state whose root it is.
  const parents = new Int32Array(diagrams.size).fill(UNSEEN);
  const leaves = [diagrams.size];

  for (const leaf of leaves) {
    const waiting = [transitions[leaf === diagrams.size ? 0 : diagrams.value(leaf)]!, leaf];
    while (waiting.length > 0) {
      const parent = waiting.pop()!;
      const node = waiting.pop()!;
      if (parents[node] !== UNSEEN) continue;

      parents[node] = parent;
      if (diagrams.level(node) !== LEAF) waiting.push(diagrams.high(node), node, diagrams.low(node), node);
      else if (statuses[diagrams.value(node)] === status) return wordTo(node, parents, automaton);
      else leaves.push(node);
    }
  }
  return undefined;
}

function wordTo(leaf: number, parents: Int32Array, { diagrams }: Automaton): Letter[] {
  const word: Map<number, boolean>[] = [];
  for (let node = leaf, child = leaf; node !== diagrams.size; child = node, node = parents[node]!) {
    if (diagrams.level(node) === LEAF) word.push(new Map());
    else word.at(-1)!.set(diagrams.level(node), diagrams.high(node) === child);
  }
  return word.reverse();
}
