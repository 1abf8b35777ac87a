// Reads and writes `h:mm`: a duration, or a time of day.
import { add, rational, type Rational } from "../../../automata/rational.js";
import { readNumber } from "./numbers.js";

export interface Clock {
  readonly hours: Rational;
  /** The digits before the first colon. */
  readonly hour: string;
  readonly hasSeconds: boolean;
  /** As in ` PM` or `am`, with its space. */
  readonly meridiem: string | undefined;
}

export interface ClockForm {
  readonly padded: boolean;
  readonly hasSeconds: boolean;
  readonly meridiem: string | undefined;
}

/** A time with AM or PM on a later day ends in `+1`, `+2` and so on. */
const CLOCK =
  /^(\d{1,9})(?::([0-5]\d)(?::([0-5]\d(?:[.,]\d{1,15})?))?)?(?:( ?[ap]\.?m\.?)(?: \+(\d{1,7}))?)?$/i;

export function readClock(text: string): Clock | undefined {
  const [, hour, minutes, seconds, meridiem, days = "0"] = CLOCK.exec(text) ?? [];
  if (hour === undefined || (minutes ?? meridiem) === undefined) return undefined;
  if (meridiem !== undefined && Number(hour) > 12) return undefined;

  const whole = meridiem
    ? (Number(hour) % 12) + (/p/i.test(meridiem) ? 12 : 0) + 24 * Number(days)
    : Number(hour);
  let hours = rational(60 * whole + Number(minutes ?? 0), 60);
  if (seconds !== undefined) {
    const { numerator, denominator } = readNumber(seconds.replace(",", "."), ".");
    hours = add(hours, rational(numerator, denominator * 3600n));
  }
  return { hours, hour, hasSeconds: seconds !== undefined, meridiem };
}

/** `padded` decides where no hour is below 10. */
export function formOfClocks(clocks: readonly Clock[], padded: boolean): ClockForm {
  const meridiem = clocks[0]?.meridiem;
  const telling = clocks.find(({ hour }) => Number(hour) < 10);
  return {
    padded: telling ? telling.hour.length > 1 : padded && meridiem === undefined,
    hasSeconds: clocks.some(({ hasSeconds }) => hasSeconds),
    meridiem,
  };
}

/** The hours are not negative. Seconds are shown wherever there are any. */
export function showClock({ numerator, denominator }: Rational, form: ClockForm): string {
  const minutes = Number((numerator * 60n) / denominator);
  const seconds = (Number((numerator * 60n) % denominator) * 60) / Number(denominator);
  const hour = Math.floor(minutes / 60);

  const fields = [
    String(form.meridiem ? hour % 12 || 12 : hour).padStart(form.padded ? 2 : 1, "0"),
    String(minutes % 60).padStart(2, "0"),
  ];
  if (form.hasSeconds || seconds > 0)
    fields.push(
      seconds
        .toFixed(12)
        .padStart(15, "0")
        .replace(/\.?0*$/, ""),
    );
  if (form.meridiem === undefined) return fields.join(":");

  const letters = /[AP]/.test(form.meridiem) ? "AP" : "ap";
  const meridiem = form.meridiem.replace(/[ap]/i, letters[hour % 24 < 12 ? 0 : 1]!);
  return fields.join(":") + meridiem + (hour < 24 ? "" : ` +${Math.floor(hour / 24)}`);
}
