// A project's automata against the rules followed naively, which share no code with them.
import { expect, test } from "@jest/globals";
import { noneOf } from "../../../src/automata/formats/writers/cases.js";
import { writeXml } from "../../../src/automata/formats/writers/uppaal/xml.js";
import { toNumber } from "../../../src/automata/rational.js";
import { replay } from "../../../src/automata/replay.js";
import { schedule } from "../../../src/index.js";
import { quicklySeeded } from "../../../src/machine/random.js";
import { automataOf } from "../../../src/scheduler/problems/project/automata/automata.js";
import { costOf } from "../../../src/scheduler/problems/project/project.js";
import { solve } from "../../../src/scheduler/solve.js";
import { brokenRule, optimumOf } from "./oracle.js";
import { labelsOf, span } from "./labels.js";
import { randomProject } from "./random-project.js";

test("a plan replays, at its cost, exactly if it breaks no rule", () => {
  const verdicts = { valid: 0, broken: 0 };
  for (let seed = 0; seed < 300; seed++) {
    const [project, random] = [randomProject(seed), quicklySeeded(seed)];
    const { network, goal, runOf } = automataOf(project, labelsOf(project));
    for (let attempt = 0; attempt < 30; attempt++) {
      const plan = {
        starts: Int32Array.from(project.activities, () => random(12)),
        modes: Int32Array.from(project.activities, ({ modes }) => random(modes.length)),
      };
      const run = replay(network, goal, runOf(plan));
      const expected = brokenRule(project, plan) ? undefined : costOf(project, plan);
      expect({ seed, plan, cost: run.valid ? toNumber(run.costs.at(-1)) : undefined }).toEqual({
        seed,
        plan,
        cost: expected,
      });
      verdicts[run.valid ? "valid" : "broken"]++;
    }
  }
  expect(Math.min(verdicts.valid, verdicts.broken)).toBeGreaterThan(500);
});

test("priced zones find the optimum of a project on its automata", async () => {
  for (let seed = 0; seed < 150; seed++) {
    const project = randomProject(seed);
    const { network, goal, planOf } = automataOf(project, labelsOf(project));
    const { cost, commands } = await solve({ network, goal, costScale: 1 }, { watch: () => undefined });
    expect({ seed, cost: cost ?? Infinity }).toEqual({ seed, cost: optimumOf(project) });
    if (cost !== null) expect(brokenRule(project, planOf(commands, 1))).toBeUndefined();
  }
});

test("the automata keep their optimum in UPPAAL's format", async () => {
  for (let seed = 0; seed < 40; seed++) {
    const project = randomProject(seed);
    const { network, goal } = automataOf(project, labelsOf(project));
    if (
      project.activities.every(({ due }) => !due?.earlyCost && !due?.lateCost) &&
      project.objective === "due"
    )
      continue;

    const predicate = { holds: goal.alternatives, fails: noneOf(goal.alternatives, span) };
    const { text } = writeXml({
      network,
      queries: [{ kind: "E<>", predicate, formula: "" }],
      notes: [],
      origin: span,
    });
    expect({ seed, cost: (await schedule(text)).cost ?? Infinity }).toEqual({
      seed,
      cost: optimumOf(project),
    });
  }
});
