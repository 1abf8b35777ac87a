// Settles from all dates together which field is the day and which the month, and refuses to guess.
import { add, rational, type Rational } from "../../../automata/rational.js";
import {
  DAY_MS,
  dayOf,
  formOfDates,
  readDate,
  type DateForm,
  type Order,
  type WrittenDate,
} from "./dates.js";
import { quoted, type Entry, type Findings } from "./findings.js";

/** A date without a time stands for one of the two ends of its day. */
export type Edge = "start" | "end";

export interface DateEntry extends Entry {
  readonly date: WrittenDate;
}

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };

export class Calendar {
  readonly form: DateForm;
  /** What is left for dates whose layout allows several. */
  private orders: readonly Order[] = ["dmy", "mdy", "ymd"];
  private settledBy: Entry | undefined;

  /** There is at least one date. The `hints` only settle an order that the dates leave open. */
  constructor(
    dates: readonly DateEntry[],
    hints: readonly DateEntry[],
    private readonly findings: Findings,
  ) {
    for (const entry of [...dates, ...hints]) this.narrow(entry);

    // 3/3/2025 can be read, but does not say how to write the day after it.
    const written = dates.map(({ date }) => date);
    const [order, rival] = this.ordersFor(written[0]!);
    this.form = rival
      ? formOfDates([readDate("2000-01-01")!, ...written], "ymd")
      : formOfDates(written, order!);
  }

  /** Hours since 1970 began, if the date can be read in just one way. */
  hoursOf(date: WrittenDate, edge: Edge): Rational | undefined {
    const days = new Set(this.ordersFor(date).flatMap((order) => dayOf(date, order) ?? []));
    if (days.size !== 1) return undefined;
    return add(rational(24 * [...days][0]!), date.clock?.hours ?? rational(edge === "end" ? 24 : 0));
  }

  /** The same, with an error otherwise. */
  read(entry: DateEntry, edge: Edge): Rational | undefined {
    const { clock, zone } = entry.date;
    if (clock === undefined || zone.trim() === this.form.zone.trim())
      return this.hoursOf(entry.date, edge) ?? this.refuse(entry);

    const message = `${quoted(entry.text)} is not in the time zone of the other times`;
    return this.findings.error(entry, message, "write all times in local time, without a zone");
  }

  private narrow(entry: DateEntry): void {
    const { date } = entry;
    if (date.orders.length === 1) return;

    const left = this.orders.filter(
      (order) => date.orders.includes(order) && dayOf(date, order) !== undefined,
    );
    if (left.length === 0 || left.length === this.orders.length) return;
    this.orders = left;
    this.settledBy = entry;
  }

  private ordersFor({ orders }: WrittenDate): readonly Order[] {
    const left = orders.filter((order) => this.orders.includes(order));
    return left.length === 0 ? orders : left;
  }

  private refuse(entry: DateEntry): undefined {
    const { date } = entry;
    const text = quoted(entry.text);
    const possible = date.orders.filter((order) => dayOf(date, order) !== undefined);
    if (possible.length === 0)
      return this.findings.error(entry, `there is no such date as ${text}`, hintFor(date));

    const open = this.ordersFor(date).filter((order) => possible.includes(order));
    if (open.length === 0) {
      const rival = `${quoted(this.settledBy!.text)} has the ${ORDER_NAMES[this.orders[0]!]}`;
      const message = `${text} has the ${ORDER_NAMES[possible[0]!]}, but ${rival}`;
      return this.findings.error(entry, message, "write all dates in one way");
    }

    // One fix mends them all.
    if (!this.findings.admits("open date", 1)) return undefined;
    const readings = open.map((order) => {
      const iso = new Date(dayOf(date, order)! * DAY_MS).toISOString().slice(0, 10);
      return `${ORDER_NAMES[order]} (${iso})`;
    });
    const message = `${text} is ambiguous: it could have the ${readings.join(" or the ")}, and no other date settles it`;
    return this.findings.error(entry, message, "format the dates as 2025-03-31 or as 31 Mar 2025");
  }
}

function hintFor({ weekday, fields }: WrittenDate): string | undefined {
  if (weekday !== undefined) return "check the weekday too";
  return /[a-z]/i.test(fields.join()) ? "months go by their English names" : undefined;
}
