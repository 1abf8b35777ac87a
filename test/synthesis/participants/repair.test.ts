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
