// A reply is no older than its request, and nobody is prompted for data that was not asked for.
import { describe, expect, test } from "@jest/globals";
import { turnText, type Views } from "./games.js";
import { expectRun, messagesOf, strategyOf } from "./runs.js";

const PAIR = "data x, y: u8";
/** It could send a `y` at any time. */
const eager = (request: string): string => `I: > R, Y; R: ?${request} > I; Y: !y > I`;

/** Every order in which the first turns can come. */
function openingsOf(views: Views, length: number, glue = PAIR): string[] {
  const { stances } = strategyOf(views, glue);
  const from = (stance: number, left: number): string[][] =>
    left === 0
      ? [[]]
      : stances[stance]!.turns.flatMap((turn) =>
          from(turn.target, left - 1).map((rest) => [turnText(turn), ...rest]),
        );
  return from(0, length).map((turns) => turns.join(" "));
}

describe("a reply is taken only after its request has been given", () => {
  test.each<[string, Views, string]>([
    ["a control signal", { A: "S.: !read ?y > S", B: eager("read") }, "A!read B?read B!y A?y A!read"],
    ["data", { A: "S.: !x ?y > S", B: eager("x") }, "A!x B?x B!y A?y A!x"],
    ["the last of several", { A: "S.: !x*2 ?y > S", B: eager("x") }, "A!x B?x A!x B?x B!y A?y A!x"],
    [
      "one that the answerer does not insist on",
      { A: "S.: !x ?y > S", B: "I.: > W, R; W: ?x > I; R: ?get !y > I" },
      "A!x B?x B?get B!y A?y A!x",
    ],
  ])("where that is %s", (_, views, only) => {
    expect(openingsOf(views, only.split(" ").length)).toEqual([only]);
    expect(messagesOf(strategyOf(views, PAIR))).toEqual([]);
  });

  test("where the reply is a control signal", () => {
    const views = { A: "S.: !x ?ack > S", B: "I: > R, K; R: ?x > I; K: !ack > I" };
    expect(openingsOf(views, 5, "data x: u8\nnever speculate ack")).toEqual(["A!x B?x B!ack A?ack A!x"]);
  });

  test("but in a pipeline, the first reply need not wait for the second request", () => {
    const strategy = strategyOf({ A: "S.: !x*2 ?y*2 > S", B: "S: ?x !y > S" }, PAIR);
    expectRun(strategy, "A!x B?x B!y A!x A?y B?x B!y A?y");
    expect(messagesOf(strategy)).toEqual([]);
  });

  test("and streams wait for nothing", () => {
    const views = { A: "I.: > X, Y; X: !x > I; Y: ?y > I", B: eager("x") };
    expect(openingsOf(views, 1)).toEqual(["A!x", "B!y"]);
  });
});

describe("a stale reply that cannot be avoided is shown", () => {
  test.each<[string, Views, string, string, string]>([
    [
      "where the answerer speaks first",
      { A: "S.: !x ?y > S", B: "S: !y ?x > S" },
      PAIR,
      "A may get a stale answer: it is given 'y' that B sent before its 'x' had arrived",
      "A sends 'x'; B sends 'y'; A is given 'y'",
    ],
    [
      "where single reads are served from a burst",
      { A: "S.: !read ?y > S", B: "S: ?read !y*2 > S" },
      PAIR,
      "A may get a stale answer: it is given 'y' that B sent before its 'read' had arrived",
      "A sends 'read'; B is given 'read'; B sends 'y'; A is given 'y'; A sends 'read'; B sends 'y'; A is given 'y'",
    ],
    [
      "for a control signal that is never speculated",
      { A: "S.: !req ?ack > S", B: "S: !ack ?req > S" },
      "never speculate ack",
      "A may get a stale answer: it is given 'ack' that B sent before its 'req' had arrived",
      "A sends 'req'; B sends 'ack'; A is given 'ack'",
    ],
  ])("%s", (_, views, glue, message, run) => {
    expect(strategyOf(views, glue).warnings[0]).toMatchObject({
      message,
      hint: `no converter was found that avoids this. The run: ${run}`,
    });
  });

  test("but not for a control signal that may be early anyway", () => {
    expect(messagesOf(strategyOf({ A: "S.: !req ?ack > S", B: "S: !ack ?req > S" }))).toEqual([]);
  });
});

describe("an agent that is prompted for each word", () => {
  test.each<[string, Views, string]>([
    [
      "is stopped once the reader has had its word",
      { A: "S.: !read ?y > S", B: "S: ?start > D; D: !y > M, N; M: ?more > D; N: ?halt ?stop > S" },
      "A!read B?start B!y A?y B?halt B?stop A!read",
    ],
    [
      "is not prompted, even by the hook, before the reader has said that it wants more",
      {
        A: "S: !read > D; D: ?y > M, N; M: !next > D; N.: !done > S",
        B: "S: ?start > D; D: !y > M, N; M: ?more > D; N: ?halt > S",
      },
      "A!read B?start B!y A?y B?halt",
    ],
  ])("%s", (_, views, only) => {
    expect(openingsOf(views, only.split(" ").length)).toEqual([only]);
  });
});
