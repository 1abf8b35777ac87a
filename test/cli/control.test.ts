// `scenarc control`, as a user runs it.
import { expect, test } from "@jest/globals";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { bundle } from "../codegen/typescript/modules.js";
import { run as execute, scratch } from "../support/files.js";
import { scenarc } from "./program.js";

const folder = scratch({
  "motors.ctl": `controller Motors
controllable on[1..2], off[1..2]
for i in 1..2: plant Motor[i] {
  state idle initial
    edge on[i] goto running
  state running
    edge off[i] goto idle
}
on[2] needs Motor[1].idle
off[2] needs Motor[2].running`,
  "wide.ctl": "controller W\ncontrollable a[1..20], b[1..20]\nfor i in 1..20: plant P[i] = (a[i] b[i])*",
  "oven.ctl": `controller Oven
tick second
controllable heat, open
plant Coil {
  var hot: bool = false
  edge heat do hot := true
}
delay from heat to open at least 3
open needs not Coil.hot`,
  "dosing.ctl": `controller Dosing
controllable dose, next
plant Tank {
  var level: 0..300
  var doses: 1..9
  var rate: 100..400
  edge dose do level := (level + doses * rate) % 301
  edge next when doses < 2 do doses := doses + 1, rate := rate + 1
}`,
  "block.mona": "m2l-str;\n/* controllable: a, b */\nvar2 a, b;\nall1 t: t in a => t + 1 notin a;",
  "late.ctl": "controller Late\ntick second\ncontrollable alarm, stop\ndelay from alarm to stop at most 0",
  "some.mona": 'include "two.mona";\nvar2 X;\ntwo(X);',
  "two.mona": "pred two(var2 X) = 0 in X & 2 in X;",
  "none.txt": "var1 p;\np < p;",
});
const run = (command: string) => scenarc(folder, command.split(" "));

test("a refusal is explained, and a rule that never bites is pointed out", () => {
  const { status, stdout, stderr } = run("control motors.ctl --why on[2] --after on[1]");
  expect(status).toBe(0);
  expect(stderr).toMatch(/^motors.ctl:10:1: warning: the rule never refuses anything/);
  expect(stdout.split("\n")).toEqual([
    "synthesised: a controller of 4 states",
    "",
    "on[2] is refused after on[1]:",
    "  on[2] would break the rule at motors.ctl:9",
    "    9 | on[2] needs Motor[1].idle",
    "    now Motor[1] is running",
    "",
  ]);
});

test.each([
  ["control motors.ctl --why on[2]", 0, "on[2] is granted at the start."],
  [
    "control motors.ctl --why on[2] --after off[1]",
    0,
    "does not get that far. off[1] is refused at the start",
  ],
  ["control motors.ctl --method explicit --json", 0, '"method":"explicit"'],
  ["control oven.ctl --why open --after heat,second", 0, "now the number of ticks to wait is 2"],
  ["control oven.ctl --why open --after heat", 0, "now Coil.hot is true"],
  ["control dosing.ctl --json", 0, '"method":"explicit"'],
  ["control block.mona", 0, "a controller of 2 states"],
  ["control wide.ctl", 0, "a controller of 1,048,576 states, not minimised"],
  ["simulate motors.ctl --events on[1],on[2]", 0, "on[2]  refused  it would break the rule at motors.ctl:9"],
  ["control some.mona", 0, "A shortest example, of length 3:\n  X = {0, 2}"],
  ["control none.txt --format mona", 1, "unsatisfiable: the formula never holds"],
  ["control some.mona --target c", 2, "some.mona:1:1: error: the file declares no events"],
])("%s exits with %d", (command, exit, shown) => {
  const { status, stdout, stderr } = run(command);
  expect(stdout + stderr).toContain(shown);
  expect(status).toBe(exit);
});

test("a tick that comes too late is a violation", () => {
  run("control late.ctl --target ts --out late");
  const program = `import { Late } from "./late.js";
    const late = new Late();
    console.log(late.offer("second"), late.offer("alarm"), late.offer("second"), late.violations);`;
  const files = { "late.ts": readFileSync(join(folder, "late/ts/late.ts"), "utf8"), "main.ts": program };
  expect(execute(folder, [process.execPath, bundle(files, "main.ts")]).stdout).toBe("true true false 1\n");
});

test("a truth value is shown as one, with the rest of the state", () => {
  run("control oven.ctl --target c,ts --out oven");
  const code = (path) => readFileSync(join(folder, "oven", path), "utf8");
  expect(code("c/oven.h")).toMatch(/ {2}bool coil_hot;.*\n} oven_state;/);
  expect(code("ts/oven.ts")).toContain("get coilHot(): boolean");
});
