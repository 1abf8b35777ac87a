// Looks for a condition of a few clauses, each of which bounds a sum or lists values, that tells two sets apart.
import type { Condition, Quantity } from "../../../rules/expression.js";
import type { State } from "../system.js";
import { join, testOf, type Verdict } from "./comparisons.js";
import { NOW, type Encoding } from "./encoding.js";
import { FALSE, TRUE, type Node } from "./nodes.js";
import { narrowed, pivots, splitsAfter, type Split } from "./split.js";
import { add, extremeOf, within, type Sum } from "./sums.js";

/** A set that has no state of `yes`. */
interface Clause {
  readonly set: Node;
  /** The condition that a state is in it, or that it is not. */
  readonly test: (isInside: boolean) => Condition;
}

/** What a variable adds to a sum. */
interface Summand {
  readonly sum: Sum;
  readonly quantity: Quantity;
  readonly sign: number;
  /** The greatest magnitude of the quantity. */
  readonly most: number;
}

const MOST_CLAUSES = 16;
const MOST_SUMMANDS = 256;

/** A conjunction, or with the sets exchanged and `isNegated`, a disjunction. No variable may be one too many. */
export function clausesOf(encoding: Encoding, { yes, no }: Split, isNegated: boolean): Condition | undefined {
  const { diagrams } = encoding;
  const variables = encoding.support(yes, no);
  const whole = bound(encoding, { yes, no });
  if (whole !== undefined && diagrams.minus(no, whole.set) === FALSE) return whole.test(isNegated);

  const clauses: Clause[] = [];
  for (let rest = no; rest !== FALSE; rest = diagrams.minus(rest, clauses.at(-1)!.set)) {
    if (clauses.length === MOST_CLAUSES) return undefined;

    const state = encoding.pick(rest);
    const one = narrowed(encoding, { yes, no: encoding.only(state, variables) }, variables);
    const needed = encoding.support(one.no);
    const listed = box(encoding, one.yes, state, needed);
    const others = variables.filter((variable) => !needed.includes(variable));
    const summed = bound(encoding, {
      yes: one.yes,
      no: diagrams.minus(encoding.forget(no, others), one.yes),
    });
    const isBetter =
      summed !== undefined &&
      diagrams.meets(summed.set, one.no) &&
      diagrams.meets(rest, diagrams.minus(summed.set, listed.set));
    clauses.push(isBetter ? summed : listed);
  }

  const kept = new Set(clauses);
  for (const clause of clauses) {
    kept.delete(clause);
    if ([...kept].reduce((rest, { set }) => diagrams.minus(rest, set), no) !== FALSE) kept.add(clause);
  }
  const tests = [...kept].map(({ test }) => test(isNegated));
  return join(isNegated ? "any" : "all", tests);
}

/** Widens the values that a state gives some variables, one after the other, as far as `yes` leaves room. */
function box(encoding: Encoding, yes: Node, state: State, variables: readonly number[]): Clause {
  const { diagrams } = encoding;
  const sides = variables.map((variable) => encoding.only(state, [variable]));
  const verdicts = variables.map((variable, i): Verdict[] => {
    const others = variables.toSpliced(i, 1);
    const taken = encoding.forget(diagrams.all([yes, ...sides.toSpliced(i, 1)]), others);
    sides[i] = diagrams.not(taken);
    return valuesOf(encoding, variable, sides[i]);
  });

  const side = (isInside: boolean, i: number): Condition =>
    testOf(
      encoding,
      variables[i]!,
      verdicts[i]!.map((verdict) => ({ ...verdict, holds: verdict.holds === isInside })),
    );
  return {
    set: diagrams.all(sides),
    test: (isInside) =>
      join(
        isInside ? "all" : "any",
        variables.map((_, i) => side(isInside, i)),
      ),
  };
}

