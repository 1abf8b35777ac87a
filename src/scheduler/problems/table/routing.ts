// Reads a routing sheet, in which the names of operations come again in each job.
import { quoted, type Findings } from "./findings.js";
import { keyOf, type TaskColumn } from "./headings.js";
import { folded } from "./names.js";
import { isBlank, type Sheet } from "./sheet.js";
import type { TaskRow } from "./tasks.js";

const JOB_HEADING =
  /^(?:job|(?:work|production)?order|part|product|batch|lot|project)(?:name|id|no|nr|number|#)?$/;

/** Where names come twice and a column of jobs tells them apart, each task is named with its job. */
export function routed(sheet: Sheet<TaskColumn>, tasks: TaskRow[], findings: Findings): TaskRow[] {
  const { header, columns } = sheet;
  const named = columns.get("task");
  if (named === undefined) return tasks;

  const distinct = (textOf: (task: TaskRow) => string): number => new Set(tasks.map(textOf)).size;
  const candidates = [...header.keys()].filter(
    (at) => at !== named && JOB_HEADING.test(keyOf(header[at]!.text)),
  );
  const names = distinct(({ name }) => name.text);
  if (names === tasks.length) {
    const jobs = candidates.find((at) => distinct(({ cells }) => cells[at]?.text ?? "") < tasks.length);
    if (
      jobs !== undefined &&
      !columns.has("after") &&
      /^(?:operation|step)$/.test(keyOf(header[named]!.text))
    )
      findings.warn(
        header[jobs]!,
        "the operations of one job may run in any order",
        "order them in a column 'after'",
      );
    return tasks;
  }

  const telling = candidates
    .map((at) => ({ at, count: distinct(({ cells, name }) => `${cells[at]?.text} ${name.text}`) }))
    .filter(({ count }) => count > names);
  const column = telling.sort((a, b) => b.count - a.count)[0]?.at;
  if (column === undefined) return tasks;

  const heading = header[column]!;
  if (!columns.has("after"))
    findings.warn(
      heading,
      `the tasks of one ${quoted(heading.text)} follow one another, in the order of their rows`,
      "for another order, or none, add a column 'after'",
    );
  return withJobs(tasks, column, !columns.has("after"), findings);
}

function withJobs(
  tasks: readonly TaskRow[],
  column: number,
  areChained: boolean,
  findings: Findings,
): TaskRow[] {
  const latest = new Map<string, number>();
  return tasks.map((task, index) => {
    const { cells, name, number } = task;
    const job = cells[column];
    if (job === undefined || isBlank(job)) {
      findings.error(job ?? name, `row ${number} names no job`, "repeat the job in each of its rows");
      return { ...task, name: { ...name, text: "" } };
    }

    const previous = areChained ? latest.get(folded(job.text)) : undefined;
    latest.set(folded(job.text), index);
    return {
      ...task,
      name: { ...name, text: name.text && `${job.text} ${name.text}` },
      job: job.text,
      previous,
    };
  });
}
