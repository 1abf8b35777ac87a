// A search that knows of symmetry explores fewer zones, and finds the same.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { pick, quicklySeeded } from "../../../src/machine/random.js";
import { tableProblem } from "../../../src/scheduler/problems/planner.js";
import type { Schedule, ScheduleOptions, SearchOrder } from "../../../src/scheduler/result.js";
import { findSchedule } from "../../../src/scheduler/schedule.js";
import { cheapestOnGrid } from "../brute-force.js";
import { posed } from "../estimates/posing.js";
import { randomProblem } from "../random-network.js";
import { withCopies } from "./copies.js";
import { prove, symmetryIn } from "./proving.js";
import { LARGEST_CONSTANT, randomTeam } from "./random-team.js";

const ORDERS: readonly SearchOrder[] = ["auto", "min-cost", "best-first", "depth-first", "random", "beam"];

function schedule(text: string, options: Partial<ScheduleOptions>): Promise<Schedule> {
  return findSchedule({ name: "model", text }, { format: "xta", watch: () => undefined, ...options });
}

/** Jobs take 3 on any of two machines, which then rest for 2. `extra` is an update at the end of each job. */
function workshop(jobs: number, extra = "n++"): string {
  return `typedef int[0, ${jobs - 1}] job; typedef int[0, 1] machine; chan take[2], give[2]; int[0, ${jobs}] n;
    process Job(const job me) {
      clock x; machine on; state waiting, running, done; init waiting;
      trans waiting -> running { select m : machine; sync take[m]!; assign x = 0, on = m; },
        running -> done { guard x >= 3; sync give[on]!; assign ${extra}; };
    }
    process Machine(const machine me) {
      clock y; state idle, busy, resting; init idle;
      trans idle -> busy { sync take[me]?; }, busy -> resting { sync give[me]?; assign y = 0; },
        resting -> idle { guard y >= 2; };
    }
    system Job, Machine;`;
}

test("of the states that differ in the order of members, just one is explored", () => {
  const model = posed(
    `typedef int[0, 4] id_t; int[-1, 4] last = -1;
    process P(const id_t id) {
      state a, b, c; init a;
      trans a -> b { guard last != id; }, b -> c { assign last = id; };
    }
    system P;`,
    "last == -1 && exists (k : id_t) P(k).c",
  );
  // There is a state for each way to place five members, and for each of them that is in `c` and so may be the last.
  expect(prove(model, [], "min-cost")).toMatchObject({ cost: null, explored: 2 ** 5 + 5 * 3 ** 4 });
  expect(prove(model, symmetryIn(model), "min-cost")).toMatchObject({ cost: null, explored: 21 });
});

test("identical jobs on identical machines take a hundredth of the zones", () => {
  const model = posed(workshop(7), "n == 7");
  const [plain, reduced] = [prove(model, [], "min-cost")!, prove(model, symmetryIn(model), "min-cost")!];
  expect([plain.cost, reduced.cost]).toEqual([18, 18]);
  expect(100 * reduced.explored).toBeLessThan(plain.explored);
});

test("machines that are only variables are interchangeable, however a task lists them", async () => {
  const rows = [7, 8, 9, 10, 12, 13, 15].map(
    (duration, k) => `t${k},${duration},${k % 2 ? "A|B|C" : "C|A|B"}`,
  );
  const text = ["task,duration,resource", ...rows].join("\n");

  const model = await tableProblem({ name: "tasks.csv", text }, { format: "tasks", watch: () => undefined });

  const symmetry = symmetryIn(model);
  expect(symmetry.map(({ size }) => size)).toEqual([3]);
  expect(prove(model, symmetry, "best-first")!.cost).toBe(25);
});

describe("a search that goes on for long finds the symmetry by itself", () => {
  test.each(ORDERS)("in the order %s", async (order) => {
    const { status, cost, stats } = await schedule(workshop(20), { goal: "n == 20", order });
    expect({ status, cost }).toEqual({ status: "optimal", cost: 48 });
    expect(stats.explored).toBeLessThan(10_000);
  });

  test("and an error comes with the run that leads to it", async () => {
    const failing = schedule(workshop(20, "n += 1 + 2 * (n == 18)"), { goal: "n == 20", order: "min-cost" });
    const error = (await failing.catch((thrown: unknown) => thrown)) as Error;
    expect(error.message).toContain("'n' cannot hold 21");
    expect(JSON.stringify(error).match(/"take\[\d]"/g)!.length).toBeGreaterThanOrEqual(19);
  });
});

test("on random models, the optimum is that of a search without symmetry, and that of integer time", () => {
  const zones = { plain: 0, reduced: 0 };
  const costs = new Set<number | null>();
  for (let seed = 1; seed <= 30; seed++) {
    const random = quicklySeeded(seed);
    const { text, goal } = randomTeam(random);
    const model = posed(text, goal);
    const order = pick(ORDERS, random);
    const plain = prove(model, [], order, 500);
    if (plain === undefined) continue;

    const { cost, explored } = prove(model, symmetryIn(model), order)!;
    expect({ seed, cost }).toEqual({ seed, cost: plain.cost });
    if (model.network.processes.length === 4 && plain.explored < 20) {
      const onGrid = cheapestOnGrid(model.network, model.goal, { ticks: 1, cap: LARGEST_CONSTANT + 1 });
      expect({ seed, cost }).toEqual({ seed, cost: onGrid });
    }
    zones.plain += plain.explored;
    zones.reduced += explored;
    costs.add(cost);
  }
  expect(costs.size).toBeGreaterThan(10);
  expect(zones.reduced).toBeLessThan(0.7 * zones.plain);
});

test.each([
  ["strict guards", { strict: true }],
  ["differences of clocks", { differences: true, endless: true }],
  ["priorities", { priorities: true }],
  ["meta variables", { meta: true }],
])("with %s, copies of a random process cost the same with symmetry as without", (_, features) => {
  let reductions = 0;
  for (const problem of fc.sample(randomProblem(features), { seed: 2003, numRuns: 20 })) {
    const model = withCopies(problem, 2);
    const plain = prove(model, [], "min-cost", 300);
    if (plain === undefined) continue;

    const { cost, attained, explored } = prove(model, symmetryIn(model), "min-cost")!;
    expect([cost, attained]).toEqual([plain.cost, plain.attained]);
    if (explored < plain.explored) reductions++;
  }
  expect(reductions).toBeGreaterThan(5);
});
