// Writes a schedule for a spreadsheet, whole or not at all, and never over one of its own inputs.
import { accessSync, constants, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import type { ScheduleResult } from "../index.js";
import { failUsage } from "../text/diagnostics.js";
import { causeOf } from "./input.js";
import { writeWhole } from "./output-folder.js";
import { rowsOf } from "./schedule-text.js";

/** Before the search, so that a long one is not wasted. */
export function checkCsvPath(path: string, inputs: readonly (string | undefined)[]): void {
  const present = attempt(path, () => statSync(path, { throwIfNoEntry: false }));
  if (present === undefined) return attempt(path, () => accessSync(dirname(path), constants.W_OK));
  if (present.isDirectory()) failUsage(`cannot write '${path}': it is a folder`);

  for (const input of inputs) {
    const read = input === undefined ? undefined : statSync(input, { throwIfNoEntry: false });
    if (read?.isFile() && read.dev === present.dev && read.ino === present.ino)
      failUsage(`--csv would overwrite the input '${input}'`, "give the schedule another name");
  }
}

export function writeCsv(path: string, result: ScheduleResult): void {
  const text = result.csv ?? plainCsvOf(result);
  attempt(path, () => {
    const isDevice = statSync(path, { throwIfNoEntry: false })?.isFile() === false;
    if (isDevice) writeFileSync(path, text);
    else writeWhole(new Map([[path, text]]));
  });
}

/** Its cells are numbers, or begin with a name from the model. Neither can act as a formula. */
function plainCsvOf(result: ScheduleResult): string {
  const [heading, rows] = rowsOf(result);
  const quoted = (cell: string): string => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return [heading, ...rows].map((row) => `${row.map(String).map(quoted).join(",")}\r\n`).join("");
}

function attempt<Result>(path: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    failUsage(`cannot write '${path}': ${causeOf(error)}`);
  }
}
