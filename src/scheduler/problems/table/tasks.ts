// Reads the rows of the task table into exact values in the user's units.
import { rational, toNumber, type Rational } from "../../../automata/rational.js";
import type { Source } from "../../../text/source.js";
import type { Cell } from "./cells.js";
import { quoted, type Findings } from "./findings.js";
import { TASK_ESSENTIALS, TASK_HEADINGS, type TaskColumn } from "./headings.js";
import type { Notation } from "./notation.js";
import { routed } from "./routing.js";
import { cellAt, readSheet, type Row, type Sheet } from "./sheet.js";
import { spellingOf, unitNamed } from "./spelling.js";

const MOST_TASKS = 20_000;
const TOTAL = "(?:sub[- ]?|grand |sous-)?tota(?:ls?|le|al)|(?:zwischen|gesamt|end)?summe|(?:ins)?gesamt";
const ONLY_TOTAL = new RegExp(`^(?:${TOTAL}|sum|suma|somme):?$`, "i");
const WITH_TOTAL = new RegExp(`\\b(?:${TOTAL})\\b`, "i");
/** A total may take in so many subtotals above it, or else all rows. */
const MOST_SUBTOTALS = 100;

export interface TaskRow extends Row<TaskColumn> {
  readonly name: Cell;
  readonly duration: Rational;
  readonly release: Rational | undefined;
  readonly deadline: Rational | undefined;
  readonly due: Rational | undefined;
  readonly start: Rational | undefined;
  readonly lateCost: Rational;
  readonly earlyCost: Rational;
  /** In a routing sheet: its job, and the task before it in that job if the table has no `after`. */
  readonly job?: string;
  readonly previous?: number | undefined;
}

const ZERO = rational(0);
const ONE = rational(1);

/** A unit may be `kg` or `m` of a quantity, and a task may be ready or not. */
const DOUBTFUL = new Map([
  ["unit", holdsUnitsOfTime],
  ["units", holdsUnitsOfTime],
  ["uom", holdsUnitsOfTime],
  ["ready", (cells) => cells.some((cell) => spellingOf(cell) && !/^[01]$/.test(cell.text))],
]);

function holdsUnitsOfTime(cells: readonly Cell[]): boolean {
  const units = cells.filter(({ text }) => unitNamed(text.replace(/\.$/, "")));
  return units.length === cells.length || units.some(({ text }) => text.length > 1 || text === "h");
}

export function readTaskSheet(source: Source, findings: Findings): Sheet<TaskColumn> {
  const layout = {
    vocabulary: TASK_HEADINGS,
    required: TASK_ESSENTIALS,
    content: "tasks",
    doubtful: DOUBTFUL,
  };
  const sheet = readSheet<TaskColumn>(source, layout, findings);
  const rows = sheet.rows.filter(({ number, cells, values }) => {
    const isRemark = Object.keys(values).every(
      (column) => /^(?:id|unit)$/.test(column) || column.startsWith("planned"),
    );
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
  return { ...sheet, rows: rows.map((row) => withUnit(row, findings)) };
}

/** A row's unit stands in for the heading of its duration. */
function withUnit(row: Row<TaskColumn>, findings: Findings): Row<TaskColumn> {
  const { unit, duration } = row.values;
  if (unit === undefined || duration === undefined) return row;

  const { symbol } = unitNamed(unit.text.replace(/\.$/, "")) ?? {};
  const spelling = spellingOf({ text: duration.text });
  const own = spelling?.kind === "clock" ? "h" : spelling?.kind === "number" && spelling.unit?.symbol;
  if (symbol === undefined)
    findings.error(unit, `${quoted(unit.text)} is not a unit of time`, "write s, min, h, d or wk");
  else if (own && own !== symbol && findings.admits("two units"))
    findings.warn(
      unit,
      `${quoted(unit.text)} has no effect, since ${quoted(duration.text)} has a unit of its own`,
    );
  return { ...row, values: { ...row.values, duration: { ...duration, heading: unit.text } } };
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
  const tasks: TaskRow[] = [];
  let sum = 0;
  const sumsAtTotals: number[] = [];
  for (const row of sheet.rows) {
    const label = tasks.length > 0 ? labelOfTotal(row) : undefined;
    const isOnlyLabel = label !== undefined && ONLY_TOTAL.test(label.text);
    const hasNoSum = isOnlyLabel && (row.values.duration ?? label).span === label.span;
    const given =
      label && !hasNoSum && row.values.duration && notation.duration(row.values.duration, "duration");
    const isSumFrom = (earlier: number): boolean =>
      !!given && sum > earlier && Math.abs(toNumber(given) - (sum - earlier)) <= (sum - earlier) / 1000;

    if (label && (hasNoSum || [0, ...sumsAtTotals.slice(-MOST_SUBTOTALS)].some(isSumFrom))) {
      if (findings.admits("total"))
        findings.warn(label, `row ${row.number} is read as a total, and is left out`);
      sumsAtTotals.push(sum);
      continue;
    }
    if (isOnlyLabel && findings.admits("no total"))
      findings.warn(label, `row ${row.number} is read as a task, since it is not the sum of those above`);
    tasks.push(readTask(sheet, row, notation, findings));
    sum += toNumber(tasks.at(-1)!.duration);
  }
  return routed(sheet, tasks, findings);
}

function labelOfTotal({ cells, values }: Row<TaskColumn>): Cell | undefined {
  if (values.resource ?? values.after) return undefined;
  return (values.task ? [values.task] : cells).find(
    ({ text }) => ONLY_TOTAL.test(text) || WITH_TOTAL.test(text),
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
