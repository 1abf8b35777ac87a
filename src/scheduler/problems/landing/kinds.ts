// Sorts planes into kinds: two planes are of one kind when exchanging them changes no separation.
import type { Plane } from "./reader.js";

/** Each kind as the numbers of its planes, in the order of the file. */
export function kindsOf(planes: readonly Plane[]): number[][] {
  const kinds: number[][] = [];
  for (const plane of planes.keys()) {
    const kind = kinds.find(([first]) => areExchangeable(planes, first!, plane));
    if (kind === undefined) kinds.push([plane]);
    else kind.push(plane);
  }
  return kinds;
}

/** The first and the last of one kind differ, unless it has a single plane, which never follows itself. */
export function separationOfKinds(
  planes: readonly Plane[],
  leaders: readonly number[],
  followers: readonly number[],
): number {
  return planes[leaders[0]!]!.separations[followers.at(-1)!]!;
}

/** This is an equivalence, so one member stands for a kind. */
function areExchangeable(planes: readonly Plane[], a: number, b: number): boolean {
  const [afterA, afterB] = [planes[a]!.separations, planes[b]!.separations];
  return (
    afterA[b] === afterB[a] &&
    planes.every(
      ({ separations }, other) =>
        other === a || other === b || (afterA[other] === afterB[other] && separations[a] === separations[b]),
    )
  );
}
