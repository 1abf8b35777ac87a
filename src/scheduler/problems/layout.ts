// Tells the files that hold nothing but numbers apart, well enough that a faulty one still reaches its own reader.
import { fail } from "../../text/diagnostics.js";
import { startOf, type Source } from "../../text/source.js";
import { COMMENT_OR_FIELD } from "./numbers.js";

export function layoutOf(source: Source): "airland" | "jobshop" | "fjsp" {
  const lines = source.text
    .split("\n")
    .map((line) => Array.from(line.matchAll(COMMENT_OR_FIELD), ([, field]) => field).filter(Boolean))
    .filter(({ length }) => length > 0);
  const [[count = 0, machines = 0, ...extra] = [], first = []] = lines
    .slice(0, 2)
    .map((line) => line.map(Number));
  const total = lines.reduce((sum, { length }) => sum + length, 0);

  const jobs = lines.slice(1);
  const isLandings = total === 2 + count * (6 + count);
  const hasLineForEach = jobs.length === count;
  const visitsMachines = first.every(
    (value, k) => Number.isInteger(value) && (k % 2 === 1 || value <= machines),
  );

  if (isLandings && !hasLineForEach) return "airland";
  if (visitsMachines && jobs.every(({ length }) => length === 2 * machines)) {
    if (jobs.length === 0 || !jobs.every((job) => isFlexibleJob(job.map(Number), machines))) return "jobshop";
    fail(
      startOf(source),
      "this could be a job shop or a flexible job shop",
      "give --format jobshop or --format fjsp",
    );
  }
  if (isFlexibleJob(first, machines) || extra.length === 1) return "fjsp";
  if (isLandings) return "airland";
  return visitsMachines && (hasLineForEach || first.length === 2 * machines) ? "jobshop" : "airland";
}

/** Its number of operations, and for each the number of choices, and so many pairs of a machine and a duration. */
function isFlexibleJob([operations = 0, ...rest]: readonly number[], machines: number): boolean {
  let position = 0;
  for (let op = 0; op < operations; op++) {
    const choices = rest[position] ?? 0;
    if (choices < 1 || choices > machines) return false;
    position += 1 + 2 * choices;
  }
  return operations > 0 && position === rest.length;
}
