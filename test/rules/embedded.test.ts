// Rules that stand in a scenario.
import { expect, test } from "@jest/globals";
import { monitorOf } from "../../src/converter/rules/monitor.js";
import { readGlue } from "../../src/scenario/formats/hmsc.js";

const endpoints = ["go", "stop"].map((signal) => ({
  kind: "receive" as const,
  port: { from: "P", to: "Q", signal },
}));

test("a rule counts modulo 2 with a set", () => {
  const text = `pred odd(set X) = forall t: t in X iff not (exists s: s + 1 = t and s in X)
require exists set X: odd(X) and forall t: (Q.go(t) implies t in X) and (stop(t) implies t not in X)`;
  const monitor = monitorOf(readGlue({ name: "glue.hmsc", text }).rules, endpoints, () => undefined)!;

  const moves = (state: number): unknown[] =>
    endpoints
      .map(({ port }) => monitor.after(state, port))
      .map((next) => (typeof next === "number" ? next : "refused"));
  expect([moves(0), moves(1)]).toEqual([
    [1, "refused"],
    ["refused", 0],
  ]);
});

test("a mistake in one is located", () => {
  expect(() => readGlue({ name: "glue.hmsc", text: "require forall t: go(t - 1)" })).toThrow(
    "glue.hmsc:1:22: error: this offset is negative",
  );
});
