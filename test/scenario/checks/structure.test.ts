import { checkAcyclic } from "../../../src/scenario/checks/acyclic.js";
import { checkBounded } from "../../../src/scenario/checks/bounded.js";
import { checkDeadlock } from "../../../src/scenario/checks/deadlock.js";
import { checkFifo } from "../../../src/scenario/checks/fifo.js";
import { checkLivelock } from "../../../src/scenario/checks/livelock.js";
import { checkLocalChoice } from "../../../src/scenario/checks/local-choice.js";
import { checkNames } from "../../../src/scenario/checks/names.js";
import { checkRaces } from "../../../src/scenario/checks/race.js";
import { checkRecursion } from "../../../src/scenario/checks/recursion.js";
import { chart, mermaid, messages, told, unlimited, z120 } from "./examples.js";

const pair = (first, second) =>
  z120(`msc M; A: instance; ${first} endinstance;`, `B: instance; ${second} endinstance; endmsc;`);
const cyclic = () => pair("in y from B; out x to B;", "in x from A; out y to A;");
const overtaking = () => pair("out x to B; out y to B;", "in y from A; in x from A;");
const recursive = () =>
  z120(
    "msc H; initial connect L0; L0: reference G connect L1; L1: final; endmsc;",
    "msc G; initial connect L0; L0: reference H connect L1; L1: final; endmsc;",
  );

test("a chart may not declare a name twice, but two charts may", () => {
  const twice = z120("msc M; A: instance; endinstance;", "A: instance; endinstance; endmsc;");
  const apart = z120(
    "msc H; initial connect L0; L0: reference x connect L1; L1: reference y; endmsc;",
    chart("x"),
    chart("y"),
  );

  expect(messages(checkNames, twice)).toEqual(["one chart has two participants named 'A', on lines 1 and 2"]);
  expect(messages(checkNames, apart)).toEqual([]);
});

test("a recursion is shown reference by reference", () => {
  expect(told(checkRecursion, recursive())).toMatchObject([
    {
      message: "'H' contains itself, through the reference on line 2",
      steps: ["1: 'H' refers to 'G'", "2: 'G' refers to 'H'"],
    },
  ]);
});

test("messages that wait for each other are a cycle, and messages that cross are not", () => {
  expect(told(checkAcyclic, cyclic())).toMatchObject([
    {
      message:
        "'B -> A: y' (line 2) and 'A -> B: x' (line 1) wait for each other, so neither can ever happen",
      repair: "on the lifeline of B, move 'y' above 'x'",
    },
  ]);
  expect(messages(checkAcyclic, pair("out x to B; in y from B;", "out y to A; in x from A;"))).toEqual([]);
});

describe("FIFO", () => {
  test("an overtaking message is shown with the one that it passes", () => {
    expect(told(checkFifo, overtaking())).toMatchObject([
      {
        message: expect.stringContaining("'A -> B: y' (line 1) has to overtake 'A -> B: x' (line 1)"),
        steps: [
          "1: A sends 'x' to B",
          "1: A sends 'y' to B",
          "2: B receives 'x' from A, while it expects 'y'",
        ],
        repair: "let A send 'y' before 'x', or let B receive 'x' before 'y'",
      },
    ]);
  });

  test.each([
    ["out x to B; out y to B;", "concurrent; in y from A; in x from A; endconcurrent;", 0],
    ["concurrent; out x to B; out y to B; endconcurrent;", "in x from A; in y from A;", 1],
    ["out x to lost; out y to B;", "in y from A; in z from found;", 0],
  ])("A does %s B does %s: %i findings", (first, second, count) => {
    expect(messages(checkFifo, pair(first, second))).toHaveLength(count);
  });
});

describe("deadlock and livelock", () => {
  const graph = (rest, ...more) =>
    z120(
      "msc H; initial connect M; E: final; M: reference x connect E, N;",
      `${rest} endmsc;`,
      chart("x"),
      ...more,
    );

  test.each([
    ["N: reference x connect E;", 0, 0],
    ["N: reference x connect N, M;", 0, 0],
    ["N: reference x;", 1, 0],
    ["N: reference x connect J; J: connect J;", 1, 0],
    ["N: reference x connect N;", 0, 1],
    ["N: reference x connect O, N; O: reference x connect N, O;", 0, 1],
    ["N: connect N;", 0, 0],
  ])("%s has %i deadlocks and %i livelocks", (rest, deadlocks, livelocks) => {
    expect(messages(checkDeadlock, graph(rest))).toHaveLength(deadlocks);
    expect(messages(checkLivelock, graph(rest))).toHaveLength(livelocks);
  });

  test("a fault is blamed on its own level, and once for all references", () => {
    const inner = "msc G; initial connect S; S: reference x connect S; endmsc;";
    const hmsc = graph("N: reference G connect E, O; O: reference G connect E;", inner);

    expect(told(checkLivelock, hmsc)).toMatchObject([{ line: 4 }]);
    expect(messages(checkDeadlock, hmsc)).toEqual([]);
  });

  test("there is neither where a run may stop anywhere", () => {
    const hmsc = graph("N: reference x connect N, O; O: reference x;");
    const open = { ...hmsc, diagram: { ...hmsc.diagram, stopsAnywhere: true } };
    const counts = (one) => [checkDeadlock, checkLivelock].map((check) => messages(check, one).length);

    expect([counts(hmsc), counts(open)]).toEqual([
      [1, 1],
      [0, 0],
    ]);
  });
});

test("no check breaks on a diagram that is cyclic, recursive, not FIFO or empty", () => {
  for (const hmsc of [cyclic(), recursive(), overtaking(), mermaid("participant A")])
    for (const check of [checkFifo, checkDeadlock, checkLivelock, checkRaces, checkLocalChoice, checkBounded])
      expect(check(hmsc, unlimited).undecided).toBeUndefined();
});
