// Short ways to write projects by hand, and to run a method on them.
import type {
  Activity,
  Mode,
  Project,
  Resource,
} from "../../../../src/scheduler/problems/project/project.js";
import type { Method } from "../../../../src/scheduler/problems/project/standing.js";

export const times = <Item>(length: number, make: (index: number) => Item) =>
  Array.from({ length }, (_, k) => make(k));

/** A mode on each of the resources. */
export const on = (duration: number, ...resources: number[]): Mode[] =>
  resources.map((resource) => ({ duration, uses: [{ resource, amount: 1 }] }));

export const activity = (modes: Mode[], more: Partial<Activity> = {}): Activity => ({
  modes,
  after: [],
  release: 0,
  deadline: Infinity,
  family: 0,
  ...more,
});

export const machine = (more: Partial<Resource> = {}): Resource => ({
  capacity: 1,
  unavailable: [],
  ...more,
});

export const project = (activities: Activity[], resources: Resource[]): Project => ({
  activities,
  resources,
  objective: activities.some(({ due }) => due) ? "due" : "makespan",
});

/** Every time multiplied, and one more activity that is too short to matter but leaves them no common divisor. */
export function stretched({ activities, resources, objective }: Project, factor: number): Project {
  const longer = activities.map(({ modes, release, deadline, due, ...rest }) => ({
    ...rest,
    modes: modes.map(({ duration, uses }) => ({ duration: duration * factor, uses })),
    release: release * factor,
    deadline: deadline * factor,
    due: due && { ...due, time: due.time * factor },
  }));
  return {
    objective,
    activities: [...longer, activity([{ duration: 1, uses: [] }])],
    resources: resources.map(({ capacity, unavailable, changeovers }) => ({
      capacity,
      unavailable: unavailable.map(({ start, end }) => ({ start: start * factor, end: end * factor })),
      changeovers: changeovers?.map((row) => row.map((time) => time * factor)),
    })),
  };
}

export function run(method: Method, advances: number, isDone = () => false): void {
  for (let advance = 0; advance < advances && !isDone() && method.advance(); advance++);
}
