// A schedule as people read it on a terminal.
import type { ScheduleResult } from "../index.js";
import type { NamedTask, Step } from "../scheduler/result.js";
import { describeLimit } from "../text/limits.js";
import { rounded } from "../text/rounding.js";
import { counted, percentage, table, type Cell } from "./report.js";

const MOST_NAMED = 50;
const OF_A_CONFLICT = ["duration", "resource", "after", "release", "deadline", "start"] as const;

export function describeSchedule(result: ScheduleResult): string[] {
  const { status, stats, restsOnRemaining } = result;
  const effort =
    stats.engine === "zones" ? ` (${counted(stats.explored, "zone")} explored, ${stats.stored} stored)` : "";
  const proviso = restsOnRemaining
    ? ["This rests on the model's 'remaining': if that ever overestimates, a cheaper schedule may exist."]
    : [];
  return [
    `${status}: ${verdict(result)}${effort}`,
    ...proviso,
    ...culpritsOf(result),
    ...table(...rowsOf(result)),
  ];
}

function culpritsOf({ conflict = [], conflictLimit }: ScheduleResult): string[] {
  const shown = conflict.slice(0, MOST_NAMED);
  const columns = OF_A_CONFLICT.filter((column) => shown.some((task) => task[column] !== undefined));
  const lines = table(
    ["line", "task", ...columns],
    shown.map((task) => [
      task.line,
      task.name,
      ...columns.map((column) => [task[column] ?? []].flat().join("; ")),
    ]),
  );
  if (conflict.length > MOST_NAMED)
    lines.push(`and ${conflict.length - MOST_NAMED} more, which --json lists`);
  if (conflictLimit)
    lines.push(
      "",
      `Fewer tasks may conflict: ${describeLimit(conflictLimit)} in the search for a smaller set.`,
    );
  return lines;
}

/** Its tasks in the order of their starts, or else its steps. */
export function rowsOf({ steps, tasks, commands }: ScheduleResult): [heading: string[], rows: Cell[][]] {
  if (tasks === undefined) {
    const commandsOf = ({ edges }: Step): string =>
      [...new Set(edges.flatMap(({ sync }) => sync ?? []))].join(", ");
    return [
      ["time", "cost", "command", "moves"],
      steps.map((step) => [step.time, step.cost, commandsOf(step), movesOf(step)]),
    ];
  }

  const named = tasks.filter((task) => "name" in task);
  if (named.length > 0) {
    const started = commands.flatMap(({ name }) => /^start\[(\d+)/.exec(name)?.[1] ?? []);
    return namedRows(started.length === named.length ? started.map((row) => named[Number(row)]!) : named);
  }
  const rows = tasks.flatMap((task) =>
    "job" in task ? [[task.start, task.end, task.job, task.op, task.resource]] : [],
  );
  return [["start", "end", "job", "op", "resource"], rows.sort((a, b) => a[0]! - b[0]!)];
}

function namedRows(tasks: readonly NamedTask[]): [string[], Cell[][]] {
  const hasCosts = tasks.some(({ cost }) => cost !== undefined);
  const others = [...new Set(tasks.flatMap(({ columns = {} }) => Object.keys(columns)))];
  const rows = tasks.map(({ name, resources, amounts = {}, start, end, cost = 0, columns = {} }) => {
    const cells = new Map(Object.entries(columns));
    return [
      start,
      end,
      name,
      resources.map((one) => (Object.hasOwn(amounts, one) ? `${one}*${amounts[one]}` : one)).join(" + "),
      ...(hasCosts ? [rounded(cost)] : []),
      ...others.map((heading) => cells.get(heading) ?? ""),
    ];
  });
  return [["start", "end", "task", "resource", ...(hasCosts ? ["cost"] : []), ...others], rows];
}

function movesOf({ edges }: Step): string {
  const moves = edges.map(({ process, from, to, select = {} }) => {
    const chosen = Object.entries(select).map(([name, value]) => ` [${name} = ${value}]`);
    return `${process}: ${from} -> ${to}${chosen.join("")}`;
  });
  return moves.join(", ") || "wait";
}

function verdict({
  status,
  limit,
  objective,
  unit,
  cost,
  bound,
  gap,
  attained,
  conflict,
  tasks,
}: ScheduleResult): string {
  const shown = (value: number | null): string =>
    unit === "hour" && objective === "time" ? hoursOf(value!) : String(rounded(value!));
  const price = (): string => {
    if (objective === "cost") return `cost ${shown(cost)}`;
    return tasks ? `makespan ${shown(cost)}` : `cost ${shown(cost)}, which is its time`;
  };
  const floor = (): string =>
    `${tasks && objective === "time" ? "takes" : "costs"} less than ${shown(bound)}`;

  switch (status) {
    case "optimal":
      return attained ? price() : `${price()}; strict guards let a schedule approach that, but not reach it`;
    case "feasible":
      return `${price()}, gap ${percentage(gap!)}; ${describeLimit(limit!)}, and no schedule ${floor()}`;
    case "infeasible":
      if (conflict === undefined) return "no run reaches the goal";
      return conflict.length === 1
        ? "this task cannot be done within its limits"
        : `these ${conflict.length} tasks cannot all be done, even without the others`;
    case "unknown":
      return `${describeLimit(limit!)} before any schedule was found; none ${floor()}`;
  }
}

function hoursOf(hours: number): string {
  const seconds = Math.round(hours * 3600);
  const parts = [Math.floor(seconds / 60) % 60, ...(seconds % 60 === 0 ? [] : [seconds % 60])];
  return [Math.floor(seconds / 3600), ...parts.map((part) => String(part).padStart(2, "0"))].join(":");
}
