// Landings with the rule that each plane lands once replaced by a price for landing it (Lagrangian relaxation).
//
// A runway then takes whichever planes pay, as often as it likes: a shortest path over kinds and slots of time, as in
// Abdul-Razaq and Potts (1988). Separations are rounded down to slots, and a plane pays for the best time of its slot.
import { valueAt } from "./curve.js";
import type { Lane } from "./lane.js";
import { costAt, type Arrival } from "./traffic.js";

/** `slots` slots of `step` units of time, from `origin`. They cover all earliest and target times. */
export interface Grid {
  readonly origin: number;
  readonly step: number;
  readonly slots: number;
}

export class Relaxation {
  /** For each of the planes, the highest price at which it does not pay to land outside the grid. */
  readonly ceilings: Float64Array;

  /** The planes that take part, by kind. The others would let a path go round in one slot, and have no price. */
  private readonly groups: Arrival[][] = [];
  private readonly groupOf = new Map<Arrival, number>();
  /** For each group, two numbers for each that may follow it, the closest first: the slots between, and its row. */
  private readonly successors: Int32Array[];

  // The least net cost of a path from a slot on: a row for each group that begins it, and one for any. The last
  // slot of a row is outside the grid. `tails` is for the paths that follow a plane of a group in that slot.
  private readonly paths: Float64Array;
  private readonly anyPath: Float64Array;
  private tails = new Float64Array();

  constructor(
    private readonly arrivals: readonly Arrival[],
    private readonly grid: Grid,
  ) {
    const { origin, step, slots } = grid;
    const outside = origin + slots * step;
    this.ceilings = Float64Array.from(arrivals, (arrival) => {
      if (!this.admit(arrival)) return 0;
      return arrival.latest < outside ? Infinity : costAt(arrival, outside);
    });

    this.successors = this.groups.map(([leader]) => {
      const pairs = this.groups.flatMap(([follower, second], group) =>
        follower === leader && second === undefined
          ? []
          : [[Math.floor(leader!.separations[follower!.kind]! / step), group * (slots + 1)] as const],
      );
      return Int32Array.from(pairs.sort(([a], [b]) => a - b).flat());
    });
    this.paths = new Float64Array(this.groups.length * (slots + 1));
    this.anyPath = new Float64Array(slots + 1);
  }

  private admit(arrival: Arrival): boolean {
    const { groups, groupOf } = this;
    const isApart = ([other]: Arrival[]): boolean =>
      Math.min(other!.separations[arrival.kind]!, arrival.separations[other!.kind]!) >= this.grid.step;
    if (!groups.every(isApart)) return false;

    const known = groups.findIndex(([other]) => other!.kind === arrival.kind);
    const group = known < 0 ? groups.push([]) - 1 : known;
    groups[group]!.push(arrival);
    groupOf.set(arrival, group);
    return true;
  }

  /** The net cost of the best path, which is at most zero. `prices` goes by the order of the planes. */
  solve(prices: Float64Array): number {
    const { paths, anyPath, successors } = this;
    const { slots } = this.grid;
    const first = this.arrivals[0]!.index;
    paths.fill(0);
    this.groups.forEach((members, group) => {
      for (const arrival of members) this.offer(arrival, prices[arrival.index - first]!, group * (slots + 1));
    });

    for (let slot = slots - 1; slot >= 0; slot--) {
      let any = 0;
      for (let group = 0, cell = slot; group < successors.length; group++, cell += slots + 1) {
        const own = paths[cell]!;
        const later = paths[cell + 1]!;
        const least = own < 0 ? own + this.tail(successors[group]!, slot, Math.min(0, later - own)) : later;
        paths[cell] = least;
        if (least < any) any = least;
      }
      anyPath[slot] = any;
    }
    return anyPath[0]!;
  }

