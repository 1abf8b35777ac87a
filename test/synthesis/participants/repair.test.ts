// What a repair adds, and how it is written into the user's own file.
import { expect, test } from "@jest/globals";
import { implement } from "../../../src/index.js";
import { seeded } from "../../../src/machine/random.js";
import { Effort } from "../../../src/scenario/checks/effort.js";
import { flatten } from "../../../src/scenario/flatten.js";
import { analyse, analysisWith } from "../../../src/synthesis/participants/analysis.js";
import { edited, Edits } from "../../../src/synthesis/participants/edits.js";
import { repair } from "../../../src/synthesis/participants/repair.js";
import { randomDiagram } from "../../scenario/random-diagrams.js";

const lines = (text) => `${text.replaceAll("; ", "\n")}\n`;
const repaired = async (text, options = {}) => (await implement(text, { ...options, repair: true })).repaired;

test.each([
  [
    "sequenceDiagram; opt late; A->>B: x; end; B->>A: y",
    "sequenceDiagram; alt late; A->>B: x; else; A->>B: not late; end; B->>A: y",
  ],
  [
    "sequenceDiagram; loop more; A->>B: x; end; B->>C: y",
    "sequenceDiagram; loop more; A->>B: x; end; A->>B: done more; B->>C: y",
  ],
  [
    "sequenceDiagram; alt a; L->>M: m; L->>L: p; M->>N: n; else b; L->>M: m; L->>L: q; end",
    "sequenceDiagram; alt a; L->>M: m (a); L->>L: p; M->>N: n; else b; L->>M: m; L->>L: q; end",
  ],
  [
    "@startuml; ' kept; break no [such] key!; A -[#red]> C: x; end; note over B: kept; B -> A: y; @enduml",
    "@startuml; ' kept; break no [such] key!; A -[#red]> C: x; end; A -> B : not no such key; note over B: kept; B -> A: y; @enduml",
  ],
])("%s", async (before, after) => {
  expect((await repaired(lines(before))).replace(/^ +/gm, "")).toBe(lines(after));
});

test("a page keeps its other text, and a diagram that needs nothing comes back as it is", async () => {
  const page = (extra) =>
    `# Title\n\n> \`\`\`mermaid\n> sequenceDiagram\n> loop\n>   A->>B: x\n> end${extra}\n> B->>A: y\n> \`\`\`\n\nMore.\n`;
  expect(await repaired(page(""), { name: "a.md" })).toBe(page("\n> A->>B: done"));
  expect(await implement(page("\n> A->>B: done"), { name: "a.md", repair: true })).toMatchObject({
    repairs: [],
    repaired: page("\n> A->>B: done"),
  });
});

test("an included part that changes is written out in its place", async () => {
  const files = { "docs/loop.iuml": "loop\nA -> B: x\nend\n", "docs/same.iuml": "B -> A: y\n" };
  const text = "@startuml\n!include loop.iuml\n!include same.iuml\n@enduml\n";
  expect(await repaired(text, { name: "docs/main.puml", include: (path) => files[path] })).toBe(
    "@startuml\nloop\nA -> B: x\nend\nA -> B : done\n!include same.iuml\n@enduml\n",
  );
});

test("a scenario of our own is written anew, and keeps its data", async () => {
  const text = lines(
    "agent A, B; data x: u8; node X { A -> B: x }; node Y { B -> A: y }; start X; X -> X, Y; end Y",
  );
  const result = await implement(text, { repair: true });
  expect(result.repairs).toMatchObject([{ kind: "message", from: "A", to: "B", label: "Y" }]);
  expect(result.repaired).toContain("data x: u8");
  expect((await implement(result.repaired)).status).toBe("synthesised");
});

