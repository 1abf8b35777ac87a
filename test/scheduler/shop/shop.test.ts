import { describe, expect, test } from "@jest/globals";
import { schedule, translate, type InputError } from "../../../src/index.js";
import { layoutOf } from "../../../src/scheduler/problems/layout.js";
import { readShop } from "../../../src/scheduler/problems/shop/reader.js";

const read = (text: string, format: "jobshop" | "fjsp") => {
  const { project, operations } = readShop({ name: "shop.txt", text }, format);
  const choices = project.activities.map(({ modes }) =>
    modes.map(({ uses, duration }) => `${uses[0].resource}:${duration}`),
  );
  return operations.map(({ job, op }, k) => `${job}.${op}=${choices[k].join("|")}`).join(" ");
};

const errorsIn = (text: string, format: "jobshop" | "fjsp") => {
  try {
    return read(text, format);
  } catch (error) {
    return (error as InputError).diagnostics.map(
      ({ line, column, message }) => `${line}:${column} ${message}`,
    );
  }
};

describe("a job shop", () => {
  test.each([
    ["plain", "2 2\n0 3 1 2\n1 4 0 1\n"],
    ["on one line", "2 2 0 3 1 2 1 4 0 1"],
    ["with wrapped lines", "2 2\n0 3\n1 2 1 4\n0 1\n"],
    ["with comments", "# 7 8\n2 2 # jobs\n0 3 1 2\n\n1 4 0 1 // last\n"],
    ["with figures in its heading", "2 2 840612802 398197754 7 7\n0 3 1 2\n1 4 0 1\n"],
    [
      "under a description",
      " +++++\n instance ab1\n +++++\n A 2x2 shop (Table 1, 5)\n 2 2\n 0 3 1 2\n 1 4 0 1\n +++++ EOF +++\n",
    ],
    [
      "in Taillard's tables",
      "Nb of jobs, Nb of Machines, Time seed\n 2 2 84061\nTimes\n3 2\n4 1\nMachines\n1 2\n2 1\n",
    ],
  ])("reads the same %s", (_, text) => {
    expect(read(text, "jobshop")).toBe("0.0=0:3 0.1=1:2 1.0=1:4 1.1=0:1");
  });

  test("may have jobs of different lengths, a line each", () => {
    expect(read("2 2\n0 3\n1 4 0 1 1 0\n", "jobshop")).toBe("0.0=0:3 1.0=1:4 1.1=0:1 1.2=1:0");
  });

  test.each([
    [
      "2 2\n1 3 2 2\n1 4 0 -1\n",
      [
        "2:5 a machine must be a whole number from 0 to 1, but is 2",
        expect.stringMatching(/^3:7 a duration must/),
      ],
    ],
    ["3 2\n0 3 1 2\n1 4 0 1\n", ["3:7 the file ends where a machine should follow"]],
    ["1 2\n0 3 1 2\n1 4 0 1\n", ["3:1 there are more numbers after the last of the 1 jobs"]],
    [
      "1 1\n0 3\n++++\ninstance b\n1 1\n0 4\n",
      expect.arrayContaining(["3:1 expected a number, found '++++'"]),
    ],
    ["1 2\n0 200000000 1 200000000\n", ["1:1 the durations add up to more than 268435455"]],
    [
      "1000000000 2\n",
      [expect.stringMatching(/^1:1 the number of jobs must be a whole number from 1 to 20000/)],
    ],
    ["2 2\nTimes\n3 2\n4\nMachines\n1 2\n2 1\n", ["2:1 the tables have 3 times and 4 machines"]],
  ])("is refused where it is wrong: %j", (text, errors) => {
    expect(errorsIn(text, "jobshop")).toEqual(errors);
  });
});

describe("a flexible job shop", () => {
  test.each(["2 2\n", "2 2 1.5\n", "2\t2\t2\n"])("counts its machines from 1, under %j", (heading) => {
    expect(read(`${heading}1 2 1 3 2 5\n2 1 2 4 1 1 1\n`, "fjsp")).toBe("0.0=0:3|1:5 1.0=1:4 1.1=0:1");
  });

  test.each([
    ["1 2\n1 2 0 3 2 5\n", ["2:5 a machine must be a whole number from 1 to 2, but is 0"]],
    ["1 2\n1 2 1 3 1 5\n", ["2:9 the operation names machine 1 twice"]],
    ["1 2\n1 0\n", [expect.stringMatching(/^2:3 the number of machines that an operation may use/)]],
  ])("is refused where it is wrong: %j", (text, errors) => {
    expect(errorsIn(text, "fjsp")).toEqual(errors);
  });
});

test.each([
  ["jobshop", "2 2\n0 3 1 2\n1 4 0 1\n"],
  ["jobshop", "2 2\n0 3 1 2\n1 4 0\n"],
  // As many numbers as a landing problem of two planes has.
  ["jobshop", "2 4\n0 3 1 2 2 1 3 1\n1 4 0 1 3 3 2 2\n"],
  ["airland", "2 4\n0 1 2 3 1 1\n0 4\n0 1 2 3 1 1\n4 0\n"],
  ["airland", "2 0\n0 1 2 3 1 1 0 4\n0 1 2 3 1 1 4 0\n"],
  ["airland", "2 10\n54 129 155 559 1.5 1.5\n"],
  ["fjsp", "2 2\n1 2 1 3 2 5\n2 1 2 4 1 1 1\n"],
  ["fjsp", "2 2 1.5\n1 2 1 3\n2 5\n2 1 2 4 1 1 1\n"],
])("numbers alone are told to be %s: %j", (format, text) => {
  expect(layoutOf({ name: "input", text })).toBe(format);
});

test("a file that is both kinds of shop is not guessed", async () => {
  const text = "2 2\n1 1 1 3\n1 1 1 5\n";
  await expect(schedule(text)).rejects.toThrow("give --format jobshop or --format fjsp");
  expect((await schedule(text, { format: "fjsp" })).cost).toBe(8);
});

test.each([
  [
    "jobshop",
    "2 2\n0 3 1 2\n1 4 0 1\n",
    6,
    ["0.0 on 0: 0-3", "0.1 on 1: 4-6", "1.0 on 1: 0-4", "1.1 on 0: 4-5"],
  ],
  ["fjsp", "2 2\n1 2 1 3 2 5\n2 1 2 4 1 1 1\n", 5, ["0.0 on 0: 0-3", "1.0 on 1: 0-4", "1.1 on 0: 4-5"]],
])(
  "a %s has one schedule with its guide and without, and as UPPAAL's automata",
  async (_, text, cost, operations) => {
    for (const guide of [true, false]) {
      const result = await schedule(text, { guide });
      expect(result).toMatchObject({
        status: "optimal",
        cost,
        bound: cost,
        gap: 0,
        stats: { engine: guide ? "guide" : "zones" },
      });
      expect(
        result.tasks.map(
          ({ job, op, resource, start, end }) => `${job}.${op} on ${resource}: ${start}-${end}`,
        ),
      ).toEqual(operations);
    }
    expect(await schedule((await translate(text, { to: "uppaal" })).text)).toMatchObject({
      status: "optimal",
      cost,
    });
  },
);

test("a shop with more clocks than zones can hold is refused without its guide, and solved with it", async () => {
  const text = `4001 1\n${"0 2\n".repeat(4001)}`;
  await expect(schedule(text, { guide: false })).rejects.toThrow("priced zones take at most 4000 clocks");
  expect(await schedule(text)).toMatchObject({ status: "optimal", cost: 8002 });
});
