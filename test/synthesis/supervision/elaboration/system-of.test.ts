// What each construct of `.ctl` means. In a run, `!a` is refused, and `a*` ends in a marked state.
import { describe, expect, test } from "@jest/globals";
import { ALWAYS } from "../../../../src/rules/expression.js";
import { variableIs } from "../../../../src/rules/folding.js";
import { played, systemWith } from "./interpreter.js";

const DOOR = "plant Door {\n state shut initial\n edge a goto open\n state open\n edge b goto shut\n}\n";
const COUNTER = "plant C {\n var x: 0..3\n edge a do x := x + 1\n}\n";
const EVEN = `pred last(s, t) = s < t and a(s) and not (exists u: s < u < t and a(u))
pred odd(set X) = forall t: t in X iff a(t) and not (exists s: last(s, t) and s in X)
require exists set X: odd(X) and forall s, t: b(t) and last(s, t) implies s not in X`;

test.each([
  ["states", DOOR, "!b a !a c b a"],
  [
    "an initial state that is not the first",
    "plant P {\nstate s\nedge a\nstate t initial\nedge b goto s\n}",
    "!a b a a !b",
  ],
  [
    "an edge of every state",
    "plant P {\nedge c goto s\nstate s initial\nedge a goto t\nstate t\n}",
    "c a !a c a",
  ],
  [
    "a range",
    "requirement B {\nvar n: 0..2 = 1\nedge a do n := n + 1\nedge b do n := n - 1\n}",
    "a !a b b !b",
  ],
  ["a boolean", "plant P {\nvar on: bool = true\nedge a, b do on := not on\nedge c when on }", "c a !c b c"],
  [
    "updates at once",
    "plant P {\nvar x: 0..1\nvar y: 0..1 = 1\nedge a do x := y, y := x\nedge b when x > y\n}",
    "!b a b a !b",
  ],
  ["a guard on the state before", `${COUNTER}plant P { edge a when C.x < 2 }`, "a a !a"],
  [
    "an edge that takes over at a range's end",
    "plant P {\nvar x: 0..1\nedge a do x := x + 1\nedge a when x = 1 do x := 0\nedge b when x = 0\n}",
    "a !b a b",
  ],
  [
    "overlapping edges of one effect",
    `${COUNTER}plant P { for i in 1..2: edge b when 1 <= C.x <= i }`,
    "!b a b a b a !b",
  ],
  ["an edge over several lines", "plant P\n{\nvar x: 0..1\nedge a when\n x = 0\n do x := 1\n}", "a !a"],
  ["an event that is ruled out", "plant P { edge a when false }", "!a b"],
  [
    "indexed states",
    "plant P {\nstate s[0] initial\nedge a goto s[1]\nfor i in 1..2 {\nstate s[i]\nedge b goto s[(i + 1) % 3]\n}\n}",
    "a b !a b a",
  ],
  ["needs", `${DOOR}c, b needs Door.open`, "!c a c"],
  ["an invariant", `${COUNTER}invariant C.x * 2 != 4`, "a !a"],
  [
    "let and const, in any order",
    `b needs full\nlet full = C.x = M\nconst M = N - 1\nconst N = 3\n${COUNTER}`,
    "a !b a b",
  ],
  ["if", `${COUNTER}b needs (if C.x > 1 then 0 else C.x) = 0`, "b a !b a b"],
  ["a marked state", DOOR.replace("initial", "initial marked"), "c* a c b*"],
  ["all markings", `${COUNTER}marked C.x > 0\nmarked C.x < 3`, "b a* a* a"],
  ["a pattern as a requirement", "requirement R = (a b)*", "!b a c !a b"],
  ["complete words", "marked plant P = (a a)* | b", "c* a a* a !b"],
  ["never, on the events that it names", "never a b", "b a c !b a !b"],
  ["never, with overlapping words", "never a a b", "a b a a a !b"],
  ["never, with any event", "never a . b", "a c !b c b"],
  ["never, with any other event", "never a (not b)* a", "a c !a b a"],
  ["a minimum that begins again", "tick t\ndelay from a to b at least 2", "b a t a t !b t b b"],
  ["a maximum that does not", "tick t\ndelay from a to b, c at most 2", "t a t a t !t c t t t"],
  ["a period", "tick t\ndelay from a to a at least 1 at most 2", "t t t a !a t t !t a t a"],
  ["a count modulo 2", EVEN, "b a !b c !b a b a !b"],
  ["a constant offset", "const D = 3\nrequire forall t: a(t) implies not b(t + D - 1)", "a b !b c b"],
])("%s", (_, text, run) => {
  expect(played(systemWith(text), run)).toBe(run);
});

