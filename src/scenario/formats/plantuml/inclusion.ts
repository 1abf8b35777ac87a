// Finds the part of a file that an `!include` or `!includesub` asks for.
import { fail } from "../../../text/diagnostics.js";
import type { Source, Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { wholeOf, type Passage } from "../../diagram.js";
import { linesOf, sectionsOf } from "./lines.js";

/** By its number from 0 or by its id. */
export function sectionIn(source: Source, selector: string | undefined, directive: Span): Passage {
  const sections = sectionsOf(wholeOf(source));
  const section = /^\d*$/.test(selector ?? "")
    ? sections[Number(selector ?? 0)]
    : sections.find(({ argument }) => argument.startsWith(`(id=${selector})`));
  const hint = "diagrams are counted from 0, or marked as in '@startuml(id=NAME)'";
  return section?.content ?? fail(directive, `${source.name} has no diagram '${selector}'`, hint);
}

/** All that lies between a `!startsub` of that name and its `!endsub`. */
export function subpartsIn(source: Source, name: string, directive: Span): Passage[] {
  const parts: Passage[] = [];
  const names: string[] = [];
  let start: number | undefined;
  for (const { text, span } of linesOf(wholeOf(source))) {
    if (/^!startsub\s/.test(text)) {
      names.push(text.slice("!startsub".length).trim());
      if (names.at(-1) === name) start = span.end + 1;
    } else if (text === "!endsub" && start !== undefined) {
      const end = Math.max(start, source.text.lastIndexOf("\n", span.start));
      parts.push({ source, start, end, text: source.text.slice(start, end) });
      start = undefined;
    }
  }
  if (parts.length === 0)
    fail(
      directive,
      `${source.name} has no part from '!startsub ${name}' to '!endsub'`,
      didYouMean(name, names),
    );
  return parts;
}
