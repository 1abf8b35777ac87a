// Partial plans that grow in the order of their starts, each kept as no more than what matters to the rest of the plan.
//
// A state is a row of numbers: the set of placed activities, the last family on each resource with changeovers, the time
// before which nothing more starts, when each unit of each resource is free, and when each activity that has
// predecessors is ready. Since starts do not fall, the units of a resource can be kept in the order of those times.
import { precedenceOrderOf, successorsOf, type Mode, type Project } from "../../project.js";
import { Axis } from "../resources/axis.js";
import { twinResourcesOf } from "../symmetry.js";

export const NO_FAMILY = -1;

/** A resource within a state. */
export interface Station {
  readonly firstUnit: number;
  /** 0 if nothing uses it. */
  readonly units: number;
  /** Only with changeovers. */
  readonly familyAt: number;
  readonly changeovers: readonly (readonly number[])[] | undefined;
  readonly longestChangeover: number;
  readonly calendar: Axis;
}

export class Space {
  readonly stations: Station[] = [];
  /** Where the time is. What comes before it must be equal for one state to outdo another, and the rest no larger. */
  readonly timeAt: number;
  readonly width: number;
  /** For each activity, or 0 if it has no predecessors. */
  readonly readyAt: Int32Array;
  readonly order: readonly number[];
  readonly successors: readonly (readonly number[])[];
  /** For each activity, whether to move it leaves all changeovers as they are. */
  readonly isMovable: readonly boolean[];
  /** For each activity, those that are placed before it. */
  private readonly awaited: number[][];
  private readonly twins: Station[][];

  constructor(
    readonly project: Project,
    chains: readonly (readonly number[])[],
  ) {
    const { activities, resources } = project;
    const units = unitsOf(project);
    let familyAt = (activities.length + 31) >> 5;
    this.timeAt = familyAt + resources.filter(({ changeovers }, k) => changeovers && units[k]! > 0).length;
    let width = this.timeAt + 1;
    for (const [resource, { unavailable, changeovers: all }] of resources.entries()) {
      const changeovers = units[resource]! > 0 ? all : undefined;
      const longestChangeover = changeovers?.reduce((most, row) => Math.max(most, ...row), 0) ?? 0;
      const calendar = new Axis([], unavailable, true);
      this.stations.push({
        firstUnit: width,
        units: units[resource]!,
        familyAt,
        changeovers,
        longestChangeover,
        calendar,
      });
      width += units[resource]!;
      if (changeovers) familyAt++;
    }
    this.readyAt = new Int32Array(activities.map(({ after }) => (after.length > 0 ? width++ : 0)));
    this.width = width;
    this.order = precedenceOrderOf(activities);
    this.successors = successorsOf(activities);
    this.isMovable = activities.map(({ modes }) =>
      modes.every(({ uses }) => uses.every(({ resource }) => !resources[resource]!.changeovers)),
    );
    this.awaited = activities.map(({ after }) => [...after]);
    for (const chain of chains)
      for (let k = 1; k < chain.length; k++) this.awaited[chain[k]!]!.push(chain[k - 1]!);
    this.twins = twinResourcesOf(project)
      .map((group) => group.map((resource) => this.stations[resource]!))
      .filter(([first]) => first!.changeovers);
  }

  get initial(): Int32Array {
    const state = new Int32Array(this.width);
    for (const { changeovers, familyAt } of this.stations) if (changeovers) state[familyAt] = NO_FAMILY;
    return state;
  }

  isAvailable(state: Int32Array, activity: number): boolean {
    if (isPlaced(state, activity)) return false;
    for (const before of this.awaited[activity]!) if (!isPlaced(state, before)) return false;
    return true;
  }

  /** If the activity is the next to be placed. */
  earliestStart(state: Int32Array, activity: number, mode: Mode): number {
    const { release, family } = this.project.activities[activity]!;
    const readyAt = this.readyAt[activity]!;
    let start = Math.max(state[this.timeAt]!, release, readyAt === 0 ? 0 : state[readyAt]!);
    for (const { resource, amount } of mode.uses) {
      const { firstUnit, changeovers, familyAt } = this.stations[resource]!;
      const changeover =
        changeovers && state[familyAt] !== NO_FAMILY ? changeovers[state[familyAt]!]![family]! : 0;
      start = Math.max(start, state[firstUnit + amount - 1]! + changeover);
    }
    return this.clearOfBreaks(start, mode);
  }

  /** The first start from this one on at which the mode meets no break. */
  clearOfBreaks(start: number, { duration, uses }: Mode): number {
    for (let use = 0; use < uses.length; use++) {
      const { calendar } = this.stations[uses[use]!.resource]!;
      if (calendar.breaks.length === 0) continue;
      const next = calendar.breaks[calendar.breaksBy(start)];
      if (next === undefined || next.start >= start + duration) continue;
      start = next.end;
      use = -1;
    }
    return start;
  }

  place(state: Int32Array, activity: number, { duration, uses }: Mode, start: number): void {
    const end = start + duration;
    state[activity >> 5]! |= 1 << activity;
    for (const { resource, amount } of uses) {
      const { firstUnit, units, changeovers, familyAt } = this.stations[resource]!;
      let unit = firstUnit;
      for (; unit + amount < firstUnit + units && state[unit + amount]! < end; unit++)
        state[unit] = state[unit + amount]!;
      for (let taken = 0; taken < amount; taken++) state[unit + taken] = end;
      if (changeovers) state[familyAt] = this.project.activities[activity]!.family;
    }
    if (this.readyAt[activity] !== 0) state[this.readyAt[activity]!] = 0;
    for (const next of this.successors[activity]!)
      state[this.readyAt[next]!] = Math.max(state[this.readyAt[next]!]!, end);
    this.passTime(state, start);
  }

  /** Nothing starts before `time`, so how long before it a unit was free no longer tells states apart. */
  passTime(state: Int32Array, time: number): void {
    state[this.timeAt] = time;
    for (const { firstUnit, units, longestChangeover } of this.stations)
      for (let unit = firstUnit; unit < firstUnit + units && state[unit]! < time - longestChangeover; unit++)
        state[unit] = time - longestChangeover;
  }

  /** Makes states equal that differ only in which of some twin resources did what. */
  sortTwins(state: Int32Array): void {
    for (const group of this.twins) {
      for (let next = 1; next < group.length; next++) {
        for (let at = next; at > 0; at--) {
          const one = group[at - 1]!;
          const other = group[at]!;
          if (
            (state[one.familyAt]! - state[other.familyAt]! ||
              state[one.firstUnit]! - state[other.firstUnit]!) <= 0
          )
            break;
          swap(state, one.familyAt, other.familyAt);
          swap(state, one.firstUnit, other.firstUnit);
        }
      }
    }
  }
}

export function isPlaced(state: Int32Array, activity: number): boolean {
  return ((state[activity >> 5]! >> activity) & 1) === 1;
}

/** For each resource, its capacity if anything uses it. */
export function unitsOf({ activities, resources }: Project): number[] {
  const units = resources.map(() => 0);
  for (const { modes } of activities)
    for (const { uses } of modes)
      for (const { resource } of uses) units[resource] = resources[resource]!.capacity;
  return units;
}

function swap(state: Int32Array, one: number, other: number): void {
  const kept = state[one]!;
  state[one] = state[other]!;
  state[other] = kept;
}