test("no smaller set of announcements and tags repairs a random diagram", () => {
  const watch = () => undefined;
  const effort = new Effort(Infinity, watch);
  const sizes = new Set();
  for (let seed = 1; seed <= 120; seed++) {
    const drawn = randomDiagram(seeded(seed), { length: 2, kinds: ["alt", "opt", "loop"], oddities: false });
    const hmsc = flatten({ ...drawn, notation: "z120" });
    const analysis = analyse(hmsc, watch);
    const { edits, isFewest } = repair(analysis, watch);
    if (!isFewest || edits.length < 2 || edits.length > 3) continue;

    const maker = new Edits(hmsc);
    const all = new Set(
      [...analysis.plans].flatMap(([fork, plan]) =>
        plan.flatMap((steps, k) => {
          const { choice, successors } = hmsc.nodes[fork];
          const [from, { branch }] = [steps.at(-1)?.agent, hmsc.nodes[successors[k]]];
          const receives = hmsc.nodes.flatMap(({ msc }, node) =>
            msc.events.flatMap((event) => (event.kind === "receive" ? [[event, node]] : [])),
          );
          return [
            ...hmsc.participants.flatMap((to) =>
              from && to !== from ? maker.announcement(choice, branch, from, to) : [],
            ),
            ...receives.map(([event, node]) => maker.tag(choice, branch, event, node)),
          ];
        }),
      ),
    );
    const smaller =
      edits.length === 2
        ? [...all].map((one) => [one])
        : [...all].flatMap((one, k) => [...all].slice(k).map((other) => [...new Set([one, other])]));
    const works = (some) => analysisWith(edited(hmsc, some), analysis.plans, effort).conflicts.length === 0;
    expect([seed, smaller.some(works)]).toEqual([seed, false]);
    sizes.add(edits.length);
  }
  expect([...sizes].sort()).toEqual([2, 3]);
});

const labelsOf = ({ repairs }) => repairs.map(({ from, to, label }) => `${from}>${to} ${label}`);

test("whoever was just asked decides, in either order of the branches, unless another is named", async () => {
  const [miss, hit] = ["miss; App->>DB: query; App->>Cache: store", "hit; Cache->>App: value"];
  for (const [one, other] of [
    [miss, hit],
    [hit, miss],
  ]) {
    const text = lines(`sequenceDiagram; App->>Cache: lookup; alt ${one}; else ${other}; end`);
    const result = await implement(text, { repair: true });
    expect(labelsOf(result)).toEqual(["Cache>App miss"]);
    expect(result.warnings).toMatchObject([
      { line: 3, message: expect.stringMatching(/Cache decide.*App could/) },
    ]);

    const named = await implement(text, { repair: true, deciders: ["App"] });
    expect([labelsOf(named), named.warnings]).toEqual([["App>Cache hit"], []]);
    expect((await implement(named.repaired)).status).toBe("synthesised");
  }
});

test("the operators of a guard are spoken", async () => {
  const branch = (guard, k) => `${k ? "else" : "alt"} ${guard}; B->>B: b${k}; C->>D: c${k}`;
  const text = `sequenceDiagram; ${["n > 0", "n <= -1", "n == 0 && !ok"].map(branch).join("; ")}; end`;
  expect(labelsOf(await implement(lines(text), { repair: true }))).toEqual([
    "B>C n above 0",
    "B>C n at most minus 1",
    "B>C n is 0 and not ok",
  ]);
});

test("a tagged message keeps its type and its hooks when the repaired diagram is implemented", async () => {
  const text = lines(
    "sequenceDiagram; alt a; L->>L: y; L->>M: m(code: u16); M->>N: p; else b; L->>L: z; L->>M: m(code: u16); M->>N: q; end",
  );
  const hooksOf = ({ code }) => code.find(({ name }) => name === "l.ts").text.match(/make\w+\??\(/g);
  const first = await implement(text, { repair: true, targets: ["ts"] });
  expect(labelsOf(first)).toEqual([expect.stringMatching(/^L>M m\(code: u16\) \(/)]);
  expect(hooksOf(await implement(first.repaired, { targets: ["ts"] }))).toEqual(hooksOf(first));
});

test.each([
  [
    "alt; [-> U: cancel; U -> W: stop; else; W -> U: done; end",
    /'cancel' comes from outside, and can cross 'done'/,
  ],
  [
    "C -> S: ask; alt; S -> C: reply; else lost; S ->x C: reply; C -> S: ask; end",
    /its 'reply' is lost, as if it knew/,
  ],
])("%s is warned of", async (text, message) => {
  const { warnings } = await implement(lines(`@startuml; ${text}; @enduml`), { repair: true });
  expect(warnings).toMatchObject([{ message: expect.stringMatching(message) }]);
});
