// The minimal automaton, by Moore's refinement: states stay in one block while they agree on their successors' blocks.
//
// A round compares hashes of the diagrams, which needs no table. Equal functions have equal hashes, so no block is split
// wrongly. Building the result then compares the diagrams themselves, and splits what a collision kept together.
import { enforce, type Watch } from "../../text/limits.js";
import { integers } from "../storage/integers.js";
import { mix } from "../storage/slots.js";
import { stateCount, type Automaton } from "./automaton.js";
import { Diagrams, LEAF } from "./diagrams.js";
import { Partition } from "./partition.js";
import { predecessorsOf, type Predecessors } from "./predecessors.js";
import { reachablePart } from "./reachable.js";

/** Finding the predecessors costs several rounds, and most automata are done before it would pay. */
const FULL_ROUNDS = 12;
/** After these, a round looks so many letters ahead that hashing costs about as much as splitting. */
const PLAIN_ROUNDS = 2;
/** Splitting costs a state about this many times as much as hashing costs a node. */
const SPLITTING_COST = 10;
/** A node costs about this many times as much when it is picked out as in a round over all. */
const PICKING_COST = 16;

export function minimise(automaton: Automaton, watch: Watch): Automaton {
  return mergeStates(reachablePart(automaton, watch), watch);
}

/** As `minimise`, where every state and node can be reached. */
export function mergeStates(automaton: Automaton, watch: Watch): Automaton {
  const refinement = new Refinement(automaton, watch);
  for (;;) {
    refinement.refine();
    const merged = refinement.build();
    if (merged !== undefined) return merged;
  }
}

class Refinement {
  private readonly partition: Partition;
  /** For each node and then each state, what stands for its function from letters to blocks. */
  private readonly signatures: Int32Array;
  /** The states' part of the signatures. */
  private readonly keys: Int32Array;
  private picking:
    (Predecessors & { readonly picked: Int32Array; readonly isPicked: Uint8Array }) | undefined;

  constructor(
    private readonly automaton: Automaton,
    private readonly watch: Watch,
  ) {
    const { size } = automaton.diagrams;
    this.partition = new Partition(stateCount(automaton), watch);
    this.signatures = integers(size + stateCount(automaton), watch);
    this.keys = this.signatures.subarray(size);
    this.keys.set(automaton.statuses);
    this.partition.splitAll(this.keys);
  }

  refine(): void {
    const { partition, keys } = this;
    const depth = Math.ceil((SPLITTING_COST * keys.length) / this.signatures.length);
    for (let round = 0; partition.moves > 0 && partition.blocks < keys.length; round++) {
      enforce(this.watch);
      if (round >= PLAIN_ROUNDS && round < FULL_ROUNDS - 1) this.fullRound(depth);
      else if (round < FULL_ROUNDS || PICKING_COST * partition.moves > keys.length || !this.partialRound())
        this.fullRound(1);
    }
  }

  /** Undefined if a block had to be split after all. */
  build(): Automaton | undefined {
    const { automaton, partition, signatures, keys, watch } = this;
    const { blockOf, blocks } = partition;
    const { nodes, size } = automaton.diagrams;

    // Blocks are numbered by their first states, from 1 on here, so that state 0 stays initial.
    const numbers = integers(blocks, watch);
    const statuses = new Uint8Array(blocks);
    for (let state = 0, count = 0; state < keys.length; state++) {
      if (numbers[blockOf[state]!] !== 0) continue;
      statuses[count] = automaton.statuses[state]!;
      numbers[blockOf[state]!] = ++count;
    }

    const diagrams = new Diagrams(watch, Math.ceil((size * blocks) / keys.length));
    for (let block = 0; block < blocks; block++) diagrams.append(LEAF, block, 0);
    for (let node = 0; node < size; node++) {
      const level = nodes[3 * node]!;
      const low = nodes[3 * node + 1]!;
      signatures[node] =
        level === LEAF
          ? numbers[blockOf[low]!]! - 1
          : diagrams.branch(level, signatures[low]!, signatures[nodes[3 * node + 2]!]!);
    }

    const transitions = integers(blocks, watch);
    for (let state = 0; state < keys.length; state++)
      transitions[numbers[blockOf[state]!]! - 1] = keys[state] = signatures[automaton.transitions[state]!]!;
    partition.splitAll(keys);
    diagrams.trim();
    return partition.moves === 0 ? { diagrams, transitions, statuses } : undefined;
  }

