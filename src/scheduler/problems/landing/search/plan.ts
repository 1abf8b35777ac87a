// Schedules with their times fixed: how they fall into parts that do not touch, and how parts are put together.
import type { Landing } from "./lane.js";
import { costAt, type Traffic } from "./traffic.js";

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
  for (const { arrival, time } of followers) {
    let k = leaders.length - 1;
    for (; k >= 0 && leaders[k]!.time + longest > time; k--) {
      if (leaders[k]!.time + leaders[k]!.arrival.separations[arrival.kind]! > time) return false;
    }
    if (k === leaders.length - 1) break;
  }
  return true;
}
