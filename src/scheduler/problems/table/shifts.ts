// Writes out the closures of resources that never stop closing, as far as an optimal plan can reach.
//
// Past the last time that the tables name, only repeats are left, and no task gains by ending later. Take the tasks of a
// plan in the order of their starts, and move each that begins there to its first opening after all earlier ones and a
// changeover, if that is sooner. This breaks no rule and raises no cost. So if there is a plan, an optimal one ends by
// the project's horizon plus each task's longest wait for an opening, and the same holds for any subset of the tasks.
// That time becomes a deadline, which keeps every task within what is written out.
import { horizonOf, type Mode, type Period, type Project } from "../project/project.js";
import type { Parts } from "./activities.js";
import { quoted, type Findings } from "./findings.js";
import type { Periods } from "./periods.js";
import { clockOf, WEEK } from "./repeats.js";
import type { NamedResource } from "./resources.js";
import type { Timeline } from "./timeline.js";

const MOST_PERIODS = 200_000;
/** Enough to hold any opening in full, and the next one like it. */
const WEEKS_OF_A_SAMPLE = 3;

export function withShifts(project: Project, parts: Parts, findings: Findings): Project {
  const { timeline } = parts;
  const owners = parts.plant.owners.map((owner) => (owner && hasShifts(owner) ? owner : undefined));
  const shifted = owners.filter((owner) => owner !== undefined);
  if (shifted.length === 0) return project;

  const openings = shifted.map(({ available }) => ({
    capacity: 1,
    unavailable: onceOf(available, timeline),
  }));
  const reach =
    horizonOf({ ...project, resources: [...project.resources, ...openings] }) +
    totalWait(project, owners, parts, findings);

  let until = 0;
  const activities = project.activities.map((activity) => {
    if (!activity.modes.some(({ uses }) => uses.some(({ resource }) => owners[resource]))) return activity;
    const deadline = Math.min(activity.deadline, reach);
    until = Math.max(until, deadline);
    return { ...activity, deadline };
  });

  refuseTooMany(shifted, until / timeline.scale, findings);
  const resources = project.resources.map((resource, index) => {
    const owner = owners[index];
    const within = (periods: Periods): Period[] => [
      ...onceOf(periods, timeline),
      ...repeatsOf(periods, until, timeline),
    ];
    return owner ? { ...resource, unavailable: closuresOf(owner, within, until) } : resource;
  });
  return { ...project, activities, resources };
}

function isEmpty({ once, repeats }: Periods): boolean {
  return once.length + repeats.length === 0;
}

function hasShifts({ available, unavailable }: NamedResource): boolean {
  return !isEmpty(available) || unavailable.repeats.length > 0;
}

function totalWait(
  { activities }: Project,
  owners: readonly (NamedResource | undefined)[],
  { tasks, timeline }: Parts,
  findings: Findings,
): number {
  const sample = WEEKS_OF_A_SAMPLE * WEEK * timeline.scale;
  const closures = owners.map(
    (owner) => owner && closuresOf(owner, (periods) => repeatsOf(periods, sample, timeline), sample),
  );
  const known = new Map<string, Period[]>();
  const waitOf = ({ duration, uses }: Mode): number | undefined => {
    const held = uses.map(({ resource }) => resource).filter((resource) => closures[resource]?.length);
    if (held.length === 0) return 0;

    const key = held.join();
    if (!known.has(key)) known.set(key, gapsOf(merged(held.flatMap((one) => closures[one]!)), sample));
    const fitting = known.get(key)!.filter(({ start, end }) => end - start >= duration);
    if (fitting.length === 0) return undefined;
    return fitting
      .slice(1)
      .reduce((most, { start }, at) => Math.max(most, start - fitting[at]!.end + duration), 0);
  };
  const mayOpenOnce = ({ uses }: Mode): boolean =>
    uses.some(({ resource }) => owners[resource]?.available.once.length);

  // A mode that fits in no repeated opening can only begin before the last time that is named, and so never moves.
  return activities.reduce((total, { modes }, task) => {
    const waits = modes.flatMap((mode) => waitOf(mode) ?? []);
    const { name } = tasks[task]!;
    if (waits.length === 0 && !modes.some(mayOpenOnce) && findings.admits("no opening"))
      findings.warn(
        name,
        `${quoted(name.text)} takes ${timeline.showDuration(modes[0]!.duration)}, and its resources are never available for so long`,
        "a task is never interrupted: split it into several",
      );
    return total + Math.max(0, ...waits);
  }, 0);
}

