// What is known about landings beyond the automata: two rules of dominance, and the cost that is already certain.
import { addProduct } from "../../../zones/exact.js";
import { DONE, EARLY, TIME, UNUSED, USED, type Airport } from "./automata.js";
import type { Plane } from "./reader.js";

export function guideFor(airport: Airport): { remaining(state: Int32Array, rates: Float64Array): number } {
  const { planes, runways } = airport;
  const leaders = leadersOf(airport);
  const hasLanded = (location: number): boolean => location === EARLY || location === DONE;

  return {
    remaining(state, rates) {
      // Runways are alike, so they may as well be taken into use in order.
      for (let process = planes.length + 1; process < planes.length + runways; process++) {
        if (state[process] === USED && state[process - 1] === UNUSED) return Infinity;
      }

      let certain = 0;
      for (let plane = 0; plane < planes.length; plane++) {
        if (!hasLanded(state[plane]!)) continue;
        for (const leader of leaders[plane]!) if (!hasLanded(state[leader]!)) return Infinity;
        if (state[plane] !== EARLY) continue;

        const { earlyCost, target } = planes[plane]!;
        certain = addProduct(certain, earlyCost, target);
        rates[TIME]! -= earlyCost;
      }
      return certain;
    },
  };
}

/** For each plane, those that may as well land before it, less those that follow from the others. */
function leadersOf({ planes, kinds }: Airport): number[][] {
  const leaders = planes.map((): number[] => []);
  const byTimes = (a: Plane, b: Plane): number =>
    a.target - b.target || a.earliest - b.earliest || a.latest - b.latest;

  for (const members of kinds) {
    const sorted = members.toSorted((a, b) => byTimes(planes[a]!, planes[b]!));
    sorted.forEach((plane, position) => {
      const own = leaders[plane]!;
      for (const earlier of sorted.slice(0, position).reverse()) {
        const precedes = (later: number): boolean => mayLandFirst(planes[earlier]!, planes[later]!);
        if (precedes(plane) && !own.some(precedes)) own.push(earlier);
      }
    });
  }
  return leaders;
}

/** For planes of one kind: if they land the other way round, exchanging them is allowed and costs no more. */
function mayLandFirst(first: Plane, second: Plane): boolean {
  return (
    first.earliest <= second.earliest &&
    first.target <= second.target &&
    first.latest <= second.latest &&
    first.earlyCost === second.earlyCost &&
    first.lateCost === second.lateCost
  );
}
