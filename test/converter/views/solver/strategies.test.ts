import { describe, expect, test } from "@jest/globals";
import type { Strategy } from "../../../../src/converter/views/game.js";
import { solve } from "../../../../src/converter/views/solver/solve.js";
import { LimitError } from "../../../../src/text/limits.js";
import { gameOf, termsOf, turnText, unwatched, type Views } from "./games.js";
import { expectRun, strategyOf } from "./runs.js";

const PAIR = "data x, y: u8";
const BYTES = "data byte: u8\ndata word: u32\nmap byte -> word little";

/** The turns that are taken when every agent is always ready. */
function busyRun({ stances }: Strategy): string[] {
  let stance = stances[0]!;
  return Array.from({ length: 120 }, () => {
    const turn = stance.turns[0]!;
    stance = stances[turn.target]!;
    return turnText(turn);
  }).slice(60);
}

describe("treatments and buffers", () => {
  test.each<[string, Views, string | undefined, object]>([
    ["equal views", { A: "S: !word ?ack > S", B: "S: ?word !ack > S" }, undefined, {}],
    [
      "bursts to words",
      { A: "S: !req !word*16 ?ack > S", B: "S: ?req ?word !ack > S" },
      undefined,
      { req: "ahead", ack: "merged" },
    ],
    [
      "words to bursts",
      { A: "S: !req !word ?ack > S", B: "S: ?req ?word*64 !ack > S" },
      undefined,
      { req: "merged", ack: "ahead" },
    ],
    [
      "bursts of any length",
      { A: "W: !word > W, E; E.: !last ?ack > W", B: "S: ?word !ack > S" },
      undefined,
      { ack: "merged" },
    ],
    ["bytes to words", { A: "S: !byte > S", B: "S: ?word > S" }, BYTES, { byte: 4 }],
    ["a header that comes last", { A: "S: !x*11 !y > S", B: "S: ?y ?x*11 > S" }, PAIR, { x: 11 }],
    [
      "a direction that needs more room than the other",
      { A: "I: > X, Y; X: !x*3 !go > I; Y: ?y > I", B: "I: > X, Y; X: ?go ?x*3 > I; Y: !y > I" },
      PAIR,
      { x: 3 },
    ],
    [
      "the usual answer, not the error, is given ahead",
      {
        A: "S: !word > K, E; K: ?okay > S; E: ?error > S",
        B: "S: ?word*2 > K, E; K: !okay > S; E: !error > S",
      },
      undefined,
      { okay: "ahead" },
    ],
    [
      "no error is made up to keep an answer paired",
      { A: "S: !word > K, E; K: ?okay > S; E: ?error > S", B: "S: ?word*2 !okay > S" },
      undefined,
      { okay: "ahead" },
    ],
  ])("%s", (_, views, glue, terms) => {
    expect(termsOf(strategyOf(views, glue))).toEqual(terms);
  });

  test("a prompt converter has room for all that may be sent", () => {
    const game = gameOf({ A: "S: !word*3 ?done > S", B: "S: ?word*3 !done > S" });
    expect(termsOf(solve(game, unwatched) as Strategy)).toEqual({});
    expect(termsOf(solve({ ...game, isPrompt: true }, unwatched) as Strategy)).toEqual({ word: 3 });
  });

  test("the search stops at a limit", () => {
    expect(() => solve(gameOf({ A: "S: !word > S", B: "S: ?word > S" }), () => "time")).toThrow(LimitError);
  });
});

