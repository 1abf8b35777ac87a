// Aircraft landing: the sample, the reader, and optima against a search over all landing times.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import type { Schedule, ScheduleOptions, Task } from "../../../src/scheduler/result.js";
import { findSchedule } from "../../../src/scheduler/schedule.js";
import { decode } from "../../../src/text/decode.js";
import { costOf, optimumOf, randomInstance, textOf, type Row } from "./oracle.js";

const sample = readFileSync(new URL("../../../samples/landing.txt", import.meta.url), "utf8");

function land(content: string | Uint8Array, options: Partial<ScheduleOptions> = {}): Promise<Schedule> {
  return findSchedule(decode(content, "planes.txt"), {
    format: "airland",
    watch: () => undefined,
    ...options,
  });
}

type Landing = Pick<Task, "start" | "resource">;

function fitsAfter(rows: readonly Row[], before: readonly Landing[], { start, resource }: Landing): boolean {
  const plane = before.length;
  const isClear = (other: Landing, index: number): boolean =>
    other.resource !== resource ||
    start - other.start >= rows[index]![6 + plane]! ||
    other.start - start >= rows[plane]![6 + index]!;
  return rows[plane]![1]! <= start && start <= rows[plane]![3]! && before.every(isClear);
}

describe("the sample", () => {
  const rows = sample
    .split("\n")
    .filter((line) => /^0/.test(line))
    .map((line) => line.split(/ +/).map(Number));

  test.each([
    [1, 47],
    [2, 1],
    [9, 0],
  ])("on %d runways costs %d", async (runways, cost) => {
    expect(optimumOf({ rows, runways: Math.min(runways, 3) })).toBe(cost);
    expect(await land(sample, { runways })).toMatchObject({ status: "optimal", cost, bound: cost });
  });

  test("lands two light planes ahead of the first heavy one, by commands on land[plane][runway]", async () => {
    const { tasks, commands, channels } = await land(sample);
    expect(commands.map(({ time, name }) => `${time} ${name}`)).toEqual([
      "8 land[1][0]",
      "10 land[2][0]",
      "12 land[0][0]",
      "15 land[3][0]",
      "21 land[4][0]",
    ]);
    expect(tasks![0]).toEqual({ job: 0, op: 0, resource: 0, start: 12, end: 12 });
    expect(channels).toEqual([{ name: "land", dimensions: [5, 1] }]);
  });

  test("takes a longer search without the guide", async () => {
    const [guided, plain] = [
      await land(sample, { runways: 2 }),
      await land(sample, { runways: 2, guide: false }),
    ];
    expect(plain.stats.explored).toBeGreaterThan(guided.stats.explored);
  });

  test.each([
    ["with tabs and Windows line ends", sample.replace(/ +/g, "\t").replace(/\n/g, "\r\n")],
    ["in UTF-16", Buffer.from(`\uFEFF${sample}`, "utf16le")],
    ["on one line", sample.replace(/#.*|\n/g, " ")],
    [
      "with points after whole numbers",
      sample.replace(/#.*/g, "").replace(/\d+(?![\d.])(?<!\.\d+)/g, "$&.00"),
    ],
    ["with // for comments", sample.replace(/#/g, "//")],
  ])("reads the same %s", async (_, content) => {
    expect((await land(content)).cost).toBe(47);
  });
});

test("random problems have the optimum that trying all times finds, with and without the guide", async () => {
  const optima = new Set<number>();
  for (let seed = 1000; seed < 1100; seed++) {
    const { rows: whole, runways } = randomInstance(seed, 5);
    const rows = whole.map((row) => row.with(4, row[4]! / 4));
    const optimum = optimumOf({ rows, runways });
    optima.add(optimum);

    for (const guide of [true, false]) {
      const { cost, tasks } = await land(textOf(rows), { runways, guide });
      expect({ seed, guide, cost: cost ?? Infinity }).toEqual({ seed, guide, cost: optimum });
      if (tasks === undefined) continue;

      expect(tasks.every((task, index) => fitsAfter(rows, tasks.slice(0, index), task))).toBe(true);
      expect(tasks.reduce((sum, { job, start }) => sum + costOf(rows[job]!, start), 0)).toBe(optimum);
    }
  }
  expect(optima).toContain(Infinity);
  expect(optima.size).toBeGreaterThan(15);
});

describe("costs near 2^53", () => {
  const far = 2 ** 28 - 1;
  const pair = (cost: number, otherCost: number): string =>
    `2 0\n0 0 0 ${far} 0 ${cost} 0 ${far}\n0 0 1 ${far} 0 ${otherCost} ${far - 1} 0`;

  test("are exact, though the order of targets costs more than that", async () => {
    expect(await land(pair(2 ** 24 + 1, 2 ** 31 - 1))).toMatchObject({ cost: (2 ** 24 + 1) * (far - 1) });
  });

  test("are refused beyond it", async () => {
    await expect(land(pair(2 ** 30, 2 ** 31 - 1))).rejects.toThrow("the largest that is computed exactly");
  });
});

describe("bad input", () => {
  test.each([
    ["1 0\n0 1 2 3 1,5 1 0", "planes.txt:2:9: error: expected a number, found '1,5'"],
    [
      "2 0\n0 1 2 3 1 1 0 4",
      "planes.txt:2:15: error: a file of 2 planes has 18 numbers, but this one has 10",
    ],
    ["1 0\n0 1 2 3 1 1 0\n7", "planes.txt:3:1: error: a file of 1 plane has 9 numbers, but this one has 10"],
    ["0 0", "planes.txt:1:1: error: the number of planes must be a whole number, at least 1"],
    [
      "1 0\n0 1 9 3 1 1 0",
      "planes.txt:2:5: error: plane 0 has the target time 9, outside its window from 1 to 3",
    ],
    ["1 0\n0 1.5 2 3 1 1 0", "planes.txt:2:3: error: the earliest time must be a whole number"],
    ["1 0\n0 1 2 3 -1 1 0", "planes.txt:2:9: error: a cost must be from 0 to"],
    ["1 0\n0 1 2 3 0.1234567 1 0", "planes.txt:2:9: error: a cost has at most 6 decimals"],
    ["# nothing yet", "planes.txt:1:1: error: expected the number of planes"],
  ])("%j", async (text, message) => {
    await expect(land(text)).rejects.toThrow(message);
  });

  test.each([
    [{ goal: "true" }, "a landing problem takes no goal"],
    [{ runways: 0 }, "--runways must be a whole number, at least 1"],
    [{ runways: 1.5 }, "--runways must be a whole number, at least 1"],
  ])("the options %j", async (options, message) => {
    await expect(land(sample, options)).rejects.toThrow(message);
  });
});
