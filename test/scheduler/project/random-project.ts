// Seeded projects that use every feature, and seeded shops.
import { quicklySeeded } from "../../../src/machine/random.js";
import type { Activity, Mode, Project, Resource } from "../../../src/scheduler/problems/project/project.js";

const times = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, k) => make(k));

/** Each feature is in about half of the projects. With the default size, `optimumOf` is quick. */
export function randomProject(seed: number, size = 4): Project {
  const random = quicklySeeded(seed);
  const [hasDue, hasWindows, hasChoices, hasCapacity, hasBreaks, hasChangeovers, hasTeams] = times(
    7,
    () => !random(2),
  );
  const span = 2 * size;

  const resources = times(1 + random(2) + (size >> 3), (): Resource => {
    const capacity = hasCapacity ? 1 + random(3) : 1;
    const unavailable = times(hasBreaks ? random(3) : 0, (k) => {
      const start = k * (span + 1) + random(span - 2);
      return { start, end: start + 1 + random(2) };
    });
    if (capacity > 1 || !hasChangeovers) return { capacity, unavailable };
    return {
      capacity,
      unavailable,
      changeovers: times(3, (a) => times(3, (b) => (a === b ? 0 : random(4)))),
    };
  });

  const mode = (): Mode => {
    const chosen = [
      ...new Set(times(random(10) ? 1 + (hasTeams ? random(2) : 0) : 0, () => random(resources.length))),
    ];
    const isPlain = ({ capacity, unavailable, changeovers }: Resource) =>
      capacity === 1 && unavailable.length === 0 && !changeovers;
    return {
      duration: chosen.every((resource) => isPlain(resources[resource])) && !random(8) ? 0 : 1 + random(3),
      uses: chosen.map((resource) => ({ resource, amount: 1 + random(resources[resource].capacity) })),
    };
  };

  const rank = times(size, () => random(1000));
  const activities = times(size, (activity): Activity => {
    const release = hasWindows && !random(3) ? random(span) : 0;
    return {
      modes: times(hasChoices ? 1 + random(2) : 1, mode),
      after: [...rank.keys()].filter((other) => rank[other] < rank[activity] && !random(size)),
      release,
      deadline: hasWindows && !random(3) ? release + 2 + random(span) : Infinity,
      family: random(3),
      ...(hasDue &&
        random(5) && { due: { time: random(span + 2) - 1, earlyCost: random(3), lateCost: random(4) } }),
    };
  });
  return { activities, resources, objective: hasDue ? "due" : "makespan" };
}

/** Each job visits each machine once. With more `choices`, an operation may use other machines too. */
export function randomShop(seed: number, jobs: number, machines: number, choices = 1, longest = 99): Project {
  const random = quicklySeeded(seed);
  const activities = times(jobs, (job) => {
    const keys = times(machines, () => random(2 ** 30));
    return [...keys.keys()]
      .sort((a, b) => keys[a] - keys[b])
      .map((machine, op): Activity => {
        const able = new Set([machine, ...times(choices - 1, () => random(machines))]);
        return {
          modes: [...able].map((resource) => ({
            duration: 1 + random(longest),
            uses: [{ resource, amount: 1 }],
          })),
          after: op === 0 ? [] : [job * machines + op - 1],
          release: 0,
          deadline: Infinity,
          family: 0,
        };
      });
  }).flat();
  return {
    activities,
    resources: times(machines, () => ({ capacity: 1, unavailable: [] })),
    objective: "makespan",
  };
}
