// A quick lower bound for a crowded sky: the runways as one fast machine, on which a landing may be interrupted.
import type { Arrival } from "./traffic.js";

/** Far more than the relative error of the sums below. */
const ROUNDING = 2 ** -30;

/**
 * A plane keeps its runway busy for its shortest separation. Always serving the plane with the most cost for each
 * unit of that time gives the least weighted sum of mean busy times (Goemans, 1997). Landing early counts as a gain.
 */
export function queueingBound(arrivals: readonly Arrival[], runways: number): number {
  const jobs = arrivals
    .filter(({ shortest, lateCost }) => shortest > 0 && lateCost > 0)
    .sort((a, b) => b.lateCost / b.shortest - a.lateCost / a.shortest);

  // In units of time that are `runways` times shorter, all of these are whole numbers.
  const releases = jobs.map(({ earliest }) => earliest * runways);
  const left = jobs.map(({ shortest }) => shortest);
  let [cost, credit] = [0, 0];
  for (let time = 0, waiting = jobs.length; waiting > 0;) {
    let [job, until] = [0, Infinity];
    for (; job < jobs.length && (left[job] === 0 || releases[job]! > time); job++)
      if (left[job]! > 0) until = Math.min(until, releases[job]!);

    const arrival = jobs[job];
    if (arrival !== undefined) {
      const { lateCost, shortest, target } = arrival;
      until = Math.min(until, time + left[job]!);
      cost += (lateCost * ((until - time) / shortest) * (time + until)) / (2 * runways);
      left[job]! -= until - time;
      if (left[job] === 0) [credit, waiting] = [credit + lateCost * (target + shortest / 2), waiting - 1];
    }
    time = until;
  }
  return Math.max(0, Math.ceil(cost * (1 - ROUNDING) - credit * (1 + ROUNDING)));
}
