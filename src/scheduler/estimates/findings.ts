// Gathers what bears on one alternative of the goal, the most useful first, since the allowance may run out.
import type { Aim } from "./aim.js";
import { Forecast } from "./forecast.js";
import type { Resource } from "./holds.js";
import { Journey } from "./journey.js";
import { windowOf, type Outlines, type Window } from "./outline.js";
import type { Findings, Waiter } from "./prospect.js";
import { portSetsOf, quotaOfCounter, quotaOfPorts, type Quota } from "./quota.js";
import { Workload } from "./workload.js";

export function findingsOf(aim: Aim, resources: readonly Resource[], outlines: Outlines): Findings {
  const { survey } = outlines;
  const { effort, network, lowestRates, resetters } = survey;
  const { ends, counters, last } = aim;
  const journeys = new Map<number, Journey>();
  const journeyOf = (process: number): Journey => {
    const outline = outlines.of(process);
    if (!journeys.has(process)) journeys.set(process, new Journey(outline, ends.get(outline), last));
    return journeys.get(process)!;
  };
  const asked = [...ends.keys()].flatMap(({ process }) => effort.attempt(() => journeyOf(process)) ?? []);

  const baseRate = lowestRates.reduce((total, rate) => total + rate, network.baseRate);
  const horizons = effort.attempt(() => horizonsOf(aim, outlines)) ?? [];
  const waiters = last.floors.size > 0 ? [] : (effort.attempt(() => asked.flatMap(waitersOf)) ?? []);
  const timeCounts = baseRate > 0 || horizons.length > 0;
  const workloads =
    timeCounts || waiters.length > 1
      ? resources.flatMap((resource) => effort.attempt(() => Workload.of(resource, asked)) ?? [])
      : [];

  const quotas = [
    ...counters.map((counter) => () => quotaOfCounter(counter, journeyOf, survey)),
    ...portSetsOf(asked, survey).map((ports) => () => quotaOfPorts(ports, asked, journeyOf, survey)),
  ].flatMap((find) => effort.attempt(find) ?? []);
  const timedQuotas = quotas.filter(({ takesTime }) => timeCounts && takesTime);
  const pricedQuotas = withoutCommonSuppliers(quotas.filter(({ costs }) => costs));
  const suppliers = [...timedQuotas, ...pricedQuotas].flatMap(({ supplies }) =>
    supplies.map(({ journey }) => journey),
  );

  return {
    baseRate,
    journeys: [...new Set([...asked, ...suppliers])],
    workloads,
    timedQuotas,
    pricedQuotas,
    floors: [...last.floors].filter(([clock]) => resetters[clock]!.size === 0),
    horizons,
    waiters: workloads.length > 0 && waiters.length > 1 ? waiters : [],
  };
}

/** Limits on clocks that are never reset: the goal's, and those of a process wherever it can end. */
function horizonsOf({ ends, last }: Aim, { survey }: Outlines): [number, number][] {
  const { network, evaluator, resetters } = survey;
  const final = new Map(
    [...ends].map(([{ process, stages }, mayEnd]) => [process, stages.filter((_, k) => mayEnd[k])]),
  );
  const horizons = new Map(last.ceilings);

  network.processes.forEach(({ locations }, process) => {
    const windows: Window[] =
      final.get(process)?.map(({ invariant }) => invariant) ??
      locations.map(({ invariant }) => windowOf(invariant, evaluator));
    for (const clock of windows[0]?.ceilings.keys() ?? []) {
      const most = windows.reduce(
        (limit, { ceilings }) => Math.max(limit, ceilings.get(clock) ?? Infinity),
        0,
      );
      horizons.set(clock, Math.min(most, horizons.get(clock) ?? most));
    }
  });
  return [...horizons].filter(([clock, most]) => resetters[clock]!.size === 0 && most < Infinity);
}

/** The process as a waiter, if it is one. */
function waitersOf(journey: Journey): Waiter[] {
  const { course, arrival, spending } = journey;
  const underWay = course.stages.filter((stage) => !stage.urgent && arrival.end(stage) > 0);
  const weight = underWay.reduce((least, stage) => Math.min(least, spending.slope(stage)), Infinity);
  if (weight === 0 || weight === Infinity) return [];

  const rest = new Forecast(course, {
    ...arrival,
    toll: spending.toll,
    slope: (stage) => Math.max(0, spending.slope(stage) - weight),
  });
  return [{ journey, weight, rest }];
}

/** What a process pays must not be counted twice. */
function withoutCommonSuppliers(quotas: readonly Quota[]): Quota[] {
  const counted = new Set<number>();
  return quotas.filter(({ supplies }) => {
    if (supplies.some(({ process }) => counted.has(process))) return false;
    for (const { process } of supplies) counted.add(process);
    return true;
  });
}
