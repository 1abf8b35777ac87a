// Looks for a condition of a few clauses, each of which bounds a sum or lists values, that tells two sets apart.
import type { Condition, Quantity } from "../../../rules/expression.js";
import type { State } from "../system.js";
import { join, testOf, type Verdict } from "./comparisons.js";
import { NOW, type Encoding } from "./encoding.js";
import { FALSE, TRUE, type Node } from "./nodes.js";
import { narrowed, type Split } from "./split.js";
import { add, within, type Sum } from "./sums.js";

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

  const summands = variables.flatMap((variable) => summandOf(encoding, split, variable, variables) ?? []);
  const reach = summands.reduce((total, { most }) => total + most, 0);
  if (summands.length < 2 || reach >= 2 ** 30) return undefined;

  const sum = summands.reduce((total: Sum, { sum, sign }) => add(total, sum, sign), new Map());
  const above = (limit: number): Node => within(diagrams, sum, limit + 1, Infinity);
  let [low, high] = [-reach, reach];
  // It creeps up from below, where the diagrams of a count are small.
  for (let stride = 1; low < high; stride *= 2) {
    const middle = Math.min(low + stride - 1, Math.floor((low + high) / 2));
    if (diagrams.meets(split.yes, above(middle))) low = middle + 1;
    else high = middle;
  }
  return { set: above(low), test: (isInside) => inequality(summands, isInside, low) };
}

function summandOf(
  encoding: Encoding,
  { yes, no }: Split,
  variable: number,
  all: number[],
): Summand | undefined {
  const { diagrams } = encoding;
  const { labels, low, high } = encoding.variables[variable]!;
  const others = all.filter((other) => other !== variable);
  const edge = diagrams.and(no, encoding.forget(yes, [variable]));
  if (edge === FALSE) return undefined;

  if (labels === undefined) {
    const refused = encoding.pick(edge);
    const granted = encoding.pick(diagrams.and(yes, encoding.only(refused, others)));
    const sign = Math.sign(refused[variable]! - granted[variable]!);
    return {
      sum: encoding.sumOf(variable, NOW),
      quantity: { kind: "variable", variable },
      sign,
      most: Math.max(-low, high),
    };
  }

  const heavy = encoding.forget(edge, others);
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
