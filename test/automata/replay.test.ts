// The replayer accepts the runs of a network, prices them, and says what is wrong with any other.
import { describe, expect, test } from "@jest/globals";
import { reading } from "../../src/automata/concrete-state.js";
import { constant } from "../../src/automata/expression.js";
import { readGoal } from "../../src/automata/formats/query.js";
import { rational, showRational } from "../../src/automata/rational.js";
import { replay } from "../../src/automata/replay.js";
import { read } from "./models.js";

/** A run is written `time P0 Q1; time ...`, with each edge as its process and its number. */
function outcome(text: string, run: string, goal = "true"): string {
  const model = read(text);
  const steps = run.split("; ").map((step) => {
    const [time, ...moves] = step.split(" ");
    const [above, below = 1] = time!.split("/").map(Number);
    return {
      time: rational(above!, below),
      moves: moves.map((move) => ({
        process: model.network.processes.findIndex(({ name }) => name === move[0]),
        edge: Number(move[1]),
      })),
    };
  });
  const result = replay(model.network, readGoal(model, { goal }), steps);
  return result.valid
    ? `costs ${result.costs.map(showRational).join(" ")}`
    : `${result.step}: ${result.reason}`;
}

describe("time and cost", () => {
  const model = `clock x, y;
    process P() { state A { x <= 3 && cost' == 2 }, B { cost' == 5 }, C { y < 4 }; init A;
      trans A -> B { guard x > 1; assign x = 1, cost += 10; }, B -> C { guard y - x >= 1; }; }
    process Q() { state A { cost' == 1 }; init A; }
    system P, Q;`;

  test.each([
    ["2 P0; 7/2 P1", "P.C", "costs 16 25"],
    ["3/2 P0; 2", "x < 2 && y == 2", "costs 29/2 35/2"],
    ["1 P0", "true", "0: the guard of P.A -> B does not hold"],
    ["3/2 P0; 3 P1", "true", "1: the guard of P.B -> C does not hold"],
    ["7/2 P0", "true", "0: the invariant of P.A does not hold at 7/2"],
    ["2 P0; 4 P1", "true", "1: the invariant of P.C does not hold at 4"],
    ["2 P0; 1 P1", "true", "1: time goes back from 2 to 1"],
    ["2 P1", "true", "0: P.B -> C does not start in P.A"],
    ["2 P7", "true", "0: process 0 has no edge 7"],
    ["2 P0", "P.C", "1: the goal does not hold at the end"],
  ])("%s towards %s: %s", (run, goal, expected) => {
    expect(outcome(model, run, goal)).toBe(expected);
  });
});

describe("synchronisation", () => {
  const model = (channel: string, ready = "true"): string => `int n; ${channel} c; chan d;
    process R() { state A, B; init A; trans A -> B { guard n == 0 && ${ready}; sync c?; assign n = 10 * n + 2; }, A -> B { sync d?; }; }
    process S() { state A, B; init A; trans A -> B { sync c!; assign n = 1; }, A -> B { sync c?; }; }
    process T() { state A, B; init A; trans A -> B { guard ${ready}; sync c?; assign n = 10 * n + 3; }; }
    system R, S, T;`;

  test.each([
    ["chan", "1 S0 R0", "n == 12", "costs 1"],
    ["chan", "0 S0", "true", "0: c needs exactly one receiver"],
    ["chan", "0 S0 R0 T0", "true", "0: c needs exactly one receiver"],
    ["chan", "0 R0", "true", "0: R.A -> B does not send"],
    ["chan", "0 S0 R1", "true", "0: R.A -> B cannot receive this c"],
    ["chan", "0 S0 S1", "true", "0: S.A -> B cannot receive this c"],
    ["broadcast chan", "0 S0 R0 T0", "n == 123", "costs 0"],
    ["broadcast chan", "0 S0 R0", "true", "0: T must receive c"],
    ["broadcast chan", "0 S0 T0 R0", "true", "0: each process receives c once, in the order of the system"],
    ["urgent chan", "1 S0 R0", "true", "0: time cannot pass while the urgent channel c is ready"],
    ["urgent chan", "0 S0 R0; 5", "true", "costs 0 5"],
  ])("%s, %s towards %s: %s", (channel, run, goal, expected) => {
    expect(outcome(model(channel), run, goal)).toBe(expected);
  });

  test.each([
    ["broadcast chan", "0 S0", "costs 0"],
    ["urgent chan", "1", "costs 1"],
    ["urgent broadcast chan", "1", "0: time cannot pass while the urgent channel c is ready"],
  ])("%s with no receiver ready, %s: %s", (channel, run, expected) => {
    expect(outcome(model(channel, "n == 5"), run)).toBe(expected);
  });
});

test.each([
  ["urgent", "1 P0", "0: time cannot pass while P.A is urgent"],
  ["urgent", "0 Q0; 0 P0; 1", "costs 0 0 1"],
  ["commit", "1 P0", "0: time cannot pass while P.A is committed"],
  ["commit", "0 Q0", "0: P.A is committed and must be left first"],
  ["commit", "0 Q1 P1", "costs 0"],
])("from a location marked %s, %s: %s", (mark, run, expected) => {
  const model = `chan c;
    process P() { state A, B; ${mark} A; init A; trans A -> B { }, A -> B { sync c?; }; }
    process Q() { state A; init A; trans A -> A { }, A -> A { sync c!; }; }
    system P, Q;`;
  expect(outcome(model, run)).toBe(expected);
});

test("a stopwatch stands still, and each step's state is given", () => {
  const { network } = read(
    "clock x, y; int n; process P() { state A, B; init A; trans A -> B { assign n = 7; }; } system P;",
  );
  const [first, second] = network.processes[0]!.locations;
  const locations = [first!, { ...second!, stopped: [{ clock: 1, when: constant(1) }] }];
  const steps = [
    { time: rational(1, 2), moves: [{ process: 0, edge: 0 }] },
    { time: rational(3), moves: [] },
  ];
  const seen: unknown[] = [];
  replay({ ...network, processes: [{ ...network.processes[0]!, locations }] }, undefined, steps, {
    after: (state) =>
      seen.push([
        ...state.locations,
        ...state.values,
        ...[0, 1, 2].map((k) => showRational(reading(state, k))),
      ]),
  });

  expect(seen).toEqual([
    [1, 7, "0", "1/2", "1/2"],
    [1, 7, "0", "1/2", "3"],
  ]);
});
