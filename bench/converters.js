// Sets the generated C of samples/push-pull.hmsc beside a converter written by hand, and watches memory over a long run.
import { execFileSync } from "node:child_process";
import { cpSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { build } from "esbuild";
import { file, isInstalled, place, printHeading, printRow, scenarc } from "./measure.js";

const HERE = "bench/push-pull";
const BUDGET = 1.5;
const RUNS = 15;

/** A transfer is seven messages: four that are taken, and three that are given. */
const TRANSFERS = Math.ceil(10_000_000 / 7);

/** Less than a byte for every ten messages. */
const MOST_GROWTH_KB = 900;

const output = ([program, ...args]) => execFileSync(program, args, { encoding: "utf8" });
const figures = (command) => output(command).trim().split(/\s+/).map(Number);

export async function benchConverters() {
  const out = place("converter");
  output(scenarc("convert", "samples/push-pull.hmsc", "--target", "c,ts", "--out", out));
  const folders = [join(out, "c"), join(HERE, "by-hand")];
  const drivers = isInstalled("cc", "--version") ? folders.map(buildDriver) : [];
  const hasCortex = isInstalled("arm-none-eabi-gcc", "--version");

  printHeading(["push-pull in C", "generated", "by hand", "ratio", `within ${BUDGET}`]);
  if (drivers.length > 0) {
    compare("CPU ns a message, ready receivers", nanoseconds(drivers, 0));
    compare("CPU ns a message, each refused twice", nanoseconds(drivers, 2));
  }
  if (hasCortex) {
    const sizes = (core) => folders.map((folder) => cortexSizes(folder, core));
    const [smallest, usual] = [sizes("m0"), sizes("m4")];
    compare(
      "bytes of code, Cortex-M0",
      smallest.map(({ code }) => code),
    );
    compare(
      "bytes of code, Cortex-M4",
      usual.map(({ code }) => code),
    );
    compare(
      "bytes of state, Cortex-M",
      usual.map(({ state }) => state),
    );
  }
  if (drivers.length === 0) console.log("Times are left out: they need cc.");
  if (!hasCortex) console.log("Sizes are left out: they need arm-none-eabi-gcc.");

  console.log();
  printHeading(["memory in kB", "after 1,000,000 messages", "after 10,000,000", "growth"]);
  if (drivers.length > 0) {
    // A process inherits its peak size from the one that starts it, and Node's would hide any growth.
    const command = ["sh", "-c", '"$@"; exit', "sh", drivers[0], TRANSFERS, 1];
    watch("C, peak resident", figures(command).slice(1));
  }
  const node = await nodeDriver(join(out, "ts"));
  watch("TypeScript machine, live heap and buffers", figures([...node, "machine", TRANSFERS]));
  watch("TypeScript link, live heap and buffers", figures([...node, "link", TRANSFERS]));
}

/** The driver and the converter are compiled apart, so neither is inlined into the other. */
function buildDriver(folder, position) {
  const program = place(`driver-${position}`);
  const sources = [join(HERE, "driver.c"), join(folder, "push_pull.c")];
  output(["cc", "-std=c99", "-O2", `-I${folder}`, ...sources, "-o", program]);
  return program;
}

/** The programs take turns, and the best run of each counts, since a disturbance can only add time. */
function nanoseconds(drivers, stalls) {
  const runs = Array.from({ length: RUNS }, () =>
    drivers.map((driver) => figures([driver, TRANSFERS, stalls])[0]),
  );
  return drivers.map((_, side) => (Math.min(...runs.map((run) => run[side])) * 1e9) / (7 * TRANSFERS));
}

/** All that the linker keeps for `init`, `offer` and `step`, with constants and the compiler's own routines. */
function cortexSizes(folder, core) {
  const instance = file("instance.c", '#include "push_pull.h"\npush_pull_machine machine;\n');
  const image = place("image.elf");
  const roots = ["push_pull_offer", "push_pull_step", "machine"].map(
    (name) => `-Wl,--require-defined=${name}`,
  );
  output([
    ...["arm-none-eabi-gcc", "-std=c99", "-Os", `-mcpu=cortex-${core}`, "-mthumb", "-ffunction-sections"],
    ...[`-I${folder}`, join(folder, "push_pull.c"), instance, "-o", image],
    ...["-nostdlib", "-Wl,--gc-sections,--entry=push_pull_init", ...roots, "-lgcc"],
  ]);

  const [text, data] = output(["arm-none-eabi-size", image]).match(/\d+/g).map(Number);
  const [, state] = /^machine B \d+ (\d+)/m.exec(output(["arm-none-eabi-nm", "-P", "-t", "d", image]));
  return { code: text + data, state: Number(state) };
}

async function nodeDriver(folder) {
  const [entry, outfile] = [join(folder, "driver.js"), place("driver.mjs")];
  cpSync(join(HERE, "driver.js"), entry);
  await build({ entryPoints: [entry], outfile, bundle: true, format: "esm", platform: "node" });
  return [process.execPath, "--expose-gc", outfile];
}

function compare(name, [generated, byHand]) {
  const shown = [generated, byHand].map((figure) => (Number.isInteger(figure) ? figure : figure.toFixed(2)));
  printRow([
    name,
    ...shown,
    (generated / byHand).toFixed(2),
    generated <= BUDGET * byHand ? "met" : "MISSED",
  ]);
}

function watch(name, [early, late]) {
  printRow([name, early, late, `${late - early}: ${late - early <= MOST_GROWTH_KB ? "flat" : "GROWS"}`]);
}
