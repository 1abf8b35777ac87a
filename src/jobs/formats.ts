// Tells which job a file is for.
import { looksLikeMona } from "../rules/formats/mona/sniff.js";
import { looksLikeMermaid } from "../scenario/formats/mermaid/sniff.js";
import { looksLikeMscgen } from "../scenario/formats/mscgen/sniff.js";
import { looksLikePlantuml } from "../scenario/formats/plantuml/sniff.js";
import { looksLikeZ120 } from "../scenario/formats/z120/sniff.js";
import { FAMILIES } from "../scheduler/problems/families.js";
import { layoutOf } from "../scheduler/problems/layout.js";
import { looksLikeTaskTable } from "../scheduler/problems/table/sniff.js";
import { fail, failUsage } from "../text/diagnostics.js";
import { startOf, type Source } from "../text/source.js";

export const FORMATS = [
  "hmsc",
  "ctl",
  "mona",
  "uppaal",
  "tchecker",
  "airland",
  "jobshop",
  "fjsp",
  "tasks",
  "markdown",
  "mermaid",
  "mscgen",
  "z120",
  "plantuml",
] as const;

export type Format = (typeof FORMATS)[number];

/** The jobs that end in code. */
export type Verb = "convert" | "implement" | "schedule" | "control";

/** The jobs that only look at a model. */
type Inquiry = "check" | "verify" | "translate";

interface Traits {
  readonly verb: Verb;
  readonly others?: readonly (Verb | Inquiry)[];
  readonly what: string;
  readonly extension?: RegExp;
  /** Matches the text without its `//` comments. */
  readonly content?: { test(text: string): boolean };
  /** Knows the whole text by how it begins, or by a line that no other format has. It is asked first. */
  readonly mark?: { test(text: string): boolean };
}

const DIAGRAM = { verb: "implement", others: ["check", "translate"], what: "a sequence diagram" } as const;

const TRAITS: Record<Format, Traits> = {
  hmsc: {
    verb: "convert",
    others: ["implement", "check", "translate"],
    what: "a scenario",
    extension: /\.hmsc$/i,
    content: /^[ \t]*(agent|node)[ \t]+[^\s;=(]+[^;\n]*$/m,
  },
  ctl: {
    verb: "control",
    what: "a file of control rules",
    extension: /\.ctl$/i,
    content: /^[ \t]*(un)?controllable[ \t]/m,
  },
  mona: {
    verb: "control",
    what: "a formula in MONA's language",
    extension: /\.mona$/i,
    content: { test: looksLikeMona },
  },
  uppaal: {
    verb: "schedule",
    others: ["verify", "translate"],
    what: "a network of timed automata",
    extension: /\.(x?ta|xml)$/i,
    content: /<nta[\s>]|\bprocess\s+\w+\s*[({]/,
  },
  tchecker: {
    verb: "schedule",
    others: ["verify", "translate"],
    what: "a network of timed automata",
    extension: /\.tck$/i,
    content: /^[ \t]*system[ \t]*:[ \t]*\w/m,
  },
  airland: { verb: "schedule", what: FAMILIES.airland.what },
  jobshop: {
    verb: "schedule",
    what: FAMILIES.jobshop.what,
    content: /^[ \t]*(Nb of jobs|instance \w+[ \t]*$)/im,
    extension: /\.js(s|p|sp)$/i,
  },
  fjsp: { verb: "schedule", what: FAMILIES.fjsp.what, extension: /\.fjsp?$/i },
  tasks: {
    verb: "schedule",
    what: FAMILIES.tasks.what,
    extension: /\.(csv|tsv|tab)$/i,
    content: { test: looksLikeTaskTable },
  },
  markdown: {
    ...DIAGRAM,
    what: "a page with sequence diagrams",
    extension: /\.(mdx?|markdown|[qr]md)$/i,
    mark: /^[ \t>]*(```|~~~|:::)[ `~{]*(mermaid|plantuml|puml|uml|msc|xu|z120)/im,
  },
  mermaid: { ...DIAGRAM, extension: /\.(mmd|mermaid)$/i, mark: { test: looksLikeMermaid } },
  mscgen: { ...DIAGRAM, extension: /\.(mscgen|mscin|xu)$/i, mark: { test: looksLikeMscgen } },
  z120: { ...DIAGRAM, extension: /\.(mpr|z120)$/i, mark: { test: looksLikeZ120 } },
  plantuml: {
    ...DIAGRAM,
    extension: /\.(i?uml|pu|puml|plantuml|wsd)$/i,
    mark: /^[ \t]*@startuml/im,
    content: { test: looksLikePlantuml },
  },
};

export function verbFor(source: Source, format: Format | undefined): Verb {
  const known = formatOf(source, format);
  if (known === undefined) {
    fail(
      startOf(source),
      "cannot tell what kind of file this is",
      `give --format, one of ${FORMATS.join(", ")}`,
    );
  }
  return TRAITS[known].verb;
}

/** A file of no recognisable kind passes, so that its reader can say what is wrong with it. */
export function expectFormatFor(verb: Verb | Inquiry, source: Source, format: Format | undefined): void {
  const known = formatOf(source, format);
  if (known === undefined || [TRAITS[known].verb, ...(TRAITS[known].others ?? [])].includes(verb)) return;

  const asView =
    verb === "convert" && TRAITS[known].verb === "implement" ? ", or give it as '--view AGENT=FILE'" : "";
  const hint = `use 'scenarc ${TRAITS[known].verb}'${asView}`;
  if (format) failUsage(`'${verb}' does not take the format '${format}'`, hint);
  fail(
    startOf(source),
    `this looks like ${TRAITS[known].what}, which '${verb}' does not take`,
    `${hint}, or give --format`,
  );
}

/** In a notation other than our own. */
export function isImported(source: Source, format: Format | undefined): boolean {
  const known = formatOf(source, format);
  return known !== undefined && TRAITS[known].verb === "implement";
}

/** For a job that takes timed automata. What is not TChecker's is read as UPPAAL's. */
export function modelFormatOf(source: Source, given: Format | undefined): "uppaal" | "tchecker" {
  return formatOf(source, given) === "tchecker" ? "tchecker" : "uppaal";
}

/** Where UPPAAL keeps the queries of a model. */
export function queryFileOf(model: string): string {
  return `${model.replace(/\.[^./\\]*$/, "")}.q`;
}

const SAMPLE = 100_000;

const guesses = new WeakMap<Source, Format | undefined>();

/** By what the user said, or else by the file's name, or else by its content. */
export function formatOf(source: Source, given: Format | undefined): Format | undefined {
  const named = given ?? FORMATS.find((format) => TRAITS[format].extension?.test(source.name));
  if (named) return named;

  if (!guesses.has(source)) guesses.set(source, guessFrom(source));
  return guesses.get(source);
}

/** Both mscgen and Z.120 have the extension `.msc`. */
function guessFrom(source: Source): Format | undefined {
  const head = source.text.slice(0, SAMPLE);
  const marked = FORMATS.find((one) => TRAITS[one].mark?.test(head));
  if (marked ?? /\.msc$/i.test(source.name))
    return marked ?? (/\bendmsc\b/i.test(source.text) ? "z120" : "mscgen");

  const sample = head.replace(/\/\/.*/g, "");
  const format = FORMATS.find((one) => TRAITS[one].content?.test(sample));
  return format ?? (/^(?:\s|#.*\n)*\d/.test(sample) ? layoutOf(source) : undefined);
}