describe("with indices", () => {
  const MOTORS =
    "const N = 3\nfor i in 1..N { plant M[i] {\nstate idle initial\nedge on[i] goto busy\nstate busy\n} }\n";

  test.each([
    ["for i in 1..N: on[i] needs M[i % N + 1].idle", "on[1] !on[3] on[2]"],
    ["for i in 1..N:\n on[i] needs i > 1 implies M[i - 1].busy", "!on[2] on[1] !on[3] on[2] on[3]"],
    ["for i in 1..N: on[i] needs all j in 1..N when j != i: M[j].idle", "on[2] !on[1] !on[3]"],
    ["on[2..N] needs any j in 1..N: M[j].busy", "!on[3] on[1] on[3]"],
    ["invariant (count i in 1..N: M[i].busy) <= 2", "on[1] on[3] !on[2]"],
    [
      "for i in 1..N: const w[i] = i * i\ninvariant (sum i in 1..N: if M[i].busy then w[i] else 0) < 11",
      "on[3] !on[2] on[1]",
    ],
    ["for i in 1..N: for j in i + 1..N: never on[j] on[i]", "on[2] !on[1] on[3]"],
    ["requirement Once = on[1..N]", "on[2] !on[1]"],
    [
      "for i in 1..N: pred was[i](t) = exists s: s < t and on[i](s)\nrequire forall t: all i in 1..N: on[i](t) and i > 1 implies was[i - 1](t)",
      "!on[2] on[1] !on[3] on[2]",
    ],
  ])("%s", (text, run) => {
    expect(played(systemWith(MOTORS + text, "on[1..N]"), run)).toBe(run);
  });

  test("names, titles and roles tell instances apart, and plants come first", () => {
    const { parts, variables, events } = systemWith(
      "for i in 1..2 {\nrequire forall t: not e[i][0](t)\nfor j in 0..0: assume e[i][j] needs true\nplant P[i] = e[i][0]\n}",
      "e[1..2][0]",
    );
    expect(events.map(({ name }) => name)).toEqual(["e[1][0]", "e[2][0]"]);
    expect(variables.map(({ name }) => name)).toEqual(["P[1]", "P[2]", "rule.4", "rule.4.2"]);
    expect(parts.map(({ role, origin }) => `${role}: ${origin.title}`)).toEqual([
      "plant: the assumption for i = 1, j = 0",
      "plant: the assumption for i = 2, j = 0",
      "plant: the plant 'P[1]'",
      "plant: the plant 'P[2]'",
      "requirement: the rule for i = 1",
      "requirement: the rule for i = 2",
    ]);
  });
});

test.each(
  "tick state in for const let never needs marked delay assume edge requirement set all if when true".split(
    " ",
  ),
)("'%s' can name an event, a plant and a position", (word) => {
  const text = `plant ${word} = (${word} b)*\nrequire forall ${word}: ${word}(${word}) or ${word} <= ${word} + 1
plant P {\nvar x: 0..1\nedge ${word} do x := x + 1\n}\n${word} needs P.x = 0`;
  expect(played(systemWith(text, `b, ${word}`), `b ${word} b ${word}`)).toBe(`!b ${word} b !${word}`);
});

test.each([
  ["C.x + 1 + 1 <= 2 * 2", variableIs(0, "<=", 2)],
  ["not C.x * 1 = 2 and 1 < 2", variableIs(0, "!=", 2)],
  ["C.x % 4 > 0 iff true", variableIs(0, ">", 0)],
  ["C.x >= 0 or C.x = 2", ALWAYS],
])("the condition %s is folded", (text, folded) => {
  expect(systemWith(`${COUNTER}invariant ${text}`).invariants[0]!.condition).toEqual(folded);
});

test("a range adds no test that the guard has made", () => {
  const { parts } = systemWith("plant C {\nvar x: 0..3\nedge a when x < 2 do x := x + 1\n}");
  expect(parts[0]!.kind === "edges" && parts[0]!.edges.get(0)![0]!.guard).toEqual(variableIs(0, "<", 2));
});
