import { describe, expect, test } from "@jest/globals";
import { seeded } from "../../src/machine/random.js";
import { readHmsc } from "../../src/scenario/formats/hmsc.js";
import { randomWalk, resolvePath } from "../../src/scenario/graph.js";
import { eventsIn, linearise } from "../../src/scenario/scenario.js";

const read = (text) => readHmsc({ name: "dir/bus.hmsc", text });
const errorsOf = (text) => {
  try {
    read(text);
  } catch ({ diagnostics }) {
    return diagnostics.map(
      ({ line, column, message, hint }) => `${line}:${column} ${message}${hint ? ` (${hint})` : ""}`,
    );
  }
  return [];
};
const inNode = (lines) => `agent P, Q\nnode A {\n${lines}\n}\nstart A\n`;
const deeds = (view) =>
  eventsIn(view).map(({ kind, signal, name, edge }) => [kind, signal ?? name, edge].join(" ").trim());

test("an agent performs its own lifeline of its own view", () => {
  const { nodes, name } = read(
    "agent P, Q, R\nnode A {\nview P {\nP -> Q: req at negedge\nQ -> R: x\nP: set t 2.5\nconverter -> P: ack\n}\n}\nstart A",
  );
  expect(name).toBe("bus");
  expect(nodes[0].views.map(deeds)).toEqual([["send req negedge", "set t", "receive ack"]]);
});

test("a node without views is one chart for all its agents", () => {
  expect(read(inNode("P -> Q: req\nQ: do count")).nodes[0].views.map(deeds)).toEqual([
    ["send req"],
    ["receive req", "do count"],
  ]);
});

test("layout is free, keywords may be names, and names may be in any script", () => {
  const { agents, data, nodes } = read(
    "agent start,\n  主人\ndata data: u8\nnode node\n{ view start { start->主人:data } view 主人 { start -> 主人: data } }\nstart node",
  );
  expect(agents).toEqual(["start", "主人"]);
  expect([...data]).toEqual([["data", "u8"]]);
  expect(nodes[0].views.map(deeds)).toEqual([["send data"], ["receive data"]]);
});

test("a misspelt data declaration is pointed out", () => {
  const [{ message, hint }] = read(`data paylod: u8\n${inNode("P -> Q: payload")}`).warnings;
  expect([message, hint]).toEqual(["no arrow carries the data 'paylod'", "did you mean 'payload'?"]);
});

test.each([
  [inNode("P -> Qq: req"), "3:6 unknown agent 'Qq' (did you mean 'Q'?)"],
  [inNode("P -> P: req"), "3:1 'P' cannot send to itself"],
  [inNode("P -> Q"), "3:1 this arrow names no signal"],
  [inNode("P -> Q: req at rising"), "3:16 expected 'posedge' or 'negedge', found 'rising'"],
  [inNode("P: set t"), "3:9 expected a number, found the end of the line"],
  [inNode("P => Q: req"), "3:3 unexpected character '=' (an arrow is written ->)"],
  [inNode("P -> Q: 😀"), "3:9 unexpected character '😀'"],
  [inNode("view P {\n}\nview P {\n}"), "5:6 a view of 'P' is already on line 3"],
  [inNode("view P {\n}\nP -> Q: req"), "5:1 this stands outside the views of node 'A'"],
  [`agnet R\n${inNode("")}`, "(did you mean 'agent'?)"],
  [`data x: u33\n${inNode("")}`, "1:9 unknown type 'u33'"],

  [`${inNode("")}node B {\n}`, "6:6 node 'B' is unreachable from the start"],
  [`${inNode("")}A -> C`, "6:6 unknown node 'C'"],
  [`${inNode("")}never speculate x`, "6:17 unknown signal 'x'"],
  ["agent converter\nnode A {\n}\nstart A", "1:7 'converter' is the glue itself"],
  ["agent P\nnode A {\n}", "2:6 the scenario has no 'start'"],
  ["agent P\nnode A {\nview P {\n}", "2:6 node 'A' is never closed"],
  ["agent P\nnode A {\nstart A", "3:1 'start' cannot stand inside node 'A'"],
  ["// nothing", "1:1 the scenario has no node"],
])("bad input is located: %j", (text, error) => {
  expect(errorsOf(text)).toEqual([expect.stringContaining(error)]);
});

test("all the errors that can be told apart are reported", () => {
  expect(errorsOf(inNode("P -> X: a\nY -> Q: b") + "A -> Z")).toHaveLength(3);
  expect(errorsOf(inNode("P -> : a\nP -> Q: a;\nP: jump"))).toHaveLength(3);
});

test("input past a limit is refused", () => {
  const agents = Array.from({ length: 257 }, (_, k) => `A${k}`);
  expect(errorsOf(`agent ${agents.join(",\n")}`)).toEqual(["257:1 a scenario has at most 256 agents"]);
  expect(errorsOf("end A\n".repeat(250_001))).toEqual([
    expect.stringMatching(/^250001:1 .* at most 250,000 statements/),
  ]);
  expect(errorsOf(" ".repeat(2 ** 23 + 1))).toEqual([
    expect.stringContaining("at most 8,388,608 characters"),
  ]);
});

test("a lifeline is a partial order", () => {
  expect(linearise({ events: ["a", "b", "c"], predecessors: [[2], [], []] })).toEqual(["c", "a", "b"]);
});

describe("paths", () => {
  const scenario = read(
    "node A {\n}\nnode B {\n}\nnode C {\n}\nstart A\nA -> A, B\nB -> A, C\nC -> A\nend C",
  );

  test.each([
    [["B"], "has to begin at the start, 'A'"],
    [["A", "C"], "no edge 'A -> C', which the path takes at step 1"],
    [["A", "D"], "unknown node 'D'"],
  ])("%j is refused", (names, message) => {
    expect(() => resolvePath(scenario, names)).toThrow(message);
  });

  test.each([1, 2, 3])("the walk of seed %d follows the edges to an end", (seed) => {
    const walk = randomWalk(scenario, seeded(seed));
    expect(
      resolvePath(
        scenario,
        walk.map((node) => "ABC"[node]),
      ),
    ).toEqual(walk);
    expect(walk.at(-1)).toBe(2);
  });
});
