import { describe, expect, test } from "@jest/globals";
import { decide } from "./summaries.js";

const valuesOf = (example): object =>
  Object.fromEntries(example.values.map(({ name, value }) => [name, value]));

describe("verdicts", () => {
  test.each([
    ["all1 p: ex1 q: p < q;", "valid"],
    ["m2l-str; (ex1 p: p = p) & all1 p: ex1 q: p < q;", "unsatisfiable"],
    ["ex2 A: all1 p: p in A;", "unsatisfiable"],
    ["m2l-str; ex2 A: all1 p: p in A;", "valid"],
    ["var1 p; p > 2;", "satisfiable"],
    ["var1 x; ex2 A: ex1 p: A = {x} & p in A & p + 40 notin A;", "valid"],
    ["m2l-str; var2 A; ex1 p: max $ < 42 & p in A & p + 40 in A;", "satisfiable"],
    ["var1 p; assert p > 3; p > 2;", "valid"],
    ["var1 p where p > 3; p > 2;", "valid"],
    ["var1 p; restrict(p > 3) & p > 2;", "valid"],
    ["defaultwhere1(p) = p < 3; all1 q: q < 4;", "valid"],
    ["var0 a; let0 b = ~a in a & b;", "unsatisfiable"],
    ["var2 A, B; A = B \\ A <=> empty(A union B);", "valid"],
    ["var0 a, b, c; (a => b => c) <=> (~a | ~b & a | c);", "valid"],
    ["macro twice(var0 f) = f & f; pred low(var1 p) = p < 2; twice(low(1));", "valid"],
  ])("%s is %s", (text, status) => expect(decide(text).status).toBe(status));
});

describe("terms", () => {
  test.each([
    ["const n = 7 / 2; var1 x; x = n * 2 - 1;", 5],
    ["var1 x; let1 p = 2 in x = p - 5;", 0],
    ["var1 x; x = 3 + 4 % 5;", 2],
    ["var1 x; x = 1 - 3 % 5;", 3],
    ["var1 x; x = min {4, 2};", 2],
    ["var1 x; x = max empty;", 0],
    ["var2 x; x = {1,...,3, 6} \\ {2};", [1, 3, 6]],
    ["var2 x; x = {0, 1, 5} - 2;", [0, 3]],
    ["var2 x; x = {0, 2} + 3 inter {5} union {1};", [1, 5]],
    ["var2 x; x = pconst(13);", [0, 2, 3]],
  ])("%s gives %j", (text, x) => expect(valuesOf(decide(text).example)).toEqual({ x }));
});

test("examples are shortest, and list the free variables but not `$`", () => {
  expect(decide("m2l-str; var0 __proto__; var1 p; var2 A; __proto__ & p > 1 & p - 1 in A;")).toEqual({
    kind: "formula",
    status: "satisfiable",
    example: {
      length: 3,
      values: [
        { name: "__proto__", value: true },
        { name: "p", value: 2 },
        { name: "A", value: [1] },
      ],
    },
    counterexample: { length: 1, values: expect.any(Array) },
    states: 7,
    warnings: [],
  });
});

test("assertions that contradict each other are warned of", () => {
  const { status, counterexample, warnings } = decide("var1 p; assert p < p; p = 1;");
  expect([status, counterexample]).toEqual(["unsatisfiable", undefined]);
  expect(warnings[0].message).toMatch(/no values satisfy the assertions/);
});

test("a chain of 40 quantified positions needs no 2^40 states", () => {
  const names = Array.from({ length: 40 }, (_, k) => `p${k}`);
  const links = names.slice(1).map((name, k) => `${names[k]} < ${name} & ${name} in A`);
  expect(decide(`var2 A; ex1 ${names.join(", ")}: ${links.join(" & ")};`).example.length).toBe(40);
});

test("a predicate is translated once, however often it is called", () => {
  const levels = Array.from(
    { length: 60 },
    (_, k) => `pred f${k + 1}(var1 p) = ex1 q: f${k}(q) & f${k}(p) & p <= q;`,
  );
  expect(decide(`pred f0(var1 p) = p > 1; ${levels.join("")} f60(2) & ~f60(1);`).status).toBe("valid");
});

test("what is too deep or too large is refused at its place", () => {
  const levels = Array.from({ length: 5000 }, (_, k) => `pred f${k + 1}(var0 a) = f${k}(a);`);
  expect(() => decide(`pred f0(var0 a) = a; ${levels.join("")}\nf5000(true);`)).toThrow(
    /:2:1: .*nested too deeply/,
  );
  expect(() => decide("var1 p;\np = 2000000000;")).toThrow(
    "test.mona:2: the automaton of the formula is too large",
  );
});

test("a quantifier keeps the conjunct that saves it from 2^40 subsets", () => {
  expect(decide("var2 A, B; ex1 p: A sub {0, 1} & p in A & p + 40 in B;").example.length).toBe(41);
});
