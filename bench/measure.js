// Runs programs and measures them, whole process.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";

const folder = mkdtempSync(join(tmpdir(), "scenarc-bench-"));
process.on("exit", () => rmSync(folder, { recursive: true, force: true }));

/** Emptied before each run. */
export const OUT = join(folder, "out");

export const scenarc = (...args) => [process.execPath, "dist/bin/scenarc.js", ...args];

/** A path that lasts until the benchmarks end. */
export const place = (name) => join(folder, name);

export function file(name, text) {
  writeFileSync(place(name), text);
  return place(name);
}

export const BARE_NODE = [process.execPath, file("nothing.mjs", "")];

export const isInstalled = (program, ...args) => spawnSync(program, args).error === undefined;

const REPORT = join(folder, "memory");
const GNU_TIME =
  spawnSync("time", ["--version"]).status === 0 ? ["time", "--quiet", "-f", "%M", "-o", REPORT] : [];

/** Peak memory is known only where GNU time is installed. Exit status 1 is a negative answer. */
export function measure(command) {
  rmSync(OUT, { recursive: true, force: true });
  const [program, ...args] = [...GNU_TIME, ...command];
  const began = process.hrtime.bigint();
  const { status, stdout, stderr } = spawnSync(program, args, { encoding: "utf8", maxBuffer: Infinity });
  const seconds = Number(process.hrtime.bigint() - began) / 1e9;
  if (status !== 0 && (status !== 1 || stderr !== ""))
    throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  return {
    seconds,
    stdout,
    megabytes: GNU_TIME.length > 0 ? Number(readFileSync(REPORT, "utf8")) / 1024 : NaN,
  };
}

export function median(runs) {
  return runs.toSorted((a, b) => a.seconds - b.seconds)[runs.length >> 1];
}

export function printRow(cells) {
  console.log(`| ${cells.join(" | ")} |`);
}

/** The first column is text, and the others are figures. */
export function printHeading(cells) {
  printRow(cells);
  printRow(cells.map((_, column) => (column === 0 ? "---" : "--:")));
}

export function geometricMean(ratios) {
  return Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length);
}

/** The job and its peer take turns, so that both meet the same disturbances. */
export function compare(job, peer, { runs, budget }) {
  const pairs = Array.from({ length: runs }, () => [measure(job.command), measure(peer.command)]);
  const [ours, theirs] = [0, 1].map((side) => median(pairs.map((pair) => pair[side])).seconds);
  const verdict = budget ? `${budget} s: ${ours <= budget ? "met" : "MISSED"}` : "";
  printRow([job.name, ours.toFixed(2), peer.name, theirs.toFixed(2), (ours / theirs).toFixed(2), verdict]);
}

export function printComparisonHeading() {
  printRow(["job", "seconds", "peer", "seconds", "ratio", "budget"]);
  printRow(["---", "--:", "---", "--:", "--:", "---"]);
}
