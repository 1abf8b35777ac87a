// The task table: from the text that a spreadsheet saves to a project, and from a plan back.
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import { compare, rational, subtract, type Rational } from "../../../automata/rational.js";
import type { Problem } from "../../../text/diagnostics.js";
import type { Source, Span } from "../../../text/source.js";
import type { ConflictingTask, NamedTask } from "../../result.js";
import type { Plan, Project } from "../project/project.js";
import { buildProject, checkRange, refuseTimes, type Measure } from "./activities.js";
import { warnOfFamilies, warnOfResources } from "./agreement.js";
import { readDemands, showDemand } from "./demands.js";
import { Findings, type Entry } from "./findings.js";
import type { TaskColumn } from "./headings.js";
import { Notation, type Survey } from "./notation.js";
import { endsOf } from "./periods.js";
import { buildPlant } from "./plant.js";
import { readPrecedence } from "./precedence.js";
import { conflictOf, csvOf, tasksOf } from "./report.js";
import { readResources, readResourceSheet, type ResourceSheet, type Roster } from "./resources.js";
import type { Sheet } from "./sheet.js";
import { warnOfSingleDays, withShifts } from "./shifts.js";
import { warnOfSlips } from "./slips.js";
import { readTasks, readTaskSheet, type TaskRow } from "./tasks.js";
import { Timeline } from "./timeline.js";
import { warnOfResourceColumns, warnOfTaskColumns } from "./unread.js";

export interface TaskTable {
  readonly project: Project;
  /** The project's units of time in one of the user's, which is the hour if `inHours`. As small as is exact. */
  readonly timeScale: number;
  /** The project's units of cost in one of the user's. For a makespan it is `timeScale`. */
  readonly costScale: number;
  /** Durations are `h:mm` or in several units, or times are dates or `h:mm`. */
  readonly inHours: boolean;
  /** Of each activity, in the order of the rows. */
  readonly names: readonly string[];
  readonly spans: readonly Span[];
  /** Of each of the project's resources. Those that stand for a part of one are called `Oven #2` or `Oven (setup)`. */
  readonly resourceNames: readonly string[];
  readonly warnings: readonly Problem[];
  /** In the order of the rows. */
  tasksOf(plan: Plan): NamedTask[];
  /** It begins with a byte-order mark. */
  csvOf(plan: Plan): string;
  /** What an activity holds in one of its modes, as in `Oven+Crew*2`. */
  showMode(activity: number, mode: number): string;
  /** What binds each of these activities, as the table says it. */
  conflictOf(members: readonly number[]): ConflictingTask[];
  /** A whole number of the project's units, as the table writes durations. */
  showDuration(units: number): string;
}

export interface TableOptions {
  readonly resources?: Source | undefined;
  /** No task starts before this time, unless `start` pins it. */
  readonly now?: string | undefined;
}

export function readTaskTable(source: Source, options: TableOptions): TaskTable {
  const findings = new Findings();
  const sheet = readTaskSheet(source, findings);
  const resourceSheet = options.resources && readResourceSheet(options.resources, findings);
  const nowEntry = options.now === undefined ? undefined : { text: options.now.trim() };
  const survey = surveyOf(sheet, resourceSheet, nowEntry);
  const notation = new Notation(survey, findings);

  const tasks = readTasks(sheet, notation, findings);
  const after = readPrecedence(tasks, findings);
  const roster = readResources(resourceSheet, notation, findings);
  const demands = readDemands(tasks, roster, findings);
  const now = nowEntry && notation.time(nowEntry, "start");
  const origin = originOf(tasks, nowEntry, now, notation, findings);
  findings.failOnAny();
  warnOfSlips(survey, tasks, notation, findings);
  warnOfTaskColumns(sheet, tasks, roster, findings);
  if (resourceSheet) warnOfResourceColumns(resourceSheet, findings);
  warnOfResources(roster, resourceSheet !== undefined, findings);
  warnOfFamilies(tasks, roster, findings);

  const measures = measuresOf(tasks, roster, origin);
  if (nowEntry && now) measures.push({ entry: nowEntry, value: subtract(now, origin) });
  const timeline = new Timeline(
    origin,
    measures.map(({ value }) => value),
    notation,
    notation.markOf(source),
  );
  if (timeline.scale > LARGEST_CLOCK_BOUND) refuseTimes(measures, timeline.scale, findings);
  findings.failOnAny();

  const parts = { tasks, after, timeline, now, plant: buildPlant(tasks, demands, timeline, findings) };
  const { project: unshifted, costScale } = buildProject(parts, findings);
  warnOfSingleDays(unshifted, parts, findings);
  const project = withShifts(unshifted, parts, findings);
  checkRange(project, parts, measures, findings);
  findings.failOnAny();

  const reading = { ...parts, sheet, project, costScale, nowEntry };
  return {
    project,
    timeScale: timeline.scale,
    costScale,
    inHours: notation.inHours,
    names: tasks.map(({ name }) => name.text),
    spans: tasks.map(({ name }) => name.span),
    resourceNames: parts.plant.resourceNames,
    warnings: findings.warnings,
    tasksOf: (plan) => tasksOf(reading, plan),
    csvOf: (plan) => csvOf(reading, plan),
    showMode: (activity, mode) => showDemand(parts.plant.ways[activity]![mode]!.demand),
    conflictOf: (members) => conflictOf(reading, members),
    showDuration: (units) => timeline.showDuration(units),
  };
}

