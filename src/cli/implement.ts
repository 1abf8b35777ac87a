// `scenarc implement`
import type { CommandModule } from "yargs";
import { implement, type ImplementResult } from "../index.js";
import { DIAGRAM_FLAGS, diagramOptions } from "./diagram-flags.js";
import { jobOptions, list, text, TIME_UNIT, withFlags, type Flags } from "./flags.js";
import { counted, EXIT, report, table } from "./report.js";
import { readInputs } from "./views.js";

export const REPAIR_FLAGS = {
  repair: {
    describe: "Add the fewest messages or tags with which every participant can follow",
    type: "boolean",
  },
  deciders: list("Who decides a branch that several participants could"),
} as const;

const FLAGS = {
  ...REPAIR_FLAGS,
  ...DIAGRAM_FLAGS,
  glue: text("A file whose 'data' and 'control' lines say what the messages carry"),
  path: list("The charts that the test bench runs, such as A,B,C [default: a seeded walk]"),
  ...TIME_UNIT,
} as const;

export const implementCommand: CommandModule<object, Flags<typeof FLAGS>> = {
  command: "implement <file>",
  describe: "Generate the code of each participant of a sequence diagram",
  builder: withFlags(FLAGS, "A diagram in PlantUML, Mermaid, mscgen, Z.120 or .hmsc, or a Markdown page"),
  handler: async (flags) => {
    const { input, glue } = await readInputs({ ...flags, view: undefined });
    const options = {
      ...jobOptions(flags),
      ...diagramOptions(flags),
      ...glue,
      repair: flags.repair,
      deciders: flags.deciders,
      path: flags.path,
    };
    const result = await implement(input as Uint8Array, options);
    const exit = result.status === "synthesised" ? EXIT.done : EXIT.negative;
    report(result, flags, () => describe(result), exit, result.repaired);
  },
};

function describe({
  status,
  reason = "",
  participants,
  buffers,
  repairs,
  fewest,
}: ImplementResult): string[] {
  if (status === "unrealizable") return ["unrealizable", "", ...reason.split("\n")];
  if (repairs === undefined) {
    const rows = buffers.map(({ from, to, depth }) => [`${from} -> ${to}`, depth]);
    return [`synthesised: ${participants.join(", ")}`, ...table(["buffer", "depth"], rows)];
  }

  if (repairs.length === 0) return ["synthesised, and no repair is needed"];
  return [
    `synthesised with ${counted(repairs.length, "repair")}${fewest ? "" : ", of which none can be left out; others might be fewer"}`,
    ...table(
      ["line", "repair", "arrow"],
      repairs.map(({ line, kind, from, to, label }) => [
        line,
        kind === "tag" ? "tagged" : "added",
        `${from} -> ${to}: ${label}`,
      ]),
    ),
  ];
}
