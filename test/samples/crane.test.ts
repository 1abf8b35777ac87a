// The crane's tasks, built by the sample's Makefile, and judged by what they print.
import { describe, expect, test } from "@jest/globals";
import { join } from "node:path";
import { control } from "../../src/index.js";
import { ROOT, run, sample, scratch, succeed } from "../support/files.js";
import { describeWith } from "../support/tools.js";

const TSC = `TSC="${process.execPath}" "${join(ROOT, "node_modules/typescript/bin/tsc")}"`;
const PATIENCE = { timeout: 60_000 };

async function copyOfSample() {
  const { code } = await control(sample("crane.ctl"), { targets: ["c", "ts"] });
  const sources = [
    "crane.ctl",
    ...["Makefile", "main.c", "main.ts", "tsconfig.json"].map((name) => `crane/${name}`),
  ];
  const folder = scratch({
    "package.json": '{ "type": "module" }',
    ...Object.fromEntries(sources.map((name) => [name, sample(name)])),
    ...Object.fromEntries(code.map(({ target, name, text }) => [`crane/generated/${target}/${name}`, text])),
  });
  return join(folder, "crane");
}

/** The most motors that ran at once, and how many rounds each has finished. */
function summary(record) {
  const running = new Set();
  const counts = { together: 0, hook: 0, wheels: 0, turret: 0 };
  for (const [, motor, verb] of record.matchAll(/^(\w+) (runs|stands)$/gm)) {
    if (verb === "runs") running.add(motor);
    else if (running.delete(motor)) counts[motor]++;
    counts.together = Math.max(counts.together, running.size);
  }
  return counts;
}

const inTurn = (rounds) => ({ together: 1, hook: rounds, wheels: rounds, turret: rounds });

function describeTasks(target, rounds) {
  let folder;
  const make = async (...settings) =>
    run(
      (folder ??= await copyOfSample()),
      ["make", "-s", target, TSC, `ROUNDS=${rounds}`, ...settings],
      PATIENCE,
    );

  describe(`in ${target}`, () => {
    test("two motors never run together, and all finish", async () => {
      const { status, stdout, stderr } = await make();
      expect({ status, stderr }).toEqual({ status: 0, stderr: "" });
      expect(summary(stdout)).toEqual(inTurn(rounds));
    });

    test("without the controller they do run together, and the monitor says so", async () => {
      const { status, stdout, stderr } = await make("MODE=unsupervised");
      expect(summary(stdout).together).toBeGreaterThan(1);
      expect(stderr).toMatch(/^on\d: .*rule/m);
      expect(status).not.toBe(0);
    });
  });
}

describeWith(["make"], "the crane's tasks", () => describeTasks("ts", 150));

describeWith(["gcc", "make"], "the crane's threads", () => {
  describeTasks("c", 1000);

  // Some kernels lay out memory in a way that ThreadSanitizer cannot start with.
  const probe = scratch({ "probe.c": "int main(void) { return 0; }" });
  const works = run(probe, ["sh", "-c", "cc -fsanitize=thread probe.c && ./a.out"]).status === 0;
  (works ? test : test.skip)("have no race under ThreadSanitizer", async () => {
    const command = ["make", "-s", "c", "CFLAGS=-O1 -g -fsanitize=thread", "ROUNDS=500"];
    expect(summary(succeed(await copyOfSample(), command, PATIENCE))).toEqual(inTurn(500));
  });
});
