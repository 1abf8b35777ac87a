// An order that seeks some schedule, soon, where cheap steps lead nowhere and dives end in deadlock.
//
// Each state that meets one more part of the goal founds a camp, from which the next part is sought afresh. Within a
// camp, states that show a new value, or a new pair of values, get as much attention as all the others (compare
// serialised width-based search: Lipovetzky and Geffner, 2012). A camp may be a dead end, so later ones get a share too.
import type { Goal } from "../automata/model.js";
import { operandsOf } from "../automata/nodes.js";
import type { State, Test } from "../search/compile/compiler.js";
import type { CompiledNetwork } from "../search/compiled-network.js";
import type { SearchTree } from "../search/tree.js";
import { Waiting } from "../zones/waiting.js";
import { InputError } from "../text/diagnostics.js";
import { NONE } from "../zones/arena.js";
import { Constraints } from "../zones/constraints.js";
import { mix } from "./hash.js";
import { firstWaiting, type Arrival, type Order } from "./orders/order.js";

interface Camp {
  readonly founder: number;
  /** How many parts of the goal are still to be met. */
  readonly unmet: number;
  /** Its share of the attention is one in so many. */
  readonly weight: number;
  /** How many of its nodes had each novelty. */
  readonly counts: [number, number, number];
  offshoots: number;
}

const [NEW_VALUE, NEW_PAIR, NOTHING_NEW] = [0, 1, 2] as const;

/** What has been seen is kept by a hash of so many bits. A collision only makes a state look less new. */
const HASH_BITS = 25;
/** No more pairs than this are looked at in one state. */
const MOST_PAIRS = 10_000;

export class Scout implements Order {
  /** The parts of each alternative of the goal. */
  private readonly goals: readonly (readonly Test[])[];
  private readonly initial: State;
  private readonly ignored = new Constraints();

  private readonly waiting = new Waiting();
  private readonly camps: Camp[] = [];
  private current = campOf(NONE, Infinity, 1);

  private readonly seen = new Int32Array(2 ** HASH_BITS / 32);
  private readonly facts: Int32Array;

  constructor(
    private readonly tree: SearchTree,
    goal: Goal,
    compiled: CompiledNetwork,
  ) {
    this.goals = goal.alternatives.map(({ discrete }) =>
      operandsOf(discrete, "&&").map((part) => compiled.test({ discrete: part, clocks: [] })),
    );
    this.initial = compiled.initial();
    this.facts = new Int32Array(this.initial.length);
  }

  add({ node, state, source }: Arrival): void {
    const { current } = this;
    const unmet = this.unmetIn(state);
    const camp =
      unmet < current.unmet ? campOf(node, unmet, current.weight * (++current.offshoots) ** 2) : current;
    this.camps[node] = camp;
    this.waiting.push(node, camp.weight * ++camp.counts[this.noveltyOf(state, source, camp)], -camp.unmet);
  }

  next(): number {
    const node = firstWaiting(this.waiting, this.tree);
    if (node !== NONE) this.current = this.camps[node]!;
    return node;
  }

  /** Only what the step has changed can be new. It is paired with whatever differs from the initial state. */
  private noveltyOf(state: State, source: State, { founder }: Camp): 0 | 1 | 2 {
    const { facts, initial } = this;
    const factAt = (place: number): number => mix(mix(founder, place), state[place]!);
    let count = 0;
    for (let place = 0; place < state.length; place++) {
      if (state[place] !== initial[place]) facts[count++] = factAt(place);
    }

    let [newValue, newPair] = [false, false];
    for (let place = 0, pairs = 0; place < state.length; place++) {
      if (state[place] === source[place]) continue;
      const fact = factAt(place);
      if (this.record(fact)) newValue = true;
      for (let k = 0; k < count && pairs < MOST_PAIRS; k++, pairs++) {
        if (this.record(fact + facts[k]!)) newPair = true;
      }
    }
    if (newValue) return NEW_VALUE;
    return newPair ? NEW_PAIR : NOTHING_NEW;
  }

  /** True the first time. */
  private record(hash: number): boolean {
    const bit = Math.imul(hash, 0x85ebca6b) >>> (32 - HASH_BITS);
    const word = this.seen[bit >> 5]!;
    this.seen[bit >> 5] = word | (1 << bit);
    return (word & (1 << bit)) === 0;
  }

  private unmetIn(state: State): number {
    let fewest = Infinity;
    for (const parts of this.goals) {
      let unmet = 0;
      for (const part of parts) if (!this.holds(part, state)) unmet++;
      fewest = Math.min(fewest, unmet);
    }
    return fewest;
  }

  /** A part may be invalid where an earlier one fails, as in `i < n && done[i]`. */
  private holds(part: Test, state: State): boolean {
    try {
      return part(state, this.ignored);
    } catch (error) {
      if (error instanceof InputError) return false;
      throw error;
    }
  }
}

function campOf(founder: number, unmet: number, weight: number): Camp {
  return { founder, unmet, weight, counts: [0, 0, 0], offshoots: 0 };
}
