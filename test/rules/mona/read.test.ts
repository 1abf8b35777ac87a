import { describe, expect, test } from "@jest/globals";
import { MonaParser } from "../../../src/rules/formats/mona/parser.js";
import { readMona } from "../../../src/rules/formats/mona/read.js";
import { looksLikeMona } from "../../../src/rules/formats/mona/sniff.js";
import { UnsupportedError } from "../../../src/text/diagnostics.js";
import { sample } from "../../support/files.js";

function read(text: string, files: Record<string, string> = {}) {
  return readMona({ name: "main", text }, (name) =>
    name in files ? { name, text: files[name] } : { refusal: "no such file" },
  );
}

function errorsOf(text: string, files?: Record<string, string>): string[] {
  try {
    read(text, files);
    return [];
  } catch (error) {
    return error.diagnostics.map(
      ({ file, line, column, message, hint }) =>
        `${file}:${line}:${column} ${message}${hint ? ` (${hint})` : ""}`,
    );
  }
}

test("the grammar is unambiguous", () => {
  expect(() => new MonaParser({ validate: true })).not.toThrow();
});

test("names may hold primes and begin with digits or keywords, and comments hide anything", () => {
  const { globals } = read("var1 p', 2nd, @x, inside /* ; tree\n*/, min1; # ws2s; /*");
  expect(globals.map(({ name }) => name.text)).toEqual(["p'", "2nd", "@x", "inside", "min1"]);
});

test("parentheses and runs of one connective may be of any length", () => {
  const text = `var0 a; ${"(".repeat(5000)}a${")".repeat(5000)}${" | a".repeat(5000)};`;
  expect(read(text).formulas[0].formula.operands).toHaveLength(5001);
});

describe("errors", () => {
  test.each([
    ["", "1:1 the file has no declaration and no formula"],
    ["var1 p", "1:7 expected ';', found the end of the input"],
    ["var1 p; (p = 1;", "1:15 expected ')', found ';'"],
    ["var1 p; p = ;", "1:13 expected a formula or a term, found ';'"],
    ["asert true;", "1:7 expected ';', found 'true' (did you mean 'assert'?)"],
    ["var0 a; !a;", "1:9 unexpected character '!' (negation is written '~')"],
    ["true; /* open", "1:7 this comment is never closed"],
    ["var2 Left; 0 in Lefr;", "1:17 'Lefr' is not declared (did you mean 'Left'?)"],
    ["0 in $;", "1:6 '$' is not declared (the mode 'm2l-str' declares it)"],
    ["var1 p; var2 p;", "1:14 'p' is already declared"],
    ["ex1 p, p: true;", "1:8 'p' is in this list twice"],
    ["var1 p; p in p;", "1:14 expected a set, found a position"],
    ["var0 a; a = a;", "1:9 '=' compares no formulas (their equivalence is '<=>')"],
    ["var1 p; p + p = 2;", "1:13 expected an integer constant here"],
    ["var1 p; p % 2 = 0;", "1:11 '%' stands only in 'p + n % q' and 'p - n % q'"],
    ["var1 p; p = 1 - 2;", "1:13 a position cannot be negative, and this is -1"],
    ["const n = 1 / 0;", "1:13 this divides by zero"],
    ["const n = 65536 * 65536;", "1:11 this number does not fit in 32 bits"],
    ["pred f(var1 p) = true; f(1, 2);", "1:24 'f' takes 1 argument, not 2"],
    ["pred f(p) = true;", "1:8 'p' needs 'var0', 'var1' or 'var2' before it"],
    ["pred loop = loop;", "1:13 'loop' is not declared"],
    ["true; ws1s;", "1:7 the mode can only be the first statement"],
    [
      "m2l-str; defaultwhere1(p) = true;",
      "1:10 there is already a 'defaultwhere1' (the mode 'm2l-str' brings its own)",
    ],
    ["var1 p; allpos p;", "1:16 'allpos' takes a 'var2'"],
    [`${"~".repeat(2000)}true;`, "1:801 this is nested more than 800 operators deep"],
    ["{".repeat(2000), "1:101 this is nested more than 100 deep"],
    ["# controllable: go\nvar1 go;", "1:17 'go' cannot be an event (an event is a free 'var2' of its own)"],
    ["# controllable: go go\nvar2 go;", "1:20 the event 'go' is already declared"],
    [
      "# controllable: go\n# plant: go\nvar2 go;",
      "2:10 'go' cannot be a plant (a plant is a predicate without parameters)",
    ],
  ])("case %#", (text, error) => expect(errorsOf(text)).toEqual([`main:${error}`]));

  test("a free variable beside events is one", () => {
    expect(errorsOf("# controllable: go\nvar2 go, stop;")[0]).toMatch(
      ":2:10 'stop' is free, but is no event",
    );
  });

  test("each statement has its own, and a faulty predicate can still be called", () => {
    expect(errorsOf("pred f = x;\nf & y;\nz;").map((error) => error.split(" ")[1])).toEqual([
      "'x'",
      "'y'",
      "'z'",
    ]);
  });
});

test.each([
  ["ws2s;", "ws2s"],
  ["m2l-tree;", "m2l-tree"],
  ["guide a -> (a, a);", "guide"],
  ["universe u;", "universe"],
  ["type T = leaf;", "type"],
  ["var1 p; p^ = p;", "^"],
  ["var1 p; p.0 = p;", "."],
  ['var1 p; import("f.dfa", x -> p);', "import"],
])("%s is refused by name", (text, word) => {
  expect(() => read(text)).toThrow(UnsupportedError);
  expect(() => read(text)).toThrow(`error: '${word}'`);
});

test.each([
  ['execute export("f.dfa", true);', "'execute' is passed over"],
  ['export("f.dfa", true);', "'export' writes no file"],
  ['verify "title" true;', "'verify' is passed over"],
  ["let0 a = true in a;", "ignores the body of a 'let0'"],
  ["macro f(var1 p where p > 0) = true;", "has no effect"],
  ["# controlable: go\nvar2 go;", "'controlable:' declares nothing"],
  ["# plant: Door\npred Door = true;", "no events are declared"],
])("%j is warned of", (text, words) => {
  expect(read(text).warnings.map(({ message }) => message)).toEqual([expect.stringContaining(words)]);
});

describe("include", () => {
  test("puts a file's statements and events in its place", () => {
    const { globals, events } = read('include "a"; var2 B; # controllable: B', {
      a: "var2 A; # uncontrollable: A",
    });
    expect([globals.map(({ name }) => name.text), events.length]).toEqual([["A", "B"], 2]);
  });

  test.each([
    [{}, "main:1:9 cannot include 'a': no such file"],
    [{ a: 'include "a";' }, "a:1:9 cannot include 'a': it would include itself"],
    [{ a: "\nmissing;" }, "a:2:1 'missing' is not declared"],
  ])("reports %j", (files, error) => expect(errorsOf('include "a";', files)).toEqual([error]));
});

test.each([
  [sample("crane.mona"), true],
  ["/* a; */ const n = 2;\nvar1 p;", true],
  ["all1 p: p >= 0;", true],
  ["ws2s;", true],
  [sample("crane.ctl"), false],
  ["msc { a, b; a -> b; }", false],
])("looksLikeMona %#", (text, expected) => expect(looksLikeMona(text)).toBe(expected));
