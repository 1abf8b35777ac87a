// Reads a table as a header and rows, and finds the columns that mean something.
import { fail } from "../../../text/diagnostics.js";
import { startOf, type Source } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { linesOf, type Cell, type Line } from "./cells.js";
import { quoted, type Findings } from "./findings.js";
import { findHeader, keyOf, meaningsOf, type Vocabulary } from "./headings.js";

export interface Row<Column extends string> extends Line {
  /** The cells that say something, of the columns that mean something. */
  readonly values: Partial<Record<Column, Cell>>;
}

export interface Sheet<Column extends string> {
  readonly separator: string;
  readonly header: readonly Cell[];
  /** The index of each column that it has. */
  readonly columns: ReadonlyMap<Column, number>;
  /** Without the empty ones. */
  readonly rows: readonly Row<Column>[];
}

export interface Layout<Column extends string> {
  readonly vocabulary: Vocabulary<Column>;
  /** Of each group, a table needs one column. */
  readonly required: readonly (readonly Column[])[];
  /** What the table lists, in the plural. */
  readonly content: string;
  /** By their keys, headings that have other meanings too. One counts only if the cells below it pass its test. */
  readonly doubtful?: ReadonlyMap<string, (cells: readonly Cell[]) => boolean>;
}

export function readSheet<Column extends string>(
  source: Source,
  layout: Layout<Column>,
  findings: Findings,
): Sheet<Column> {
  const example = `the header is a row such as: ${layout.required.map(([column]) => column).join(",")}`;
  const found = findHeader(source.text, layout.vocabulary, layout.required);
  if (found === undefined) fail(startOf(source), `found no header of a table of ${layout.content}`, example);

  const [first, ...lines] = linesOf(source, found);
  warnOfEncoding(source, findings);
  const header = first!.cells;
  const columns = columnsOf(header, lines, layout, findings);
  const missing = layout.required.filter((group) => !group.some((column) => columns.has(column)));
  for (const [column] of missing) {
    const close = header.find(({ text }) => didYouMean(text, [column!]) !== undefined);
    const hint = close ? `did you mean '${column}' for ${quoted(close.text)}?` : example;
    findings.error(close ?? header[0]!, `the table has no column '${column}'`, hint);
  }
  if (missing.length > 0) findings.failOnAny();

  const rows = lines.map(({ number, cells }) => {
    const surplus = cells.slice(header.length).find(({ text }) => text !== "");
    if (surplus !== undefined) {
      const hint = `put quotes around a cell that contains '${found.separator}', or give the column a heading`;
      findings.error(surplus, `row ${number} has more cells than the header`, hint);
    }
    return { number, cells, values: valuesOf(cells, header, columns) };
  });
  return { separator: found.separator, header, columns, rows };
}

/** Where to report on a column of a row, whether or not the row has anything there. */
export function cellAt<Column extends string>(sheet: Sheet<Column>, row: Row<Column>, column: Column): Cell {
  return row.cells[sheet.columns.get(column) ?? 0] ?? row.cells.at(-1)!;
}

export function isBlank({ text }: Cell): boolean {
  return /^[-–—]?$/.test(text);
}

/** Text that is not Unicode is decoded as Windows-1252, which makes runs of accents and signs of other code pages. */
function warnOfEncoding(source: Source, findings: Findings): void {
  const garbled = /Ã[¡-¿]|[À-ÿŒœŠš][¡-ÿŒœŠšŽžŸƒ‚„†‡ˆ‰‹›•˜]{3}/.exec(source.text);
  if (garbled === null) return;

  const entry = { text: garbled[0], span: { source, start: garbled.index, end: garbled.index } };
  const message = `${quoted(entry.text)} looks garbled: the file may not be in UTF-8 or Windows-1252`;
  findings.warn(entry, message, "save it as 'CSV UTF-8'");
}

function valuesOf<Column extends string>(
  cells: readonly Cell[],
  header: readonly Cell[],
  columns: ReadonlyMap<Column, number>,
): Row<Column>["values"] {
  const values: Row<Column>["values"] = {};
  for (const [column, index] of columns) {
    const cell = cells[index];
    if (cell === undefined || isBlank(cell)) continue;
    values[column] = { text: cell.text, span: cell.span, heading: header[index]!.text };
  }
  return values;
}

function columnsOf<Column extends string>(
  header: readonly Cell[],
  lines: readonly Line[],
  { vocabulary, required, doubtful }: Layout<Column>,
  findings: Findings,
): Map<Column, number> {
  const meanings = meaningsOf(vocabulary);
  const known = header
    .flatMap((cell, index) => {
      const meaning = meanings.get(keyOf(cell.text));
      const fits = doubtful?.get(keyOf(cell.text));
      if (fits?.(lines.flatMap(({ cells }) => cells[index] ?? []).filter((one) => !isBlank(one))) === false)
        return [];
      return meaning ? [{ cell, index, ...meaning }] : [];
    })
    .sort((a, b) => a.rank - b.rank || a.cell.text.length - b.cell.text.length);

  const columns = new Map<Column, number>();
  for (const { cell, index, column } of known) {
    const rival = header[columns.get(column) ?? -1];
    if (rival === undefined) columns.set(column, index);
    else if (rival.text.toLowerCase() === cell.text.toLowerCase())
      findings.error(cell, `the column ${quoted(cell.text)} comes twice`, "remove or rename one of them");
    else if (!required.flat().includes(column))
      findings.warn(
        cell,
        `the column ${quoted(cell.text)} has no effect, since there is ${quoted(rival.text)}`,
      );
  }

  const absent = [...meanings].filter(([, { column }]) => !columns.has(column));
  for (const cell of header) {
    const key = keyOf(cell.text);
    const close = meanings.has(key)
      ? undefined
      : absent.find(([other]) => !doubtful?.has(other) && isSlipFor(key, other));
    if (close)
      findings.warn(
        cell,
        `the column ${quoted(cell.text)} has no effect`,
        `did you mean '${close[1].column}'?`,
      );
  }
  return columns;
}

/** Short words are close to many others, and slips seldom hit the first letter. */
function isSlipFor(key: string, known: string): boolean {
  return known.length > 2 && key[0] === known[0] && didYouMean(key, [known]) !== undefined;
}
