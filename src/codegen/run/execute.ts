// Builds generated code with the real tools, runs its test bench, and reads what it printed.
import { followsScripts, isAsScripted, type Design, type Run } from "../../machine/bench.js";
import { failUsage } from "../../text/diagnostics.js";
import type { Watch } from "../../text/limits.js";
import { fileStem } from "../identifiers.js";
import { scriptTable } from "../script-table.js";
import type { GeneratedFile, Target } from "../targets.js";
import { toolchainFor, type Toolchain } from "./toolchains.js";
import { Workshop, type Outcome } from "./workshop.js";

export async function execute(
  design: Design,
  files: readonly GeneratedFile[],
  target: Target,
  watch: Watch,
): Promise<Run> {
  // The bench drives the bare machine, and building the link would only take time.
  const link = `${fileStem(design.machine.name)}_link.`;
  const needed = design.machine.peers.length > 0 ? files.filter(({ name }) => !name.startsWith(link)) : files;
  const workshop = new Workshop(watch);
  try {
    for (const { name, text } of needed) workshop.write(name, text);
    const command = await (target === "ts"
      ? transpile(needed, workshop)
      : compile(needed, toolchainFor(target), workshop));
    const outcome = await workshop.run(command);
    if (outcome.status === "unstartable") {
      failUsage(
        "the built test bench cannot be started",
        "is this a cross-compiler, or may nothing in TMPDIR be run?",
      );
    }
    return readTranscript(outcome, design);
  } finally {
    workshop.close();
  }
}

async function transpile(files: readonly GeneratedFile[], workshop: Workshop): Promise<string[]> {
  const { ts } = await import("ts-morph");
  const compilerOptions = { target: ts.ScriptTarget.ES2022, module: ts.ModuleKind.ESNext };
  for (const { name, text } of files.filter(({ name }) => name.endsWith(".ts"))) {
    workshop.write(name.replace(/ts$/, "js"), ts.transpileModule(text, { compilerOptions }).outputText);
  }
  return [process.execPath, "bench.js"];
}

async function compile(
  files: readonly GeneratedFile[],
  toolchain: Toolchain,
  workshop: Workshop,
): Promise<string[]> {
  const bench = files.find(({ name }) => name === `bench${toolchain.extension}`)!.text;
  const isIncluded = (name: string): boolean => bench.includes(`\n#include "${name}"\n`);
  const sources = files
    .map(({ name }) => name)
    .filter((name) => name.endsWith(toolchain.extension) && !isIncluded(name));
  const failure = await build(sources, toolchain, workshop);
  if (failure === undefined) return [workshop.path("bench")];
  if (failure.status === "unstartable") failUsage(toolchain.noCompiler.message, toolchain.noCompiler.hint);

  // If the smallest program builds, the fault is in what we generated.
  const probe = `the-probe${toolchain.extension}`;
  workshop.write(probe, toolchain.probe);
  if (await build([probe], toolchain, workshop))
    failUsage(toolchain.noLibrary.message, toolchain.noLibrary.hint);
  throw new Error(`the generated code does not build:\n${failure.errors}`);
}

/** Gives the first failure, if there is one. */
async function build(
  sources: string[],
  toolchain: Toolchain,
  workshop: Workshop,
): Promise<Outcome | undefined> {
  const { compiler, compileFlags, linkFlags } = toolchain;
  const failed = ({ status }: Outcome): boolean => status !== "succeeded";
  const compiled = await Promise.all(
    sources.map((source) => workshop.run([...compiler, ...compileFlags, "-c", source, "-o", `${source}.o`])),
  );
  if (compiled.some(failed)) return compiled.find(failed);

  const linked = await workshop.run([
    ...compiler,
    ...sources.map((source) => `${source}.o`),
    "-o",
    "bench",
    ...linkFlags,
  ]);
  return failed(linked) ? linked : undefined;
}

/** A bench prints a line for each row that it performs (`#`), and for each call that it did not expect (`!`). */
function readTranscript({ output, errors }: Outcome, design: Design): Run {
  const rows = scriptTable(design);
  const lines = Array.from(output.matchAll(/^(\d+) ns\t([#!])(\d+)\t[^\t\n]*\t(.*)$/gm), (match) => ({
    mark: match[2],
    subject: Number(match[3]),
    seen: { time: BigInt(match[1]!), text: match[4]! },
  }));
  const run: Run = {
    performed: lines.flatMap(({ mark, subject, seen }) =>
      mark === "#" ? { step: rows[subject]!.step!, ...seen } : [],
    ),
    surprises: lines.flatMap(({ mark, subject, seen }) =>
      mark === "!" ? { hook: design.machine.hooks[subject]!, ...seen } : [],
    ),
  };

  const verdict = followsScripts(design.bench, run) && run.surprises.length === 0 ? /^PASS$/m : /^FAIL$/m;
  if (!verdict.test(output) || !run.performed.every(isAsScripted)) {
    throw new Error(`the generated program went wrong:\n${output.slice(-2000)}${errors}`);
  }
  return run;
}
