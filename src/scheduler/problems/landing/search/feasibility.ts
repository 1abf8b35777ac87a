// Finds some schedule, or shows that there is none, when the windows are too tight for the order of targets.
import type { Airport } from "../automata.js";
import { landingsOf } from "./lane.js";
import { retimed, type Plan } from "./plan.js";
import type { Effort } from "./layer.js";
import { sweep, WIDEST, type Finding } from "./sweep.js";
import { Traffic } from "./traffic.js";

/**
 * Without costs only the earliest timing of a lane matters, so far more labels are dominated. Where a beam dies out,
 * the planes around that place are tried alone, since they may be enough for a proof.
 */
export function* anyPlan(
  airport: Airport,
  traffic: Traffic,
  effort: Effort,
): Generator<void, Plan | undefined> {
  const planes = airport.planes.map((plane) => ({
    ...plane,
    target: plane.latest,
    earlyCost: 0,
    lateCost: 0,
  }));
  const free = new Traffic({ ...airport, planes });
  const attempt = (first: number, end: number, width: number): Generator<void, Finding> => {
    const floors = new Float64Array(end - first + 1);
    const request = {
      first,
      end,
      floors,
      cutoff: Infinity,
      width: Math.min(WIDEST, width),
      keeps: "soonest",
    } as const;
    return sweep(request, free, effort);
  };

  for (let width = 4, radius = 8; ; width *= 4, radius += 4) {
    const { lanes, bound, landed } = yield* attempt(0, planes.length, width);
    if (lanes !== undefined) {
      const byPlane = traffic.arrivals.toSorted((a, b) => a.plane - b.plane);
      const orders = lanes.map((lane) =>
        landingsOf(lane, free).map(({ arrival, time }) => ({ arrival: byPlane[arrival.plane]!, time })),
      );
      return retimed(orders, traffic);
    }
    if (bound === Infinity) return undefined;

    const [first, end] = [Math.max(0, landed - radius), Math.min(planes.length, landed + radius)];
    const wider = width * Math.floor(planes.length / (end - first));
    if (wider > width && (yield* attempt(first, end, wider)).bound === Infinity) return undefined;
  }
}
