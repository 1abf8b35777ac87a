// The landing family's own search, and each of its bounds and heuristics alone, against a search over whole times.
import { describe, expect, test } from "@jest/globals";
import { replay } from "../../../src/automata/replay.js";
import { quicklySeeded } from "../../../src/machine/random.js";
import { goalOf, networkOf, runOf, type Airport } from "../../../src/scheduler/problems/landing/automata.js";
import { kindsOf } from "../../../src/scheduler/problems/landing/kinds.js";
import { readLandings } from "../../../src/scheduler/problems/landing/reader.js";
import { annealed } from "../../../src/scheduler/problems/landing/search/annealing.js";
import { anyPlan } from "../../../src/scheduler/problems/landing/search/feasibility.js";
import { costOf, type Plan } from "../../../src/scheduler/problems/landing/search/plan.js";
import { priced } from "../../../src/scheduler/problems/landing/search/prices.js";
import { queueingBound } from "../../../src/scheduler/problems/landing/search/queueing.js";
import { sweep, WIDEST } from "../../../src/scheduler/problems/landing/search/sweep.js";
import { Traffic } from "../../../src/scheduler/problems/landing/search/traffic.js";
import { landingSpecialist } from "../../../src/scheduler/problems/landing/specialist.js";
import type { Specialist } from "../../../src/scheduler/problem.js";
import type { TimedStep } from "../../../src/automata/trace.js";
import { optimumOf, randomInstance, textOf, type Instance } from "./oracle.js";

const effort = { explored: 0, stored: 0, work: 0 };

function airportOf({ rows, runways }: Instance): Airport {
  const { planes } = readLandings({ name: "planes.txt", text: textOf(rows) });
  return { planes, kinds: kindsOf(planes), runways };
}

