// Times the synthesis of controllers for large plants, and measures the C that comes of it.
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { philosophers, tower, transferLine } from "./plants.js";
import { file, measure, median, OUT, printHeading, printRow, scenarc } from "./measure.js";

const SAMPLE = readFileSync("samples/production-line.ctl", "utf8");

const PLANTS = {
  "samples/production-line.ctl": SAMPLE,
  "the same with 20 cells": SAMPLE.replace(/CELLS = \d+/, "CELLS = 20"),
  "100 philosophers": philosophers(100),
  "a transfer line of 50 cells": transferLine(50),
  "3 cats and 3 mice on 5 floors": tower(5, 3),
};

export function benchControllers() {
  printHeading(["plant", "states of the closed loop", "seconds", "MB", "kB of C"]);
  for (const [name, text] of Object.entries(PLANTS)) {
    const command = scenarc("control", file("plant.ctl", text), "--target", "c", "--out", OUT, "--json");
    const { seconds, megabytes, stdout } = median([1, 2, 3].map(() => measure(command)));
    const states = Number(JSON.parse(stdout).states).toPrecision(3);
    printRow([name, states, seconds.toFixed(2), megabytes.toFixed(0), (controllerBytes() / 1000).toFixed(0)]);
  }
}

/** The header and its source, without the test bench. */
function controllerBytes() {
  const folder = join(OUT, "c");
  const header = readdirSync(folder).find((name) => name.endsWith(".h"));
  return statSync(join(folder, header)).size + statSync(join(folder, header.replace(/h$/, "c"))).size;
}
