// Reads dates as spreadsheets write them, and writes others in the same form. Every day has 24 hours.
import { rational, type Rational } from "../../../automata/rational.js";
import { formOfClocks, readClock, showClock, type Clock, type ClockForm } from "./clock.js";

export type Order = "ymd" | "dmy" | "mdy";

/** A date as it is written, which may leave open which field is which. */
export interface WrittenDate {
  readonly weekday: string | undefined;
  readonly fields: readonly [string, string, string];
  /** After the weekday, after the first field, after the second, and before the time. */
  readonly gaps: readonly [string, string, string, string];
  readonly clock: Clock | undefined;
  /** As in `Z` or `+01:00`, or empty. */
  readonly zone: string;
  /** Those that its layout allows, whether or not they give a day of the calendar. */
  readonly orders: readonly Order[];
}

export interface DateForm {
  readonly model: WrittenDate;
  readonly order: Order;
  readonly padded: boolean;
  readonly beforeClock: string;
  readonly clock: ClockForm;
  readonly hasClock: boolean;
  readonly zone: string;
}

const MONTHS = "January February March April May June July August September October November December".split(
  " ",
);
export const WEEKDAYS = "Sunday Monday Tuesday Wednesday Thursday Friday Saturday".split(" ");
export const DAY_MS = 86_400_000;
/** As in Excel, 29 is 2029. Unlike there, 30 to 69 also lie ahead, as plans do. */
const FIRST_YEAR_OF_TWO_DIGITS = 1970;

const FIELD = String.raw`(\d{1,4}|[a-z]{3,9})`;
const GAP = String.raw`(\.?, ?|\. ?|[-/ ])`;
const DATE = new RegExp(
  String.raw`^(?:((?:sun|mon|tue|wed|thu|fri|sat)[a-z]{0,6})(\.?,? ))?${FIELD}${GAP}${FIELD}${GAP}(\d{1,4})` +
    String.raw`(?:(T|,? | at )(\d.{0,30}?)( ?(?:Z|UTC|[+-]\d\d(?::?\d\d)?))?)?$`,
  "i",
);

export function readDate(text: string): WrittenDate | undefined {
  const match = DATE.exec(text);
  if (match === null) return undefined;

  const [
    ,
    weekday,
    afterWeekday = "",
    first,
    gap,
    second,
    secondGap,
    third,
    beforeClock = " ",
    time,
    zone = "",
  ] = match;
  const fields = [first!, second!, third!] as const;
  const gaps = [afterWeekday, gap!, secondGap!, beforeClock] as const;
  const clock = time === undefined ? undefined : readClock(time);
  const orders = ordersOf(fields, gap!, secondGap!);
  if (orders.length === 0 || (time !== undefined && clock === undefined)) return undefined;
  return { weekday, fields, gaps, clock, zone, orders };
}

function ordersOf([first, second, third]: WrittenDate["fields"], gap: string, secondGap: string): Order[] {
  const isWord = (field: string): boolean => !/^\d/.test(field);
  if (isWord(first)) return isWord(second) ? [] : ["mdy"];
  if (isWord(second)) return first.length === 4 ? ["ymd"] : ["dmy"];
  if (gap !== secondGap || !/^[-/.]/.test(gap)) return [];
  if (first.length === 4) return ["ymd"];
  if (third.length !== 2 && third.length !== 4) return [];
  if (gap.startsWith(".")) return ["dmy"];
  return gap === "-" && third.length === 2 ? ["dmy", "mdy", "ymd"] : ["dmy", "mdy"];
}

