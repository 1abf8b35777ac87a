// Reads the sequence diagrams of a file, in whichever notation. Each reader is loaded when it is needed.
import { NOTATIONS, wholeOf, type Diagram, type Notation, type Passage } from "../scenario/diagram.js";
import { fail, failUsage } from "../text/diagnostics.js";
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
  const diagrams: Diagram[] = [];
  for (const { notation, passage } of await passagesOf(source, options.format))
    for (const diagram of (await READERS[notation]())(passage, include)) diagrams.push(diagram);

  const wanted = options.diagram?.normalize("NFC");
  if (wanted === undefined) return diagrams;
  const found =
    diagrams.find(({ name }) => name === wanted) ?? diagrams.find((_, k) => String(k + 1) === wanted);
  return [found ?? failUsage(`${source.name} has no diagram '${wanted}'`, listingOf(diagrams))];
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