  /** A plane that lands where it does not pay may be left out of any path, as separations bind all pairs. */
  private offer(arrival: Arrival, price: number, row: number): void {
    if (price <= 0) return;
    const { paths } = this;
    const { earliest, target, latest, earlyCost, lateCost } = arrival;
    const { origin, step } = this.grid;
    const middle = this.slotOf(target);
    if (-price < paths[row + middle]!) paths[row + middle] = -price;

    let net = earlyCost * (target - (origin + middle * step - 1)) - price;
    for (let cell = row + middle - 1, last = row + this.slotOf(earliest); cell >= last && net < 0; cell--) {
      if (net < paths[cell]!) paths[cell] = net;
      net += earlyCost * step;
    }
    net = lateCost * (origin + (middle + 1) * step - target) - price;
    const last = row + Math.min(this.slotOf(latest), this.grid.slots - 1);
    for (let cell = row + middle + 1; cell <= last && net < 0; cell++) {
      if (net < paths[cell]!) paths[cell] = net;
      net += lateCost * step;
    }
  }

  /** The best path after a plane in `slot`, or `least` if that is less. */
  private tail(successors: Int32Array, slot: number, least: number): number {
    const { paths, anyPath } = this;
    for (let k = 0; k < successors.length; k += 2) {
      const next = slot + successors[k]!;
      if (next >= anyPath.length || anyPath[next]! >= least) break;
      least = Math.min(least, paths[successors[k + 1]! + next]!);
    }
    return least;
  }

  /** How often each plane lands on the path that `solve` has just found. */
  visits(prices: Float64Array): Int32Array {
    const { paths, groups } = this;
    const { origin, step, slots } = this.grid;
    const first = this.arrivals[0]!.index;
    const visits = new Int32Array(prices.length);

    let successors: Int32Array = Int32Array.from(groups.flatMap((_, group) => [0, group * (slots + 1)]));
    for (let slot = 0, value = this.anyPath[0]!; value < 0; value = this.tail(successors, slot, 0)) {
      let k = 0;
      while (paths[successors[k + 1]! + slot + successors[k]!] !== value) k += 2;
      const row = successors[k + 1]!;
      for (slot += successors[k]!; paths[row + slot + 1] === value;) slot++;

      const begin = origin + slot * step;
      const net = (arrival: Arrival): number => {
        const time = Math.max(begin, Math.min(arrival.target, begin + step - 1));
        if (time < arrival.earliest || time > arrival.latest) return Infinity;
        return costAt(arrival, time) - prices[arrival.index - first]!;
      };
      const group = row / (slots + 1);
      const taken = groups[group]!.reduce((best, other) => (net(other) < net(best) ? other : best));
      visits[taken.index - first]!++;
      successors = this.successors[group]!;
    }
    return visits;
  }

  /** Prepares `leastAfter` for the prices of the last `solve`. */
  *tabulate(): Generator<void, void> {
    const width = this.grid.slots + 1;
    this.tails = new Float64Array(this.paths.length);
    for (const [group, successors] of this.successors.entries()) {
      for (let slot = 0; slot < width; slot++)
        this.tails[group * width + slot] = this.tail(successors, slot, 0);
      if (group % 32 === 31) yield;
    }
  }

  /** The least net cost of a path that begins at `time` or later. */
  leastFrom(time: number): number {
    return this.anyPath[this.slotOf(time)]!;
  }

  /** The least cost of a lane whose last plane lands between `from` and `until`, and of a path after it. */
  leastAfter(lane: Lane, from: number, until: number): number {
    const { origin, step, slots } = this.grid;
    const { pieces } = lane;
    const group = this.groupOf.get(lane.arrival!);
    const table = group === undefined ? this.anyPath : this.tails;
    const row = (group ?? 0) * (slots + 1);
    const lowest = table[row + this.slotOf(from)]!;

    let time = Math.max(from, Math.min(lane.best, until));
    let value = valueAt(lane, time);
    let least = Infinity;
    for (let slot = this.slotOf(time), piece = 0; value + lowest < least; slot--) {
      least = Math.min(least, value + table[row + slot]!);
      const before = origin + slot * step - 1;
      if (before < from) break;
      while (time > before) {
        while (pieces[piece]! >= time) piece += 2;
        const begin = Math.max(before, pieces[piece]!);
        value += (time - begin) * pieces[piece + 1]!;
        time = begin;
      }
    }
    return least;
  }

  private slotOf(time: number): number {
    const { origin, step, slots } = this.grid;
    return Math.max(0, Math.min(slots, Math.floor((time - origin) / step)));
  }
}
