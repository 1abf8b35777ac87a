// The steps in which the times and the cost of some optimal plan come.
import type { Project } from "./project.js";

function commonDivisor(first: number, second: number): number {
  let [a, b] = [first, Math.abs(second)];
  while (b > 0) [a, b] = [b, a % b];
  return a;
}

/** With its order fixed a plan is a system of differences, whose best solution is a sum of the given times. */
export function timeGrainOf({ activities, resources, objective }: Project): number {
  let grain = 0;
  const include = (time: number): void => {
    if (grain !== 1 && Number.isFinite(time)) grain = commonDivisor(grain, time);
  };

  for (const { modes, release, deadline, due } of activities) {
    include(release);
    for (const { duration } of modes) include(duration);
    if (objective === "due") [deadline, due?.time ?? 0].forEach(include);
  }
  for (const { unavailable } of resources)
    for (const { start, end } of unavailable) [start, end].forEach(include);
  for (const table of new Set(resources.map(({ changeovers = [] }) => changeovers)))
    for (const row of table) row.forEach(include);
  return grain || 1;
}

export function costGrainOf(project: Project): number {
  const rates = project.activities.flatMap(({ due }) => (due ? [due.earlyCost, due.lateCost] : []));
  return timeGrainOf(project) * (rates.reduce(commonDivisor, 0) || 1);
}
