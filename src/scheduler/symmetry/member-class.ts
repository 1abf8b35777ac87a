// One class of interchangeable members as it lies in a state: sorts them, and moves them to other positions.
import type { State } from "../../search/compile/compiler.js";
import type { PricedZone } from "../../zones/priced.js";
import type { Rows } from "./classes.js";
import { mix } from "../hash.js";
import type { Term } from "./terms.js";

/** A place of a state, or a value that one may hold. */
interface Seat {
  /** The same for all that this class and later ones can make of it. */
  readonly label: number;
  /** Whose it is, or `NOBODY`. */
  readonly member: number;
  /** By member, what corresponds to it. */
  readonly row: readonly number[];
}

interface Place extends Seat {
  readonly place: number;
  /** The values that are more than numbers. */
  readonly values: ReadonlyMap<number, Seat>;
}

export const NOBODY = -1;

/** How a member is involved in what a place holds. */
const [HOLDS, HOLDS_OWN, IS_HELD] = [0, 1, 2];

export class MemberClass {
  readonly size: number;
  /** Those that a member owns, or that may name one. */
  readonly places: readonly Place[];
  /** Rows of clocks, by member. */
  readonly clocks: readonly (readonly number[])[];

  private readonly keys: Int32Array;
  /** The members as they were last sorted. The next state is likely to be much the same. */
  private readonly order: number[];
  private readonly moving: Int32Array;

  constructor(rows: Rows, domains: ReadonlyMap<Term, readonly Term[]>, labelOf: (point: Term) => number) {
    const indicesOf = (row: readonly Term[]): number[] => row.map(({ point }) => point!.index);
    const seats = new Map<Term, Seat>();
    for (const points of rows) {
      const row = indicesOf(points);
      points.forEach((point, member) => seats.set(point, { label: labelOf(point), member, row }));
    }

    this.size = rows[0]!.length;
    this.places = placesOf(seats, domains, labelOf);
    this.clocks = rows.filter(hasClocks).map(indicesOf);
    this.keys = new Int32Array(this.size);
    this.order = [...this.keys.keys()];
    this.moving = new Int32Array(Math.max(this.size, this.places.length));
  }

  /**
   * Gives each member its rank: by what the state says of it, and then by its clocks (Hendriks et al., "Adding Symmetry
   * Reduction to Uppaal", 2003). `positions` has each clock's place in the zone, or 0 if the zone says nothing of it.
   * False if the members are in order already.
   */
  rank(state: State, zone: PricedZone, positions: Int32Array, ranks: Int32Array): boolean {
    const { order, keys } = this;
    this.weigh(state);
    order.sort((a, b) => keys[a]! - keys[b]! || this.compare(a, b, zone, positions) || a - b);

    let moves = false;
    for (let rank = 0; rank < order.length; rank++) {
      ranks[order[rank]!] = rank;
      moves ||= order[rank] !== rank;
    }
    return moves;
  }

  /** Each member takes the position that `targets` gives it. */
  moveState(state: State, targets: Int32Array): void {
    const { places, moving } = this;
    for (let k = 0; k < places.length; k++) {
      const { place, values } = places[k]!;
      const seat = values.get(state[place]!);
      moving[k] =
        seat === undefined || seat.member === NOBODY ? state[place]! : seat.row[targets[seat.member]!]!;
    }
    for (let k = 0; k < places.length; k++) {
      const { place, member, row } = places[k]!;
      state[member === NOBODY ? place : row[targets[member]!]!] = moving[k]!;
    }
  }

  /** Likewise for something that goes by clock. */
  moveClocks(byClock: Int32Array, targets: Int32Array): void {
    const { moving, size } = this;
    for (const row of this.clocks) {
      for (let member = 0; member < size; member++) moving[targets[member]!] = byClock[row[member]!]!;
      for (let member = 0; member < size; member++) byClock[row[member]!] = moving[member]!;
    }
  }

  /** A collision of keys only leaves two members unsorted. */
  private weigh(state: State): void {
    const { keys } = this;
    keys.fill(0);
    for (const { place, label, member, values } of this.places) {
      const seat = values.get(state[place]!);
      const named = seat?.member ?? NOBODY;
      const fact = mix(label, seat === undefined ? state[place]! : mix(seat.label, 0));
      if (member !== NOBODY) keys[member]! += mix(fact, named === member ? HOLDS_OWN : HOLDS);
      if (named !== NOBODY && named !== member) keys[named]! += mix(fact, IS_HELD);
    }
  }

  private compare(first: number, second: number, zone: PricedZone, positions: Int32Array): number {
    const { dimension, bounds, rates } = zone;
    for (const row of this.clocks) {
      const x = positions[row[first]!]!;
      const y = positions[row[second]!]!;
      if (x === y) continue;
      if (x === 0 || y === 0) return y - x;

      const sign =
        bounds[x * dimension + y]! - bounds[y * dimension + x]! ||
        bounds[y]! - bounds[x]! ||
        bounds[x * dimension]! - bounds[y * dimension]! ||
        rates[x]! - rates[y]!;
      if (sign !== 0) return sign;
    }
    return 0;
  }
}

export function hasClocks([first]: readonly Term[]): boolean {
  return first!.point!.kind === "clock";
}

function placesOf(
  seats: ReadonlyMap<Term, Seat>,
  domains: ReadonlyMap<Term, readonly Term[]>,
  labelOf: (point: Term) => number,
): Place[] {
  const seatOf = (point: Term): Seat =>
    seats.get(point) ?? { label: labelOf(point), member: NOBODY, row: [] };
  const named = new Set(
    [...new Set(domains.values())].filter((domain) => domain.some((one) => seats.has(one))),
  );
  const holders = new Set([
    ...[...seats.keys()].filter(({ point }) => point!.kind === "process" || point!.kind === "variable"),
    ...[...domains.keys()].filter((holder) => named.has(domains.get(holder)!)),
  ]);

  const tables = new Map<readonly Term[] | undefined, Place["values"]>();
  return [...holders].map((holder) => {
    const domain = domains.get(holder);
    if (!tables.has(domain))
      tables.set(domain, new Map(domain?.map((value) => [value.point!.index, seatOf(value)])));
    const { label, member, row } = seatOf(holder);
    return { label, member, row, place: holder.point!.index, values: tables.get(domain)! };
  });
}
