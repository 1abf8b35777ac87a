import { expect, test } from "@jest/globals";
import { ModellingError, translate, verify } from "../../../src/index.js";
import { sample } from "../../support/files.js";

/** `P` starts in `a`, and `Q` listens on `c` and `all`. */
const game = (start, edges, listening = "q -> q { sync c?; }") =>
  `clock x; int[0, 1] n; chan c; broadcast chan all; urgent broadcast chan now;
process P() { state good, bad, ${start}; init a; trans ${edges}; }
process Q() { state q; init q; trans ${listening}; }
system P, Q;`;
const answers = async (text, ...formulas) => (await verify(text, { name: "m.xta", formulas })).queries;
const wins = async (text, ...objectives) =>
  (await answers(text, ...objectives.map((objective) => `control: ${objective}`))).map(
    ({ result }) => ({ satisfied: true, violated: false })[result],
  );

test.each([
  ["the earlier move wins", "a", "a -> good { guard x >= 1; }, a -u-> bad { guard x > 1; }", true, true],
  [
    "the environment wins a tie",
    "a",
    "a -> good { guard x >= 1; }, a -u-> bad { guard x >= 1; }",
    false,
    false,
  ],
  ["the environment may wait for ever", "a", "a -u-> good {}", false, true],
  ["an invariant forces it", "a { x <= 2 }", "a -u-> good {}", true, true],
  ["so does a strict one", "a { x < 2 }", "a -u-> good {}", true, true],
  ["so does an urgent location", "a; urgent a", "a -u-> good {}", true, true],
  ["so does a committed one", "a; commit a", "a -u-> good {}", true, true],
  ["so does an urgent channel", "a", "a -u-> good { sync now!; }", true, true],
  ["it may let its chance pass", "a { x <= 2 }", "a -u-> good { guard x < 2; }", false, true],
  ["the controller may leave the move to it", "a { x <= 2 }", "a -u-> good {}, a -> bad {}", true, true],
  ["the controller must move if nobody else can", "a { x <= 2 }", "a -> bad {}", false, false],
  ["the environment may loop without delay", "a", "a -> good {}, a -u-> a {}", false, true],
  ["the controller may too", "a { x <= 2 }", "a -> a {}, a -u-> bad { guard x >= 1; }", false, true],
])("%s", async (_, start, edges, reaches, avoids) => {
  expect(await wins(game(start, edges), "A<> P.good", "A[] !P.bad")).toEqual([reaches, avoids]);
});

test.each([
  ["->", "->", true],
  ["->", "-u->", false],
  ["-u->", "->", false],
])("a sender %s and a receiver %s are the controller's: %s", async (sender, receiver, expected) => {
  for (const channel of ["c", "all"]) {
    const text = game("a", `a ${sender} good { sync ${channel}!; }`, `q ${receiver} q { sync ${channel}?; }`);
    expect(await wins(text, "A<> P.good")).toEqual([expected]);
  }
});

test.each([
  ["A[ x < 2 U P.good ]", false],
  ["A[ x <= 2 U P.good ]", true],
  ["A[ x < 2 U x >= 2 ]", true],
  ["A[ P.a U P.bad ]", false],
  ["A[ P.a W P.bad ]", true],
  ["A[ x < 9 W P.bad ]", false],
])("where a move takes 2, %s is won: %s", async (objective, expected) => {
  expect(await wins(game("a", "a -> good { guard x >= 2; }"), objective)).toEqual([expected]);
});

test.each([
  ["a", "a -> good { guard x >= 2; }", "attained", 2],
  ["a", "a -> good { guard x > 2; }", "approached", 2],
  ["a { x <= 500 }", "a -u-> good { guard x >= 2; }", "attained", 500],
  ["a { x <= 9 }", "a -u-> good {}, a -> good { guard x >= 7; }", "attained", 7],
  ["a", "a -u-> a { guard n == 0; assign n = 1, x = 0; }, a -> good { guard x >= 20; }", "attained", 40],
])("from %s with %s, the least time is %s at %d", async (start, edges, kind, value) => {
  const [answer] = await answers(game(start, edges), "control_t*: A<> P.good");
  expect(answer).toMatchObject({ result: "satisfied", value, values: [{ kind, value }] });
});

test("a lost game has no least time, and safety cannot ask for one", async () => {
  const [text, formula] = [game("a", "a -u-> good {}"), "control_t*: A<> P.good"];
  expect(await answers(text, formula)).toEqual([{ formula, result: "violated" }]);
  await expect(answers(text, "control_t*: A[] P.a")).rejects.toThrow("needs a goal");
});

test("U and W may be names, and a strategy may have one", async () => {
  const text = `int U, W = 1; ${game("a", "a -> good { assign U = 1; }")}`;
  const formulas = [
    "control: A[ W U U ]",
    "strategy S = control: A[ forall (i : int[0, 1]) U <= i W not W ]",
  ];
  expect((await answers(text, ...formulas)).map(({ result }) => result)).toEqual(["satisfied", "satisfied"]);
});

test.each(["control:", "control: E<> P.a", "control: A[ P.a ]", "control: A[ U P.a ]"])(
  "'%s' is an error",
  async (formula) => {
    await expect(answers(game("a", "a -> good {}"), formula)).rejects.toThrow("after 'control:' comes");
  },
);

test("stopwatches are refused", async () => {
  const [{ result, reason }] = await answers(game("a { x' == 0 }", "a -> good {}"), "control: A<> P.good");
  expect([result, reason]).toEqual([
    "unsupported",
    expect.stringMatching(/^m.xta:2:\d+: games with stopwatches/),
  ]);
});

test("a modelling error comes with its run", async () => {
  const error = await answers(game("a", "a -u-> a { assign n++; }"), "control: A[] P.a").catch(
    (thrown) => thrown,
  );
  expect(error).toBeInstanceOf(ModellingError);
  expect(error.trace.final.variables.n).toBe(1);
});

test("the conveyor has the verdicts that its queries announce, also when it is translated", async () => {
  const [text, queries] = [sample("conveyor.xta"), sample("conveyor.q")];
  const announced = queries.match(/(?<=^\/\/ )(Satisfied|Violated)/gm).map((word) => word.toLowerCase());
  const translated = await translate(text, { queries, to: "xta" });
  for (const verification of [await verify(text, { queries }), await verify(translated.text)])
    expect(verification.queries.map(({ result }) => result)).toEqual(announced);
});
