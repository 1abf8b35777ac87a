// Runs the four jobs on samples, generates code for every target, and runs the TypeScript converter.
import { spawnSync } from "node:child_process";
import process from "node:process";

const TARGETS = ["--target", "c,systemc,ts"];
const COMMANDS = [
  ["convert", "samples/push-pull.hmsc", ...TARGETS],
  ["simulate", "samples/push-pull.hmsc", "--path", "Transfer"],
  ["implement", "samples/checkout.mmd", "--repair", ...TARGETS],
  ["schedule", "samples/bridge.xta", "--time-unit", "1min", ...TARGETS],
  ["control", "samples/crane.ctl", ...TARGETS],
];

for (const args of COMMANDS) {
  console.log(`\n$ npx scenarc ${args.join(" ")}`);
  const { status } = spawnSync(process.execPath, ["dist/bin/scenarc.js", ...args], { stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
}
console.log("\nThe code is under generated/. Each folder has a README, a build file and a test bench.");
