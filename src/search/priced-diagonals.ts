// Keeps a priced search finite where guards compare two clocks.
//
// Zones are compared exactly in such clocks, and are left whole while those stay small: splitting every zone by every
// diagonal would multiply the work on the many models that end by themselves. Only a zone that has drifted is split,
// and its pieces let go of the clocks beyond their ceilings, all but the side of each diagonal that they are on.
import type { Condition, Network } from "../automata/model.js";
import { constantOf, opposite } from "../zones/bounds.js";
import { Constraints } from "../zones/constraints.js";
import { implies } from "../zones/dbm.js";
import type { Frame } from "../zones/frame.js";
import { PricedZones, type PricedZone } from "../zones/priced.js";
import { hasDrifted, release, restoreReleased } from "../zones/release.js";
import { NO_CEILING, type Ceilings } from "../zones/simulation.js";
import { diagonalsOf, liveDiagonals, split, type Diagonal } from "./diagonals.js";

export class PricedDiagonals {
  /** For each clock, 1 if some guard compares it with another. */
  readonly compared: Uint8Array;
  private readonly diagonals: readonly Diagonal[];
  private readonly exact: Ceilings;
  private readonly sides = new Constraints();
  private readonly parts = new PricedZones();

  constructor(network: Network, observed: readonly Condition[], dimension: number) {
    this.diagonals = diagonalsOf(network, observed);
    this.exact = { lower: new Int32Array(dimension), upper: new Int32Array(dimension) };
    this.compared = new Uint8Array(dimension);
    for (const { left, right } of this.diagonals) this.compared[left] = this.compared[right] = 1;
  }

  /**
   * Replaces the zones that have drifted. Returns ceilings that are sound on whichever sides two zones lie. The frame
   * must hold each active clock that is `compared`.
   */
  curb(zones: PricedZones, frame: Frame, ceilings: Ceilings): Ceilings {
    if (this.diagonals.length === 0) return ceilings;

    const live = liveDiagonals(this.diagonals, ceilings);
    const { lower, upper } = this.exact;
    lower.set(ceilings.lower);
    upper.set(ceilings.upper);

    const tied: number[] = [];
    let largest = 0;
    for (const clock of live.flatMap(({ left, right }) => [left, right])) {
      const ceiling = Math.min(lower[clock]!, upper[clock]!);
      if (ceiling === NO_CEILING) continue;
      tied.push(frame.places[clock]!);
      largest = Math.max(largest, -constantOf(ceiling));
      lower[clock] = upper[clock] = NO_CEILING;
    }

    for (let index = zones.size - 1; index >= 0; index--) {
      const zone = zones.at(index);
      if (!tied.some((place) => hasDrifted(zone, place, largest))) continue;

      const { places } = frame;
      const placed = live.map(({ left, right, bound }) => ({
        left: places[left]!,
        right: places[right]!,
        bound,
      }));
      for (const { bounds } of split(zone, placed))
        this.addReleased({ ...zone, bounds }, placed, frame.ceilingsOf(ceilings), zones);
      zones.remove(index);
    }
    return this.exact;
  }

  private addReleased(
    piece: PricedZone,
    live: readonly Diagonal[],
    ceilings: Ceilings,
    into: PricedZones,
  ): void {
    const { sides, parts } = this;
    sides.size = 0;
    for (const { left, right, bound } of live) {
      if (implies(piece, left, right, bound)) sides.add(left, right, bound);
      else sides.add(right, left, opposite(bound));
    }

    parts.size = 0;
    parts.add(piece);
    release(parts, ceilings);
    restoreReleased(parts, ceilings);
    parts.narrow(sides);
    for (let index = 0; index < parts.size; index++) into.add(parts.at(index));
  }
}
