import { checkRaces } from "../../../src/scenario/checks/race.js";
import { LimitError } from "../../../src/text/limits.js";
import { chart, mermaid, messages, told, z120 } from "./examples.js";

test("a race names both arrows, the order that goes wrong, and a repair", () => {
  expect(told(checkRaces, mermaid("A->>C: x", "B->>C: y"))).toEqual([
    {
      line: 2,
      message: "'B -> C: y' (line 2) can arrive before C has received 'A -> C: x' (line 1)",
      steps: [
        "2: B sends 'y' to C, and cannot know whether C has received 'x'",
        "2: C receives 'y' from B, too early",
        "1: only then C receives 'x' from A",
      ],
      repair:
        "add a message 'C -> B' after 'x', for which B waits before it sends 'y'; or, if either order will do, wrap both in 'par'",
    },
  ]);
});

test.each([
  ["the suggested message", "A->>C: x; C->>B: go; B->>C: y", 0],
  ["the suggested par", "par; A->>C: x; and; B->>C: y; end", 0],
  ["one channel", "A->>C: x; A->>C: y", 0],
  ["a self message above a receive", "A->>B: x; A->>A: think; B->>A: y", 0],
  ["a self message between two receives", "A->>C: x; C->>C: think; B->>C: y", 1],
  ["only neighbours", "A->>Z: a; B->>Z: b; C->>Z: c; D->>Z: d", 3],
  ["a pair in both orders, in each copy of a loop", "loop 3 times; A->>C: x; B->>C: y; end", 1],
  ["a chain through other charts", "A->>B: x; opt; B->>C: y; C->>B: z; end; B->>A: done", 0],
  ["a chain that can be skipped", "A->>B: x; opt; B->>C: y; end; C->>A: done", 1],
])("%s: %s has %i races", (_, text, count) => {
  expect(messages(checkRaces, mermaid(...text.split("; ")))).toHaveLength(count);
});

test("a race with the next round says so", () => {
  expect(messages(checkRaces, mermaid("loop", "A->>B: x", "B->>C: y", "end"))).toEqual([
    "'A -> B: x' (line 2) of a later round can arrive before B has sent 'B -> C: y' (line 3)",
  ]);
});

describe("across charts", () => {
  const charts = [chart("x", "A", "C"), chart("between", "A", "D"), chart("y", "B", "C")];
  const graph = (first, last) =>
    z120(
      `msc H; initial connect X; X: reference x connect ${first}; M: reference between connect Y;`,
      `Y: reference y connect ${last}; E: final; endmsc;`,
      ...charts,
    );

  test("the finding has both lines and the path", () => {
    expect(told(checkRaces, graph("M", "E"))).toMatchObject([
      {
        message: "'B -> C: y' (line 5) can arrive before C has received 'A -> C: x' (line 3)",
        path: ["x", "between", "y"],
      },
    ]);
  });

  test("a way that cannot end is passed over, unless none can", () => {
    expect(messages(checkRaces, graph("M, E", "Y"))).toHaveLength(0);
    expect(messages(checkRaces, graph("M", "Y"))).toHaveLength(1);
  });
});

test.each([
  ["in x from A; in y from found;", 0],
  ["in y from found; in x from A;", 1],
])("a found message comes when it is drawn: %s has %i races", (events, count) => {
  const hmsc = z120(
    "msc M; A: instance; out x to B; endinstance;",
    `B: instance; ${events} endinstance; endmsc;`,
  );
  expect(messages(checkRaces, hmsc)).toHaveLength(count);
});

test("a ring of 256 participants has a race only where the token skips one", () => {
  const ring = Array.from({ length: 256 }, (_, k) => `P${k}->>P${(k + 1) % 256}: token`);
  expect(messages(checkRaces, mermaid("loop", ...ring, "end"))).toEqual([]);
  expect(messages(checkRaces, mermaid(...ring.toSpliced(200, 1)))).toHaveLength(1);
});

test("a limit stops the check", () => {
  expect(() => checkRaces(mermaid("A->>B: x"), () => "time")).toThrow(LimitError);
});
