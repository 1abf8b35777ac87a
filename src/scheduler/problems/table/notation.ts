// Settles from all cells together how the tables write numbers and dates, and then reads each cell exactly.
import { add, multiply, rational, type Rational } from "../../../automata/rational.js";
import type { Source } from "../../../text/source.js";
import { dayOf, formOfDates, showDay, type DateForm, type Order, type WrittenDate } from "./dates.js";
import { quoted, type Entry, type Findings } from "./findings.js";
import { readNumber, type Mark } from "./numbers.js";
import { spellingOf, spellingOfAmount, type Spelling, type WrittenNumber } from "./spelling.js";

/** The cells of both tables that hold values. Those of the task table come first. */
export interface Survey {
  readonly durations: readonly Entry[];
  readonly times: readonly Entry[];
  readonly amounts: readonly Entry[];
  /** Times of an earlier plan. They only settle an order of day and month that is otherwise open. */
  readonly planned: readonly Entry[];
  readonly separators: ReadonlyMap<Source, string>;
}

/** A date without a time stands for one of the two ends of its day. */
export type Edge = "start" | "end";

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };
const TIME_EXAMPLES = "write a number, h:mm, or a date such as 2025-03-31 14:30";
const SERIAL_DATES = { from: 40_000, to: 60_000 };

export class Notation {
  /** Otherwise all values are in one unit that need not be known. */
  readonly inHours: boolean;
  /** Given if times are dates. */
  readonly dateForm: DateForm | undefined;
  readonly durations: readonly Spelling[];
  readonly times: readonly Spelling[];

