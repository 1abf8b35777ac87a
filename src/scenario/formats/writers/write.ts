// Writes a diagram in any of the notations.
import type { Notation, Written } from "../../diagram.js";
import type { Hmsc } from "../../hmsc.js";
import { warnOfEdge } from "./drawing.js";
import { writeHmsc } from "./hmsc.js";
import { mermaidArrow, writeMermaid } from "./mermaid.js";
import { mscgenArrow, writeMscgen } from "./mscgen.js";
import { outlineOf } from "./outline.js";
import { plantUmlArrow, writePlantUml } from "./plantuml.js";
import { Warnings, type Arrow } from "./steps.js";
import { writeZ120 } from "./z120.js";

const NESTING_WRITERS = { plantuml: writePlantUml, mermaid: writeMermaid, mscgen: writeMscgen };
const ARROW_WRITERS = { plantuml: plantUmlArrow, mermaid: mermaidArrow, mscgen: mscgenArrow };

/** Z.120 and `.hmsc` are written from the nodes, and the others from the diagram. The warnings are only the writer's. */
export function writeDiagram(hmsc: Hmsc, to: Notation): Written {
  const { diagram, nodes, recursions } = hmsc;
  const warnings = new Warnings();
  if (diagram.stopsAnywhere && to !== "hmsc")
    warnings.add(
      diagram.span,
      "no end is marked, so a run may stop after any node, which this notation cannot say",
    );

  if (to === "z120") for (const { msc } of nodes) for (const event of msc.events) warnOfEdge(event, warnings);
  if (to === "z120" || to === "hmsc") {
    for (const { name, span } of recursions.map((chain) => chain.at(-1)!))
      warnings.add(span, `'${name}' refers to itself, so this reference is left out`);
  }

  const lines =
    to === "z120" || to === "hmsc"
      ? (to === "z120" ? writeZ120 : writeHmsc)(hmsc, warnings)
      : NESTING_WRITERS[to](outlineOf(diagram, to === "mscgen", warnings), warnings);
  return { text: `${lines.join("\n").trimStart()}\n`, warnings: warnings.problems };
}

/** One whole statement, between two participants that are named as the notation's reader gave them. */
export function arrowStatement(notation: keyof typeof ARROW_WRITERS, arrow: Arrow): string {
  return ARROW_WRITERS[notation](arrow);
}
