// All methods together. `solve` replays each plan on the project's automata.
import { expect, test } from "@jest/globals";
import { projectProblem } from "../../../src/scheduler/problems/project/project-problem.js";
import type { Project } from "../../../src/scheduler/problems/project/project.js";
import { solve } from "../../../src/scheduler/solve.js";
import { labelsOf } from "./labels.js";
import { brokenRule, optimumOf } from "./oracle.js";
import { randomProject, randomShop } from "./random-project.js";

async function planned(project: Project, turns = Infinity, seed = 1) {
  const { planOf, ...problem } = projectProblem(project, labelsOf(project), {});
  const watch = () => (turns-- > 0 ? undefined : ("time" as const));
  const result = await solve({ ...problem, costScale: 1 }, { watch, seed });
  if (result.cost !== null) expect(brokenRule(project, planOf(result.commands))).toBeUndefined();
  return result;
}

test("a small project gets the optimum that trying every start finds", async () => {
  for (let seed = 1000; seed < 1300; seed++) {
    const project = randomProject(seed);
    const { status, cost } = await planned(project);
    const optimum = optimumOf(project);
    expect({ seed, status, cost }).toEqual(
      optimum === Infinity
        ? { seed, status: "infeasible", cost: null }
        : { seed, status: "optimal", cost: optimum },
    );
  }
});

test("wherever a limit stops the search, the optimum lies between the bound and the cost", async () => {
  let open = 0;
  for (const project of [
    randomShop(1, 8, 8),
    randomShop(2, 7, 5, 3),
    ...[1, 2, 3, 4, 5, 6].map((seed) => randomProject(seed, 10)),
  ]) {
    const optimum = (await planned(project)).cost ?? Infinity;
    for (const turns of [0, 1, 2, 4, 8]) {
      const { status, cost, bound } = await planned(project, turns);
      expect(bound ?? Infinity).toBeLessThanOrEqual(optimum);
      expect(cost ?? Infinity).toBeGreaterThanOrEqual(optimum);
      if (status === "feasible") open++;
    }
  }
  expect(open).toBeGreaterThan(3);
});

test("a run repeats exactly, and another seed finds the same optimum", async () => {
  const shop = randomShop(3, 8, 8);
  const [first, again, other] = [await planned(shop), await planned(shop), await planned(shop, Infinity, 2)];
  expect(again.steps).toEqual(first.steps);
  expect(other.cost).toBe(first.cost);
});
