// Ends a command: writes its code, prints its result as text or JSON, and sets the exit status.
import { dirname, join } from "node:path";
import type { Diagnostic, GeneratedFile } from "../index.js";
import { printable } from "../text/diagnostics.js";
import { stemOf } from "../text/source.js";
import type { CommonArguments } from "./flags.js";
import { nameOf } from "./input.js";
import { writeCode } from "./output-folder.js";

export const EXIT = { done: 0, negative: 1, badInput: 2, limit: 3, ourFault: 70 } as const;

interface Result {
  /** Absent from the results of commands that generate none. */
  readonly code?: readonly GeneratedFile[];
  readonly warnings?: readonly Diagnostic[];
}

/** A `document` is all that goes to standard output, so that it can be saved, and the lines then go to standard error. */
export function report(
  { code, ...result }: Result,
  flags: CommonArguments,
  lines: () => string[],
  exit: number,
  document?: string,
): void {
  const stem = stemOf({ name: nameOf(flags.file), text: "" }).replace(/^\.+$/, "unnamed");
  const { files, kept } = writeCode(code ?? [], flags.out ?? join("generated", stem));

  for (const { file, line, column, message, hint } of result.warnings ?? []) {
    warn(
      `${file === null ? "scenarc" : `${file}:${line}:${column}`}: warning: ${message}${hint ? ` (${hint})` : ""}`,
    );
  }
  for (const path of kept) warn(`scenarc: warning: '${path}' has your edits, and was left as it is`);
  if (flags.out !== undefined && flags.target === undefined && exit === EXIT.done && code?.length === 0) {
    warn("scenarc: warning: no code is written without --target");
  }

  const folders = [...new Set(files.map(dirname))];
  const shown = (): string[] => [
    ...lines(),
    ...(folders.length > 0 ? ["", `Code written to ${folders.join(", ")}`] : []),
  ];
  if (flags.json) console.log(JSON.stringify({ ...result, files: code && files }));
  else if (document === undefined) console.log(shown().map(printable).join("\n"));
  else {
    shown().forEach(warn);
    const text = document.trimEnd();
    console.log(process.stdout.isTTY ? text.split("\n").map(printable).join("\n") : text);
  }
  process.exitCode = exit;
}

function warn(line: string): void {
  console.error(printable(line));
}

export type Cell = string | number;

/** Aligned columns, with numbers to the right. Nothing where there are no rows. */
export function table(heading: readonly string[], rows: readonly (readonly Cell[])[]): string[] {
  if (rows.length === 0) return [];

  const widths = heading.map((title, k) =>
    rows.reduce((most, row) => Math.max(most, String(row[k]).length), title.length),
  );
  const pad = (cell: Cell, k: number): string =>
    typeof rows[0]![k] === "number" ? String(cell).padStart(widths[k]!) : String(cell).padEnd(widths[k]!);
  return ["", ...[heading, ...rows].map((row) => row.map(pad).join("  ").trimEnd())];
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Rounded up, so that only a closed gap shows as none. */
export function percentage(share: number): string {
  const scale = share < 0.01 ? 100 : 10;
  return `${Math.ceil(share * 100 * scale - 1e-9) / scale}%`;
}
