import { expect, test } from "@jest/globals";
import { join } from "node:path";
import { sample, scratch } from "../../support/files.js";
import { describeWith } from "../../support/tools.js";
import { randomProgram } from "./random-programs.js";
import { monasSummary, ourSummary } from "./summaries.js";

const SEEDS = Number(process.env.MONA_SEEDS ?? 80);

describeWith(["mona"], "the real MONA", () => {
  const file = join(scratch(), "test.mona");
  const expectAgreement = (text: string): void =>
    expect({ text, ...ourSummary(text) }).toEqual({ text, ...monasSummary(text, file) });

  test("finds the same verdicts, states and shortest lengths for random files", () => {
    for (let seed = 0; seed < SEEDS; seed++) expectAgreement(randomProgram(seed));
  });

  test.each([
    "var1 $ where true; lastpos $; defaultwhere1(p) = p <= $; var2 A; all1 p: p in A => p + 1 notin A;",
    "var1 p, q; p = q + -2 % 5 & q = 7 - 2 * 3 + 4 / -2 * 2 + 2;",
    "var2 A; var1 p; p = max A + 1;",
    "var2 A, B; ex1 p, q where q > p: p in A & q in B;",
    "var2 A; var1 q; ex1 p where p in A: p = q;",
    "m2l-str; pred f(var1 p) = p > 0; all1 p: f(p + 1);",
    "m2l-str; pred f(var1 p) = p > 0; (ex1 p: f(p)) & all1 p: f(p + 1);",
  ])("agrees on %s", expectAgreement);

  test("accepts a file that declares events", () => {
    expect(monasSummary(sample("crane.mona"), file)).toMatchObject({ status: "satisfiable" });
  });
});
