import { quicklySeeded } from "../../../src/machine/random.js";
import { bufferSizes, checkBounded } from "../../../src/scenario/checks/bounded.js";
import { mermaid, told, unlimited, z120 } from "./examples.js";

const sizesOf = (hmsc) =>
  bufferSizes(hmsc, unlimited)
    .map(({ from, to, size, isExact }) => `${from}${to} ${isExact ? "" : "at most "}${size ?? "unbounded"}`)
    .join(", ");

test("a message that piles up is named with its loop and the missing reply", () => {
  expect(told(checkBounded, mermaid("loop", "A->>B: x", "end"))).toEqual([
    {
      line: 2,
      message: "'A -> B: x' (line 2) can pile up without limit, since A can repeat it without hearing from B",
      steps: [
        "2: A sends 'x' to B, which is slow to take it",
        "1: the loop on line 1 comes round again, with nothing that makes A wait for B",
        "2: A sends 'x' to B again, and so on",
      ],
      repair: "add a reply 'B -> A' after 'x', or give the loop a count such as 1..3",
    },
  ]);
});

test.each([
  ["loop; A->>B: x; B->>A: ack; end", "AB 1, BA 1"],
  ["loop 5 times; A->>B: x; end", "AB 5"],
  ["loop; A->>B: x; B->>A: ack; A->>B: y; A->>B: z; end", "AB 3, BA 1"],
  ["loop; A->>B: x; opt; B->>A: ack; end; end", "AB unbounded, BA 1"],
  ["loop; A->>B: x; B->>C: y; end", "AB unbounded, BC unbounded"],
  ["loop; A->>B: x; B->>C: y; C->>A: z; end", "AB 1, BC 1, CA 1"],
  ["loop; C->>A: z; B->>C: y; A->>B: x; end", "CA 2, BC 2, AB 2"],
  ["loop; A->>B: x; B->>A: y; C->>D: z; D->>C: w; end", "AB 1, CD 1, BA 1, DC 1"],
  ["par; A->>B: x; B->>A: ack; A->>B: y; and; A->>B: z; end", "AB 2, BA 1"],
])("%s has the buffers %s", (text, sizes) => {
  expect(sizesOf(mermaid(...text.split("; ")))).toBe(sizes);
});

test("too many messages side by side give a marked upper bound", () => {
  const parts = Array.from({ length: 15 }, (_, k) => [
    k === 0 ? "par" : "and",
    "A->>B: x",
    "B->>A: y",
    "A->>B: z",
  ]);
  expect(sizesOf(mermaid(...parts.flat(), "end"))).toBe("AB at most 30, BA at most 15");
});

test("a graph with very many cycles, each chart of which is a round trip, is bounded", () => {
  const random = quicklySeeded(1);
  const positions = Array.from({ length: 60 }, (_, k) => k);
  const trip = (k) => {
    const first = random(7);
    const [a, b, c] = [first, first + 1 + random(3), first + 4 + random(3)].map((agent) => `P${agent % 7}`);
    return `msc T${k}; ${a}: instance; out x to ${b}; in z from ${c}; endinstance;
      ${b}: instance; in x from ${a}; out y to ${c}; endinstance;
      ${c}: instance; in y from ${b}; out z to ${a}; endinstance; endmsc;`;
  };
  const anywhere = `connect ${positions.map((k) => `L${k}`).join(", ")};`;
  const hmsc = z120(
    `msc H; initial connect J; J: ${anywhere}`,
    ...positions.map((k) => `L${k}: reference T${k} connect J;`),
    "endmsc;",
    ...positions.map(trip),
  );

  const { findings, undecided, buffers } = checkBounded(hmsc, unlimited);
  expect([findings, undecided]).toEqual([[], undefined]);
  expect(buffers.filter(({ size }) => !(size <= 7))).toEqual([]);
});
