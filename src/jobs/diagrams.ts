// Reads the sequence diagrams of a file, in whichever notation. Each reader is loaded when it is needed.
import { NOTATIONS, wholeOf, type Diagram, type Notation, type Passage } from "../scenario/diagram.js";
import { fail, failUsage, InputError } from "../text/diagnostics.js";
import { type Includer, lineOf, startOf, type Source } from "../text/source.js";
import { formatOf, type Format } from "./formats.js";
import { includerOf, type IncludeOptions } from "./includes.js";

export interface DiagramOptions extends IncludeOptions {
  /** Of several diagrams in the file: its name, or its number from 1. */
  readonly diagram?: string | undefined;
}

type Reader = (passage: Passage, include: Includer) => Diagram[];

const READERS: Record<Notation, () => Promise<Reader>> = {
  plantuml: async () => (await import("../scenario/formats/plantuml/read.js")).readPlantuml,
  mermaid: async () => (await import("../scenario/formats/mermaid/read.js")).readMermaid,
  mscgen: async () => (await import("../scenario/formats/mscgen/read.js")).readMscgen,
  z120: async () => (await import("../scenario/formats/z120/read.js")).readZ120,
  hmsc: async () => {
    const { readHmsc } = await import("../scenario/formats/hmsc.js");
    const { diagramOf } = await import("../scenario/formats/hmsc-diagram.js");
    return ({ source }) => [diagramOf(readHmsc(source))];
  },
};

type Options = DiagramOptions & { readonly format?: Format | undefined };

/** All that the options select. A page may have none. */
export async function diagramsOf(source: Source, options: Options): Promise<Diagram[]> {
  const include = includerOf(options);
  const wanted = options.diagram?.normalize("NFC");
  // A block that cannot be read keeps its number, and is in the way only if it may be the one that is wanted.
  const entries: (Diagram | InputError)[] = [];
  for (const { notation, passage } of await passagesOf(source, options.format)) {
    const read = await READERS[notation]();
    try {
      for (const diagram of read(passage, include)) entries.push(diagram);
    } catch (error) {
      if (wanted === undefined || !(error instanceof InputError)) throw error;
      entries.push(error);
    }
  }
  const diagrams = entries.filter((entry): entry is Diagram => !(entry instanceof InputError));
  if (wanted === undefined) return diagrams;

  const found =
    diagrams.find(({ name }) => name === wanted) ??
    entries.find((_, k) => String(k + 1) === wanted) ??
    entries.find((entry) => entry instanceof InputError);
  if (found instanceof InputError) throw found;
  return [found ?? failUsage(`${source.name} has no diagram '${wanted}'`, listingOf(diagrams))];
}

/** A file of PlantUML or Mermaid that plainly holds a class diagram, a flowchart or the like. */
export async function isOfAnotherKind(source: Source, given: Format | undefined): Promise<boolean> {
  const format = formatOf(source, given);
  if (format === "plantuml")
    return (await import("../scenario/formats/plantuml/sniff.js")).isAnotherKind(source.text);
  return (
    format === "mermaid" && (await import("../scenario/formats/mermaid/sniff.js")).isAnotherKind(source.text)
  );
}

/** The only one that `suits`. A high-level chart stands for its whole document. */
export async function oneDiagramOf(
  source: Source,
  options: Options,
  suits: (diagram: Diagram) => boolean = () => true,
): Promise<Diagram> {
  const all = await diagramsOf(source, options);
  if (all.length === 0) fail(startOf(source), NO_DIAGRAM);

  const suitable = all.filter(suits);
  const graphs = suitable.filter(({ body }) => body[0]?.kind === "graph");
  const only = [all, suitable, graphs].find(({ length }) => length === 1)?.[0];
  return (
    only ??
    fail(all[1]!.span, `the file has ${all.length} diagrams, so choose one with --diagram`, listingOf(all))
  );
}

export const NO_DIAGRAM = "the file has no sequence diagram";

async function passagesOf(
  source: Source,
  given: Format | undefined,
): Promise<{ notation: Notation; passage: Passage }[]> {
  const format = formatOf(source, given);
  if (formatOf(source, undefined) === "markdown" || format === "markdown") {
    const fenced = (await import("../scenario/formats/markdown.js")).fencedDiagrams(source);
    if (format === "markdown" || fenced.length > 0)
      return fenced.filter(({ notation }) => [notation, "markdown"].includes(format!));
  }

  const notation = NOTATIONS.find((one) => one === format);
  if (notation === undefined)
    fail(
      startOf(source),
      "cannot tell what kind of diagram this is",
      `give --format, one of ${NOTATIONS.join(", ")}`,
    );
  return [{ notation, passage: wholeOf(source) }];
}

const MOST_LISTED = 20;

function listingOf(diagrams: readonly Diagram[]): string {
  const entries = diagrams.map(
    ({ name, span }, k) => `${k + 1}${name === undefined ? "" : ` '${name}'`} (line ${lineOf(span)})`,
  );
  return `it has ${entries.slice(0, MOST_LISTED).join(", ") || "none"}${entries.length > MOST_LISTED ? " and more" : ""}`;
}
