// Gathers what bears on one alternative of the goal, the most useful first, since the allowance may run out.
import type { Aim } from "./aim.js";
import { marketsOf } from "./demand.js";
import { Forecast } from "./forecast.js";
import type { Resource } from "./holds.js";
import { Journey } from "./journey.js";
import type { Milestones } from "./milestones.js";
import { windowOf, type Outlines, type Window } from "./outline.js";
import { Precedences } from "./precedences.js";
import type { Findings, Waiter } from "./prospect.js";
import { Quota } from "./quota.js";
import { Tariff } from "./tariff.js";
import { Workload } from "./workload.js";

export function findingsOf(
  aim: Aim,
  resources: readonly Resource[],
  outlines: Outlines,
  milestones: Milestones,
): Findings {
  const { survey } = outlines;
  const { effort, network, lowestRates, resetters } = survey;
  const { ends, counts, last } = aim;
  const journeys = new Map<number, Journey>();
  const journeyOf = (process: number): Journey => {
    const outline = outlines.of(process);
    if (!journeys.has(process)) journeys.set(process, new Journey(outline, ends.get(outline), last));
    return journeys.get(process)!;
  };
  const asked = effort.each([...ends.keys()], ({ process }) => journeyOf(process));

  const baseRate = lowestRates.reduce((total, rate) => total + rate, network.baseRate);
  const horizons = effort.attempt(() => horizonsOf(aim, outlines)) ?? [];
  const timeCounts = baseRate > 0 || horizons.length > 0;
  const paying = last.floors.size > 0 ? [] : effort.each(asked, waiterOf);
  const queuesCount = timeCounts || paying.length > 1;

  const precedences =
    effort.keeping(1 / 2, () =>
      effort.attempt(() => new Precedences(queuesCount ? asked : [], milestones)),
    ) ?? new Precedences([], milestones);
  if (timeCounts) effort.keeping(1 / 2, () => effort.attempt(() => precedences.addTails()));
  const workloads = effort.each(queuesCount ? resources : [], (resource) =>
    Workload.of(resource, asked, precedences),
  );
  const waiters = paying.filter(({ journey }) => !journey.isFollowed);

  const markets = marketsOf(counts, asked, survey);
  const charges = effort.each(markets, (market) =>
    Tariff.of(market, market.suppliers.map(journeyOf), "cost"),
  );
  const deliveries = effort
    .each(timeCounts ? markets : [], (market) => {
      const suppliers = market.suppliers.map(journeyOf);
      if (suppliers.every(({ course }) => course.clocks.length === 0)) return undefined;
      return [
        Tariff.of(market, suppliers, "time") ?? [],
        effort.attempt(() => Quota.of(market, suppliers)) ?? [],
      ].flat();
    })
    .flat();

  return {
    baseRate,
    journeys: [...new Set([...asked, ...[...charges, ...deliveries].flatMap(({ suppliers }) => suppliers)])],
    workloads,
    precedences,
    deliveries,
    charges: withoutCommonSuppliers(charges),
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

function waiterOf(journey: Journey): Waiter | undefined {
  const { course, arrival, spending } = journey;
  const underWay = course.stages.filter((stage) => !stage.urgent && arrival.end(stage) > 0);
  const weight = underWay.reduce((least, stage) => Math.min(least, spending.slope(stage)), Infinity);
  if (weight === 0 || weight === Infinity) return undefined;

  const rest = new Forecast(course, {
    ...arrival,
    toll: spending.toll,
    slope: (stage) => Math.max(0, spending.slope(stage) - weight),
  });
  return { journey, weight, rest };
}

/** What a process pays must not be counted twice. Those that ask the most of each supplier go first. */
function withoutCommonSuppliers(charges: readonly Tariff[]): Tariff[] {
  const worthOf = ({ demand, suppliers }: Tariff): number => demand.atFirst / suppliers.length;
  const counted = new Set<Journey>();
  return charges
    .toSorted((a, b) => worthOf(b) - worthOf(a))
    .filter(({ suppliers }) => {
      if (suppliers.some((journey) => counted.has(journey))) return false;
      for (const journey of suppliers) counted.add(journey);
      return true;
    });
}
