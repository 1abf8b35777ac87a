// Every search order against a brute force, and the searches that join the default one on models that need them.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { quicklySeeded } from "../../src/machine/random.js";
import { findCheapest, type Means, type Outcome } from "../../src/scheduler/cheapest.js";
import { Incumbent } from "../../src/scheduler/incumbent.js";
import { Climb } from "../../src/scheduler/orders/climb.js";
import { DepthFirst } from "../../src/scheduler/orders/depth-first.js";
import { Improver } from "../../src/scheduler/orders/improver.js";
import { byBound } from "../../src/scheduler/orders/order.js";
import { settingOf, type Setting } from "../../src/scheduler/orders/setting.js";
import { PricedSearch } from "../../src/scheduler/priced-search.js";
import type { Problem } from "../../src/scheduler/problem.js";
import { modelProblem } from "../../src/scheduler/problems/model.js";
import { SEARCH_ORDERS } from "../../src/scheduler/result.js";
import { solve } from "../../src/scheduler/solve.js";
import { timeRoute } from "../../src/scheduler/timing.js";
import { CompiledNetwork } from "../../src/search/compiled-network.js";
import { DormantNetwork } from "../../src/search/priced-dormancy.js";
import { Transitions } from "../../src/search/transitions.js";
import { uniformRateOf } from "../../src/search/uniform-rate.js";
import { UnsupportedError } from "../../src/text/diagnostics.js";
import type { Watch } from "../../src/text/limits.js";
import { FlowSolver } from "../../src/zones/flow.js";
import { cheapestOnGrid } from "./brute-force.js";
import { LARGEST_CONSTANT, randomProblem, type Features } from "./random-network.js";

const solver = new FlowSolver();

/** Reports the time limit once it has been asked so many times. */
function allowing(questions: number): Watch {
  return () => (questions-- > 0 ? undefined : "time");
}

function problemOf(text: string, goal: string): Promise<Problem> {
  return modelProblem({ name: "model.xta", text }, "uppaal", {
    format: "uppaal",
    goal,
    watch: allowing(Infinity),
  });
}

function cheapest(problem: Problem, means: Partial<Means>): Promise<Outcome> {
  const usual = { solver, watch: allowing(200_000), order: "auto", seed: 1, onPause() {} } as const;
  return findCheapest(problem, new CompiledNetwork(problem.network), { ...usual, ...means });
}

/** Without an estimate, so that the order alone has to do the work. */
function bare(problem: Problem): { setting: Setting; incumbent: Incumbent; search: PricedSearch } {
  const compiled = new CompiledNetwork(problem.network);
  const meterRate = uniformRateOf(problem.network) || undefined;
  const setting = settingOf({
    problem,
    compiled,
    solver,
    watch: allowing(Infinity),
    estimate: undefined,
    meterRate,
  });
  const incumbent = new Incumbent(problem.goal, compiled, solver);
  return { setting, incumbent, search: new PricedSearch(setting, incumbent) };
}

/** Each job visits each machine once. With `waiting`, it also pays so much for each unit of time until it is done. */
function jobShop(jobs: number, machines: number, seed: number, waiting = 0): Promise<Problem> {
  const random = quicklySeeded(seed);
  const table = (row: () => number[]): string =>
    `{${Array.from({ length: jobs }, () => `{${row().join()}}`).join()}}`;
  const route = (): number[] =>
    Array.from({ length: machines }, (_, machine) => ({ machine, key: random(1000) }))
      .sort((a, b) => a.key - b.key)
      .map(({ machine }) => machine);
  const rate = waiting > 0 ? `{ cost' == ${waiting} }` : "";
  return problemOf(
    `const int JOBS = ${jobs}, LAST = ${machines - 1}; chan take[LAST + 1], give[LAST + 1];
    const int at[JOBS][LAST + 1] = ${table(route)};
    const int lasts[JOBS][LAST + 1] = ${table(() => Array.from({ length: machines }, () => 1 + random(20)))};
    process Job(const int[0, JOBS - 1] id) { clock x; int[0, LAST] k; state idle ${rate}, busy ${rate}, done; init idle;
      trans idle -> busy { sync take[at[id][k]]!; assign x = 0; },
            busy -> idle { guard k < LAST && x >= lasts[id][k]; sync give[at[id][k]]!; assign k++; },
            busy -> done { guard k == LAST && x >= lasts[id][k]; sync give[at[id][k]]!; }; }
    process Machine(const int[0, LAST] id) { state idle, busy; init idle;
      trans idle -> busy { sync take[id]?; }, busy -> idle { sync give[id]?; }; }
    system Job, Machine;`,
    "forall (i : int[0, JOBS - 1]) Job(i).done",
  );
}

