import { describe, expect, test } from "@jest/globals";
import { typeText } from "../../src/machine/types.js";
import { readGlue, readHmsc, readView } from "../../src/scenario/formats/hmsc.js";
import { eventsIn } from "../../src/scenario/scenario.js";
import { textOf } from "../../src/text/source.js";

const glue = (text) => readGlue({ name: "glue.hmsc", text });
const view = (text) => readView({ name: "view.hmsc", text }, "P");
const scenario = (text) => readHmsc({ name: "one.hmsc", text });
const inNode = (lines) => `agent P, Q\nnode A {\n${lines}\n}\nstart A\n`;
const errorsOf = (read, text) => {
  try {
    read(text);
  } catch (error) {
    if (error.diagnostics === undefined) throw error;
    return error.diagnostics.map(
      ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`,
    );
  }
  return [];
};
const partText = ({ signal, field }) => (field ? `${signal.text}.${field.text}` : signal.text);

describe("data", () => {
  test.each([
    ["data x: bytes 256", "bytes 256"],
    ["data x: {}", "{}"],
    ["data x: { addr: u16, data: bytes 3 }", "{ addr: u16, data: bytes 3 }"],
    [
      "data x:\n{\n  end: bool // last\n\n  bytes: f32,\n  require: i8,\n}",
      "{ end: bool, bytes: f32, require: i8 }",
    ],
    ["data x: { a: u8\n, b: u8 }", "{ a: u8, b: u8 }"],
  ])("%j", (text, type) => expect(typeText(glue(text).data.get("x"))).toBe(type));

  test("each signal has a record of its own name", () => {
    expect([...glue("data a, b: { x: u8 }").data.values()].map(({ name }) => name)).toEqual(["a", "b"]);
  });

  test("what is dropped or never speculated is left for the caller to check", () => {
    const { droppable, named } = glue("drop cmd.flags, debug\nnever speculate grant");
    expect([...droppable]).toEqual(["cmd.flags", "debug"]);
    expect(named.map(({ span }) => textOf(span))).toEqual(["grant", "cmd.flags", "debug"]);
  });
});

describe("map", () => {
  test("signals, fields, orders, hooks and occasions", () => {
    const [rename, split, hook, constant] = glue(
      "map map -> by\nmap cmd.addr -> big.0 little\nmap hi,\n lo.x -> sum by upon\nmap 0 -> status upon okay",
    ).maps;
    expect([partText(rename.source), partText(rename.target), rename.order]).toEqual([
      "map",
      "by",
      undefined,
    ]);
    expect([partText(split.source), partText(split.target), split.order]).toEqual([
      "cmd.addr",
      "big.0",
      "little",
    ]);
    expect([hook.sources.map(partText), hook.hook.text]).toEqual([["hi", "lo.x"], "upon"]);
    expect([constant.value, constant.upon.text]).toEqual([0n, "okay"]);
  });

  test.each([
    ["true", true],
    ["-3", -3n],
    ["-0x1F", -31n],
    ["0b101", 5n],
    ["18446744073709551615", 2n ** 64n - 1n],
    ["1.5", 1.5],
    ["12.25e-2", 0.1225],
    ['""', Uint8Array.of()],
    [String.raw`"é//\"\xff\n"`, Uint8Array.of(0xc3, 0xa9, 47, 47, 34, 255, 10)],
  ])("the constant %s", (text, value) => expect(glue(`map ${text}->x`).maps[0].value).toEqual(value));
});

describe("rules", () => {
  test("they continue as in a .ctl file, and their events may be any signal", () => {
    const { rules, maps } = glue(
      "pred held(t) = exists s: s < t and\n\n  (plant(s) or\n  controller.not(s)\n  or 2nd(s))\nmap a -> b\nrequire\n  forall t: data(t) implies not(held(t))",
    );
    const [, either] = rules[0].predicates[0].body.body.operands;
    expect(either.operands.map(({ name }) => textOf(name.span))).toEqual(["plant", "controller.not", "2nd"]);
    expect(textOf(rules[0].span)).toMatch(/^require\n.*\)\)$/);
    expect(maps).toHaveLength(1);
  });

  test("the new words are names too", () => {
    const { nodes } = scenario(
      "agent require, pred\nnode map {\nrequire -> pred: again\nrequire -> pred: again again\npred: do overlap\n}\nstart map\nmap -> map",
    );
    expect(eventsIn(nodes[0].views[0]).map(({ again }) => again)).toEqual([false, true]);
  });
});

describe("a view", () => {
  const retry = (arrow) =>
    `agent P, Q\nnode A {\n}\nnode B {\n${arrow}\n}\nnode C {\n${arrow} again\n}\nstart A\nA -> B, C\nB -> A`;

  test("may accept a retry before the first message, but not send one", () => {
    expect(errorsOf(view, retry("Q -> P: x"))).toEqual([]);
    expect(errorsOf(view, retry("P -> Q: x"))).toEqual([
      expect.stringContaining("8:1 there is no 'x' to repeat on the path A, C"),
    ]);
    expect(errorsOf(scenario, retry("Q -> P: x"))).toHaveLength(1);
  });

  test("may overlap transactions", () => {
    const { overlap } = view(`data x: { id: u8 }\noverlap 20 by id: A\n${inNode("P -> Q: x")}`);
    expect(overlap).toMatchObject({ most: 20, key: "id", openers: [0] });
  });
});

const fields = Array.from({ length: 257 }, (_, k) => `f${k}: u8`).join("\n");
const withX = (line) => `${line}\ndata x: { tag: u8 }\n${inNode("P -> Q: x")}`;

test.each([
  ["1:18 field 'a' is already on line 1", glue, "data x: { a: u8, a: u8 }"],
  ["1:14 a record cannot hold a record", glue, "data x: { a: { b: u8 } }"],
  ["'y' is a signal: write its type out", glue, "data y: {}\ndata x: { a: y }"],
  ["1:9 this record is never closed", glue, "data x: { a: u8\nmap a -> b"],
  ["(fields are separated by commas)", glue, "data x: { a: u8 b: u8 }"],
  ["257:1 a record has at most 256 fields", glue, `data x: { ${fields} }`],
  ["1:9 'bytes' needs its greatest length", glue, "data x: bytes"],
  ["1:15 the length of 'bytes' is from 1 to 65,535", glue, "data x: bytes 65536"],
  ["1:15 the length of 'bytes' is from 1", glue, "data x: bytes 0"],
  ["as in 'bytes 256'", glue, "data x: u8[4]"],
  ["1:12 'u8' has no length", glue, "data x: u8 4"],
  ["1:8 only a hook takes several sources", glue, "map a, b -> c"],
  ["1:8 a hook is given signals", glue, "map a, 1 -> c by f"],
  ["1:5 only a constant is made 'upon'", glue, "map a -> c upon d"],
  ["1:12 a constant has no byte order", glue, "map 1 -> c big"],
  ["(did you mean 'little'?)", glue, "map a -> c litle"],
  ["1:5 '1.5.2' is not a number", glue, "map 1.5.2 -> c"],
  ["1:5 1.0e999 is too large", glue, "map 1.0e999 -> c"],
  ["1:5 this text is never closed", glue, 'map "a -> c'],
  ["1:7 unknown escape '\\q'", glue, 'map "a\\q" -> c'],
  ["1:5 a text has at most 65,535 bytes", glue, `map "${"é".repeat(32768)}" -> c`],
  ["1:4 expected a signal or a constant after 'map'", glue, "map"],
  ["1:6 a glue file has no nodes", glue, "node A {\n}"],
  ["1:1 a glue file has no 'agent'", glue, "agent P"],
  ["begin the line with 'map'", glue, "a -> b"],
  ["1:19 this '(' is never closed", glue, "require forall t: (a(t)\nmap a -> b"],
  ["(write 'implies')", glue, "require forall t: a(t) -> b(t)"],
  ["1:11 the variable 't' is not bound", glue, "require a(t)"],
  [
    "unknown predicate 'befor' (did you mean 'before'?)",
    glue,
    "pred before(s, t) = s < t\nrequire exists s, t: befor(s, t)",
  ],
  ["the predicate 'p' is defined by itself", glue, "pred p(t) = p(t)"],
  ["3:1 'require' cannot stand inside node 'A'", scenario, inNode("require forall t: a(t)")],
  ["1:6 'x' has no field 'tga' (did you mean 'tag'?)", scenario, withX("drop x.tga")],
  ["1:1 only a view can have an 'overlap'", scenario, withX("overlap 2 by tag: A")],
  ["3:1 there is no 'x' to repeat", view, inNode("Q -> P: x again")],
  ["'again' follows the signal", view, inNode("Q -> P: x at posedge again")],
  [
    "2:1 the file declares no agent (add the line 'agent P, Q')",
    view,
    "node A {\nP -> Q: a\nQ -> P: b\n}\nstart A",
  ],
  ["1:19 unknown node 'B'", view, withX("overlap 2 by tag: B")],
  ["1:1 2 transactions at once need a key", view, withX("overlap 2: A")],
  ["1:9 from 1 to 1,024 transactions", view, withX("overlap 1025 by tag: A")],
  ["5:9 a transaction begins here, but 'x' has no field 'id'", view, withX("overlap 2 by id: A")],
  ["2:1 there is already an 'overlap' on line 1", view, withX("overlap 1: A\noverlap 1: A")],
  ["1:12 node 'A' has no signal", view, `overlap 1: A\n${inNode("")}`],
])("bad input is located: %s", (error, read, text) => {
  expect(errorsOf(read, text)).toEqual([expect.stringContaining(error)]);
});

test("a broken rule, record or map hides no other fault", () => {
  expect(errorsOf(glue, "require a(t) and\ndata x: { a u8\nmap -> \npred p = \nrequire )")).toHaveLength(5);
});
