// The job `translate`: timed automata, those of a scheduling problem, or a sequence diagram, in another format.
import { noneOf } from "../automata/formats/writers/cases.js";
import type { CarriedQuery, Original, Written } from "../automata/formats/writers/written.js";
import { NOTATIONS, type Notation } from "../scenario/diagram.js";
import { FAMILIES, familyProblem, isFamily, refuseStrayOptions } from "../scheduler/problems/families.js";
import type { FamilyFormat } from "../scheduler/result.js";
import { diagnosticOf, failUsage, type Diagnostic, type Problem } from "../text/diagnostics.js";
import { enforce } from "../text/limits.js";
import { baseName, startOf, type Source } from "../text/source.js";
import { oneDiagramOf, type DiagramOptions } from "./diagrams.js";
import { expectFormatFor, formatOf, isImported, modelFormatOf } from "./formats.js";
import { familyOptionsOf, type FamilyOptions } from "./family-options.js";
import { checkChoice, startJob, type Content } from "./job.js";
import { readWithQueries, type QueryOptions } from "./queries.js";

type AutomataFormat = "uppaal" | "xta" | "tchecker";

export type OutputFormat = AutomataFormat | Notation;

const WRITERS: Record<AutomataFormat, () => Promise<(original: Original) => Written>> = {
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
export interface TranslateOptions extends QueryOptions, FamilyOptions, DiagramOptions {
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
  const formats = [...Object.keys(WRITERS), ...NOTATIONS];
  if (typeof to !== "string")
    failUsage("name the format to write", `give --to, one of ${formats.join(", ")}`);
  checkChoice("format to write", to, formats);

  const { source, watch } = startJob(content, options);
  const format = formatOf(source, options.format);
  const isDiagram = format === "hmsc" || isImported(source, format);
  const notation = NOTATIONS.find((one) => one === to);
  if (format !== undefined && isDiagram !== (notation !== undefined) && format !== "ctl") {
    const hint = `choose from ${(isDiagram ? NOTATIONS : Object.keys(WRITERS)).join(", ")}`;
    failUsage(`${isDiagram ? "a sequence diagram" : "timed automata"} cannot be written as '${to}'`, hint);
  }
  if (notation) return translateDiagram(source, notation, options);

  refuseStrayOptions(source, isFamily(format) ? format : modelFormatOf(source, format), options);
  const read = isFamily(format)
    ? await readProblem(source, format, options)
    : await readAutomata(source, options);
  enforce(watch);

  const write = await WRITERS[to as AutomataFormat]();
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

async function translateDiagram(
  source: Source,
  to: Notation,
  options: Omit<TranslateOptions, "to">,
): Promise<TranslateResult> {
  expectFormatFor("translate", source, options.format);
  const stray = (["formulas", "labels", "runways", "resources", "now"] as const).find(
    (name) => options[name] !== undefined,
  );
  if (stray) failUsage(`the option '${stray}' does not go with a sequence diagram`);

  const { flatten } = await import("../scenario/flatten.js");
  const { writeDiagram } = await import("../scenario/formats/writers/write.js");
  const hmsc = flatten(await oneDiagramOf(source, options));
  const { text, warnings } = writeDiagram(hmsc, to);

  // What flattening changes matters only to the notations that are written from the flat graph.
  const read = to === "z120" || to === "hmsc" ? hmsc.warnings : hmsc.diagram.warnings;
  return {
    status: "translated",
    format: to,
    text,
    queries: [],
    warnings: [...new Set([...read, ...warnings])].map(diagnosticOf),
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
