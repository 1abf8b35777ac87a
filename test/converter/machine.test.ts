// The machine of the converter that is told its path, in the interpreter, between agents that know nothing of its test bench.
import { expect, test } from "@jest/globals";
import { usualSuccessors } from "../../src/converter/chooser.js";
import { conversion } from "../../src/jobs/convert.js";
import { startJob } from "../../src/jobs/job.js";
import { traceOf } from "../../src/jobs/trace.js";
import { Interpreter } from "../../src/machine/interpreter.js";
import { pick, seeded } from "../../src/machine/random.js";
import { rehearse } from "../../src/machine/rehearsal.js";
import { compatibleNodes, keyOf, scenarioText, sharedCount } from "../support/scenarios.js";

function build(text, options = {}) {
  const { result, design } = conversion(startJob(text, options), { ...options, pathPort: true });
  return { result, design: design() };
}

/** Agents move at random, and nothing but the converter holds them back. Gives their events in order. */
function runEagerly(machine, path, nodes, random) {
  const left = {};
  path.forEach((node, step) => {
    for (const [agent, events] of Object.entries(nodes[node])) {
      (left[agent] ??= []).push(...events.map((event) => ({ ...event, agent, step })));
    }
  });

  const log = [];
  let [listener, chosen] = [undefined, 1];
  const converter = new Interpreter(machine, {
    now: () => 0n,
    call: () => (random(3) > 0 && chosen < path.length ? path[chosen++] : undefined),
    send: (port, value) => {
      if (port.to !== listener || keyOf(port) !== keyOf(left[listener][0] ?? {})) return false;
      log.push({ ...left[listener].shift(), value });
      return true;
    },
  });

  for (let idle = 0; idle < 400; idle++) {
    const [agent, before] = [pick(Object.keys(left), random), log.length];
    const [event] = left[agent];
    listener = event?.to === agent ? agent : undefined;
    if (event?.from !== agent) converter.step();
    else if (
      converter.offer(
        machine.inputs.find((port) => keyOf(port) === keyOf(event)),
        log.length + 1,
      )
    ) {
      log.push({ ...left[agent].shift(), value: before + 1 });
    }
    if (log.length > before) idle = 0;
  }
  expect(Object.values(left).flat()).toEqual([]);
  return log;
}

test("under random timing no agent is stuck, no word is lost or early, and no node is active twice", () => {
  const random = seeded(2);
  let overtakings = 0;
  for (let round = 0; round < 150; round++) {
    const nodes = compatibleNodes(1 + random(4), random);
    if (nodes.every((views) => Object.keys(views).length === 0)) continue;
    const { result, design } = build(scenarioText(nodes, random), { seed: round });
    const path = design.path.map((name) => Number(name.slice(1)));
    const log = runEagerly(design.machine, path, nodes, random);

    const [sent, taken, latest] = [{}, {}, {}];
    log.forEach((event, position) => {
      const { step, agent, value } = event;
      const node = path[step];
      expect(latest[node] ?? 0).toBeLessThanOrEqual(step);
      latest[node] = step;
      if (step < log[position - 1]?.step) overtakings++;

      const key = `${step} ${keyOf(event)}`;
      if (event.from === agent) return (sent[key] ??= []).push(value);
      const k = (taken[key] = (taken[key] ?? -1) + 1);
      const entry = result.signals.find(
        (s) =>
          s.node === `N${node}` && s.role === "shared" && keyOf({ ...s, signal: s.name }) === keyOf(event),
      );
      if (k >= sharedCount(nodes[node], event) || entry.speculative) return;
      expect(sent[key]?.length).toBeGreaterThan(k);
      if (entry.kind === "data") expect(value).toBe(sent[key][k]);
    });
  }
  expect(overtakings).toBeGreaterThan(100);
});

test("after a signal was sent ahead, the node is not left until the real one has come", () => {
  const { machine } = build(
    "agent P, Q\nnode A {\nview P {\nQ -> P: ready\nP -> Q: ok\n}\nview Q {\nP -> Q: ok\nQ -> P: ready\n}\n}\n" +
      "node B {\nconverter -> P: next\n}\nstart A\nA -> B",
  ).design;
  const given = [];
  const converter = new Interpreter(machine, {
    now: () => 0n,
    call: () => 1,
    send: ({ signal }) => given.push(signal) > 0,
  });
  const offer = (signal) =>
    converter.offer(machine.inputs.find((port) => port.signal === signal)) && converter.step();

  offer("ok");
  expect(given).toEqual(["ready", "ok"]);
  offer("ready");
  expect(given).toEqual(["ready", "ok", "next"]);
});

test("a choice that the graph does not allow is reported, and not followed", () => {
  const { machine } = build("agent P\nnode A {\n}\nnode B {\nconverter -> P: b\n}\nstart A\nA -> B").design;
  const calls = [];
  const call = ({ name }) => (calls.push(name), 0);
  new Interpreter(machine, { now: () => 0n, call, send: () => calls.push("send") > 0 }).step();
  expect(calls).toEqual(["choose", "on wrong choice"]);
});

test("a loop in which nothing is waited for does not spin by default", () => {
  const { wiring } = build(
    "agent P\nnode A {\n}\nnode B {\nP: do x\n}\nnode C {\n}\nstart A\nA -> B\nB -> C\nC -> B",
  ).design;
  expect(usualSuccessors(wiring.plan.nodes)).toEqual([1, -1, 1]);
});

function timesIn(lines, options) {
  const { design } = build(`agent P, Q\nnode A {\n${lines.join("\n")}\n}\nstart A`, options);
  const { trace, actions, overdue } = traceOf(rehearse(design.machine, design.bench), design);
  return [...trace, ...actions, ...overdue].map((event) =>
    `${event.action ?? ""} ${event.signal ?? event.name ?? event.timer} ${event.time}`.trim(),
  );
}

test.each([
  [
    ["P -> converter: a at posedge", "P -> converter: b at posedge"],
    ["send a 1", "send b 2"],
  ],
  [
    ["converter -> P: a at negedge", "converter -> P: b at negedge"],
    ["receive a 0.5", "receive b 1.5"],
  ],
  [
    ["converter -> P: a at posedge", "P -> converter: b at negedge"],
    ["receive a 1", "send b 2.5"],
  ],
  [
    ["P -> Q: a at posedge", "Q: do x at posedge"],
    ["send a 1", "receive a 2", "x 3"],
  ],
  [
    ["P: set t 2.5", "P: timeout t", "P -> Q: a", "Q: do x"],
    ["send a 2.5", "receive a 2.5", "x 2.5"],
  ],
  [
    ["Q: set u 3", "P: set t 3", "P: timeout t", "P -> Q: a", "Q: reset u"],
    ["send a 3", "receive a 3"],
  ],
  [
    ["Q: set u 2", "P: set t 3", "P: timeout t", "P -> Q: a", "Q: reset u"],
    ["send a 3", "receive a 3", "Q.u 3"],
  ],
])("%j happens at %j", (lines, expected) => {
  expect(timesIn(lines)).toEqual(expected);
  expect(timesIn(lines, { timeUnit: "2min" })).toEqual(expected);
});
