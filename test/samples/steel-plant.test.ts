// The steel plant's schedules and generated C, against a simulation of its physics that shares nothing with the model.
import { beforeAll, expect, test } from "@jest/globals";
import { join } from "node:path";
import { schedule } from "../../src/index.js";
import { byName, ROOT, run, sample, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";

/** Every quality of the order, and the step from its end to its beginning. */
const BATCHES = 8;
const SOURCES = join(ROOT, "test/samples/steel-plant");
const COMPILE =
  "cc -std=c99 -Wall -Wextra -Wconversion -Werror -fsanitize=address,undefined -fno-sanitize-recover=all -I.".split(
    " ",
  );

/** The sample with other values for some of its constants. */
function plantWith(constants) {
  return Object.entries(constants).reduce((text, [name, value]) => {
    const definition = new RegExp(`(?<=^const \\w+ ${name} = )\\w+`, "m");
    expect(text).toMatch(definition);
    return text.replace(definition, value);
  }, sample("steel-plant.xta"));
}

const plan = (constants, options = {}) =>
  schedule(plantWith(constants), { name: "steel-plant.xta", ...options });

test("the sample of 60 batches differs from the small one in that number only", () => {
  expect(sample("steel-plant-60.xta")).toBe(plantWith({ BATCHES: 60 }));
});

test("no schedule exists where steel cools sooner than it can be made", async () => {
  expect((await plan({ BATCHES: 2, DEADLINE: 49 })).status).toBe("infeasible");
});

describeWith(["gcc"], "the steel plant's physics", () => {
  let folder, planned;
  beforeAll(async () => {
    planned = await plan({ BATCHES }, { targets: ["c"], timeUnit: "1min" });
    folder = scratch(byName(planned.code));
    succeed(folder, [...COMPILE, "-c", join(SOURCES, "plant.c")]);
    succeed(folder, [
      ...COMPILE,
      "plant.o",
      join(SOURCES, "controller.c"),
      "steel_plant.c",
      "-o",
      "controller",
    ]);
    succeed(folder, [...COMPILE, "plant.o", join(SOURCES, "operator.c"), "-o", "operator"]);
  });

  function outcome(command, input = "") {
    const { stdout, stderr, status } = run(folder, command.map(String), {
      input,
      env: { ASAN_OPTIONS: "detect_leaks=0" },
    });
    expect(stderr).toBe("");
    expect(status).toBe(stdout.includes("fault") ? 1 : 0);
    return stdout.trim();
  }

  /** Gives the plant commands such as `{ time: 4, name: "roll_right[6]" }`, in the order of their times. */
  function operate(batches, commands) {
    const lines = commands
      .toSorted((a, b) => a.time - b.time)
      .map(({ time, name }) => `${time} ${name.match(/\w+/)} ${name.match(/\d+/) ?? 0}\n`);
    return outcome(["./operator", batches], lines.join(""));
  }

  const script = (text) =>
    Array.from(text.matchAll(/(\d+) ([\w[\]]+)/g), ([, time, name]) => ({ time: Number(time), name }));

  test("the generated program casts the whole order, with no overrun", () => {
    expect(planned).toMatchObject({ status: "optimal", cost: 48 + BATCHES * 24 + 6 });
    expect(outcome(["./controller", BATCHES])).toBe(`${BATCHES} batches cast`);
    expect(operate(BATCHES, planned.commands)).toBe(`${BATCHES} batches cast`);
  });

  test("that schedule uses both tracks, both cranes and every machine", () => {
    const wanted = ["pour[1]", "pour[2]", "pick_up[0]", "pick_up[1]"];
    const machines = [1, 2, 3, 4, 5].map((machine) => `machine_on[${machine}]`);
    expect(planned.commands.map(({ name }) => name)).toEqual(
      expect.arrayContaining([...wanted, ...machines]),
    );
  });

  test("a caller that is a second late for a turn breaks the casting off", () => {
    const { time } = planned.commands.filter(({ name }) => name === "turn")[3];
    expect(outcome(["./controller", BATCHES, 60 * time, 1])).toBe(
      `fault at ${time}:00: there is a gap in casting`,
    );
  });

  test("a caller that is late with the first ladle is told so, and rolls it away while it is being filled", () => {
    expect(outcome(["./controller", BATCHES, 0, 30])).toBe(
      "command 0 is 30 s late\nfault at 4:00: no ladle stands there",
    );
  });

  test("the loss of one command is noticed, whatever its channel", () => {
    const lastOfEach = new Map(planned.commands.map((command) => [command.name.match(/\w+/)[0], command]));
    expect(lastOfEach.size).toBe(10);
    for (const lost of lastOfEach.values()) {
      const rest = planned.commands.filter((command) => command !== lost);
      expect(`${lost.name}: ${operate(BATCHES, rest)}`).toContain("fault");
    }
  });

  const TREATED =
    "0 pour[2] 4 roll_right[6] 6 machine_on[4] 18 machine_off[4] 18 roll_right[7] 20 roll_right[8] 22 machine_on[5]";
  const CARRIED = `36 roll_left[9] 0 drive_north[1] 1 drive_north[1] 2 drive_north[1]
    38 pick_up[1] 40 drive_south[1] 41 drive_south[1] 42 drive_south[1] 43 put_down[1]`;
  const HELD = `${TREATED} 36 machine_off[5] ${CARRIED}`;
  const CLEARED = "95 pick_up[1] 97 drive_north[1] 98 put_down[1]";

  test("a batch that is cast at its very deadline is good", () => {
    expect(operate(1, script(`${HELD} 70 turn 94 turn ${CLEARED}`))).toBe("1 batches cast");
  });

  test.each([
    ["two ladles collide", "0 pour[1] 4 roll_right[0] 6 pour[1] 10 roll_right[0]"],
    ["two ladles collide", "0 pour[1] 4 roll_right[0] 5 pour[1]"],
    [
      "two ladles collide",
      "0 pour[1] 4 roll_right[0] 6 roll_right[1] 6 pour[1] 8 pick_up[0] 10 roll_right[0] 12 roll_right[1] 14 put_down[0]",
    ],
    ["the cranes collide", "0 drive_south[0] 0 drive_north[1] 1 drive_south[0] 1 drive_north[1]"],
    [
      "the cranes collide",
      "0 drive_south[0] 1 drive_south[0] 1 drive_north[1] 2 drive_south[0] 2 drive_north[1]",
    ],
    ["the crane is busy", `${HELD} 44 drive_north[1]`],
    ["no ladle stands there", "0 pour[1] 4 roll_right[6]"],
    ["no ladle stands there", "0 pour[1] 4 roll_right[0] 5 machine_on[1]"],
    ["a ladle runs off its track", `${TREATED} 36 machine_off[5] 36 roll_right[9]`],
    ["the ladle is under treatment", `${TREATED} 30 roll_left[9]`],
    ["a batch has followed no recipe", `${TREATED} 35 machine_off[5] ${CARRIED} 45 turn`],
    [
      "a batch is cast out of order",
      `0 pour[2] 4 roll_right[6] 6 roll_right[7] 8 roll_right[8] 10 machine_on[5] 32 machine_off[5] ${CARRIED} 45 turn`,
    ],
    ["a batch has missed its deadline", `${HELD} 71 turn`],
    ["a crane hits the turning turret", `${HELD} 44 turn`],
    ["the turret turns before its ladle is empty", `${HELD} 45 turn 68 turn`],
    ["there is a gap in casting", `${HELD} 45 turn 69 turn`],
    ["a full ladle is put in the storage", `${HELD} 45 pick_up[1] 47 drive_north[1] 48 put_down[1]`],
  ])("it notices that %s (%#)", (fault, commands) => {
    expect(operate(2, script(commands))).toMatch(new RegExp(`^fault at [\\d:]+ ${fault}$`));
  });

  test("it notices a ladle that is left behind, and a model whose cranes are too fast", async () => {
    expect(operate(1, script(`${HELD} 45 turn 69 turn`))).toContain("a ladle has not been stored");
    expect(operate(1, (await plan({ BATCHES: 1, HOIST: 1 })).commands)).toContain("the crane is busy");
  });

  test("without its guides the model sends a crane ahead, and the plant can follow that too", async () => {
    const { status, cost, commands } = await plan({ BATCHES: 1, GUIDED: false });
    expect({ status, cost }).toEqual({ status: "optimal", cost: 45 + 24 + 6 });
    expect(operate(1, commands)).toBe("1 batches cast");
  });
});
