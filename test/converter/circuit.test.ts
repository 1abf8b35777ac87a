// A circuit, which has no sequencer, beside the machine with one.
import { expect, test } from "@jest/globals";
import { conversion } from "../../src/jobs/convert.js";
import { startJob } from "../../src/jobs/job.js";
import { Interpreter } from "../../src/machine/interpreter.js";
import { pick, randomValue, seeded } from "../../src/machine/random.js";
import { circuitText } from "../support/circuits.js";
import { sample } from "../support/files.js";

const build = (text, options = {}) => conversion(startJob(text, options), options).design();
const isCircuit = ({ machine, sequenced }) => machine !== sequenced;

/** Gives a function that does one thing to the machine, lets it settle, and tells all that can be seen of it. */
function observed(machine) {
  const seen = [];
  let [time, listeners] = [0n, new Set()];
  const converter = new Interpreter(machine, {
    now: () => time,
    send: ({ to, signal }, value) => listeners.delete(to) && seen.push(`${to} gets ${signal} ${value}`) > 0,
    // Within one instant it is not fixed whether a timer's watch or its reset comes first.
    call: ({ name }, values) => void (name === "on expired" || seen.push(`${name} ${values}`)),
  });
  converter.step();

  return ({ port, value, listening, edge, wait }) => {
    listeners = new Set(listening);
    time += wait;
    if (edge) converter.clock(edge);
    converter.step();
    const taken = port && converter.offer(port, value);
    converter.step();

    const allowed = converter.current.flatMap(({ allows }) => [...(allows?.values() ?? [])].flat());
    const facts = machine.facts.map((fact) => converter.answer(fact));
    return JSON.stringify({ taken, seen: seen.splice(0).sort(), allowed, facts });
  };
}

test("whatever the agents do, it takes, gives and allows the same signals at the same times", () => {
  const random = seeded(1);
  let [circuits, waits, taken] = [0, 0, 0];
  for (let round = 0; round < 80; round++) {
    const text = circuitText(1 + random(4), random, { timed: round % 3 === 0 });
    const design = build(text);
    if (!isCircuit(design)) continue;
    circuits++;
    waits += design.machine.variables.filter(({ name }) => name.includes(" ahead of ")).length;

    // An agent that is slow for a while lets the others run as far ahead as they may.
    const { inputs, peers } = design.machine;
    const [circuit, sequenced] = [design.machine, design.sequenced].map(observed);
    let slow;
    for (let turn = 0; turn < 900 && peers.length > 0; turn++) {
      if (turn % 150 === 0) slow = random(4) > 0 ? pick(peers, random).name : undefined;
      const ports = inputs.filter(({ from }) => from !== slow);
      const port = ports.length > 0 ? pick(ports, random) : undefined;
      const deed = {
        port,
        value: port?.carries && randomValue(port.carries, random),
        listening: peers.flatMap(({ name }) => (name !== slow && random(2) ? name : [])),
        edge: pick([undefined, "posedge", "negedge"], random),
        wait: BigInt(random(3)) * 500_000n,
      };
      const [got, expected] = [circuit(deed), sequenced(deed)];
      if (got !== expected) expect({ text, turn, got }).toEqual({ text, turn, got: expected });
      if (got.includes('"taken":true')) taken++;
    }
  }
  expect(circuits).toBeGreaterThan(30);
  expect(waits).toBeGreaterThan(50);
  expect(taken).toBeGreaterThan(1000);
});

test("push-pull has its two threads, and only the one wait that no signal implies", () => {
  const { components, variables } = build(sample("push-pull.hmsc")).machine;
  expect(components.map(({ name, states }) => `${name} ${states.length}`)).toEqual(["P 3", "Q 4"]);
  expect(variables.map(({ name }) => name)).toEqual(["Q ahead of P in Transfer"]);
});

test.each([
  ["a branch", sample("split-bus.hmsc"), {}],
  ["a path that is told", sample("push-pull.hmsc"), { pathPort: true }],
  ["a rule", `${sample("push-pull.hmsc")}\nrequire forall t: finish(t) implies not ack(t)`, {}],
  [
    "many agents that never meet",
    `agent A, B, C, D\nnode N {\n${[..."ABCD"].map((agent) => `${agent} -> converter: a\n`).join("")}}\nstart N\nN -> N`,
    {},
  ],
])("with %s the sequencer stays", (_, text, options) => {
  expect(isCircuit(build(text, options))).toBe(false);
});
