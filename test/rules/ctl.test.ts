// What the reader makes of well-formed `.ctl` files.
import { describe, expect, test } from "@jest/globals";
import { readRules } from "../../src/rules/formats/ctl.js";
import { StatementParser } from "../../src/rules/formats/ctl-parser.js";
import type { Formula, Pattern, Rules, Term } from "../../src/rules/rules.js";
import { decode } from "../../src/text/decode.js";
import { lineOf, textOf } from "../../src/text/source.js";

const HEAD = "controller Test\ncontrollable a, b\nuncontrollable c, d\n";

function read(content: string | Uint8Array): Rules {
  return readRules(decode(content, "test.ctl"));
}

function showTerm({ variable, offset }: Term): string {
  return offset === 0 ? variable.text : `${variable.text}+${offset}`;
}

function showFormula(formula: Formula): string {
  switch (formula.kind) {
    case "call":
      return `${formula.name.text}(${formula.terms.map(showTerm).join()})`;
    case "comparison":
      return showTerm(formula.left) + formula.relation + showTerm(formula.right);
    case "in":
      return `${showTerm(formula.term)} in ${formula.set.text}`;
    case "not":
      return `not[${showFormula(formula.operand)}]`;
    case "forall":
    case "exists":
      return `${formula.kind} ${formula.variables.map(({ text }) => text).join()}[${showFormula(formula.body)}]`;
    default:
      return `${formula.kind}[${formula.operands.map(showFormula).join(" ")}]`;
  }
}

function showPattern(pattern: Pattern): string {
  if (pattern.kind === "event") return pattern.name.text;
  if (pattern.kind !== "repeat") return `${pattern.kind}[${pattern.parts.map(showPattern).join(" ")}]`;
  return `${pattern.optional ? 0 : 1}..${pattern.many ? "n" : 1}[${showPattern(pattern.body)}]`;
}

test("the grammar has no ambiguity with one token of lookahead", () => {
  expect(() => new StatementParser({ validate: true })).not.toThrow();
});

test("events are numbered in the order of their declarations", () => {
  const { name, events } = read("uncontrollable x\ncontroller Press\ncontrollable y, z\nuncontrollable w");
  expect(name).toBe("Press");
  expect(events).toMatchObject([
    { name: "x", controllable: false },
    { name: "y", controllable: true },
    { name: "z", controllable: true },
    { name: "w", controllable: false },
  ]);
});

test("names may be in any script, and may begin like keywords", () => {
  const { events } = read("controller 門\ncontrollable öffnen, стоп, order, notify, planted, _1");
  expect(events.map(({ name }) => name)).toEqual(["öffnen", "стоп", "order", "notify", "planted", "_1"]);
});

test("a name may be used above its declaration", () => {
  expect(read(`require forall t: p(t)\npred p(t) = a(t)\n${HEAD}`).requirements).toHaveLength(1);
});

test.each([
  ["a(t) or b(t) and c(t)", "or[a(t) and[b(t) c(t)]]"],
  ["not a(t) and b(t)", "and[not[a(t)] b(t)]"],
  ["not s < t", "not[s<t]"],
  ["not not a(t)", "a(t)"],
  ["a(t) or b(t) implies c(t) iff d(t)", "iff[implies[or[a(t) b(t)] c(t)] d(t)]"],
  ["a(t) implies b(t) implies c(t)", "implies[a(t) b(t) c(t)]"],
  ["(a(t) implies b(t)) implies c(t)", "implies[implies[a(t) b(t)] c(t)]"],
  ["a(t) and exists x, y: b(x) iff c(y)", "and[a(t) exists x,y[iff[b(x) c(y)]]]"],
  ["not forall x: a(x) or b(x)", "not[forall x[or[a(x) b(x)]]]"],
  ["exists set X, u: u + 1 not in X", "exists X,u[not[u+1 in X]]"],
  ["all i in 0..2 when i != 1: a(t + 2 * i)", "and[a(t) a(t+4)]"],
  ["s < t <= s + 1 + 2", "and[s<t t<=s+3]"],
  ["s != t or s >= t or s > t or s = t", "or[s!=t s>=t s>t s=t]"],
])("the formula %s is %s", (text, expected) => {
  expect(showFormula(read(`${HEAD}pred p(s, t) = ${text}`).predicates[0]!.body)).toBe(expected);
});

test.each([
  ["a b | c", "choice[sequence[a b] c]"],
  ["a b*", "sequence[a 0..n[b]]"],
  ["(a | b)+ c?", "sequence[1..n[choice[a b]] 0..1[c]]"],
  ["a+?", "0..n[a]"],
])("the pattern %s is %s", (text, expected) => {
  expect(showPattern(read(`${HEAD}plant P = ${text}`).plants[0]!.pattern)).toBe(expected);
});

describe("a statement", () => {
  test("goes on after an operator and inside parentheses", () => {
    const rule = "require forall t:\n  a(t) implies // why\n\n  (b(t)\n   or c(t))";
    const { formula, span } = read(`${HEAD}${rule} // done`).requirements[0]!;
    expect(showFormula(formula)).toBe("forall t[implies[a(t) or[b(t) c(t)]]]");
    expect([lineOf(span), textOf(span)]).toEqual([4, rule]);
  });

  test("ends after a plant's '+'", () => {
    expect(() => read(`${HEAD}plant P = a+\nb`)).toThrow("test.ctl:5:1: error: expected a statement");
  });
});

describe("a file reads alike", () => {
  const text = `${HEAD}controllable später // Tür\nrequire forall t: später(t) or c(t)\n`;

  test.each([
    ["with a byte-order mark and CRLF", Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`)],
    ["in UTF-16", Buffer.from(`\uFEFF${text}`, "utf16le")],
    ["in Windows-1252", Buffer.from(text, "latin1")],
    ["with tabs and no last line end", Buffer.from(text.replaceAll(" ", "\t").trimEnd())],
    ["with no-break spaces and loose accents", Buffer.from(text.replaceAll(" ", "\u00A0").normalize("NFD"))],
  ])("%s", (_, bytes) => {
    const { formula, span } = read(bytes).requirements[0]!;
    expect([lineOf(span), showFormula(formula)]).toEqual([5, "forall t[or[später(t) c(t)]]"]);
  });
});
