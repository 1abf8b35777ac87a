// A relaxation of a project that is quicker to price: time in whole grains, and interchangeable resources as one.
import type { Pace, Paced } from "../pace.js";
import type { Activity, Mode, Project, Resource } from "../project.js";

export interface Merged {
  /** Its resources have only a capacity. */
  readonly project: Project;
  /** For each of them, those that it stands for, still in the original time. */
  readonly members: readonly (readonly Resource[])[];
  /** For each mode of each original activity, the one that stands for it. */
  readonly modes: readonly (readonly number[])[];
}

/** Any grouping would be a relaxation. This one joins resources that the same activities use in the same ways. */
export function* merged(original: Project, grain: number, pace: Pace): Paced<Merged> {
  const prints = printsOf(original);
  const numbers = new Map([...new Set(prints)].map((print, group) => [print, group]));
  const groups = prints.map((print) => numbers.get(print)!);
  const members = Array.from(numbers, (): Resource[] => []);
  original.resources.forEach((resource, index) => members[groups[index]!]!.push(resource));

  const activities: Activity[] = [];
  const standIns: number[][] = [];
  for (const { modes, after, release, deadline, due } of original.activities) {
    const all = modes.map(({ duration, uses }) => ({
      duration: duration / grain,
      uses: uses.map(({ resource, amount }) => ({ resource: groups[resource]!, amount })),
    }));
    const keys = all.map((mode) => (all.length > 1 ? keyOf(mode) : ""));
    const distinct = new Map(keys.map((key, mode) => [key, all[mode]!]));
    const places = new Map([...distinct.keys()].map((key, place) => [key, place]));

    standIns.push(keys.map((key) => places.get(key)!));
    activities.push({
      modes: [...distinct.values()],
      after,
      release: release / grain,
      deadline: deadline / grain,
      due: due && {
        time: due.time / grain,
        earlyCost: due.earlyCost * grain,
        lateCost: due.lateCost * grain,
      },
      family: 0,
    });
    if (pace.tires(1000 + 500 * modes.length)) yield;
  }

  const resources = members.map((group) => ({
    capacity: group.reduce((sum, { capacity }) => sum + capacity, 0),
    unavailable: [],
  }));
  return { project: { objective: "due", activities, resources }, members, modes: standIns };
}

function keyOf({ duration, uses }: Mode): string {
  return uses.reduce((key, { resource, amount }) => `${key} ${resource}*${amount}`, String(duration));
}

/** For each resource, a hash of who uses it, for how long, how much, and as which member of a team. */
function printsOf({ activities, resources }: Project): number[] {
  const mixed = (hash: number, value: number): number =>
    Math.imul((hash ^ (hash >>> 15)) + value, 0x85ebca6b);
  const prints = resources.map(() => 0);
  activities.forEach(({ modes }, activity) => {
    for (const { duration, uses } of modes) {
      uses.forEach(({ resource, amount }, role) => {
        const hash = mixed(mixed(mixed(mixed(mixed(1, activity), duration), amount), role), 0);
        prints[resource] = (prints[resource]! + hash) | 0;
      });
    }
  });
  return prints;
}