  /** Tells states apart by words of `depth` letters. Only a depth of 1 leaves signatures for a partial round. */
  private fullRound(depth: number): void {
    const { signatures, keys, partition } = this;
    const { transitions } = this.automaton;
    const { nodes, size } = this.automaton.diagrams;
    for (let step = 0; step < depth; step++) {
      const labels = step === 0 ? partition.blockOf : keys;
      hashAll(size, nodes, signatures, labels);
      for (let state = 0; state < keys.length; state++)
        keys[state] = signatures[transitions[state]!]! ^ (depth === 1 ? 0 : mix(1, labels[state]!));
    }
    partition.splitAll(keys);
  }

  /** Looks only at what leads to a state that has just moved, as Hopcroft does. Gives up if that is too much. */
  private partialRound(): boolean {
    const { signatures, keys, partition } = this;
    const { transitions } = this.automaton;
    const { nodes, size } = this.automaton.diagrams;
    const picked = this.pick();
    if (picked === undefined) return false;

    let at = 0;
    for (; picked[at]! < size; at++)
      signatures[picked[at]!] = hashOf(picked[at]!, nodes, signatures, partition.blockOf);

    const states = picked.subarray(at);
    for (let i = 0; i < states.length; i++) {
      const state = (states[i]! -= size);
      keys[state] = signatures[transitions[state]!]!;
    }
    partition.splitSome(states, keys);
    return true;
  }

  /** The vertices, in order, from which one letter leads to a state that has just moved. */
  private pick(): Int32Array | undefined {
    const { automaton, signatures, watch } = this;
    const { moved, moves } = this.partition;
    const { size } = automaton.diagrams;
    const { starts, vertices, picked, isPicked } = (this.picking ??= {
      ...predecessorsOf(automaton, watch),
      picked: integers(Math.ceil(signatures.length / PICKING_COST), watch),
      isPicked: new Uint8Array(signatures.length),
    });

    let count = 0;
    for (let next = -moves; next < count && count < picked.length; next++) {
      const vertex = next < 0 ? size + moved[moves + next]! : picked[next]!;
      if (next >= 0 && vertex >= size) continue;

      for (let at = starts[vertex]!; at < starts[vertex + 1]! && count < picked.length; at++) {
        const before = vertices[at]!;
        if (isPicked[before] === 0) picked[count++] = before;
        isPicked[before] = 1;
      }
    }
    for (let i = 0; i < count; i++) isPicked[picked[i]!] = 0;
    return count < picked.length ? picked.subarray(0, count).sort() : undefined;
  }
}

function hashAll(size: number, nodes: Int32Array, hashes: Int32Array, labels: Int32Array): void {
  for (let node = 0; node < size; node++) hashes[node] = hashOf(node, nodes, hashes, labels);
}

/** A branch with equal sides has their hash, so tests that do not matter leave no trace. */
function hashOf(node: number, nodes: Int32Array, hashes: Int32Array, labels: Int32Array): number {
  const level = nodes[3 * node]!;
  if (level === LEAF) return labels[nodes[3 * node + 1]!]!;

  const low = hashes[nodes[3 * node + 1]!]!;
  const spread = Math.imul(hashes[nodes[3 * node + 2]!]! - low, mix(1, level) | 1);
  return (low + Math.imul(spread ^ (spread >>> 15), 0x85ebca6b)) | 0;
}
