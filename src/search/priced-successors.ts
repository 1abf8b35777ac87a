// The priced zones that one step and then a delay lead to (Larsen et al., "As Cheap as Possible", theorem 3).
import type { Condition } from "../automata/model.js";
import { UNBOUNDED } from "../zones/bounds.js";
import { Constraints } from "../zones/constraints.js";
import { exact } from "../zones/exact.js";
import { delay, reset } from "../zones/facets.js";
import { Frame, rearrange } from "../zones/frame.js";
import { copyInto, pricedOrigin, PricedZones, type PricedZone } from "../zones/priced.js";
import { isSpent, release, restoreReleased } from "../zones/release.js";
import type { Ceilings } from "../zones/simulation.js";
import type { State } from "./compile/compiler.js";
import type { CompiledNetwork } from "./compiled-network.js";
import { LocalCeilings } from "./local-ceilings.js";
import { PricedDiagonals } from "./priced-diagonals.js";
import type { Transition } from "./transitions.js";

/** After `start` or `follow` has returned true, the public fields describe what was reached. */
export class PricedSuccessors {
  readonly state: State;
  readonly zones = new PricedZones();
  /** That of the zone which was left, and then the other clocks that the step has set. */
  readonly frame: Frame;
  /** Those under which the zones may be compared with others of the state. They go by clock, and not by place. */
  ceilings: Ceilings;
  /** The number of the network's clocks, and of the meter that follows them if there is one. */
  readonly allClocks: number;

  private readonly local: LocalCeilings;
  private readonly diagonals: PricedDiagonals;
  private readonly invariant = new Constraints();
  private readonly placed = new Constraints();
  private readonly samePlaces: Int32Array;

  /**
   * The zones stay exact for the `observed` conditions. Given the rate of a network in which it is uniform, they
   * get a meter: one more clock, never reset, that carries the whole rate. No zone is then split by facets
   * (Behrmann et al., "Efficient Guiding Towards Cost-Optimality in UPPAAL", 2001).
   */
  constructor(
    private readonly compiled: CompiledNetwork,
    observed: readonly Condition[],
    private readonly meterRate?: number,
  ) {
    const allClocks = (this.allClocks = compiled.network.clocks.length + (meterRate === undefined ? 0 : 1));
    this.state = compiled.initial();
    this.frame = new Frame(allClocks);
    this.ceilings = this.local = new LocalCeilings(compiled.network, observed, allClocks);
    this.diagonals = new PricedDiagonals(compiled.network, observed, allClocks);
    this.samePlaces = Int32Array.from({ length: allClocks }, (_, place) => place);
  }

  start(): boolean {
    const { frame, meterRate } = this;
    this.state.set(this.compiled.initial());
    this.local.moveTo(this.state);
    frame.truncate(1);
    for (let clock = 1; clock < this.allClocks; clock++) if (this.isActive(clock)) frame.add(clock);

    const { rates } = copyInto(this.zones.restart(frame.size), pricedOrigin(frame.size));
    if (meterRate !== undefined) [rates[0], rates[frame.size - 1]] = [-meterRate, meterRate];
    return this.stay();
  }

  /**
   * `frame` must begin with the clocks of the zone. The updates run only if the guard leaves something of the zone,
   * so every error in them is a real one.
   */
  follow(source: State, zone: PricedZone, { edges, count, guard }: Transition): boolean {
    const { zones, frame, placed } = this;
    frame.truncate(zone.dimension);
    if (!frame.translate(guard, placed)) return false;
    let guarded = copyInto(zones.restart(zone.dimension), zone);
    if (!placed.narrow(guarded)) return false;

    const { resets, clocks, values, cost } = this.compiled.step(edges, count, source, this.state);
    for (let k = 0; k < resets; k++) frame.add(clocks[k]!);
    if (frame.size > zone.dimension)
      guarded = rearrange(guarded, this.samePlaces, undefined, zones.restart(frame.size));

    guarded.base = exact(guarded.base + cost);
    for (let k = 0; k < resets; k++) reset(zones, frame.places[clocks[k]!]!, values[k]!);
    return this.stay();
  }

  /** Whether one of the zones would lose anything without the clock at a place of its frame. */
  needs(zone: PricedZone, place: number): boolean {
    const clock = this.frame.clocks[place]!;
    if (this.diagonals.compared[clock] === 1 && this.isActive(clock)) return true;
    return !isSpent(zone, place, this.ceilings.upper[clock]!);
  }

  private isActive(clock: number): boolean {
    return this.local.lower[clock] !== UNBOUNDED || this.local.upper[clock] !== UNBOUNDED;
  }

  private stay(): boolean {
    const { compiled, state, zones, frame, local, invariant, placed } = this;
    if (!compiled.invariant(state, invariant) || !frame.translate(invariant, placed)) return false;
    zones.narrow(placed);
    if (zones.size === 0) return false;

    local.moveTo(state);
    this.ceilings = this.diagonals.curb(zones, frame, local);
    const ceilings = frame.ceilingsOf(this.ceilings);
    release(zones, ceilings);
    if (compiled.canDelay(state)) delay(zones, compiled.rate(state));
    restoreReleased(zones, ceilings);
    zones.narrow(placed);
    return true;
  }
}
