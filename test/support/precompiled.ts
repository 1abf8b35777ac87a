// Compiles once what all SystemC programs have in common, which is two thirds of the work of building one.
//
// The library's header is precompiled, and its FIFOs are instantiated in one object file. That a generated module
// also builds without them is shown by codegen/systemc.test.ts.
import { afterAll, beforeAll } from "@jest/globals";
import { createHash } from "node:crypto";
import { cpSync, existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { toolchainFor } from "../../src/codegen/run/toolchains.js";
import { ROOT, scratch, succeed } from "./files.js";

const CACHE = join(ROOT, "node_modules/.cache/scenarc");

const INTEGERS = [8, 16, 32, 64].flatMap((bits) => [`std::int${bits}_t`, `std::uint${bits}_t`]);
const CLASSES = ["bool", "float", "double", ...INTEGERS].flatMap((type) => [
  ...["sc_fifo", "sc_fifo_in", "sc_fifo_out"].map((name) => `${name}<${type}>`),
  ...["in", "out"].map((way) => `sc_port_b<sc_core::sc_fifo_${way}_if<${type}>>`),
]);
const INCLUDES = ["cstdint", "functional", "memory", "string", "systemc"].map(
  (name) => `#include <${name}>\n`,
);

const instantiating = (manner) =>
  [...INCLUDES, ...CLASSES.map((name) => `${manner} class sc_core::${name};\n`)].join("");

/** Within the group of tests that calls this, `execute` and `simulate` use the precompiled parts. */
export function usePrecompiledSystemc() {
  const { CXX = "" } = process.env;
  beforeAll(() => {
    // CXX is split at white space.
    if (/\s/.test(CACHE)) return;

    const { compiler, compileFlags } = toolchainFor("systemc");
    const folder = precompiled([...compiler, ...compileFlags]);
    process.env.CXX = `${compiler.join(" ")} -include ${folder}/common.h -Wl,${folder}/common.o`;
  });
  afterAll(() => void (process.env.CXX = CXX));
}

/** The folder is named for all that went into it, and appears whole or not at all, so runs and workers share it. */
function precompiled(compile) {
  const sources = scratch({
    "common.h": instantiating("extern template"),
    "common.cpp": instantiating("template"),
  });
  const inputs = [["--version"], ["-E", "-P", "common.cpp"]].map((flags) =>
    succeed(sources, [...compile, ...flags]),
  );
  const name = createHash("sha256")
    .update([...compile, ...inputs].join("\n"))
    .digest("hex");
  const folder = join(CACHE, `systemc-${name.slice(0, 16)}`);
  if (existsSync(folder)) return folder;

  mkdirSync(CACHE, { recursive: true });
  const draft = mkdtempSync(join(CACHE, "draft-"));
  try {
    cpSync(sources, draft, { recursive: true });
    succeed(draft, [...compile, "-x", "c++-header", "common.h", "-o", "common.h.gch"]);
    succeed(draft, [...compile, "-c", "common.cpp"]);
    renameSync(draft, folder);
  } catch (error) {
    if (!existsSync(folder)) throw error;
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
  return folder;
}