function refuseTooMany(shifted: readonly NamedResource[], hours: number, findings: Findings): void {
  let count = 0;
  for (const { available, unavailable } of shifted) {
    for (const { entry, every } of [...available.repeats, ...unavailable.repeats]) {
      count += Math.ceil(hours / every);
      if (count > MOST_PERIODS)
        findings.stop(
          entry,
          `repeated over the ${Math.ceil(hours / 24).toLocaleString("en")} days that a schedule might need, periods number more than ${MOST_PERIODS.toLocaleString("en")}`,
          "give every task a 'deadline': periods are repeated only up to the last one",
        );
    }
  }
}

/** Without dates, `12:00..13:00` is noon of the first day only. */
export function warnOfSingleDays(project: Project, { plant, timeline }: Parts, findings: Findings): void {
  const day = 24 * timeline.scale;
  const horizon = horizonOf(project);
  for (const { available, unavailable } of new Set(plant.owners.filter((owner) => owner !== undefined))) {
    for (const { once } of [available, unavailable]) {
      const { from, start } = once[0] ?? {};
      if (from === undefined || !clockOf(from) || once.some(({ end }) => timeline.at(end) > day)) continue;
      const matters = once === available.once || horizon > timeline.at(start!) + day;
      if (matters && findings.admits("single day", 1))
        findings.warn(
          from,
          "without dates, this period is on the first day only",
          "for every day, write it as in daily 12:00..13:00",
        );
    }
  }
}

function closuresOf(owner: NamedResource, within: (periods: Periods) => Period[], until: number): Period[] {
  const outside = isEmpty(owner.available) ? [] : gapsOf(merged(within(owner.available)), until);
  return merged([...outside, ...within(owner.unavailable)]).filter(({ start }) => start < until);
}

/** Those that come once, in order and from time 0 on. */
export function onceOf({ once }: Periods, timeline: Timeline): Period[] {
  return merged(once.map(({ start, end }) => ({ start: timeline.at(start), end: timeline.at(end) })));
}

function repeatsOf({ repeats }: Periods, until: number, timeline: Timeline): Period[] {
  return repeats.flatMap((repeat) => {
    const step = repeat.every * timeline.scale;
    const length = timeline.at(repeat.end) - timeline.at(repeat.start);
    const periods: Period[] = [];
    // One that began up to two steps ago may still last.
    for (let start = (timeline.at(repeat.start) % step) - 2 * step; start < until; start += step)
      periods.push({ start, end: start + length });
    return periods;
  });
}

function merged(periods: readonly Period[]): Period[] {
  const sorted = periods
    .map(({ start, end }) => ({ start: Math.max(0, start), end }))
    .filter(({ start, end }) => start < end)
    .sort((a, b) => a.start - b.start);

  const joined: typeof sorted = [];
  for (const period of sorted) {
    const last = joined.at(-1);
    if (last !== undefined && period.start <= last.end) last.end = Math.max(last.end, period.end);
    else joined.push(period);
  }
  return joined;
}

/** What merged periods leave of the time from 0 to `until`. */
function gapsOf(periods: readonly Period[], until: number): Period[] {
  return [...periods, { start: until }]
    .map(({ start }, at) => ({ start: periods[at - 1]?.end ?? 0, end: Math.min(start, until) }))
    .filter(({ start, end }) => start < end);
}
