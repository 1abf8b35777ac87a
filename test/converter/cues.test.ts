// A poll waits for the request that its data answers, or else there is a warning.
import { expect, test } from "@jest/globals";
import { convert, drive } from "./direction/driving.js";

const node = (name, a, b) => `node ${name} {; view A {; ${a}; }; view B {; ${b}; }; }`;
const [RD, FETCH, R, HELLO] = ["A -> B: rd", "A -> B: fetch", "B -> A: r", "B -> A: hello"];
const scenario = (...lines) => ["agent A, B; data r: u8", ...lines].join("; ");
const looping = (a, b, ...more) => scenario(node("N", a, b), "start N; N -> N", ...more);
const warningsOf = (text) => convert(text).result.warnings.map(({ message, hint }) => `${message}: ${hint}`);

test.each([
  ["in one node", looping(`${RD}; ${R}`, `${FETCH}; ${R}`)],
  [
    "with the data in the next node",
    scenario(
      node("N", RD, FETCH),
      `node D { ${R} }; node E { B -> A: err }; start N; N -> D, E; D -> N; E -> N`,
    ),
  ],
  [
    "in what two nodes have in common",
    scenario(
      node("D", `${RD}; ${R}`, `${FETCH}; ${R}`),
      node("E", `${RD}; B -> A: err`, `${FETCH}; B -> A: err`),
      "node I { }; start I; I -> D, E; D -> I; E -> I",
    ),
  ],
])("a poll waits for its request %s", (_, text) => {
  const { send } = drive(text);
  expect(send()).toEqual([]);
  for (const value of [1, 2]) {
    expect(send("A rd")).toEqual(["B fetch"]);
    expect(send(`B r ${value}`)).toEqual([`A r ${value}`]);
  }
  expect(warningsOf(text)).toEqual([]);
});

test("only the made signals that the request does not depend on wait for it", () => {
  const { send } = drive(looping(`${HELLO}; ${RD}; ${R}`, `A -> B: wake; ${HELLO}; ${FETCH}; ${R}`));
  expect([send(), send("B hello"), send("A rd")]).toEqual([["B wake"], ["A hello"], ["B fetch"]]);
});

test.each([
  ["nobody asks", looping(R, `${FETCH}; ${R}`)],
  ["the request is handed on too", looping(`${RD}; ${R}`, `${FETCH}; ${RD}; ${R}`)],
])("a signal is made at once where %s", (_, text) => {
  expect([drive(text).send(), warningsOf(text)]).toEqual([["B fetch"], []]);
});

test.each([
  ["could be a deadlock", looping(`${HELLO}; ${RD}; ${R}`, `${FETCH}; ${HELLO}; ${R}`)],
  ["the timers of B", looping(`${RD}; ${R}`, `B: set t 5; ${FETCH}; B: reset t; ${R}`)],
])("a poll that cannot wait is warned of: %s", (reason, text) => {
  expect(drive(text).send()).toEqual(["B fetch"]);
  expect(warningsOf(text)).toEqual([
    expect.stringMatching(`^'fetch' may be made before A has sent 'rd', so 'r' may be older .*${reason}`),
  ]);
});
