// Projects too large to try every start: a plan is known, and the optimum cannot depend on order or on the unit of time.
import { expect, test } from "@jest/globals";
import { lowerBounds } from "../../../src/scheduler/problems/project/bounds/bounds.js";
import { costOf, type Plan, type Project } from "../../../src/scheduler/problems/project/project.js";
import { prover } from "../../../src/scheduler/problems/project/prover/prover.js";
import { refuter } from "../../../src/scheduler/problems/project/prover/refuter.js";
import { Standing, type Method } from "../../../src/scheduler/problems/project/standing.js";
import { brokenRule } from "./oracle.js";
import { disguised, plantedProject } from "./planted.js";

type Start = (standing: Standing, seed: number) => Method | undefined;

function standingAfter(start: Start, turns: number, project: Project, known?: Plan): Standing {
  const standing = new Standing(project);
  if (known) standing.offer(known);
  const method = start(standing, 1);
  for (let turn = 0; turn < turns && method?.advance(); turn++);
  if (standing.best) expect(brokenRule(project, standing.best)).toBeUndefined();
  return standing;
}

test("no bound passes a plan that was planted, or one found after shuffling and scaling", () => {
  let proved = 0;
  for (let seed = 1; seed <= 60; seed++) {
    const { project, plan } = plantedProject(seed, 8 + (seed % 7));
    expect(brokenRule(project, plan)).toBeUndefined();

    const plain = standingAfter(prover, 10, project);
    const other = standingAfter(prover, 10, disguised(project, 3, seed));
    const cost = Math.min(costOf(project, plan), plain.cost, other.cost / 3);
    const bounds = [
      plain.bound,
      other.bound / 3,
      standingAfter(lowerBounds, 3, project, plan).bound,
      standingAfter(refuter, 3, project).bound,
    ];
    expect({ seed, above: bounds.filter((bound) => bound > cost) }).toEqual({ seed, above: [] });
    if (plain.isSettled && other.isSettled) proved++;
  }
  expect(proved).toBeGreaterThan(45);
});
