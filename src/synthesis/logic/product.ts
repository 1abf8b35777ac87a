// The product of two automata under a Boolean connective.
import type { Watch } from "../../text/limits.js";
import { ABSENT, PairMap } from "../storage/pair-map.js";
import {
  ACCEPT,
  DONT_CARE,
  isSink,
  REJECT,
  stateCount,
  STATUSES,
  type Automaton,
  type Status,
} from "./automaton.js";
import { Draft } from "./draft.js";
import { mergeStates } from "./minimise.js";
import { Pairing } from "./pairing.js";

export type Connect = (left: boolean, right: boolean) => boolean;

export const both: Connect = (left, right) => left && right;
export const either: Connect = (left, right) => left || right;
export const implies: Connect = (left, right) => !left || right;
export const alike: Connect = (left, right) => left === right;

/** In place of the left state of a pair whose verdict can no longer change. The right one is that verdict. */
const DECIDED = -1;

const PARTNERS = 3;

/** The result is minimal. It does not care about a word if either side does not. */
export function product(left: Automaton, right: Automaton, connect: Connect, watch: Watch): Automaton {
  return mergeStates(new Product(left, right, connect, watch).explore(), watch);
}

class Product extends Pairing {
  private readonly draft: Draft;
  /** The status of a pair, at three times the left status plus the right one. */
  private readonly verdicts: Status[] = [];
  private readonly leftSinks: Uint8Array;
  private readonly rightSinks: Uint8Array;
  private readonly sinkLeaves = [ABSENT, ABSENT, ABSENT];
  private readonly startLeaf: number;

  constructor(
    private readonly a: Automaton,
    private readonly b: Automaton,
    connect: Connect,
    watch: Watch,
  ) {
    super(a.diagrams, b.diagrams, pairMapFor(a.diagrams.size, b.diagrams.size, watch), watch);
    const join = (left: Status, right: Status): Status => {
      if (left === DONT_CARE || right === DONT_CARE) return DONT_CARE;
      return connect(left === ACCEPT, right === ACCEPT) ? ACCEPT : REJECT;
    };
    for (const left of STATUSES) for (const right of STATUSES) this.verdicts.push(join(left, right));
    this.leftSinks = decidingSinks(a, b, join);
    this.rightSinks = decidingSinks(b, a, (right, left) => join(left, right));
    this.draft = new Draft(2 * (a.diagrams.size + b.diagrams.size), watch);
    this.startLeaf = this.add(0, 0);
  }

  explore(): Automaton {
    const { draft, a, b } = this;
    for (let state = 0; state < draft.states; state++) {
      const left = draft.first(state);
      const right = draft.second(state);
      draft.setTransition(
        state,
        left === DECIDED
          ? this.sinkLeaves[right]!
          : this.combine(a.transitions[left]!, b.transitions[right]!),
      );
    }
    return draft.finish();
  }

  protected shortcut(left: number, right: number): number {
    const status = (this.leftSinks[left]! || this.rightSinks[right]!) - 1;
    if (status < 0) return ABSENT;

    if (this.sinkLeaves[status] === ABSENT) this.sinkLeaves[status] = this.draft.add(status, DECIDED, status);
    return this.sinkLeaves[status]!;
  }

  protected leaf(left: number, right: number): number {
    return left === 0 && right === 0 ? this.startLeaf : this.add(left, right);
  }

  protected branch(level: number, low: number, high: number): number {
    return this.draft.branch(level, low, high);
  }

  private add(left: number, right: number): number {
    return this.draft.add(this.verdicts[3 * this.a.statuses[left]! + this.b.statuses[right]!]!, left, right);
  }
}

/** A node of the larger side has slots for a few partners. */
function pairMapFor(left: number, right: number, watch: Watch): PairMap {
  const [leftWeight, rightWeight] = left < right ? [1, PARTNERS] : [PARTNERS, 1];
  return new PairMap(leftWeight, rightWeight, leftWeight * left + rightWeight * right, watch);
}

/** For the leaf of a sink that gives one verdict whatever the other automaton says, that verdict plus one. */
function decidingSinks(
  own: Automaton,
  other: Automaton,
  join: (own: Status, other: Status) => Status,
): Uint8Array {
  const sinks = new Uint8Array(own.diagrams.size);
  const others = STATUSES.filter((status) => other.statuses.includes(status));
  const entries = STATUSES.map((status) => {
    const verdict = join(status, others[0]!);
    return others.every((another) => join(status, another) === verdict) ? verdict + 1 : 0;
  });
  for (let state = 0; state < stateCount(own); state++) {
    if (isSink(own, state)) sinks[own.transitions[state]!] = entries[own.statuses[state]!]!;
  }
  return sinks;
}
