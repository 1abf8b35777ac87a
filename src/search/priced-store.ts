// The priced zones that a search has met, passed and waiting alike. None of those of one state includes another.
//
// The zones of a state share a frame, so that they are compared cell by cell. It holds the clocks that any of them needs.
import { Arena, NONE } from "../zones/arena.js";
import { isUndercut } from "../zones/cost.js";
import { Frame, rearrange } from "../zones/frame.js";
import { scratchZones, type PricedZone } from "../zones/priced.js";
import type { Solver } from "../zones/solver.js";
import { Shelf } from "./priced-shelf.js";
import type { PricedSuccessors } from "./priced-successors.js";

/** What a store asks about the zones that it is offered. */
export type Reached = Pick<PricedSuccessors, "allClocks" | "frame" | "ceilings" | "needs">;

// The columns of `states`.
const FIRST = 0;
const DIMENSION = 1;
const FRAME = 2;

// The columns of `entries`.
const NEXT = 0;
const ROW = 1;

/** Zones count from 0 in the order in which they are added, and no number is used again. */
export class PricedStore {
  /** The zones that have not been dropped. */
  size = 0;

  private readonly states = new Arena(Int32Array, 3);
  private stateCount = 0;
  private readonly entries = new Arena(Int32Array, 2);
  private readonly costs = new Arena(Float64Array, 1);
  /** By dimension. */
  private readonly shelves: Shelf[] = [];

  private readonly frame: Frame;
  private readonly origins: Int32Array;
  private readonly toCompare = scratchZones();
  private readonly toFollow = scratchZones();

  /** It is offered the zones that `successors` has just reached. `dropped` is told of each that a later one includes. */
  constructor(
    private readonly successors: Reached,
    private readonly solver: Solver,
    private readonly dropped: (zone: number) => void,
  ) {
    this.frame = new Frame(successors.allClocks);
    this.origins = new Int32Array(successors.allClocks);
  }

  get bytes(): number {
    const shelved = this.shelves.reduce((sum, { bytes }) => sum + bytes, 0);
    return shelved + this.states.bytes + this.entries.bytes + this.costs.bytes;
  }

  clear(): void {
    this.size = this.stateCount = 0;
    for (const part of [this.states, this.entries, this.costs]) part.clear();
    this.shelves.forEach((shelf) => shelf.clear());
  }

  /** Whether a stored zone includes this one. `cost` is its least: none that is dearer is tried. */
  includes(state: number, reached: PricedZone, cost: number): boolean {
    if (this.firstOf(state) === NONE) return false;

    const zone = this.fit(state, reached);
    const ceilings = this.frame.ceilingsOf(this.successors.ceilings);
    const shelf = this.shelfOf(zone.dimension);
    for (let rival = this.firstOf(state); rival !== NONE; rival = this.entries.get(rival, NEXT)) {
      if (this.costOf(rival) > cost) continue;
      const row = this.entries.get(rival, ROW);
      if (shelf.simulates(row, zone, ceilings) && isUndercut(zone, shelf.readPrice(row), this.solver))
        return true;
    }
    return false;
  }

  /** Stores a zone that no other `includes`, and gives its number. */
  add(state: number, reached: PricedZone, cost: number): number {
    const { states, entries, costs } = this;
    for (; this.stateCount <= state; this.stateCount++) states.set(states.allocate(), FIRST, NONE);
    const zone = this.fit(state, reached);
    if (this.firstOf(state) !== NONE) this.dropIncluded(state, zone, cost);

    const number = entries.allocate();
    costs.set(costs.allocate(), 0, cost);
    entries.set(number, ROW, this.shelfOf(zone.dimension).add(zone));
    entries.set(number, NEXT, this.firstOf(state));
    states.set(state, FIRST, number);
    this.size++;
    return number;
  }

  /** Readies `successors` to leave the zone, which lasts until the next reading. */
  read(state: number, number: number): PricedZone {
    const dimension = this.states.get(state, DIMENSION);
    const shelf = this.shelfOf(dimension);
    shelf.readFrame(this.states.get(state, FRAME), this.successors.frame);
    return shelf.read(this.entries.get(number, ROW), this.toFollow(dimension));
  }

  costOf(number: number): number {
    return this.costs.get(number, 0);
  }

  private firstOf(state: number): number {
    return state < this.stateCount ? this.states.get(state, FIRST) : NONE;
  }

  private shelfOf(dimension: number): Shelf {
    return (this.shelves[dimension] ??= new Shelf(dimension));
  }

  /** The zone in the frame of the state, which is left in `frame`, and grows if it has to. */
  private fit(state: number, zone: PricedZone): PricedZone {
    const { states, frame, origins, successors } = this;
    const before = this.firstOf(state) === NONE ? 0 : states.get(state, DIMENSION);
    if (before === 0) frame.truncate(1);
    else this.shelfOf(before).readFrame(states.get(state, FRAME), frame);

    const { clocks, places } = successors.frame;
    for (let place = 1; place < zone.dimension; place++) {
      const clock = clocks[place]!;
      if (!frame.has(clock) && successors.needs(zone, place)) frame.add(clock);
    }
    const { upper } = frame.ceilingsOf(successors.ceilings);
    if (frame.size > before) this.widen(state, before, upper);

    for (let place = 0; place < frame.size; place++) origins[place] = places[frame.clocks[place]!]!;
    return rearrange(zone, origins, upper, this.toCompare(frame.size));
  }

  /** Moves the state to `frame`, from one that is the first places of it. */
  private widen(state: number, before: number, upper: Int32Array): void {
    const { states, entries, frame, origins } = this;
    const shelf = this.shelfOf(frame.size);
    if (before > 0) {
      const old = this.shelfOf(before);
      old.releaseFrame(states.get(state, FRAME));
      for (let place = 0; place < frame.size; place++) origins[place] = place;
      for (let number = this.firstOf(state); number !== NONE; number = entries.get(number, NEXT)) {
        const row = entries.get(number, ROW);
        entries.set(
          number,
          ROW,
          shelf.add(rearrange(old.read(row), origins, upper, this.toCompare(frame.size))),
        );
        old.release(row);
      }
    }
    states.set(state, DIMENSION, frame.size);
    states.set(state, FRAME, shelf.addFrame(frame));
  }

  private dropIncluded(state: number, zone: PricedZone, cost: number): void {
    const { entries } = this;
    const ceilings = this.frame.ceilingsOf(this.successors.ceilings);
    const shelf = this.shelfOf(zone.dimension);
    for (let rival = this.firstOf(state), previous = NONE; rival !== NONE; rival = entries.get(rival, NEXT)) {
      const row = entries.get(rival, ROW);
      const isIncluded =
        this.costOf(rival) >= cost &&
        shelf.isSimulatedBy(row, zone, ceilings) &&
        isUndercut(shelf.read(row), zone, this.solver);
      if (!isIncluded) {
        previous = rival;
        continue;
      }

      if (previous === NONE) this.states.set(state, FIRST, entries.get(rival, NEXT));
      else entries.set(previous, NEXT, entries.get(rival, NEXT));
      shelf.release(row);
      this.size--;
      this.dropped(rival);
    }
  }
}
