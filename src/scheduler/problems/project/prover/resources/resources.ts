// Gives each resource, and each pool of resources that stand in for each other, the propagators that suit it.
import type { Period } from "../../project.js";
import { TRUE } from "../engine/trail.js";
import { P } from "../engine/tune.js";
import { variablesOf, type Claim, type Model } from "../model.js";
import { Axis } from "./axis.js";
import { Breaks } from "./breaks.js";
import { Energy } from "./energy.js";
import { Timetable } from "./timetable.js";

const MOST_POOLS = 24;
/** Times any time, it stays exact. */
const LARGEST_ENERGY_CAPACITY = 2 ** 20;

/** Yields its work, and gives what keeps activities out of breaks. */
export function* constrainResources(model: Model, isPlain: boolean): Generator<number, Breaks[]> {
  const { engine, project } = model;
  const breaks: Breaks[] = [];
  for (const [resource, { capacity, unavailable }] of project.resources.entries()) {
    const claims = model.claims[resource]!;
    if (unavailable.length > 0 && claims.length > 0) {
      const axes = axesOf(claims, unavailable);
      for (const [index, claim] of claims.entries()) {
        breaks.push(new Breaks(engine.trail, axes, claim, index));
        engine.add(breaks.at(-1)!, variablesOf([claim]));
      }
    }
    if (!isPlain) share(model, claims, capacity, unavailable);
    yield 200 * claims.length + 20 * unavailable.length;
  }
  for (const pool of isPlain ? [] : poolsOf(model)) {
    const capacity = pool.reduce((sum, resource) => sum + project.resources[resource]!.capacity, 0);
    share(model, claimsOn(model, new Set(pool)), capacity, commonBreaksOf(model, pool));
    yield 200 * model.tasks.length;
  }
  return breaks;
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
  if (claims.length > 2 && capacity <= LARGEST_ENERGY_CAPACITY && P.ef)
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
