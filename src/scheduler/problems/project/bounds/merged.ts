// A relaxation of a project that is quicker to price: time in whole grains, and interchangeable resources as one.
import type { Mode, Project, Resource } from "../project.js";

export interface Merged {
  /** Its resources have only a capacity. */
  readonly project: Project;
  /** For each of them, those that it stands for, still in the original time. */
  readonly members: readonly (readonly Resource[])[];
  /** For each mode of each original activity, the one that stands for it. */
  readonly modes: readonly (readonly number[])[];
}

/** Any grouping would be a relaxation. This one joins resources that the same activities use in the same ways. */
export function merged({ activities, resources }: Project, grain: number): Merged {
  const prints = resources.map(() => 0);
  activities.forEach(({ modes }, activity) => {
    for (const { duration, uses } of modes) {
      for (const { resource, amount } of uses) {
        const bits = Math.imul(Math.imul(activity + 1, 0x9e3779b1) ^ duration, 0x85ebca6b) + amount;
        prints[resource] = (prints[resource]! + Math.imul(bits ^ (bits >>> 15), 0xc2b2ae35)) | 0;
      }
    }
  });
  // Two that are ever held together are not alternatives.
  for (const { uses } of activities.flatMap(({ modes }) => modes)) {
    uses.forEach(({ resource }, role) => {
      if (uses.some((other) => other.resource !== resource && prints[other.resource] === prints[resource]))
        prints[resource]! += (role + 1) / (uses.length + 1);
    });
  }

  const groups = new Map([...new Set(prints)].map((print, group) => [print, group]));
  const members = Array.from(groups, (): Resource[] => []);
  resources.forEach((resource, index) => members[groups.get(prints[index]!)!]!.push(resource));

  const standIns: number[][] = [];
  const mergedModes = (modes: readonly Mode[]): Mode[] => {
    const known = new Map<string, number>();
    const kept: Mode[] = [];
    standIns.push(
      modes.map(({ duration, uses }) => {
        const joined = uses.map(({ resource, amount }) => ({
          resource: groups.get(prints[resource]!)!,
          amount,
        }));
        const key =
          modes.length > 1
            ? `${duration} ${joined.map((use) => `${use.resource}*${use.amount}`).join()}`
            : "";
        if (!known.has(key)) known.set(key, kept.push({ duration: duration / grain, uses: joined }) - 1);
        return known.get(key)!;
      }),
    );
    return kept;
  };

  const project: Project = {
    objective: "due",
    activities: activities.map(({ modes, after, release, deadline, due }) => ({
      modes: mergedModes(modes),
      after,
      release: release / grain,
      deadline: deadline / grain,
      due: due && {
        time: due.time / grain,
        earlyCost: due.earlyCost * grain,
        lateCost: due.lateCost * grain,
      },
      family: 0,
    })),
    resources: members.map((group) => ({
      capacity: group.reduce((sum, { capacity }) => sum + capacity, 0),
      unavailable: [],
    })),
  };
  return { project, members, modes: standIns };
}