const TIMES = ["release", "start", "due", "deadline"] as const;

function surveyOf(
  tasks: Sheet<TaskColumn>,
  resources: ResourceSheet | undefined,
  now: Entry | undefined,
): Survey {
  const ofTasks = (...columns: TaskColumn[]): Entry[] =>
    tasks.rows.flatMap(({ values }) => columns.flatMap((column) => values[column] ?? []));
  const ofResources = (column: "changeover" | "capacity"): Entry[] =>
    resources?.rows.flatMap(({ values }) => values[column] ?? []) ?? [];
  const periods =
    resources?.periods.flatMap(({ available, unavailable }) =>
      [...available, ...unavailable].flatMap(endsOf),
    ) ?? [];
  const sheets = resources ? [tasks, resources] : [tasks];
  return {
    durations: [...ofTasks("duration"), ...ofResources("changeover")],
    times: [...ofTasks(...TIMES), ...(now ? [now] : []), ...periods],
    amounts: [...ofTasks("late cost", "early cost"), ...ofResources("capacity")],
    planned: ofTasks("planned start", "planned end"),
    separators: new Map(sheets.map(({ header, separator }) => [header[0]!.span.source, separator])),
  };
}

/** Time 0. With dates it is the earliest time at which anything may start, or else at which an earlier plan began. */
function originOf(
  tasks: readonly TaskRow[],
  nowEntry: Entry | undefined,
  now: Rational | undefined,
  notation: Notation,
  findings: Findings,
): Rational {
  if (notation.dateForm === undefined) {
    for (const { start, values } of tasks) {
      if (start && start.numerator < 0) findings.error(values.start!, "a task cannot start before time 0");
    }
    const free = tasks.find(({ values }) => !(values.release ?? values.start ?? values.after));
    if (free && !now && notation.times.some(({ kind }) => kind === "clock"))
      findings.warn(
        free.name,
        "times count from 0:00, and this task may start then",
        "if work begins later, say when, as in --now 8:00",
      );
    return rational(0);
  }

  const given = [now, ...tasks.flatMap(({ release, start }) => [release, start])].filter(
    (time) => time !== undefined,
  );
  const isGiven = nowEntry !== undefined || tasks.some(({ values }) => values.release ?? values.start);
  const starts = isGiven
    ? given
    : tasks.flatMap(
        ({ values }) => (values["planned start"] && notation.plannedDate(values["planned start"])) ?? [],
      );
  if (!isGiven && starts.length === 0) {
    const dated = tasks.flatMap(({ values }) => values.due ?? values.deadline ?? [])[0] ?? tasks[0]?.name;
    if (dated)
      findings.error(
        dated,
        "times are dates, but nothing says when work can begin",
        "add --now with a date and time, or give a task a 'release' or a 'start'",
      );
  }
  return starts.reduce((a, b) => (compare(a, b) <= 0 ? a : b), starts[0] ?? rational(0));
}

/** Every value that must come to a whole number of steps. */
function measuresOf(tasks: readonly TaskRow[], roster: Roster, origin: Rational): Measure[] {
  const measures: Measure[] = [];
  for (const task of tasks) {
    measures.push({ entry: task.values.duration!, value: task.duration });
    for (const column of TIMES) {
      const time = task[column];
      if (time) measures.push({ entry: task.values[column]!, value: subtract(time, origin) });
    }
  }

  for (const { available, unavailable, changeovers } of roster.all.filter(
    ({ isNamedByTask }) => isNamedByTask,
  )) {
    for (const { entry, time } of changeovers.values()) measures.push({ entry, value: time });
    for (const { from, to, start, end } of [...available.once, ...unavailable.once]) {
      if (from && compare(start, origin) > 0) measures.push({ entry: from, value: subtract(start, origin) });
      if (compare(end, origin) > 0) measures.push({ entry: to, value: subtract(end, origin) });
    }
    for (const { entry, start, end } of [...available.repeats, ...unavailable.repeats]) {
      for (const { numerator, denominator } of [subtract(start, origin), subtract(end, origin)])
        measures.push({ entry, value: rational(numerator % denominator, denominator) });
    }
  }
  return measures;
}
