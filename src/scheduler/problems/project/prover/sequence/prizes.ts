// A Lagrangian bound on the due costs of what remains. Instead of being done once, each activity has a prize, and each
// unit of a resource goes its own cheapest way. Subgradient steps look for the prizes that give the highest bound.
import { costOfEnd, type Activity, type Mode } from "../../project.js";
import { P } from "../engine/tune.js";
import { leastGapsOf } from "../resources/changeovers.js";
import type { Estimate } from "./beam.js";
import { isPlaced, NO_FAMILY, type Space, type Station } from "./space.js";
import { Track, type Option } from "./track.js";

/** For the tracks to be solved once. */
const MOST_STEPS = 600_000;
const MOST_CELLS = 4096;
/** Of the sum of the prizes. It is far more than rounding can add. */
const MARGIN = 1e-8;
/** How much of its last direction a step keeps. */
const MOMENTUM = 0.8;
/** The steps are halved after this many that bring nothing. */
const PATIENCE = 12;

interface Lane {
  readonly station: Station;
  readonly track: Track;
  /** The track's number for each family. */
  readonly families: readonly number[];
}

export class Prizes implements Estimate {
  private readonly lanes: Lane[] = [];
  private readonly prizes: Float64Array;
  /** For each activity, the least that it costs in a way that no track sees. Its prize must not be higher. */
  private readonly ceilings: Float64Array;
  private readonly cellLength: number;
  private readonly cells: number;
  private margin = 0;
  private bound = -Infinity;
  /** The last improvement closed little of the gap. */
  private isSpent = false;

  /** Resources are taken into account up to about `span`. */
  constructor(
    private readonly space: Space,
    private readonly grain: number,
    span: number,
  ) {
    const { activities } = space.project;
    const families = new Set(activities.map(({ family }) => family)).size;
    const steps =
      activities.reduce((sum, { modes }) => sum + modes.length, 0) +
      space.stations.filter(({ changeovers }) => changeovers).length * 2 * families ** 2;
    this.cellLength = grain * Math.ceil((span + 1) / grain / Math.min(MOST_CELLS, MOST_STEPS / steps));
    this.cells = Math.ceil((span + 1) / this.cellLength);
    this.prizes = new Float64Array(activities.length);
    this.ceilings = new Float64Array(activities.length).fill(Infinity);
  }

  /** Yields the work that it has done. */
  *build(): Generator<number> {
    const { project, stations, order } = this.space;
    const { activities } = project;
    const demands = stations.map(() => 0);
    for (const { modes } of activities)
      for (const { duration, uses } of modes)
        for (const { resource, amount } of uses)
          demands[resource]! += (amount * duration) / modes.length / stations[resource]!.units;

    const options = stations.map((): Option[] => []);
    const ends = activities.map(() => 0);
    for (const activity of order) {
      const { modes, after, release, family } = activities[activity]!;
      const ready = after.reduce((latest, before) => Math.max(latest, ends[before]!), Math.max(0, release));
      ends[activity] = ready + Math.min(...modes.map(({ duration }) => duration));
      for (const mode of modes) {
        const cells = Math.floor(mode.duration / this.cellLength);
        const use =
          cells > 0
            ? mode.uses.toSorted((a, b) => demands[b.resource]! - demands[a.resource]!)[0]
            : undefined;
        const unseen = Math.max(ready, use ? this.cells * this.cellLength : 0);
        this.ceilings[activity] = Math.min(
          this.ceilings[activity]!,
          this.leastCost(activities[activity]!, mode, unseen, Infinity),
        );
        if (!use) continue;
        const costs = this.costsOf(activities[activity]!, mode, ready);
        options[use.resource]!.push({ activity, family, cells, share: 1 / use.amount, costs });
        yield 4 * this.cells;
      }
    }
    for (const [resource, own] of options.entries()) if (own.length > 0) yield* this.addLane(resource, own);
  }

