// `scenarc convert`
import type { CommandModule } from "yargs";
import { convert, type ConvertOptions, type ConvertResult } from "../index.js";
import { DIAGRAM_FLAGS, diagramOptions } from "./diagram-flags.js";
import { jobOptions, list, TIME_UNIT, withFlags, type Flags } from "./flags.js";
import { EXIT, report, table } from "./report.js";
import { readInputs, VIEW_FLAGS } from "./views.js";

export const CONVERT_FLAGS = {
  ...VIEW_FLAGS,
  ...DIAGRAM_FLAGS,
  "self-directed": { describe: "The converter must learn each branch by itself", type: "boolean" },
  "path-port": { describe: "The converter is told each branch, through the hook 'choose'", type: "boolean" },
  strict: { describe: "Demand that each lifeline has the same data events in all views", type: "boolean" },
  path: list("The nodes that the test bench runs, such as A,B,C [default: a seeded walk]"),
  ...TIME_UNIT,
} as const;

export const convertCommand: CommandModule<object, Flags<typeof CONVERT_FLAGS>> = {
  command: "convert [file]",
  describe: "Synthesise a protocol converter from a scenario, or from views",
  builder: withFlags(CONVERT_FLAGS, "A scenario (.hmsc)"),
  handler: async (flags) => {
    const { input, glue, file } = await readInputs(flags);
    const result = await convert(input, {
      ...jobOptions({ ...flags, file }),
      ...convertOptions(flags),
      ...glue,
    });
    report(
      result,
      { ...flags, file },
      () => describe(result),
      result.status === "synthesised" ? EXIT.done : EXIT.negative,
    );
  },
};

export function convertOptions(flags: Flags<typeof CONVERT_FLAGS>): ConvertOptions {
  return {
    ...diagramOptions(flags),
    strict: flags.strict,
    path: flags.path,
    selfDirected: flags["self-directed"],
    pathPort: flags["path-port"],
  };
}

function describe({ status, reason, signals, buffers }: ConvertResult): string[] {
  if (status === "incompatible") return `incompatible: ${reason}`.split("\n");

  const treatment = { shared: "handed on", input: "consumed", output: "made" };
  return [
    ...(reason ? `synthesised, but it cannot follow by itself: ${reason}`.split("\n") : ["synthesised"]),
    ...table(
      ["node", "signal", "kind", "role", "by the converter"],
      signals.map(({ node, from, to, name, kind, role, speculative, merged }) => {
        const deed = speculative ? "sent ahead" : merged ? "one for several" : treatment[role];
        return [node, `${from} -> ${to}: ${name}`, kind, role, deed];
      }),
    ),
    ...table(
      ["buffer", "depth"],
      buffers.map(({ from, to, signal, depth }) => [`${from} -> ${to}: ${signal}`, depth]),
    ),
  ];
}
