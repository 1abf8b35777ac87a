// What is suggested where there is no converter.
import { expect, test } from "@jest/globals";
import { verdictOf, type Views } from "./games.js";

test.each<[string, Views, string, string[]]>([
  [
    "lifting 'never speculate' comes with its price",
    { A: "S: !x ?ack > S", B: "S: ?x*4 !ack > S" },
    "never speculate ack",
    [
      "remedy: there is a converter if 'never speculate' does not name 'ack', but A may then be given 'ack' before B has sent it",
    ],
  ],
  [
    "a retry, which loses nothing, comes before what loses data",
    { A: "S.: !x ?okay > S", B: "S: ?x > K, E; K: !okay > S; E: !error > S" },
    "never speculate okay",
    [
      "remedy: if the 'x' after this 'error' is a retry, write it there with 'again', and there is a converter",
      "remedy: there is a converter if 'never speculate' does not name 'okay', but A may then be given 'okay' where B sends 'error', so that what B rejects is lost",
    ],
  ],
  [
    "the answer on which the defeat rests is the suspect, even if it is listed first",
    { A: "S.: !x ?y > S", B: "S: ?x > E, R; E.: !error > S; R.: !y > S" },
    "",
    [
      "remedy: if the 'x' after this 'error' is a retry, write it there with 'again', and there is a converter",
    ],
  ],
  [
    "rules are named where they are the cause",
    { A: "S: !x > S", B: "S: ?select ?x > S" },
    "require forall s, t: s < t and select(s) implies not select(t)",
    ["without the rules, there would be a converter"],
  ],
  ["nothing is suggested that would not win", { A: "S: !x !y > S", B: "S: ?x*2 ?y > S" }, "", []],
])("%s", (_, views, glue, remedies) => {
  const verdict = verdictOf(views, `data x, y: u8\n${glue}`);
  const lines = verdict.kind === "defeat" ? verdict.evidence.map(({ message }) => message) : undefined;
  expect(lines?.filter((line) => /there (is|would be) a converter/.test(line))).toEqual(remedies);
});
