// What the reader says about `.ctl` files that are wrong, or past a limit.
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import { readRules } from "../../src/rules/formats/ctl.js";
import { decode } from "../../src/text/decode.js";
import { InputError, type Diagnostic } from "../../src/text/diagnostics.js";

const HEAD = "controller Door\ncontrollable up, down\nuncontrollable open, close\n";

function diagnostics(text: string): readonly Diagnostic[] {
  try {
    readRules(decode(text, "door.ctl"));
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

function errors(text: string): string[] {
  return diagnostics(text).map(({ line, column, message }) => `${line}:${column} ${message}`);
}

test.each([
  ["plant P = (open clsoe)*", "4:17 unknown event 'clsoe'"],
  ["plant P = (open close", "4:11 this '(' is never closed"],
  ["plant P = open)", "4:15 this ')' closes nothing"],
  ["plant P = open |", "4:17 expected an event or '(', found the end of the line"],
  ["plant P = up\nplant P = down", "5:7 'P' is already declared as a plant on line 4"],
  ["pred p(t) = up(t)\nplant P = p", "5:11 'p' is a predicate, and an event is needed here"],
  ["uncontrollable up", "4:16 'up' is already declared as a controllable event on line 2"],
  ["pred open(t) = up(t)", "4:6 'open' is already declared as an uncontrollable event on line 3"],
  ["controller Again", "4:12 the controller is already named on line 1"],
  ["require up(t)", "4:12 the variable 't' is not bound"],
  ["require forall s, t: s < u < t", "4:26 the variable 'u' is not bound"],
  ["require (exists t: up(t)) or down(t)", "4:35 the variable 't' is not bound"],
  ["require forall t, t: up(t)", "4:19 the variable 't' is listed twice"],
  ["require forall t: up(t, t)", "4:19 'up' takes 1 position, not 2"],
  ["pred p(s, t) = s < t\nrequire forall t: p(t)", "5:19 'p' takes 2 positions, not 1"],
  ["require forall t: up(t) and", "4:28 expected a formula, found the end of the line"],
  ["pred p(t) = q(t)\npred q(t) = p(t)", "5:13 the predicate 'p' is defined by itself: p uses q uses p"],
])("%j gives %s", (text, expected) => {
  expect(errors(HEAD + text)).toEqual([expected]);
});

test.each([
  ["requier forall t: up(t)", "did you mean 'require'?"],
  ["require forall t: opne(t)", "did you mean 'open'?"],
  ["require forall now: up(nwo)", "did you mean 'now'?"],
  ["require forall t: up(t) AND down(t)", "did you mean 'and'?"],
  ["require forall t: up(t) -> down(t)", "write 'implies'"],
  ["require forall t: up(t) <=> down(t)", "write 'iff'"],
  ["require forall t: up(t) && down(t)", "write 'and'"],
  ["require forall t: up(t) || down(t)", "write 'or'"],
  ["require forall t: !up(t)", "write 'not'"],
  ["require for all t: up(t)", "write 'forall'"],
  ["require Exists t: up(t)", "write 'exists'"],
  ["require forall s, t: s == t", "one '='"],
  ["require forall t: up(t - 1)", "positions only count up"],
  ["require forall t: t = 0", "a number can only be added"],
  ["require forall t: up(t) implies open", "followed by its position"],
  ["require forall t: up(t);", "without ';'"],
  ["require forall t: up(t)\n  or down(t)", "end its previous line with the operator"],
  ["forall t: up(t)", "a rule begins with 'require'"],
  ["pred p = exists t: up(t)", "'name()'"],
  ["pred p(t) := up(t)", "written with '='"],
  ["plant P = open -> close", "separated by blanks"],
  ["plant P = open || close", "one '|'"],
  ["controllable left right", "separated by commas"],
  ["controllable motor-on", "only letters, digits and '_'"],
  ["controllable 2nd", "cannot begin with a digit"],
  ["controllable plant", "'plant' is a keyword"],
  ["# a note", "a comment begins with '//'"],
  ["\x1B[0m", "control character"],
])("%j gets the hint %s", (text, hint) => {
  expect(diagnostics(HEAD + text)).toMatchObject([{ hint: expect.stringContaining(hint) }]);
});

const MACHINE = "plant M {\nvar x: 0..3\nstate s initial\n";

test.each([
  ["const N = N + 1", "4:11 'N' is defined by itself", "var"],
  ["const N = 1\nconst N = 2", "5:7 'N' is already declared as a 'const' on line 4", undefined],
  ["const N = 65536 * 32768", "4:11 this can leave the 32-bit integers", "smaller"],
  [
    "for i in 0..9: const k[i] = 9 / i",
    "4:33 this divisor is not a positive constant for i = 0",
    "from 1 up",
  ],
  ["const Size = 2\ncontrollable e[1..Sise]\nnever e[1]", "5:19 unknown name 'Sise'", "'Size'"],
  [
    "controllable e[1..3]\nfor i in 1..5: never e[i]",
    "5:22 unknown event 'e[4]' for i = 4",
    "'e[1]' to 'e[3]'",
  ],
  ["controllable e[1..3]\nrequire forall t: e(t)", "5:19 unknown event or predicate 'e'", "'e[1]' to 'e[3]'"],
  ["controllable e[1, 2]", "4:17 expected ']', found ','", "[i][j]"],
  ["for i in 1..3: plant P = up", "4:22 'P' is already declared as a plant on line 4", "P[i]"],
  ["for i in 1..3: for i in 1..3: never up", "4:20 'i' already has a meaning here", "another name"],
  ["for t in 1..3: require forall t: up(t)", "4:31 't' is already the index of a loop", "another name"],
  ["for i in 1..3 {\nnever up", "4:15 this '{' is never closed", undefined],
  ["for i in 1..3:", "4:14 no statement follows this ':'", undefined],
  ["for i = 1..3 {\nconst K = 1\n}\nup needs K = 1", "4:7 expected 'in', found '='", "for i in 1..8"],
  ["}", "4:1 this '}' closes nothing", undefined],
  ["state s", "4:1 'state' stands outside any state machine", "plant Name {"],
  [`${MACHINE}marked x = 0\n}`, "7:1 a state machine holds only 'var', 'state', 'edge' and 'for'", "move"],
  ["plant M { state s }", "4:7 'M' has no initial state", "state s initial"],
  [`${MACHINE}state t initial\n}`, "7:7 's' on line 6 is already the initial state", "one state"],
  [`${MACHINE}state x\n}`, "7:7 'x' is already declared as a variable on line 5", undefined],
  [`${MACHINE}location t\n}`, "7:1 expected a statement, found 'location'", "write 'state'"],
  [`${MACHINE}edge up -> s\n}`, "7:9 expected the end of the line, found '->'", "goto"],
  [`${MACHINE}edge up do x = 1\n}`, "7:14 expected ':=', found '='", "x := x + 1"],
  [`${MACHINE}edge up goto away\n}`, "7:14 unknown state 'away'", "'M' has s"],
  [`${MACHINE}edge up do x := 4\n}`, "7:17 4 is outside the range 0..3 of 'M.x'", "widen"],
  [`${MACHINE}edge up do x := 1, x := 2\n}`, "7:20 'M.x' is assigned twice", "at once"],
  [`${MACHINE}edge up when x\n}`, "7:14 this is a number, and a condition is needed here", "x > 0"],
  [
    `${MACHINE}edge up when x > 1\nedge up when x < 3 do x := 0\n}`,
    "8:1 this edge and that on line 7 can both take 'up', as when M.x = 2",
    "exclude",
  ],
  [`${MACHINE}}\nconst K = M.x`, "8:11 the constant 'K' depends on a machine's state", "'let'"],
  [`${MACHINE}}\nrequire forall t: M.s`, "8:19 a formula cannot read a machine's state", "needs"],
  ["plant M { var x: 3..1 }", "4:18 the range 3..1 is empty", "lower"],
  ["plant M { var x: 0..1 = 2 }", "4:25 the initial value 2 is outside the range 0..1", "ends"],
  ["plant P = up\ndown needs P.idle", "5:12 'P' is a pattern, whose states have no names", "state machine"],
  ["down needs open", "4:12 'open' is an event, and has no value", "state machine"],
  ["up down needs true", "4:4 expected 'needs', found 'down'", "commas"],
  ["down need true", "4:1 expected a statement, found 'down'", "'a, b needs"],
  ["plant down needs true", "4:12 expected '=' or '{', found 'needs'", "assume"],
  ["never up*", "4:1 this pattern matches the empty word, in which every run ends", "'+'"],
  ["never up.down", "4:9 a '.' between two names would stand for any event", "blanks"],
  ["plant P = up . down", "4:14 only 'never' can speak of any event", "blanks"],
  ["delay from up to down at least 1", "4:1 a delay needs an event that counts time", "tick second"],
  ["tick t\ndelay from up to down", "5:1 this delay has no bound", "at least"],
  [
    "tick t\ndelay from up to down at least 3 at most 2",
    "5:42 no delay is at least 3 and at most 2",
    "smaller",
  ],
  [
    "tick t\ndelay from t to down at most 2",
    "5:12 the tick measures a delay, and cannot begin or end one",
    "events",
  ],
  [
    "tick t\nassume delay from open to up at most 2",
    "5:27 the plant cannot promise an event that the controller may refuse",
    "drop 'assume'",
  ],
  ["tick t\ntick u", "5:1 the tick is already declared on line 4", "one event"],
  ["require exists X, t: t in X", "4:27 'X' is a position, and a set is needed here", "set X"],
  ["require exists set X: up(X)", "4:26 'X' is a set, and a position is needed here", "t in X"],
  [
    "pred p(set X) = true\nrequire exists t: p(t)",
    "5:21 't' is a position, and a set is needed here",
    "set t",
  ],
])("%j gives %s, and its hint", (text, expected, hint) => {
  expect(errors(HEAD + text)).toEqual([expected]);
  expect(diagnostics(HEAD + text)[0]!.hint).toEqual(hint && expect.stringContaining(hint));
});

test("a file needs a controller and events", () => {
  expect(errors("// nothing yet")).toEqual([
    "1:1 the controller has no name",
    "1:1 the controller has no events",
  ]);
});

test("every statement's fault is reported, in order", () => {
  expect(errors(`${HEAD}require forall t: shut(s)\nplant P = (up\nrequire forall t up(t)`)).toEqual([
    "4:19 unknown event or predicate 'shut'",
    "4:24 the variable 's' is not bound",
    "5:11 this '(' is never closed",
    "6:18 expected ':', found 'up'",
  ]);
});

test("a broken declaration causes no errors where its names are used", () => {
  const text = "controler Door\ncontrollable up down\npred p(t) = up(t) &\nrequire forall t: p(t) or down(t)";
  expect(diagnostics(text).map(({ line }) => line)).toEqual([1, 2, 3]);
});

describe("a limit", () => {
  const names = (count: number): string => Array.from({ length: count }, (_, i) => `x${i}`).join();
  const chain = (count: number): string =>
    Array.from({ length: count }, (_, i) => `pred p${i + 1}(t) = p${i}(t)\n`).join("");

  test.each<[string, number, (size: number) => string]>([
    ["nested more than 200 deep", 200, (n) => `plant P = ${"(".repeat(n)}up${")".repeat(n)}`],
    ["nested more than 200 deep", 200, (n) => `require ${"exists t: ".repeat(n)}t = t`],
    ["more than 200 variables", 200, (n) => `require exists ${names(n)}: up(x0)`],
    ["larger than 1000", 1000, (n) => `require forall t: up(t + ${n})`],
    ["larger than 1000", 1000, (n) => `pred p(t) = up(t + 600)\nrequire forall t: p(t + ${n - 600})`],
    ["nested more than 500 deep", 500, (n) => `pred p0(t) = up(t)\n${chain(n - 1)}`],
    ["more than 10,000 events", 10_000, (n) => `controllable e[1..${n}]`],
    ["more than 1,000,000 values", 1_000_000, (n) => `plant M { var x: 1..${n} }`],
    ["32-bit", 2 ** 31 - 1, (n) => `const N = ${n}`],
    ["blocks are nested", 50, (n) => `${names(n).replace(/(\w+),?/g, "for $1 in 1..1: ")}never up`],
    ["longer than 2,000,000", 2_000_000, (n) => "/".repeat(n - HEAD.length)],
  ])("is kept exactly: %s", (message, limit, textOfSize) => {
    expect(errors(HEAD + textOfSize(limit))).toEqual([]);
    expect(errors(HEAD + textOfSize(limit + 1))).toEqual([expect.stringContaining(message)]);
  });

  const lets = (count: number, body: (earlier: string) => string): string =>
    Array.from({ length: count }, (_, i) => `let v${count - i} = ${body(`v${count - i - 1}`)}\n`).join("");

  test.each([
    ["steps", "for i in 1..2000000000: never up"],
    ["steps", "controllable e[1..9999][1..9999]"],
    ["more than 100,000 statements", "for i in 1..100001: never up"],
    ["100,000 operations", `${MACHINE}}\nlet v0 = M.x = 1\n${lets(40, (v) => `${v} iff M.x = 2`)}`],
    ["500 deep", `let v0 = 1\n${lets(600, (v) => v)}`],
    ["500 deep", `${MACHINE}}\ninvariant 0${" + M.x".repeat(600)} > 1`],
    ["200 deep", `invariant ${"if ".repeat(5000)}`],
  ])("stops a large expansion: %s", (message, text) => {
    expect(errors(HEAD + text)).toEqual([expect.stringContaining(message)]);
  });

  test("keeps deep nesting from the stack", () => {
    expect(errors(`${HEAD}require ${"(".repeat(50_000)}`)).toEqual([expect.stringContaining("nested")]);
  });
});

test("any soup of tokens is read, or refused with errors that have a place", () => {
  const words =
    "plant pred require controllable forall exists not and iff up open t 1 ( ) , : = < + * | $ \n " +
    "for in .. { } [ ] const needs never state edge var do := . set all if";
  const soup = fc.array(fc.constantFrom(...words.split(" ")), { maxLength: 25, size: "max" });
  fc.assert(
    fc.property(soup, (tokens) =>
      diagnostics(HEAD + tokens.join(" ")).every(({ line, column }) => line! >= 4 && column! >= 1),
    ),
    { seed: 1, numRuns: 1000 },
  );
});