describe("on random networks, every order", () => {
  /** Those without a schedule are many, and one in four of them is enough. */
  function cases(
    features: Features,
    ticks: number,
    numRuns: number,
  ): { problem: Problem; onGrid: number | null }[] {
    return fc
      .sample(randomProblem(features), { seed: 1996, numRuns })
      .map((problem) => ({
        problem,
        onGrid: cheapestOnGrid(problem.network, problem.goal, { ticks, cap: LARGEST_CONSTANT + 1 }),
      }))
      .filter(({ onGrid }, index) => onGrid !== null || index % 4 === 0);
  }

  test.each([[{}], [{ uniform: true }]])(
    "finds the optimum of integer time, and bounds it at any limit: %j",
    async (features) => {
      let cut = 0;
      for (const { problem, onGrid } of cases(features, 1, 50)) {
        for (const order of SEARCH_ORDERS) {
          const whole = await solve(problem, { order, watch: allowing(50_000) });
          expect([order, whole.limit, whole.cost]).toEqual([order, undefined, onGrid]);

          const { bound, best, limit } = await cheapest(problem, { order, watch: allowing(1 + (cut % 24)) });
          if (limit === undefined) continue;
          expect(bound).toBeLessThanOrEqual(onGrid ?? Infinity);
          expect(best?.cost ?? Infinity).toBeGreaterThanOrEqual(onGrid ?? Infinity);
          cut++;
        }
      }
      expect(cut).toBeGreaterThan(24);
    },
  );

  test("agrees on an infimum, which no run in thirds of a unit beats, or meets unless it is attained", async () => {
    let infima = 0;
    for (const { problem, onGrid } of cases({ strict: true }, 3, 60)) {
      const answers = [];
      for (const order of SEARCH_ORDERS) {
        const { limit, cost, attained } = await solve(problem, { order, watch: allowing(50_000) });
        answers.push({ limit, cost, attained });
      }
      const { cost, attained } = answers[0]!;
      expect(answers).toEqual(answers.map(() => ({ limit: undefined, cost, attained })));
      if (onGrid === null) continue;

      if (attained) expect(cost).toBeLessThanOrEqual(onGrid);
      else expect(cost).toBeLessThan(onGrid);
      if (!attained) infima++;
    }
    expect(infima).toBeGreaterThan(2);
  });
});

describe("on a job shop", () => {
  test.each(SEARCH_ORDERS)("%s has a schedule long before it has a proof", async (order) => {
    const outcome = await cheapest(await jobShop(8, 8, 1), { order, watch: allowing(5000) });
    expect(outcome.limit).toBe("time");
    expect(outcome.best!.cost).toBeGreaterThan(outcome.bound);
  });

  test("a random order follows its seed", async () => {
    const problem = await jobShop(6, 6, 1);
    const costs = [];
    for (const seed of [1, 2, 1])
      costs.push((await cheapest(problem, { order: "random", seed, watch: allowing(1000) })).best!.cost);
    expect(costs[2]).toBe(costs[0]);
    expect(costs[1]).not.toBe(costs[0]);
  });

  test.each([
    ["the makespan", 0],
    ["the sum of the jobs' ends", 1],
  ])("the improver takes the worst of dives to the least of %s, by real routes", async (_, waiting) => {
    const problem = await jobShop(4, 3, 2, waiting);
    const optimum = (await cheapest(problem, { order: "min-cost" })).best!.cost;
    const { setting, incumbent, search } = bare(problem);
    search.start(new DepthFirst(search.tree, ({ cost }) => -cost));
    while (incumbent.best === undefined) search.advance();
    expect(incumbent.best.cost).toBeGreaterThan(1.3 * optimum);

    const improver = new Improver(setting, incumbent, quicklySeeded(1));
    while (incumbent.best.cost > optimum && improver.effort < 20_000) improver.advance();
    expect(incumbent.best.cost).toBe(optimum);
    expect(timeRoute(incumbent.best, problem.goal, setting.compiled, solver).cost).toBe(optimum);
  });

  test("the default goes on improving when its proof has no more room, and then ends by itself", async () => {
    const { limit, best, bound, explored, stored } = await cheapest(await jobShop(10, 8, 1), {
      memoryLimit: 1,
    });
    expect(limit).toBe("memory");
    expect(best!.cost).toBeGreaterThan(bound);
    expect(stored).toBeLessThan(4000);
    expect(explored).toBeGreaterThan(4000);
  });
});

