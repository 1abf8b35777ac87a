// Keeps a cell from acting as a formula in a spreadsheet, by an apostrophe that reading takes off again.

/** A spreadsheet that expects another separator begins cells in the middle of ours. */
const CELL_START = String.raw`(?<=^|[;,\t\n])`;
const FORMULA = String.raw`(?=['"]*[=+\-@＝＋－＠])`;
const UNGUARDED = new RegExp(CELL_START + FORMULA, "g");
const GUARD = new RegExp(`${CELL_START}'${FORMULA}`, "g");

export function guard(text: string): string {
  return /^-\d+(?:[.,]\d+)?$/.test(text) ? text : text.replace(UNGUARDED, "'");
}

export function unguard(text: string): string {
  return text.replace(GUARD, "");
}
