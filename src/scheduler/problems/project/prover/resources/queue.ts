// An activity waits for all the work that is ordered before it, even while the order within that work is open (Laborie,
// Algorithms for Propagating Resource Constraints in AI Planning and Scheduling, 2003).
import type { Propagator } from "../engine/engine.js";
import type { Trail } from "../engine/trail.js";
import type { Claim } from "../model.js";
import { resort, type Axis } from "./axis.js";

export class Queue implements Propagator {
  readonly isRedundant = true;
  /** A row for each claim, with a Boolean for each other that puts that one first along the axis. */
  private readonly ahead: Int32Array;
  private readonly presents: Int32Array;
  private readonly durations: Int32Array;
  private readonly earliest: Int32Array;
  private readonly byEarliest: Int32Array;

  /** `orders` has a row for each claim, with a Boolean that puts it before each other. */
  constructor(
    private readonly trail: Trail,
    private readonly axis: Axis,
    claims: readonly Claim[],
    orders: Int32Array,
  ) {
    const { length } = claims;
    this.ahead = axis.isForwards
      ? orders.map((_, at) => orders[(at % length) * length + Math.floor(at / length)]!)
      : orders;
    this.presents = new Int32Array(claims.map(({ present }) => present));
    this.durations = new Int32Array(claims.map(({ duration }) => duration));
    this.earliest = new Int32Array(claims.length);
    this.byEarliest = new Int32Array(claims.keys());
  }

  propagate(): boolean {
    const { trail, axis, earliest, byEarliest, presents, durations, ahead } = this;
    const { low } = trail;
    const count = presents.length;
    for (let claim = 0; claim < count; claim++)
      earliest[claim] = low[axis.heads[claim]!]! + axis.headOffsets[claim]!;
    trail.work += count + resort(byEarliest, earliest) + ((count * count) >> 3);

    for (let place = 2; place < count; place++) {
      const claim = byEarliest[place]!;
      let load = 0;
      let finish = earliest[claim]!;
      let from = -1;
      for (let at = place - 1; at >= 0; at--) {
        const other = byEarliest[at]!;
        if ((low[ahead[claim * count + other]!]! & low[presents[other]!]!) === 0) continue;
        load += durations[other]!;
        if (earliest[other]! + load <= finish) continue;
        finish = earliest[other]! + load;
        from = at;
      }
      if (from >= 0 && !this.push(from, place, finish)) return false;
    }
    return true;
  }

  private push(from: number, place: number, finish: number): boolean {
    const { trail, axis, byEarliest, presents } = this;
    const claim = byEarliest[place]!;
    const start = this.earliest[byEarliest[from]!]!;
    for (let at = from; at < place; at++) {
      const other = byEarliest[at]!;
      const order = this.ahead[claim * presents.length + other]!;
      if ((trail.low[order]! & trail.low[presents[other]!]!) === 0) continue;
      trail.because(order, 1);
      trail.because(presents[other]!, 1);
      trail.because(axis.heads[other]!, start - axis.headOffsets[other]!);
    }
    return trail.conclude(axis.heads[claim]!, finish - axis.headOffsets[claim]!);
  }
}
