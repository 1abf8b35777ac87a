// Queries: their kinds, the states that they stand for, and those that are refused.
import { expect, test } from "@jest/globals";
import { labelsQuery, readQueries, type QuerySources } from "../../../src/automata/formats/query.js";
import { readTchecker } from "../../../src/automata/formats/tchecker.js";
import type { Alternative, Query } from "../../../src/automata/query.js";
import { clockBounds, initialState } from "../../../src/automata/state.js";
import { lineOf } from "../../../src/text/source.js";
import { errorsOf, read } from "../models.js";

const model = read(`
  clock x, many[12]; int n = 3, A[2], E[2]; double d; hybrid clock h;
  process P() { state Idle, Done; init Idle; }
  system P;
  query { A[] n == 3 }`);

const ask = (formula: string): Query => readQueries(model, { formulas: [formula] })[0]!;

/** Whether the initial state with this value of every clock is among the alternatives. */
function contains(alternatives: readonly Alternative[], time: number, isDeadlock: boolean): boolean {
  return alternatives.some(
    (alternative) =>
      (alternative.deadlock ?? isDeadlock) === isDeadlock &&
      clockBounds(alternative, initialState(model.network))?.every(({ left, right, strict, bound }) => {
        const difference = (Math.sign(left) - Math.sign(right)) * time;
        return strict ? difference < bound : difference <= bound;
      }),
  );
}

test.each([
  ["E<> P.Done", "E<>"],
  ["A[]not deadlock", "A[]"],
  ["E [] n > 0", "E[]"],
  ["A<> P.Done", "A<>"],
  ["P.Idle-->P.Done", "-->"],
  ["A[0] == 1 --> n == 3", "-->"],
  ["E[0] <= 1 --> n == 3", "-->"],
  ["inf: n", "inf"],
])("%s is of the kind %s", (formula, kind) => {
  expect(ask(formula)).toMatchObject({ kind, formula });
});

test.each<[string, (time: number, deadlock: boolean) => boolean]>([
  ["not deadlock", (_, deadlock) => !deadlock],
  ["deadlock imply x > 2", (time, deadlock) => !deadlock || time > 2],
  ["P.Idle imply deadlock && x == 2", (time, deadlock) => deadlock && time === 2],
  ["P.Done || deadlock || x < 2", (time, deadlock) => deadlock || time < 2],
  ["deadlock && !deadlock", () => false],
  ["n == 3 ? x != 2 : deadlock", (time) => time !== 2],
])("%s holds and fails where it should", (condition, expected) => {
  const query = ask(`A[] ${condition}`);
  if (query.kind !== "A[]") throw new Error(query.kind);
  for (const time of [1, 2, 3])
    for (const deadlock of [false, true]) {
      expect(contains(query.predicate.holds, time, deadlock)).toBe(expected(time, deadlock));
      expect(contains(query.predicate.fails, time, deadlock)).toBe(!expected(time, deadlock));
    }
});

test("sup has a condition, and clocks and integers to measure", () => {
  expect(ask("sup{P.Done}: x, n + 1")).toMatchObject({
    where: { holds: [{ discrete: { kind: "at", location: 1 } }] },
    measures: [
      { kind: "clock", text: "x", clock: 1 },
      { kind: "integer", text: "n + 1" },
    ],
  });
});

test("a condition whose complement is too large to write out can still be looked for", () => {
  const query = ask("E<> exists (i : int[0, 11]) many[i] == 2");
  if (query.kind !== "E<>") throw new Error(query.kind);
  expect(contains(query.predicate.holds, 2, false)).toBe(true);
  expect(() => contains(query.predicate.fails, 2, false)).toThrow("more than 1,024 alternatives");
});

test.each([
  ["control: A[] (P.Idle and A<> P.Done)", "nested path quantifiers"],
  ["control: A<> P.Done under Safe", "queries under a strategy"],
  ["E<> control: A<> P.Done", "cooperative games"],
  ["{ n } control: A<> P.Done", "partial observation"],
  ["control_t*(5, 0): A<> P.Done", "'control_t*' queries"],
  ["Pr[#<=9](<> P.Done)", "statistical queries"],
  ["E[<=9; 5](max: n)", "statistical queries"],
  ["simulate 2 [<=9] { n }", "'simulate' queries"],
  ["sat: Chart", "'sat' queries"],
  ["strategy Fast = minE(n) [<=9]: <> P.Done", "strategies"],
  ["A[] P.Idle under Safe", "queries under a strategy"],
  ["bounds: n", "'bounds' queries"],
  ["A[ P.Idle U P.Done ]", "'until' queries"],
  ["A[] (P.Idle and A<> P.Done)", "nested path quantifiers"],
  ["E<> P.Done && d > 1", "'d > 1' needs floating-point values"],
  ["sup: h", "'h' needs floating-point values"],
])("%s is unsupported, by name and line, and spoils no other query", (formula, name) => {
  const queries = { name: "model.q", text: `/* first */\n${formula}\nE<> true` };
  const [first, second] = readQueries(model, { queries });
  if (first?.kind !== "unsupported") throw new Error(first?.kind);
  expect([lineOf(first.reason.span!), first.reason.message]).toEqual([2, expect.stringContaining(name)]);
  expect(second!.kind).toBe("E<>");
});

test("given formulas come before a query file, and that before the model's own", () => {
  const formulasOf = (sources: QuerySources): string[] =>
    readQueries(model, sources).map(({ formula }) => formula);
  const queries = { name: "model.q", text: "// only\n\nE<> n == 1 \\\n  || n == 2 /* why */\n" };
  expect(formulasOf({})).toEqual(["A[] n == 3"]);
  expect(formulasOf({ queries, formulas: [] })).toEqual(["E<> n == 1 || n == 2"]);
  expect(formulasOf({ queries, formulas: ["E<> true"] })).toEqual(["E<> true"]);
});

test("the faults of all queries are reported", () => {
  const queries = { name: "model.q", text: "E<> P.Dnoe\nP.Done\nA[] n ==\nA[] n++ > 0" };
  expect(errorsOf(() => readQueries(model, { queries }))).toEqual([
    expect.stringContaining("1:7 'P' has no location or variable 'Dnoe'"),
    expect.stringContaining("2:1 a query starts with E<>"),
    expect.stringContaining("3:9 expected an expression"),
    expect.stringContaining("4:5 'n++ > 0' changes the state"),
  ]);
});

test("labels ask for a state whose locations have them all, and a location may be called like a keyword", () => {
  const labelled = readTchecker({
    name: "model.tck",
    text: `system:s
      process:P\nlocation:P:init{initial: : labels:idle}\nlocation:P:b{labels:busy}
      process:Q\nlocation:Q:a{initial: : labels:busy,ready}\nlocation:Q:b{labels:done}\n`,
  });
  const atStart = (query: Query): boolean =>
    query.kind === "E<>" &&
    query.predicate.holds.some((part) => clockBounds(part, initialState(labelled.network)));

  expect(atStart(labelsQuery(labelled, ["idle", "busy"]))).toBe(true);
  expect(atStart(labelsQuery(labelled, ["idle", "done"]))).toBe(false);
  expect(atStart(readQueries(labelled, { formulas: ["E<> P.init"] })[0]!)).toBe(true);
  expect(() => labelsQuery(labelled, ["redy"])).toThrow("did you mean 'ready'?");
});
