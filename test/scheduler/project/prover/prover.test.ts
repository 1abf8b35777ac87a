import { quicklySeeded } from "../../../../src/machine/random.js";
import type { Project } from "../../../../src/scheduler/problems/project/project.js";
import { learner } from "../../../../src/scheduler/problems/project/prover/learner.js";
import { prover } from "../../../../src/scheduler/problems/project/prover/prover.js";
import { sequencer } from "../../../../src/scheduler/problems/project/prover/sequence/sequencer.js";
import type { Standing } from "../../../../src/scheduler/problems/project/standing.js";
import { optimumOf } from "../oracle.js";
import { randomShop } from "../random-project.js";
import {
  activity,
  CheckedStanding,
  MACHINE,
  on,
  range,
  scaled,
  solved,
  tardinessTable,
  variedProject,
} from "./cases.js";

const METHODS = {
  prover: (standing: Standing) => prover(standing, 1),
  learner: (standing: Standing) => learner(standing, 2, {}),
  plain: (standing: Standing) => learner(standing, 3, { isPlain: true }),
  sequencer: (standing: Standing) => sequencer(standing, []),
};

function provedCost(project: Project, method: keyof typeof METHODS = "prover", turns?: number): number {
  const { bound, cost } = solved(project, METHODS[method], turns);
  expect(bound).toBe(cost);
  return cost;
}

const suitsSequencer = (project: Project) => sequencer(new CheckedStanding(project), []) !== undefined;

describe("against trying every start", () => {
  const cases = range(100).map((seed) => variedProject(seed, 4));
  const optima = cases.map(optimumOf);

  test.each(["prover", "learner", "plain"] as const)("the same optimum is proved by: %s", (method) => {
    expect(cases.map((project) => provedCost(project, method))).toEqual(optima);
  });

  test("dynamic programming proves the same optimum", () => {
    const suited = range(cases.length).filter((k) => suitsSequencer(cases[k]));
    expect(suited.length).toBeGreaterThan(60);
    expect(suited.map((k) => provedCost(cases[k], "sequencer"))).toEqual(suited.map((k) => optima[k]));
  });

  test("times of millions and costs beyond 2^32 scale the optimum, and take no longer", () => {
    const factorOf = ({ objective }: Project) => (objective === "due" ? 1e12 : 1e6);
    expect(cases.map((project) => provedCost(scaled(project, 1e6, 1e6), "learner", 10))).toEqual(
      cases.map((project, k) => optima[k] * factorOf(project)),
    );
  });
});

describe("the methods agree with each other", () => {
  test("on projects of seven activities, also with large times that share no divisor", () => {
    for (const seed of range(36)) {
      const small = variedProject(seed, 7);
      const project = seed % 3 === 0 ? scaled(small, 100_000, 1, quicklySeeded(seed)) : small;
      const cost = provedCost(project, "plain");
      expect([seed, provedCost(project, "learner"), provedCost(project)]).toEqual([seed, cost, cost]);
      if (suitsSequencer(project)) expect([seed, provedCost(project, "sequencer")]).toEqual([seed, cost]);
    }
  });

  test("on job shops and flexible job shops", () => {
    for (const seed of range(8)) {
      const project = seed % 2 ? randomShop(seed, 7, 6) : randomShop(seed, 5, 4, 3);
      expect(provedCost(project)).toBe(provedCost(project, "plain"));
    }
  });

  test("on tardiness tables", () => {
    for (const seed of range(6)) {
      const project = tardinessTable(seed, 7, 1 + (seed % 2), seed % 3);
      expect(provedCost(project, "sequencer")).toBe(provedCost(project, "learner"));
    }
  });
});

