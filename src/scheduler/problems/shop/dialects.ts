// Job shops as their collections publish them: under OR-Library's lines of description, or in Taillard's two tables.
import { fail } from "../../../text/diagnostics.js";
import type { Source, Span } from "../../../text/source.js";
import { numbersIn, valueOf } from "../numbers.js";

const HEADING = /^[ \t]*\d+(?:[ \t]+[\d.]+)+[ \t]*(?:(?:#|\/\/).*)?$/m;
const RULE = /^[ \t]*\+{3,}.*$/gm;
const TAILLARD = /^[ \t]*Times[ \t]*$([^]*?)^[ \t]*Machines[ \t]*$/dim;

/** The numbers of the file in OR-Library's order, and the number of its first machine. */
export function jobShopNumbersIn(source: Source): { fields: Span[]; firstMachine: number } {
  const { text } = source;
  const start = /^(?:\s|#.*\n)*\d/.test(text) ? 0 : Math.max(0, text.search(HEADING));
  const tables = TAILLARD.exec(text)?.indices;
  if (tables !== undefined)
    return { fields: interleaved(source, start, tables[0]!, tables[1]!), firstMachine: 1 };

  const rule = Array.from(text.matchAll(RULE)).find(({ index }) => index > start)?.index ?? text.length;
  const end = HEADING.test(text.slice(rule)) ? text.length : rule;
  return { fields: numbersIn(source, (offset) => offset < start || offset >= end), firstMachine: 0 };
}

/** `both` reaches from the word "Times" to the word "Machines", and `between` is what lies between them. */
function interleaved(
  source: Source,
  start: number,
  both: [number, number],
  between: [number, number],
): Span[] {
  const within = (from: number, to: number): Span[] =>
    numbersIn(source, (offset) => offset < from || offset >= to);
  const heading = within(start, both[0]).slice(0, 2);
  const [times, machines] = [within(...between), within(both[1], Infinity)];
  const size = heading.reduce((product, field) => product * valueOf(field), 1);
  if (heading.length < 2 || times.length !== size || machines.length !== size) {
    fail(
      { source, start: both[0], end: both[0] },
      `the tables have ${times.length} times and ${machines.length} machines`,
      "the numbers of jobs and machines come first, and each table has an entry for each job and machine",
    );
  }
  return [...heading, ...machines.flatMap((machine, k) => [machine, times[k]!])];
}
