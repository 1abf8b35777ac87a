// Gives each resource, and each pool of resources that stand in for each other, the propagators that suit it.
import type { Period } from "../../project.js";
import type { Effort } from "../effort.js";
import { TRUE } from "../engine/fields.js";
import { variablesOf, type Claim, type Model } from "../model.js";
import { Axis } from "./axis.js";
import { Breaks } from "./breaks.js";
import { Energy } from "./energy.js";
import { Queue } from "./queue.js";
import { Timetable } from "./timetable.js";

const MOST_POOLS = 24;
const LONGEST_QUEUE = 100;
/** Times any time, it stays exact. */
const LARGEST_ENERGY_CAPACITY = 2 ** 20;

/** Gives what keeps activities out of breaks. */
export function* constrainBreaks({ engine, project, claims: all }: Model): Effort<Breaks[]> {
  const breaks: Breaks[] = [];
  for (const [resource, { unavailable }] of project.resources.entries()) {
    const claims = all[resource]!;
    if (unavailable.length === 0 || claims.length === 0) continue;
    const axes = axesOf(claims, unavailable);
    for (const [index, claim] of claims.entries()) {
      breaks.push(new Breaks(engine.trail, axes, claim, index));
      engine.add(breaks.at(-1)!, variablesOf([claim]));
    }
    yield 100 * claims.length + 20 * unavailable.length;
  }
  return breaks;
}

/** Only speeds up the search. `orders` are the tables of `Orders`, if there are any. */
export function* constrainCapacities(model: Model, orders: readonly (Int32Array | undefined)[] = []): Effort {
  const { engine, project } = model;
  for (const [resource, { capacity, unavailable }] of project.resources.entries()) {
    const claims = model.claims[resource]!;
    const table = orders[resource];
    if (table && claims.length > 2 && claims.length <= LONGEST_QUEUE)
      for (const axis of axesOf(claims, []))
        engine.add(new Queue(engine.trail, axis, claims, table), variablesOf(claims));
    share(model, claims, capacity, unavailable);
    yield 200 * claims.length + 20 * unavailable.length;
  }
  for (const pool of poolsOf(model)) {
    const capacity = pool.reduce((sum, resource) => sum + project.resources[resource]!.capacity, 0);
    share(model, claimsOn(model, new Set(pool)), capacity, commonBreaksOf(model, pool));
    yield 200 * model.tasks.length;
  }
}

function axesOf(claims: readonly Claim[], unavailable: readonly Period[]): Axis[] {
  return [true, false].map((isForwards) => new Axis(claims, unavailable, isForwards));
}

function share(
  { engine }: Model,
  all: readonly Claim[],
  capacity: number,
  unavailable: readonly Period[],
): void {
  const claims = all.filter(({ duration }) => duration > 0);
  if (claims.reduce((sum, { amount }) => sum + amount, 0) <= capacity) return;

  const variables = variablesOf(claims);
  const axes = axesOf(claims, unavailable);
  if (capacity > 1)
    for (const axis of axes) engine.add(new Timetable(engine.trail, axis, claims, capacity), variables);
  if (capacity <= LARGEST_ENERGY_CAPACITY)
    for (const axis of capacity > 1 ? axes.slice(1) : axes)
      engine.add(new Energy(engine.trail, axis, claims, capacity), variables);
}

/** The sets of resources that most activities choose from, and all of those together. */
function poolsOf({ project }: Model): number[][] {
  const pools = new Map<string, { pool: number[]; users: number }>();
  const all = new Set<number>();
  for (const { modes } of project.activities) {
    if (modes.length === 1) continue;
    const counts = new Map<number, number>();
    for (const { uses } of modes)
      for (const { resource } of uses) counts.set(resource, (counts.get(resource) ?? 0) + 1);
    const pool = [...counts.keys()]
      .filter((resource) => counts.get(resource)! < modes.length)
      .sort((a, b) => a - b);
    pools.set(pool.join(), { pool, users: 1 + (pools.get(pool.join())?.users ?? 0) });
    for (const resource of pool) all.add(resource);
  }
  const whole = [...all].sort((a, b) => a - b);
  pools.set(whole.join(), { pool: whole, users: Number.MAX_SAFE_INTEGER });
  return [...pools.values()]
    .filter(({ pool, users }) => pool.length > 1 && users > pool.length)
    .sort((a, b) => b.users - a.users)
    .slice(0, MOST_POOLS)
    .map(({ pool }) => pool);
}

/** What activities take from a pool in whichever mode. */
function claimsOn({ project, tasks }: Model, pool: ReadonlySet<number>): Claim[] {
  return project.activities.flatMap(({ modes }, activity) => {
    let amount = Infinity;
    let duration = Infinity;
    for (const mode of modes) {
      amount = Math.min(
        amount,
        mode.uses.reduce((sum, use) => sum + (pool.has(use.resource) ? use.amount : 0), 0),
      );
      duration = Math.min(duration, mode.duration);
    }
    const { start, end, offset } = tasks[activity]!;
    return amount > 0 ? [{ start, end, offset, activity, present: TRUE, amount, duration }] : [];
  });
}

function commonBreaksOf({ project }: Model, pool: readonly number[]): readonly Period[] {
  const calendars = pool.map((resource) => project.resources[resource]!.unavailable);
  return calendars.reduce((common, calendar) => {
    const ends = new Map(calendar.map(({ start, end }) => [start, end]));
    return common.filter(({ start, end }) => ends.get(start) === end);
  });
}
