// Warnings of what the views provide for, and the converter never lets happen or never finishes.
import { expect, test } from "@jest/globals";
import type { Views } from "./games.js";
import { messagesOf, strategyOf } from "./runs.js";

const DATA = "data word, x, y, z: u8";
const EITHER_WAY = "I: > X, Y; X: !x > I; Y: ?y > I";
const TWO_WAYS = {
  A: "I.: > P, Q; P: !put !word > I; Q: !add !word > I",
  B: "I.: > P, Q; P: ?write ?word > I; Q: ?append ?word > I",
};

test.each<[string, Views, string, string, RegExp]>([
  [
    "a send that nobody receives",
    { A: EITHER_WAY, B: "S: !y > S" },
    "",
    "this converter never takes 'x', so A hangs if it sends one",
    /nobody receives it \('drop x' allows the loss\)$/,
  ],
  [
    "a send that no converter could serve",
    { A: "I: > X, Y; X: !x*2 !z > I; Y: ?y > I", B: "I: > X, Y; X: ?x ?z > I; Y: !y > I" },
    "",
    "this converter never takes 'x', so A hangs if it sends one",
    /^no converter serves it, since .* A always has 2 of 'x' to 1 of 'z'/,
  ],
  [
    "data that stalls",
    { A: EITHER_WAY, B: "I: > X, Y; X: ?select ?x > I; Y: !y > I" },
    "require forall s, t: s < t and select(s) implies not select(t)",
    "a point comes after which this converter never again hands 'x' from A to B",
    /^the run: A sends 'x'; B is given 'select'; B is given 'x'$/,
  ],
  [
    "a branch that is never used",
    TWO_WAYS,
    "",
    "B is never given 'append': 'put' and 'add' of A go out alike, with 'write'",
    /'map put -> write' and 'map add -> append'$/,
  ],
  [
    "a burst that is left open",
    { A: "S: !word ?ack > S", B: "S: ?word*4 !ack > S" },
    "",
    "if A stops, B may be left in the middle of a transaction",
    /^the run: A sends 'word'; B is given 'word'; A is given 'ack'$/,
  ],
  [
    "a retry that may cross its answer",
    { A: "S: !word > K, R; K.: ?ack > S; R: !word+ > K, R", B: "S: ?word !ack > S" },
    "",
    "A is given 'ack' when it may be sending 'word' again, so on a stream 'word' may be doubled or lost",
    /as 'word0' and 'word1'/,
  ],
  [
    "a refusal that may ask for a retry",
    { A: "S: !word > K, N; K: ?ack > S; N: ?nack > S", B: "S: ?word > S" },
    "",
    "A may be given 'ack' or 'nack' for 'word', and what it sends next counts as new either way",
    /mark the repeated 'word' with 'again'$/,
  ],
])("the first warning tells of %s", (_, views, glue, message, hint) => {
  expect(strategyOf(views, `${DATA}\n${glue}`).warnings[0]).toMatchObject({
    message,
    hint: expect.stringMatching(hint),
  });
});

test.each<[string, Views, string]>([
  ["branches that are mapped", TWO_WAYS, "map put -> write\nmap add -> append"],
  ["a send that is dropped", { A: "I: > X, Y; X: !x !z > I; Y: !x > I", B: "S: ?x > S" }, "drop z"],
  ["bursts that end together", { A: "S.: !word*4 > S", B: "S.: ?word*2 > S" }, ""],
  [
    "a burst that the converter can close",
    { A: "S.: !word > S", B: "S: ?begin > W; W: ?word > W, E; E.: ?last > S" },
    "",
  ],
])("there is no warning for %s", (_, views, glue) => {
  expect(messagesOf(strategyOf(views, `${DATA}\n${glue}`))).toEqual([]);
});
