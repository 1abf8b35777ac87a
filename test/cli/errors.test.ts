import { expect, test } from "@jest/globals";
import { readdirSync } from "node:fs";
import { sample, scratch } from "../support/files.js";
import { describeWith } from "../support/tools.js";
import { scenarc } from "./program.js";

const FILES = {
  "ok.hmsc": sample("push-pull.hmsc"),
  "crane.ctl": sample("crane.ctl"),
  "bridge.xta": sample("bridge.xta"),
  "bridge.q": sample("bridge.q"),
  "typo.hmsc": "agent P\nnode A {\n  P -> Q: a\n}\nstart A\n",
  "empty.ctl": "",
  "binary.xta": Buffer.from([0x50, 0x4b, 3, 4, 0, 0, 8, 0, 0, 0xff]),
  "notes.txt": "Dear diary",
};

function expectRefusal(args, message, env = {}) {
  const folder = scratch(FILES);
  const { status, stderr, json } = scenarc(folder, [...args, "--json"], {
    env: { ...process.env, TMPDIR: folder, ...env },
  });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
  expect([status, json().status]).toEqual([2, "error"]);
  expect(stderr).toContain(json().errors[0].message);
  expect(readdirSync(folder).sort()).toEqual(Object.keys(FILES).sort());
}

test.each([
  ["convert typo.hmsc --target c", "typo.hmsc:3:8: error: unknown agent 'Q'\n    P -> Q: a\n         ^"],
  ["control empty.ctl", "empty.ctl:1:1: error: the file is empty"],
  ["schedule binary.xta", "binary.xta:1:1: error: this is a binary file"],
  ["convert gone.hmsc", "gone.hmsc:1:1: error: cannot read the file: there is no such file"],
  ["convert .", "it is a folder"],
  ["convert crane.ctl", "use 'scenarc control'"],
  ["simulate notes.txt", "cannot tell what kind of file this is"],
  ["convert ok.hmsc --format airland", "'convert' does not take the format 'airland'"],
  ["covert ok.hmsc", "did you mean 'convert'?"],
  ["convert", "name a file"],
  ["convert ok.hmsc --runways 2", "unknown argument: runways"],
  ["convert ok.hmsc --target", "target"],
  ["convert ok.hmsc --target c --target verilog", "unknown target 'verilog'"],
  ["convert ok.hmsc --target c --out ok.hmsc", "cannot write the code to 'ok.hmsc'"],
  ["convert ok.hmsc --time-unit 10", "'10' is not a time unit"],
  ["convert ok.hmsc --time-limit soon", "the time limit must be a positive number"],
  ["convert ok.hmsc --threads 0", "--threads takes a whole number"],
  ["convert ok.hmsc --no-target", "a flag that takes a value has none"],
  ["schedule bridge.xta --goal A --goal B", "has two: 'A' and 'B'"],
  ["convert ok.hmsc --seed 1.5", "the seed must be a whole number"],
  ["simulate ok.hmsc --path Transfer,Transfr", "did you mean 'Transfer'?"],
  ["simulate ok.hmsc --events a", "goes with control rules"],
  ["simulate crane.ctl --events on1,of1", "the controller has no event 'of1'"],
  ["schedule bridge.xta --commands arive", "did you mean 'arrive'?"],
  ["schedule bridge.xta --lp simplex", "unknown LP solver 'simplex'"],
  ["schedule bridge.xta --target c --time-unit 100000h", "of nanoseconds within 36 years"],
])("scenarc %s", (line, message) => expectRefusal(line.split(" "), message));

test("an error in JSON has its place", () => {
  expect(scenarc(scratch(FILES), ["convert", "typo.hmsc", "--json"]).json()).toEqual({
    status: "error",
    errors: [
      {
        file: "typo.hmsc",
        line: 3,
        column: 8,
        message: "unknown agent 'Q'",
        hint: "list it on the 'agent' line, as all agents and their peers are",
      },
    ],
  });
});

test.each([
  ["c", "the C compiler 'cc' cannot be started"],
  ["systemc", "the C++ compiler 'c++' cannot be started"],
])("without a compiler for %s, simulate says so and leaves nothing behind", (target, message) => {
  expectRefusal(["simulate", "ok.hmsc", "--target", target, "--out", "out"], message, {
    PATH: scratch(),
    CC: "",
    CXX: "",
  });
});

describeWith(["libsystemc-dev"], "a compiler that cannot find SystemC", () => {
  test("is told apart from a fault of ours", () => {
    expectRefusal(["simulate", "ok.hmsc", "--target", "systemc"], "libsystemc-dev", { CXX: "c++ -nostdinc" });
  });
});
