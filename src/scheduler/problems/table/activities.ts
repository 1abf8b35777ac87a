// Makes a project of the rows, in whole numbers, and refuses one whose times or costs would not stay exact.
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import { multiply, rational, type Rational } from "../../../automata/rational.js";
import { costOfEnd, horizonOf, type Activity, type Project } from "../project/project.js";
import { quoted, type Entry, type Findings } from "./findings.js";
import { commonDenominator, scaled } from "./numbers.js";
import type { Plant } from "./plant.js";
import type { TaskRow } from "./tasks.js";
import type { Timeline } from "./timeline.js";

const LARGEST_RATE = 2 ** 31 - 1;

export interface Parts {
  readonly tasks: readonly TaskRow[];
  readonly after: readonly (readonly number[])[];
  readonly plant: Plant;
  readonly timeline: Timeline;
  readonly now: Rational | undefined;
}

export function buildProject(parts: Parts, findings: Findings): { project: Project; costScale: number } {
  const { tasks, plant, timeline } = parts;
  const perStep = (cost: Rational): Rational => multiply(cost, rational(1, timeline.scale));
  const costs = tasks.flatMap(({ due, earlyCost, lateCost }) => (due ? [earlyCost, lateCost] : []));
  const objective = costs.length > 0 ? "due" : "makespan";
  const costScale =
    objective === "due" ? commonDenominator(costs.map(perStep), Number.MAX_SAFE_INTEGER) : timeline.scale;

  const activities = tasks.map(({ due, earlyCost, lateCost, values }, task): Activity => {
    const activity = activityOf(parts, task);
    if (due === undefined) return activity;

    const rateOf = (cost: Rational, cell: Entry = values.due!): number => {
      const rate = scaled(perStep(cost), costScale);
      if ((rate > LARGEST_RATE || !Number.isSafeInteger(costScale)) && findings.admits("rate", 1))
        findings.error(
          cell,
          "this cost is too large beside the finest decimal of any cost",
          "round the costs, or give them in a larger unit",
        );
      return rate;
    };
    const rates = {
      earlyCost: rateOf(earlyCost, values["early cost"]),
      lateCost: rateOf(lateCost, values["late cost"]),
    };
    return { ...activity, due: { time: timeline.at(due), ...rates } };
  });
  return { project: { activities, resources: plant.resources, objective }, costScale };
}

function activityOf({ tasks, after, plant, timeline, now }: Parts, task: number): Activity {
  const row = tasks[task]!;
  const duration = timeline.length(row.duration);
  const earliest = [row.release, row.start ?? now].map((time) => (time ? timeline.at(time) : 0));
  const deadline = Math.min(
    row.deadline ? timeline.at(row.deadline) : Infinity,
    row.start ? timeline.at(row.start) + duration : Infinity,
  );
  return {
    modes: plant.ways[task]!.map(({ uses }) => ({ duration, uses })),
    after: after[task]!,
    release: Math.max(0, ...earliest),
    // No plan lasts until a deadline such as the year 9999, and none ends before 0.
    deadline: deadline > LARGEST_CLOCK_BOUND ? Infinity : Math.max(-1, deadline),
    family: plant.families[task]!,
  };
}

/** A value, as a length or as a distance from time 0, with the cell that gives it. */
export interface Measure {
  readonly entry: Entry;
  readonly value: Rational;
}

export function checkRange(
  project: Project,
  { tasks, timeline }: Parts,
  measures: readonly Measure[],
  findings: Findings,
): void {
  const horizon = horizonOf(project);
  const farthest = project.activities.reduce(
    (most, { due }) => Math.max(most, Math.abs(due?.time ?? 0)),
    horizon,
  );
  if (farthest > LARGEST_CLOCK_BOUND) return refuseTimes(measures, timeline.scale, findings);

  let worst = 0;
  for (const [task, { due }] of project.activities.entries()) {
    if (due !== undefined) worst += Math.max(costOfEnd(due, 0), costOfEnd(due, horizon));
    if (worst <= Number.MAX_SAFE_INTEGER) continue;
    const { values } = tasks[task]!;
    const message =
      "with this task, a schedule could cost more than can be counted exactly (2^53 of the finest step)";
    return findings.error(
      values["late cost"] ?? values.due!,
      message,
      "round the costs and times, or give costs in a larger unit",
    );
  }
}

/** Blames the finest value or the largest, whichever is further from 1. */
export function refuseTimes(measures: readonly Measure[], scale: number, findings: Findings): void {
  const sizeOf = ({ value: { numerator, denominator } }: Measure): number =>
    Math.abs(Number(numerator) / Number(denominator));
  const finest = measures.reduce((a, b) => (b.value.denominator > a.value.denominator ? b : a));
  const largest = measures.reduce((a, b) => (sizeOf(b) > sizeOf(a) ? b : a));
  const limit = `a schedule spans at most ${LARGEST_CLOCK_BOUND.toLocaleString("en")} steps of time`;

  if (scale > sizeOf(largest)) {
    const message = `${quoted(finest.entry.text)} makes the steps of time too fine: ${limit}`;
    findings.error(finest.entry, message, "round durations and times to fewer decimals");
  } else {
    const message = `with ${quoted(largest.entry.text)}, the times and durations add up to too much: ${limit}`;
    findings.error(
      largest.entry,
      message,
      scale > 1 ? `a step is 1/${scale} here: round durations and times` : "give them in a larger unit",
    );
  }
}
