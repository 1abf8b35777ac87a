// `scenarc translate`
import type { CommandModule } from "yargs";
import { translate } from "../index.js";
import type { OutputFormat } from "../jobs/translate.js";
import { DIAGRAM_FLAGS, diagramOptions } from "./diagram-flags.js";
import { FAMILY_FLAGS, familyOptions, SCHEDULING_INPUT } from "./family-flags.js";
import { jobOptions, list, repeated, text, withFlags, WITHOUT_CODE, type Flags } from "./flags.js";
import { queriesBeside, readInput } from "./input.js";
import { EXIT, report } from "./report.js";

const FLAGS = {
  to: text<OutputFormat>(
    "The format to write: uppaal (XML), xta or tchecker; plantuml, mermaid, mscgen, z120 or hmsc",
  ),
  ...DIAGRAM_FLAGS,
  query: repeated("A query to carry along, in place of the model's own; may be repeated"),
  labels: list("For a TChecker model: write the query whether a state with these labels is reachable"),
  ...FAMILY_FLAGS,
} as const;

export const translateCommand: CommandModule<object, Flags<typeof FLAGS>> = {
  command: "translate <file>",
  describe: "Write timed automata, a problem's automata or a sequence diagram in another format",
  builder: withFlags(FLAGS, `A sequence diagram. ${SCHEDULING_INPUT}`, WITHOUT_CODE),
  handler: async (flags) => {
    const { file, to, query: formulas, labels } = flags;
    const content = await readInput(file);
    const beside = !formulas && !labels ? queriesBeside(file) : undefined;
    const queries = beside === undefined ? undefined : await readInput(beside);

    const result = await translate(content, {
      ...jobOptions(flags),
      to: to!,
      formulas,
      labels,
      queries,
      ...diagramOptions(flags),
      ...(await familyOptions(flags)),
    });
    report(result, flags, () => [], EXIT.done, result.text);
  },
};
