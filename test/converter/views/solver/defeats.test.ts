import { describe, expect, test } from "@jest/globals";
import { boardOf } from "../../../../src/converter/views/solver/board.js";
import { contestOf, play } from "../../../../src/converter/views/solver/depths.js";
import { payloadOf } from "../../../../src/converter/views/solver/goals.js";
import { solve } from "../../../../src/converter/views/solver/solve.js";
import { seeded } from "../../../../src/machine/random.js";
import { unwatched, verdictOf, type Views } from "./games.js";
import { randomGame } from "./random-games.js";

function told(views: Views, glue?: string): string[] {
  const verdict = verdictOf(views, glue);
  return verdict.kind === "defeat" ? [verdict.cause, ...verdict.evidence.map(({ message }) => message)] : [];
}

describe("a defeat", () => {
  test("shows the agent's choice, and who then waits for what", () => {
    expect(
      told({ A: "S.: !x ?y > S", B: "S: ?x > R, E; R.: !y > S; E.: !error > S" }, "data x, y: u8"),
    ).toEqual([
      "a point comes after which the data 'y' or 'x' is never delivered again, however large the buffers",
      "A sends 'x'",
      "B is given 'x'",
      "B sends 'error', which is its own choice",
      "now A waits for 'y', but none has come from B",
      "now B waits for 'x', but none has come from A",
      "remedy: if the 'x' after this 'error' is a retry, write it there with 'again', and there is a converter",
    ]);
  });

  test("shows a remainder at a declared stop", () => {
    expect(
      told({ A: "S.: !byte > S", B: "S.: ?word > S" }, "data byte: u8\ndata word: u32\nmap byte -> word big"),
    ).toEqual([
      "A may stop with data that cannot be delivered, however large the buffers",
      "A sends 'byte'",
      "now A may have stopped, while the converter holds 1 of 'byte' for B",
      "now B waits for 'word', but only 1 of its 4 parts have come from A",
    ]);
  });

  test.each<[string, Views, string, RegExp]>([
    [
      "'never speculate'",
      { A: "S: !x ?ack > S", B: "S: ?x*4 !ack > S" },
      "never speculate ack",
      /^remedy: .* does not name 'ack'/,
    ],
    [
      "data that would be lost",
      { A: "S: !x > S, D; D: !y > S", B: "S: ?x > S" },
      "",
      /^now A may send 'y'.*drop y/,
    ],
    [
      "data without a source",
      { A: "S: !x > S", B: "S: ?y ?x > S" },
      "",
      /^now B waits for 'y'.*nobody sends/,
    ],
    [
      "a rule",
      { A: "S: !x > S", B: "S: ?select ?x > S" },
      "require forall s, t: s < t and select(s) implies not select(t)",
      /break the rule at glue.hmsc:2/,
    ],
    [
      "a retry that is not marked",
      { A: "S.: !x !y > S", B: "S: ?x > W; W: ?y > K, N; K.: !ack > S; N: !nack > W" },
      "",
      /^remedy: if the 'y' after this 'nack' is a retry/,
    ],
    [
      "rates that differ",
      { A: "S: !x !y > S", B: "S: ?x*2 ?y > S" },
      "",
      /^A always has 1 of 'x' to 1 of 'y', and B 2 of 'x' to 1 of 'y'/,
    ],
    [
      "the sizes that were tried",
      { A: "W: !x > W, E; E.: !y > W", B: "S: ?y > W; W.: ?x > W, S" },
      "",
      /with buffers that hold up to 16 of 'x'$/,
    ],
  ])("names %s", (_, views, glue, line) => {
    expect(told(views, `data x, y: u8\n${glue}`)).toContainEqual(expect.stringMatching(line));
  });
});

test("random games end in a certified strategy, or in a defeat that deep buffers do not overturn", () => {
  const counts = { strategy: 0, defeat: 0 };
  for (let seed = 1000; seed < 1060; seed++) {
    const game = randomGame(seeded(seed));
    const { kind } = solve(game, unwatched);
    counts[kind]++;
    if (kind === "strategy") continue;

    const board = boardOf(game, unwatched);
    const treatments = board.lanes.map(({ isNeverAhead }) => (isNeverAhead ? "paired" : "ahead"));
    const terms = { treatments, depths: board.lanes.map(() => 6), saturating: [] };
    expect([seed, play(contestOf(board, [payloadOf(board)]), terms)!.isWon]).toEqual([seed, false]);
  }
  expect(Math.min(counts.strategy, counts.defeat)).toBeGreaterThan(10);
});
