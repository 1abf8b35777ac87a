// Has the store of a search see each state and zone with its members sorted, so that it knows the others for the same.
//
// A node remembers how it was sorted, and is unsorted when it is read. So all else sees only what runs really reach: the
// steps, estimates and advice, and the paths to a schedule or an error.
import { SMALLEST_INTEGER } from "../../automata/expression.js";
import type { State } from "../../search/compile/compiler.js";
import { PricedStates } from "../../search/priced-states.js";
import type { Reached } from "../../search/priced-store.js";
import type { Transition } from "../../search/transitions.js";
import { Arena } from "../../zones/arena.js";
import { Frame } from "../../zones/frame.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Ceilings } from "../../zones/simulation.js";
import type { Setting } from "../orders/setting.js";
import type { Symmetry } from "./symmetry.js";
import { twinsOf, type Twins } from "./twins.js";

/** What a dead variable holds while members are sorted: its initial value might seem to name one. */
const BLANK = SMALLEST_INTEGER;

/** To the store it stands in for the successors: the zones are theirs, under other names for the clocks. */
export class Representatives extends PricedStates implements Reached {
  readonly allClocks: number;
  readonly frame: Frame;
  readonly ceilings: Ceilings;

  private readonly successors: Reached;
  /** The places of the variables that may move, and that never hold `BLANK` otherwise. */
  private readonly blanked: readonly number[];
  private readonly blanks: State;
  private readonly sorted: State;

  /** Those of all members, and the same memory by class. */
  private readonly allRanks: Int32Array;
  private readonly ranks: readonly Int32Array[];
  private readonly ranksOfNodes: Arena<Int32Array>;
  /** By class, the members of the node that was read last, in the order of their ranks. */
  private readonly orders: readonly Int32Array[];
  private readonly twins: readonly (Twins | undefined)[];

  // By the name that a clock has come to have: the name that it had, and its place in the zone.
  private readonly origins: Int32Array;
  private readonly positions: Int32Array;
  /** The inverse of `origins`. */
  private readonly names: Int32Array;

  constructor(
    { problem: { network }, compiled, liveness, successors }: Setting,
    private readonly symmetry: Symmetry,
  ) {
    super(network, liveness, compiled.initial());
    const { initial } = this;
    this.successors = successors;
    const allClocks = (this.allClocks = successors.allClocks);
    const byClock = (): Int32Array => new Int32Array(allClocks);
    this.frame = new Frame(allClocks);
    this.ceilings = { lower: byClock(), upper: byClock() };
    [this.origins, this.positions, this.names] = [byClock(), byClock(), byClock()];

    const places = new Set(symmetry.flatMap((members) => members.places.map(({ place }) => place)));
    this.blanked = [...places].filter(
      (place) => (network.variables[place - network.processes.length]?.low ?? BLANK) > BLANK,
    );
    this.blanks = initial.slice();
    for (const place of this.blanked) this.blanks[place] = BLANK;
    this.sorted = initial.slice();

    let start = 0;
    this.allRanks = new Int32Array(symmetry.reduce((sum, { size }) => sum + size, 0));
    this.ranks = symmetry.map(({ size }) => this.allRanks.subarray(start, (start += size)));
    this.ranksOfNodes = new Arena(Int32Array, this.allRanks.length);
    this.orders = this.ranks.map((ranks) => ranks.slice());
    this.twins = twinsOf(symmetry, network.processes.length, allClocks);
  }

  override get bytes(): number {
    return super.bytes + this.ranksOfNodes.bytes;
  }

  override clear(): void {
    super.clear();
    this.ranksOfNodes.clear();
  }

  needs(zone: PricedZone, place: number): boolean {
    return this.successors.needs(zone, place);
  }

  /** Of one of the zones that the successors have just reached. It readies `frame` and `ceilings` for that zone. */
  numberWith(state: State, zone: PricedZone): number {
    const { symmetry, successors, sorted, origins, positions, initial } = this;
    sorted.set(this.reduce(state, this.blanks));
    this.resetOrigins();
    positions.fill(0);
    for (let place = 1; place < zone.dimension; place++)
      if (successors.needs(zone, place)) positions[successors.frame.clocks[place]!] = place;

    for (let k = 0; k < symmetry.length; k++) {
      const [members, ranks] = [symmetry[k]!, this.ranks[k]!];
      if (!members.rank(sorted, zone, positions, ranks)) continue;
      members.moveState(sorted, ranks);
      members.moveClocks(origins, ranks);
      members.moveClocks(positions, ranks);
    }

    this.rename(successors.frame, this.frame);
    const { lower, upper } = successors.ceilings;
    for (let clock = 0; clock < origins.length; clock++) {
      this.ceilings.lower[clock] = lower[origins[clock]!]!;
      this.ceilings.upper[clock] = upper[origins[clock]!]!;
    }
    for (const place of this.blanked) if (sorted[place] === BLANK) sorted[place] = initial[place]!;
    return this.numberOfReduced(sorted);
  }

  /** The node is for the zone that was numbered last. */
  override addNode(state: State): void {
    super.addNode(state);
    this.ranksOfNodes.write(this.ranksOfNodes.allocate(), this.allRanks);
  }

  /** The store must have read the node's zone. This readies the successors to leave it. */
  override read(number: number, node: number, state: State): void {
    const { symmetry, ranks, orders } = this;
    super.read(number, node, state);
    this.ranksOfNodes.read(node, this.allRanks);
    this.resetOrigins();
    for (let k = symmetry.length - 1; k >= 0; k--) {
      const order = orders[k]!;
      for (let member = 0; member < order.length; member++) order[ranks[k]![member]!] = member;
      symmetry[k]!.moveState(state, order);
      symmetry[k]!.moveClocks(this.origins, order);
    }

    this.rename(this.frame, this.successors.frame);
    const reduced = this.reduce(state, this.initial);
    for (const place of this.blanked) state[place] = reduced[place]!;
  }

  /** Of the node that was read last. Must come before its steps are asked about. */
  survey(state: State, zone: PricedZone): void {
    const reduced = this.reduce(state, this.blanks);
    this.twins.forEach((twins, k) => twins?.survey(reduced, zone, this.successors.frame, this.orders[k]!));
  }

  /** Whether the step leads nowhere but to an image of where another does, which does not repeat any. */
  repeats(transition: Transition): boolean {
    for (const twins of this.twins) if (twins?.repeats(transition)) return true;
    return false;
  }

  private resetOrigins(): void {
    const { origins } = this;
    for (let clock = 0; clock < origins.length; clock++) origins[clock] = clock;
  }

  /** Each clock keeps its place. */
  private rename(frame: Frame, into: Frame): void {
    const { origins, names } = this;
    for (let clock = 0; clock < origins.length; clock++) names[origins[clock]!] = clock;
    into.truncate(1);
    for (let place = 1; place < frame.size; place++) into.add(names[frame.clocks[place]!]!);
  }
}
