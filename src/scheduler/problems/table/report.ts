// Gives a plan back in the user's terms: as named tasks, and as the user's own table with the plan beside it.
import { compare } from "../../../automata/rational.js";
import { lineOf } from "../../../text/source.js";
import type { ConflictingTask, NamedTask } from "../../result.js";
import { costOfEnd, endOf, type Plan, type Project } from "../project/project.js";
import type { Parts } from "./activities.js";
import { showDemand, type Demand } from "./demands.js";
import type { Entry } from "./findings.js";
import { guard } from "./formulas.js";
import type { TaskColumn } from "./headings.js";
import { showNumber } from "./numbers.js";
import type { Sheet } from "./sheet.js";

export interface Reading extends Parts {
  readonly sheet: Sheet<TaskColumn>;
  readonly project: Project;
  readonly costScale: number;
  readonly nowEntry: Entry | undefined;
}

const PLANNED = ["planned start", "planned end", "planned resource", "planned cost"] as const;
const BYTE_ORDER_MARK = "\uFEFF";

export function tasksOf(reading: Reading, plan: Plan): NamedTask[] {
  const { tasks, project, timeline, costScale } = reading;
  const periods = tasks.map((_, task) => ({ start: plan.starts[task]!, end: endOf(project, plan, task) }));
  const times = timeline.show(periods);
  const carried = carriedColumnsOf(reading);

  return tasks.map(({ name, cells }, task) => {
    const { due } = project.activities[task]!;
    const columns = Object.fromEntries(
      carried.map(([heading, index]) => [heading, cells[index]?.text ?? ""]),
    );
    const held = Array.from(
      demandOf(reading, plan, task),
      ([resource, amount]) => [resource.name.text, amount] as const,
    );
    const several = held.filter(([, amount]) => amount > 1);
    return {
      name: name.text,
      resources: held.map(([resource]) => resource),
      ...(several.length > 0 && { amounts: Object.fromEntries(several) }),
      ...times[task]!,
      ...(due && { cost: costOfEnd(due, periods[task]!.end) / costScale }),
      ...(carried.length > 0 && { columns }),
    };
  });
}

export function conflictOf(reading: Reading, members: readonly number[]): ConflictingTask[] {
  const { tasks, after, timeline, now, nowEntry } = reading;
  const isMember = new Set(members);
  return members.map((task) => {
    const { name, duration, release, values } = tasks[task]!;
    const { start, deadline } = values;
    const resource = duration.numerator > 0 && ((start && values["planned resource"]) ?? values.resource);
    const before = after[task]!.filter((other) => isMember.has(other));
    const earliest = now && !start && (!release || compare(now, release) > 0) ? nowEntry : values.release;
    return {
      name: name.text,
      line: lineOf(name.span),
      duration: timeline.showDuration(timeline.length(duration)),
      ...(resource && { resource: resource.text }),
      ...(before.length > 0 && { after: before.map((other) => tasks[other]!.name.text) }),
      ...(earliest && { release: earliest.text }),
      ...(deadline && { deadline: deadline.text }),
      ...(start && { start: start.text }),
    };
  });
}

/** The columns of an earlier plan give way to those of this one. */
export function csvOf(reading: Reading, plan: Plan): string {
  const { sheet, tasks, project, timeline } = reading;
  const stale = PLANNED.map((column) => sheet.columns.get(column));
  const kept = filledColumnsOf(reading).filter((index) => !stale.includes(index));
  const added = project.objective === "due" ? PLANNED.length : PLANNED.length - 1;
  const show = (value: number | string = ""): string =>
    typeof value === "number" ? showNumber(value, timeline.mark) : value;

  const header = [...kept.map((index) => sheet.header[index]!.text), ...PLANNED.slice(0, added)];
  const rows = tasksOf(reading, plan).map(({ start, end, cost }, task) => [
    ...kept.map((index) => tasks[task]!.cells[index]?.text ?? ""),
    ...[start, end, showDemand(demandOf(reading, plan, task)), cost].slice(0, added).map(show),
  ]);
  const lines = [header, ...rows].map((row) =>
    row.map((text) => fieldOf(text, sheet.separator)).join(sheet.separator),
  );
  return `${BYTE_ORDER_MARK}${lines.join("\r\n")}\r\n`;
}

function fieldOf(text: string, separator: string): string {
  const safe = guard(text);
  return safe.includes(separator) || /["\n\t;]/.test(safe) ? `"${safe.replaceAll('"', '""')}"` : safe;
}

function demandOf({ plant }: Reading, plan: Plan, task: number): Demand {
  return plant.ways[task]![plan.modes[task]!]!.demand;
}

function filledColumnsOf({ sheet: { header }, tasks }: Reading): number[] {
  const isFilled = header.map(({ text }) => text !== "");
  for (const { cells } of tasks) cells.forEach(({ text }, index) => (isFilled[index] ||= text !== ""));
  return [...header.keys()].filter((index) => isFilled[index]);
}

/** Each with a heading of its own, and its index. */
function carriedColumnsOf(reading: Reading): [string, number][] {
  const { columns, header } = reading.sheet;
  const used = new Set(columns.values());
  if (columns.has("task")) used.delete(columns.get("id") ?? -1);

  const carried = new Map<string, number>();
  for (const index of filledColumnsOf(reading).filter((column) => !used.has(column))) {
    let heading = header[index]!.text || `column ${index + 1}`;
    while (carried.has(heading)) heading += ` (column ${index + 1})`;
    carried.set(heading, index);
  }
  return [...carried];
}
