// Every target, really built and run, gives the same trace as the reference interpreter.
import { expect, test } from "@jest/globals";
import { generate } from "../../src/codegen/generate.js";
import { execute } from "../../src/codegen/run/execute.js";
import { conversion } from "../../src/jobs/convert.js";
import { followsScripts } from "../../src/machine/bench.js";
import { seeded } from "../../src/machine/random.js";
import { rehearse } from "../../src/machine/rehearsal.js";
import { circuitText } from "../support/circuits.js";
import { sample } from "../support/files.js";
import { describeEachTarget } from "../support/tools.js";
import { designOf, DESIGNS, randomConverter } from "./designs.js";

const SEEDS = { ts: 16, c: 16, systemc: 5 };
const CIRCUITS = { ts: 3, c: 10, systemc: 2 };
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
  async function compare(design) {
    const expected = rehearse(design.machine, design.bench);
    const run = await execute(design, await generate(design, target), target, unlimited);
    expect(followsScripts(design.bench, expected)).toBe(true);
    expect(story(run)).toEqual(story(expected));
  }

  const seeds = Array.from({ length: SEEDS[target] }, (_, k) => k + 2);
  test.each(seeds)("the random scenario of seed %d", async (seed) => compare(await randomConverter(seed)));
  test.each(seeds.slice(0, CIRCUITS[target]))("the random circuit of seed %d", async (seed) => {
    const random = seeded(seed);
    const text = circuitText(1 + random(3), random, { timed: seed % 3 === 0 });
    await compare(await designOf(conversion, text, { seed }));
  });
  test.each(Object.keys(DESIGNS))("%s", async (name) => compare(await DESIGNS[name]()));

  test("the bench notices a converter that changes a word", async () => {
    const design = await designOf(conversion, sample("push-pull.hmsc"));
    const states = design.machine.components.flatMap((component) => component.states);
    const [enqueue] = states.find(({ name }) => name.endsWith("take payload")).transitions[0].actions;
    enqueue.value = { kind: "literal", type: enqueue.queue.type, value: 7 };
    await expect(execute(design, await generate(design, target), target, unlimited)).rejects.toThrow(
      /wrong: expected \d+[^]*FAIL/,
    );
  });

  test("the bench notices a converter that is stuck", async () => {
    const design = await designOf(conversion, sample("push-pull.hmsc"));
    const states = design.machine.components.flatMap((component) => component.states);
    states.find(({ name }) => name.endsWith("give ack")).transitions[0].guard.count = 2;
    const run = await execute(design, await generate(design, target), target, unlimited);
    expect(followsScripts(design.bench, run)).toBe(false);
    expect(story(run)).toEqual(story(rehearse(design.machine, design.bench)));
  });
});
