import { describe, expect, test } from "@jest/globals";
import { readMscgen } from "../../../src/scenario/formats/mscgen/read.js";
import { looksLikeMscgen } from "../../../src/scenario/formats/mscgen/sniff.js";
import { filled, readingsOf } from "./outline.js";

const { read, outline, errors, warnings } = readingsOf(readMscgen);
const chart = (rows) => `msc { a, b, c, x;\n${rows}\n}`;

test.each([
  ["#!/usr/bin/mscgen\n/* c */ MSC // c\n{", true],
  ["xu{", true],
  ["msc Login;", false],
  ["mscdocument D;", false],
])("%j looks like mscgen: %s", (text, expected) => expect(looksLikeMscgen(text)).toBe(expected));

describe("arcs", () => {
  test.each([
    ["-> => =>> >> :>", "a>b:"],
    ["<- <= <<= << <:", "b>a:"],
    ["<-> <=> <<=>> <<>> <:>", "a>b:; b>a:"],
    ["-x -X", "a>(outside):"],
    ["x- X-", "b>(outside):"],
  ])("each of %s is one arrow", (arrows, expected) => {
    for (const arrow of arrows.split(" ")) {
      expect(outline(chart(`a ${arrow}b;`))).toBe(expected);
      expect(read(chart(`a ${arrow} b;`)).arrows).toBe(1);
    }
  });

  test.each([
    ["b->*;", "b>a:; b>c:; b>x:"],
    ["*<=x;", "x>a:; x>b:; x>c:"],
    ["x->a; x-xa; a->x;", "x>a:; x>(outside):; a>x:"],
    [String.raw`"a"->b [LABEL="one\ntwo \"3\" \\n # <b>", url="u"];`, String.raw`a>b:one two "3" \n # <b>`],
    [
      '|||; ... [label="later"]; ---; a box b [label="m"], c NOTE c; +a; a->a [label=m, activate]; -a;',
      "a>a:m",
    ],
  ])("%j", (rows, expected) => expect(outline(chart(rows))).toBe(expected));

  test("options, titles and an entity that is listed twice", () => {
    const { participants, doubles } = read('msc { hscale=1.5, width="80"; "a b" [label="A\\nB"], 2, 2; }');
    expect(participants).toMatchObject([{ name: "a b", title: "A B" }, { name: "2" }]);
    expect(doubles).toMatchObject([{ first: { text: "2" }, second: { text: "2" } }]);
  });
});

test.each([
  ["a->b, b->c;", "a>b:; b>c:"],
  ["a->b, c->x;", "a>b:; c>x:"],
  ["a->b, a->c;", "par(a>b: | a>c:)"],
  ["a->b, c->b, b->x;", "par(a>b: | c>b:; b>x:)"],
])("the row %j is %j", (rows, expected) => expect(outline(chart(rows))).toBe(expected));

test.each([
  ["a->b [label=m, arcskip=1]; b->a [label=n];", "a>b:m; b>a:n"],
  ["a->b [label=m, arcskip=2]; a->b [label=n, arcskip=2];", "a>b:m; a>b:n"],
  ["a->b [label=m, arcskip=2]; a->b [label=n]; |||; b->c [label=o];", "drawing(?n<?m, !m<!n); b>c:o"],
  ["a->b [label=m, arcskip=1], b->a [label=n, arcskip=1];", "drawing(!n<?m, !m<?n)"],
  ["a->b [label=m, arcskip=2]; c->b [label=n], x->b [label=o];", "drawing(?n<?m, ?o<?m)"],
])("with slopes, %j is %j", (rows, expected) => expect(outline(chart(rows))).toBe(expected));

