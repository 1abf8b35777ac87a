// Cuts PlantUML text into lines without comments, and into its `@start` … `@end` blocks.
import { fail } from "../../../text/diagnostics.js";
import { joinSpans, type Span, type Word } from "../../../text/source.js";
import type { Passage } from "../../diagram.js";

/** Trimmed. After continuation or substitution, the text differs from that of the span. */
export interface Line extends Word {
  /** A macro made it, and the span is that of the call. */
  readonly isExpanded?: boolean;
}

export interface Section {
  /** `uml` for `@startuml`. */
  readonly kind: string;
  /** What follows that word. */
  readonly argument: string;
  readonly head: Span;
  readonly content: Passage;
}

/** The place of a part of the line, or of all of it if that part is not written there. */
export function wordAt({ text, span }: Line, start: number, length: number): Word {
  const part = text.slice(start, start + length);
  const at = span.start + start;
  const isWritten = at + length <= span.end && span.source.text.startsWith(part, at);
  return { text: part, span: isWritten ? { source: span.source, start: at, end: at + length } : span };
}

/** Text without any `@start` is one section. */
export function sectionsOf(passage: Passage): Section[] {
  const { source } = passage;
  const sections: Section[] = [];
  const unclosed = ({ text, span }: Word): never =>
    fail(span, "this diagram is never closed", `add '${/^@\w+/.exec(text)![0].replace(/start/i, "end")}'`);

  let head: Line | undefined;
  for (const line of rawLinesOf(passage)) {
    if (/^@start[a-z]/i.test(line.text) && !/^@start(?!uml)\w*\s*[-<]/i.test(line.text)) {
      if (head) unclosed(head);
      head = line;
    } else if (head && /^@end[a-z]*\b(?!\s*[-<])/i.test(line.text)) {
      const [, kind, argument] = /^@start([a-z]+)(.*)/is.exec(head.text)!;
      const start = passage.start + passage.text.indexOf("\n", head.span.end - passage.start) + 1;
      const end = Math.max(
        start,
        passage.start + passage.text.lastIndexOf("\n", line.span.start - passage.start),
      );
      const text = passage.text.slice(start - passage.start, end - passage.start);
      const content = { source, start, end, text };
      sections.push({ kind: kind!.toLowerCase(), argument: argument!.trim(), head: head.span, content });
      head = undefined;
    }
  }
  if (head) unclosed(head);

  const start = { source, start: passage.start, end: passage.start };
  return sections.length > 0 ? sections : [{ kind: "uml", argument: "", head: start, content: passage }];
}

/** A line that ends in a backslash is joined with the next. */
export function linesOf(passage: Passage): Line[] {
  const lines: Line[] = [];
  let parts: Line[] = [];
  const flush = (): void => {
    const text = parts.map((part) => part.text).join("");
    const line = { text: text.trim(), span: joinSpans(parts[0]!.span, parts.at(-1)!.span) };
    if (line.text !== "") lines.push(line);
    parts = [];
  };

  let next = passage.start;
  for (const { text, span } of withoutComments(rawLinesOf(passage))) {
    const gap = parts.length > 0 ? passage.text.slice(next - passage.start, span.start - passage.start) : "";
    const goesOn = text.endsWith("\\") && !text.endsWith("\\\\");
    parts.push({ text: (gap.length > 1 ? " " : "") + (goesOn ? text.slice(0, -1) : text), span });
    next = span.end;
    if (!goesOn) flush();
  }
  if (parts.length > 0) flush();
  return lines;
}

function rawLinesOf({ source, start, text }: Passage): Line[] {
  let offset = start;
  return text.split("\n").map((raw) => {
    const line = trimmed({ text: raw, span: { source, start: offset, end: offset + raw.length } }, 0);
    offset += raw.length + 1;
    return line;
  });
}

/** As in PlantUML, only a line that ends in `'/` closes a comment of several lines. */
function withoutComments(lines: readonly Line[]): Line[] {
  const kept: Line[] = [];
  let opening: Line | undefined;
  for (const line of lines) {
    const { text } = line;
    if (opening !== undefined) {
      if (text.endsWith("'/")) opening = undefined;
    } else if (text.startsWith("/'")) {
      const end = text.indexOf("'/");
      if (end < 0) opening = line;
      else if (!text.endsWith("'/")) kept.push(trimmed(line, end + 2));
    } else if (!text.startsWith("'")) {
      const start = text.endsWith("'/") ? text.lastIndexOf("/'") : -1;
      kept.push(start < 0 ? line : trimmed(line, 0, start));
    }
  }
  if (opening) fail(opening.span, "this comment is never closed", "end a line with '/");
  return kept;
}

function trimmed({ text, span }: Line, from: number, to = text.length): Line {
  const tail = text.slice(from, to).trimStart();
  const start = span.start + to - tail.length;
  const rest = tail.trimEnd();
  return { text: rest, span: { source: span.source, start, end: start + rest.length } };
}
