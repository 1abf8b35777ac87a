// Maps and retries within the nodes of one graph.
import { describe, expect, test } from "@jest/globals";
import { convert } from "../../src/index.js";

/** A signal is one of P to Q, or with `<` of Q to P. P's view begins on line 4, and the declarations come last. */
function plan(declarations, views, options) {
  const arrow = (signal) => (signal[0] === "<" ? `Q -> P: ${signal.slice(1)}` : `P -> Q: ${signal}`);
  const lines = Object.entries(views).flatMap(([agent, signals]) => [
    `view ${agent} {`,
    ...signals.split(", ").map(arrow),
    "}",
  ]);
  const text = ["agent P, Q, R", "node A {", ...lines, "}", "start A", ...declarations].join("\n");
  return convert(text, { name: "s.hmsc", ...options });
}
const roles = ({ signals }) =>
  signals.map(({ name, role, speculative }) => `${name} ${role}${speculative ? " ahead" : ""}`);

const SPLIT = ["data w: u16", "data b: u8", "map w -> b big"];
const MERGE = ["data w: u16", "data b: u8", "map b -> w big"];
const FIELDS = ["data r: { x: u8, y: u8 }", "data x, y: u8", "map r.x -> x", "map r.y -> y"];

describe("the bits of a node must add up", () => {
  test("or the conflict has the lines and the counts", async () => {
    expect((await plan(SPLIT, { P: "w, w", Q: "b, b, b" })).reason).toBe(
      "in node A, the bits do not add up: 32 are sent, but 24 are received\n" +
        "  s.hmsc:4: P sends 'w' 2 times (lines 4, 5): 32 bits\n" +
        "  s.hmsc:8: Q receives 'b' 3 times (lines 8, 9, 10): 24 bits",
    );
  });

  test.each([
    [MERGE, "b", "w", "8 are sent, but 16 are received"],
    [MERGE, "b, b, b", "w", "24 are sent, but 16 are received"],
    [[...SPLIT, "drop w"], "w", "b", "16 are sent, but 8 are received"],
    [[...MERGE, "drop b"], "b, b, b", "w", undefined],
    [FIELDS, "r, r", "x, y, x", "the data 'r.y' is sent, but nobody receives it"],
    [[...FIELDS, "drop r.y"], "r, r", "x, y, x", undefined],
    [["data s: u8", "map 0 -> s upon ok"], "ok", "s, s", "nobody sends the 'ok' that it needs"],
    [["data s: u8", "map 0 -> s upon ok"], "ok, ok", "s", undefined],
    [["data t: {}"], "t", "t, t", "the data 't' is received, but nobody sends it"],
    [["data d: u8"], "d, d again", "d, d", "the data 'd' is received, but nobody sends it"],
  ])("%j: %s against %s", async (declarations, P, Q, reason) => {
    expect((await plan(declarations, { P, Q })).reason).toEqual(reason && expect.stringContaining(reason));
  });
});

test("buffers count pieces, and are no deeper than the order demands", async () => {
  const depths = async (...parts) =>
    (await plan(...parts)).buffers.map(({ signal, depth }) => [signal, depth]);
  expect(await depths(MERGE, { P: "b, b, b, b", Q: "w, w" })).toEqual([["b", 2]]);
  expect(await depths([...SPLIT, "data z: {}"], { P: "w, w, w, z", Q: "b, z, b, b, b, b, b" })).toEqual([
    ["b", 5],
    ["z", 1],
  ]);
});

test("a renamed control signal is handed on, sent ahead, consumed and made like any other", async () => {
  expect(roles(await plan(["map a -> b"], { P: "a, a", Q: "b" }))).toEqual([
    "a shared",
    "a input",
    "b shared",
  ]);
  expect(roles(await plan(["map a -> b"], { P: "a", Q: "b, b" }))).toEqual([
    "a shared",
    "b shared",
    "b output",
  ]);
  expect(roles(await plan(["map a -> b", "never speculate c"], { P: "<c, a", Q: "b, <c" }))).toContain(
    "b shared ahead",
  );
});

test("a wait cycle names the send that brings the last piece", async () => {
  expect((await plan([...MERGE, "never speculate c"], { P: "b, <c, b", Q: "w, <c" })).reason).toContain(
    "s.hmsc:9: Q waits for 'w' (data), for which P sends 'b' only on line 6",
  );
});

test("a retry is handed on where both sides have one", async () => {
  const twice = "d, d again";
  expect(roles(await plan(["data d: u8"], { P: twice, Q: twice }))).toEqual(["d shared"]);
  expect(roles(await plan(["data d: u8"], { P: twice, Q: "d" }))).toEqual(["d shared", "d input"]);
  expect(roles(await plan(["data d: u8"], { P: "d", Q: twice }))).toEqual(["d shared", "d output"]);
});

test.each([
  [SPLIT, { P: "w", Q: "b, b", R: "w" }, false, "synthesised"],
  [SPLIT, { P: "w", Q: "b, b", R: "b, b" }, false, "synthesised"],
  [SPLIT, { P: "w", Q: "b, b", R: "b, b, b" }, false, "incompatible"],
  [SPLIT, { P: "w", Q: "b, b" }, true, "synthesised"],
  [FIELDS, { P: "r", Q: "y, x" }, true, "synthesised"],
  [FIELDS, { P: "r, r", Q: "x, x, y, y" }, true, "incompatible"],
  [[...SPLIT, "data z: u8"], { P: "w, z", Q: "b, z, b" }, true, "incompatible"],
  [["data a, b: u8", "map a -> b", "map b -> a"], { P: "a, b", Q: "b, a" }, true, "synthesised"],
  [["data a, b: u8", "map a -> b", "map b -> a"], { P: "a, b", Q: "a, b" }, true, "incompatible"],
])("beliefs are compared across maps (%#)", async (declarations, views, strict, status) => {
  expect((await plan(declarations, views, { strict })).status).toBe(status);
});

test("a map whose signals never meet in a node gets a warning", async () => {
  const text =
    "agent P, Q\nmap a -> b\nnode A {\nview P {\nP -> Q: a\n}\n}\nnode B {\nview Q {\nP -> Q: b\n}\n}\nstart A\nA -> B";
  expect((await convert(text, { name: "s.hmsc" })).warnings).toMatchObject([
    { line: 2, message: expect.stringContaining("never used") },
  ]);
});
