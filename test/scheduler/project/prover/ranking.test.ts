// The order in which variables are branched on.
import { expect, test } from "@jest/globals";
import { Ranking } from "../../../../src/scheduler/problems/project/prover/engine/ranking.js";

test("a variable that several resources enlist is ranked once, and crowds out no other", () => {
  const ranking = new Ranking();
  const variables = Array.from({ length: 100 }, (_, place) => place + 1);
  for (const variable of variables) ranking.admit(variable);
  for (const variable of [...variables, ...variables]) ranking.enlist(variable, 1 - variable / 100);

  const ranked: number[] = [];
  for (; ranking.top !== 0; ranking.pop()) ranked.push(ranking.top);
  expect(ranked).toEqual(variables);
});
