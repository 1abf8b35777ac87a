// Reads the rows of the task table into exact values in the user's units.
import { rational, toNumber, type Rational } from "../../../automata/rational.js";
import type { Source } from "../../../text/source.js";
import type { Cell } from "./cells.js";
import { quoted, type Findings } from "./findings.js";
import { TASK_ESSENTIALS, TASK_HEADINGS, type TaskColumn } from "./headings.js";
import type { Notation } from "./notation.js";
import { cellAt, readSheet, type Row, type Sheet } from "./sheet.js";
import { unitNamed } from "./spelling.js";

const MOST_TASKS = 20_000;

export interface TaskRow extends Row<TaskColumn> {
  readonly name: Cell;
  readonly duration: Rational;
  readonly release: Rational | undefined;
  readonly deadline: Rational | undefined;
  readonly due: Rational | undefined;
  readonly start: Rational | undefined;
  readonly lateCost: Rational;
  readonly earlyCost: Rational;
}

const ZERO = rational(0);
const ONE = rational(1);

export function readTaskSheet(source: Source, findings: Findings): Sheet<TaskColumn> {
  const layout = { vocabulary: TASK_HEADINGS, required: TASK_ESSENTIALS, content: "tasks" };
  const sheet = readSheet<TaskColumn>(source, layout, findings);
  const rows = sheet.rows.filter(({ number, cells, values }) => {
    const isRemark = Object.keys(values).every((column) => column === "id" || column.startsWith("planned"));
    const isLeftOut = isRemark && (sheet.columns.has("task") || values.id === undefined);
    if (isLeftOut && findings.admits("remark"))
      findings.warn(
        cells.find(({ text }) => text !== "")!,
        `row ${number} has no task, and is left out`,
      );
    return !isLeftOut;
  });

  const units = rows[0] && unitsIn(rows[0]);
  if (units) {
    const hint = "remove it, and put units in the headings, as in 'duration (min)'";
    findings.error(units, `row ${rows.shift()!.number} holds units, and no task`, hint);
  }
  if (rows.length === 0) findings.error(sheet.header[0]!, "the table has a header, but no tasks");
  if (rows.length > MOST_TASKS)
    findings.stop(
      rows[MOST_TASKS]!.cells[0]!,
      `a table has at most ${MOST_TASKS.toLocaleString("en")} tasks`,
    );
  return { ...sheet, rows };
}

function unitsIn({ values }: Row<TaskColumn>): Cell | undefined {
  const cells = Object.values(values);
  const isUnit = (text: string): boolean => /^\p{Sc}/u.test(text) || unitNamed(text) !== undefined;
  if (cells.some(({ text }) => /\d/.test(text))) return undefined;
  return [values.duration, values["late cost"]].find(
    (cell) => cell && isUnit(cell.text.replace(/[()[\]]/g, "")),
  );
}

/** After an error, a value is only a stand-in. */
export function readTasks(sheet: Sheet<TaskColumn>, notation: Notation, findings: Findings): TaskRow[] {
  const last = sheet.rows.at(-1);
  const label = last && sheet.rows.length > 1 ? labelOfTotal(last) : undefined;
  const tasks = sheet.rows
    .slice(0, label ? -1 : undefined)
    .map((row) => readTask(sheet, row, notation, findings));
  if (last === undefined || label === undefined) return tasks;

  const sum = tasks.reduce((total, { duration }) => total + toNumber(duration), 0);
  const given = last.values.duration === label ? undefined : last.values.duration;
  const total = given && notation.duration(given, "duration");
  if (total && Math.abs(toNumber(total) - sum) > sum / 1000)
    return [...tasks, readTask(sheet, last, notation, findings)];

  findings.warn(label, `row ${last.number} is read as a total, and is left out`);
  return tasks;
}

function labelOfTotal({ cells, values }: Row<TaskColumn>): Cell | undefined {
  if (values.resource ?? values.after) return undefined;
  return (values.task ? [values.task] : cells).find(({ text }) =>
    /^(?:(?:grand )?totals?|sum):?$/i.test(text),
  );
}

function readTask(
  sheet: Sheet<TaskColumn>,
  row: Row<TaskColumn>,
  notation: Notation,
  findings: Findings,
): TaskRow {
  const { number, cells, values } = row;
  const name = cellAt(sheet, row, sheet.columns.has("task") ? "task" : "id");
  const hasName = (sheet.columns.has("task") ? values.task : values.id) !== undefined;
  if (!hasName) findings.error(name, `the task in row ${number} has no name`);
  if (values.duration === undefined) {
    const task = hasName ? quoted(name.text) : `in row ${number}`;
    findings.error(
      cellAt(sheet, row, "duration"),
      `the task ${task} has no duration`,
      "write 0 for a milestone",
    );
  }

  const cost = values["late cost"] ?? values["early cost"];
  if (cost && !sheet.columns.has("due") && findings.admits("cost without due", 1))
    findings.warn(cost, "costs have no effect, since the table has no column 'due'");

  return {
    number,
    cells,
    values,
    name: hasName ? name : { ...name, text: "" },
    duration: (values.duration && notation.duration(values.duration, "duration")) ?? ZERO,
    release: values.release && notation.time(values.release, "start"),
    deadline: values.deadline && notation.time(values.deadline, "end"),
    due: values.due && notation.time(values.due, "end"),
    start: values.start && notation.time(values.start, "start"),
    lateCost: (values["late cost"] && notation.cost(values["late cost"])) ?? ONE,
    earlyCost: (values["early cost"] && notation.cost(values["early cost"])) ?? ZERO,
  };
}
