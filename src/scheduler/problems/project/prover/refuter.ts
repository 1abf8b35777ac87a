// Shows that a project of any size has no plan, by finding a part of it that has none.
import { precedenceOrderOf, shortestOf, type Project } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { inTurns, type Effort } from "./effort.js";
import { partOf, verdictOn } from "./part.js";
import { leastGapsOf } from "./resources/changeovers.js";

/** The sizes of the slices that are searched, and the turns that each gets. */
const SLICES = [
  { size: 16, turns: 2 },
  { size: 64, turns: 15 },
  { size: 256, turns: 150 },
];
const NONE = -1;

/** What precedences alone leave of each window, and the neighbour that sets each end of it. */
interface Windows {
  readonly releases: number[];
  readonly deadlines: number[];
  readonly pushers: number[];
  readonly pullers: number[];
}

/** It finds no plans, and stops once there is one. */
export function refuter(standing: Standing, seed: number): Method {
  return inTurns(
    function* (): Effort {
      if (yield* hopelessPartOf(standing.project, seed)) standing.raise(Infinity);
    },
    () => standing.best !== undefined || standing.isSettled,
  );
}

/** Activities that have no plan, whether by themselves or with any of the others. Nothing if none are found. */
export function* hopelessPartOf(whole: Project, seed: number): Effort<number[] | undefined> {
  const windows = windowsOf(whole);
  const bounded = byUrgency(windows).filter((activity) => windows.deadlines[activity]! < Infinity);
  if (bounded.length === 0) return undefined;

  const project = yield* withLeastGaps(whole);
  if ((yield* verdictOn(partOf(project, bounded), 0, seed)) === "refuted") return bounded;

  const narrowed = {
    ...project,
    activities: project.activities.map((activity, k) => ({
      ...activity,
      release: windows.releases[k]!,
      deadline: windows.deadlines[k]!,
    })),
  };
  const queues = queuesOf(project, bounded);
  let searched = 1;
  for (const { size, turns } of SLICES) {
    for (const slice of queues
      .filter(({ length }) => length > searched)
      .flatMap((queue) => slicesOf(queue, size)))
      if ((yield* verdictOn(partOf(narrowed, slice), turns, seed)) === "refuted")
        return withChains(slice, windows);
    searched = size;
  }
  const isProper = bounded.length < project.activities.length;
  return isProper && (yield* verdictOn(partOf(project, bounded), Infinity, seed)) === "refuted"
    ? bounded
    : undefined;
}

/** By the latest end that precedences allow. */
export function urgencyOrderOf(project: Project): number[] {
  return byUrgency(windowsOf(project));
}

function byUrgency({ releases, deadlines }: Windows): number[] {
  return [...releases.keys()].sort((a, b) => deadlines[a]! - deadlines[b]! || releases[a]! - releases[b]!);
}

function windowsOf({ activities }: Project): Windows {
  const order = precedenceOrderOf(activities);
  const shortest = activities.map(shortestOf);
  const releases = activities.map(({ release }) => Math.max(0, release));
  const deadlines = activities.map(({ deadline }) => deadline);
  const pushers = activities.map(() => NONE);
  const pullers = activities.map(() => NONE);
  for (const activity of order) {
    for (const before of activities[activity]!.after) {
      const end = releases[before]! + shortest[before]!;
      if (end > releases[activity]!) [releases[activity], pushers[activity]] = [end, before];
    }
  }
  for (const activity of order.toReversed()) {
    const start = deadlines[activity]! - shortest[activity]!;
    for (const before of activities[activity]!.after)
      if (start < deadlines[before]!) [deadlines[before], pullers[before]] = [start, activity];
  }
  return { releases, deadlines, pushers, pullers };
}

/** Each overlaps the next by half. */
function slicesOf(queue: readonly number[], size: number): number[][] {
  const length = Math.max(1, Math.ceil((2 * queue.length) / size) - 1);
  return Array.from({ length }, (_, k) => queue.slice((k * size) / 2, (k * size) / 2 + size));
}

/** With the activities that narrow their windows. */
function withChains(slice: readonly number[], { pushers, pullers }: Windows): number[] {
  const chained = [pushers, pullers].flatMap((neighbours) => {
    const members = new Set(slice);
    for (const activity of members) if (neighbours[activity] !== NONE) members.add(neighbours[activity]!);
    return [...members];
  });
  return [...new Set(chained)];
}

/** To leave an activity out can lengthen a changeover, unless each is as short as any detour. */
function* withLeastGaps(project: Project): Effort<Project> {
  const resources = [];
  for (const [number, resource] of project.resources.entries())
    resources.push(
      resource.changeovers ? { ...resource, changeovers: yield* leastGapsOf(project, number) } : resource,
    );
  return { ...project, resources };
}

/** Those that may use each resource, and all of them, without repeats. */
function queuesOf({ activities, resources }: Project, members: readonly number[]): (readonly number[])[] {
  const queues = resources.map((): number[] => []);
  for (const activity of members) {
    for (const { uses } of activities[activity]!.modes)
      for (const { resource } of uses)
        if (queues[resource]!.at(-1) !== activity) queues[resource]!.push(activity);
  }
  const distinct = new Map([...queues, members].map((queue) => [queue.join(), queue]));
  return [...distinct.values()];
}
