// Unions of zones, cut by conjunctions of constraints. Unlike the matrix operations, these leave their arguments alone.
import { AT_MOST_ZERO, opposite, UNBOUNDED, type Bound } from "./bounds.js";
import type { Constraints } from "./constraints.js";
import { allows, constrain, implies, type Dbm } from "./dbm.js";

/** Clock `left` less clock `right` is within the bound. */
export interface Constraint {
  readonly left: number;
  readonly right: number;
  readonly bound: Bound;
}

/** A conjunction, in no normal form. */
export type Convex = readonly Constraint[];

/** A tight zone that is not empty, and the constraints that cut it out of the zone it came from. */
export interface Piece {
  readonly zone: Dbm;
  readonly cuts: Convex;
}

export type Federation = readonly Piece[];

export function convexOf({ size, left, right, bounds }: Constraints): Convex {
  const convex: Constraint[] = [];
  for (let k = 0; k < size; k++) convex.push({ left: left[k]!, right: right[k]!, bound: bounds[k]! });
  return convex;
}

export function constraintsOf({ dimension, bounds }: Dbm): Convex {
  return Array.from(bounds).flatMap((bound, cell) => {
    const [left, right] = [Math.floor(cell / dimension), cell % dimension];
    return left === right || bound === UNBOUNDED ? [] : { left, right, bound };
  });
}

export function negation({ left, right, bound }: Constraint): Constraint {
  return { left: right, right: left, bound: opposite(bound) };
}

/** The zone of all valuations. */
export function universe(dimension: number): Dbm {
  const bounds = new Int32Array(dimension * dimension).fill(UNBOUNDED).fill(AT_MOST_ZERO, 0, dimension);
  for (let clock = 0; clock < dimension; clock++) bounds[clock * dimension + clock] = AT_MOST_ZERO;
  return { dimension, bounds };
}

export function copyOf({ dimension, bounds }: Dbm): Dbm {
  return { dimension, bounds: bounds.slice() };
}

export function includes(outer: Dbm, inner: Dbm): boolean {
  for (let cell = 0; cell < inner.bounds.length; cell++)
    if (inner.bounds[cell]! > outer.bounds[cell]!) return false;
  return true;
}

/** A new zone, or nothing if it would be empty. */
export function narrowed(zone: Dbm, convex: Convex): Dbm | undefined {
  if (!convex.every(({ left, right, bound }) => allows(zone, left, right, bound))) return undefined;

  const copy = copyOf(zone);
  return convex.every(({ left, right, bound }) => constrain(copy, left, right, bound)) ? copy : undefined;
}

export function within(federation: Federation, convex: Convex): Federation {
  return federation.flatMap(({ zone, cuts }) => {
    const part = narrowed(zone, convex);
    return part ? { zone: part, cuts: [...cuts, ...convex] } : [];
  });
}

/** Disjoint pieces stay so. Each new one meets some first constraints of the conjunction, and fails the next. */
export function without(federation: Federation, convex: Convex): Federation {
  const outside: Piece[] = [];
  for (const piece of federation) {
    let inside: Piece | undefined = piece;
    for (const constraint of convex) {
      if (inside === undefined) break;
      if (implies(inside.zone, constraint.left, constraint.right, constraint.bound)) continue;

      outside.push(...within([inside], [negation(constraint)]));
      [inside] = within([inside], [constraint]);
    }
  }
  return outside;
}
