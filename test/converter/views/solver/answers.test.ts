// An unusual answer among several that are merged is not hidden, or else the user is told.
import { expect, test } from "@jest/globals";
import { expectRun, messagesOf, strategyOf } from "./runs.js";

const BURSTS = "S: !word*3 > K, E; K: ?okay > S; E: ?error > S";
const WORDS = "S: ?word > K, E; K: !okay > S; E: !error > S";

function burst(answers: string, verdict: string): string {
  const words = answers.split(" ").map((answer) => `A!word B?word B!${answer}`);
  return `${words.join(" ")} A?${verdict}`;
}

test.each([
  ["okay okay okay", "okay"],
  ["error okay okay", "error"],
  ["okay error okay", "error"],
  ["okay okay error", "error"],
  ["error error okay", "error"],
])("the answers %s become %s, and the next burst starts afresh", (answers, verdict) => {
  const run = `${burst(answers, verdict)} ${burst("okay okay okay", "okay")}`;
  expectRun(strategyOf({ A: BURSTS, B: WORDS }), run);
});

test("of two unusual answers, the first sticks", () => {
  const strategy = strategyOf({
    A: "S: !word*3 > K, E, F; K: ?okay > S; E: ?error > S; F: ?fatal > S",
    B: "S: ?word > K, E, F; K: !okay > S; E: !error > S; F: !fatal > S",
  });
  expectRun(strategy, `${burst("fatal error okay", "fatal")} ${burst("okay error fatal", "error")}`);
});

test.each([
  [BURSTS, "error"],
  ["S: !word*3 > E, K; K: ?okay > S; E: ?error > S", "okay"],
])("the warning names the answer that sticks, which its receiver does not list first (%#)", (A, answer) => {
  expect(messagesOf(strategyOf({ A, B: WORDS }))).toEqual([
    `A gets one answer for several of B's, which is '${answer}' if any of them is`,
  ]);
});

test("an answer that a retry makes good does not stick", () => {
  const strategy = strategyOf({ A: BURSTS, B: "S: ?word > K, E; K: !okay > S; E: !error ?word+ > K, E" });
  expectRun(strategy, `A!word B?word B!error A!word B?word+ B!okay B?word B!okay ${burst("okay", "okay")}`);
});

test("where a rule keeps it from sticking, there is a warning", () => {
  const glue = "data word: u8\nrequire forall s, t: s < t and error(s) implies not error(t)";
  expect(messagesOf(strategyOf({ A: BURSTS, B: WORDS }, glue))).toContain(
    "B sends 'okay' or 'error', and not each is handed on, so a later one may hide an earlier",
  );
});
