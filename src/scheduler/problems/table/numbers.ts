// Reads numbers exactly, with either decimal mark, and writes them without floating-point dust.
import { rational, type Rational } from "../../../automata/rational.js";

export type Mark = "." | ",";

const LONGEST_NUMBER = 40;
/** With fewer decimals a number is taken at its word. */
const FEWEST_DECIMALS_OF_A_FRACTION = 7;
const FEWEST_DIGITS_WITH_DUST = 13;
const DECIMALS_ABOVE_DUST = 9n;
const ODDS_AGAINST_CHANCE = 1000n;
const DIGITS_OF_A_SPREADSHEET = 15;

function patternOf(mark: Mark, thousands: Mark): RegExp {
  const whole = String.raw`\d*|[1-9]\d{0,2}([${thousands} '’])\d{3}(?:\3\d{3})*`;
  return new RegExp(
    String.raw`^([+-]?)(?=[${mark}]?\d)(${whole})(?:[${mark}](\d*))?(?:e([+-]?\d{1,2}))?$`,
    "i",
  );
}

const PATTERNS = { ".": patternOf(".", ","), ",": patternOf(",", ".") };

/** The decimal marks with which the text is a number. */
export function marksOf(text: string): Mark[] {
  return text.length > LONGEST_NUMBER
    ? []
    : ([".", ","] as const).filter((mark) => PATTERNS[mark].test(text));
}

/** `mark` is among `marksOf(text)`. */
export function readNumber(text: string, mark: Mark): Rational {
  const [, sign, whole, , fraction = "", exponent = "0"] = PATTERNS[mark].exec(text)!;
  const digits = BigInt(whole!.replace(/\D/g, "") + fraction);
  const decimals = fraction.length - Number(exponent);
  const { numerator, denominator } =
    decimals > 0 ? fractionMeant(digits, decimals) : rational(digits * 10n ** BigInt(-decimals));
  return { numerator: sign === "-" ? -numerator : numerator, denominator };
}

/**
 * A spreadsheet saves a third as 0.333333333, and the hours between two times may come as 1.49999999994179. Such a
 * number stands for the first convergent of its continued fraction that rounds to it, or lies within the dust of
 * floating point, provided that it is far simpler than chance would make it.
 */
function fractionMeant(digits: bigint, decimals: number): Rational {
  const power = 10n ** BigInt(decimals);
  if (decimals < FEWEST_DECIMALS_OF_A_FRACTION) return rational(digits, power);

  const dust = String(digits).length < FEWEST_DIGITS_WITH_DUST ? 0n : power / 10n ** DECIMALS_ABOVE_DUST;
  let [above, below, olderAbove, olderBelow] = [1n, 0n, 0n, 1n];
  for (let [a, b] = [digits, power]; b !== 0n; [a, b] = [b, a % b]) {
    [above, olderAbove] = [(a / b) * above + olderAbove, above];
    [below, olderBelow] = [(a / b) * below + olderBelow, below];

    // Errors are in units of the last digit, times the denominator.
    const difference = above * power - digits * below;
    const error = difference < 0n ? -difference : difference;
    const isClose = 2n * error <= below || error <= dust * below;
    if (isClose && ODDS_AGAINST_CHANCE * below * (error > below ? error : below) <= power)
      return rational(above, below);
  }
  return rational(digits, power);
}

export function showNumber(value: number, mark: Mark): string {
  const rounded = Number.isInteger(value) ? value : Number(value.toPrecision(DIGITS_OF_A_SPREADSHEET));
  return String(rounded).replace(".", mark);
}

/** The least whole number whose product with each value is whole. Once it passes `limit`, it is only some larger one. */
export function commonDenominator(values: Iterable<Rational>, limit: number): number {
  let common = 1n;
  for (const { denominator } of values) {
    if (common % denominator !== 0n) common *= rational(common, denominator).denominator;
    if (common > limit) break;
  }
  return Number(common);
}

/** `scale` is a multiple of the value's denominator. */
export function scaled({ numerator, denominator }: Rational, scale: number): number {
  return Number((numerator * BigInt(scale)) / denominator);
}
