// From a machine and its test bench to files. A back end is loaded only when it is asked for.
import type { Design } from "../machine/bench.js";
import type { GeneratedFile, Target } from "./targets.js";

/** Gives each file's text under its name. */
type BackEnd = (design: Design) => Record<string, string>;

const BACK_ENDS: Record<Target, () => Promise<BackEnd>> = {
  c: async () => (await import("./c/files.js")).cFiles,
  systemc: async () => (await import("./systemc/files.js")).systemcFiles,
  ts: async () => (await import("./typescript/files.js")).typescriptFiles,
};

export async function generate(design: Design, target: Target): Promise<GeneratedFile[]> {
  const isController = design.machine.requests.length > 0;
  const backEnd = isController
    ? (await import("./controller/files.js")).CONTROLLER_FILES[target]
    : await BACK_ENDS[target]();
  return Object.entries(backEnd(design)).map(([name, text]) => ({ target, name, text }));
}