describe("a long run", () => {
  test("is found by a climb where a wrong choice shows only after a maze", async () => {
    // One of three keys opens the door at the end of each room, and a room has 3^12 ways through.
    const problem = await problemOf(
      `int[0, 20] room; int[0, 2] key; int[0, 12] step; int[0, 531441] way;
      process P() { state door, maze; init door;
        trans door -> maze { select k : int[0, 2]; guard room < 20; assign key = k; },
              maze -> maze { select k : int[0, 2]; guard step < 12; assign step++, way = 3 * way + k; },
              maze -> door { guard step == 12 && way >= 0 && key == room * room % 3; assign room++, step = 0, way = 0; }; }
      system P;`,
      "room == 20",
    );
    const { incumbent, search } = bare(problem);
    search.start(new Climb(search.tree, byBound, quicklySeeded(1)));
    while (incumbent.best === undefined && search.explored < 20_000) search.advance();
    expect(incumbent.best?.path).toHaveLength(20 * 14);
  });

  test("of thousands of steps is timed by its rates", async () => {
    // Of the 10 units of a round, 1 is spent where time is dear, and the places take turns at that.
    const problem = await problemOf(
      `int[0, 1000] n; clock x, y;
      process P() { state a { cost' == 1 + n % 2 * 4 }, b { y <= 10 && cost' == 3 }; init a;
        trans a -> b { guard x >= 1; assign x = 0; }, b -> a { guard n < 1000 && x >= 1 && y == 10; assign n++, x = 0, y = 0; }; }
      system P;`,
      "n == 1000",
    );
    const { cost, steps } = await solve(problem, { watch: allowing(200_000) });
    expect(cost).toBe(500 * (9 * 1 + 1 * 3) + 500 * (1 * 5 + 9 * 3));
    expect(steps.slice(-4).map(({ time }) => time)).toEqual([9989, 9990, 9991, 10_000]);
  });
});

describe("a relay of many runners", () => {
  // Each has four paces, and two clocks that matter only in its own leg. Any runner's `since` may be read at any time.
  const relay = (runners: number): Promise<Problem> =>
    problemOf(
      `const int LAST = ${runners - 1}; int[0, LAST + 1] turn; clock since[LAST + 1];
      process Runner(const int[0, LAST] id) { clock x; int[0, 3] pace; state ready, runs { x <= 9 }, rests; init ready;
        trans ready -> runs { select k : int[0, 3]; guard turn == id && k >= id % 3; assign pace = k, x = 0, since[id] = 0; },
              runs -> rests { guard x >= 2 + pace && since[turn] <= 9; assign turn++; }; }
      system Runner;`,
      "turn > LAST",
    );

  test("keeps only the clocks in use in its zones", async () => {
    const { incumbent, search } = bare(await relay(150));
    search.start(new DepthFirst(search.tree, byBound));
    while (search.advance());
    expect(incumbent.best!.cost).toBe(50 * (2 + 3 + 4));
    // A whole matrix would take 360,000 bytes.
    expect(search.bytes / search.stored).toBeLessThan(5000);
  });

  test("has the same steps when the guards of those who wait are skipped", async () => {
    const { network } = await relay(20);
    const [plain, dormant] = [new CompiledNetwork(network), DormantNetwork.of(network)!];
    const stepsOf = (compiled: CompiledNetwork, state: Int32Array): string[] => {
      const steps: string[] = [];
      new Transitions(compiled).forEach(state, undefined, ({ edges }) =>
        steps.push(`${edges[0]!.process} ${edges[0]!.edge}`),
      );
      return steps;
    };

    const random = quicklySeeded(1);
    let skipped = 0;
    for (let round = 0; round < 200; round++) {
      const state = plain.initial().map((value, place) => (place < 20 ? random(3) : value));
      state[20] = random(20);
      dormant.survey(state);
      expect(stepsOf(dormant, state)).toEqual(stepsOf(plain, state));
      if (state[0] === 0 && dormant.locationOf(0, state).leading.length === 0) skipped++;
    }
    expect(skipped).toBeGreaterThan(20);
  });
});

test("a time that no zone holds is refused as a limit of ours", async () => {
  const problem = await problemOf(
    `clock x, y; process P() { state a, b, c; init a;
      trans a -> b { guard x >= 200000000; assign cost += 1, y = 0; }, b -> c { guard y >= 200000000 && x - y >= 1; }; }
    system P;`,
    "P.c",
  );
  const error = await solve(problem, { watch: allowing(1000) }).catch((thrown: unknown) => thrown);
  expect(error).toBeInstanceOf(UnsupportedError);
  expect((error as Error).message).toMatch(
    /^model.xta:2:.*beyond 300000000[^]*a limit of scenarc, and no error in the model/,
  );
});
