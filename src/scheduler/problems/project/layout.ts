// A project in flat arrays, with its modes and uses numbered throughout, for the loops that read it millions of times.
import { Waiting } from "../../../zones/waiting.js";
import { precedenceOrderOf, shortestOf, successorsOf, type Plan, type Project } from "./project.js";
import { Calendar } from "./calendar.js";

/** Later than any time of any plan, and still a small integer. */
export const FAR = 2 ** 30 - 1;
export const NONE = -1;

/** The neighbours of `a` are `items[first[a]]` up to, and without, `items[first[a + 1]]`. */
export interface Arcs {
  readonly first: Int32Array;
  readonly items: Int32Array;
}

function firstsOf(lists: readonly (readonly unknown[])[]): Int32Array {
  const first = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (first[index + 1] = first[index]! + list.length));
  return first;
}

function arcsOf(lists: readonly (readonly number[])[]): Arcs {
  return { first: firstsOf(lists), items: new Int32Array(joined(lists)) };
}

/** Several times as fast as `flat`. */
function joined<Item>(lists: readonly (readonly Item[])[]): Item[] {
  const all: Item[] = [];
  for (const list of lists) for (const item of list) all.push(item);
  return all;
}

export class Layout {
  readonly size: number;
  readonly before: Arcs;
  readonly behind: Arcs;
  /** Each activity after those that it waits for. */
  readonly order: Int32Array;

  // For each activity. One without a due time has no costs.
  readonly release: Int32Array;
  readonly deadline: Int32Array;
  readonly family: Int32Array;
  readonly due: Float64Array;
  readonly earlyCost: Float64Array;
  readonly lateCost: Float64Array;
  readonly shortest: Int32Array;
  readonly firstMode: Int32Array;

  // For each mode.
  readonly duration: Int32Array;
  readonly firstUse: Int32Array;
  readonly calendar: Calendar;

  // For each use.
  readonly resource: Int32Array;
  readonly amount: Float64Array;

  /** For each resource. */
  readonly changeovers: (readonly (readonly number[])[] | undefined)[];

  readonly hasEarlyCosts: boolean;
  /** At least 1. */
  readonly meanDuration: number;

  constructor(readonly project: Project) {
    const { activities, resources } = project;
    const modes = joined(activities.map((activity) => activity.modes));
    const uses = joined(modes.map((mode) => mode.uses));
    const clamped = (time: number): number => Math.max(-FAR, Math.min(FAR, time));

    this.size = activities.length;
    this.before = arcsOf(activities.map(({ after }) => after));
    this.behind = arcsOf(successorsOf(activities));
    this.order = new Int32Array(precedenceOrderOf(activities));

    this.release = new Int32Array(activities.map(({ release }) => clamped(release)));
    this.deadline = new Int32Array(activities.map(({ deadline }) => clamped(deadline)));
    this.family = new Int32Array(activities.map(({ family }) => family));
    this.due = new Float64Array(activities.map(({ due }) => due?.time ?? FAR));
    this.earlyCost = new Float64Array(activities.map(({ due }) => due?.earlyCost ?? 0));
    this.lateCost = new Float64Array(activities.map(({ due }) => due?.lateCost ?? 0));
    this.shortest = new Int32Array(activities.map(shortestOf));
    this.firstMode = firstsOf(activities.map((activity) => activity.modes));

    this.duration = new Int32Array(modes.map(({ duration }) => duration));
    this.firstUse = firstsOf(modes.map((mode) => mode.uses));
    this.calendar = new Calendar(modes, resources);
    this.resource = new Int32Array(uses.map(({ resource }) => resource));
    this.amount = new Float64Array(uses.map(({ amount }) => amount));
    this.changeovers = resources.map(({ changeovers }) => changeovers);

    this.hasEarlyCosts = this.earlyCost.some((cost) => cost > 0);
    this.meanDuration = Math.max(1, this.shortest.reduce((sum, time) => sum + time, 0) / (this.size || 1));
  }

  /** The work of building it, or anything else that looks at all of it. */
  get weight(): number {
    return 500 * (this.size + this.resource.length) + 50 * this.before.items.length;
  }

  modeIn({ modes }: Plan, activity: number): number {
    return this.firstMode[activity]! + modes[activity]!;
  }

  endIn(plan: Plan, activity: number): number {
    return plan.starts[activity]! + this.duration[this.modeIn(plan, activity)]!;
  }

  /** Given the ends of its predecessors. */
  readyTime(activity: number, ends: Int32Array): number {
    const { first, items } = this.before;
    let time = this.release[activity]!;
    for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
      time = Math.max(time, ends[items[arc]!]!);
    return time;
  }

  isPinned(activity: number): boolean {
    return this.release[activity]! + this.shortest[activity]! === this.deadline[activity];
  }

  /** The least key first, of those whose predecessors have all been listed. */
  listBy(keyOf: (activity: number) => number): Int32Array {
    const { before, behind } = this;
    const list = new Int32Array(this.size);
    const waits = list.map((_, activity) => before.first[activity + 1]! - before.first[activity]!);
    const eligible = new Waiting();
    waits.forEach((count, activity) => count === 0 && eligible.push(activity, keyOf(activity), -activity));

    for (let place = 0; place < list.length; place++) {
      const activity = (list[place] = eligible.pop());
      for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++) {
        const next = behind.items[arc]!;
        if (--waits[next]! === 0) eligible.push(next, keyOf(next), -next);
      }
    }
    return list;
  }

  /** By start. What takes no time goes before what starts at the same time. */
  listOf(plan: Plan): Int32Array {
    return this.listBy(
      (activity) => 2 * plan.starts[activity]! + Math.sign(this.duration[this.modeIn(plan, activity)]!),
    );
  }
}

/** The same rules with time running backwards: an activity that ends at `t` here starts at `-t` there. */
export function mirrorOf({ activities, resources }: Project): Project {
  const successors = successorsOf(activities);
  const transposed = new Map<object, number[][]>();
  for (const { changeovers: table } of resources) {
    if (table === undefined || transposed.has(table)) continue;
    transposed.set(
      table,
      table.map((_, to) => table.map((row) => row[to]!)),
    );
  }

  return {
    objective: "makespan",
    activities: activities.map(({ modes, release, deadline, family }, activity) => ({
      modes,
      after: successors[activity]!,
      release: -deadline,
      deadline: -release,
      family,
    })),
    resources: resources.map(({ capacity, unavailable, changeovers }) => ({
      capacity,
      unavailable: unavailable.map(({ start, end }) => ({ start: -end, end: -start })).reverse(),
      changeovers: changeovers && transposed.get(changeovers),
    })),
  };
}
