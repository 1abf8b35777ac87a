// Sets of integers, as the values that an expression can have.
import type { Comparison, Operator } from "../../machine/machine.js";
import { calculate } from "../../machine/operators.js";
import { widthOf, type ValueType } from "../../machine/types.js";

/** Closed intervals that do not meet, in ascending order. */
export type Ranges = readonly (readonly [low: number, high: number])[];

export function rangesOf(type: ValueType): Ranges {
  if (type.kind === "enumeration") return [[0, type.members.length - 1]];
  if (type.kind !== "scalar") throw new Error(`a controller has no value of the kind '${type.kind}'`);

  const size = 2 ** widthOf(type.scalar);
  return type.scalar.startsWith("i") ? [[-size / 2, size / 2 - 1]] : [[0, size - 1]];
}

export function onlyValue(ranges: Ranges): number | undefined {
  const [low, high] = hull(ranges);
  return low === high ? low : undefined;
}

export function union(one: Ranges, other: Ranges): Ranges {
  const merged: [number, number][] = [];
  for (const [low, high] of [...one, ...other].sort(([a], [b]) => a - b)) {
    const last = merged.at(-1);
    if (last && low <= last[1] + 1) last[1] = Math.max(last[1], high);
    else merged.push([low, high]);
  }
  return merged;
}

/** Those of `left` that stand in the relation to some value of `right`. */
export function satisfying(left: Ranges, operator: Comparison, right: Ranges): Ranges {
  const [low, high] = hull(right);
  switch (operator) {
    case "==":
      return right.flatMap(([from, to]) => between(left, from, to));
    case "!=":
      return low < high ? left : [...satisfying(left, "<", right), ...satisfying(left, ">", right)];
    case "<":
      return between(left, -Infinity, high - 1);
    case "<=":
      return between(left, -Infinity, high);
    case ">":
      return between(left, low + 1, Infinity);
    case ">=":
      return between(left, low, Infinity);
  }
}

/** At least all the results. */
export function calculated(left: Ranges, operator: Operator, right: Ranges): Ranges {
  if (operator === "%" && onlyValue(left) === undefined) return [[0, hull(right)[1] - 1]];

  // The bounds of two types may have a product beyond 32 bits.
  const corners = hull(left).flatMap((a) =>
    hull(right).map((b) => (operator === "*" ? a * b : calculate(a, operator, b))),
  );
  return [[Math.min(...corners), Math.max(...corners)]];
}

function between(ranges: Ranges, from: number, to: number): Ranges {
  return ranges
    .map(([low, high]) => [Math.max(low, from), Math.min(high, to)] as const)
    .filter(([low, high]) => low <= high);
}

function hull(ranges: Ranges): [low: number, high: number] {
  return [ranges[0]![0], ranges.at(-1)![1]];
}
