// The earliest optimal point of a linear program over differences, with strict bounds taken exactly.
import { dualValue, type Difference, type Program, type Solver } from "./solver.js";

/** For every `e` with `0 < e * max(1, |nudges[x] - nudges[y]|) < 1`, `point + e * nudges` is a solution. */
export interface Optimum {
  readonly infimum: number;
  /** Whether that solution costs the infimum. If not, it tends to it with `e`. */
  readonly attained: boolean;
  readonly point: readonly number[];
  readonly nudges: readonly number[];
}

/** Needs a program that has a solution and a lower bound. */
export function optimumOf(program: Program, solver: Solver): Optimum {
  const { rates, differences } = program;
  const weights = solver.weights(program);
  if (weights === undefined) throw new Error("a linear program of costs has no lower bound");

  // By complementary slackness, the optimal points are those that meet each weighted bound with equality.
  const equalities = differences
    .filter((_, index) => weights[index]! > 0)
    .map(({ left, right, limit }) => ({ left: right, right: left, limit: -limit, strict: false }));
  const point = leastSolution(rates.length, [...differences, ...equalities]);
  if (point === undefined) throw new Error("the weights of a linear program are not optimal");

  const nudgesWithin = (bounds: readonly Difference[]): number[] | undefined =>
    leastSolution(
      rates.length,
      bounds
        .filter(({ left, right, limit }) => point[left]! - point[right]! === limit)
        .map((bound) => ({ ...bound, limit: bound.strict ? -1 : 0 })),
    );
  const optimalNudges = nudgesWithin([...differences, ...equalities]);
  const nudges = optimalNudges ?? nudgesWithin(differences);
  if (nudges === undefined) throw new Error("the strict bounds of a linear program leave no solution");

  return { infimum: dualValue(program, weights), attained: optimalNudges !== undefined, point, nudges };
}

/** The least solution without negative values, then moved to make variable 0 zero. Reads strict bounds as weak. */
function leastSolution(variables: number, differences: readonly Difference[]): number[] | undefined {
  const values = new Array<number>(variables).fill(0);
  // Back and forth, so that a bound travels the length of a run in one round, whichever way it has to go.
  const sweeps = [differences, differences.toReversed()];

  for (let round = 0; round <= variables; round++) {
    let changed = false;
    for (const { left, right, limit } of sweeps[round % 2]!) {
      if (values[left]! - values[right]! <= limit) continue;
      values[right] = values[left]! - limit;
      changed = true;
    }
    if (!changed) return values.map((value) => value - values[0]!);
  }
  return undefined;
}
