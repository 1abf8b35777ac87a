import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import { conversion } from "../../../src/jobs/convert.js";
import { startJob } from "../../../src/jobs/job.js";
import { followsScripts } from "../../../src/machine/bench.js";
import { Interpreter } from "../../../src/machine/interpreter.js";
import { seeded } from "../../../src/machine/random.js";
import { rehearse } from "../../../src/machine/rehearsal.js";
import { readHmsc } from "../../../src/scenario/formats/hmsc.js";
import { keyOf } from "../../support/scenarios.js";
import { brokenRule } from "./direct-rules.js";
import { play, randomArrows, randomBranching, randomRule, scenarioOf } from "./random-play.js";

const convert = (text, options = {}) => conversion(startJob(text, options), options);
const signalsOf = (trace) => trace.map(({ signal }) => signal);
const breachIn = (trace, { machine, wiring }) => {
  const given = new Set(signalsOf(machine.outputs));
  return trace.findIndex((_, k) => brokenRule(wiring.plan.scenario.rules, trace.slice(0, k + 1), given));
};
const completes = ({ machine, bench }) => followsScripts(bench, rehearse(machine, bench));
const values = (trace, kind, port) =>
  trace.flatMap((event) => (event.kind === kind && keyOf(event) === keyOf(port) ? event.value : []));

test("under random timing and choices no rule is broken, no word is lost, and nobody is stuck", () => {
  const random = seeded(1);
  let overruling = 0;
  for (let seed = 0; seed < 20; seed++) {
    const { nodes, edges, rules } = randomBranching(random);
    const design = convert(scenarioOf(nodes, edges, rules), { selfDirected: true, seed }).design?.();
    if (design === undefined) continue;

    const trace = play(design, 30, random);
    expect([trace.length >= 30, breachIn(trace, design), completes(design)]).toEqual([true, -1, true]);
    for (const port of design.machine.outputs.filter(({ carries }) => carries)) {
      const received = values(trace, "receive", port);
      expect(received).toEqual(values(trace, "send", port).slice(0, received.length));
    }
    if (design.machine.hooks.some(({ name }) => name === "on overruled")) overruling++;
  }
  expect(overruling).toBeGreaterThan(7);
});

/** Whether some interleaving of the chart's lifelines keeps the rules, with no limit on what is in transit. */
function hasLegalOrder(arrows, rules) {
  const events = arrows.flatMap((arrow) => [
    ...(arrow.from === "converter" ? [] : [{ ...arrow, kind: "send", agent: arrow.from, arrow }]),
    ...(arrow.to === "converter" ? [] : [{ ...arrow, kind: "receive", agent: arrow.to, arrow }]),
  ]);
  const given = new Set(signalsOf(events.filter(({ kind }) => kind === "receive")));
  const finishes = (trace, left) =>
    left.length === 0 ||
    left.some(
      (event, k) =>
        left.slice(0, k).every(({ agent, arrow }) => agent !== event.agent && arrow !== event.arrow) &&
        !brokenRule(rules, [...trace, event], given) &&
        finishes([...trace, event], left.toSpliced(k, 1)),
    );
  return finishes([], events);
}

test("one chart is refused exactly when none of its interleavings keeps the rules", () => {
  const random = seeded(2);
  const verdicts = Array.from({ length: 50 }, () => {
    const arrows = randomArrows(3 + random(3), random);
    const text = scenarioOf([arrows], [], [randomRule(arrows, random), randomRule(arrows, random)]);
    const design = convert(text, { pathPort: random(2) === 0 }).design?.();
    expect(design !== undefined).toBe(hasLegalOrder(arrows, readHmsc({ name: "", text }).rules));
    if (design) expect(breachIn(play(design, 20, random), design)).toBe(-1);
    return design !== undefined;
  });
  expect(new Set(verdicts).size).toBe(2);
});

