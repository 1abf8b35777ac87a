// The table of states and the heap of waiting nodes, each against the plain collection that it stands for.
import { expect, test } from "@jest/globals";
import fc from "fast-check";
import { StateTable } from "../../src/search/state-table.js";
import { Waiting } from "../../src/zones/waiting.js";

test("the state table numbers states as a map would, and gives them back whole", () => {
  const ranges = [
    [5, 5],
    [-3, 4],
    [-(2 ** 31), 2 ** 31 - 1],
    [0, 1],
    [-32768, 32767],
    [2 ** 30, 2 ** 31 - 1],
  ] as const;
  const variables = ranges.map(([low, high]) => ({ name: "v", low, high, initial: low }));
  const table = new StateTable({ variables, processes: [], clocks: ["0"], channels: [], baseRate: 0 });
  const states = fc.sample(fc.tuple(...ranges.map(([min, max]) => fc.integer({ min, max }))), {
    seed: 1,
    numRuns: 2000,
  });

  const numbers = new Map([...new Set(states.map(String))].map((key, number) => [key, number]));
  const twice = [...states, ...states];
  expect(twice.map((state) => table.numberOf(Int32Array.from(state)))).toEqual(
    twice.map((state) => numbers.get(String(state))),
  );

  const unpacked = states.map((state) => {
    const into = new Int32Array(ranges.length);
    table.read(numbers.get(String(state))!, into);
    return [...into];
  });
  expect(unpacked).toEqual(states);
});

test("waiting nodes leave by lowest bound, and then by greatest depth", () => {
  const nodes = fc.sample(fc.tuple(fc.nat(30), fc.nat(5)), { seed: 1, numRuns: 1000 });
  const waiting = new Waiting();
  nodes.forEach(([bound, depth], node) => waiting.push(node, bound, depth));

  expect(nodes.map(() => nodes[waiting.pop()])).toEqual(nodes.toSorted((a, b) => a[0] - b[0] || b[1] - a[1]));
  expect(waiting.lowestBound).toBe(Infinity);
});
