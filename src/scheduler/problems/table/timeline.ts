// Lays the user's times on a project's whole numbers from 0, and writes those back as the table writes its own.
import { LARGEST_CLOCK_BOUND } from "../../../automata/model.js";
import {
  add,
  compare,
  multiply,
  rational,
  subtract,
  toNumber,
  type Rational,
} from "../../../automata/rational.js";
import type { Period } from "../project/project.js";
import { formOfClocks, showClock, type ClockForm } from "./clock.js";
import { showDate, showDay } from "./dates.js";
import type { Notation } from "./notation.js";
import { commonDenominator, scaled, showNumber, type Mark } from "./numbers.js";
import type { Spelling } from "./spelling.js";

export class Timeline {
  /** Units of the project in one of the user's. Above `LARGEST_CLOCK_BOUND`, it is of no use. */
  readonly scale: number;
  /** Given if times, and if durations, come back as `h:mm`. */
  private readonly timeForm: ClockForm | undefined;
  private readonly durationForm: ClockForm | undefined;

  constructor(
    private readonly origin: Rational,
    /** Each duration, and the distance of each time from the origin. */
    lengths: readonly Rational[],
    private readonly notation: Notation,
    readonly mark: Mark,
  ) {
    this.scale = commonDenominator(lengths, LARGEST_CLOCK_BOUND);

    const { inHours, durations, times: written } = notation;
    const areBare = written.length > 0 && written.every((time) => time.kind === "number" && !time.unit);
    this.durationForm = clockFormOf(durations);
    if (inHours && !areBare)
      this.timeForm = clockFormOf(written) ?? this.durationForm ?? formOfClocks([], false);
  }

  length(duration: Rational): number {
    return scaled(duration, this.scale);
  }

  at(time: Rational): number {
    return scaled(subtract(time, this.origin), this.scale);
  }

  showDuration(units: number): string {
    const value = rational(units, this.scale);
    if (this.durationForm) return showClock(value, this.durationForm);

    const [first] = this.notation.durations;
    const unit = this.notation.inHours && first?.kind === "number" ? first.unit : undefined;
    if (unit === undefined) return showNumber(toNumber(value), this.mark);
    const count = multiply(value, rational(unit.hours.denominator, unit.hours.numerator));
    return `${showNumber(toNumber(count), this.mark)} ${unit.symbol}`;
  }

  /**
   * Where the table has only dates and every task takes whole days, a task is shown by its first and its last day, as
   * a date without a time is read.
   */
  show(tasks: readonly Period[]): { start: number | string; end: number | string }[] {
    const timeOf = (units: number): Rational => add(this.origin, rational(units, this.scale));
    const periods = tasks.map(({ start, end }) => [timeOf(start), timeOf(end)] as const);
    const { dateForm } = this.notation;

    const isMidnight = ({ numerator, denominator }: Rational): boolean =>
      numerator % (24n * denominator) === 0n;
    const takesDays = (period: readonly [Rational, Rational]): boolean =>
      period.every(isMidnight) && compare(...period) < 0;
    if (dateForm?.hasClock === false && periods.every(takesDays)) {
      return periods.map(([start, end]) => ({
        start: showDay(toNumber(start) / 24, dateForm),
        end: showDay(toNumber(end) / 24 - 1, dateForm),
      }));
    }

    const hasSeconds = periods.flat().some(({ denominator }) => 60n % denominator !== 0n);
    const withSeconds = (form: ClockForm): ClockForm => ({
      ...form,
      hasSeconds: form.hasSeconds || hasSeconds,
    });
    const showTime = (time: Rational): number | string => {
      if (dateForm) return showDate(time, { ...dateForm, clock: withSeconds(dateForm.clock) });
      return this.timeForm ? showClock(time, withSeconds(this.timeForm)) : toNumber(time);
    };
    return periods.map(([start, end]) => ({ start: showTime(start), end: showTime(end) }));
  }
}

function clockFormOf(spellings: readonly Spelling[]): ClockForm | undefined {
  const clocks = spellings.flatMap((spelling) => (spelling.kind === "clock" ? spelling.clock : []));
  return clocks.length > 0 ? formOfClocks(clocks, false) : undefined;
}