  /** Yields the work that it has done. `cost` is that of a known plan. */
  *improve(cost: number, rounds: number): Generator<number> {
    const { prizes, ceilings } = this;
    const { initial } = this.space;
    if (this.isSpent) return;
    const best = prizes.slice();
    const direction = new Float64Array(prizes.length);
    let bestBound = -Infinity;
    let scale = 1;
    for (let round = 0, stale = 0; round < rounds && scale > 0.002 && bestBound <= cost - 1; round++) {
      yield* this.solve();
      const bound = this.boundOf(initial, 0);
      if (bound > bestBound) {
        bestBound = bound;
        best.set(prizes);
        stale = 0;
      } else if (++stale % (P.pat ?? PATIENCE) === 0) scale /= 2;

      const counts = new Float64Array(prizes.length);
      for (const { track, station } of this.lanes) track.count(counts, station.units);
      let norm = 0;
      for (let k = 0; k < prizes.length; k++) {
        const isHeld = counts[k]! < 1 ? prizes[k] === ceilings[k] : prizes[k] === 0;
        direction[k] = (P.mom ?? MOMENTUM) * direction[k]! + (isHeld ? 0 : 1 - counts[k]!);
        norm += direction[k]! ** 2;
      }
      if (norm === 0) break;
      const step = (scale * (cost - bestBound)) / Math.max(norm, 1);
      for (let k = 0; k < prizes.length; k++)
        prizes[k] = Math.max(0, Math.min(ceilings[k]!, prizes[k]! + step * direction[k]!));
    }
    this.isSpent = bestBound - this.bound < 0.05 * (cost - bestBound);
    this.bound = bestBound;
    prizes.set(best);
    yield* this.solve();
    if (P.log) console.log("lagr", bestBound, cost, scale);
  }

  boundOf(state: Int32Array, cost: number): number {
    const { prizes, cellLength } = this;
    const now = Math.floor(state[this.space.timeAt]! / cellLength);
    let bound = cost - this.margin - MARGIN * cost;
    for (let activity = 0; activity < prizes.length; activity++)
      if (!isPlaced(state, activity)) bound += prizes[activity]!;
    for (const { station, track, families } of this.lanes) {
      const { firstUnit, units, changeovers, familyAt } = station;
      for (let unit = firstUnit; unit < firstUnit + units; unit++) {
        const cell = Math.floor(state[unit]! / cellLength);
        const family = changeovers && state[familyAt] !== NO_FAMILY ? families[state[familyAt]!] : undefined;
        const value = track.valueFrom(Math.max(now, cell));
        bound += family === undefined ? value : Math.max(value, track.valueAfter(cell, family));
      }
    }
    return bound;
  }

  private *solve(): Generator<number> {
    this.margin = MARGIN * this.prizes.reduce((sum, prize) => sum + prize, 0);
    for (const { track } of this.lanes) {
      track.solve(this.prizes);
      yield track.work >> 1;
    }
  }

  private *addLane(resource: number, options: readonly Option[]): Generator<number> {
    const { project, stations } = this.space;
    const station = stations[resource]!;
    const used = station.changeovers ? [...new Set(options.map(({ family }) => family))] : [];
    const least = station.changeovers ? yield* leastGapsOf(project, resource) : [];
    const families: number[] = [];
    for (const [number, family] of used.entries()) families[family] = number;
    const gaps = used.map((from) => used.map((to) => Math.floor(least[from]![to]! / this.cellLength)));
    const numbered = options.map((option) => ({ ...option, family: families[option.family] ?? 0 }));
    this.lanes.push({ station, families, track: new Track(numbered, gaps, this.cells) });
  }

  private costsOf(activity: Activity, mode: Mode, ready: number): Float64Array {
    const { cellLength, grain } = this;
    return new Float64Array(this.cells).map((_, cell) =>
      this.leastCost(activity, mode, Math.max(ready, cell * cellLength), (cell + 1) * cellLength - grain),
    );
  }

  /** Of a start from `from` to `to`. */
  private leastCost({ deadline, due }: Activity, mode: Mode, from: number, to: number): number {
    const first = this.space.clearOfBreaks(from, mode) + mode.duration;
    const last = Math.min(deadline, to + mode.duration);
    if (first > last) return Infinity;
    return due ? costOfEnd(due, Math.max(first, Math.min(last, due.time))) : 0;
  }
}
