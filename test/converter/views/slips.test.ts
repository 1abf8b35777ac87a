// What views and their glue may say, but probably do not mean.
import { describe, expect, test } from "@jest/globals";
import { synthesise } from "./drive.js";

const WORD = "data word: u8";

function loop(...arrows: string[]): string {
  return ["agent A, B", "start N", "node N {", ...arrows, "}", "N -> N", ""].join("\n");
}

/** Both pass a word from A to B, and then go on with their own arrows. */
function views(ofA: string[], ofB: string[]): Record<string, string> {
  return { A: loop("A -> B: word", ...ofA), B: loop("A -> B: word", ...ofB) };
}

describe("'never speculate' on a signal without a channel", () => {
  test.each<[string, Record<string, string>, RegExp]>([
    [
      "done",
      views(["B -> A: done"], ["B -> A: stored"]),
      /nothing that B sends leads to it, so the converter would make it up for A[^]*'map stored -> done'\. If it is meant to be made, write 'converter -> A: done'/,
    ],
    [
      "stored",
      views(["B -> A: done"], ["B -> A: stored"]),
      /it leads to nothing that A receives, so nothing would wait for it[^]*'map stored -> done'/,
    ],
    ["done", views(["B -> A: done"], []), /'map SIGNAL -> done'/],
  ])("is an error (%#)", (signal, texts, error) => {
    expect(() => synthesise(texts, `${WORD}\nnever speculate ${signal}\n`)).toThrow(error);
  });

  test.each<[string, Record<string, string>, string]>([
    ["a map", views(["B -> A: done"], ["B -> A: stored"]), "map stored -> done"],
    ["an arrow from the converter", views(["converter -> A: done"], []), ""],
  ])("is mended by %s", (_, texts, glue) => {
    expect(synthesise(texts, `${WORD}\nnever speculate done\n${glue}\n`)).toMatchObject({
      kind: "converter",
      warnings: [],
    });
  });
});

describe("a near miss", () => {
  test.each<[string, Record<string, string>, string, string]>([
    [
      "in case",
      views(["B -> A: ack"], ["B -> A: ACK"]),
      "'ACK', which B sends, does not pair with 'ack', which A receives",
      "'map ACK -> ack' pairs them",
    ],
    [
      "in direction",
      views(["B -> A: ack"], ["A -> B: ack"]),
      "'ack', which B receives, does not pair with 'ack', which A receives",
      "one of the arrows may point the wrong way",
    ],
  ])("%s is a warning", (_, texts, message, remedy) => {
    expect(synthesise(texts, `${WORD}\n`).warnings).toMatchObject([
      { message, hint: `the converter treats them as unrelated signals: ${remedy}` },
    ]);
  });

  test("is told where there is no converter too", () => {
    expect(
      synthesise({ A: loop("A -> B: word"), B: loop("A -> B: Word") }, "data word, Word: u8\n"),
    ).toMatchObject({
      kind: "defeat",
      warnings: [{ message: "'Word', which B receives, does not pair with 'word', which A sends" }],
    });
  });

  test("is none once it is mapped", () => {
    const texts = views(["B -> A: ack"], ["B -> A: ACK"]);
    expect(synthesise(texts, `${WORD}\nmap ACK -> ack\n`).warnings).toEqual([]);
  });
});

test("a 'data' line that one view lacks is named as the cause", () => {
  const defeat = synthesise({ A: `${loop("A -> B: word")}${WORD}\n`, B: loop("A -> B: word") });
  expect(defeat).toMatchObject({
    evidence: expect.arrayContaining([
      expect.objectContaining({
        message: expect.stringContaining(
          "'word' is data in the view of A, but that of B has no 'data' line for it (write 'data word: u8' there, or in the glue)",
        ),
      }),
    ]),
  });
});

test("data in the glue that no arrow carries is a warning", () => {
  expect(synthesise(views([], []), "data wrod: u8\n").warnings).toMatchObject([
    { message: "no arrow carries the data 'wrod'", hint: expect.stringContaining("'word'") },
  ]);
});
