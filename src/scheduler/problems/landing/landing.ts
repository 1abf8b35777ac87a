// The aircraft landing family: from a file to a problem, and from a schedule back to landings.
import { failUsage } from "../../../text/diagnostics.js";
import type { Source } from "../../../text/source.js";
import type { Problem } from "../../problem.js";
import type { Command, ScheduleOptions, Task } from "../../result.js";
import { goalOf, networkOf } from "./automata.js";
import { kindsOf } from "./kinds.js";
import { readLandings, type Plane } from "./reader.js";

export function landingProblem(source: Source, { guide, runways = 1 }: ScheduleOptions): Problem {
  if (!Number.isInteger(runways) || runways < 1) failUsage("--runways must be a whole number, at least 1");

  const { planes, costScale } = readLandings(source);
  const airport = { planes, kinds: kindsOf(planes), runways: Math.min(runways, runwaysForTargets(planes)) };
  return {
    network: networkOf(airport),
    goal: goalOf(airport),
    costScale,
    ...(guide !== false && {
      specialist: async (seed: number) => (await import("./specialist.js")).landingSpecialist(airport, seed),
    }),
    tasksOf: (commands) => commands.map(taskOf).sort((a, b) => a.job - b.job),
  };
}

/** With this many runways every plane can land on target, at no cost, so more would only enlarge the zones. */
function runwaysForTargets(planes: readonly Plane[]): number {
  const runways: Plane[][] = [];
  for (const [index, plane] of [...planes.entries()].sort(([, a], [, b]) => a.target - b.target)) {
    const isClear = ({ target, separations }: Plane): boolean => target + separations[index]! <= plane.target;
    const free = runways.find((landed) => landed.every(isClear));
    if (free === undefined) runways.push([plane]);
    else free.push(plane);
  }
  return runways.length;
}

function taskOf({ time, indices: [plane, runway] }: Command): Task {
  return { job: plane!, op: 0, resource: runway!, start: time, end: time };
}
