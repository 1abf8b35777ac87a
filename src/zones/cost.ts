// The questions about priced zones that take a linear program: the least cost, and which of two is cheaper.
import { isStrict } from "./bounds.js";
import { exact } from "./exact.js";
import { optimumOf } from "./optimum.js";
import type { PricedZone } from "./priced.js";
import { programOf, type Solver } from "./solver.js";

/** The price of a zone, apart from its matrix. */
type Price = Pick<PricedZone, "rates" | "base" | "attained">;

export function lowestCost(zone: PricedZone, solver: Solver): number {
  return exact(zone.base + solver.minimum(zone, zone.rates));
}

/** Whether some run has exactly the lowest cost of the zone. */
export function attainsLowestCost(zone: PricedZone, solver: Solver): boolean {
  if (!zone.attained || !zone.bounds.some(isStrict)) return zone.attained;
  return optimumOf(programOf(zone, zone.rates), solver).attained;
}

/** By dimension. */
const gaps: Float64Array[] = [];

/**
 * Whether `rival` is at least as good as the zone's own price throughout the zone. A cost that is only
 * approached does not make up for an equal one that is attained. Together with `isSimulated`, this is
 * inclusion of priced zones.
 */
export function isUndercut(zone: PricedZone, rival: Price, solver: Solver): boolean {
  const gap = (gaps[zone.dimension] ??= new Float64Array(zone.dimension));
  for (let clock = 0; clock < gap.length; clock++)
    gap[clock] = exact(zone.rates[clock]! - rival.rates[clock]!);

  const leastGap = solver.minimum(zone, gap);
  const baseGap = exact(rival.base - zone.base);
  return leastGap > baseGap || (leastGap === baseGap && (rival.attained || !zone.attained));
}
