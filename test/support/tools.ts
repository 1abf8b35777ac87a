// Groups of tests that need more than Node. Without their tool they are skipped, or with CI set they fail.
import { describe, test } from "@jest/globals";
import { spawnSync } from "node:child_process";
import { usePrecompiledSystemc } from "./precompiled.js";

const works = (program, args, input = "") =>
  spawnSync(program, args, { input, timeout: 60_000, stdio: ["pipe", "ignore", "ignore"] }).status === 0;

/** Each under the Debian package that brings it. */
const TOOLS = {
  gcc: () => works("cc", ["-E", "-x", "c", "-"], "#include <stdio.h>"),
  make: () => works("make", ["--version"]),
  "libsystemc-dev": () => works("c++", ["-std=c++17", "-E", "-x", "c++", "-"], "#include <systemc>"),
  "gcc-arm-none-eabi": () => works("arm-none-eabi-gcc", ["--version"]),
  mona: () => !spawnSync("mona").error,
  mosquitto: () => !spawnSync("mosquitto", ["-h"]).error || !spawnSync("/usr/sbin/mosquitto", ["-h"]).error,
  "mosquitto-clients": () => !spawnSync("mosquitto_pub", ["--help"]).error,
  git: () => works("git", ["--version"]),
  "an npm registry": () => works("npm", ["view", "handlebars", "version", "--fetch-retries=0"]),
};

const present = new Map();

export function describeWith(tools, name, body) {
  for (const tool of tools) if (!present.has(tool)) present.set(tool, TOOLS[tool]());

  const missing = tools.filter((tool) => !present.get(tool)).join(" and ");
  if (!missing) return describe(name, body);
  if (!process.env.CI) return describe.skip(`${name}: needs ${missing}`, body);
  test(name, () => {
    throw new Error(`CI is set, and this group needs ${missing}`);
  });
}

const TOOLS_OF_TARGET = { ts: [], c: ["gcc"], systemc: ["libsystemc-dev"] };

export function describeEachTarget(name, body) {
  for (const [target, tools] of Object.entries(TOOLS_OF_TARGET)) {
    describeWith(tools, `${name}, in ${target}`, () => {
      if (target === "systemc") usePrecompiledSystemc();
      body(target);
    });
  }
}
