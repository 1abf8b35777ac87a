import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { monitorOf } from "../../../src/converter/rules/monitor.js";
import { readGlue } from "../../../src/scenario/formats/hmsc.js";
import { anyRule, interlock } from "../../synthesis/random-rules.js";
import { brokenRule } from "./direct-rules.js";

const endpoints = [
  ["send", "P", "Q", "go"],
  ["receive", "P", "Q", "go"],
  ["receive", "converter", "P", "go"],
  ["send", "Q", "converter", "lock"],
  ["receive", "converter", "Q", "idle"],
].map(([kind, from, to, signal]) => ({ kind, port: { from, to, signal } }));
const given = new Set(["go", "idle"]);
const rulesOf = (text) => readGlue({ name: "glue.hmsc", text }).rules;
const monitorFor = (rules) => monitorOf(rules, endpoints, () => undefined);

test("the monitor refuses a message exactly when a rule is then false of the signals that it names", () => {
  const name = fc.constantFrom("go", "P.go", "Q.go", "lock", "Q.lock");
  const text = fc
    .tuple(anyRule, interlock, name, name, name)
    .map(([one, other, ...names]) =>
      `${one}\n${other}`.replace(/\b[abc]\b/g, (event) => names["abc".indexOf(event)]),
    );

  let refusals = 0;
  const agrees = (text, picks) => {
    const rules = rulesOf(text);
    let monitor;
    try {
      monitor = monitorFor(rules);
    } catch ({ message }) {
      return expect(message).toContain("names no signal");
    }

    let [state, trace] = [0, []];
    for (const { kind, port } of picks) {
      const longer = [...trace, { kind, ...port }];
      const [broken, next] = [brokenRule(rules, longer, given), monitor.after(state, port)];
      expect(typeof next === "number" ? undefined : next).toBe(broken?.span);
      if (broken) refusals++;
      else [state, trace] = [next, longer];
    }
    expect(monitor.states).toBeGreaterThan(state);
  };
  const picks = fc.array(fc.constantFrom(...endpoints), { minLength: 10, maxLength: 12 });
  fc.assert(fc.property(text, picks, agrees), { seed: 1, numRuns: 80 });
  expect(refusals).toBeGreaterThan(50);
});

test("only the ports that rules name are watched", () => {
  const { watched } = monitorFor(rulesOf("pred p(t) = idle(t)\nrequire forall t: go(t) or lock(t)"));
  expect([...watched]).toEqual(endpoints.slice(1, 4).map(({ port }) => port));
  expect(monitorFor([])).toBeUndefined();
});

test.each([
  ["require forall t: lok(t)", /1:19: error: unknown signal or predicate 'lok'.*did you mean 'lock'/s],
  ["require forall t: P.lock(t)", /1:19: .*write 'Q.lock'/s],
  ["pred p(t) = x(t)\nrequire forall t: go(t)", /1:13: error: unknown signal/],
  ["pred idle(t) = go(t)\nrequire forall t: go(t)", /1:6: error: 'idle' is a signal/],
  ["require forall t: t < t", /1:1: error: this rule names no signal/],
])("%j is refused", (text, error) => {
  expect(() => monitorFor(rulesOf(text))).toThrow(error);
});
