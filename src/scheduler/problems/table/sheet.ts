// Splits CSV or TSV text into a header and rows of located cells, and finds the columns that mean something.
import { CsvError, parse } from "csv-parse/sync";
import { fail } from "../../../text/diagnostics.js";
import { lineOf, startOf, type Source, type Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { quoted, type Entry, type Findings } from "./findings.js";
import { unguard } from "./formulas.js";
import { findHeader, keyOf, meaningsOf, type Header, type Vocabulary } from "./headings.js";

export interface Cell extends Entry {
  readonly span: Span;
}

export interface Row<Column extends string> {
  /** As a spreadsheet counts: a line break within a cell begins no row. */
  readonly number: number;
  /** At least one. Those at the end may be missing. */
  readonly cells: readonly Cell[];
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
  readonly mostRows: number;
  /** What a row is, in the plural. */
  readonly content: string;
}

export function readSheet<Column extends string>(
  source: Source,
  layout: Layout<Column>,
  findings: Findings,
): Sheet<Column> {
  const example = `the header is a row such as: ${layout.required.map(([column]) => column).join(",")}`;
  const found = findHeader(source.text, layout.vocabulary);
  if (found === undefined) fail(startOf(source), `found no header of a table of ${layout.content}`, example);

  const [first, ...records] = recordsOf(source, found, layout);
  const header = first!.cells;
  const columns = columnsOf(header, layout, findings);
  const missing = layout.required.filter((group) => !group.some((column) => columns.has(column)));
  for (const [column] of missing) {
    const close = header.find(({ text }) => didYouMean(text, [column!]) !== undefined);
    const hint = close ? `did you mean '${column}' for ${quoted(close.text)}?` : example;
    findings.error(close ?? header[0]!, `the table has no column '${column}'`, hint);
  }
  if (missing.length > 0) findings.failOnAny();

  const rows = records.map(({ number, cells }) => {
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

function valuesOf<Column extends string>(
  cells: readonly Cell[],
  header: readonly Cell[],
  columns: ReadonlyMap<Column, number>,
): Row<Column>["values"] {
  const values: Row<Column>["values"] = {};
  for (const [column, index] of columns) {
    const cell = cells[index];
    if (cell === undefined || /^[-–—]?$/.test(cell.text)) continue;
    values[column] = { text: cell.text, span: cell.span, heading: header[index]!.text };
  }
  return values;
}

function recordsOf(
  source: Source,
  { start, separator }: Header,
  { mostRows, content }: Layout<string>,
): Omit<Row<never>, "values">[] {
  const records: Omit<Row<never>, "values">[] = [];
  let position = start;
  let number = lineOf({ source, start, end: start });
  const take = (fields: string[]): undefined => {
    const cells = fields.map((field) => {
      const end = endOfField(source.text, position, field, separator);
      const cell = cellOf(field, { source, start: position, end });
      position = end + 1;
      return cell;
    });
    if (cells.some(({ text }) => text !== "")) records.push({ number, cells });
    if (records.length > mostRows + 1)
      fail(cells[0]!.span, `a table has at most ${mostRows.toLocaleString("en")} ${content}`);
    number++;
    return undefined;
  };

  try {
    parse(withoutBlankEnd(source.text).slice(start), {
      delimiter: separator,
      record_delimiter: "\n",
      relax_column_count: true,
      relax_quotes: true,
      trim: true,
      on_record: take,
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    const quote = Math.max(position, source.text.indexOf('"', position));
    fail(
      { source, start: quote, end: quote + 1 },
      `a quote in row ${number} is not closed at the end of its cell`,
      'within a quoted cell, write a quote twice: "a ""b"" c"',
    );
  }
  return records;
}

/** Spreadsheets save rows of bare separators below the data, as far as any cell was ever formatted. */
function withoutBlankEnd(text: string): string {
  let end = text.length;
  while (end > 0 && " \t\n;,|".includes(text[end - 1]!)) end--;
  const lineEnd = text.indexOf("\n", end);
  return lineEnd < 0 ? text : text.slice(0, lineEnd);
}

/** Quoting neither adds nor drops a separator or a line break, so a field ends at the first that is not its own. */
function endOfField(text: string, start: number, field: string, separator: string): number {
  let own = 0;
  for (const character of field) if (character === separator || character === "\n") own++;

  let end = start;
  while (end < text.length && !((text[end] === separator || text[end] === "\n") && own-- === 0)) end++;
  return end;
}

function cellOf(field: string, { source, start, end }: Span): Cell {
  const text = unguard(field.trim());
  const offset = Math.max(0, source.text.slice(start, end).indexOf(text));
  return { text, span: { source, start: start + offset, end } };
}

function columnsOf<Column extends string>(
  header: readonly Cell[],
  { vocabulary, required }: Layout<Column>,
  findings: Findings,
): Map<Column, number> {
  const meanings = meaningsOf(vocabulary);
  const known = header
    .flatMap((cell, index) => {
      const meaning = meanings.get(keyOf(cell.text));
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
    const close = meanings.has(key) ? undefined : absent.find(([other]) => isSlipFor(key, other));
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
