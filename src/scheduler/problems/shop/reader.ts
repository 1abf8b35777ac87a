// Reads job shops in OR-Library's layout, and flexible job shops in Brandimarte's.
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { lineOf, startOf, type Source, type Span } from "../../../text/source.js";
import { numbersIn, valueOf } from "../numbers.js";
import { horizonOf, type Activity, type Mode, type Project } from "../project/project.js";
import { jobShopNumbersIn } from "./dialects.js";

export type ShopFormat = "jobshop" | "fjsp";

export interface Shop {
  /** Its resources are the machines, from 0. */
  readonly project: Project;
  /** One for each activity. */
  readonly operations: readonly { readonly job: number; readonly op: number; readonly span: Span }[];
}

const MOST_MACHINES = 10_000;
const MOST_OPERATIONS = 20_000;

const LAYOUTS = {
  jobshop:
    "after the numbers of jobs and machines, each job has a machine, counted from 0, and a duration for each operation",
  fjsp:
    "after the numbers of jobs and machines, each job has its number of operations, and each operation its number of " +
    "choices and then a machine, counted from 1, and a duration for each",
};

/** Hands out the numbers of a file in turn. */
class Cursor {
  position = 0;
  readonly problems: Problem[] = [];

  constructor(
    readonly fields: readonly Span[],
    private readonly hint: string,
  ) {}

  get last(): Span {
    return this.fields[this.position - 1]!;
  }

  /** A wrong value is noted, and reading goes on. */
  value(what: string, low: number, high: number): number {
    const span =
      this.fields[this.position] ?? this.stop(this.last, `the file ends where ${what} should follow`);
    this.position++;
    const value = valueOf(span);
    if (!Number.isInteger(value) || value < low || value > high) {
      const message = `${what} must be a whole number from ${low} to ${high}, but is ${value}`;
      this.problems.push({ span, message, hint: this.problems.length === 0 ? this.hint : undefined });
    }
    return value;
  }

  /** After a wrong count, nothing that follows can be told apart. */
  count(what: string, most: number): number {
    const known = this.problems.length;
    const count = this.value(what, 1, most);
    if (this.problems.length > known) failOnAny(this.problems);
    return count;
  }

  finish(jobs: number): void {
    const surplus = this.fields[this.position];
    if (surplus !== undefined)
      this.stop(surplus, `there are more numbers after the last of the ${jobs} jobs`);
    failOnAny(this.problems);
  }

  private stop(span: Span, message: string): never {
    failOnAny(this.problems);
    fail(span, message, this.hint);
  }
}

export function readShop(source: Source, format: ShopFormat): Shop {
  const { fields, firstMachine } =
    format === "jobshop" ? jobShopNumbersIn(source) : { fields: numbersIn(source), firstMachine: 1 };
  if (fields.length === 0) fail(startOf(source), "expected the number of jobs, found only comments");

  const cursor = new Cursor(fields, LAYOUTS[format]);
  const jobs = cursor.count("the number of jobs", MOST_OPERATIONS);
  const machines = cursor.count("the number of machines", MOST_MACHINES);
  skipRestOfHeading(cursor);
  const lengths =
    format === "jobshop" ? lengthsOfJobs(fields.slice(cursor.position), jobs, machines) : undefined;

  const activities: Activity[] = [];
  const operations: Shop["operations"][number][] = [];
  for (let job = 0; job < jobs; job++) {
    const length = lengths?.[job] ?? cursor.count(`the number of operations of job ${job}`, MOST_OPERATIONS);
    for (let op = 0; op < length; op++) {
      const modes = lengths ? [readMode(cursor, firstMachine, machines)] : readChoices(cursor, machines);
      const after = op === 0 ? [] : [activities.length - 1];
      if (activities.length === MOST_OPERATIONS)
        fail(cursor.last, `a shop has at most ${MOST_OPERATIONS} operations`);
      activities.push({ modes, after, release: 0, deadline: Infinity, family: 0 });
      operations.push({ job, op, span: cursor.last });
    }
  }
  cursor.finish(jobs);

  const resources = Array.from({ length: machines }, () => ({ capacity: 1, unavailable: [] }));
  const project = { activities, resources, objective: "makespan" } as const;
  if (horizonOf(project) > LARGEST_CLOCK_BOUND)
    fail(
      fields[0]!,
      `the durations add up to more than ${LARGEST_CLOCK_BOUND}`,
      "give them in a larger unit",
    );
  return { project, operations };
}

/** Some files add a few figures to their first line, such as the mean number of choices or known bounds. */
function skipRestOfHeading(cursor: Cursor): void {
  const heading = lineOf(cursor.last);
  const extra = cursor.fields
    .slice(cursor.position, cursor.position + 5)
    .findIndex((field) => lineOf(field) > heading);
  cursor.position += Math.max(0, extra);
}

/** A job has an operation for each machine, unless the file gives each job one line of another length. */
function lengthsOfJobs(fields: readonly Span[], jobs: number, machines: number): number[] {
  const complete = Array<number>(jobs).fill(machines);
  const counts = new Map<number, number>();
  for (const line of fields.map(lineOf)) counts.set(line, (counts.get(line) ?? 0) + 1);
  const lengths = Array.from(counts.values(), (count) => count / 2);
  return lengths.length === jobs && lengths.every(Number.isInteger) ? lengths : complete;
}

function readChoices(cursor: Cursor, machines: number): Mode[] {
  const length = cursor.count("the number of machines that an operation may use", machines);
  const named = new Set<number>();
  return Array.from({ length }, () => {
    const span = cursor.fields[cursor.position];
    const mode = readMode(cursor, 1, machines);
    const machine = mode.uses[0]!.resource + 1;
    if (named.has(machine))
      cursor.problems.push({ span: span!, message: `the operation names machine ${machine} twice` });
    named.add(machine);
    return mode;
  });
}

function readMode(cursor: Cursor, first: number, machines: number): Mode {
  const resource = cursor.value("a machine", first, first + machines - 1) - first;
  return { duration: cursor.value("a duration", 0, LARGEST_CLOCK_BOUND), uses: [{ resource, amount: 1 }] };
}
