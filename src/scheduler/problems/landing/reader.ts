// Reads OR-Library's aircraft landing files (Beasley et al., 2000): numbers, in which line breaks mean nothing.
import { LARGEST_INTEGER } from "../../../automata/expression.js";
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { joinSpans, startOf, type Source, type Span } from "../../../text/source.js";
import { fieldsOf, type Fields } from "./fields.js";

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
  const fields = fieldsOf(source);
  const count = countOf(fields, source);
  const rows = Array.from({ length: count }, (_, plane) => HEADER + plane * (SEPARATIONS + count));
  const costScale = costScaleOf(
    fields,
    rows.flatMap((row) => [row + EARLY_COST, row + LATE_COST]),
  );

  const problems: Problem[] = [];
  const planes = rows.map((row, plane) => readPlane({ fields, row, plane, count }, costScale, problems));
  failOnAny(problems);
  return { planes, costScale };
}

function countOf({ values, spanOf }: Fields, source: Source): number {
  const count = values[0] ?? fail(startOf(source), "expected the number of planes, found only comments");
  if (!Number.isInteger(count) || count < 1)
    fail(spanOf(0), "the number of planes must be a whole number, at least 1");

  const expected = HEADER + count * (SEPARATIONS + count);
  if (values.length !== expected) {
    fail(
      spanOf(Math.min(expected, values.length - 1)),
      `a file of ${count} ${count === 1 ? "plane" : "planes"} has ${expected} numbers, but this one has ${values.length}`,
      "after the number of planes and the freeze time, each plane has its appearance, earliest, target and " +
        "latest time, its early and late cost, and a separation for every plane",
    );
  }
  return count;
}

function costScaleOf({ values, spanOf }: Fields, costs: readonly number[]): number {
  let scale = 1;
  for (const field of costs) {
    while (Math.round(values[field]! * scale) / scale !== values[field]) {
      if (scale === 10 ** MOST_DECIMALS) fail(spanOf(field), `a cost has at most ${MOST_DECIMALS} decimals`);
      scale *= 10;
    }
  }
  return scale;
}

/** The numbers of one of `count` planes begin at the field `row`. */
interface Row {
  readonly fields: Fields;
  readonly row: number;
  readonly plane: number;
  readonly count: number;
}

function readPlane({ fields, row, plane, count }: Row, costScale: number, problems: Problem[]): Plane {
  const { values, spanOf } = fields;
  const time = (column: number, what: string): number => {
    const value = values[row + column]!;
    if (Number.isInteger(value) && value >= 0 && value <= LARGEST_CLOCK_BOUND) return value | 0;

    const message = `${what} must be a whole number from 0 to ${LARGEST_CLOCK_BOUND}`;
    const hint = Number.isInteger(value) ? undefined : "give all times in a smaller unit";
    problems.push({ span: spanOf(row + column), message, hint });
    return value;
  };
  const cost = (column: number): number => {
    const value = Math.round(values[row + column]! * costScale);
    if (value < 0 || value > LARGEST_INTEGER) {
      const message = `a cost must be from 0 to ${Math.floor(LARGEST_INTEGER / costScale)}`;
      problems.push({ span: spanOf(row + column), message });
    }
    return value;
  };

  const earliest = time(EARLIEST, "the earliest time");
  const target = time(TARGET, "the target time");
  const latest = time(LATEST, "the latest time");
  if (target < earliest || target > latest) {
    const message = `plane ${plane} has the target time ${target}, outside its window from ${earliest} to ${latest}`;
    problems.push({ span: spanOf(row + TARGET), message });
  }

  const [earlyCost, lateCost] = [cost(EARLY_COST), cost(LATE_COST)];
  const separations: number[] = [];
  for (let other = 0; other < count; other++)
    separations.push(other === plane ? 0 : time(SEPARATIONS + other, "a separation"));

  const span = joinSpans(spanOf(row), spanOf(row + LATE_COST));
  return { earliest, target, latest, earlyCost, lateCost, separations, span };
}
