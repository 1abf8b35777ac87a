import { writeDiagram } from "../../../../src/scenario/formats/writers/write.js";
import { lineOf } from "../../../../src/text/source.js";
import { read } from "./runs.js";

/** Lines without their indentation, so that examples fit on few. */
const compact = (text) => text.trim().replace(/\s*\n\s*/g, " ¶ ");

function translate(from, source, to) {
  const { text, warnings } = writeDiagram(read(from, source), to);
  return {
    text: compact(text),
    warnings: warnings.map(({ span, message }) => `${lineOf(span)}: ${message}`),
  };
}

const plantUml = (from, source) =>
  translate(from, source, "plantuml").text.replace(/^.*participant \S+ ¶ | ¶ @enduml$/g, "");

const SHOP = `@startuml
title Shop
participant "Web shop" as S
C -> S : GET /items
alt in stock
  S --> C : list
else sold out
  S -> S : log
end
@enduml`;

describe("a diagram with fragments", () => {
  test.each([
    [
      "plantuml",
      `@startuml ¶ title Shop ¶ participant "Web shop" as S ¶ participant C ¶ C -> S : GET /items
       alt in stock ¶ S --> C : list ¶ else sold out ¶ S -> S : log ¶ end ¶ @enduml`,
    ],
    [
      "mermaid",
      `sequenceDiagram ¶ title Shop ¶ participant S as Web shop ¶ participant C ¶ C->>S: GET /items
       alt in stock ¶ S-->>C: list ¶ else sold out ¶ S->>S: log ¶ end`,
    ],
    [
      "mscgen",
      `# Shop ¶ msc { ¶ S [label="Web shop"], C; ¶ C => S [label="GET /items"];
       S alt C [label="in stock"] { ¶ S >> C [label="list"]; ¶ --- [label="sold out"]; ¶ S => S [label="log"]; ¶ }; ¶ }`,
    ],
    [
      "hmsc",
      `system Shop ¶ agent S, C ¶ data GET_items: {} ¶ data list: {}
       node L4 { ¶ C -> S: GET_items ¶ }
       // when in stock ¶ node L6 { ¶ S -> C: list ¶ }
       // when sold out ¶ node L8 { ¶ S: do log ¶ }
       start L4 ¶ L4 -> L6, L8 ¶ end L6, L8`,
    ],
  ])("in %s", (to, expected) => expect(translate("plantuml", SHOP, to).text).toBe(compact(expected)));

  test("in Z.120 its guards are conditions", () => {
    expect(translate("plantuml", SHOP, "z120").text).toContain(
      compact(`msc Shop; ¶ initial connect N0; ¶ N0: reference L4 connect N1, N2;
        N1: condition when (in_stock) connect N3; ¶ N2: condition when (sold_out) connect N4;`),
    );
  });

  test("only fragments make mscgen need xù", () => {
    expect(translate("plantuml", SHOP, "mscgen").warnings).toEqual([expect.stringMatching(/^5: .*xù/)]);
    expect(translate("plantuml", "group Login\nA -> B : x\nend", "mscgen").warnings).toEqual([]);
  });

  test.each([
    ["plantuml", "A -> B ** : new"],
    ["mermaid", "create participant B ¶ A->>B: new"],
  ])("%s keeps a creation", (to, expected) => {
    expect(translate("plantuml", "A -> B ** : new", to).text).toContain(expected);
  });

  test("a break still leaves only the chart that is referred to", () => {
    const source =
      "@startuml\nref over A, B : Try\nA -> B : next\n@enduml\n@startuml Try\nbreak\nA -> B : no\nend\n@enduml";
    expect(plantUml("plantuml", source)).toBe(
      "group Try ¶ loop 1 time ¶ break ¶ A -> B : no ¶ end ¶ end ¶ end ¶ A -> B : next",
    );
  });

  test("a branch that a repair has made a chart is written from the nodes", () => {
    const hmsc = read("plantuml", "opt wanted\nA -> B : x\nend");
    const { msc } = read("plantuml", "A -> B : skipped").nodes.find((node) => !node.isJunction);
    const nodes = hmsc.nodes.map((node) =>
      node.branch?.isBypass ? { ...node, msc, isJunction: false } : node,
    );
    expect(writeDiagram({ ...hmsc, nodes }, "hmsc").text).toContain("A -> B: skipped");
    expect(writeDiagram({ ...hmsc, nodes }, "z120").text).toContain("out skipped,0 to B;");
  });

  test("labels become distinct words, and keywords are avoided", () => {
    const source = "converter -> env : a b\nenv -> converter : a_b\nenv -> converter : end";
    expect(translate("plantuml", source, "hmsc").text).toContain(
      "converter_ -> env: a_b_2 ¶ env -> converter_: a_b ¶ env -> converter_: end",
    );
    expect(translate("plantuml", source, "z120").text).toContain(
      "out a_b_2,0 to env_; ¶ in a_b,1 from env_; ¶ in end_,2",
    );
  });
});

/** Each node is one arrow, which has the node's name in lower case. */
function graph(edges) {
  const nodes = [...new Set(edges.match(/\b[A-Z]\d*\b/g))].map(
    (name) => `node ${name} { p -> q: ${name.toLowerCase()} }`,
  );
  return ["agent p, q", "start A", ...edges.split("; "), ...nodes].join("\n");
}

