import { describe, expect, test } from "@jest/globals";
import { citation, textOf } from "../../../src/text/source.js";
import { errorsOf, read, shown, warningsOf } from "../../support/plantuml.js";

const lines = (text) => text.replaceAll(";", "\n");

describe("macros", () => {
  test.each([
    ["!define C Client;C -> CC : C\\nC", "Client>CC:Client Client"],
    ['!$a = "x" + (1 + 2 * 3);!$a ?= 0;A -> B : $a $ab', "A>B:x7 $ab"],
    ['!define ASK(a, b="S") a -> b : a##_req;ASK(C);ASK(C, D)', "C>S:C_req; C>D:C_req"],
    ["!definelong PING(a);a -> S;S -> a;!enddefinelong;PING(C)", "C>S; S>C"],
    ['!procedure $p($a, $n=1);$a -> S : $n;!endprocedure;$p("C");$p("D", $n=1+1)', "C>S:1; D>S:2"],
    ["!unquoted procedure P($m);A -> B : $m;!end procedure;P(get(a, b))", "A>B:get(a, b)"],
    [
      "!function $f($n);!if $n < 2;!return 1;!endif;!return $n * $f($n - 1);!endfunction;A -> B : $f(4)",
      "A>B:24",
    ],
    ["!$n = 2;!if $n == 1;A -> B;!elseif %not($n > 2);A -> C;!else;A -> D;!endif", "A>C"],
    ["!if 0;!if 1;A -> B;!else;A -> C;!endif;!endif;A -> D", "A>D"],
    ["!define X;!ifdef X && !Y;A -> B;!endif;!undef X;!ifndef X;A -> C;!endif", "A>B; A>C"],
    ['!theme plain;!pragma teoz true;!include <lib/icons>;!$d = {;"a": 1;};footer %date();A -> B', "A>B"],
  ])("%s is %s", (text, expected) => {
    expect([shown(lines(text)), warningsOf(lines(text))]).toEqual([expected, []]);
  });

  test("what a macro makes lies at its call, where no repair can write", () => {
    const [opt, own] = read(lines("!$b = B;!procedure $p();opt;A -> B;end;!endprocedure;$p();A -> $b")).body;
    const [{ opening, body }] = opt.operands;
    expect(citation(body[0].span)).toBe("main.puml:7");
    expect([opt.bypass, opening, body[0].labelEnd]).toEqual([undefined, undefined, undefined]);
    expect(own.labelEnd.before).toBe(" : ");
  });

  const doubling = Array.from({ length: 40 }, (_, k) => `!define M${k + 1}() M${k}() M${k}()`).join(";");
  test.each([
    ["A -> B;!while 1;!endwhile", /:2: '!while' is not supported/],
    ['!$e = %getenv("E");!if $e == "a";!endif', /:2: .*depends on '%getenv'/],
    ["!if 1;A -> B", /:1: .*never closed/],
    ["!inclde a", /:1: .*did you mean 'include'/],
    ["!include <C4/C4_Sequence>;Rel(a, b)", /:2: .*not fetched/],
    ["!define P(a) a;P(1, 2)", /:2: 'P' does not take 2/],
    ["!define P() P();P()", /:2: .*nested/],
    [`!define M0() ${"x".repeat(999)};${doubling};M40()`, /:42: .*too much/],
    [`!$a = "x"${";!$a = $a + $a".repeat(40)}`, /too much/],
  ])("bad input %# is refused", (text, expected) => {
    expect(errorsOf(lines(text))).toEqual([expect.stringMatching(expected)]);
  });
});

describe("inclusion", () => {
  const files = {
    one: "A -> B",
    two: lines("@startuml;A -> C;@enduml;@startuml(id=LAST);A -> D;@enduml"),
    parts: lines("A -> X;!startsub S;A -> E;!endsub;A -> Y;!startsub S;A -> F;!endsub"),
    ring: "!include round",
    round: "\n!include ring",
  };

  test.each([
    ["!include two;!include two!1", "A>C; A>D"],
    ["!include two!LAST", "A>D"],
    ["!includesub parts!S", "A>E; A>F"],
    ["!include one;!include_many one", "A>B; A>B"],
    ["!include one;!include one", "A>B", /^2: .*leaves it out/],
    ["!include https://example.invalid/a;A -> B", "A>B", /^1: .*not fetched/],
  ])("%s is %s", (...[text, expected, ...warnings]) => {
    expect(shown(lines(text), files)).toBe(expected);
    expect(warningsOf(lines(text), files)).toEqual(warnings.map((one) => expect.stringMatching(one)));
  });

  test("it is recorded, and its arrows lie in their own file", () => {
    const { body, inclusions } = read("!include two!1", files);
    expect(citation(body[0].span)).toBe("two:5");
    expect(inclusions.map(({ directive, included }) => [directive, included].map(textOf))).toEqual([
      ["!include two!1", "A -> D"],
    ]);
  });

  test.each([
    ["!include none", /^main.puml:1: .*no such file/],
    ["!include two!2", /no diagram '2'/],
    ["!includesub parts!T", /no part/],
    ["!include one;!include_once one", /:2: .*included before/],
    ["!include ring", /^round:2: ring includes itself/],
  ])("%s is refused", (text, expected) => {
    expect(errorsOf(lines(text), files)).toEqual([expect.stringMatching(expected)]);
  });

  test("files that double one another are refused", () => {
    const chain = Array.from({ length: 40 }, (_, k) => [`f${k}`, `!include_many f${k + 1}\n`.repeat(2)]);
    expect(errorsOf("!include f0", { ...Object.fromEntries(chain), f40: "A -> B" })).toEqual([
      expect.stringMatching(/too much/),
    ]);
  });
});
