// Splits the cells that say when a resource is available, or is not, into periods, and reads their ends.
import { compare, rational, type Rational } from "../../../automata/rational.js";
import { partOf, partsOf, quoted, type Entry, type Findings } from "./findings.js";
import type { ResourceColumn } from "./headings.js";
import { saysNothing } from "./names.js";
import type { Notation } from "./notation.js";
import { clockOf, RANGE_SIGN, readRepeat, repeatsIn, type Repeat, type WrittenRepeat } from "./repeats.js";
import type { Row } from "./sheet.js";
import { spellingOf } from "./spelling.js";

/** Without `from`, it has always lasted. */
interface WrittenRange {
  readonly from?: Entry;
  readonly to: Entry;
}

export type WrittenPeriod = WrittenRange | WrittenRepeat;
export type Availability<Periods> = Readonly<Record<"available" | "unavailable", Periods>>;

export interface Periods {
  readonly once: (WrittenRange & { readonly start: Rational; readonly end: Rational })[];
  readonly repeats: Repeat[];
}

const LONGEST_PERIOD = 160;
const LONG_AGO = rational(Number.MIN_SAFE_INTEGER);
const CLOSURES = ["unavailable", "maintenance", "holidays", "breaks"] as const;
const EXAMPLES = "write periods as in 10..20; 30..40, or as in Mon-Fri 12:00..13:00; Sat..Sun";

export function periodsOf(
  { values }: Row<ResourceColumn>,
  findings: Findings,
): Availability<WrittenPeriod[]> {
  const isAlways = /^(?:yes|always|24\/7)$/i.test(values.available?.text ?? "");
  const available = isAlways ? [] : listedIn(values.available, findings);
  const unavailable = CLOSURES.flatMap((column) => listedIn(values[column], findings));
  if (values.available && saysNothing(values.available.text))
    findings.warn(values.available, "this resource is read as always available", "a capacity of 0 closes it");

  const { "unavailable from": from, "unavailable to": to } = values;
  const lone = from && to ? undefined : (from ?? to);
  if (lone) findings.error(lone, `this period has no 'unavailable ${from ? "to" : "from"}'`);
  if (from && to) unavailable.push(...between(from, to));

  const { "available from": opens, "available to": closes } = values;
  if (opens && closes) available.push(...between(opens, closes));
  else if (opens) unavailable.push({ to: opens });
  else if (closes) available.push({ to: closes });
  return { available, unavailable };
}

function between(from: Entry, to: Entry): WrittenPeriod[] {
  return repeatsIn({ ...from, text: `${from.text}..${to.text}` }) ?? [{ from, to }];
}

function listedIn(cell: Entry | undefined, findings: Findings): WrittenPeriod[] {
  const parts = cell && !saysNothing(cell.text) ? partsOf(cell, /[;\n]/g) : [];
  const periods = parts.flatMap((part) => {
    if (part.text === "") return [];
    return periodsIn(part) ?? findings.error(part, `${quoted(part.text)} is not a period`, EXAMPLES) ?? [];
  });

  for (const [index, period] of periods.entries()) {
    const before = periods[index - 1];
    const isTimed = before && "entry" in before && before.days && before.clocks;
    if (isTimed && "to" in period && clockOf(period.from!) && findings.admits("days not repeated"))
      findings.warn(period.from!, "this period names no days, so it is on every day", "name its days too");
  }
  return periods;
}

/** A comma may be a decimal mark or part of a date, so it separates periods only where nothing else makes sense. */
export function periodsIn(part: Entry): WrittenPeriod[] | undefined {
  for (const pieces of [[part], partsOf(part, /, /g), partsOf(part, /,/g)]) {
    const periods = pieces.map(rangeOf);
    if (periods.every((period) => period !== undefined)) return periods;
  }
  return part.text.length > LONGEST_PERIOD ? undefined : repeatsIn(part);
}

function rangeOf(entry: Entry): WrittenRange | undefined {
  if (entry.text.length > LONGEST_PERIOD) return undefined;

  for (const { 0: sign, index } of entry.text.matchAll(RANGE_SIGN)) {
    const from = partOf(entry, 0, index);
    const to = partOf(entry, index + sign.length, entry.text.length);
    if (spellingOf(from) && spellingOf(to)) return { from, to };
  }

  const spelling = spellingOf(entry);
  return spelling?.kind === "date" && spelling.date.clock === undefined
    ? { from: entry, to: entry }
    : undefined;
}

/** The times that it names. */
export function endsOf(period: WrittenPeriod): readonly Entry[] {
  if ("entry" in period) return period.clocks ?? [];
  return period.from ? [period.from, period.to] : [period.to];
}

export function addPeriod(
  periods: Periods,
  period: WrittenPeriod,
  edgeOfLone: "start" | "end",
  notation: Notation,
  findings: Findings,
): void {
  const hasDates = notation.dateForm !== undefined;
  const repeat = (written: WrittenRepeat): void => {
    periods.repeats.push(...readRepeat(written, hasDates, findings));
  };
  if ("entry" in period) return repeat(period);

  const { from, to } = period;
  if (hasDates && from && clockOf(from) && clockOf(to))
    return repeat({ entry: { ...from, text: `${from.text}..${to.text}` }, clocks: [from, to] });

  const start = from ? notation.time(from, "start") : LONG_AGO;
  const end = start && (from ? notation.endOfPeriod(from, to, start) : notation.time(to, edgeOfLone));
  if (start === undefined || end === undefined) return;

  if (compare(start, end) <= 0) periods.once.push({ ...period, start, end });
  else
    findings.error(
      to,
      `this period ends at ${quoted(to.text)}, before it begins`,
      "without dates, count on past midnight: 22:00..30:00, or write daily 22:00..06:00",
    );
}
