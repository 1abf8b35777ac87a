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
    ["longer than 2,000,000", 2_000_000, (n) => "/".repeat(n - HEAD.length)],
  ])("is kept exactly: %s", (message, limit, textOfSize) => {
    expect(errors(HEAD + textOfSize(limit))).toEqual([]);
    expect(errors(HEAD + textOfSize(limit + 1))).toEqual([expect.stringContaining(message)]);
  });

  test("keeps deep nesting from the stack", () => {
    expect(errors(`${HEAD}require ${"(".repeat(50_000)}`)).toEqual([expect.stringContaining("nested")]);
  });
});

test("any soup of tokens is read, or refused with errors that have a place", () => {
  const words =
    "plant pred require controllable forall exists not and iff up open t 1 ( ) , : = < + * | $ \n";
  const soup = fc.array(fc.constantFrom(...words.split(" ")), { maxLength: 25, size: "max" });
  fc.assert(
    fc.property(soup, (tokens) =>
      diagnostics(HEAD + tokens.join(" ")).every(({ line, column }) => line! >= 4 && column! >= 1),
    ),
    { seed: 1, numRuns: 1000 },
  );
});