/** Of a set that depends on one variable alone. */
function valuesOf(encoding: Encoding, variable: number, set: Node): Verdict[] {
  return encoding.cases(variable, set, set).map(({ from, to, a }) => ({ from, to, holds: a === TRUE }));
}

/** The states in which a sum is greater than anywhere in `yes`. Each variable counts in the direction of `no`. */
function bound(encoding: Encoding, split: Split): Clause | undefined {
  const { diagrams } = encoding;
  const variables = encoding.support(split.yes, split.no);
  if (variables.length < 2 || variables.length > MOST_SUMMANDS) return undefined;

  let splits = [split];
  const summands = variables.flatMap((variable) => {
    const summand = summandOf(encoding, variable, splits);
    splits = splitsAfter(encoding, variable, splits);
    return summand ?? [];
  });
  const reach = summands.reduce((total, { most }) => total + most, 0);
  if (summands.length < 2 || reach >= 2 ** 30) return undefined;

  const sum = summands.reduce<Sum>((total, { sum, sign }) => add(total, sum, sign), new Map());
  const above = (limit: number): Node => within(diagrams, sum, limit + 1, Infinity);
  let [low, high] = [extremeOf(sum, Math.min), extremeOf(sum, Math.max)];
  // It creeps up from below, where the diagrams of a count are small.
  for (let stride = 1; low < high; stride *= 2) {
    const middle = Math.min(low + stride - 1, Math.floor((low + high) / 2));
    if (diagrams.meets(split.yes, above(middle))) low = middle + 1;
    else high = middle;
  }
  return { set: above(low), test: (isInside) => inequality(summands, isInside, low) };
}

/** The splits test no higher variable. */
function summandOf(encoding: Encoding, variable: number, splits: readonly Split[]): Summand | undefined {
  const { diagrams } = encoding;
  const { labels, low, high } = encoding.variables[variable]!;
  const split = splits.find((one) => pivots(encoding, variable, one).length > 0);
  if (split === undefined) return undefined;

  if (labels === undefined) {
    const refused = pivots(encoding, variable, split)[0]!;
    const granted = encoding
      .cases(variable, split.yes, split.yes)
      .find(({ a }) => diagrams.meets(a, refused.a))!;
    const [sign, most] = [Math.sign(refused.from - granted.from), Math.max(-low, high)];
    return { sum: encoding.sumOf(variable, NOW), quantity: { kind: "variable", variable }, sign, most };
  }

  const ranges = splits.flatMap((one) => pivots(encoding, variable, one));
  const values = new Set(ranges.flatMap(({ from, to }) => [...labels.keys()].slice(from, to + 1)));
  const heavy = diagrams.any(
    [...values].map((value) => within(diagrams, encoding.sumOf(variable, NOW), value, value)),
  );
  const condition = testOf(encoding, variable, valuesOf(encoding, variable, heavy));
  const quantity: Quantity = { kind: "if", condition, then: number(1), otherwise: number(0) };
  return { sum: new Map([[heavy, 1]]), quantity, sign: 1, most: 1 };
}

/** Nothing in it is subtracted. */
function inequality(summands: readonly Summand[], isAbove: boolean, limit: number): Condition {
  const [left, right] = [1, -1].map((side) =>
    summands.filter(({ sign }) => sign === side).map(({ quantity }) => quantity),
  );
  if (left!.length === 0)
    return { kind: "compare", left: totalOf(right!), relation: isAbove ? "<" : ">=", right: number(-limit) };

  if (limit !== 0) (limit > 0 ? right! : left!).push(number(Math.abs(limit)));
  return { kind: "compare", left: totalOf(left!), relation: isAbove ? ">" : "<=", right: totalOf(right!) };
}

function totalOf(quantities: readonly Quantity[]): Quantity {
  return quantities.length === 0
    ? number(0)
    : quantities.reduce((left, right) => ({ kind: "+", left, right }));
}

function number(value: number): Quantity {
  return { kind: "number", value };
}