describe("a graph becomes fragments", () => {
  const shapeOf = (edges) =>
    plantUml("hmsc", graph(edges))
      .replace(/group \w+ ¶ (.*?) ¶ end/g, "$1")
      .replace(/p -> q : |¶ /g, "");

  test.each([
    ["A -> B, C; B -> D; C -> D; end D", "a alt B b else C c end d"],
    ["A -> B, C; B -> C; end C", "a opt B b end c"],
    ["A -> B, C; B -> B, C; end C", "a loop B b end c"],
    ["A -> B; B -> A, C; end C", "loop 1..* a b end c"],
    ["A -> B, C, D; B -> B, C, D; C -> B, C, D; end D", "a loop alt B b else C c end end d"],
    ["A -> B; B -> B, C; C -> A, D; end D", "loop 1..* a loop 1..* b end c end d"],
  ])("%s", (edges, expected) => expect(shapeOf(edges)).toBe(expected));

  test("runs that never end are warned of", () => {
    const edges = "A -> B, C, D; C -> C; end D";
    expect(shapeOf(edges)).toBe("a alt B b else C loop C c end else D d end");
    expect(translate("hmsc", graph(edges), "plantuml").warnings).toEqual([
      expect.stringContaining("7: a run gets stuck after 'B'"),
      expect.stringContaining("8: a run that comes to 'C' never ends"),
    ]);
    expect(translate("hmsc", graph("A -> A"), "z120").warnings).toEqual([
      expect.stringContaining("no end is marked"),
    ]);
  });

  test("a tangle is refused", () => {
    const names = Array.from({ length: 40 }, (_, k) => `N${k}`);
    const edges = names.map((name, k) => `${name} -> ${[1, 3, 7, 12].map((step) => names[(k + step) % 40])}`);
    expect(() => translate("hmsc", graph(`A -> N0; ${edges.join("; ")}; end N5`), "mermaid")).toThrow(
      /^test:1:1: .*too tangled/,
    );
  });
});

function chart(lifelines) {
  const instances = Object.entries(lifelines).map(
    ([name, events]) => `${name}: instance; ${events} endinstance;`,
  );
  return `msc Chart;\n${instances.join("\n")}\nendmsc;`;
}

describe("a drawing", () => {
  const GATHER = {
    A: "out x to C;",
    B: "out y to C;",
    C: "concurrent; in x from A; in y from B; endconcurrent;",
  };
  const CROSSING = { A: "out x to B; in y from B;", B: "out y to A; in x from A;" };
  const OVERTAKING = { A: "out x to B; out y to B;", B: "in y from A; in x from A;" };

  test("has a par for its coregion", () => {
    expect(plantUml("z120", chart(GATHER))).toBe("par ¶ A -> C : x ¶ else ¶ B -> C : y ¶ end");
  });

  test("gets one order where no par fits", () => {
    const source = chart({
      A: "out x to B; out y to B;",
      B: "concurrent; in x from A; in y from A; endconcurrent;",
    });
    expect(plantUml("z120", source)).toBe("A -> B : x ¶ A -> B : y");
    expect(translate("z120", source, "mermaid").warnings).toEqual([
      expect.stringMatching(/^3: .*order of B's events/),
    ]);
  });

  test("has a receive moved up where two arrows cross", () => {
    expect(translate("z120", chart(CROSSING), "mermaid").warnings).toEqual([
      "3: arrows cannot cross in this notation, so B receives 'x' from A earlier than drawn",
    ]);
  });

  test("keeps overtaking arrows by slopes or views, or is refused", () => {
    const to = (notation) => translate("z120", chart(OVERTAKING), notation).text;
    expect(to("mscgen")).toContain('A => B [label="x", arcskip="2"]; ¶ A => B [label="y"]; ¶ |||;');
    expect(to("hmsc")).toContain("view B { ¶ A -> B: y ¶ A -> B: x ¶ }");
    expect(() => to("plantuml")).toThrow(/^test:2:\d+: error: arrows cross where A sends 'x' to B/);
  });

  test("keeps timers, times and orderings in Z.120, and has notes for them elsewhere", () => {
    const events = "starttimer t [5]; ¶ out x,0 to B before e0; ¶ time e0 [1,2)+[4,inf); ¶ out y,1 to lost;";
    const source = chart({ A: events.replaceAll("¶", ""), B: "in x,0 from A; label e0; action 'work';" });
    const { text, warnings } = translate("z120", source, "z120");
    expect(text).toContain(events);
    expect(warnings).toEqual([]);

    expect(plantUml("z120", source)).toContain("note over A : set t 5");
    expect(translate("z120", source, "plantuml").warnings).toEqual([
      expect.stringContaining("3: this notation cannot order the events of two lifelines"),
      expect.stringContaining("2: this notation has no timers"),
      expect.stringContaining("2: this notation has no time constraints"),
    ]);
  });

  test("keeps the times of references in Z.120", () => {
    const nodes =
      "N0: reference Chart time [1,2]; bottom top N1 [3,4]; connect N1; ¶ N1: reference Chart connect N2;";
    const source = `msc Top; initial connect N0; ${nodes.replace("¶", "")} N2: final; endmsc; ${chart(GATHER)}`;
    expect(translate("z120", source, "z120").text).toContain(nodes);
  });
});
