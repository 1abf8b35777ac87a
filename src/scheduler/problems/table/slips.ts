// Warns of numbers without a unit that were probably not meant as they are read.
import { toNumber } from "../../../automata/rational.js";
import { quoted, type Entry, type Findings } from "./findings.js";
import type { Notation, Survey } from "./notation.js";
import { clockOf } from "./repeats.js";
import { spellingOf } from "./spelling.js";
import type { TaskRow } from "./tasks.js";

const SERIAL_DATES = { from: 40_000, to: 60_000 };
/** A smaller number is seldom one of minutes, and a larger one than a shift is seldom one of hours. */
const FEWEST_MINUTES = 5;
const LONGEST_SHIFT = 12;

export function warnOfSlips(
  survey: Survey,
  tasks: readonly TaskRow[],
  notation: Notation,
  findings: Findings,
): void {
  warnOfSerialDates(survey, findings);
  if (!notation.inHours) return;

  const pointed = pointedClockIn(survey);
  if (pointed) {
    const message = `${quoted(pointed.text)} is read as a decimal number of hours, and not as ${pointed.text.replace(/[.,]/, ":")}`;
    findings.warn(pointed, message, "write hours and minutes with a colon");
  }

  const { durations, times } = survey;
  const first = [...durations, ...times].find((entry) => bare(entry) !== 0);
  const doubted = minutesIn(survey, tasks, notation);
  if (first && (notation.namesOtherUnits || notation.dateForm?.hasClock === false)) {
    const message = `${quoted(first.text)} is read as hours, like every number without a unit`;
    findings.warn(first, message, "name the unit in the cell, or in the heading: 'duration (days)'");
  } else if (doubted && doubted !== pointed) {
    const hint = `for minutes write '${doubted.text} min', or end the heading in '(min)'; '(h)' confirms hours`;
    findings.warn(doubted, `${quoted(doubted.text)} is read as hours`, hint);
  }
}

/** Roughly, and 0 unless the entry is a number without a unit. */
function bare(entry: Entry): number {
  const spelling = spellingOf(entry);
  return spelling?.kind === "number" && !spelling.unit ? Number(spelling.digits.replace(",", ".")) || 0 : 0;
}

/** As in `8.30`. Among durations that are all decimals, only quarters of an hour give it away. */
function pointedClockIn({ durations, times }: Survey): Entry | undefined {
  const isPointed = ({ text }: Entry): boolean => /^\d{1,2}[.,](?!00)[0-5]\d$/.test(text);
  const hasClocks = durations.some(clockOf);
  if (!hasClocks && !times.some(clockOf)) return undefined;
  return (
    times.find(isPointed) ??
    durations.find((entry) => isPointed(entry) && (hasClocks || /(?:15|30|45)$/.test(entry.text)))
  );
}

/** The number that looks most like one of minutes, if any does. */
function minutesIn(
  { durations, times }: Survey,
  tasks: readonly TaskRow[],
  notation: Notation,
): Entry | undefined {
  const numbers = durations.filter((entry) => bare(entry) > 0).sort((a, b) => bare(b) - bare(a));
  const clocks = new Set(durations.filter(clockOf).map(({ heading }) => heading));
  const amongClocks = numbers.find(
    (entry) => clocks.has(entry.heading) || (clocks.size > 0 && bare(entry) >= FEWEST_MINUTES),
  );

  const [longest] = numbers;
  const areRound = numbers.every((entry) => bare(entry) % FEWEST_MINUTES === 0);
  const isLong = longest && bare(longest) > LONGEST_SHIFT && (areRound || notation.dateForm === undefined);
  const lateTime = times.some(clockOf) ? times.find((entry) => bare(entry) > 24) : undefined;
  return amongClocks ?? (isLong ? longest : (overlongIn(tasks) ?? lateTime));
}

/** A duration that would not fit before its task's time is up, even from the first start that is named. */
function overlongIn(tasks: readonly TaskRow[]): Entry | undefined {
  const starts = tasks.flatMap(({ release, start }) => release ?? start ?? []).map(toNumber);
  const first = starts.reduce((a, b) => Math.min(a, b), starts[0] ?? 0);
  return tasks.find(({ values, release, due, deadline }) => {
    const [hours, end] = [bare(values.duration!), due ?? deadline];
    return end && hours >= FEWEST_MINUTES && hours > toNumber(end) - (release ? toNumber(release) : first);
  })?.values.duration;
}

function warnOfSerialDates({ times }: Survey, findings: Findings): void {
  const isSerial = (entry: Entry): boolean =>
    bare(entry) > SERIAL_DATES.from && bare(entry) < SERIAL_DATES.to;
  if (times.length === 0 || !times.every(isSerial)) return;

  const message = `${quoted(times[0]!.text)} is read as a plain number, but spreadsheets number dates like this`;
  findings.warn(times[0]!, message, "if it is a date, format the column as dates and save the file again");
}