  private readonly spellings = new Map<Entry, Spelling | undefined>();
  private readonly marks = new Map<Source | undefined, Set<Mark>>();
  /** What is left for dates whose layout allows several. */
  private orders: readonly Order[] = ["dmy", "mdy", "ymd"];
  private settledBy: Entry | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly findings: Findings,
  ) {
    this.durations = this.spell(survey.durations, spellingOf);
    this.times = this.spell(survey.times, spellingOf);
    const all = [...this.durations, ...this.times, ...this.spell(survey.amounts, spellingOfAmount)];
    const units = new Set(all.flatMap((spelling) => (spelling.kind === "number" && spelling.unit) || []));
    this.inHours = units.size > 1 || all.some(({ kind }) => kind !== "number");

    const dates = this.times.flatMap((spelling) => (spelling.kind === "date" ? spelling.date : []));
    if (dates.length > 0) {
      for (const entry of [...survey.times, ...survey.planned]) this.narrowOrders(entry);
      this.dateForm = formOfDates(dates, this.ordersFor(dates[0]!)[0]!);
    }
    this.warnOfUnits(units.size > 0 && [...units].some(({ symbol }) => symbol !== "h"));
  }

  /** The one that a file uses, or that its separator suggests. */
  markOf(source: Source): Mark {
    const [mark] = this.marks.get(source) ?? [];
    return mark ?? (this.survey.separators.get(source) === ";" ? "," : ".");
  }

  duration(entry: Entry, noun: string): Rational | undefined {
    const spelling = this.spellings.get(entry);
    if (spelling?.kind === "clock" && spelling.clock.meridiem === undefined) return spelling.clock.hours;
    if (spelling?.kind !== "number") {
      const hint = spelling ? "format the column as a number, or as [h]:mm" : "write a number, or h:mm";
      return this.findings.error(entry, `${quoted(entry.text)} is not a ${noun}`, hint);
    }

    const value = this.quantity(entry, spelling);
    return value && value.numerator < 0 ? this.findings.error(entry, `a ${noun} cannot be negative`) : value;
  }

  /** With dates, in hours since 1970 began. A time of day alone then needs the entry that gives its `day`. */
  time(entry: Entry, edge: Edge, day?: Entry): Rational | undefined {
    const spelling = this.spellings.get(entry);
    if (spelling === undefined)
      return this.findings.error(entry, `${quoted(entry.text)} is not a time`, TIME_EXAMPLES);
    if (spelling.kind === "date") return this.date(entry, spelling.date, edge);
    if (this.dateForm === undefined)
      return spelling.kind === "clock" ? spelling.clock.hours : this.quantity(entry, spelling);

    const earlier = day && this.spellings.get(day);
    if (spelling.kind === "clock" && earlier?.kind === "date")
      return this.date(day!, { ...earlier.date, clock: spelling.clock }, edge);
    const hint = `write it with its date, as in ${showDay(this.exampleDay(), this.dateForm)} 14:30`;
    return this.findings.error(entry, `${quoted(entry.text)} is not a date, though other times are`, hint);
  }

  /** The time that an earlier plan gives, if it can be read as a date. */
  plannedDate(entry: Entry): Rational | undefined {
    const spelling = spellingOf(entry);
    if (spelling?.kind !== "date") return undefined;
    const [day, other] = this.daysOf(spelling.date);
    return day === undefined || other !== undefined ? undefined : hoursOf(day, spelling.date, "start");
  }

  /** For each unit of time. */
  cost(entry: Entry): Rational | undefined {
    const spelling = this.spellings.get(entry);
    if (spelling?.kind !== "number")
      return this.findings.error(entry, `${quoted(entry.text)} is not a cost`, "write a number");

    const value = this.number(entry, spelling);
    if (value && value.numerator < 0) return this.findings.error(entry, "a cost cannot be negative");
    const hours = this.inHours ? spelling.unit?.hours : undefined;
    return value && hours ? multiply(value, rational(hours.denominator, hours.numerator)) : value;
  }

  capacity(entry: Entry, most: number): number | undefined {
    const spelling = this.spellings.get(entry);
    const value = spelling?.kind === "number" ? this.number(entry, spelling) : rational(-1);
    if (value === undefined) return undefined;
    if (value.denominator === 1n && value.numerator >= 0 && value.numerator <= most)
      return Number(value.numerator);
    const hint = `write a whole number from 0 to ${most.toLocaleString("en")}`;
    return this.findings.error(entry, `${quoted(entry.text)} is not a capacity`, hint);
  }

  private spell(entries: readonly Entry[], read: (entry: Entry) => Spelling | undefined): Spelling[] {
    return entries.flatMap((entry) => {
      const spelling = read(entry);
      this.spellings.set(entry, spelling);
      if (spelling?.kind === "number" && spelling.marks.length === 1) {
        const source = entry.span?.source;
        this.marks.set(source, (this.marks.get(source) ?? new Set<Mark>()).add(spelling.marks[0]!));
      }
      return spelling ?? [];
    });
  }

  private quantity(entry: Entry, spelling: WrittenNumber): Rational | undefined {
    const value = this.number(entry, spelling);
    return value && this.inHours && spelling.unit ? multiply(value, spelling.unit.hours) : value;
  }

  private number(entry: Entry, { digits, marks }: WrittenNumber): Rational | undefined {
    if (marks.length === 1 || !/[.,]/.test(digits)) return readNumber(digits, marks[0]!);

    const source = entry.span?.source;
    const [mark, rival] = this.marks.get(source) ?? [];
    if (mark !== undefined && rival === undefined) return readNumber(digits, mark);

    // Where commas separate cells, and on a command line, a point is a decimal point.
    const separator = source ? this.survey.separators.get(source) : ",";
    const isPoint = mark === undefined && digits.includes(".") && separator !== ";";
    const hint = `write ${digits.replace(/[.,]/, "")} for the whole number, or ${digits}0 for the decimal`;
    if (!isPoint)
      return this.findings.error(
        entry,
        `${quoted(digits)} could have a decimal mark or a thousands separator`,
        hint,
      );
    if (separator !== "," && this.findings.admits("decimal point", 1))
      this.findings.warn(entry, `the point in ${quoted(digits)} is read as a decimal point`, hint);
    return readNumber(digits, ".");
  }

  private narrowOrders(entry: Entry): void {
    const spelling = this.spellings.get(entry) ?? spellingOf(entry);
    if (spelling?.kind !== "date" || spelling.date.orders.length === 1) return;

    const left = this.orders.filter(
      (order) => spelling.date.orders.includes(order) && dayOf(spelling.date, order) !== undefined,
    );
    if (left.length === 0 || left.length === this.orders.length) return;
    this.orders = left;
    this.settledBy = entry;
  }

  private ordersFor({ orders }: WrittenDate): readonly Order[] {
    const left = orders.filter((order) => this.orders.includes(order));
    return orders.length === 1 || left.length === 0 ? orders : left;
  }

  private daysOf(date: WrittenDate): number[] {
    return [...new Set(this.ordersFor(date).flatMap((order) => dayOf(date, order) ?? []))];
  }

  private exampleDay(): number {
    return dayOf(this.dateForm!.model, this.dateForm!.order) ?? 0;
  }

  private date(entry: Entry, date: WrittenDate, edge: Edge): Rational | undefined {
    const text = quoted(entry.text);
    const [day] = this.daysOf(date);
    if (day === undefined) return this.refuseDate(entry, date);

    // Even 3/3/2025 leaves open how to write the days after it.
    const orders = this.ordersFor(date);
    if (orders.length > 1) {
      if (!this.findings.admits("open date", 1)) return undefined;
      const readings = orders.map((order) => `${ORDER_NAMES[order]} (${isoOf(dayOf(date, order)!)})`);
      const hint =
        "write dates as 2025-03-31 or 31 Mar 2025; one date with a four-digit year and a day above 12 also settles it";
      return this.findings.error(
        entry,
        `${text} could be read ${readings.join(" or ")}, and no other date settles it`,
        hint,
      );
    }

    const zone = this.dateForm!.zone.trim();
    if (date.clock !== undefined && date.zone.trim() !== zone)
      return this.findings.error(
        entry,
        `${text} is not in the time zone of the other times`,
        "write all times in local time, without a zone",
      );
    return hoursOf(day, date, edge);
  }

  private refuseDate(entry: Entry, date: WrittenDate): undefined {
    const text = quoted(entry.text);
    const order = date.orders.find((other) => dayOf(date, other) !== undefined);
    if (order === undefined) {
      const hint = date.weekday
        ? "check the weekday"
        : /[a-z]{3}/i.test(date.fields.join())
          ? "months have their English names"
          : undefined;
      return this.findings.error(entry, `there is no such date as ${text}`, hint);
    }
    const rival = `${quoted(this.settledBy!.text)} has the ${ORDER_NAMES[this.orders[0]!]}`;
    return this.findings.error(
      entry,
      `${text} has the ${ORDER_NAMES[order]}, but ${rival}`,
      "write all dates in one way",
    );
  }

  /** Of numbers that may well be meant otherwise than they are read. */
  private warnOfUnits(hasOtherUnits: boolean): void {
    const bare = (entry: Entry): number => {
      const spelling = this.spellings.get(entry);
      return spelling?.kind === "number" && !spelling.unit ? Number(spelling.digits.replace(",", ".")) : 0;
    };
    const { durations, times } = this.survey;
    const doubtful = [...durations, ...(this.dateForm ? [] : times)].find((entry) => bare(entry) !== 0);
    if (doubtful && this.inHours && (hasOtherUnits || this.dateForm?.hasClock === false)) {
      const hint = `name its unit in the heading, as in '${doubtful.heading ?? "duration"} (days)', or in the cell`;
      this.findings.warn(
        doubtful,
        `${quoted(doubtful.text)} is read as hours, like every number without a unit`,
        hint,
      );
    }

    if (
      times.length > 0 &&
      times.every((entry) => bare(entry) > SERIAL_DATES.from && bare(entry) < SERIAL_DATES.to)
    ) {
      const message = `${quoted(times[0]!.text)} is read as a plain number, though it may be a spreadsheet's number for a date`;
      this.findings.warn(times[0]!, message, "if so, format the column as dates and save the file again");
    }
  }
}

function hoursOf(day: number, { clock }: WrittenDate, edge: Edge): Rational {
  return add(rational(24 * day), clock?.hours ?? rational(edge === "end" ? 24 : 0));
}

function isoOf(day: number): string {
  return new Date(day * 86_400_000).toISOString().slice(0, 10);
}
