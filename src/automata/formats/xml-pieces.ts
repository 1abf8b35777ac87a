// Parses the text inside the elements of UPPAAL's XML format.
import type { Problem } from "../../text/diagnostics.js";
import { gathering } from "../language/faults.js";
import { modelParser, type Pieces } from "../language/parser.js";
import { childrenNamed, type Element } from "./xml-document.js";

/** What the one element that is not blank holds, if there is such a one and it has no faults. */
export function parsed<Kind extends keyof Pieces>(
  kind: Kind,
  elements: readonly Element[],
  problems: Problem[],
): Pieces[Kind] | undefined {
  let result: Pieces[Kind] | undefined;
  for (const { name, attributes, content, span } of elements) {
    const piece = gathering(problems, () => modelParser().readPiece(kind, content));
    if (piece !== undefined && result !== undefined)
      problems.push({ span, message: `there is a second ${attributes.kind ?? `<${name}>`} here` });
    result ??= piece;
  }
  return result;
}

export function labelsOf(element: Element, kind: string): Element[] {
  return childrenNamed(element, "label").filter(({ attributes }) => attributes.kind === kind);
}
