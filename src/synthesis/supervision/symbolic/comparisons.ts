// Writes conditions on the values of one variable, and joins conditions.
import type { Condition, Quantity } from "../../../rules/expression.js";
import type { Relation } from "../../../rules/rules.js";
import { variablesIn } from "../evaluation.js";
import type { Encoding, Range } from "./encoding.js";

/** Values for which a condition is to hold, or to fail. For a value in no such range it may do either. */
export interface Verdict extends Range {
  readonly holds: boolean;
}

/** Up to so many names of states are listed rather than compared by their numbers. */
const MOST_LABELS = 8;
/** With more stretches of values than this, a period is looked for. */
const MOST_RUNS = 6;

/** The verdicts are in rising order. */
export function testOf({ variables }: Encoding, variable: number, verdicts: readonly Verdict[]): Condition {
  const { labels, low } = variables[variable]!;
  const left: Quantity = { kind: "variable", variable };
  const plain = rangeTest(left, labels !== undefined, verdicts);
  const runs = runsOf(verdicts);
  if (labels !== undefined || low < 0 || runs.length <= MOST_RUNS) return plain;

  const period = runs[3]!.from - runs[1]!.from;
  const residues = new Map<number, boolean>();
  for (const { from, to, holds } of verdicts)
    for (let value = from; value <= Math.min(to, from + period); value++) {
      if (residues.get(value % period) === !holds) return plain;
      residues.set(value % period, holds);
    }

  const folded = [...residues].sort(([a], [b]) => a - b).map(([from, holds]) => ({ from, to: from, holds }));
  return rangeTest({ kind: "%", left, right: { kind: "number", value: period } }, false, folded);
}

function rangeTest(left: Quantity, isLabelled: boolean, verdicts: readonly Verdict[]): Condition {
  const compare = (relation: Relation, value: number): Condition => ({
    kind: "compare",
    left,
    relation,
    right: { kind: "number", value },
  });
  const listing = (holds: boolean): Condition[] => {
    const ranges = verdicts.filter((verdict) => verdict.holds === holds);
    if (ranges.reduce((sum, { from, to }) => sum + to - from + 1, 0) > MOST_LABELS) return [];

    const values = ranges.flatMap(({ from, to }) =>
      Array.from({ length: to - from + 1 }, (_, i) => from + i),
    );
    const tests = values.map((value) => compare(holds ? "=" : "!=", value));
    return [join(holds ? "any" : "all", tests)];
  };

  const runs = runsOf(verdicts);
  const bounded = runs.flatMap(({ from, to, holds }, i) => {
    const bounds = [
      i > 0 ? [compare(">=", from)] : [],
      i < runs.length - 1 ? [compare("<=", to)] : [],
    ].flat();
    if (!holds) return [];
    return from === to && bounds.length > 0 ? compare("=", from) : join("all", bounds);
  });

  const lists = [...listing(true), ...listing(false)];
  return shortest(isLabelled && lists.length > 0 ? lists : [join("any", bounded), ...lists]);
}

function runsOf(verdicts: readonly Verdict[]): Verdict[] {
  const runs: Verdict[] = [];
  for (const verdict of verdicts)
    runs.push(runs.at(-1)?.holds === verdict.holds ? { ...verdict, from: runs.pop()!.from } : verdict);
  return runs;
}

/** Leaves out constants. */
export function join(kind: "all" | "any", conditions: readonly Condition[]): Condition {
  const isConstant = (condition: Condition): boolean =>
    "operands" in condition && condition.operands.length === 0;
  const decisive = conditions.find((condition) => isConstant(condition) && condition.kind !== kind);
  const operands = conditions.filter((condition) => !isConstant(condition));
  return decisive ?? (operands.length === 1 ? operands[0]! : { kind, operands });
}

/** The first of those with the least size. */
export function shortest(conditions: readonly Condition[]): Condition {
  const sizes = conditions.map(sizeOf);
  return conditions[sizes.indexOf(Math.min(...sizes))]!;
}

/** Its mentions of variables, and its further uses of shared parts. */
export function sizeOf(condition: Condition): number {
  const seen = new Set([condition]);
  let size = 0;
  for (const part of seen) {
    if (part.kind === "compare") size += variablesIn([part]).size;
    for (const operand of "operands" in part ? part.operands : [])
      if (seen.has(operand)) size++;
      else seen.add(operand);
  }
  return size;
}
