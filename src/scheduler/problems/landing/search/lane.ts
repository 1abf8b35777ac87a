// The planes on one runway in their order, with their times still open. Lanes share what they begin with.
import { earliestWithin, followedBy, valueAt, type Curve } from "./curve.js";
import { Tangle } from "./tangle.js";
import type { Arrival, Traffic } from "./traffic.js";

export interface Lane extends Curve {
  /** The last plane, and the lane before it. Only the empty lane has neither. */
  readonly arrival: Arrival | undefined;
  readonly parent: Lane | undefined;
  readonly length: number;
  /** The sum of the separations between neighbours. */
  readonly chain: number;
  /** The length of the lane whose last plane is the first to hold this one's back. */
  readonly heldFrom: number;
  /** How many planes had to be timed together to add the last one: none if only its neighbour holds it back. */
  readonly tangled: number;
  /** The most by which earlier planes can hold a follower back for longer than the last one does. */
  readonly overhang: number;
}

export interface Landing {
  readonly arrival: Arrival;
  readonly time: number;
}

/** Before any time of a problem, by more than any separation. */
export const LONG_AGO = -(2 ** 29);

export const EMPTY_LANE: Lane = {
  cost: 0,
  best: LONG_AGO,
  earliest: LONG_AGO,
  pieces: [],
  arrival: undefined,
  parent: undefined,
  length: 0,
  chain: 0,
  heldFrom: 0,
  tangled: 0,
  overhang: 0,
};

/**
 * None if the plane would be too late. More planes only ever make the earlier ones land earlier, so no plane lands
 * after the `best` of the lane that it ends.
 */
export function extended(parent: Lane, arrival: Arrival, traffic: Traffic): Lane | undefined {
  const separation = parent.arrival?.separations[arrival.kind] ?? 0;
  const chain = parent.chain + separation;
  const soonest = Math.max(arrival.earliest, parent.earliest + separation);

  let heldFrom = parent.length;
  let overhang = 0;
  for (let leader = parent; leader.arrival !== undefined; leader = leader.parent!) {
    const gap = Math.max(chain - leader.chain, soonest - leader.best);
    if (chain - leader.chain >= traffic.longest) break;
    if (gap >= leader.arrival.longest) continue;
    if (leader.arrival.separations[arrival.kind]! > gap) heldFrom = leader.length;
    overhang = Math.max(overhang, traffic.lag(leader.arrival, arrival) - gap);
  }

  const tangle = heldFrom < parent.length ? tangleOf(parent, arrival, heldFrom, traffic).tangle : undefined;
  const curve = tangle === undefined ? followedBy(parent, separation, arrival) : tangle.settle(Infinity);
  if (curve === undefined) return undefined;

  const { cost, best, earliest, pieces } = curve;
  const length = parent.length + 1;
  const tangled = tangle?.times.length ?? 0;
  return { cost, best, earliest, pieces, arrival, parent, length, chain, heldFrom, tangled, overhang };
}

/** Reaches back to a plane over which no separation passes. */
function tangleOf(
  parent: Lane,
  arrival: Arrival,
  heldFrom: number,
  traffic: Traffic,
): { tangle: Tangle; anchor: Lane } {
  const arrivals = [arrival];
  let anchor = parent;
  for (; anchor.length > heldFrom; anchor = anchor.parent!) {
    arrivals.push(anchor.arrival!);
    heldFrom = Math.min(heldFrom, anchor.heldFrom);
  }
  arrivals.push(anchor.arrival!);
  return { tangle: new Tangle(anchor, arrivals.reverse(), traffic.longest), anchor };
}

/** A cheapest timing. */
export function landingsOf(whole: Lane, traffic: Traffic): Landing[] {
  const landings: Landing[] = [];
  let deadline = Infinity;
  for (let lane = whole; lane.arrival !== undefined;) {
    const { arrival, heldFrom } = lane;
    const parent = lane.parent!;
    if (heldFrom === parent.length) {
      const time = Math.min(deadline, lane.best);
      landings.push({ arrival, time });
      deadline = time - (lane.chain - parent.chain);
      lane = parent;
      continue;
    }

    const { tangle, anchor } = tangleOf(parent, arrival, heldFrom, traffic);
    tangle.settle(deadline);
    for (; lane !== anchor; lane = lane.parent!)
      landings.push({ arrival: lane.arrival!, time: tangle.times[lane.length - anchor.length]! });
    deadline = tangle.times[0]!;
  }
  return landings.reverse();
}

/**
 * The most that it can cost to put `rival` in the place of `lane`, whatever follows. Nothing follows before `now`,
 * and timings of `lane` that cost more than `slack` above its least do not matter.
 */
export function regret(rival: Lane, lane: Lane, now: number, slack: number, traffic: Traffic): number {
  if (rival === lane) return 0;
  if (rival.arrival === undefined) return -lane.cost;

  const harmless = now - rival.arrival.longest - rival.overhang;
  if (lane.arrival === undefined) return valueAt(rival, harmless);

  // With other runways, the rival must also be down before their next planes are.
  const lag = traffic.lag(rival.arrival, lane.arrival) + rival.overhang;
  const lead = traffic.runways > 1 ? Math.max(0, lag) : lag;
  const soonest = earliestWithin(lane, slack);
  const most = greatestDifference(rival, lane, lead, Math.max(soonest, harmless + lead));
  if (rival.overhang === 0 || most <= rival.cost - lane.cost) return most;
  return Math.min(most, regretBeforeCommonEnd(rival, lane, slack, traffic));
}

/** Planes with which both lanes end are just more of what follows. */
function regretBeforeCommonEnd(rival: Lane, lane: Lane, slack: number, traffic: Traffic): number {
  const ceiling = lane.cost + slack;
  let follower: Lane | undefined;
  while (rival !== lane && rival.arrival === lane.arrival && rival.overhang > 0) {
    follower = lane;
    rival = rival.parent!;
    lane = lane.parent!;
  }
  if (follower === undefined) return Infinity;
  return regret(rival, lane, earliestWithin(follower, ceiling - follower.cost), ceiling - lane.cost, traffic);
}

/** Of `rival` at `time - lead` over `lane` at `time`, from `from` on. Both are convex, so it is at a bend of `lane`. */
function greatestDifference(rival: Curve, lane: Curve, lead: number, from: number): number {
  const { pieces } = lane;
  let time = Math.max(from, lane.best);
  let value = lane.cost;
  let most = valueAt(rival, time - lead) - value;
  for (let piece = 0; time > from; piece += 2) {
    const begin = Math.max(from, pieces[piece]!);
    value += (time - begin) * pieces[piece + 1]!;
    time = begin;
    most = Math.max(most, valueAt(rival, time - lead) - value);
  }
  return most;
}
