// Numbers discrete states by what can still matter in them. A dead variable is taken back to its initial value, and
// each node keeps its own values of the tallies, such as `remaining`.
import type { Network } from "../automata/model.js";
import { Arena } from "../zones/arena.js";
import type { State } from "./compile/compiler.js";
import type { Liveness } from "./live-variables.js";
import { StateTable } from "./state-table.js";
import { membersOf, type Slots } from "./variable-use.js";

const FEW_STATES = 20_000;
/** What a state takes in the table's index, at the worst moment of its growth. */
const INDEX_BYTES = 36;

export class PricedStates {
  private table: StateTable;
  private count = 0;
  private readonly bytesOfState: number;
  private readonly reduced: State;

  // Variables, by their places in a state.
  private readonly tallies: readonly number[];
  private readonly sometimesDead: readonly number[];
  private readonly liveAt: readonly (readonly (readonly number[])[])[];

  /** The tallies of each node. */
  private readonly kept: Arena<Int32Array>;

  constructor(
    private readonly network: Network,
    { tallies, everywhere, byLocation }: Liveness,
    protected readonly initial: State,
  ) {
    const placesOf = (slots: Slots): number[] =>
      membersOf(slots).map((slot) => network.processes.length + slot);
    this.tallies = placesOf(tallies);
    this.sometimesDead = placesOf(BigInt.asUintN(network.variables.length, ~everywhere));
    this.liveAt = byLocation.map((live) => live.map(placesOf));

    this.table = new StateTable(network);
    this.bytesOfState = bytesOfStateIn(network);
    this.reduced = initial.slice();
    this.kept = new Arena(Int32Array, this.tallies.length);
  }

  get bytes(): number {
    return this.count * this.bytesOfState + this.kept.bytes;
  }

  /** Forgets the nodes. States keep their numbers while they are few, since a new table has to be compiled. */
  clear(): void {
    this.kept.clear();
    if (this.count < FEW_STATES) return;
    this.table = new StateTable(this.network);
    this.count = 0;
  }

  numberOf(state: State): number {
    return this.numberOfReduced(this.reduce(state, this.initial));
  }

  /** Must be called for every node, in the order of their numbers. */
  addNode(state: State): void {
    const { tallies, kept } = this;
    const node = kept.allocate();
    for (let k = 0; k < tallies.length; k++) kept.set(node, k, state[tallies[k]!]!);
  }

  read(number: number, node: number, state: State): void {
    const { tallies, kept } = this;
    this.table.read(number, state);
    for (let k = 0; k < tallies.length; k++) state[tallies[k]!] = kept.get(node, k);
  }

  protected numberOfReduced(reduced: State): number {
    const number = this.table.numberOf(reduced);
    if (number === this.count) this.count++;
    return number;
  }

  /** Dead variables get their values from `blanks`. The result lasts until the next call. */
  protected reduce(state: State, blanks: State): State {
    const { sometimesDead, liveAt, reduced } = this;
    if (sometimesDead.length === 0) return state;

    reduced.set(state);
    for (const place of sometimesDead) reduced[place] = blanks[place]!;
    for (let process = 0; process < liveAt.length; process++) {
      for (const place of liveAt[process]![state[process]!]!) reduced[place] = state[place]!;
    }
    return reduced;
  }
}

function bytesOfStateIn({ processes, variables }: Network): number {
  const sizes = [
    ...processes.map(({ locations }) => locations.length - 1),
    ...variables.map(({ low, high }) => high - low),
  ];
  return INDEX_BYTES + sizes.reduce((bits, size) => bits + 32 - Math.clz32(size), 0) / 8;
}