describe("a careful converter", () => {
  test("acknowledges a burst only after its last word has been", () => {
    const strategy = strategyOf({ A: "S: !req !word*2 ?ack > S", B: "S: ?req ?word !ack > S" });
    expectRun(strategy, "A!req B?req A!word B?word B!ack A!word B?req B?word B!ack A?ack");
    expectRun(strategy, "A!req B?req A!word B?word A!word B!ack B?req B?word B!ack A?ack");
  });

  test("answers ahead only where it must, and starts nothing for a surplus request", () => {
    const strategy = strategyOf({ A: "S: !req !word ?ack > S", B: "S: ?req ?word*2 !ack > S" });
    expectRun(strategy, "A!req B?req A!word B?word A?ack A!req A!word B?word B!ack A?ack");
  });

  test("neither selects before there is a word, nor resets or closes", () => {
    const B = "I.: > R, C, W; R: ?reset > I; C.: ?close; W: ?select ?word !ok > I";
    expectRun(strategyOf({ A: "S.: !word > S", B }), "A!word B?select B?word B!ok");
  });

  test("closes a burst that nobody adds to", () => {
    const B = "S: ?begin > W; W: ?word > W, E; E.: ?last > S";
    expectRun(strategyOf({ A: "S.: !word > S", B }), "A!word B?begin B?word B?last");
  });

  test("repeats a word that is refused, and waits rather than refusing one itself", () => {
    const A = "S: !word > N, K; N: ?nack !word+ > N, K; K.: ?ack > S";
    const B = "S: !ready ?word > K, N; K.: !ack > S; N: !busy ?word+ > K, N";
    expectRun(strategyOf({ A, B }), "A!word B!ready B?word B!busy B?word+ B!ack A?ack");
  });

  test("reports no error of its own while a response is to come", () => {
    const strategy = strategyOf(
      { A: "S: !x > E, R; E.: ?error > S; R.: ?ok ?y > S", B: "S.: ?x ?fetch !y > S" },
      PAIR,
    );
    expectRun(strategy, "A!x B?x B?fetch B!y A?ok A?y");
    expect(strategy.stances.flatMap(({ turns }) => turns.map(turnText))).not.toContain("A?error");
  });

  test("polls only when it is asked", () => {
    const strategy = strategyOf({
      A: "S.: !req ?word > S",
      B: "S: ?poll > W, N; W.: !word > S; N.: !none > S",
    });
    expectRun(strategy, "A!req B?poll B!none B?poll B!word A?word");
  });

  test("polls while the other side is silent, and for each register in turn", () => {
    const A = "I.: > X, Y; X: ?x > I; Y: ?y > I";
    const B = "I.: > P, Q; P: ?getx > X, N; Q: ?gety > Y, N; X: !x > I; Y: !y > I; N: !none > I";
    expectRun(strategyOf({ A, B }, PAIR), "B?getx B!none B?gety B!y A?y B?getx B!x A?x B?gety");
  });

  test("ends a session where nothing else lets the last word out", () => {
    const A = "I.: > W, P; W.: !word; P: !ping > I";
    const B = "I.: > T, C; T: !tick > I; C.: ?close ?word";
    expectRun(strategyOf({ A, B }), "B!tick A!word B?close B?word");
  });

  test("closes only where an agent would otherwise wait for ever", () => {
    const A = "S: !word > S, Q; Q.: !quit > T; T.: !tick > T";
    expectRun(strategyOf({ A, B: "S: ?word > S, C; C.: ?close" }), "A!word B?word A!quit B?close");
  });

  test("keeps the order between signals", () => {
    const A = "I: > X, Y; X: !x !y > I; Y: !y !x > I";
    const B = "I: !ready > X, Y; X: ?x > I; Y: ?y > I";
    expectRun(strategyOf({ A, B }, PAIR), "A!y A!x B!ready B?y B!ready B?x");
  });

  test("lets its user grant or refuse, and grants as a rule", () => {
    const { stances } = strategyOf({
      A: "S: !req > R, G; R.: ?refuse > S; G.: ?grant !word > S",
      B: "S: ?word > S",
    });
    expect(stances[1]!.turns.map(turnText)).toEqual(["A?grant", "A?refuse"]);
  });

  test("does not let a busy direction starve the other", () => {
    const A = "I.: > X, Y; X: !x > I; Y: ?y > I";
    const B = "I.: > X, Y; X: ?select ?x !ok > I; Y: !y > I";
    expect(busyRun(strategyOf({ A, B }, PAIR))).toEqual(expect.arrayContaining(["B?x", "A?y"]));
  });

  test("grants a bus to one master at a time, and to each in turn", () => {
    const master = "S.: !req@converter ?grant@converter !word !free@converter > S";
    const S = "I.: > X, Y, Z; X: ?word@L > I; Y: ?word@M > I; Z: ?word@N > I";
    const rule =
      "require forall s, t: s < t and grant(s) and grant(t) implies (exists u: s < u < t and free(u))";
    const run = busyRun(strategyOf({ L: master, M: master, N: master, S }, `data word: u8\n${rule}`));
    expect(run).toEqual(expect.arrayContaining(["L?grant", "M?grant", "N?grant"]));
    expect(run.filter((turn) => /grant|free/.test(turn)).join(" ")).not.toMatch(/grant .\?grant/);
  });
});

