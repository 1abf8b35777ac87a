// Federations as plain lists of tight zones, which may overlap: the set operations of a fixed point, and going back in
// time around an obstacle. Arguments are left alone, and results may share zones with them.
import { AT_MOST_ZERO, opposite, sum, UNBOUNDED } from "./bounds.js";
import { allows, constrain, type Dbm } from "./dbm.js";
import { copyOf, includes } from "./federation.js";
import { rewind } from "./past.js";

export type Union = readonly Dbm[];

export function intersection(first: Union, second: Union): Union {
  return first.flatMap((zone) => second.flatMap((other) => common(zone, other) ?? []));
}

export function difference(union: Union, removed: Union): Union {
  let rest = union;
  for (const other of removed) {
    const pieces: Dbm[] = [];
    for (const zone of rest) pieces.push(...outside(zone, other));
    rest = pieces;
  }
  return rest;
}

export function covers(union: Union, zone: Dbm): boolean {
  return union.some((other) => includes(other, zone)) || difference([zone], union).length === 0;
}

/** The smallest zone around both. */
export function hullOf({ dimension, bounds }: Dbm, other: Dbm): Dbm {
  const hull = bounds.slice();
  for (let cell = 0; cell < hull.length; cell++) hull[cell] = Math.max(hull[cell]!, other.bounds[cell]!);
  return { dimension, bounds: hull };
}

/** The same set, in which no two zones make up one. */
export function merged(union: Union): Union {
  const kept: Dbm[] = [];
  for (let zone of maximal(union)) {
    for (let k = kept.length - 1; k >= 0; k--) {
      const other = kept[k]!;
      if (!fillHull(zone, other)) continue;
      zone = hullOf(zone, other);
      kept.splice(k, 1);
      k = kept.length;
    }
    kept.push(zone);
  }
  return kept;
}

export function pastOfZone(zone: Dbm): Dbm {
  const past = copyOf(zone);
  rewind(past);
  return past;
}

/**
 * The valuations of the zone from which a delay leads into the target without touching `avoided`, even at its end
 * (Cassez, David, Fleury, Larsen and Lime, 2005).
 */
export function pastAvoiding(zone: Dbm, target: Dbm, avoided: Union): Union {
  const past = common(pastOfZone(target), zone);
  if (past === undefined) return [];

  let starts: Union = [past];
  for (const obstacle of avoided) {
    if (areApart(past, obstacle) || starts.length === 0) continue;

    const before = pastOfZone(obstacle);
    const inTime = difference(intersection([target], [before]), [obstacle]).map(pastOfZone);
    starts = merged([...difference(starts, [before]), ...intersection(starts, maximal(inTime))]);
  }
  return starts;
}

/** The same set, without the zones that another includes. */
export function maximal(union: Union): Union {
  let kept: Dbm[] = [];
  for (const zone of union) {
    if (kept.some((other) => includes(other, zone))) continue;
    kept = kept.filter((other) => !includes(zone, other));
    kept.push(zone);
  }
  return kept;
}

/** Whether no valuation of their hull breaks a bound of each. If one does, the two negated bounds close no negative cycle. */
function fillHull({ dimension, bounds: first }: Dbm, { bounds: second }: Dbm): boolean {
  for (let ij = 0; ij < first.length; ij++) {
    if (first[ij]! >= second[ij]!) continue;

    const j = ij % dimension;
    for (let kl = 0; kl < first.length; kl++) {
      if (second[kl]! >= first[kl]!) continue;

      const l = kl % dimension;
      const il = Math.max(first[ij - j + l]!, second[ij - j + l]!);
      const kj = Math.max(first[kl - l + j]!, second[kl - l + j]!);
      if (il === UNBOUNDED || kj === UNBOUNDED) return false;
      if (sum(sum(opposite(first[ij]!), il), sum(opposite(second[kl]!), kj)) >= AT_MOST_ZERO) return false;
    }
  }
  return true;
}

/** Whether one pair of bounds shows them disjoint. */
function areApart(zone: Dbm, { dimension, bounds }: Dbm): boolean {
  for (let i = 0, cell = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++, cell++) {
      const bound = bounds[cell]!;
      if (bound !== UNBOUNDED && !allows(zone, i, j, bound)) return true;
    }
  }
  return false;
}

function common(zone: Dbm, other: Dbm): Dbm | undefined {
  if (includes(other, zone)) return zone;
  if (areApart(zone, other)) return undefined;

  const { dimension, bounds } = other;
  const both = copyOf(zone);
  for (let i = 0, cell = 0; i < dimension; i++) {
    for (let j = 0; j < dimension; j++, cell++) if (!constrain(both, i, j, bounds[cell]!)) return undefined;
  }
  return both;
}

/** Disjoint pieces. The bounds of single clocks cut first, since they imply many of the differences. */
function outside(zone: Dbm, other: Dbm): Union {
  if (includes(other, zone)) return [];
  if (areApart(zone, other)) return [zone];

  const { dimension, bounds } = other;
  const inside = copyOf(zone);
  const pieces: Dbm[] = [];
  const cut = (i: number, j: number): boolean => {
    const bound = bounds[i * dimension + j]!;
    if (inside.bounds[i * dimension + j]! <= bound) return true;

    const piece = copyOf(inside);
    constrain(piece, j, i, opposite(bound));
    pieces.push(piece);
    return constrain(inside, i, j, bound);
  };
  for (let i = 0; i < dimension; i++) {
    for (let j = i + 1; j < dimension; j++) if (!cut(i, j) || !cut(j, i)) return [zone];
  }
  return pieces;
}
