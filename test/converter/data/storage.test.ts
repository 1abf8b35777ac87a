// Data of every shape goes through converters, and arrives as arithmetic on bytes says that it must.
import { expect, test } from "@jest/globals";
import { generate } from "../../../src/codegen/generate.js";
import { execute } from "../../../src/codegen/run/execute.js";
import { conversion } from "../../../src/jobs/convert.js";
import { followsScripts } from "../../../src/machine/bench.js";
import { Interpreter } from "../../../src/machine/interpreter.js";
import { pick, seeded } from "../../../src/machine/random.js";
import { rehearse } from "../../../src/machine/rehearsal.js";
import { designOf } from "../../codegen/designs.js";
import { sample } from "../../support/files.js";
import { describeEachTarget } from "../../support/tools.js";
import { NUMBERS, resized, scenarioOf, SHAPES } from "./shapes.js";

const named = (ports, name) => ports.find(({ signal }) => signal === name);

/** Q refuses most of what it is given, so that sends are tried again. */
async function expectDelivery({ text, sent, received, calls }, random) {
  const { machine } = await designOf(conversion, text);
  const arrived = [];
  const asked = new Map(Array.from(calls.keys(), (name) => [name, []]));
  const converter = new Interpreter(machine, {
    now: () => 0n,
    send: ({ signal }, value) => random(3) === 0 && arrived.push({ signal, value }) > 0,
    call: ({ name }, values) => calls.get(name)[asked.get(name).push(values) - 1].answer,
  });

  const unsent = [...sent];
  for (let idle = 0; idle < 50; idle++) {
    const before = arrived.length - unsent.length;
    const [next] = unsent;
    if (next && converter.offer(named(machine.inputs, next.signal), next.value)) unsent.shift();
    converter.step();
    if (arrived.length - unsent.length > before) idle = 0;
  }

  expect(arrived).toEqual(received.map(({ signal, value }) => ({ signal, value })));
  expect([unsent, converter.drained]).toEqual([[], true]);
  for (const [name, made] of calls) expect(asked.get(name)).toEqual(made.map(({ values }) => values));
}

test("every two types split and merge by their bits, in either order", async () => {
  const random = seeded(1);
  for (const order of ["little", "big"]) {
    for (const from of NUMBERS) {
      const shapes = NUMBERS.map((to) => resized(from, to, order, random));
      await expectDelivery(scenarioOf(shapes, random), random);
    }
  }
});

test("random shapes arrive whole and in order, and a hook is called once for each value", async () => {
  const random = seeded(2);
  for (let round = 0; round < 150; round++) {
    const shapes = Array.from({ length: 1 + random(4) }, () => pick(Object.values(SHAPES), random)(random));
    await expectDelivery(scenarioOf(shapes, random), random);
  }
});

test("the register port turns commands into bytes, and bytes into results", async () => {
  const path = ["Idle", "Write", "Idle", "Read"];
  const { machine, bench } = await designOf(conversion, sample("register-port.hmsc"), { path });
  const run = rehearse(machine, bench);
  const seen = (signal) =>
    run.performed
      .filter(({ step }) => step.port?.signal === signal)
      .map(({ text }) => text.split(" ").map(Number));
  const wordOf = (bytes) => Buffer.from(bytes.flat()).readUInt32BE();

  const [[[written, word]], [[read]]] = [seen("write"), seen("read")];
  expect(seen("select")).toEqual([
    [written, 1],
    [read, 0],
  ]);
  expect(wordOf(seen("din"))).toBe(word);
  expect(seen("result")).toEqual([[wordOf(seen("dout")), 1]]);
});

test("the bench follows a hook that the threads of two agents call in turn", async () => {
  const text = `agent P, Q
data a, b, c, d: u32
map a -> b by f
map c -> d by f
node A {
view P {
Q -> P: d
P -> Q: a
Q -> P: d
}
view Q {
Q -> P: c
P -> Q: b
Q -> P: c
}
}
start A
A -> A`;
  const { machine, bench } = await designOf(conversion, text, { path: ["A", "A", "A"] });
  const run = rehearse(machine, bench);
  expect(followsScripts(bench, run)).toBe(true);
  expect(run.performed.filter(({ step }) => step.hook?.name === "f")).toHaveLength(9);
});

describeEachTarget("a converter with every shape", (target) => {
  test("delivers what it must, with the extremes of 64 bits", async () => {
    const random = seeded(3);
    const extremes = {
      lines: ["data $a: u64", "data $b: i64", "data $c: i32", "map $a -> $b big", "map $a -> $c big"],
      sent: [2n ** 64n - 1n, 2n ** 63n, 2n ** 53n + 1n].map((value) => ({ signal: "$a", value })),
      received: [
        ...[-1n, -(2n ** 63n), 2n ** 53n + 1n].map((value) => ({ signal: "$b", value })),
        ...[-1, -1, -(2 ** 31), 0, 2 ** 21, 1].map((value) => ({ signal: "$c", value })),
      ],
    };
    const shapes = [
      extremes,
      resized("i8", "f64", "big", random),
      resized("f32", "i16", "little", random),
      ...Object.values(SHAPES).map((shape) => shape(random)),
    ];
    const { text, sent, received, calls } = scenarioOf(shapes, random);
    const { machine, bench } = await designOf(conversion, text);

    const steps = (kind, messages, ports) =>
      messages.map(({ signal, value }) => ({ kind, note: signal, port: named(ports, signal), value }));
    const scripts = [
      { party: "P", steps: steps("send", sent, machine.inputs) },
      { party: "Q", steps: steps("receive", received, machine.outputs) },
      ...Array.from(calls, ([party, made]) => {
        const hook = machine.hooks.find(({ name }) => name === party);
        return { party, steps: made.map((call) => ({ kind: "call", note: party, hook, ...call })) };
      }),
    ];
    const design = { machine, bench: { ...bench, scripts } };
    const run = await execute(design, await generate(design, target), target, () => undefined);
    expect(followsScripts(design.bench, run)).toBe(true);
  });
});
