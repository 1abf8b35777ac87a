// The rules of a project, followed naively, and its optimum by trying every start.
import type { Plan, Project } from "../../../src/scheduler/problems/project/project.js";

type Placed = { activity: number; start: number; end: number; mode: number };

const amountOf = (project: Project, { activity, mode }: Placed, resource: number) =>
  project.activities[activity].modes[mode].uses.find((use) => use.resource === resource)?.amount ?? 0;

/** Rules that no further activity can mend. */
function clash(project: Project, placed: Placed[], one: Placed): string | undefined {
  const { release, deadline, after, modes } = project.activities[one.activity];
  if (one.start < Math.max(0, release) || one.end > deadline) return `${one.activity} is outside its window`;
  for (const other of placed) {
    if (after.includes(other.activity) && other.end > one.start)
      return `${one.activity} is before ${other.activity}`;
    if (project.activities[other.activity].after.includes(one.activity) && one.end > other.start)
      return `${other.activity} is before ${one.activity}`;
  }
  for (const { resource, amount } of modes[one.mode].uses) {
    const { capacity, unavailable } = project.resources[resource];
    const overlaps = ({ start, end }) => start < one.end && one.start < end;
    if (unavailable.some(overlaps)) return `${one.activity} uses ${resource} while it is unavailable`;
    const rivals = placed.filter(
      (other) => other !== one && overlaps(other) && amountOf(project, other, resource),
    );
    if (capacity === 1 && rivals.length > 0) return `${one.activity} overlaps ${rivals[0].activity}`;
    for (const time of rivals.map(({ start }) => Math.max(start, one.start))) {
      const active = rivals.filter(({ start, end }) => start <= time && time < end);
      if (active.reduce((sum, other) => sum + amountOf(project, other, resource), amount) > capacity)
        return `${resource} is overloaded at ${time}`;
    }
  }
  return undefined;
}

function hastyChangeover(project: Project, placed: Placed[]): string | undefined {
  const family = ({ activity }: Placed) => project.activities[activity].family;
  for (const [resource, { changeovers }] of project.resources.entries()) {
    if (!changeovers) continue;
    const users = placed.filter((one) => amountOf(project, one, resource)).sort((a, b) => a.start - b.start);
    for (let k = 1; k < users.length; k++) {
      if (users[k].start - users[k - 1].end < changeovers[family(users[k - 1])][family(users[k])])
        return `${users[k].activity} follows ${users[k - 1].activity} without its changeover`;
    }
  }
  return undefined;
}

const place = (project: Project, activity: number, mode: number, start: number): Placed => ({
  activity,
  mode,
  start,
  end: start + project.activities[activity].modes[mode].duration,
});

export function brokenRule(project: Project, { starts, modes }: Plan): string | undefined {
  const placed = project.activities.map((_, activity) =>
    place(project, activity, modes[activity], starts[activity]),
  );
  return placed.map((one) => clash(project, placed, one)).find(Boolean) ?? hastyChangeover(project, placed);
}

/** `Infinity` if there is no plan. For some five short activities. */
export function optimumOf(project: Project): number {
  const { activities, resources, objective } = project;
  const longestChangeover = Math.max(0, ...resources.flatMap(({ changeovers = [] }) => changeovers.flat()));
  const horizon = activities.reduce(
    (sum, { modes }) => sum + longestChangeover + Math.max(...modes.map(({ duration }) => duration)),
    Math.max(
      0,
      ...activities.flatMap(({ release, due }) => [release, due?.time ?? 0]),
      ...resources.flatMap(({ unavailable }) => unavailable.map(({ end }) => end)),
    ),
  );

  let best = Infinity;
  const search = (placed: Placed[], cost: number) => {
    if (placed.length === activities.length) {
      if (!hastyChangeover(project, placed)) best = cost;
      return;
    }
    const { modes, due } = activities[placed.length];
    for (let start = 0; start <= horizon; start++) {
      for (const mode of modes.keys()) {
        const one = place(project, placed.length, mode, start);
        const missed = due
          ? Math.max((due.time - one.end) * due.earlyCost, (one.end - due.time) * due.lateCost)
          : 0;
        const total = objective === "makespan" ? Math.max(cost, one.end) : cost + missed;
        if (total < best && !clash(project, placed, one)) search([...placed, one], total);
      }
    }
  };
  // Without this, each way to place the first activities would be tried before a hopeless last one.
  const fitsAlone = (activity: number) =>
    activities[activity].modes.some((_, mode) =>
      Array.from({ length: horizon + 1 }).some(
        (_, start) => !clash(project, [], place(project, activity, mode, start)),
      ),
    );
  if (activities.every((_, activity) => fitsAlone(activity))) search([], 0);
  return best + 0;
}
