// Activities that compete for resources: what job shops, flexible job shops and task tables all come to.
//
// Times and costs are whole numbers, time begins at 0, and nothing is interrupted once it has begun.

export interface Project {
  /** In any order. Their `after` has no cycle. */
  readonly activities: readonly Activity[];
  readonly resources: readonly Resource[];
  /** The latest end, or the sum of what missing each `due` costs. */
  readonly objective: "makespan" | "due";
}

export interface Activity {
  /** At least one. A plan chooses one of them. */
  readonly modes: readonly Mode[];
  /** The activities that must have ended before it starts, each once. */
  readonly after: readonly number[];
  /** The earliest start. */
  readonly release: number;
  /** The latest end, or `Infinity`. It may leave no room, and may be negative. */
  readonly deadline: number;
  /** Only where the objective is "due". */
  readonly due?: Due;
  /** An index into the `changeovers` of each resource that it may use and that has any. */
  readonly family: number;
}

export interface Due {
  /** It may be negative. */
  readonly time: number;
  /** For each unit of time by which the end comes before it, and after it. */
  readonly earlyCost: number;
  readonly lateCost: number;
}

export interface Mode {
  /**
   * A mode of no duration uses only resources of capacity 1 that are always available and have no changeovers.
   * There it may meet the start or the end of another activity, but not lie inside one.
   */
  readonly duration: number;
  /** All held from start to end. No resource comes twice, and there may be none. */
  readonly uses: readonly Use[];
}

export interface Use {
  readonly resource: number;
  /** From 1 to the resource's capacity. */
  readonly amount: number;
}

export interface Resource {
  readonly capacity: number;
  /** In order, not empty, and neither overlapping nor touching. No activity holds the resource within one. */
  readonly unavailable: readonly Period[];
  /**
   * Only with a capacity of 1. `changeovers[a][b]` must pass between the end of an activity of family `a` and the start
   * of the very next one here, of family `b`. It may pass while the resource is unavailable. A detour through a third
   * family may be shorter.
   */
  readonly changeovers?: readonly (readonly number[])[];
}

/** From `start` up to, and without, `end`. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** A start and a mode for each activity. */
export interface Plan {
  readonly starts: Int32Array;
  readonly modes: Int32Array;
}

export function endOf({ activities }: Project, { starts, modes }: Plan, activity: number): number {
  return starts[activity]! + activities[activity]!.modes[modes[activity]!]!.duration;
}

export function shortestOf({ modes }: Activity): number {
  return modes.reduce((least, { duration }) => Math.min(least, duration), Infinity);
}

export function costOfEnd({ time, earlyCost, lateCost }: Due, end: number): number {
  return end < time ? (time - end) * earlyCost : (end - time) * lateCost;
}

export function costOf(project: Project, plan: Plan): number {
  let cost = 0;
  for (const [activity, { due }] of project.activities.entries()) {
    const end = endOf(project, plan, activity);
    if (project.objective === "makespan") cost = Math.max(cost, end);
    else if (due !== undefined) cost += costOfEnd(due, end);
  }
  return cost;
}

/**
 * If there is a plan, then an optimal one ends by this time. Readers refuse a project where it passes
 * `LARGEST_CLOCK_BOUND`, or where a plan within it could cost more than 2^53 - 1.
 */
export function horizonOf({ activities, resources }: Project): number {
  const longestChangeovers = resources.map(({ changeovers = [] }) =>
    changeovers.reduce((most, row) => Math.max(most, ...row), 0),
  );
  let settled = resources.reduce(
    (latest, { unavailable }) => Math.max(latest, unavailable.at(-1)?.end ?? 0),
    0,
  );
  let work = 0;
  for (const { modes, release, due } of activities) {
    settled = Math.max(settled, release, due?.earlyCost ? due.time : 0);
    let longest = 0;
    for (const { duration, uses } of modes) {
      const changeover = uses.reduce(
        (most, { resource }) => Math.max(most, longestChangeovers[resource]!),
        0,
      );
      longest = Math.max(longest, duration + changeover);
    }
    work += longest;
  }
  return settled + work;
}

/** For each activity, those that name it in their `after`. */
export function successorsOf(activities: readonly Pick<Activity, "after">[]): number[][] {
  const successors = activities.map((): number[] => []);
  activities.forEach(({ after }, activity) => after.forEach((before) => successors[before]!.push(activity)));
  return successors;
}

/** Each activity after those that it waits for. One that is on a cycle, or waits for one, is left out. */
export function precedenceOrderOf(activities: readonly Pick<Activity, "after">[]): number[] {
  const successors = successorsOf(activities);
  const waiting = activities.map(({ after }) => after.length);
  const order = [...activities.keys()].filter((activity) => waiting[activity] === 0);
  for (const activity of order) {
    for (const next of successors[activity]!) if (--waiting[next]! === 0) order.push(next);
  }
  return order;
}
