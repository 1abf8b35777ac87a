// `scenarc verify`
import type { CommandModule } from "yargs";
import { verify, type VerifyResult } from "../index.js";
import { failUsage } from "../text/diagnostics.js";
import type { Answer, Extreme } from "../verifier/result.js";
import { jobOptions, list, repeated, text, withFlags, WITHOUT_CODE, type Flags } from "./flags.js";
import { nameOf, queriesBeside, readInput, STANDARD_INPUT } from "./input.js";
import { longRun } from "./long-run.js";
import { counted, EXIT, report } from "./report.js";
import { describeTrace } from "./trace.js";

const FLAGS = {
  query: repeated("A query, in place of the model's own; may be repeated"),
  labels: list("For a TChecker model: is a state with all these labels reachable? Such as a,b"),
  chart: text("A file of live sequence charts to check, in place of the model's queries"),
  trace: { describe: "With --no-trace, leave out witnesses and counterexamples", type: "boolean" },
} as const;

const EXITS = {
  satisfied: EXIT.done,
  violated: EXIT.negative,
  unknown: EXIT.limit,
  unsupported: EXIT.badInput,
};

export const verifyCommand: CommandModule<object, Flags<typeof FLAGS> & { queries?: string | undefined }> = {
  command: "verify <file> [queries]",
  describe: "Check queries on timed automata, and show a trace for each witness or counterexample",
  builder: (parser) =>
    withFlags(
      FLAGS,
      "Timed automata (.xml, .xta, .ta, .tck)",
      WITHOUT_CODE,
    )(parser)
      .positional("queries", { describe: "A query file [default: the .q beside the model]", type: "string" })
      .nargs("queries", 1),
  handler: async (flags) => {
    const { file, query: formulas, labels, chart } = flags;
    if (flags.queries !== undefined && (formulas ?? labels))
      failUsage("--query and --labels do not go with a query file");
    if ([file, flags.queries, chart].filter((path) => path === STANDARD_INPUT).length > 1)
      failUsage("only one file can come from standard input");

    const content = await readInput(file);
    const path =
      flags.queries ?? (!formulas && !labels && chart === undefined ? queriesBeside(file) : undefined);
    const queries = path === undefined ? {} : { queries: await readInput(path), queriesName: nameOf(path) };
    const charts = chart === undefined ? {} : { chart: await readInput(chart), chartName: nameOf(chart) };
    const options = { ...jobOptions(flags), ...queries, ...charts, formulas, labels };

    const full = await longRun((company) => verify(content, { ...options, ...company }));
    const bare = (): Answer[] => full.queries.map((answer) => ({ ...answer, trace: undefined }));
    const result = flags.trace === false ? { ...full, queries: bare() } : full;
    report(result, flags, () => describe(result), EXITS[result.status]);
  },
};

function describe({ status, reason, queries, stats }: VerifyResult): string[] {
  const effort = `${counted(stats.explored, "state")} explored, ${stats.stored} stored`;
  if (queries.length > 0) {
    const lines = queries.flatMap(describeAnswer);
    return [...lines, ...(lines.at(-1) === "" ? [] : [""]), effort];
  }
  return [reason === undefined ? "no queries, and no modelling error" : `${status}: ${reason}`, effort];
}

function describeAnswer({ formula, result, reason, values = [], trace }: Answer): string[] {
  const details = [
    ...(reason === undefined ? [] : [reason]),
    ...values.map(describeExtreme),
    ...(trace ? ["", ...describeTrace(trace), ""] : []),
  ];
  return [`${result}: ${formula}`, ...details.map((line) => line && `  ${line}`)];
}

function describeExtreme({ expression, kind, value }: Extreme): string {
  const words = {
    attained: `${value}`,
    approached: `${value}, which is approached but not attained`,
    unbounded: "unbounded",
    empty: "none, since no reachable state meets the condition",
  };
  return `${expression}: ${words[kind]}`;
}
