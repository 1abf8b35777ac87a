// Finds which states of an automaton are covered by which: no word gives them a better status.
import type { Watch } from "../../text/limits.js";
import { ABSENT, PairMap } from "../storage/pair-map.js";
import { ACCEPT, DONT_CARE, stateCount, type Automaton } from "./automaton.js";
import { Diagrams, LEAF } from "./diagrams.js";
import { Pairing } from "./pairing.js";
import { bestStatuses } from "./predecessors.js";

export type Covers = (larger: number, smaller: number) => boolean;

/** Undefined if that takes more than `budget` pairs of nodes. */
export function inclusionOf(automaton: Automaton, budget: number, watch: Watch): Covers | undefined {
  const states = stateCount(automaton);
  const square = new Square(automaton, watch).explore(budget);
  if (square === undefined) return undefined;

  const refuted = bestStatuses(square, watch);
  return (larger, smaller) => refuted[larger * states + smaller] === DONT_CARE;
}

/** Runs every pair of states side by side, and accepts when the second has a better status than the first. */
class Square extends Pairing {
  private readonly diagrams: Diagrams;
  /** The leaf of the pair (0, 0), which stands for all that can never accept. */
  private readonly same: number;

  constructor(
    private readonly automaton: Automaton,
    watch: Watch,
  ) {
    super(automaton.diagrams, automaton.diagrams, new PairMap(1, 1, 0, watch), watch);
    this.diagrams = new Diagrams(watch);
    this.same = this.leaf(0, 0);
  }

  explore(budget: number): Automaton | undefined {
    const { transitions: roots, statuses: own } = this.automaton;
    const transitions = new Int32Array(roots.length ** 2).fill(this.same);
    const statuses = new Uint8Array(transitions.length);

    for (let larger = 0, pair = 0; larger < roots.length; larger++) {
      for (let smaller = 0; smaller < roots.length; smaller++, pair++) {
        if (this.work > budget) return undefined;
        if (own[smaller]! > own[larger]!) statuses[pair] = ACCEPT;
        else transitions[pair] = this.combine(roots[larger]!, roots[smaller]!);
      }
    }
    return { diagrams: this.diagrams, transitions, statuses };
  }

  protected shortcut(a: number, b: number): number {
    return a === b ? this.same : ABSENT;
  }

  protected leaf(larger: number, smaller: number): number {
    return this.diagrams.append(LEAF, larger * stateCount(this.automaton) + smaller, 0);
  }

  protected branch(level: number, low: number, high: number): number {
    return low === high ? low : this.diagrams.append(level, low, high);
  }
}
