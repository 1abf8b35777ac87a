// Decides whether one state of an automaton accepts every word that another accepts.
import type { Watch } from "../../text/limits.js";
import { stateCount, type Automaton } from "./automaton.js";
import { Diagrams } from "./diagrams.js";

const UNKNOWN = 0;
const INCLUDED = 1;
const NOT_INCLUDED = 2;

/** Answers on demand, and keeps a byte for each pair of states. */
export class Inclusion {
  private readonly states: number;
  private readonly verdicts: Uint8Array;

  constructor(
    private readonly automaton: Automaton,
    private readonly watch: Watch,
  ) {
    this.states = stateCount(automaton);
    this.verdicts = new Uint8Array(this.states ** 2);
    for (let state = 0; state < this.states; state++) this.verdicts[this.pairOf(state, state)] = INCLUDED;
  }

  holds(smaller: number, larger: number): boolean {
    const pair = this.pairOf(smaller, larger);
    if (this.verdicts[pair] === UNKNOWN) this.decide(pair);
    return this.verdicts[pair] === INCLUDED;
  }

  private pairOf(smaller: number, larger: number): number {
    return smaller * this.states + larger;
  }

  /**
   * Searches depth first for a word that only the smaller state accepts. Such a word refutes every pair on its path.
   * Without one, every pair that was seen is included.
   */
  private decide(first: number): void {
    const { diagrams, transitions, statuses } = this.automaton;
    const parents = new Map<number, number | undefined>([[first, undefined]]);
    const waiting = [first];
    let current = first;
    const visitSuccessors = new Diagrams(this.watch).combiner(diagrams, diagrams, (smaller, larger) => {
      const pair = this.pairOf(smaller, larger);
      if (this.verdicts[pair] !== INCLUDED && !parents.has(pair)) {
        parents.set(pair, current);
        waiting.push(pair);
      }
      return 0;
    });

    while (waiting.length > 0) {
      current = waiting.pop()!;
      const smaller = Math.floor(current / this.states);
      const larger = current % this.states;
      if (this.verdicts[current] === NOT_INCLUDED || statuses[smaller]! > statuses[larger]!) {
        for (let pair: number | undefined = current; pair !== undefined; pair = parents.get(pair))
          this.verdicts[pair] = NOT_INCLUDED;
        return;
      }
      visitSuccessors(transitions[smaller]!, transitions[larger]!);
    }

    for (const pair of parents.keys()) this.verdicts[pair] = INCLUDED;
  }
}
