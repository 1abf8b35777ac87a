// Finds the sequence diagrams in a Markdown page's fenced blocks, by the block rules of CommonMark.
import type { Source } from "../../text/source.js";
import { DEEPEST_NESTING, type Notation, type Passage } from "../diagram.js";
import { headingOf } from "./mermaid/sniff.js";
import { looksLikeMscgen } from "./mscgen/sniff.js";
import { isSequenceDiagram } from "./plantuml/sniff.js";
import { looksLikeZ120 } from "./z120/sniff.js";

/** A block quote, or the columns by which the lines of a list item are indented. */
type Container = "quote" | number;

interface Fence {
  readonly marker: string;
  readonly info: string;
  readonly start: number;
  readonly lines: string[];
}

const TAB_WIDTH = 4;
const FENCE = /^(?:(`{3,})(?=[^`]*$)|(~{3,})|(:{3,})(?=[ \t]*\{?\.?mermaid\b))/i;
const LIST_MARKER = /^(?:[-+*]|\d{1,9}[.)])(?=[ \t]|$)/;
/** The admonitions and tabs of MkDocs, which hold what is indented below them. */
const ADMONITION = /^(?:!!!|\?\?\?\+?|===\+?) +["\w]/;
/** HTML whose content is not Markdown, by its start and its end. */
const RAW_HTML = [
  [/^<!--/, /-->/],
  [/^<(?:pre|script|style|textarea)(?=[\s>]|$)/i, /<\/(?:pre|script|style|textarea)>/i],
] as const;

export function fencedDiagrams(source: Source): { notation: Notation; passage: Passage }[] {
  return fencesOf(source).flatMap(({ info, start, lines }) => {
    // MyST writes ```{mermaid}, and below it options such as `:caption: …`.
    const options = info.startsWith("{") ? lines.findIndex((line) => !/^\s*:[\w-]+:/.test(line)) : 0;
    const text = lines.map((line, k) => (k < options ? " ".repeat(line.length) : line)).join("\n");
    const notation = notationOf(/^\{?\s*\.?([\w.-]*)/.exec(info)![1]!.toLowerCase(), text);
    if (notation === undefined || text.trim() === "") return [];
    return [{ notation, passage: { source, start, end: start + text.length, text } }];
  });
}

function notationOf(language: string, text: string): Notation | undefined {
  switch (language) {
    case "mermaid":
    case "mmd":
      // A misspelt heading is for the reader to report.
      return /^seq/i.test(headingOf(text).word) ? "mermaid" : undefined;
    case "plantuml":
    case "puml":
    case "uml":
      return isSequenceDiagram(text) ? "plantuml" : undefined;
    case "msc":
      return looksLikeMscgen(text) ? "mscgen" : looksLikeZ120(text) ? "z120" : undefined;
    case "mscgen":
    case "xu":
      return "mscgen";
    case "z120":
    case "z.120":
    case "mpr":
      return "z120";
    default:
      return undefined;
  }
}

function fencesOf({ name, text }: Source): Fence[] {
  // MDX has no indented code, so its fences may be indented at will.
  const deepestIndent = /\.mdx$/i.test(name) ? Infinity : 3;
  const fences: Fence[] = [];
  let containers: Container[] = [];
  let fence: Fence | undefined;
  let htmlEnd: RegExp | undefined;
  let isInParagraph = false;
  let nextLine = 0;

  for (const written of text.split("\n")) {
    nextLine += written.length + 1;
    const line = new Line(written, deepestIndent);
    const continued = line.enter(containers);
    if (continued.length < containers.length) fence = htmlEnd = undefined;

    if (fence !== undefined) {
      if (line.closes(fence.marker)) fence = undefined;
      else fence.lines.push(line.blanked);
      continue;
    }

    if (htmlEnd === undefined) {
      const opened = line.open(DEEPEST_NESTING - continued.length);
      const start = line.isCode ? "" : line.rest;
      const marker = FENCE.exec(start)?.[0];
      htmlEnd = RAW_HTML.find(([opening]) => opening.test(start))?.[1];
      if (marker)
        fences.push(
          (fence = { marker, info: start.slice(marker.length).trim(), start: nextLine, lines: [] }),
        );

      // A paragraph's later lines need not repeat the marks of its containers.
      const isAdmonition = ADMONITION.test(start) && continued.length < DEEPEST_NESTING;
      const isText: boolean =
        line.rest !== "" && !marker && !htmlEnd && !isAdmonition && !/^#{1,6}(?:\s|$)/.test(start);
      const isContinuation: boolean = isInParagraph && isText && opened.length === 0;
      if (!isContinuation) containers = [...continued, ...opened, ...(isAdmonition ? [TAB_WIDTH] : [])];
      isInParagraph = isContinuation || (isText && !line.isCode);
    }
    if (htmlEnd?.test(line.rest)) htmlEnd = undefined;
  }
  return fences;
}

/** A line from which the marks of containers are taken, left to right. */
class Line {
  /** Of the next character that is no blank. */
  private offset = 0;
  private column = 0;
  /** The column up to which containers have taken it. */
  private margin = 0;

  constructor(
    private readonly text: string,
    private readonly deepestIndent: number,
  ) {
    this.advance(0);
  }

  get rest(): string {
    return this.text.slice(this.offset);
  }

  get blanked(): string {
    return this.text.slice(0, this.offset).replaceAll(">", " ") + this.rest;
  }

  get isCode(): boolean {
    return this.column - this.margin > this.deepestIndent;
  }

  /** Those of the containers that go on in this line. */
  enter(containers: readonly Container[]): readonly Container[] {
    const ended = containers.findIndex((container) => {
      if (container === "quote") return !this.takeQuote();
      if (this.rest !== "" && this.column - this.margin < container) return true;
      this.margin += container;
      return false;
    });
    return ended < 0 ? containers : containers.slice(0, ended);
  }

  /** The containers that begin in this line. */
  open(most: number): Container[] {
    const opened: Container[] = [];
    while (opened.length < most) {
      const container = this.takeQuote() ? "quote" : this.takeListMarker();
      if (container === undefined) break;
      opened.push(container);
    }
    return opened;
  }

  closes(marker: string): boolean {
    const run = this.rest.trimEnd();
    return !this.isCode && run.length >= marker.length && run === marker[0]!.repeat(run.length);
  }

  private takeQuote(): boolean {
    if (this.isCode || this.text[this.offset] !== ">") return false;
    const behind = this.column + 1;
    this.advance(1);
    this.margin = Math.min(this.column, behind + 1);
    return true;
  }

  private takeListMarker(): number | undefined {
    const marker = this.isCode ? undefined : LIST_MARKER.exec(this.rest)?.[0];
    if (marker === undefined) return undefined;

    const outer = this.margin;
    const behind = this.column + marker.length;
    this.advance(marker.length);
    this.margin = this.rest === "" || this.column - behind > TAB_WIDTH ? behind + 1 : this.column;
    return this.margin - outer;
  }

  private advance(length: number): void {
    this.offset += length;
    this.column += length;
    for (; this.text[this.offset] === " " || this.text[this.offset] === "\t"; this.offset++)
      this.column += this.text[this.offset] === " " ? 1 : TAB_WIDTH - (this.column % TAB_WIDTH);
  }
}
