// A bound on the makespan from the work and the changeovers that remain, for each resource and for all together.
import { loadOf, weightsOf } from "../resources/load.js";
import type { Estimate } from "./beam.js";
import { isPlaced, NO_FAMILY, type Space, type Station } from "./space.js";

/** With up to this many families, the best order of those that remain is tabulated. */
const MOST_FAMILIES = 12;
/** More than rounding can add to a time. */
const MARGIN = 1e-3;

interface Member {
  readonly station: Station;
  readonly weight: number;
}

/** Some resources, each with a weight. */
interface Team {
  readonly members: readonly Member[];
  /** For each activity, the least that it adds, and the bit of its family if it must visit one with changeovers. */
  readonly loads: readonly number[];
  readonly familyBits: readonly number[];
  readonly changing: readonly Member[];
  /** For each set of families, and then each last family or none, the least weighted changeovers to visit them all. */
  readonly tours: Float64Array;
}

export class Workload implements Estimate {
  private readonly teams: Team[];
  /** Each family's number among those that occur. */
  private readonly numbers: number[] = [];
  private readonly families: number[];

  constructor(private readonly space: Space) {
    const { project, stations } = space;
    const families = [...new Set(project.activities.map(({ family }) => family))];
    this.families = families.length <= MOST_FAMILIES ? families : [];
    for (const [number, family] of this.families.entries()) this.numbers[family] = number;
    const singles = stations.map((_, one) => stations.map((_, other) => (one === other ? 1 : 0)));
    const hasChoice = project.activities.some(({ modes }) => modes.length > 1);
    const shared = hasChoice
      ? [
          stations.map(() => 1),
          weightsOf(
            project,
            stations.map(() => 0),
          ),
        ]
      : [];
    this.teams = [...singles, ...shared]
      .map((weights) => this.teamOf(weights))
      .filter(({ loads }) => loads.some(Boolean));
  }

  boundOf(state: Int32Array, cost: number): number {
    let bound = 0;
    for (const team of this.teams) bound = Math.max(bound, this.finishOf(team, state));
    return bound > 0 ? bound - MARGIN : cost;
  }

  private finishOf(team: Team, state: Int32Array): number {
    const { loads, familyBits, members } = team;
    let load = 0;
    let remaining = 0;
    for (let activity = 0; activity < loads.length; activity++) {
      if (isPlaced(state, activity)) continue;
      load += loads[activity]!;
      remaining |= familyBits[activity]!;
    }
    if (load === 0) return 0;

    const { calendar } = members[0]!.station;
    const isAlone = members.length === 1;
    let total = 0;
    let busy = 0;
    let working = 0;
    for (const { station, weight } of members) {
      total += weight * station.units;
      for (let unit = station.firstUnit; unit < station.firstUnit + station.units; unit++) {
        busy += weight * state[unit]!;
        if (isAlone) working += weight * calendar.working(state[unit]!);
      }
    }
    const finish = (busy + load + (remaining === 0 ? 0 : this.changeoversOf(team, state, remaining))) / total;
    return isAlone ? Math.max(finish, calendar.firstAt((working + load) / total)) : finish;
  }

  /** On several resources, each family that none has last is changed to at least once, unless it comes first on one. */
  private changeoversOf({ changing, tours }: Team, state: Int32Array, remaining: number): number {
    const stride = this.families.length + 1;
    let unused = 0;
    for (const { station } of changing) {
      const family = state[station.familyAt]!;
      if (changing.length === 1)
        return tours[remaining * stride + (family === NO_FAMILY ? stride - 1 : this.numbers[family]!)]!;
      if (family === NO_FAMILY) unused++;
      else remaining &= ~(1 << this.numbers[family]!);
    }
    return unused >= stride ? 0 : tours[remaining * stride + unused]!;
  }

  private teamOf(weights: readonly number[]): Team {
    const { project, stations } = this.space;
    const members = stations
      .map((station, k) => ({ station, weight: weights[k]! }))
      .filter(({ station, weight }) => weight * station.units > 0);
    const changing = this.families.length > 0 ? members.filter(({ station }) => station.changeovers) : [];
    const changes = (resource: number): boolean =>
      changing.some(({ station }) => station === stations[resource]);
    return {
      members,
      changing,
      loads: project.activities.map(({ modes }) => Math.min(...modes.map((mode) => loadOf(mode, weights)))),
      familyBits: project.activities.map(({ modes, family }) =>
        modes.every(({ uses }) => uses.some(({ resource }) => changes(resource)))
          ? 1 << this.numbers[family]!
          : 0,
      ),
      tours: changing.length === 0 ? new Float64Array() : this.toursOf(changing),
    };
  }

  /** For one resource by Held and Karp's recursion. For several, by the number of unused ones in place of the family. */
  private toursOf(changing: readonly Member[]): Float64Array {
    const { families } = this;
    const count = families.length;
    const gaps = families.map((from) =>
      families.map((to) =>
        Math.min(
          ...changing.map(({ station, weight }) => weight * (station.changeovers![from]?.[to] ?? Infinity)),
        ),
      ),
    );
    for (let via = 0; via < count; via++)
      for (const row of gaps)
        for (let to = 0; to < count; to++) row[to] = Math.min(row[to]!, row[via]! + gaps[via]![to]!);
    const entries = gaps.map((_, to) =>
      Math.min(...gaps.map((row, from) => (from === to ? Infinity : row[to]!))),
    );

    const tours = new Float64Array((count + 1) << count).fill(Infinity, count + 1);
    for (let set = 1; set < 1 << count; set++) {
      for (let next = 0; next < count; next++) {
        if (((set >> next) & 1) === 0) continue;
        const rest = (set ^ (1 << next)) * (count + 1);
        for (let last = 0; last <= count; last++) {
          const value =
            changing.length === 1
              ? (last === count || last === next ? 0 : gaps[last]![next]!) + tours[rest + next]!
              : Math.min(entries[next]! + tours[rest + last]!, last > 0 ? tours[rest + last - 1]! : Infinity);
          tours[set * (count + 1) + last] = Math.min(tours[set * (count + 1) + last]!, value);
        }
      }
    }
    return tours;
  }
}