describe("warnings", () => {
  const ANSWERS = "K, E; K: !okay > S; E: !error > S";
  test.each<[Views, string | undefined, string]>([
    [
      { A: "S: !byte > S", B: "S: ?word > S" },
      BYTES,
      "if A stops after this, some of 'byte' stays in the converter",
    ],
    [
      { A: "S: !word ?okay > S", B: `S: ?word > ${ANSWERS}` },
      undefined,
      "A is given 'okay' ahead, though B may then send 'error' instead",
    ],
    [
      { A: "S: !word*2 > K, E; K: ?okay > S; E: ?error > S", B: `S: ?word > ${ANSWERS}` },
      undefined,
      "A gets one answer for several of B's, which is 'error' if any of them is",
    ],
    [
      { A: "S: !word*3 ?okay > S", B: "S: ?word*2 !okay > S" },
      "data word: u8\nnever speculate okay",
      "A is given 'okay' before B has had all of its 'word'",
    ],
    [
      { A: "S: !word > K, E; K: ?okay > S; E: ?error > S", B: "S: ?word*2 !okay > S" },
      "data word: u8\nnever speculate okay",
      "the converter makes up 'error' for A where it has no 'okay' to hand on",
    ],
    [
      { A: "I: > X, Y; X: !x > I; Y: ?y > I", B: "I: > X, Y; X: ?select ?x > I; Y: !y > I" },
      PAIR,
      "B is given 'select' when it may be sending 'y'",
    ],
    [{ A: "S: !x > S", B: "I: > X, Y; X: ?x > I; Y: ?y > I" }, PAIR, "the data 'y' is never given to B"],
    [
      { A: "S: !word > S", B: `S: ?word > ${ANSWERS}` },
      undefined,
      "B answers 'word' with 'okay' or 'error', and is given the next one either way",
    ],
  ])("%#", (views, glue, message) => {
    expect(strategyOf(views, glue).warnings.map(({ message }) => message)).toContain(message);
  });

  test.each<[string, Views]>([
    [
      "signals that may cross",
      { A: "I: > X, Y; X: !x > I; Y: ?y > I", B: "I: > X, Y; X: ?x > I; Y: !y > I" },
    ],
    ["a marked retry", { A: "S: !word ?ack > S", B: "S: ?word > K, N; K: !ack > S; N: !nack ?word+ > K, N" }],
    [
      "a request ahead, where the sender could leave instead",
      { A: "S.: !req !word*2 > S, Q; Q.: !bye", B: "S.: ?req ?word > S, Q; Q.: ?bye" },
    ],
    ["an answer ahead that is sure to come", { A: "S: !word ?ack !word ?ack > S", B: "S: ?word*2 !ack > S" }],
  ])("there is none for %s", (_, views) => {
    expect(strategyOf(views).warnings).toEqual([]);
  });
});
