import { expect, test } from "@jest/globals";
import { scratch } from "../support/files.js";
import { interrupted, scenarc } from "./program.js";

const FILES = {
  "lamp.xta": `clock x; int[0, 2] n;
process Lamp() { state off { x <= 4 }, on { x <= 1 }; init off; trans
  off -> on { select level : int[1, 2]; guard x >= 3; assign x = 0, n = level; },
  on -> off { guard x == 1; assign x = 0, n = 0; }; }
system Lamp;`,
  "lamp.q": "A[] n <= 2\n",
  "other.q": "A[] n < 2\n",
  "count.xta":
    "int[0, 2000000000] n; process P() { state a; init a; trans a -> a { assign n++; }; } system P;",
  "over.xta":
    "clock x; int[0, 0] n;\nprocess P() { state a; init a; trans a -> a { guard x > 1; assign n++; }; } system P;",
};
const verify = (...args) => scenarc(scratch(FILES), ["verify", ...args]);

test.each([
  [["lamp.xta"], 0, ["A[] n <= 2"]],
  [["lamp.xta", "other.q"], 1, ["A[] n < 2"]],
  [["lamp.xta", "--query", "sup: n, x", "--query", "E<> n == 1"], 0, ["sup: n, x", "E<> n == 1"]],
  [["lamp.xta", "--query", "Pr[<=1](<> n == 1)"], 2, ["Pr[<=1](<> n == 1)"]],
  [["count.xta", "--query", "A[] n >= 0", "--time-limit", "0.1"], 3, ["A[] n >= 0"]],
  [["count.xta", "--memory-limit", "5"], 3, []],
])("verify %j exits with %i", (args, exit, formulas) => {
  const { status, json } = verify(...args, "--json");
  expect([status, json().queries.map(({ formula }) => formula)]).toEqual([exit, formulas]);
});

test("a counterexample is told with its delays, choices, changes and loop", () => {
  const lines = verify("lamp.xta", "--query", "Lamp.on --> n == 2").stdout.split("\n");
  expect(lines.slice(0, -3).join("\n")).toBe(`violated: Lamp.on --> n == 2

  start  Lamp.off
         n = 0
         wait 3
  at 3   Lamp: off -> on [level = 1] (line 3)
             n = 1, x = 0
  -- here the premise holds
  -- here the loop begins
         wait 1
  at 4   Lamp: on -> off (line 4)
             n = 0, x = 0
         wait 3
  at 7   Lamp: off -> on [level = 1] (line 3)
             n = 1, x = 0
  end    Lamp.on
         n = 1
         x = 0
  -- the loop repeats for ever`);
  expect(verify("lamp.xta", "other.q", "--no-trace").stdout).not.toContain("start");
});

test("a modelling error is shown with the run that leads to it", () => {
  const { status, stderr, json } = verify("over.xta", "--json");
  expect(status).toBe(2);
  expect(stderr).toMatch(
    /^over.xta:2:\d+: error: 'n' cannot hold 1[^]*wait 1.1, until 1.1[^]*P: a -> a \(line 2\)/,
  );
  expect(json()).toMatchObject({ status: "error", errors: [{ line: 2 }], trace: { end: "error" } });
});

test("on a terminal progress is shown, and Ctrl-C ends with what is known", async () => {
  const args = ["verify", "count.xta", "--query", "E<> n == 1", "--query", "A[] n >= 0", "--json"];
  const { progress, status, output } = await interrupted(scratch(FILES), args, /states/);
  expect(status).toBe(3);
  expect(progress).toMatch(/[\d,]+ states explored {2}[\d,]+ stored {2}[\d,]+\/s {2}[\d,]+ MB/);
  expect(JSON.parse(output).queries.map(({ result }) => result)).toEqual(["satisfied", "unknown"]);
}, 30_000);
