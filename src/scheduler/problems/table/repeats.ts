// Reads periods that come back every day or every week, such as `daily 22:00..06:00`, `Sat..Sun` or `Mon-Fri 8:00..17:00`.
import { add, compare, rational, type Rational } from "../../../automata/rational.js";
import type { Clock } from "./clock.js";
import { WEEKDAYS } from "./dates.js";
import { partOf, partsOf, quoted, type Entry, type Findings } from "./findings.js";
import { spellingOf } from "./spelling.js";

/** Days count from Sunday. */
export interface WrittenRepeat {
  readonly entry: Entry;
  /** Those on which it begins. Absent for every day. */
  readonly days?: readonly number[] | undefined;
  /** Absent for whole days. */
  readonly clocks?: readonly [from: Entry, to: Entry];
  /** Given if its end names a day. */
  readonly lastDay?: number;
}

/** One occurrence, and the hours from each to the next. */
export interface Repeat {
  readonly entry: Entry;
  readonly start: Rational;
  readonly end: Rational;
  readonly every: number;
}

export const RANGE_SIGN = /\.{2,}|[-–—…]|\b(?:to|until)\b/gi;
export const WEEK = 168;
const DAY = 24;
/** Hours count from the beginning of 1970, which was a Thursday. */
const FIRST_WEEKDAY = 4;

/** Commas list days, as in `Mon, Wed 8:00..12:00`, and times on the days last named, as in `Sat 8:00..12:00, 13:00..15:00`. */
export function repeatsIn(part: Entry): WrittenRepeat[] | undefined {
  const repeats: WrittenRepeat[] = [];
  let listed: number[] = [];
  for (const entry of partsOf(part, /[,&]|\band\b/gi)) {
    const digit = entry.text.search(/\d|$/);
    const [words, times] = [partOf(entry, 0, digit), partOf(entry, digit, entry.text.length)];
    const named = daysOf(words);
    if (times.text === "") {
      if (named === undefined) return undefined;
      listed.push(...named);
      continue;
    }

    const hours = hoursIn(times);
    const isDaily = /^(?:daily|every day)$/i.test(words.text) && listed.length === 0;
    const goesOn = words.text === "" && listed.length === 0 && repeats.length > 0;
    if (hours === undefined || !(named || isDaily || goesOn)) return undefined;

    const days = goesOn ? repeats.at(-1)!.days : named && [...listed, ...named];
    if (hours.lastDay !== undefined && days?.length !== 1) return undefined;
    repeats.push({ entry, days, ...hours });
    listed = [];
  }
  return listed.length > 0 ? [...repeats, { entry: part, days: listed }] : repeats;
}

function weekdayOf(word: string): number | undefined {
  const stem = word.toLowerCase().replace(/\.$|(?<=day)s$/, "");
  const day = WEEKDAYS.findIndex((name) => name.toLowerCase().startsWith(stem));
  return stem.length < 2 || day < 0 ? undefined : day;
}

function daysOf(words: Entry): number[] | undefined {
  const text = words.text.replace(/^every |:$/gi, "");
  if (/^weekends?$/i.test(text)) return [6, 0];
  if (/^weekdays?$/i.test(text)) return [1, 2, 3, 4, 5];

  const ends = text.split(RANGE_SIGN).map((word) => weekdayOf(word.trim()));
  const [first, last] = [ends[0], ends.at(-1)];
  if (first === undefined || last === undefined || ends.length > 2) return undefined;
  return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, later) => (first + later) % 7);
}

function hoursIn(times: Entry): Pick<WrittenRepeat, "clocks" | "lastDay"> | undefined {
  const [from, end, surplus] = partsOf(times, RANGE_SIGN);
  if (end === undefined || surplus !== undefined) return undefined;

  const digit = end.text.search(/\d|$/);
  const clocks = [from!, partOf(end, digit, end.text.length)] as const;
  if (!clocks.every(clockOf)) return undefined;
  if (digit === 0) return { clocks };
  const lastDay = weekdayOf(end.text.slice(0, digit).trim());
  return lastDay === undefined ? undefined : { clocks, lastDay };
}

export function clockOf(entry: Entry): Clock | undefined {
  const spelling = spellingOf(entry);
  return spelling?.kind === "clock" ? spelling.clock : undefined;
}

export function readRepeat(written: WrittenRepeat, hasDates: boolean, findings: Findings): Repeat[] {
  const { entry, days, clocks, lastDay } = written;
  const refuse = (fault: string, hint: string): Repeat[] => {
    findings.error(entry, `${quoted(entry.text)} ${fault}`, hint);
    return [];
  };
  if (days && !hasDates)
    return refuse("names a weekday, but no time has a date", "add one, as in --now '2025-03-31 08:00'");

  const [first, last] = clocks?.map(clockOf) ?? [];
  if ((first?.meridiem === undefined) !== (last?.meridiem === undefined))
    return refuse("has AM or PM at only one end", "write AM or PM at both ends of a period, or at neither");

  const [from, to] = [first?.hours ?? rational(0), last?.hours ?? rational(DAY)];
  const order = compare(from, to);
  if (compare(from, rational(DAY)) > 0 || compare(to, rational(DAY + DAY)) > 0)
    return refuse("is not between two times of day", "write a night as 22:00..06:00");
  if (order === 0 && lastDay === undefined)
    return refuse("ends as it begins", "write a whole day as 0:00..24:00");

  return (days ?? [FIRST_WEEKDAY]).map((day) => {
    const midnight = DAY * (day - FIRST_WEEKDAY);
    const later = lastDay === undefined ? Number(order > 0) : (lastDay - day + 7) % 7 || (order < 0 ? 0 : 7);
    const [start, end] = [add(from, rational(midnight)), add(to, rational(midnight + DAY * later))];
    return { entry, start, end, every: days ? WEEK : DAY };
  });
}
