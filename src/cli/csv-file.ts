// A schedule for a spreadsheet.
import type { ScheduleResult } from "../index.js";
import { rowsOf } from "./schedule-text.js";

/** Its cells are numbers, or begin with a name from the model. Neither can act as a formula. */
export function plainCsvOf(result: ScheduleResult): string {
  const [heading, rows] = rowsOf(result);
  const quoted = (cell: string): string => (/[",]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return [heading, ...rows].map((row) => `${row.map(String).map(quoted).join(",")}\r\n`).join("");
}
