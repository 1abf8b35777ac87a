// Weights for the resources under which the work that cannot be avoided is largest: the dual of the linear program that
// spreads activities over their modes (van de Velde, 1993), by multiplicative steps.
import type { Layout } from "../layout.js";
import type { Pace, Paced } from "../pace.js";
import { poolOf, type Pool } from "./pools.js";

const FIRST_STEP = 0.5;
const LAST_STEP = 0.0003;
const MOST_WORK = 100e6;
const LARGEST_WEIGHT = 2 ** 16;
const MOST_LEVELS = 24;

/** The best weights that were met, and then the sets of the heaviest resources, which are exact for equal durations. */
export function* balancedPools(layout: Layout, rooms: readonly number[], pace: Pace): Paced<Pool[]> {
  const stepWork = 5 * (layout.resource.length + layout.duration.length) + 60 * rooms.length;
  const steps = Math.max(30, Math.min(1500, MOST_WORK / stepWork));
  let weights = new Float64Array(rooms.map((room) => (room > 0 ? 1 : 0)));
  let best = { ratio: 0, weights };

  for (let step = 0; step < steps; step++) {
    const loads = loadsUnder(layout, weights);
    const weighted = (values: ArrayLike<number>): number =>
      weights.reduce((sum, weight, resource) => sum + weight * values[resource]!, 0);
    const ratio = weighted(loads) / weighted(rooms);
    if (!(ratio > 0)) break;
    if (ratio > best.ratio) best = { ratio, weights };

    const size = FIRST_STEP * (LAST_STEP / FIRST_STEP) ** (step / steps);
    weights = weights.map(
      (weight, resource) =>
        weight &&
        Math.max(
          1e-9,
          weight * Math.exp(size * Math.min(2, loads[resource]! / rooms[resource]! / ratio - 1)),
        ),
    );
    if (pace.tires(stepWork)) yield;
  }

  const ranked = [...rooms.keys()].filter((resource) => best.weights[resource]! > 0);
  ranked.sort((a, b) => best.weights[b]! - best.weights[a]!);
  const whole = ranked.map((resource): [number, number] => [
    resource,
    Math.round((LARGEST_WEIGHT * best.weights[resource]!) / best.weights[ranked[0]!]!),
  ]);
  const dropAfter = (place: number): number => whole[place]![1] - (whole[place + 1]?.[1] ?? 0);
  const levels = [...ranked.keys()].sort((a, b) => dropAfter(b) - dropAfter(a)).slice(0, MOST_LEVELS);
  return [
    new Map(whole.filter(([, weight]) => weight > 0)),
    ...levels.map((place) => poolOf(ranked.slice(0, place + 1))),
  ];
}

/** The work on each resource when each activity takes its lightest mode. */
function loadsUnder(
  { size, firstMode, firstUse, duration, resource, amount }: Layout,
  weights: Float64Array,
): Float64Array {
  const loads = new Float64Array(weights.length);
  for (let activity = 0; activity < size; activity++) {
    let lightest = 0;
    let least = Infinity;
    for (let mode = firstMode[activity]!; mode < firstMode[activity + 1]!; mode++) {
      let rate = 0;
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++)
        rate += weights[resource[use]!]! * amount[use]!;
      if (rate * duration[mode]! >= least) continue;
      least = rate * duration[mode]!;
      lightest = mode;
    }
    for (let use = firstUse[lightest]!; use < firstUse[lightest + 1]!; use++)
      loads[resource[use]!]! += amount[use]! * duration[lightest]!;
  }
  return loads;
}
