// What the headings of the two tables mean, and which line of a file holds them.

/** For each column, its headings. Where a table has several of them, the first in this list counts. */
export type Vocabulary<Column extends string> = Readonly<Record<Column, string>>;

export const TASK_HEADINGS = {
  task: "task, task name, tasks, activity, activity name, name, operation, step, job, job name",
  id: "id, task id, activity id, job id, #, no, nr, number",
  duration:
    "duration, durations, processing time, process time, run time, task duration, hours, minutes, days",
  resource:
    "resource, resources, resource name, resource names, machine, machines, work center, work centre, equipment, workstation",
  unit: "duration unit, time unit, unit, units, uom",
  after:
    "after, predecessors, predecessor, depends on, dependencies, dependency, preceded by, prerequisites, prerequisite",
  release:
    "release, release time, release date, earliest start, not before, ready time, ready date, ready at, ready, available from, start no earlier than",
  deadline:
    "deadline, deadlines, latest end, latest finish, hard deadline, finish by, must finish by, finish no later than",
  due: "due, due date, due time, due by, due on, delivery date, deliver by, promised date",
  "late cost": "late cost, late penalty, lateness cost, tardiness cost, tardiness penalty",
  "early cost": "early cost, early penalty, earliness cost, earliness penalty",
  start: "start, actual start, fixed start, pinned start, start date, start time, started",
  family: "family, product family, setup family, changeover family",
  "planned start": "planned start",
  "planned end": "planned end",
  "planned resource": "planned resource",
  "planned cost": "planned cost",
} as const;

/** Of each group, a task table needs one column. */
export const TASK_ESSENTIALS = [["task", "id"], ["duration"]] as const;

export const RESOURCE_HEADINGS = {
  resource:
    "resource, resources, resource name, name, machine, machines, work center, work centre, equipment, workstation",
  capacity: "capacity, units, quantity, count",
  unavailable: "unavailable, unavailability, unavailable periods, not available, downtime, closed",
  // These add to `unavailable`, and a table may have them all.
  maintenance: "maintenance, planned maintenance, outage, outages",
  holidays: "holidays, holiday, vacation, vacations, leave, absence, absences, absent, days off, time off",
  breaks: "breaks, break, lunch, lunch break",
  available: "available, availability, working hours, opening hours, shifts",
  "available from": "available from, shift start",
  "available to": "available to, available until, shift end",
  "unavailable from": "unavailable from, unavailable start, downtime from, downtime start, closed from",
  "unavailable to":
    "unavailable to, unavailable until, unavailable end, downtime to, downtime end, closed until",
  changeover: "changeover, changeover time, changeovers, setup, setup time",
  "from family": "from family, family from, changeover from, previous family",
  "to family": "to family, family to, changeover to, next family",
  // What these mean depends on what they hold.
  from: "from, start",
  to: "to, until, end",
  family: "family",
} as const;

export type TaskColumn = keyof typeof TASK_HEADINGS;
export type ResourceColumn = keyof typeof RESOURCE_HEADINGS;

export interface Meaning<Column extends string> {
  readonly column: Column;
  /** The lowest goes first. */
  readonly rank: number;
}

export interface Header {
  /** The offset of its line. */
  readonly start: number;
  readonly separator: string;
  readonly headings: readonly string[];
}

const SEPARATORS = ["\t", ";", ",", "|"];
const MOST_LINES_ABOVE = 100;
const LONGEST_HEADER = 50_000;
const LONGEST_HEADING = 80;

/** A remark such as `(min)`, `[h]`, `in days` or `per hour`. */
const REMARK = /\s*[([].*$|(?:[ _](?:in|per)[ _]|\s*\/\s*)\S+$|[ _](?:h|hrs|hours|mins?|minutes|days)$/s;

/** A heading without its case, its remark and the gaps between its words. */
export function keyOf(heading: string): string {
  if (heading.length > LONGEST_HEADING) return heading;
  const bare = heading.normalize("NFKC").trim().toLowerCase().replace(REMARK, "");
  return bare.replace(/[\s_-]|[.:*]$/g, "");
}

/** By the key of each heading. */
export function meaningsOf<Column extends string>(
  vocabulary: Vocabulary<Column>,
): Map<string, Meaning<Column>> {
  const columns = Object.keys(vocabulary) as Column[];
  return new Map(
    columns.flatMap((column) =>
      vocabulary[column].split(", ").map((heading, rank) => [keyOf(heading), { column, rank }] as const),
    ),
  );
}

/**
 * Of the first lines, each split at each separator, the earliest that names the most columns. One that has a column of
 * each `required` group goes before all that do not.
 */
export function findHeader<Column extends string>(
  text: string,
  vocabulary: Vocabulary<Column>,
  required: readonly (readonly Column[])[],
): Header | undefined {
  const meanings = meaningsOf(vocabulary);
  let best: Header | undefined;
  let highest = 0;
  let start = 0;
  for (const line of text.split("\n", MOST_LINES_ABOVE + 1)) {
    for (const separator of SEPARATORS) {
      const headings = headingsIn(text.slice(start, start + LONGEST_HEADER), separator);
      const columns = new Set(headings.flatMap((heading) => meanings.get(keyOf(heading))?.column ?? []));
      const isComplete = required.every((group) => group.some((column) => columns.has(column)));
      const score = columns.size + (isComplete ? meanings.size : 0);
      if (score > highest) [best, highest] = [{ start, separator, headings }, score];
    }
    start += line.length + 1;
  }
  return best;
}

function headingsIn(text: string, separator: string): string[] {
  const field = new RegExp(` *"([^"]{0,200})" *(?![^${separator}\n])|[^${separator}\n]*`, "y");
  const headings: string[] = [];
  do {
    const [whole, quoted] = field.exec(text)!;
    headings.push((quoted ?? whole).trim());
  } while (text[field.lastIndex++] === separator);
  return headings;
}
