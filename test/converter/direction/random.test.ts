// Random branching scenarios: each is followed under any timing, or refused for a reason that holds.
import { expect, test } from "@jest/globals";
import { conversion } from "../../../src/jobs/convert.js";
import { startJob } from "../../../src/jobs/job.js";
import { traceOf } from "../../../src/jobs/trace.js";
import { followsScripts } from "../../../src/machine/bench.js";
import { seeded } from "../../../src/machine/random.js";
import { rehearse } from "../../../src/machine/rehearsal.js";
import { isRealAmbiguity, randomScenario, runFreely, textOf } from "./oracle.js";

/** These once went wrong: by agents who decide jointly after a race, and by two copies of a node. */
const HARD_SEEDS = [954, 965, 3797, 3829, 3936];

test("no word is lost, changed or early, nobody is stuck, and each ambiguity is real", () => {
  const seen = { followed: 0, delayed: 0, ambiguous: 0, signals: 0 };
  for (const seed of [...Array(150).keys(), ...HARD_SEEDS]) {
    const random = seeded(seed);
    const scenario = randomScenario(random);
    if (scenario.nodes.every(({ words }) => words.flat().length === 0)) continue;

    const options = { selfDirected: true, seed };
    const { result, design: make } = conversion(startJob(textOf(scenario), options), options);
    if (result.reason?.includes("cannot be told apart")) {
      expect([seed, isRealAmbiguity(scenario, result.ambiguous)]).toEqual([seed, true]);
      seen.ambiguous++;
    }
    if (make === undefined) continue;

    const design = make();
    const { fault, passed, histories } = runFreely(scenario, design.machine, random, 24);
    expect(fault && { seed, fault, histories }).toBeUndefined();

    const run = rehearse(design.machine, design.bench);
    const latest = {};
    const isOneCopy = traceOf(run, design).trace.every(
      ({ node, step }) => (latest[node] ?? 0) <= (latest[node] = step),
    );
    expect([seed, followsScripts(design.bench, run), isOneCopy]).toEqual([seed, true, true]);

    seen.followed++;
    seen.delayed += Number(design.agendas.parts.some(({ isWhole }) => !isWhole));
    seen.signals += passed;
  }
  expect(seen.followed).toBeGreaterThan(50);
  expect(seen.delayed).toBeGreaterThan(10);
  expect(seen.ambiguous).toBeGreaterThan(30);
  expect(seen.signals).toBeGreaterThan(500);
}, 120_000);
