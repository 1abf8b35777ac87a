// Tells what kind of value a cell holds, before the other cells settle what it means.
import { rational, type Rational } from "../../../automata/rational.js";
import { readClock, type Clock } from "./clock.js";
import { readDate, type WrittenDate } from "./dates.js";
import type { Entry } from "./findings.js";
import { marksOf, type Mark } from "./numbers.js";

export interface Unit {
  readonly symbol: string;
  readonly hours: Rational;
}

export interface WrittenNumber {
  readonly kind: "number";
  readonly digits: string;
  /** Those that it can be read with. At least one. */
  readonly marks: readonly Mark[];
  /** From the cell, or else from its heading. For a cost, the unit of time that it is for. */
  readonly unit: Unit | undefined;
}

export type Spelling =
  | WrittenNumber
  | { readonly kind: "clock"; readonly clock: Clock }
  | { readonly kind: "date"; readonly date: WrittenDate };

const LONGEST_VALUE = 80;

const UNITS: readonly (Unit & { readonly names: RegExp })[] = [
  { symbol: "s", hours: rational(1, 3600), names: /^(?:s|secs?|seconds?)$/i },
  { symbol: "min", hours: rational(1, 60), names: /^(?:m|mins?|minutes?)$/i },
  { symbol: "h", hours: rational(1), names: /^(?:h|hrs?|hours?)$/i },
  { symbol: "d", hours: rational(24), names: /^(?:d|days?)$/i },
  { symbol: "wk", hours: rational(168), names: /^(?:w|wks?|weeks?)$/i },
];

/** Of a duration or a time. */
export function spellingOf({ text, heading }: Entry): Spelling | undefined {
  // Microsoft Project marks an estimate as in `1 day?`.
  const plain = plainly(text).replace(/(?<=[a-z])\?$/i, "");
  const number = numberIn(plain, /^(.*?) ?([a-z]+)\.?$/i, heading);
  if (number !== undefined) return number;

  const clock = readClock(plain.replace(/^(\d+) ?h ?(\d\d)(?: ?m(?:in)?)?$|^(\d+):(\d\d) ?h$/i, "$1$3:$2$4"));
  if (clock !== undefined) return { kind: "clock", clock };

  const date = readDate(plain);
  return date && { kind: "date", date };
}

/** Of a cost, which may name its currency, or of a count. */
export function spellingOfAmount({ text, heading }: Entry): WrittenNumber | undefined {
  const currency = /(?:\p{Sc}|\b(?:EUR|USD|GBP|CHF)\b)/u;
  return numberIn(plainly(text).replace(currency, "").trim(), /^(.*?) *(?:\/|per) ?([a-z]+)$/i, heading);
}

function plainly(text: string): string {
  return text.length > LONGEST_VALUE ? "" : text.normalize("NFKC").replace("−", "-").replace(/\s+/g, " ");
}

function numberIn(text: string, withUnit: RegExp, heading = ""): WrittenNumber | undefined {
  const [, digits = text, word] = withUnit.exec(text) ?? [];
  const marks = marksOf(digits);
  const unit = unitNamed(word ?? /([a-z]+)[.)\] ]*$/i.exec(heading)?.[1] ?? "");
  if (marks.length === 0 || (word !== undefined && unit === undefined)) return undefined;
  return { kind: "number", digits, marks, unit };
}

export function unitNamed(word: string): Unit | undefined {
  return UNITS.find(({ names }) => names.test(word));
}
