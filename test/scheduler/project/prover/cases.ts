// Variations on seeded projects, and a way to run a method that checks all that it says.
import { quicklySeeded, type Random } from "../../../../src/machine/random.js";
import type { Activity, Mode, Project } from "../../../../src/scheduler/problems/project/project.js";
import { Standing, type Method } from "../../../../src/scheduler/problems/project/standing.js";
import { brokenRule } from "../oracle.js";
import { randomProject } from "../random-project.js";

export const MACHINE = { capacity: 1, unavailable: [] };

export const range = (length: number) => Array.from({ length }, (_, k) => k);

export const on = (duration: number, resource = 0): Mode => ({ duration, uses: [{ resource, amount: 1 }] });

export function activity(modes: Mode[], rest: Partial<Activity> = {}): Activity {
  return { modes, after: [], release: 0, deadline: Infinity, family: 0, ...rest };
}

/** Throws on any plan that breaks a rule. */
export class CheckedStanding extends Standing {
  override offer(plan: Parameters<Standing["offer"]>[0]): boolean {
    const rule = brokenRule(this.project, plan);
    if (rule) throw new Error(rule);
    return super.offer(plan);
  }
}

export function solved(
  project: Project,
  start: (standing: Standing) => Method | undefined,
  turns = 1000,
): Standing {
  const standing = new CheckedStanding(project);
  const method = start(standing);
  while (turns-- > 0 && method?.advance());
  return standing;
}

/** With `noise`, durations and due times lose their common divisor. */
export function scaled(project: Project, time: number, cost: number, noise: Random = () => 0): Project {
  return {
    ...project,
    activities: project.activities.map(({ release, deadline, due, modes, ...rest }) => ({
      ...rest,
      release: release * time,
      deadline: deadline * time,
      due: due && {
        time: due.time * time + noise(time),
        earlyCost: due.earlyCost * cost,
        lateCost: due.lateCost * cost,
      },
      modes: modes.map(({ duration, uses }) => ({
        duration: duration && duration * time - noise(time),
        uses,
      })),
    })),
    resources: project.resources.map(({ capacity, unavailable, changeovers }) => ({
      capacity,
      unavailable: unavailable.map(({ start, end }) => ({ start: start * time, end: end * time })),
      changeovers: changeovers?.map((row) => row.map((changeover) => changeover * time)),
    })),
  };
}

/** A `randomProject`, often with twin activities, twin resources, or a single machine. */
export function variedProject(seed: number, size: number): Project {
  const random = quicklySeeded(seed + 1);
  let project = randomProject(seed, size);
  if (random(3) === 0) project = withTwinActivities(project);
  if (random(5) === 0) return onOneMachine(project, random);
  return random(3) === 0 ? withTwinResource(project) : project;
}

function withTwinActivities(project: Project): Project {
  const activities = project.activities.map(({ release, due }, k, all) => {
    const twin = all[k & ~1];
    return { ...twin, after: [], release, due: twin.due && { ...twin.due, time: due?.time ?? 0 } };
  });
  return { ...project, activities };
}

function withTwinResource(project: Project): Project {
  const { activities, resources } = project;
  const moved = ({ duration, uses }: Mode) => ({
    duration,
    uses: uses.map(({ resource, amount }) => ({ resource: resource || resources.length, amount })),
  });
  const doubled = (mode: Mode) =>
    mode.uses.some(({ resource }) => resource === 0) ? [mode, moved(mode)] : [mode];
  return {
    ...project,
    resources: [...resources, resources[0]],
    activities: activities.map((one) => ({ ...one, modes: one.modes.flatMap(doubled) })),
  };
}

function onOneMachine(project: Project, random: Random): Project {
  return {
    ...project,
    resources: [{ ...project.resources[0], ...MACHINE }],
    activities: project.activities.map((one) => ({
      ...one,
      modes: [on(1 + random(4))],
      release: one.release >> 2,
      deadline: 2 * one.deadline,
      due: one.due && { ...one.due, earlyCost: 0 },
    })),
  };
}

/** Tasks with due times, each of which may use any of the machines. */
export function tardinessTable(seed: number, size: number, machines: number, earlyCost = 0): Project {
  const random = quicklySeeded(seed);
  const span = Math.floor((12 * size) / machines);
  const activities = range(size).map(() => {
    const duration = 3 + random(20);
    const due = { time: (span >> 2) + random(span >> 1), earlyCost, lateCost: 1 + random(5) };
    return activity(
      range(machines).map((machine) => on(duration, machine)),
      { due },
    );
  });
  return { activities, resources: range(machines).map(() => MACHINE), objective: "due" };
}
