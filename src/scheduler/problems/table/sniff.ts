// Tells a task table from other input by its header.
import { findHeader, keyOf, meaningsOf, TASK_ESSENTIALS, TASK_HEADINGS } from "./headings.js";

/** Also true of a table that lacks a column, so that its reader can say which. */
export function looksLikeTaskTable(text: string): boolean {
  const headings =
    findHeader(text, TASK_HEADINGS, TASK_ESSENTIALS)?.headings.filter((heading) => heading !== "") ?? [];
  const isCode = headings.some((heading) =>
    /^(?:\/[/*]|[#*] \S|(?:clock|int|chan|bool|const) )|[;{]$/.test(heading),
  );
  const meanings = meaningsOf(TASK_HEADINGS);
  const columns = headings.map((heading) => meanings.get(keyOf(heading))?.column);

  if (isCode && columns[0] === undefined) return false;
  if (columns.includes("task") && columns.includes("duration")) return true;
  return columns[0] !== undefined && new Set(columns.filter((column) => column !== undefined)).size > 1;
}
