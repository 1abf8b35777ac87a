// Reads OR-Library's aircraft landing files (Beasley et al., 2000): numbers, in which line breaks mean nothing.
import { LARGEST_INTEGER } from "../../../automata/expression.js";
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { startOf, type Source, type Span } from "../../../text/source.js";
import { numbersIn, valueOf } from "../numbers.js";

interface Landings {
  readonly planes: readonly Plane[];
  /** The power of ten that has made every cost of the file a whole number. */
  readonly costScale: number;
}

export interface Plane {
  readonly earliest: number;
  readonly target: number;
  readonly latest: number;
  /** For each unit of time before the target, and after it. */
  readonly earlyCost: number;
  readonly lateCost: number;
  /** How long each plane must keep off the runway after this one. Its own entry is zero. */
  readonly separations: readonly number[];
  readonly span: Span;
}

const MOST_DECIMALS = 6;

// The file opens with the number of planes and the freeze time. Each plane then has these, and its separations.
const HEADER = 2;
const [EARLIEST, TARGET, LATEST, EARLY_COST, LATE_COST, SEPARATIONS] = [1, 2, 3, 4, 5, 6];

export function readLandings(source: Source): Landings {
  const rows = splitIntoPlanes(numbersIn(source), source);
  const problems: Problem[] = [];
  const costScale = costScaleOf(rows.flatMap((row) => [row[EARLY_COST]!, row[LATE_COST]!]));
  const planes = rows.map((row, index) => readPlane(row, index, costScale, problems));
  failOnAny(problems);
  return { planes, costScale };
}

function splitIntoPlanes(fields: readonly Span[], source: Source): Span[][] {
  const first = fields[0] ?? fail(startOf(source), "expected the number of planes, found only comments");
  const count = valueOf(first);
  if (!Number.isInteger(count) || count < 1)
    fail(first, "the number of planes must be a whole number, at least 1");

  const width = SEPARATIONS + count;
  const expected = HEADER + count * width;
  if (fields.length !== expected) {
    fail(
      fields[expected] ?? fields.at(-1)!,
      `a file of ${count} ${count === 1 ? "plane" : "planes"} has ${expected} numbers, but this one has ${fields.length}`,
      "after the number of planes and the freeze time, each plane has its appearance, earliest, target and " +
        "latest time, its early and late cost, and a separation for every plane",
    );
  }
  return Array.from({ length: count }, (_, plane) =>
    fields.slice(HEADER + plane * width, HEADER + (plane + 1) * width),
  );
}

function costScaleOf(costs: readonly Span[]): number {
  let scale = 1;
  for (const cost of costs) {
    while (Math.round(valueOf(cost) * scale) / scale !== valueOf(cost)) {
      if (scale === 10 ** MOST_DECIMALS) fail(cost, `a cost has at most ${MOST_DECIMALS} decimals`);
      scale *= 10;
    }
  }
  return scale;
}

function readPlane(row: readonly Span[], index: number, costScale: number, problems: Problem[]): Plane {
  const time = (span: Span, what: string): number => {
    const value = valueOf(span);
    const message = `${what} must be a whole number from 0 to ${LARGEST_CLOCK_BOUND}`;
    const hint = Number.isInteger(value) ? undefined : "give all times in a smaller unit";
    if (!Number.isInteger(value) || value < 0 || value > LARGEST_CLOCK_BOUND)
      problems.push({ span, message, hint });
    return value;
  };
  const cost = (span: Span): number => {
    const value = Math.round(valueOf(span) * costScale);
    const message = `a cost must be from 0 to ${Math.floor(LARGEST_INTEGER / costScale)}`;
    if (value < 0 || value > LARGEST_INTEGER) problems.push({ span, message });
    return value;
  };

  const earliest = time(row[EARLIEST]!, "the earliest time");
  const target = time(row[TARGET]!, "the target time");
  const latest = time(row[LATEST]!, "the latest time");
  if (target < earliest || target > latest) {
    const message = `plane ${index} has the target time ${target}, outside its window from ${earliest} to ${latest}`;
    problems.push({ span: row[TARGET]!, message });
  }

  return {
    earliest,
    target,
    latest,
    earlyCost: cost(row[EARLY_COST]!),
    lateCost: cost(row[LATE_COST]!),
    separations: row
      .slice(SEPARATIONS)
      .map((span, other) => (other === index ? 0 : time(span, "a separation"))),
    span: { ...row[0]!, end: row[LATE_COST]!.end },
  };
}
