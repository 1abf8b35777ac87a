// Aircraft landing: the sample, the reader, and optima against a search over all landing times.
import { readFileSync } from "node:fs";
import { describe, expect, test } from "@jest/globals";
import fc from "fast-check";
import type { Schedule, ScheduleOptions, Task } from "../../../src/scheduler/result.js";
import { findSchedule } from "../../../src/scheduler/schedule.js";
import { decode } from "../../../src/text/decode.js";

const sample = readFileSync(new URL("../../../samples/landing.txt", import.meta.url), "utf8");

function land(content: string | Uint8Array, options: Partial<ScheduleOptions> = {}): Promise<Schedule> {
  return findSchedule(decode(content, "planes.txt"), {
    format: "airland",
    watch: () => undefined,
    ...options,
  });
}

/** A plane's numbers as in the file: appearance, earliest, target, latest, two costs, and the separations. */
type Row = readonly number[];
type Landing = Pick<Task, "start" | "resource">;

const costOf = ([, , target, , early, late]: Row, time: number): number =>
  time < target! ? early! * (target! - time) : late! * (time - target!);

function fitsAfter(rows: readonly Row[], before: readonly Landing[], { start, resource }: Landing): boolean {
  const plane = before.length;
  const isClear = (other: Landing, index: number): boolean =>
    other.resource !== resource ||
    start - other.start >= rows[index]![6 + plane]! ||
    other.start - start >= rows[plane]![6 + index]!;
  return rows[plane]![1]! <= start && start <= rows[plane]![3]! && before.every(isClear);
}

function cheapestByTrial(rows: readonly Row[], runways: number): number | null {
  let best = Infinity;
  const extend = (before: readonly Landing[], cost: number): void => {
    const row = rows[before.length];
    if (cost >= best) return;
    if (row === undefined) return void (best = cost);

    for (let start = row[1]!; start <= row[3]!; start++) {
      for (let resource = 0; resource < runways; resource++) {
        if (fitsAfter(rows, before, { start, resource }))
          extend([...before, { start, resource }], cost + costOf(row, start));
      }
    }
  };
  extend([], 0);
  return best === Infinity ? null : best;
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
    expect(cheapestByTrial(rows, Math.min(runways, 3))).toBe(cost);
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
    ["with // for comments", sample.replace(/#/g, "//")],
  ])("reads the same %s", async (_, content) => {
    expect((await land(content)).cost).toBe(47);
  });
});

test("random problems have the optimum that trying all times finds, with and without the guide", async () => {
  const upTo = (most: number): fc.Arbitrary<number> => fc.noBias(fc.nat(most));
  const several = <T>(item: fc.Arbitrary<T>, length: number): fc.Arbitrary<T[]> =>
    fc.array(item, { minLength: length, maxLength: length });

  // Separations are by kind, and free to be zero, to be one-sided and to break the triangle inequality.
  const plane = fc.tuple(upTo(2), upTo(4), upTo(3), upTo(5), upTo(3));
  const problem = fc.tuple(several(plane, 5), several(upTo(5), 9), upTo(1)).map(([planes, gaps, extra]) => ({
    runways: 1 + extra,
    rows: planes.map(([kind, earliest, lead, slack, price]) => [
      ...[0, earliest, earliest + lead, earliest + lead + slack],
      ...(price === 0 ? [0.5, 4] : [2, 1.25]),
      ...planes.map(([other]) => gaps[3 * kind + other]!),
    ]),
  }));

  const optima = new Set<number | null>();
  for (const { rows, runways } of fc.sample(problem, { seed: 2000, numRuns: 100 })) {
    const text = `${rows.length} 0\n${rows.map((row) => row.join(" ")).join("\n")}`;
    const optimum = cheapestByTrial(rows, runways);
    optima.add(optimum);

    for (const guide of [true, false]) {
      const { cost, tasks } = await land(text, { runways, guide });
      expect({ text, runways, guide, cost }).toEqual({ text, runways, guide, cost: optimum });
      if (tasks === undefined) continue;

      expect(tasks.every((task, index) => fitsAfter(rows, tasks.slice(0, index), task))).toBe(true);
      expect(tasks.reduce((sum, { job, start }) => sum + costOf(rows[job]!, start), 0)).toBe(optimum);
    }
  }
  expect(optima).toContain(null);
  expect(optima.size).toBeGreaterThan(15);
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
