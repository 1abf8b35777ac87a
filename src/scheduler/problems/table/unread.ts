// Warns of columns that have no effect, but look as if they were meant to have one.
import type { Cell } from "./cells.js";
import { partsOf, quoted, type Findings } from "./findings.js";
import { keyOf, type TaskColumn } from "./headings.js";
import { folded, saysNothing } from "./names.js";
import { periodsIn } from "./periods.js";
import type { ResourceSheet, Roster } from "./resources.js";
import { isBlank, type Sheet } from "./sheet.js";
import { spellingOf, spellingOfAmount } from "./spelling.js";
import type { TaskRow } from "./tasks.js";

/** So many cells of a column show what it holds. */
const SAMPLE = 50;
const AS_RESOURCE = "to hold these, name them in the column 'resource', as in Saw+Ann";
const AS_AFTER = "if a task must wait for these, name them in the column 'after'";

/** Words of a heading, whether its cells must be values, and what to do about it. */
const SUGGESTIVE: readonly (readonly [RegExp, boolean, string])[] = [
  [
    /\b(?:operator|worker|person|staff|employee|technician|crew|assignee|assigned|tool|machine|resource)s?$|^assigned to$/,
    false,
    AS_RESOURCE,
  ],
  [/\b(?:pred|prereq|preced|depend|follows|successor|wait(?:s|ing)? (?:for|on)|blocked by)/, false, AS_AFTER],
  [
    /\b(?:set ?up|changeover)/,
    true,
    "add it to 'duration', or give a 'changeover' in the table of resources",
  ],
  [
    /\b(?:ready|avail|earliest|arriv|begin|start|release)/,
    true,
    "call it 'release', or 'start' to pin tasks",
  ],
  [
    /\b(?:due|deadline|deliver|finish|end\b|complet(?:e by|ion)|ship|need(?:ed)? by|required by|promise|latest)/,
    true,
    "call it 'due', or 'deadline' for a hard limit",
  ],
  [/\b(?:priority|penalty)/, true, "weigh tasks by 'due' and 'late cost'"],
  [/\b(?:lag|delay|wait)\b/, true, "for a wait, add a task without a resource"],
];

export function warnOfTaskColumns(
  sheet: Sheet<TaskColumn>,
  tasks: readonly TaskRow[],
  roster: Roster,
  findings: Findings,
): void {
  const names = new Map(tasks.map(({ name, cells }) => [folded(name.text), cells]));
  const resources = new Set(roster.all.map(({ name }) => folded(name.text)));
  const allName = (cells: readonly Cell[], isName: (name: string, cell: Cell) => boolean): boolean =>
    cells.every((cell) =>
      partsOf(cell, /[;,+|\n]/g).every(({ text }) => /\p{L}/u.test(text) && isName(folded(text), cell)),
    );

  warnOfUnread({ ...sheet, rows: tasks }, findings, (heading, cells) => {
    if (allName(cells, (name, cell) => names.get(name)?.includes(cell) === false)) return AS_AFTER;
    if (allName(cells, (name) => resources.has(name))) return AS_RESOURCE;

    const words = folded(heading.replace(/(?<=[a-z])(?=[A-Z])|[_-]/g, " "));
    const hasValues = cells.some((cell) => spellingOf(cell) !== undefined);
    return SUGGESTIVE.find(
      ([pattern, needsValues]) => pattern.test(words) && (hasValues || !needsValues),
    )?.[2];
  });
}

export function warnOfResourceColumns(sheet: ResourceSheet, findings: Findings): void {
  const isValue = (cell: Cell): boolean =>
    partsOf(cell, /[;\n]|%$/g).some((part) => spellingOf(part) ?? spellingOfAmount(part) ?? periodsIn(part));
  warnOfUnread(sheet, findings, (heading, cells) =>
    !/^(?:#|id|no|nr|number)$/.test(keyOf(heading)) && 2 * cells.filter(isValue).length >= cells.length
      ? "the columns that count are 'capacity', 'available', 'unavailable' and 'changeover'"
      : undefined,
  );
}

function warnOfUnread<Column extends string>(
  { header, columns, rows }: Sheet<Column>,
  findings: Findings,
  hintFor: (heading: string, cells: readonly Cell[]) => string | undefined,
): void {
  const used = new Set(columns.values());
  const told = new Set(findings.warnings.map(({ span }) => span));
  const samples = header.map((): Cell[] => []);
  for (const { cells } of rows) {
    for (const [index, cell] of cells.entries()) {
      const sample = used.has(index) ? undefined : samples[index];
      if (sample && sample.length < SAMPLE && !isBlank(cell) && !saysNothing(cell.text)) sample.push(cell);
    }
  }

  for (const [index, heading] of header.entries()) {
    const cells = samples[index]!;
    const hint = cells.length === 0 || told.has(heading.span) ? undefined : hintFor(heading.text, cells);
    const column = heading.text === "" ? `column ${index + 1}` : `the column ${quoted(heading.text)}`;
    if (hint && findings.admits("unread column")) findings.warn(heading, `${column} has no effect`, hint);
  }
}
