// A Lagrangian bound on the due costs of what remains. Instead of being done once, each activity has a prize, and each
// unit of a resource goes its own cheapest way. An ascent looks for the prizes that give the highest bound.
import { costOfEnd, shortestOf, type Activity, type Mode } from "../../project.js";
import type { Effort } from "../effort.js";
import { leastGapsOf } from "../resources/changeovers.js";
import { Ascent } from "./ascent.js";
import type { Estimate } from "./beam.js";
import { isPlaced, NO_FAMILY, type Space, type Station } from "./space.js";
import { Track, type Option } from "./track.js";

/** For the tracks to be solved once. */
const MOST_STEPS = 600_000;
const MOST_CELLS = 4096;
/** Of the sum of the prizes. It is far more than rounding can add. */
const MARGIN = 1e-8;
/** The prizes are left as they are once they move by less than this share of the mean cost. */
const PRECISION = 1e-4;

interface Lane {
  readonly station: Station;
  readonly track: Track;
  /** The track's number for each family. */
  readonly families: readonly number[];
}

export class Prizes implements Estimate {
  private readonly lanes: Lane[] = [];
  private readonly prizes: Float64Array;
  /** For each activity, the least that it costs in a way that no track sees.  */
  private readonly ceilings: Float64Array;
  private readonly cellLength: number;
  private readonly cells: number;
  private margin = 0;
  private bound = -Infinity;
  private best: Float64Array;
  private readonly ascent: Ascent;
  private hasConverged = false;

  /** Resources are taken into account up to about `span`. `cost` is that of a known plan. */
  constructor(
    private readonly space: Space,
    private readonly grain: number,
    span: number,
    cost: number,
  ) {
    const { activities } = space.project;
    const families = new Set(activities.map(({ family }) => family)).size;
    const steps =
      activities.reduce((sum, { modes }) => sum + modes.length, 0) +
      space.stations.filter(({ changeovers }) => changeovers).length * 2 * families ** 2;
    this.cellLength = grain * Math.ceil((span + 1) / grain / Math.min(MOST_CELLS, MOST_STEPS / steps));
    this.cells = Math.ceil((span + 1) / this.cellLength);
    this.prizes = new Float64Array(activities.length);
    this.best = new Float64Array(activities.length);
    const lengths = activities.map(({ modes }) => modes[0]!.duration + grain);
    this.ascent = new Ascent(lengths, (3 * cost) / lengths.reduce((sum, length) => sum + length));
    this.ceilings = new Float64Array(activities.length).fill(Infinity);
  }

  *build(): Effort {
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
      ends[activity] = ready + shortestOf(activities[activity]!);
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

  /** A bound of `cost` is high enough. */
  *improve(cost: number, rounds: number): Effort {
    const { prizes, ascent } = this;
    if (this.hasConverged) return;
    for (let round = 0; round < rounds && !this.hasConverged && this.bound <= cost - 1; round++) {
      const point = ascent.point.slice();
      yield* this.adopt(point);
      const bound = this.boundOf(this.space.initial, 0);
      if (bound > this.bound) [this.bound, this.best] = [bound, point];

      const counts = point.map((prize, activity) => (prize > prizes[activity]! ? 1 : 0));
      for (const { track, station } of this.lanes) track.count(counts, station.units);
      this.hasConverged = !(
        ascent.move(counts.map((count) => 1 - count)) >
        (PRECISION * cost) / prizes.length
      );
      yield point.length ** 2;
    }
    yield* this.adopt(this.best);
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

  /** An activity whose prize is above its ceiling is also done in the way that no track sees. */
  private *adopt(prizes: Float64Array): Effort {
    this.prizes.set(prizes.map((prize, activity) => Math.min(prize, this.ceilings[activity]!)));
    this.margin = MARGIN * prizes.reduce((sum, prize) => sum + Math.abs(prize), 0);
    for (const { track } of this.lanes) {
      track.solve(prizes);
      yield track.work >> 1;
    }
  }

  private *addLane(resource: number, options: readonly Option[]): Effort {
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
