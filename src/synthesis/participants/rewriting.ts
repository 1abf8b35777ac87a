// Writes a repair into the text of its diagram, and leaves all else there as it is.
import type { Diagram } from "../../scenario/diagram.js";
import { arrowStatement } from "../../scenario/formats/writers/write.js";
import type { Gap } from "../../scenario/msc.js";
import type { Source, Span } from "../../text/source.js";
import type { Announcement, Edit } from "./edits.js";

interface Change {
  readonly span: Span;
  readonly text: string;
}

/** The whole file, and so of a page all its other text too. An included part that changes is written out in its place. */
export function rewritten({ notation, span, inclusions = [] }: Diagram, edits: readonly Edit[]): string {
  const changes: Change[] = [];
  const announced = new Map<Gap, Announcement[]>();
  const write = ({ at, before = "", rewrite }: Gap, text: string): void =>
    void changes.push({ span: at, text: before + text }, ...(rewrite ? [rewrite] : []));
  for (const edit of edits) {
    if (edit.kind === "tag") write(edit.receive.labelEnd!, edit.tag);
    else announced.set(edit.branch.gap!, [...(announced.get(edit.branch.gap!) ?? []), edit]);
  }

  // Where gaps coincide, what belongs to the block that has just closed comes before a new branch of the outer one.
  const gaps = [...announced.keys()].sort((a, b) => Number(Boolean(a.before)) - Number(Boolean(b.before)));
  for (const gap of gaps) {
    const statements = announced
      .get(gap)!
      .map((arrow) => arrowStatement(notation as Parameters<typeof arrowStatement>[0], arrow));
    write(gap, statements.map((statement) => `\n${gap.indent ?? ""}${statement}`).join(""));
  }

  const isWithin = ({ span: inner }: Change, outer: Span): boolean =>
    inner.source === outer.source && outer.start <= inner.start && inner.end <= outer.end;
  const changed = (part: Span, open: readonly Source[]): string | undefined => {
    const inlined = inclusions.flatMap(({ directive, included }) => {
      const isHere = isWithin({ span: directive, text: "" }, part) && !open.includes(included.source);
      const text = isHere ? changed(included, [...open, part.source]) : undefined;
      return text === undefined ? [] : { span: directive, text: text.trim() };
    });
    const own = [...changes.filter((change) => isWithin(change, part)), ...inlined];
    return own.length > 0 ? applied(part, own) : undefined;
  };
  const { source } = span;
  return changed({ source, start: 0, end: source.text.length }, []) ?? source.text;
}

function applied({ source, start, end }: Span, changes: readonly Change[]): string {
  const pieces: string[] = [];
  let position = start;
  for (const { span, text } of changes.toSorted((a, b) => a.span.start - b.span.start)) {
    pieces.push(source.text.slice(position, span.start), text);
    position = span.end;
  }
  return pieces.join("") + source.text.slice(position, end);
}
