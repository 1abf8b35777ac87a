import { describe, expect, test } from "@jest/globals";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, sample, samplePath, scratch } from "../support/files.js";
import { describeEachTarget } from "../support/tools.js";
import { scenarc } from "./program.js";

const NO_WAY = "clock x; process P() { state a, b; init a; } system P;";
const STARVING = "agent P\ndata d: u8\nnode A {\nconverter -> P: d\n}\nstart A";
const FORCED = "controller C\nuncontrollable a\nrequire forall t: not a(t)";

test("code goes to a folder for each target, under generated/NAME", () => {
  const folder = scratch();
  const { status, json } = scenarc(folder, [
    "convert",
    "--target",
    "c",
    "--target",
    "ts",
    samplePath("push-pull.hmsc"),
    "--json",
  ]);
  expect(status).toBe(0);
  expect(json().files).toContain(join("generated", "push-pull", "c", "push_pull.h"));
  expect(json().files.filter((file) => !existsSync(join(folder, file)))).toEqual([]);
  expect(readdirSync(join(folder, "generated", "push-pull"))).toEqual(["c", "ts"]);
});

test("without a target nothing is written", () => {
  const folder = scratch();
  expect(scenarc(folder, ["control", samplePath("crane.ctl"), "--json"]).json()).toEqual({
    status: "synthesised",
    states: 36,
    minimal: true,
    method: "symbolic",
    warnings: [],
    files: [],
  });
  expect(scenarc(folder, ["simulate", samplePath("crane.ctl")]).stdout).toMatch(/^completed/);
  expect(readdirSync(folder)).toEqual([]);
});

test("the goal comes from the .q file beside the model, which may be blank if it is not needed", () => {
  expect(scenarc(scratch(), ["schedule", samplePath("bridge.xta"), "--json"]).json()).toMatchObject({
    status: "optimal",
    cost: 60,
    bound: 60,
  });
  const folder = scratch({ "m.xta": `${NO_WAY}\nquery { E<> P.a }`, "m.q": "\n" });
  expect(scenarc(folder, ["schedule", "m.xta"]).stdout).toMatch(/^optimal: cost 0/);
});

test.each([
  ["convert", "push-pull.hmsc", [], /^synthesised/],
  ["control", "crane.ctl", [], /36 states/],
  ["schedule", "landing.txt", ["--runways", "2", "--lp", "glpk", "--no-guide"], /^optimal: cost 1 /],
  ["simulate", "split-bus.hmsc", ["--path", "Request"], /Master sends req to converter/],
])("%s reads %s from standard input, and knows it by its content", (verb, name, flags, output) => {
  expect(scenarc(scratch(), [verb, "-", ...flags], { input: sample(name) }).stdout).toMatch(output);
});

describe.each([
  ["convert", "s.hmsc", STARVING, [], "incompatible"],
  ["control", "s.ctl", FORCED, [], "unrealizable"],
  ["schedule", "s.xta", NO_WAY, ["--goal", "P.b"], "infeasible"],
])("a negative answer of %s", (verb, name, text, flags, answer) => {
  test.each([verb, "simulate"])("makes %s exit with 1 and write nothing", (command) => {
    const folder = scratch({ [name]: text });
    const { status, json } = scenarc(folder, [
      command,
      name,
      ...flags,
      "--target",
      "c",
      "--out",
      "out",
      "--json",
    ]);
    expect([status, json().status, json().files]).toEqual([1, answer, []]);
    expect(readdirSync(folder)).toEqual([name]);
  });
});

test.each([
  ["convert", "push-pull.hmsc"],
  ["control", "crane.ctl"],
  ["schedule", "bridge.xta"],
  ["simulate", "bridge.xta"],
])("%s exits with 3 when time is up before any answer", (verb, name) => {
  const { status, json } = scenarc(scratch(), [verb, samplePath(name), "--time-limit", "0.000001", "--json"]);
  expect([status, json().status]).toEqual([3, "unknown"]);
});

test("a timer that is reset too late makes simulate exit with 1", () => {
  const input = "agent P\nnode A {\nP: set t 1\nP: set u 2\nP: timeout u\nP: reset t\n}\nstart A";
  const { status, json, stderr } = scenarc(scratch(), ["simulate", "-", "--json"], { input });
  expect([status, json().overdue]).toEqual([1, [{ timer: "P.t", time: 2 }]]);
  expect(stderr).toMatch(/^stdin:2:6: warning: .*'P.t' expires before its reset/);
});

test("the seed decides the walk and the values", () => {
  const trace = (seed) =>
    scenarc(scratch(), ["simulate", samplePath("priority-bus.hmsc"), "--seed", seed]).stdout;
  expect(trace("7")).toBe(trace("7"));
  expect(trace("7")).not.toBe(trace("8"));
});

test("the program says its version and its flags", () => {
  const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  expect(scenarc(ROOT, ["--version"]).stdout).toBe(`${version}\n`);
  expect(scenarc(ROOT, ["schedule", "--help"])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining("--runways"),
  });
});

describeEachTarget("simulate", (target) => {
  test("gives a schedule's commands at the times of its steps", () => {
    const args = [samplePath("bridge.xta"), "--time-unit", "1min", "--json"];
    const { steps } = scenarc(scratch(), ["schedule", ...args]).json();
    const expected = steps.flatMap(({ time, edges: [{ sync }] }) => (sync ? { time, name: sync } : []));
    expect(expected.length).toBeGreaterThan(10);
    expect(scenarc(scratch(), ["simulate", ...args, "--target", target]).json().commands).toEqual(expected);
  });
});