function resultOf<Result>(steps: Generator<void, Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

function solved(airport: Airport): Specialist {
  const specialist = landingSpecialist(airport, 1);
  while (specialist.advance());
  return specialist;
}

function replayedCost(airport: Airport, steps: readonly TimedStep[]): number | string {
  const replayed = replay(networkOf(airport), goalOf(airport), steps);
  return replayed.valid ? Number(replayed.costs.at(-1)!.numerator) : replayed.reason;
}

function stepsOf(airport: Airport, plan: Plan): TimedStep[] {
  return runOf(
    airport,
    plan.map((own) => own.map(({ arrival, time }) => ({ plane: arrival.plane, time }))),
  );
}

function stretched({ rows, runways }: Instance, factor: number): Instance {
  const isCost = (column: number): boolean => column === 4 || column === 5;
  return {
    rows: rows.map((row) => row.map((value, column) => (isCost(column) ? value : value * factor))),
    runways,
  };
}

/** Four kinds of plane, one every `gap` units on average, that need about 85 each. */
function stream(seed: number, planes: number, gap: number, runways: number, window = 5000): Instance {
  const random = quicklySeeded(seed);
  const kinds = Array.from({ length: planes }, () => random(4));
  const rows = kinds.map((kind) => {
    const earliest = random(planes * gap);
    const times = [0, earliest, earliest + random(300), earliest + window];
    return [
      ...times,
      10 + random(10),
      10 + random(10),
      ...kinds.map((other) => 70 + 20 * Math.max(0, kind - other)),
    ];
  });
  return { rows, runways };
}

/** One sweep over all planes, without blocks or dolls. */
function wholeOf(traffic: Traffic): { first: number; end: number; floors: Float64Array } {
  const end = traffic.arrivals.length;
  return { first: 0, end, floors: new Float64Array(end + 1) };
}

describe("on small random problems", () => {
  const cases = Array.from({ length: 200 }, (_, seed) => {
    const instance = randomInstance(seed, 7);
    const airport = airportOf(instance);
    return { seed, instance, airport, traffic: new Traffic(airport), optimum: optimumOf(instance) };
  });
  const feasible = cases.filter(({ optimum }) => optimum < Infinity);
  const startFor = ({ airport, traffic }: (typeof cases)[number]): Plan =>
    resultOf(anyPlan(airport, traffic, effort))!;

  test("the optimum is proved, and its run is one of the automata", () => {
    for (const { seed, airport, optimum } of cases) {
      const specialist = solved(airport);
      const { cost = Infinity, bound } = specialist;
      expect({ seed, cost, bound }).toEqual({ seed, cost: optimum, bound: optimum });
      if (cost < Infinity) expect(replayedCost(airport, specialist.run())).toBe(optimum);
    }
    expect(cases.length - feasible.length).toBeGreaterThan(10);
    expect(new Set(cases.map(({ optimum }) => optimum)).size).toBeGreaterThan(25);
  });

  test("times a million times as large take no more work", () => {
    let [plain, large] = [0, 0];
    for (const { instance, airport, optimum } of feasible) {
      const specialist = solved(airportOf(stretched(instance, 1_000_003)));
      expect(specialist.cost).toBe(optimum * 1_000_003);
      plain += solved(airport).explored;
      large += specialist.explored;
    }
    expect(large).toBeLessThan(1.5 * plain);
  });

  test("a beam of one label never claims too much", () => {
    let misses = 0;
    for (const { traffic, optimum } of feasible) {
      const request = { ...wholeOf(traffic), cutoff: Infinity, width: 1, keeps: "cheapest" } as const;
      const { cost, bound } = resultOf(sweep(request, traffic, effort));
      expect(bound).toBeLessThanOrEqual(optimum);
      expect(cost).toBeGreaterThanOrEqual(optimum);
      if (cost > optimum) misses++;
    }
    expect(misses).toBeGreaterThan(10);
  });

  test("prices give a bound that is true and mostly close, and never prune the optimum", () => {
    let [bounds, optima] = [0, 0];
    for (const example of feasible) {
      const { seed, traffic, optimum } = example;
      const pricing = resultOf(priced(startFor(example), traffic, undefined, 100_000));
      if (pricing === undefined) continue;

      const request = {
        ...wholeOf(traffic),
        pricing,
        cutoff: optimum + 1,
        width: WIDEST,
        keeps: "all",
      } as const;
      const { cost } = resultOf(sweep(request, traffic, effort));
      expect({ seed, cost }).toEqual({ seed, cost: optimum });
      expect(pricing.bound).toBeLessThanOrEqual(optimum);
      bounds += pricing.bound;
      optima += optimum;
    }
    expect(bounds).toBeGreaterThan(0.5 * optima);
  });

  test("the bound of the queue is true", () => {
    const bounds = feasible.map(({ traffic }) => queueingBound(traffic.arrivals, traffic.runways));
    expect(feasible.filter(({ optimum }, k) => bounds[k]! > optimum)).toEqual([]);
    expect(bounds.filter((bound) => bound > 0).length).toBeGreaterThan(3);
  });

  test("annealing gives true schedules, and mostly the best", () => {
    let hits = 0;
    for (const example of feasible.slice(0, 60)) {
      const { airport, traffic, optimum } = example;
      const plan = resultOf(annealed(startFor(example), 640, traffic, quicklySeeded(1), effort));
      expect(replayedCost(airport, stepsOf(airport, plan))).toBe(costOf(plan));
      if (costOf(plan) === optimum) hits++;
    }
    expect(hits).toBeGreaterThan(42);
  });
});

describe("on streams of planes", () => {
  test("blocks and dolls come to the optimum of a single sweep", () => {
    for (let seed = 0; seed < 12; seed++) {
      const runways = 1 + (seed % 2);
      const airport = airportOf(stream(seed, 12, 110 / runways, runways));
      const traffic = new Traffic(airport);
      const cost = solved(airport).cost!;
      const request = { ...wholeOf(traffic), cutoff: cost + 1, width: WIDEST, keeps: "all" } as const;
      expect(resultOf(sweep(request, traffic, effort))).toMatchObject({ cost, bound: cost });
    }
  });

  test("200 planes at an ordinary pace are proved", () => {
    const airport = airportOf(stream(1, 200, 130, 1));
    const specialist = solved(airport);
    expect(replayedCost(airport, specialist.run())).toBe(specialist.bound);
    expect(specialist.explored).toBeLessThan(500_000);
  });

  test("in a crowd the cost only falls and the bound only rises, to within a quarter of it", () => {
    const airport = airportOf(stream(2, 32, 15, 1, 20_000));
    const specialist = landingSpecialist(airport, 1);
    let [cost, bound] = [Infinity, 0];
    for (let steps = 0; steps < 1000 && bound < 0.75 * cost && specialist.advance(); steps++) {
      expect(specialist.cost).toBeLessThanOrEqual(cost);
      expect(specialist.bound).toBeGreaterThanOrEqual(bound);
      [cost, bound] = [specialist.cost!, specialist.bound];
    }
    expect(bound).toBeGreaterThanOrEqual(0.75 * cost);
    expect(replayedCost(airport, specialist.run())).toBe(cost);
  });

  test("six planes that cannot all land are found among 200", () => {
    const { rows } = stream(3, 200, 200, 1, 900);
    const crush = rows.map((row, plane) => (plane < 6 ? [0, 30_000, 30_000, 30_349, ...row.slice(4)] : row));
    expect(solved(airportOf({ rows, runways: 1 })).cost).toBeDefined();
    expect(solved(airportOf({ rows: crush, runways: 1 }))).toMatchObject({
      cost: undefined,
      bound: Infinity,
    });
  });
});
