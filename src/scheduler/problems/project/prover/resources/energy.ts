// Compares the work that must be done in a window with the room there: overload checking for any capacity, and edge
// finding for a capacity of 1 (Nuijten's quadratic rule, explained as in Vilím, Computing Explanations for the Unary
// Resource Constraint, 2005). All times here are working times, in which breaks take no room.
import type { Propagator } from "../engine/engine.js";
import type { Trail } from "../engine/trail.js";
import type { Claim } from "../model.js";
import { resort, type Axis } from "./axis.js";

export class Energy implements Propagator {
  readonly isRedundant = true;
  private readonly presents: Int32Array;
  private readonly energies: Float64Array;
  private readonly earliest: Int32Array;
  private readonly latest: Int32Array;
  private readonly byEarliest: Int32Array;
  private readonly byLatest: Int32Array;
  /** Whether a claim is present and ends within the window at hand. */
  private readonly isInside: Uint8Array;
  /** For each place in `byEarliest`, the energy inside from there on. */
  private readonly loads: Float64Array;

  /** Each claim takes some time. */
  constructor(
    private readonly trail: Trail,
    private readonly axis: Axis,
    claims: readonly Claim[],
    private readonly capacity: number,
  ) {
    this.presents = new Int32Array(claims.map(({ present }) => present));
    this.energies = new Float64Array(claims.map(({ amount, duration }) => amount * duration));
    this.earliest = new Int32Array(claims.length);
    this.latest = new Int32Array(claims.length);
    this.byEarliest = new Int32Array(claims.keys());
    this.byLatest = this.byEarliest.slice();
    this.isInside = new Uint8Array(claims.length);
    this.loads = new Float64Array(claims.length);
  }

  propagate(): boolean {
    const { trail, axis, earliest, latest, byLatest, isInside, presents, energies } = this;
    const { low } = trail;
    const count = presents.length;
    let largest = 0;
    for (let claim = 0; claim < count; claim++) {
      earliest[claim] = axis.working(low[axis.heads[claim]!]! + axis.headOffsets[claim]!);
      latest[claim] = axis.working(1 - low[axis.tails[claim]! ^ 1]! + axis.tailOffsets[claim]!);
      isInside[claim] = low[presents[claim]!]!;
      if (energies[claim]! > largest) largest = energies[claim]!;
    }
    trail.work += count + resort(this.byEarliest, earliest) + resort(byLatest, latest);

    // What is inside only shrinks, so the last finish that was computed bounds all later ones.
    let finish = Infinity;
    const { size } = trail;
    for (let place = count - 1; place >= 0 && trail.size === size; place--) {
      const claim = byLatest[place]!;
      const end = latest[claim]!;
      if (isInside[claim] === 1 && finish + largest > this.capacity * end) {
        finish = this.finishOfInside();
        if (finish > this.capacity * end) return this.refuse(end, finish);
        if (finish + largest > this.capacity * end && !this.exclude(end, finish)) return false;
      }
      isInside[claim] = 0;
    }
    return true;
  }

  /** The capacity times the earliest time at which all that is inside can be done. */
  private finishOfInside(): number {
    const { byEarliest, earliest, energies, isInside, loads, capacity } = this;
    let load = 0;
    let finish = -Infinity;
    for (let place = byEarliest.length - 1; place >= 0; place--) {
      const claim = byEarliest[place]!;
      if (isInside[claim] === 1) {
        load += energies[claim]!;
        if (capacity * earliest[claim]! + load > finish) finish = capacity * earliest[claim]! + load;
      }
      loads[place] = load;
    }
    this.trail.work += byEarliest.length >> 1;
    return finish;
  }

  /** The last place from which the work inside reaches `finish`. */
  private placeReaching(finish: number): number {
    const { byEarliest, earliest, isInside, loads, capacity } = this;
    let place = byEarliest.length - 1;
    while (
      isInside[byEarliest[place]!] === 0 ||
      capacity * earliest[byEarliest[place]!]! + loads[place]! < finish
    )
      place--;
    return place;
  }

  private refuse(end: number, finish: number): boolean {
    const place = this.placeReaching(Math.min(finish, this.capacity * end + 1));
    const start = this.earliest[this.byEarliest[place]!]!;
    const spare = Math.ceil(this.loads[place]! / this.capacity) - 1 - (end - start);
    this.blame(place, this.loads.length, start - (spare >> 1), end + spare - (spare >> 1));
    return this.trail.fail();
  }

  /** Looks for claims that find no room among those inside. */
  private exclude(end: number, finish: number): boolean {
    const { byEarliest, earliest, energies, isInside, loads, capacity, presents, trail } = this;
    const { low } = trail;
    let reach = -Infinity;
    let from = 0;
    trail.work += byEarliest.length >> 1;
    for (let place = 0; place < byEarliest.length && loads[place]! > 0; place++) {
      const claim = byEarliest[place]!;
      const own = capacity * earliest[claim]! + loads[place]!;
      if (own >= reach) {
        reach = own;
        from = place;
      }
      if (isInside[claim] === 1 || reach + energies[claim]! <= capacity * end) continue;

      const last = Math.ceil((reach + energies[claim]!) / capacity) - 1;
      if (low[presents[claim]!] === 1) {
        if (capacity === 1 && finish > earliest[claim]! && !this.putLast(claim, from, last, finish))
          return false;
      } else if (low[presents[claim]! ^ 1] === 0 && this.latest[claim]! <= last) {
        const start = earliest[byEarliest[from]!]!;
        this.blame(from, loads.length, start, last);
        this.blameHead(claim, start);
        this.blameTail(claim, last);
        trail.conclude(presents[claim]! ^ 1, 1);
      }
    }
    return true;
  }

  /** With those inside from a place on, the claim cannot be done by `last`, so it follows all that end by then. */
  private putLast(claim: number, from: number, last: number, finish: number): boolean {
    const { trail, axis, earliest, byEarliest } = this;
    const value = axis.firstAt(finish) - axis.headOffsets[claim]!;
    if (value <= trail.low[axis.heads[claim]!]!) return true;

    const critical = this.placeReaching(finish);
    const [outer, inner] = from < critical ? [from, critical] : [critical, from];
    this.blame(outer, inner, earliest[byEarliest[outer]!]!, last);
    this.blame(inner, byEarliest.length, earliest[byEarliest[inner]!]!, last);
    this.blameHead(claim, earliest[byEarliest[from]!]!);
    trail.because(this.presents[claim]!, 1);
    return trail.conclude(axis.heads[claim]!, value);
  }

  /** Notes that the claims inside, between two places, lie within a window. */
  private blame(from: number, to: number, start: number, end: number): void {
    for (let place = from; place < to; place++) {
      const claim = this.byEarliest[place]!;
      if (this.isInside[claim] === 0) continue;
      this.trail.because(this.presents[claim]!, 1);
      this.blameHead(claim, start);
      this.blameTail(claim, end);
    }
    this.trail.work += 3 * (to - from);
  }

  private blameHead(claim: number, start: number): void {
    const { axis } = this;
    this.trail.because(axis.heads[claim]!, axis.firstAt(start) - axis.headOffsets[claim]!);
  }

  private blameTail(claim: number, end: number): void {
    const { axis } = this;
    this.trail.because(axis.tails[claim]! ^ 1, 2 - axis.firstAt(end + 1) + axis.tailOffsets[claim]!);
  }
}