describe("the locked bus", () => {
  const text = readFileSync("samples/locked-bus.hmsc", "utf8");
  const locking = ["Idle", "CpuAsks", "CpuWrites", "CpuLocks", "Idle", "DmaAsks"];

  test("a hook that always grants is overruled while the other master holds the lock", () => {
    const { machine, wiring } = convert(text).design();
    const { members } = wiring.nodeNames;
    const log = [];
    const converter = new Interpreter(machine, {
      now: () => 0n,
      send: ({ to, signal }) => signal === "word" || log.push(`${to}.${signal}`) > 0,
      call: ({ name }, [after, chosen]) =>
        name === "choose"
          ? members.indexOf(members[after].replace("Asks", "Writes"))
          : log.push(`not ${members[chosen]}`),
    });

    for (const sent of "Cpu.req Cpu.word Cpu.lock Dma.req Cpu.req Cpu.word Cpu.unlock Dma.req".split(" ")) {
      expect(
        converter.offer(
          machine.inputs.find(({ from, signal }) => `${from}.${signal}` === sent),
          1,
        ),
      ).toBe(true);
      converter.step();
    }
    expect(log).toEqual(["Cpu.grant", "not DmaWrites", "Dma.ngrant", "Cpu.grant", "Dma.grant"]);
  });

  test("the bench runs a legal path, and an illegal one is refused", () => {
    expect(completes(convert(text, { path: [...locking, "DmaRefused"] }).design())).toBe(true);
    expect(() => convert(text, { path: [...locking, "DmaWrites", "DmaUnlocks"] })).toThrow(
      /do not let 'DmaWrites' follow 'DmaAsks' at step 6/,
    );
  });

  test("a converter that is told its path cannot keep the rules", () => {
    const { status, reason } = convert(text, { pathPort: true }).result;
    const line = text.split("\n").findIndex((one) => one.startsWith("require forall t: Dma")) + 1;
    expect(status).toBe("incompatible");
    expect(reason).toContain(
      `rule on line ${line} or deadlock, if the path is ${locking.join(", ")}, DmaWrites`,
    );
  });
});

const chart = (name, ...lines) => `node ${name} {\n${lines.join("\n")}\n}\n`;
const file = (...parts) => `agent P, Q\ndata word: u8\n${parts.join("\n")}`;
const LOCKED = "pred locked(t) = exists s: s < t and lock(s) and not (exists u: s < u < t and unlock(u))";

test("a buffer is deepened as far as a rule holds words back, and no further", () => {
  const word = "P -> Q: word";
  const { result, design } = convert(
    file(
      chart("A", word, word, word, "P -> converter: commit", word, word),
      "start A\nrequire forall t: word(t) implies exists s: s < t and commit(s)",
    ),
  );
  expect(result.buffers).toMatchObject([{ signal: "word", depth: 3 }]);
  expect(completes(design())).toBe(true);
});

test("of two orders it takes the one that leaves a branch open", () => {
  const { result, design } = convert(
    file(
      chart("A", "converter -> P: unlock", "converter -> Q: lock"),
      chart("Grant", "converter -> P: grant"),
      chart("Refuse", "converter -> P: no"),
      `start A\nA -> Grant, Refuse\n${LOCKED}\nrequire forall t: grant(t) implies not locked(t)`,
    ),
    { path: ["A", "Grant"] },
  );
  expect(signalsOf(play(design(), 2, seeded(1)))).toEqual(["lock", "unlock"]);
  expect(result.warnings.filter(({ message }) => message.includes("never"))).toEqual([]);
});

test("where its only own choice is barred, it waits for an agent", () => {
  const { result, design } = convert(
    file(
      chart("Idle"),
      chart("Grant", "converter -> P: grant"),
      chart("Lock", "Q -> converter: lock"),
      chart("Unlock", "Q -> converter: unlock"),
      "start Idle\nIdle -> Grant, Lock, Unlock\nGrant -> Idle\nLock -> Idle\nUnlock -> Idle",
      `${LOCKED}\nrequire forall t: grant(t) implies not locked(t)`,
    ),
  );
  expect(
    result.warnings.filter(({ message }) => message.includes("while 'choose' has not answered")),
  ).toHaveLength(2);
  const trace = play(design(), 60, seeded(3));
  expect([trace.length, breachIn(trace, design())]).toEqual([60, -1]);
  expect(new Set(signalsOf(trace))).toEqual(new Set(["grant", "lock", "unlock"]));
});

test("waiting for ever in a loop without signals is a deadlock, and a choice that leads to it is never made", () => {
  const text = (branches) =>
    file(
      chart("A", "P -> converter: req"),
      chart("Lock", "converter -> P: lock", "P: set t 5"),
      chart("Wait", "P: timeout t", "P: set t 5"),
      chart("Grant", "converter -> P: grant"),
      `start A\nA -> ${branches}\nLock -> Wait, Grant\nWait -> Wait, Grant\nGrant -> A`,
      "require forall s, t: lock(s) and s < t implies not grant(t)",
    );
  expect(convert(text("Lock"), { selfDirected: true }).result.reason).toMatch(
    /the converter must .* deadlock, if the path is A, Lock/,
  );
  expect(convert(text("Lock, Grant")).result.warnings).toContainEqual(
    expect.objectContaining({ message: expect.stringContaining("node 'Lock' is never chosen") }),
  );
});

test("a signal that races its own agent's timer cannot be held back", () => {
  const text = file(
    chart("A", "converter -> P: go", "P: set t 5"),
    chart("B", "P -> converter: done", "P: reset t"),
    chart("C", "P: timeout t", "converter -> P: late"),
    "start A\nA -> B, C\nrequire forall t: done(t) implies exists s: s < t and go(s)",
  );
  expect(() => convert(text)).toThrow("decides a branch against a timer of P");
  expect(convert(text, { pathPort: true }).result.status).toBe("synthesised");
});
