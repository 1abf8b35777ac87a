// When two planes of one kind may as well change places: each takes the other's runway and time.
import { LOOKAHEAD, type State } from "./layer.js";
import type { Stretch } from "./outlook.js";
import type { Arrival } from "./traffic.js";

/**
 * The last time at which `arrival` need be tried as the next to land, if the planes in the air are to cost at most
 * `budget`. Any later, an exchange with one of them would cost less, or the same and be a step towards the order of
 * targets. Between equal times the order is free: overdue planes come first, the dearest of them foremost.
 */
export function lastChance(
  arrival: Arrival,
  { passed, next }: State,
  budget: number,
  { first, end, floors }: Stretch,
  arrivals: readonly Arrival[],
): number {
  const count = passed.length + Math.min(end, Math.max(next, arrival.index) + LOOKAHEAD) - next;
  let last = arrival.latest;
  for (let k = 0; k < count; k++) {
    const other = k < passed.length ? passed[k]! : arrivals[next + k - passed.length]!;
    if (other.kind !== arrival.kind || other === arrival) continue;

    const latest = latestFor(other, budget - floors[Math.max(next, other.index + 1) - first]!);
    if (latest > arrival.latest) continue;

    if (other.index < arrival.index && (other.lateCost >= arrival.lateCost || latest < arrival.target))
      last = Math.min(last, (other.earlyCost <= arrival.earlyCost ? other.earliest : other.target) - 1);
    else if (other.lateCost > arrival.lateCost) last = Math.min(last, other.target - 1);
  }
  return last;
}

function latestFor({ target, latest, lateCost }: Arrival, budget: number): number {
  return lateCost === 0 ? latest : Math.min(latest, target + Math.floor(budget / lateCost));
}
