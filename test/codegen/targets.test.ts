// Every target, really built and run, gives the same trace as the reference interpreter.
import { expect, test } from "@jest/globals";
import { generate } from "../../src/codegen/generate.js";
import { execute } from "../../src/codegen/run/execute.js";
import { conversion } from "../../src/jobs/convert.js";
import { followsScripts } from "../../src/machine/bench.js";
import { rehearse } from "../../src/machine/rehearsal.js";
import { sample } from "../support/files.js";
import { usePrecompiledSystemc } from "../support/precompiled.js";
import { describeEachTarget } from "../support/tools.js";
import { designOf, DESIGNS, randomConverter } from "./designs.js";

const SEEDS = { ts: 16, c: 16, systemc: 5 };
const unlimited = () => undefined;

/** Within one instant, which thread calls its hook first is not fixed. */
function story({ performed, surprises }) {
  const tell = ({ step, hook, time, text }) => `${time} ${step?.note ?? hook.name} ${text}`;
  return {
    messages: performed.filter(({ step }) => step.kind !== "call").map(tell),
    calls: [...performed.filter(({ step }) => step.kind === "call"), ...surprises].map(tell).sort(),
  };
}

describeEachTarget("generated code against the interpreter", (target) => {
  if (target === "systemc") usePrecompiledSystemc();

  async function compare(design) {
    const expected = rehearse(design.machine, design.bench);
    const run = await execute(design, await generate(design, target), target, unlimited);
    expect(followsScripts(design.bench, expected)).toBe(true);
    expect(story(run)).toEqual(story(expected));
  }

  const seeds = Array.from({ length: SEEDS[target] }, (_, k) => k + 2);
  test.each(seeds)("the random scenario of seed %d", async (seed) => compare(await randomConverter(seed)));
  test.each(Object.keys(DESIGNS))("%s", async (name) => compare(await DESIGNS[name]()));

  test("the bench notices a converter that changes a word", async () => {
    const design = await designOf(conversion, sample("push-pull.hmsc"));
    const { states } = design.machine.components[1];
    const [enqueue] = states.find(({ name }) => name.endsWith("take payload")).transitions[0].actions;
    enqueue.value = { kind: "literal", type: enqueue.queue.type, value: 7 };
    await expect(execute(design, await generate(design, target), target, unlimited)).rejects.toThrow(
      /wrong: expected \d+[^]*FAIL/,
    );
  });

  test("the bench notices a converter that is stuck", async () => {
    const design = await designOf(conversion, sample("push-pull.hmsc"));
    design.machine.queues.find(({ type }) => type === undefined).depth = 0;
    const run = await execute(design, await generate(design, target), target, unlimited);
    expect(followsScripts(design.bench, run)).toBe(false);
    expect(story(run)).toEqual(story(rehearse(design.machine, design.bench)));
  });
});
