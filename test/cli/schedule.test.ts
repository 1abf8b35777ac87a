import { describe, expect, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { randomShop } from "../scheduler/project/random-project.js";
import { scratch } from "../support/files.js";
import { interrupted, scenarc } from "./program.js";

const operations = randomShop(1, 20, 20).activities.map(
  ({ modes: [{ uses, duration }] }) => `${uses[0].resource} ${duration}`,
);

const FILES = {
  "plan.csv":
    "Task,Duration,Resource,After,Note\nBake,4.5,Oven,Mix,=1+1\nMix,2,Ann,,first\nClean,1,Ann,Mix,\n",
  "plant.csv": "resource,unavailable\nOven,0..3\nAnn,\n",
  "dated.csv": "task;duration;after;release\nA;1:20;;31.03.2025 08:00\nB;0:30;A;\n",
  "tight.csv":
    "task,duration,resource,after,deadline\nA,3,M,,5\nIdle,1,N,,9\nB,1,,,\nC,2,M,B,4\nLater,4,M,,\n",
  "crew.csv": "task,duration,resource\nLift */ it\\,0:20,Crew*2+Van\n",
  "crews.csv": "resource,capacity\nCrew,3\nVan,1\n",
  "small.txt": "2 2\n0 3 1 2\n1 4 0 1\n",
  "large.txt": `20 20\n${operations.join(" ")}\n`,
};

const run = (...args: string[]) => {
  const folder = scratch(FILES);
  return { ...scenarc(folder, args), folder, written: (name) => readFileSync(join(folder, name), "utf8") };
};

describe("a task table", () => {
  test("prints in the order of the starts, with its other columns", () => {
    expect(run("schedule", "plan.csv", "--resources", "plant.csv").stdout).toBe(
      `optimal: makespan 7.5

start  end  task   resource  Note
    0    2  Mix    Ann       first
    2    3  Clean  Ann
    3  7.5  Bake   Oven      =1+1
`,
    );
  });

  test("gives its tasks in the order of its rows as JSON, and as a CSV file without formulas", () => {
    const { json, written } = run("schedule", "plan.csv", "--json", "--csv", "out.csv");
    expect(json()).toMatchObject({ status: "optimal", cost: 6.5, bound: 6.5, gap: 0 });
    expect(json().tasks[0]).toMatchObject({ name: "Bake", resources: ["Oven"], start: 2, end: 6.5 });
    expect(json()).not.toHaveProperty("csv");
    expect(written("out.csv")).toContain("Bake,4.5,Oven,Mix,'=1+1,2,6.5,Oven");
  });

  test("with dates counts in hours, and so does its program", () => {
    expect(run("schedule", "dated.csv").stdout).toMatch(
      /^optimal: makespan 1:50\n[^]*09:20 {2}31.03.2025 09:50 {2}B/,
    );
    const { commands } = run("simulate", "dated.csv", "--json").json();
    expect(commands.map(({ time, name }) => `${name} ${Math.round(time * 60)}`)).toEqual([
      "start[0][0] 0",
      "end[0] 80",
      "start[1][0] 80",
      "end[1] 110",
    ]);
  });

  test.each([[[]], [["--no-guide"]]])("that is infeasible names just the tasks that conflict %j", (flags) => {
    const { status, stdout, folder } = run("schedule", "tight.csv", "--csv", "out.csv", ...flags);
    expect(status).toBe(1);
    expect(stdout).toMatch(/^infeasible: these 3 tasks cannot all be done/);
    expect(stdout.split("\n").slice(2, -1)).toEqual([
      "line  task  duration  resource  after  deadline",
      "   2  A     3         M                5",
      "   4  B     1",
      "   5  C     2         M         B      4",
    ]);
    expect(existsSync(join(folder, "out.csv"))).toBe(false);
  });

  test("shows how many units a task holds, and names the task of each command", () => {
    const args = ["crew.csv", "--resources", "crews.csv"];
    expect(run("schedule", ...args).stdout).toContain("Crew*2 + Van");
    const { json, written } = run("schedule", ...args, "--json", "--target", "c");
    expect(json().tasks[0]).toMatchObject({ resources: ["Crew", "Van"], amounts: { Crew: 2 } });
    expect(json().commands[0]).toEqual({ time: 0, name: "start[0][0]" });

    const code = json().files.map(written).join("");
    expect(code).toContain("start[0][0] at 0: Lift * / it\\ on Crew*2+Van\n");
    expect(run("simulate", ...args, "--target", "c").stdout).toMatch(
      /start\[0]\[0] +Lift \*\/ it\\ on Crew\*2\+Van\n0.333333 +end\[0] +Lift \*\/ it\\\n/,
    );
  });

  test("is simulated even if building its program outlasts the time limit", () => {
    const folder = scratch({
      ...FILES,
      "slow.sh": 'case "$*" in *" -o bench"*) sleep 2;; esac\nexec cc "$@"\n',
    });
    const args = ["simulate", "plan.csv", "--target", "c", "--time-limit", "2", "--json"];
    const { json } = scenarc(folder, args, { env: { ...process.env, CC: `sh ${join(folder, "slow.sh")}` } });
    expect(json()).toMatchObject({ status: "completed", warnings: [] });
    expect(json()).not.toHaveProperty("subjects");
  });

  test("keeps its optimum as UPPAAL's automata, in whole numbers", () => {
    const { stdout, stderr, folder } = run(
      "translate",
      "plan.csv",
      "--resources",
      "plant.csv",
      "--to",
      "uppaal",
    );
    expect(stderr).toContain("times are 2 times those of the problem");
    expect(scenarc(folder, ["schedule", "-", "--json"], { input: stdout }).json().cost).toBe(15);
  });
});

test("any schedule can be written for a spreadsheet", () => {
  expect(run("schedule", "small.txt", "--csv", "out.csv").written("out.csv")).toBe(
    "start,end,job,op,resource\r\n0,3,0,0,0\r\n0,4,1,0,1\r\n4,6,0,1,1\r\n4,5,1,1,0\r\n",
  );
});

test.each([
  [["plan.csv", "--csv", "./plan.csv"], "--csv would overwrite the input 'plan.csv'"],
  [
    ["plan.csv", "--csv", "nowhere/out.csv"],
    "cannot write 'nowhere/out.csv': there is no such file or folder",
  ],
  [["plan.csv", "--csv", "."], "cannot write '.': it is a folder"],
  [["plan.csv", "--resources", "missing.csv"], "missing.csv:1:1: error: cannot read the file"],
  [
    ["plan.csv", "--runways", "2"],
    "--runways goes with a landing problem, and plan.csv is read as a task table",
  ],
  [["small.txt", "--now", "2"], "--now goes with a task table, and small.txt is read as a job shop"],
  [["small.txt", "--goal", "true"], "a job shop takes no goal"],
  [["small.txt", "--order", "deepest"], "unknown search order 'deepest'"],
])("%j is refused", (args, message) => {
  const { status, stderr, written } = run("schedule", ...args);
  expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  expect(written("plan.csv")).toBe(FILES["plan.csv"]);
});

test("a terminal shows cost, bound and gap, and Ctrl-C gives the best schedule so far", async () => {
  const args = ["schedule", "large.txt", "--format", "jobshop", "--json"];
  const { progress, status, output } = await interrupted(scratch(FILES), args, /gap/);
  const [, cost, bound] = /cost (\d+) {2}bound (\d+) {2}gap [\d.]+%/.exec(progress).map(Number);
  const result = JSON.parse(output);
  expect([status, result.status, result.limit, result.tasks.length]).toEqual([
    0,
    "feasible",
    "interrupt",
    400,
  ]);
  expect(result.cost).toBeLessThanOrEqual(cost);
  expect(result.bound).toBeGreaterThanOrEqual(bound);
  expect(result.gap).toBe((result.cost - result.bound) / result.cost);
});