test.each([
  ["a alt b [label=p] { a->b; --- [label=q]; b->a; };", "alt([p] a>b: | [q] b>a:)"],
  ["a alt b [label=p] { a->b; };", "opt([p] a>b:)"],
  ["a alt b { a->b; }; a else b [label=q] { b->a; };", "alt(a>b: | [q] b>a:)"],
  ["a alt b { a->b; a else b [label=q] { b->a; }; };", "alt(a>b: | [q] b>a:)"],
  ["a opt b { a->b; --- [label=remark]; b->a; };", "opt(a>b:; b>a:)"],
  ["a opt b { a->b; --- [label=else]; b->a; };", "alt(a>b: | [else] b>a:)"],
  ["a par b { a->b; ---; a->c; };", "par(a>b: | a>c:)"],
  ["a loop b { a seq b { a->b; }; ---; a exc b {}; };", "loop(group(a>b:); break())"],
  ["a critical b { a->b; }, c->x;", "par(critical(a>b:) | c>x:)"],
  ["c ref a [label=setup] { |||; };", "ref setup over a,b,c"],
  ["a neg b { a->b; };", ""],
])("the inline expression %j is %j", (rows, expected) => expect(outline(chart(rows))).toBe(expected));

test.each([
  ["a -- b;", "a line without an arrowhead is no message"],
  ['--- [label="IF busy"]; --- [label="ELSE"];', "a divider is only a comment"],
  ["a->b [arcskip=far];", "this 'arcskip' is passed over"],
  ["a->b [arcskip=2]; a opt b { b->a; };", "slopes across the edge"],
  ["a neg b {};", "is not checked"],
  ["a strict b {};", "'strict' is read as 'seq'"],
  ["a assert b {};", "'assert' is read as a plain group"],
  ["a ref b {};", "read as an action"],
])("%j is warned of", (rows, expected) => {
  expect(warnings(chart(rows))).toEqual([expect.stringContaining(expected)]);
});

describe("gaps", () => {
  test.each([
    ["a opt b { a->b; };", (item) => item.operands[0].opening, "opt(c>x:; a>b:)"],
    ["a opt b {\n  a->b; # c\n};", (item) => item.bypass, "alt(a>b: | [else] c>x:)"],
    ["a alt b { ---; a->b; };", (item) => item.operands[1].opening, "alt( | c>x:; a>b:)"],
    ["a loop b {}; a->b;", (item) => item.bypass, "loop(); c>x:; a>b:"],
  ])("a statement written into %j reads back", (rows, gapOf, expected) => {
    expect(outline(filled(gapOf(read(chart(rows)).body[0]), "c => x;"))).toBe(expected);
  });

  test.each([
    ['a->b [label="m", id="1"];', "a>b:m tag"],
    ["a->b [label=m];", "a>b:m tag"],
    ['a->b [id="1"];', "a>b:tag"],
    ["a->b, b->c;", "a>b:tag; b>c:"],
  ])("the label of %j can be extended", (rows, expected) => {
    expect(outline(filled(read(chart(rows)).body[0].labelEnd, "tag"))).toBe(expected);
  });
});

describe("errors", () => {
  test.each([
    ["", "1:1 expected 'msc {'"],
    ["msc { client; clinet->client; }", "1:15 'clinet' is not among the entities (did you mean 'client'?)"],
    ["msc { a->b; }", "1:7 the entities have to be listed before the first arc"],
    ["msc { hscal=2; a; }", "1:7 expected an option, found 'hscal' (did you mean 'hscale'?)"],
    ["msc { a;", "1:1 this block is never closed"],
    ["msc { a; } a", "1:12 expected nothing more"],
    [chart("a->b\nb->a;"), "2:5 expected ';', found 'b'"],
    [chart('a->b [label="m];'), "2:13 this string is never closed"],
    [chart("/* a->b;"), "2:1 this comment is never closed"],
    [chart("*->a;"), "2:1 '*' can only stand where an arrow points"],
    [chart("a else b {};"), "2:3 this 'else' follows no 'alt'"],
    [chart("a opt b {".repeat(101)), "blocks can be nested at most 100 deep"],
  ])("%#", (text, expected) => expect(errors(text)).toEqual([expect.stringContaining(expected)]));

  test("reading goes on with the next statement", () => {
    expect(errors(chart("a lop b { a->b; };\na->b [lable=m];"))).toEqual([
      "2:3 expected an arrow or a kind of box, found 'lop' (did you mean 'loop'?)",
      "3:7 expected an attribute, found 'lable' (did you mean 'label'?)",
    ]);
  });
});
