// The job `control`, through the library.
import { describe, expect, test } from "@jest/globals";
import { control, simulate, type ControlOptions } from "../../src/index.js";
import { sample } from "../support/files.js";

const METHODS = ["symbolic", "explicit"] as const;

const PRESS = `controller Press
controllable down, up, lock, unlock, weld
uncontrollable open, close
plant Door {
  state closed initial marked
    edge open when not Lock.locked goto ajar
  state ajar
    edge close goto closed
}
plant Lock {
  state free initial marked
    edge lock goto locked
  state locked
    edge unlock goto free
    edge weld goto welded
  state welded
}
plant Ram {
  state high initial marked
    edge down goto low
  state low
    edge up goto high
}
invariant Door.closed or Ram.high
down needs Door.closed`;

const run = (text: string, options: ControlOptions = {}) => control(text, { name: "t.ctl", ...options });

describe.each(METHODS)("by the %s method", (method) => {
  test.each([
    ["transfer-line.ctl", 28],
    ["cat-and-mouse.ctl", 6],
  ])("%s has its published %d states", async (name, states) => {
    expect(await run(sample(name), { method })).toMatchObject({ states, minimal: true, method });
  });

  test.each([
    ["lock down", []],
    ["up", ["plant 18: the plant 'Ram' at t.ctl:18 cannot do up now; Ram high"]],
    [
      "open down",
      [
        "rule 25: down would break * at t.ctl:25; Door ajar",
        "rule 24: down would break * at t.ctl:24; Door ajar, Ram high",
      ],
    ],
    [
      "down",
      [
        "forced 24: down breaks no rule itself, but the uncontrollable event open could follow, and break * at t.ctl:24; ",
      ],
    ],
    [
      "lock weld",
      ["blocking 4: weld breaks no rule itself, but then no marked state could be reached safely any more; "],
    ],
  ])("the last event of '%s' is explained", async (script, expected) => {
    const after = script.split(" ");
    const { why } = await run(PRESS, { method, why: after.pop(), after });
    const shown = why.reasons.map(({ kind, line, message, state }) => {
      const values = state.map(({ name, value }) => `${name} ${value}`).join(", ");
      return `${kind} ${line}: ${message.replace(/(?<=break )the \w+/, "*")}; ${values}`;
    });
    expect(shown).toEqual(expected);
    expect(why).toMatchObject({ after, granted: expected.length === 0, premature: false });
  });

  test.each([
    [
      "plant P = (a b)*\nplant Q = (b a)* | c*",
      [
        "2 the event 'a' can never happen: the plants never",
        "2 the event 'b' can never happen: the plants never",
      ],
    ],
    [
      "require forall t: not b(t)",
      ["2 the event 'b' can never happen: the plants could do it, but the rules"],
    ],
    ["plant P = (a b)*\nnever a a b b a", ["4 the rule never refuses anything"]],
    ["for i in 1..3: a needs i > 0", ["3 this rule never refuses anything, in any of its instances"]],
    ["plant P {\nvar n: 0..2\nedge a do n := n + 1\n}\nfor i in 1..3: b needs P.n < i", []],
    ["plant P = a b c", ["1 the system can come to a standstill: nothing is granted after a, b, c"]],
    ["marked plant P = a b c", []],
    [
      "controllable d[1..7]\nassume d[1..7] needs false",
      ["3 the events 'd[1]', 'd[2]', 'd[3]', 'd[4]', 'd[5]' and 2 more can never happen: the plants never"],
    ],
  ])("the warnings of %j", async (rules, expected) => {
    const { warnings } = await run(`controller T\ncontrollable a, b, c\n${rules}`, { method });
    expect(
      warnings.map(({ line, message }, k) => `${line} ${message}`.slice(0, expected[k]?.length)),
    ).toEqual(expected);
  });

  test.each([
    ["invariant false", [], "it is violated at the start"],
    [
      "marked plant P = a | u (a a)* b\nb needs false",
      ["u"],
      "safely when a run begins with the uncontrollable event u",
    ],
    ["tick t\ndelay from u to a at most 1\na needs false", ["u", "t", "t"], "t.ctl:5: it is violated"],
  ])("%j is unrealizable", async (rules, forcing, reason) => {
    expect(
      await run(`controller T\ncontrollable a, b\nuncontrollable u\n${rules}`, { method }),
    ).toMatchObject({
      status: "unrealizable",
      forcing,
      reason: expect.stringContaining(reason),
    });
  });

  test("the built program gives the cause of each refusal", async () => {
    const events = ["up", "down", "lock", "down"];
    expect(await simulate(PRESS, { name: "t.ctl", method, events })).toMatchObject({
      status: "completed",
      granted: [false, false, true, true],
      causes: [
        "the plant 'Ram' at t.ctl:18 cannot do it now",
        expect.stringContaining("afterwards"),
        null,
        null,
      ],
    });
  });
});

