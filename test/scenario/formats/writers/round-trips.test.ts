import { pick, seeded } from "../../../../src/machine/random.js";
import { NOTATIONS } from "../../../../src/scenario/diagram.js";
import { flatten } from "../../../../src/scenario/flatten.js";
import { arrowStatement, writeDiagram } from "../../../../src/scenario/formats/writers/write.js";
import { randomDiagram, randomGraph } from "../../random-diagrams.js";
import { read, runsOf } from "./runs.js";

const EVENTS = 10;
const SEEDS = 40;

function written(hmsc, notation) {
  try {
    return writeDiagram(hmsc, notation);
  } catch (error) {
    if (/draws every arrow level/.test(error.message)) return undefined;
    throw error;
  }
}

describe.each(NOTATIONS)("%s, written and read back", (notation) => {
  test.each([
    ["fragments", (random, oddities) => randomDiagram(random, { oddities })],
    ["graphs", (random, oddities) => randomGraph(random, { oddities, branching: 2, messages: 2, charts: 5 })],
    [
      "charts",
      (random, oddities) => randomGraph(random, { oddities, charts: 1, messages: 5, overtaking: true }),
    ],
  ])("random %s have the same runs, unless there is a warning", (_, generate) => {
    let exact = 0;
    for (let seed = 1; seed <= SEEDS; seed++) {
      const hmsc = flatten(generate(seeded(seed), seed % 4 === 0));
      const { text, warnings } = written(hmsc, notation) ?? {};
      if (text === undefined) continue;

      const losses = warnings.map(({ message }) => message).filter((message) => !message.includes("xù"));
      const [before, after] = [hmsc, read(notation, text)].map((one) => runsOf(one, EVENTS));
      const lacking = (some, all) => some.filter((run) => !all.includes(run));
      if (losses.every((loss) => loss.includes("one order is written")))
        expect({ text, added: lacking(after, before) }).toEqual({ text, added: [] });
      if (losses.every((loss) => loss.includes("which fragments cannot say")))
        expect({ text, lost: lacking(before, after) }).toEqual({ text, lost: [] });
      if (losses.length === 0 && before.length > 0) exact++;
    }
    expect(exact).toBeGreaterThan(SEEDS / 5);
  });
});

const PIECES =
  String.raw`" ' ; # %% <b> </b> !include %getenv() */ /* \ end else note title as ** // -- __ "" ~ [[ ]] [ ] { } /' '/
  &amp; &#60; #35; <U+0041> $x wrap: : , -> ->> @enduml = == é 日本 😀 x 1 <br> | style ..`.split(/\s+/);

function awkward(random) {
  const pieces = Array.from({ length: 1 + random(5) }, () => pick(PIECES, random) + (random(2) ? " " : ""));
  return pieces.join("").trim();
}

function diagramWith([title, name, shown, guard, otherwise, label]) {
  const span = { source: { name: "test", text: "" }, start: 0, end: 0 };
  const body = [{ kind: "message", from: name, to: "B", label, span }];
  const operands = [guard, otherwise].map((text) => ({ guard: text, span, body }));
  const participants = [
    { name, span },
    { name: "B", title: shown, span },
  ];
  return {
    notation: "mermaid",
    name: title,
    span,
    participants,
    body: [{ kind: "alt", span, operands }],
    warnings: [],
  };
}

describe("users' text stays text", () => {
  const samples = Array.from({ length: 3 * SEEDS }, (_, seed) => {
    const random = seeded(seed + 1);
    return Array.from({ length: 6 }, () => awkward(random));
  });

  test.each(["plantuml", "mermaid", "mscgen"])("%s gives it back as it was", (notation) => {
    for (const texts of samples) {
      const { text, warnings } = writeDiagram(flatten(diagramWith(texts)), notation);
      if (warnings.some(({ message }) => message.includes("line break"))) continue;

      const { name, participants, body } = read(notation, text).diagram;
      const [first, second] = body[0].operands;
      const shown = participants.map((one) => (one.title ?? one.name).trim());
      const back = [
        notation === "mscgen" ? texts[0] : name,
        ...shown,
        first.guard,
        second.guard,
        first.body[0].label,
      ];
      expect({ text, back }).toEqual({ text, back: texts });
    }
  });

  test.each(["z120", "hmsc"])("%s makes words of it", (notation) => {
    for (const texts of samples.slice(0, SEEDS)) {
      const { text } = writeDiagram(flatten(diagramWith(texts)), notation);
      expect(runsOf(read(notation, text), 2)).toEqual([
        expect.stringMatching(/^send (\S+) B;\|receive \1 \S+;$/),
      ]);
    }
  });

  test.each([
    ["plantuml", "Web App", '"Web App" -> B : a <U+003C>b> "c"; #1'],
    ["mermaid", "Web App", 'Web App->>B: a #60;b> "c"#59; #35;1'],
    ["mscgen", "note", String.raw`"note" => B [label="a <b> \"c\"; #1"];`],
  ])("an arrow for a %s file", (notation, from, expected) => {
    expect(arrowStatement(notation, { from, to: "B", label: 'a <b> "c"; #1' })).toBe(expected);
  });
});