describe("single rules", () => {
  test("a project without activities costs nothing", () => {
    expect(provedCost({ activities: [], resources: [], objective: "makespan" })).toBe(0);
    expect(provedCost({ activities: [], resources: [], objective: "due" })).toBe(0);
  });

  test.each(["learner", "sequencer"] as const)(
    "the %s shortens a changeover only by a real detour",
    (method) => {
      const resources = [
        {
          ...MACHINE,
          changeovers: [
            [0, 50, 0],
            [50, 0, 50],
            [50, 0, 0],
          ],
        },
      ];
      const tasks = [activity([on(2)]), activity([on(2)], { family: 1, after: [0] })];
      const costWith = (release: number) =>
        provedCost(
          {
            activities: [
              ...tasks,
              activity([on(1), { duration: 1, uses: [] }], { family: 2, release, deadline: release + 1 }),
            ],
            resources,
            objective: "makespan",
          },
          method,
        );
      expect([costWith(2), costWith(20), costWith(53)]).toEqual([5, 23, 54]);
    },
  );

  test("a cycle of orders is refuted without creeping around it", () => {
    const activities = [
      ...range(3).map(() => activity([on(1)], { due: { time: 2 ** 27, earlyCost: 1, lateCost: 1 } })),
      activity([on(1, 1)], { release: 2 ** 28 }),
    ];
    expect(provedCost({ activities, resources: [MACHINE, MACHINE], objective: "due" }, "plain", 3)).toBe(2);
  });

  test("costs close to 2^53 are exact", () => {
    const lateCost = 2 ** 50;
    const activities = [0, 1].map((extra) =>
      activity([on(1)], { due: { time: 0, earlyCost: 0, lateCost: lateCost + extra } }),
    );
    for (const method of ["learner", "sequencer"] as const)
      expect(provedCost({ activities, resources: [MACHINE], objective: "due" }, method)).toBe(
        3 * lateCost + 1,
      );
  });
});

describe("strength, in turns", () => {
  test("a job shop of 10 by 10 is proved", () => {
    expect(solved(randomShop(1, 10, 10), METHODS.prover, 100).isSettled).toBe(true);
  });

  test("a tardiness table of 20 tasks is proved", () => {
    expect(solved(tardinessTable(1, 20, 1), METHODS.prover, 200).isSettled).toBe(true);
  });

  test("probes raise the bound of a shop that stays open above the work of any job or machine", () => {
    const project = randomShop(2, 15, 15);
    const sums = new Array<number>(30).fill(0);
    for (const [k, { modes }] of project.activities.entries())
      for (const at of [Math.floor(k / 15), 15 + modes[0].uses[0].resource]) sums[at] += modes[0].duration;
    const { bound, isSettled } = solved(project, METHODS.prover, 30);
    expect(isSettled).toBe(false);
    expect(bound).toBeGreaterThan(1.1 * Math.max(...sums));
  });
});

describe("among other methods", () => {
  test("it takes up a plan that arrives between its turns, and only proves it", () => {
    const project = randomShop(4, 10, 10);
    const standing = new CheckedStanding(project);
    const method = prover(standing, 1)!;
    method.advance();
    standing.offer(solved(project, METHODS.learner).best!);
    const { best } = standing;
    while (method.advance());
    expect(standing.isSettled).toBe(true);
    expect(standing.best).toBe(best);
  });

  test("a given plan that breaks the order of twins cuts nothing off", () => {
    const activities = [3, 3, 2, 2, 2].map((duration) => activity([on(duration), on(duration, 1)]));
    const standing = new CheckedStanding({
      activities,
      resources: [MACHINE, MACHINE],
      objective: "makespan",
    });
    standing.offer({ starts: Int32Array.of(9, 0, 4, 2, 0), modes: Int32Array.of(0, 1, 0, 0, 0) });
    for (const method = prover(standing, 1)!; method.advance(););
    expect([standing.cost, standing.bound]).toEqual([6, 6]);
  });

  test("the same seed gives the same search", () => {
    const [one, other] = range(2).map(() => solved(randomShop(3, 10, 10), METHODS.prover, 10));
    expect(one.best).toBeDefined();
    expect(one).toEqual(other);
  });

  test("a project with too many pairs is declined, unless its machines can be pooled", () => {
    const table = (machines: number) => new CheckedStanding(tardinessTable(1, 2000, machines));
    expect(prover(table(1), 1)).toBeUndefined();
    expect(prover(table(3), 1)).toBeDefined();
  });
});