test("a refused event of the run is explained in place of the question", async () => {
  expect((await run(PRESS, { why: "down", after: ["lock", "open", "close"] })).why).toMatchObject({
    event: "open",
    after: ["lock"],
    premature: true,
    reasons: [{ kind: "plant", line: 4 }],
  });
});

test("marked and unmarked states are counted apart", async () => {
  expect((await run("controller T\ncontrollable a\nplant P = (a a)*")).states).toBe(1);
  expect((await run("controller T\ncontrollable a\nmarked plant P = (a a)*")).states).toBe(2);
});

test("a closed loop that is too large to list is counted exactly", async () => {
  const rules = "controller T\ncontrollable a[1..70], b[1..70]\nfor i in 1..70: plant P[i] = (a[i] b[i])*";
  expect(await run(rules, { why: "b[7]", after: ["a[7]"] })).toMatchObject({
    states: 2 ** 70,
    minimal: false,
    exactStates: "1180591620717411303424",
    why: { granted: true },
  });
});

test("the production line has a billion states, and little code", async () => {
  const { states, code } = await run(sample("production-line.ctl"), { targets: ["c"] });
  const controller = code.filter(({ name }) => /^production_line\.[ch]$/.test(name));
  expect(states).toBeGreaterThan(1e9);
  expect(controller).toHaveLength(2);
  expect(controller.map(({ text }) => text).join("").length).toBeLessThan(56_000);
});

test.each([
  [{ method: "symbolik" }, "did you mean 'symbolic'?"],
  [{ after: ["up"] }, "the option 'after' goes with 'why'"],
  [{ why: "dwn" }, "the controller has no event 'dwn'"],
])("the options %j are refused", async (options, message) => {
  await expect(run(PRESS, options as ControlOptions)).rejects.toThrow(message);
});

describe("a .mona file", () => {
  const EVENTS = "m2l-str;\nvar2 a, b;\n# controllable: a, b\nall1 t: t in b => ex1 s: s < t & s in a;";

  test.each([
    ["var1 p; p + 1 > p;", "valid", ["example"]],
    ["var1 p; p > 2;", "satisfiable", ["example", "counterexample"]],
    ["var1 p; p < p;", "unsatisfiable", ["counterexample"]],
  ])("%j is known by its content, and is %s", async (text, status, fields) => {
    const result = await control(text);
    expect(result.status).toBe(status);
    expect(Object.keys(result).filter((key) => key.endsWith("example"))).toEqual(fields);
  });

  test("includes files from its own folder", async () => {
    const include = (path: string) => (path === "lib/two.mona" ? "pred two(var1 p) = p = 2;" : undefined);
    expect(
      await control('include "two.mona"; var1 p; two(p);', { name: "lib/t.mona", include }),
    ).toMatchObject({
      example: { values: [{ name: "p", value: 2 }] },
    });
  });

  test("with events is a controller", async () => {
    expect(await control(EVENTS)).toMatchObject({ status: "synthesised", states: 2 });
    expect(await simulate(EVENTS, { events: ["b", "a", "b"] })).toMatchObject({
      granted: [false, true, true],
    });
  });

  test("without events has no controller", async () => {
    await expect(control("var1 p; p > 2;", { targets: ["c"] })).rejects.toThrow("no controller to generate");
    await expect(control("var1 p; p > 2;", { why: "p" })).rejects.toThrow(
      "no controller for the option 'why'",
    );
    await expect(simulate("var1 p; p > 2;")).rejects.toThrow("no controller to simulate");
  });
});