/** Days since 1970 began, if the calendar has such a day and it is the weekday given. */
export function dayOf({ fields, weekday, clock }: WrittenDate, order: Order): number | undefined {
  const [year, month, day] = Array.from("ymd", (letter) => fields[order.indexOf(letter)]!) as [
    string,
    string,
    string,
  ];
  if ((year.length !== 2 && year.length !== 4) || day.length > 2) return undefined;
  if (clock !== undefined && clock.hours.numerator > 24n * clock.hours.denominator) return undefined;

  const pivot = FIRST_YEAR_OF_TWO_DIGITS;
  const fullYear = year.length === 4 ? Number(year) : pivot + ((Number(year) + 100 - (pivot % 100)) % 100);
  const monthIndex = /^\d/.test(month) ? Number(month) - 1 : indexOfName(MONTHS, month);
  const date = new Date(Date.UTC(fullYear, monthIndex, Number(day)));
  const exists = date.getUTCMonth() === monthIndex && date.getUTCFullYear() === fullYear;
  const fitsWeekday = weekday === undefined || indexOfName(WEEKDAYS, weekday) === date.getUTCDay();
  return exists && fitsWeekday ? date.getTime() / DAY_MS : undefined;
}

function indexOfName(names: readonly string[], word: string): number {
  return names.findIndex((name) => name.toLowerCase().startsWith(word.toLowerCase()));
}

/** The form of the first date, with what the others of its layout add. */
export function formOfDates(dates: readonly WrittenDate[], order: Order): DateForm {
  const alike = dates.filter(({ orders, gaps }) => orders.includes(order) && gaps[1] === dates[0]!.gaps[1]);
  // May does not show whether months are cut short.
  const model = alike.find(({ fields }) => !/^may$/i.test(fields[order.indexOf("m")]!)) ?? dates[0]!;
  const timed = dates.filter(({ clock }) => clock !== undefined);
  const small = alike.flatMap(({ fields }) =>
    fields.filter((field, at) => order[at] !== "y" && Number(field) < 10),
  );
  const hasMonthName = model.fields.some((field) => !/^\d/.test(field));
  const padded = small.length > 0 ? small.every((field) => field.length > 1) : !hasMonthName;
  return {
    model,
    order,
    padded,
    beforeClock: (alike.find(({ clock }) => clock !== undefined) ?? model).gaps[3],
    clock: formOfClocks(
      timed.map(({ clock }) => clock!),
      true,
    ),
    hasClock: timed.length > 0,
    zone: timed[0]?.zone ?? "",
  };
}

/** `day` counts from the beginning of 1970. */
export function showDay(day: number, { model, order, padded }: DateForm): string {
  const date = new Date(day * DAY_MS);
  const [first, second, third] = model.fields.map((field, at) => {
    const year = date.getUTCFullYear();
    const isInCentury = year >= FIRST_YEAR_OF_TWO_DIGITS && year < FIRST_YEAR_OF_TWO_DIGITS + 100;
    if (order[at] === "y") return String(year).slice(field.length === 2 && isInCentury ? 2 : 0);
    if (!/^\d/.test(field)) return nameLike(field, MONTHS, date.getUTCMonth());
    return String(order[at] === "d" ? date.getUTCDate() : date.getUTCMonth() + 1).padStart(
      padded ? 2 : 1,
      "0",
    );
  });
  const weekday = model.weekday === undefined ? "" : nameLike(model.weekday, WEEKDAYS, date.getUTCDay());
  return `${weekday}${model.gaps[0]}${first}${model.gaps[1]}${second}${model.gaps[2]}${third}`;
}

function nameLike(model: string, names: readonly string[], index: number): string {
  const isFull = model.length > 3 && names[indexOfName(names, model)]?.length === model.length;
  const name = isFull ? names[index]! : names[index]!.slice(0, 3);
  if (model === model.toUpperCase()) return name.toUpperCase();
  return model === model.toLowerCase() ? name.toLowerCase() : name;
}

/** `hours` count from the beginning of 1970. */
export function showDate({ numerator, denominator }: Rational, form: DateForm): string {
  const length = 24n * denominator;
  const withinDay = ((numerator % length) + length) % length;
  const day = showDay(Number((numerator - withinDay) / length), form);
  return day + form.beforeClock + showClock(rational(withinDay, denominator), form.clock) + form.zone;
}
