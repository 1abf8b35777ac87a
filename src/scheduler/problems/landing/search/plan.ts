// Schedules with their times fixed: how they fall into parts that do not touch, and how parts are put together.
import { EMPTY_LANE, extended, landingsOf, LONG_AGO, type Landing, type Lane } from "./lane.js";
import { Tangle } from "./tangle.js";
import { costAt, type Arrival, type Traffic } from "./traffic.js";

/** Beyond this it is quicker to time a whole runway at once than plane by plane. */
const LONGEST_TANGLE = 12;

/** The landings on each runway, in their order. */
export type Plan = readonly (readonly Landing[])[];

export function costOf(plan: Plan): number {
  let cost = 0;
  for (const landings of plan) for (const { arrival, time } of landings) cost += costAt(arrival, time);
  return cost;
}

/** The landings of the planes from `first` up to, and without, `end`. */
export function partOf(plan: Plan, first: number, end: number): Plan {
  return plan.map((landings) =>
    landings.filter(({ arrival }) => arrival.index >= first && arrival.index < end),
  );
}

/** Whether, for each plane, those from it on land after the others on their runways, and with time to spare. */
export function gapsIn(plan: Plan, { arrivals, longest }: Traffic): boolean[] {
  const tiedUpTo = arrivals.map(({ index }) => index);
  for (const landings of plan) {
    let highest = 0;
    landings.forEach(({ arrival: { index, kind }, time }, place) => {
      highest = Math.max(highest, index);
      tiedUpTo[index] = Math.max(tiedUpTo[index]!, highest);
      for (let k = place - 1; k >= 0 && landings[k]!.time + longest >= time; k--) {
        const leader = landings[k]!.arrival;
        if (landings[k]!.time + leader.separations[kind]! === time)
          tiedUpTo[leader.index] = Math.max(tiedUpTo[leader.index]!, index);
      }
    });
  }

  let reach = -1;
  return tiedUpTo.map((tied, index) => {
    const isGap = reach < index;
    reach = Math.max(reach, tied);
    return isGap;
  });
}

/** One plan after the other, if their runways can be paired so that no time need change: a bipartite matching. */
export function joined(before: Plan, after: Plan, { longest }: Traffic): Plan | undefined {
  const fits = before.map((leaders) => after.map((followers) => canFollow(leaders, followers, longest)));
  const leaderOf = after.map(() => -1);
  const pair = (runway: number, seen: Set<number>): boolean =>
    fits[runway]!.some((fit, other) => {
      if (!fit || seen.has(other)) return false;
      seen.add(other);
      if (leaderOf[other]! >= 0 && !pair(leaderOf[other]!, seen)) return false;
      leaderOf[other] = runway;
      return true;
    });

  if (!before.every((_, runway) => pair(runway, new Set()))) return undefined;
  return before.map((leaders, runway) => leaders.concat(after[leaderOf.indexOf(runway)]!));
}

function canFollow(leaders: readonly Landing[], followers: readonly Landing[], longest: number): boolean {
  return followers.every(({ arrival, time }) => clearAfter(leaders, arrival, time, longest) === time);
}

/** The first time from `time` on at which a plane can land after the `leaders`. */
function clearAfter(leaders: readonly Landing[], { kind }: Arrival, time: number, longest: number): number {
  for (let k = leaders.length - 1; k >= 0 && leaders[k]!.time + longest > time; k--)
    time = Math.max(time, leaders[k]!.time + leaders[k]!.arrival.separations[kind]!);
  return time;
}

/** The orders of the runways at their cheapest times. None if a plane is then too late. */
export function retimed(plan: Plan, traffic: Traffic): Plan | undefined {
  const timed = plan.map((landings) => cheapestTiming(landings, traffic));
  return timed.every((landings) => landings !== undefined) ? timed : undefined;
}

function cheapestTiming(landings: readonly Landing[], traffic: Traffic): Landing[] | undefined {
  const arrivals = landings.map(({ arrival }) => arrival);
  let lane: Lane | undefined = EMPTY_LANE;
  let place = 0;
  for (; place < arrivals.length && lane.tangled <= LONGEST_TANGLE; place++) {
    lane = extended(lane, arrivals[place]!, traffic);
    if (lane === undefined) return undefined;
  }
  if (place === arrivals.length) return landingsOf(lane, traffic);

  const tangle = new Tangle(extended(EMPTY_LANE, arrivals[0]!, traffic)!, arrivals, traffic.longest);
  return tangle.settle(Infinity) && arrivals.map((arrival, k) => ({ arrival, time: tangle.times[k]! }));
}

/** Each plane in order of target time takes the runway that is clear first. */
export function inTargetOrder(traffic: Traffic): Plan | undefined {
  const plan = Array.from({ length: traffic.runways }, (): Landing[] => []);
  for (const arrival of traffic.arrivals) {
    const times = plan.map((landings) => clearAfter(landings, arrival, arrival.target, traffic.longest));
    const time = Math.min(...times);
    plan[times.indexOf(time)]!.push({ arrival, time });
  }
  return retimed(plan, traffic);
}

/** One plan after the other, yet to be timed again: the runway that is free first gets the first plane. */
export function chained(before: Plan, after: Plan): Plan {
  const opening = after.toSorted((a, b) => (a[0]?.time ?? -LONG_AGO) - (b[0]?.time ?? -LONG_AGO));
  return before
    .toSorted((a, b) => (a.at(-1)?.time ?? LONG_AGO) - (b.at(-1)?.time ?? LONG_AGO))
    .map((leaders, runway) => leaders.concat(opening[runway]!));
}
