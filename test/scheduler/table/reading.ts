// Short ways to read a table in a test, and to plan it without a search.
import { expect } from "@jest/globals";
import { LARGEST_CLOCK_BOUND } from "../../../src/automata/model.js";
import {
  horizonOf,
  precedenceOrderOf,
  type Plan,
  type Project,
} from "../../../src/scheduler/problems/project/project.js";
import { readTaskTable, type TaskTable } from "../../../src/scheduler/problems/table/table.js";
import { decode } from "../../../src/text/decode.js";
import { InputError } from "../../../src/text/diagnostics.js";

export interface Extras {
  readonly resources?: string;
  readonly now?: string;
}

export function read(tasks: string, { resources, now }: Extras = {}): TaskTable {
  const table = readTaskTable(decode(tasks, "t.csv"), {
    resources: resources === undefined ? undefined : decode(resources, "r.csv"),
    now,
  });
  expect(brokenInvariant(table.project)).toBeUndefined();
  return table;
}

/** Each as `file:line:column message (hint)`. */
export function errorsOf(tasks: string, extras?: Extras): string[] {
  try {
    read(tasks, extras);
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(
      ({ file, line, column, message, hint }) =>
        `${file ? `${file}:${line}:${column} ` : ""}${message}${hint ? ` (${hint})` : ""}`,
    );
  }
}

export function warningsOf(tasks: string, extras?: Extras): string[] {
  return read(tasks, extras).warnings.map(({ message, hint }) => message + (hint ? ` (${hint})` : ""));
}

/** One task after another, each in its last mode. */
export function serialPlan({ project: { activities } }: TaskTable): Plan {
  const starts = new Int32Array(activities.length);
  let time = 0;
  for (const activity of precedenceOrderOf(activities)) {
    starts[activity] = Math.max(time, activities[activity].release);
    time = starts[activity] + activities[activity].modes[0].duration;
  }
  return { starts, modes: Int32Array.from(activities, ({ modes }) => modes.length - 1) };
}

export function planned(tasks: string, extras?: Extras) {
  const table = read(tasks, extras);
  return table.tasksOf(serialPlan(table));
}

export const quote = (text: string) => `"${text.replaceAll('"', '""')}"`;

function brokenInvariant(project: Project): string | undefined {
  const { activities, resources, objective } = project;
  const isCount = (value: number) => Number.isSafeInteger(value) && value >= 0;
  if (!(horizonOf(project) <= LARGEST_CLOCK_BOUND)) return "horizon";
  if (precedenceOrderOf(activities).length < activities.length) return "cycle";

  for (const { capacity, unavailable, changeovers } of resources) {
    const times = unavailable.flatMap(({ start, end }) => [start, end]);
    if (!times.every((time, at) => isCount(time) && time > (times[at - 1] ?? -1))) return "periods";
    if (capacity < 1 || (changeovers && (capacity > 1 || !changeovers.flat().every(isCount))))
      return "resource";
  }
  for (const { modes, after, release, deadline, due, family } of activities) {
    if (modes.length === 0 || new Set(after).size < after.length) return "lists";
    if (!isCount(release) || !(Number.isInteger(deadline) || deadline === Infinity)) return "window";
    if (
      due &&
      !(objective === "due" && Number.isInteger(due.time) && isCount(due.earlyCost) && isCount(due.lateCost))
    )
      return "due";
    for (const { duration, uses } of modes) {
      if (!isCount(duration) || (duration === 0 && uses.length > 0)) return "duration";
      if (new Set(uses.map(({ resource }) => resource)).size < uses.length) return "a resource twice";
      if (uses.some(({ resource, amount }) => amount < 1 || amount > resources[resource].capacity))
        return "amount";
      if (uses.some(({ resource }) => family >= (resources[resource].changeovers?.length ?? Infinity)))
        return "family";
    }
  }
  return undefined;
}
