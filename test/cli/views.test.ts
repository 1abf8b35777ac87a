// Views, glue and self-direction on the command line, and the guide followed as it is written.
import { expect, test } from "@jest/globals";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT, sample, scratch, succeed } from "../support/files.js";
import { scenarc } from "./program.js";

const FILES = Object.fromEntries(
  ["dma.hmsc", "flash.hmsc", "glue.hmsc", "demo.js"].map((name) => [name, sample(`burst/${name}`)]),
);
const VIEWS = ["--view", "Dma=dma.hmsc", "--view", "Flash=flash.hmsc"];

test("the guide's commands print what it shows", () => {
  const folder = scratch({ ...FILES, "package.json": '{ "type": "module" }' });
  const guide = readFileSync(join(ROOT, "docs/converter-guide.md"), "utf8");
  const shown = [...guide.matchAll(/```console\n\$ (.*)\n([^`]*)```/g)];
  const [refused, made, demo] = shown.map(([, command, output]) => ({
    args: command.split(" ").slice(2),
    output,
  }));

  expect(scenarc(folder, refused.args)).toMatchObject({ status: 1, stdout: refused.output });
  expect(scenarc(folder, made.args)).toMatchObject({ status: 0, stdout: made.output, stderr: "" });
  succeed(folder, [join(ROOT, "node_modules/.bin/tsc"), "-p", "generated/ts"]);
  expect(succeed(folder, [process.execPath, "demo.js"])).toBe(demo.output);
});

test("code from views goes to a folder that is named after them", () => {
  const folder = scratch(FILES);
  const { files } = scenarc(folder, ["convert", ...VIEWS, "--glue", "-", "--target", "c", "--json"], {
    input: "map word -> din big",
  }).json();
  expect(files).toContain("generated/dma-flash/c/dma_flash.h");
});

test.each([
  [["dma.hmsc", ...VIEWS], "either a file or views"],
  [["--view", "dma.hmsc"], "does not name both an agent and a file"],
  [["--view", "Dma=-", "--view", "Flash=-"], "only one file can be standard input"],
])("convert %j is bad usage", (args, message) => {
  const { status, stderr } = scenarc(scratch(FILES), ["convert", ...args]);
  expect(stderr).toContain(message);
  expect(status).toBe(2);
});

test("paths that cannot be told apart are shown, and the converter that is told is made only on request", () => {
  const folder = scratch({
    "race.hmsc": `agent Master
      node Request { Master -> converter: req }
      node Grant { converter -> Master: grant }
      node Withdraw { Master -> converter: cancel }
      start Request
      Request -> Grant, Withdraw`,
  });
  const ambiguous = [
    ["Request", "Grant"],
    ["Request", "Withdraw"],
  ];
  const run = (...flags) => scenarc(folder, ["convert", "race.hmsc", ...flags]);
  expect(run("--json").json()).toMatchObject({ status: "synthesised", selfDirected: false, ambiguous });

  const refused = run("--target", "c");
  expect(refused.stdout).toMatch(/^incompatible: .*\n.*Request, Grant\n.*Request, Withdraw\n[^]*--path-port/);
  expect(refused.status).toBe(1);
  expect(existsSync(join(folder, "generated"))).toBe(false);
  expect(run("--target", "c", "--path-port").status).toBe(0);
});
