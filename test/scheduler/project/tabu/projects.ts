// Seeded projects within the tabu search's scope.
import { quicklySeeded } from "../../../../src/machine/random.js";
import type { Project } from "../../../../src/scheduler/problems/project/project.js";
import { randomProject } from "../random-project.js";

/** Keeps the precedences, releases, choices and changeovers. In every third, many modes take no time. */
export function plainProject(seed: number, size: number): Project {
  const { activities, resources } = randomProject(seed, size);
  const random = quicklySeeded(seed + 1);
  return {
    objective: "makespan",
    resources: resources.map(({ changeovers }) => ({ capacity: 1, unavailable: [], changeovers })),
    activities: activities.map(({ modes, after, release, family }) => ({
      after,
      release,
      family,
      deadline: Infinity,
      modes: modes.map(({ duration, uses: [use] }) => ({
        duration: seed % 3 === 0 && !resources[use?.resource]?.changeovers && random(2) ? 0 : duration,
        uses: use ? [{ resource: use.resource, amount: 1 }] : [],
      })),
    })),
  };
}
