// Splits CSV or TSV text into cells that know their place in it.
import { CsvError, parse } from "csv-parse/sync";
import { fail } from "../../../text/diagnostics.js";
import { lineOf, type Source, type Span } from "../../../text/source.js";
import type { Entry } from "./findings.js";
import { unguard } from "./formulas.js";
import type { Header } from "./headings.js";

export interface Cell extends Entry {
  readonly span: Span;
}

export interface Line {
  /** Its row, as a spreadsheet counts: a line break within a cell begins none. */
  readonly number: number;
  /** At least one. Those at the end may be missing. */
  readonly cells: readonly Cell[];
}

const MOST_LINES = 100_000;
const MOST_CELLS = 2_000_000;

/** From the header on, and without the empty ones. */
export function linesOf(source: Source, { start, separator }: Header): Line[] {
  const end = endOfContent(source, start, separator);
  const lines: Line[] = [];
  let position = start;
  let number = lineOf({ source, start, end: start });
  const take = (fields: string[]): undefined => {
    const cells = fields.map((field) => {
      const span = { source, start: position, end: endOfField(source.text, position, field, separator) };
      position = span.end + 1;
      return cellOf(field, span);
    });
    if (cells.some(({ text }) => text !== "" && !text.startsWith("```"))) lines.push({ number, cells });
    number++;
  };

  try {
    const leniency = { relax_column_count: true, relax_quotes: true, trim: true };
    parse(source.text.slice(start, end), {
      delimiter: separator,
      record_delimiter: "\n",
      on_record: take,
      ...leniency,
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
  return lines;
}

/** Spreadsheets save rows of bare separators below the data, as far as any cell was ever formatted. */
function endOfContent(source: Source, start: number, separator: string): number {
  const { text } = source;
  let end = text.length;
  while (end > start && (text[end - 1] === separator || text[end - 1] === "\n")) end--;
  while (text[end] === separator) end++;

  for (let at = start, lines = 1, cells = 1; at < end; at++) {
    if (text[at] === "\n") lines++;
    else if (text[at] === separator) cells++;
    if (lines > MOST_LINES || cells > MOST_CELLS) {
      const limits = `${MOST_LINES.toLocaleString("en")} lines and ${MOST_CELLS.toLocaleString("en")} cells`;
      fail({ source, start: at, end: at }, `a table has at most ${limits}`, "delete unused rows and columns");
    }
  }
  return end;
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
