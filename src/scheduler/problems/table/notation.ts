// Settles from all cells together how the tables write numbers and dates, and then reads each cell exactly.
import { add, compare, multiply, rational, subtract, type Rational } from "../../../automata/rational.js";
import type { Source } from "../../../text/source.js";
import { Calendar, type DateEntry, type Edge } from "./calendar.js";
import type { DateForm } from "./dates.js";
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

const TIME_EXAMPLES = "write a number, h:mm, or a date such as 2025-03-31 14:30";
const DURATION_EXAMPLES = "write a number, h:mm, or a number with one of the units s, min, h, d and wk";

export class Notation {
  /** Otherwise all values are in one unit that need not be known. */
  readonly inHours: boolean;
  /** Than the hour. */
  readonly namesOtherUnits: boolean;
  /** Given if times are dates. */
  readonly dateForm: DateForm | undefined;
  readonly durations: readonly Spelling[];
  readonly times: readonly Spelling[];

  private readonly spellings = new Map<Entry, Spelling | undefined>();
  private readonly marks = new Map<Source | undefined, Set<Mark>>();
  private readonly calendar: Calendar | undefined;

  constructor(
    private readonly survey: Survey,
    private readonly findings: Findings,
  ) {
    this.durations = this.spell(survey.durations, spellingOf);
    this.times = this.spell(survey.times, spellingOf);
    const all = [...this.durations, ...this.times, ...this.spell(survey.amounts, spellingOfAmount)];
    const units = new Set(all.flatMap((spelling) => (spelling.kind === "number" && spelling.unit) || []));
    this.inHours = units.size > 1 || all.some(({ kind }) => kind !== "number");

    const dates = survey.times.flatMap((entry) => datedOf(entry, this.spellings.get(entry)));
    const hints = survey.planned.flatMap((entry) => datedOf(entry, spellingOf(entry)));
    this.calendar = dates.length > 0 ? new Calendar(dates, hints, findings) : undefined;
    this.dateForm = this.calendar?.form;
    this.namesOtherUnits = [...units].some(({ symbol }) => symbol !== "h");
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
      return this.findings.error(
        entry,
        `${quoted(entry.text)} is not a ${noun}`,
        spelling ? "format the column as a number, or as [h]:mm" : DURATION_EXAMPLES,
      );
    }

    const value = this.quantity(entry, spelling);
    return value && value.numerator < 0 ? this.findings.error(entry, `a ${noun} cannot be negative`) : value;
  }

  /** With dates, in hours since 1970 began. */
  time(entry: Entry, edge: Edge): Rational | undefined {
    const spelling = this.spellings.get(entry);
    const text = quoted(entry.text);
    if (spelling === undefined) return this.findings.error(entry, `${text} is not a time`, TIME_EXAMPLES);
    if (spelling.kind === "date") return this.calendar!.read({ ...entry, date: spelling.date }, edge);
    if (this.calendar === undefined)
      return spelling.kind === "clock" ? spelling.clock.hours : this.quantity(entry, spelling);

    const message = `${text} is not a date, though other times are`;
    return this.findings.error(entry, message, "write it with its date, as in 2025-03-31 14:30");
  }

  /** After a date, a time of day alone is the next such time. `start` is the value of `from`. */
  endOfPeriod(from: Entry, to: Entry, start: Rational): Rational | undefined {
    const [first, last] = [this.spellings.get(from), this.spellings.get(to)];
    const opening =
      first?.kind === "date" ? first.date.clock : first?.kind === "clock" ? first.clock : undefined;
    if (last?.kind === "clock" && last.clock.meridiem !== undefined && opening?.meridiem === undefined)
      return this.findings.error(from, "write AM or PM at both ends of a period, or at neither");
    if (opening === undefined || first?.kind !== "date" || last?.kind !== "clock")
      return this.time(to, "end");

    const length = subtract(last.clock.hours, opening.hours);
    return add(add(start, length), rational(compare(length, rational(0)) < 0 ? 24 : 0));
  }

  /** The time that an earlier plan gives, if it can be read as a date. */
  plannedDate(entry: Entry): Rational | undefined {
    const spelling = spellingOf(entry);
    return spelling?.kind === "date" ? this.calendar?.hoursOf(spelling.date, "start") : undefined;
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
    const doubt = `${quoted(digits)} is ambiguous: it could have a decimal mark or a thousands separator`;
    if (!isPoint) return this.findings.error(entry, doubt, hint);

    if (separator !== "," && this.findings.admits("decimal point", 1))
      this.findings.warn(entry, `the point in ${quoted(digits)} is read as a decimal point`, hint);
    return readNumber(digits, ".");
  }
}

function datedOf(entry: Entry, spelling: Spelling | undefined): DateEntry[] {
  return spelling?.kind === "date" ? [{ ...entry, date: spelling.date }] : [];
}
