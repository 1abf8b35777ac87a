// The engine against a brute force on random networks. `solve` itself replays every schedule that it returns.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import type { Problem } from "../../src/scheduler/problem.js";
import type { Schedule, SolverName } from "../../src/scheduler/result.js";
import { solve } from "../../src/scheduler/solve.js";
import type { Watch } from "../../src/text/limits.js";
import { cheapestOnGrid } from "./brute-force.js";
import { DEADLINE, LARGEST_CONSTANT, LARGEST_RESET, randomProblem, type Features } from "./random-network.js";

const ENDLESS = { differences: true, endless: true };
const GAPS = { cap: LARGEST_CONSTANT + LARGEST_RESET + 1, gaps: true };

/** Reports the time limit once it has been asked so many times. */
function allowing(questions: number): { watch: Watch } {
  return { watch: () => (questions-- > 0 ? undefined : "time") };
}

/** A search that would not end fails the test. */
async function solveWhole(problem: Problem, lp: SolverName = "flow"): Promise<Schedule> {
  const schedule = await solve(problem, { ...allowing(50_000), lp });
  expect(["optimal", "infeasible"]).toContain(schedule.status);
  return schedule;
}

function problems(features: Features, numRuns: number): Problem[] {
  return fc.sample(randomProblem(features), { seed: 2001, numRuns });
}

describe("on random networks", () => {
  test.each([
    ["with unbounded clocks", {}, { cap: LARGEST_CONSTANT + 1 }],
    ["with a uniform rate", { uniform: true }, { cap: LARGEST_CONSTANT + 1 }],
    ["with differences of clocks", { differences: true }, { cap: DEADLINE + 3 }],
    ["with differences of unbounded clocks", ENDLESS, GAPS],
    ["with meta variables and a wrong estimate", { meta: true }, { cap: LARGEST_CONSTANT + 1 }],
  ])("%s, the optimum is that of integer time", async (_, features, grid) => {
    const cases = problems(features, 250);
    const expected = cases.map(({ network, goal }) => cheapestOnGrid(network, goal, { ticks: 1, ...grid }));

    const costs = [];
    for (const problem of cases) costs.push((await solveWhole(problem)).cost);
    expect(costs).toEqual(expected);
    expect(expected).toContain(null);
    expect(new Set(expected).size).toBeGreaterThan(20);
  });

  test("with strict guards, no run in thirds of a unit beats the infimum, or meets one that is not attained", async () => {
    let infima = 0;
    for (const problem of problems({ strict: true }, 120)) {
      const { cost, attained } = await solveWhole(problem);
      const onGrid = cheapestOnGrid(problem.network, problem.goal, { ticks: 3, cap: LARGEST_CONSTANT + 1 });
      if (onGrid === null) continue;

      if (attained) expect(cost).toBeLessThanOrEqual(onGrid);
      else expect(cost).toBeLessThan(onGrid);
      if (!attained) infima++;
    }
    expect(infima).toBeGreaterThan(5);
  });

  // A priority negates guards, which makes them strict, so the best schedule may lie between whole times.
  test.each([
    ["priorities", { priorities: true }, { cap: LARGEST_CONSTANT + LARGEST_RESET + 1 }],
    ["priorities and differences", { priorities: true, ...ENDLESS }, GAPS],
  ])(
    "with %s, integer time does no better, and as well if the times are whole",
    async (_, features, grid) => {
      let hindered = 0;
      for (const problem of problems(features, 150)) {
        const { cost, steps } = await solveWhole(problem);
        const onGrid = cheapestOnGrid(problem.network, problem.goal, { ticks: 1, ...grid });
        if (steps.every(({ time }) => Number.isInteger(time))) expect(cost).toBe(onGrid);
        else expect(cost).toBeLessThanOrEqual(onGrid ?? Infinity);

        const processes = problem.network.processes.map((process) => ({ ...process, priority: 0 }));
        if ((await solveWhole({ ...problem, network: { ...problem.network, processes } })).cost !== cost)
          hindered++;
      }
      expect(hindered).toBeGreaterThan(3);
    },
  );

  test("both solvers give the same schedule", async () => {
    for (const problem of problems({ strict: true }, 40)) {
      const expected = await solveWhole(problem);
      expect({ ...(await solveWhole(problem, "glpk")), stats: expected.stats }).toEqual(expected);
    }
  });

  test("wherever a limit stops the search, the optimum lies between the bound and the cost", async () => {
    const statuses = new Set<string>();
    for (const problem of problems({}, 60)) {
      const optimum = (await solveWhole(problem)).cost ?? Infinity;
      for (const allowance of [0, 3, 10, 30, 100]) {
        const { status, limit, cost, bound } = await solve(problem, allowing(allowance));
        statuses.add(status);
        expect(limit).toBe(status === "feasible" || status === "unknown" ? "time" : undefined);

        expect(bound ?? Infinity).toBeLessThanOrEqual(optimum);
        expect(cost ?? Infinity).toBeGreaterThanOrEqual(optimum);
        if (status === "optimal") expect([cost, bound]).toEqual([optimum, optimum]);
      }
    }
    expect([...statuses].sort()).toEqual(["feasible", "infeasible", "optimal", "unknown"]);
  });
});
