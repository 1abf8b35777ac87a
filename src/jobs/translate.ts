// The job `translate`: from timed automata, or a scheduling problem, to the same automata in another format.
import { noneOf } from "../automata/formats/writers/cases.js";
import type { CarriedQuery, Original, Written } from "../automata/formats/writers/written.js";
import { FAMILIES, familyProblem, isFamily, refuseStrayOptions } from "../scheduler/problems/families.js";
import type { FamilyFormat } from "../scheduler/result.js";
import { diagnosticOf, failUsage, type Diagnostic, type Problem } from "../text/diagnostics.js";
import { enforce } from "../text/limits.js";
import { baseName, startOf, type Source } from "../text/source.js";
import { expectFormatFor, formatOf, modelFormatOf } from "./formats.js";
import { familyOptionsOf, type FamilyOptions } from "./family-options.js";
import { checkChoice, startJob, type Content } from "./job.js";
import { readWithQueries, type QueryOptions } from "./queries.js";

export type OutputFormat = "uppaal" | "xta" | "tchecker";

const WRITERS: Record<OutputFormat, () => Promise<(original: Original) => Written>> = {
  uppaal: async () => (await import("../automata/formats/writers/uppaal/xml.js")).writeXml,
  xta: async () => (await import("../automata/formats/writers/uppaal/xta.js")).writeXta,
  tchecker: async () => (await import("../automata/formats/writers/tchecker/tck.js")).writeTchecker,
};

/** What UPPAAL's readers pass over, so that a network has no trace of it. */
const IGNORED = {
  doubles: /\bdouble\s+\w+\s*[=;,([]/,
  "hybrid clocks": /\bhybrid\s+clock\b/,
  "probability weights": /kind="probability"|[{;]\s*probability\s+[\w(]/,
  "exponential rates": /kind="exponentialrate"/,
  "progress measures and Gantt charts": /\b(?:progress|gantt)\s*\{/,
  "live sequence charts": /<lsc[\s>]/,
};

/** The queries to carry along are chosen as for `verify`. */
export interface TranslateOptions extends QueryOptions, FamilyOptions {
  /** "uppaal" is UPPAAL's XML format. */
  readonly to: OutputFormat;
}

export interface TranslateResult {
  readonly status: "translated";
  readonly format: OutputFormat;
  readonly text: string;
  readonly queries: readonly CarriedQuery[];
  readonly warnings: readonly Diagnostic[];
}

type Read = Omit<Original, "origin"> & { readonly warnings: readonly Problem[] };

export async function translate(
  content: Content,
  { to, ...options }: TranslateOptions,
): Promise<TranslateResult> {
  const formats = Object.keys(WRITERS);
  if (typeof to !== "string")
    failUsage("name the format to write", `give --to, one of ${formats.join(", ")}`);
  checkChoice("format to write", to, formats);

  const { source, watch } = startJob(content, options);
  const format = formatOf(source, options.format);
  refuseStrayOptions(source, isFamily(format) ? format : modelFormatOf(source, format), options);
  const read = isFamily(format)
    ? await readProblem(source, format, options)
    : await readAutomata(source, options);
  enforce(watch);

  const write = await WRITERS[to]();
  const notes = [`Translated from ${baseName(source)} by scenarc.`, ...read.notes];
  const { text, queries, warnings } = write({ ...read, notes, origin: startOf(source) });
  return {
    status: "translated",
    format: to,
    text,
    queries,
    warnings: [...read.warnings, ...warnings].map(diagnosticOf),
  };
}

async function readAutomata(source: Source, options: Omit<TranslateOptions, "to">): Promise<Read> {
  expectFormatFor("translate", source, options.format);
  const { network, queries, warnings } = await readWithQueries(source, options);
  return { network, queries, notes: [], warnings: [...warnings, ...ignoredIn(source)] };
}

function ignoredIn(source: Source): Problem[] {
  const code = source.text.replace(/(?:\/\/|#)[^\n<]*|\/\*[^]*?(?:\*\/|$)/g, (comment) =>
    " ".repeat(comment.length),
  );
  return Object.entries(IGNORED).flatMap(([what, pattern]) => {
    const start = code.search(pattern);
    const message = `${what} are left out of the translation, since no verdict depends on them`;
    return start < 0 ? [] : [{ span: { source, start, end: start }, message }];
  });
}

async function readProblem(
  source: Source,
  format: FamilyFormat,
  options: Omit<TranslateOptions, "to">,
): Promise<Read> {
  const { what, goal: aim } = FAMILIES[format];
  if (options.formulas ?? options.labels ?? options.queries)
    failUsage(`${what} takes no queries`, `its goal is that ${aim}`);

  const settings = { ...familyOptionsOf(options), format, watch: () => undefined };
  const {
    network,
    goal,
    costScale,
    timeScale = 1,
    warnings = [],
  } = await familyProblem(source, format, settings);
  const predicate = { holds: goal.alternatives, fails: noneOf(goal.alternatives, startOf(source)) };
  const scaled = Object.entries({ times: timeScale, costs: costScale })
    .filter(([, scale]) => scale !== 1)
    .map(([which, scale]) => `${which} are ${scale} times those of the problem, to make them whole numbers`);
  return {
    network,
    queries: [{ kind: "E<>", predicate, formula: "the goal of the problem" }],
    notes: scaled.map((note) => `Its ${note}.`),
    warnings: [...warnings, ...scaled.map((note) => ({ message: `the ${note}` }))],
  };
}
