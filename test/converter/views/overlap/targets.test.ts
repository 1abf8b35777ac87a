// An overlapping converter, really built and run, gives the same trace as the reference interpreter.
import { expect, test } from "@jest/globals";
import { generate } from "../../../../src/codegen/generate.js";
import { execute } from "../../../../src/codegen/run/execute.js";
import { followsScripts } from "../../../../src/machine/bench.js";
import { seeded } from "../../../../src/machine/random.js";
import { rehearse } from "../../../../src/machine/rehearsal.js";
import { describeEachTarget } from "../../../support/tools.js";
import { synthesise } from "../drive.js";
import { glueOf, party, viewOf } from "./pairs.js";

describeEachTarget("overlapping transactions", (target) => {
  test("with a backlog, wide keys, retries and a repeated opening signal", async () => {
    const shared = { reads: true, errors: true, idle: ["Hello", "Ping", "Bye"] };
    const parties = [
      party("P", { ...shared, most: 4, keyType: "u64", twice: true }),
      party("Q", { ...shared, most: 2, keyType: "i64", split: true, retries: true, trails: true }),
    ];
    const converter = synthesise({ P: viewOf(parties[0]), Q: viewOf(parties[1]) }, glueOf(parties));
    const design = { machine: converter.machine, bench: converter.bench(seeded(1)) };
    const messages = ({ performed }) => performed.map(({ step, text }) => `${step.note} ${text}`);

    const expected = rehearse(design.machine, design.bench);
    const run = await execute(design, await generate(design, target), target, () => undefined);
    expect(followsScripts(design.bench, expected)).toBe(true);
    expect(messages(run)).toEqual(messages(expected));

    const keysGiven = messages(run).flatMap((line) => /Q receives addr from P (\d+)/.exec(line)?.[1] ?? []);
    expect(new Set(keysGiven)).toEqual(new Set(["1", "2"]));
  });
});
