// Judges a long sum after an event by its value before, so that all events share it and the code grows linearly.
import type { Condition, Quantity } from "../../../rules/expression.js";
import { junction, negation, type Comparison, type Folding } from "./folding.js";

const LEAST_TERMS = 5;
/** Each may make four times as many cases. */
const MOST_CHANGED = 2;

interface Tally {
  readonly terms: readonly Quantity[];
  /** The comparison, as if so much were added to its sum. */
  readonly shifted: Map<number, Condition>;
}

/** Adds one of two amounts, as its condition says. */
type Change = number | { readonly condition: Condition; readonly then: number; readonly otherwise: number };

export class Tallies {
  private readonly tallies = new Map<Comparison, Tally>();

  /** The comparison under new values, if it is of a long sum that they change in a simple way. */
  after(comparison: Comparison, afterwards: Folding): Condition | undefined {
    const { left, right } = comparison;
    if (left.kind !== "+" || right.kind !== "number") return undefined;

    if (!this.tallies.has(comparison))
      this.tallies.set(comparison, { terms: termsOf(left), shifted: new Map([[0, comparison]]) });
    const { terms, shifted } = this.tallies.get(comparison)!;
    const changed = terms.filter((term) => afterwards.quantity(term) !== term);
    if (terms.length < LEAST_TERMS || changed.length > MOST_CHANGED) return undefined;

    const changes = changed.flatMap((term) => changesBetween(term, afterwards.quantity(term)));
    if (!changes.every((change) => change !== undefined)) return undefined;

    return casesOf(changes, 0, (by) => {
      if (!shifted.has(by)) shifted.set(by, { ...comparison, right: { ...right, value: right.value - by } });
      return shifted.get(by)!;
    });
  }
}

function termsOf(sum: Quantity): Quantity[] {
  const pending = [sum];
  for (const term of pending) if (term.kind === "+") pending.push(term.left, term.right);
  return pending.filter(({ kind }) => kind !== "+");
}

/** Undefined stands for a change that is not simple. */
function changesBetween(before: Quantity, after: Quantity): (Change | undefined)[] {
  if ((after.kind === "+" || after.kind === "-") && after.right.kind === "number") {
    const { left, right } = after;
    if (before.kind === "variable" && left.kind === "variable" && left.variable === before.variable)
      return [after.kind === "+" ? right.value : -right.value];
  }
  return [amountOf(before, -1), amountOf(after, 1)];
}

function amountOf(term: Quantity, sign: number): Change | undefined {
  if (term.kind === "number") return sign * term.value;
  if (term.kind !== "if" || term.then.kind !== "number" || term.otherwise.kind !== "number") return undefined;
  return { condition: term.condition, then: sign * term.then.value, otherwise: sign * term.otherwise.value };
}

function casesOf(
  [change, ...rest]: readonly Change[],
  by: number,
  judge: (by: number) => Condition,
): Condition {
  if (change === undefined) return judge(by);
  if (typeof change === "number") return casesOf(rest, by + change, judge);

  const { condition, then, otherwise } = change;
  return junction("any", [
    junction("all", [condition, casesOf(rest, by + then, judge)]),
    junction("all", [negation(condition), casesOf(rest, by + otherwise, judge)]),
  ]);
}
