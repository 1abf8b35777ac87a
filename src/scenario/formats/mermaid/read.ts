// Reads a Mermaid sequence diagram, one statement at a time.
import type { Span, Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import type { Diagram, Passage } from "../../diagram.js";
import { Nesting, type BlockKind, type Boundary } from "../nesting.js";
import { arrowIn, nameIn, type Arrow, type Name } from "./arrows.js";
import { frontMatterOf, headingOf, isAnotherKind, looksLikeMermaid, pastComments } from "./sniff.js";
import { aliasIn, labelOf, lineEnd, nextMark, titleIn } from "./text.js";

const OPENERS = new Map<string, BlockKind>([
  ...(["alt", "opt", "loop", "par", "break", "critical"] as const).map((kind) => [kind, kind] as const),
  ["par_over", "par"],
  ["rect", "style"],
  ["box", "style"],
]);
const DIVIDERS = new Map<string, BlockKind[]>([
  ["else", ["alt", "opt"]],
  ["and", ["par"]],
  ["option", ["critical"]],
]);
const KEYWORDS = [
  ...OPENERS.keys(),
  ...DIVIDERS.keys(),
  ..."end participant actor create destroy activate deactivate note links link properties details".split(" "),
  ..."title accTitle accDescr autonumber sequenceDiagram".split(" "),
];
const KEYWORD = new RegExp(`^(?:${KEYWORDS.join("|")})\\b`, "i");
export function readMermaid(passage: Passage): Diagram[] {
  return [new Reader(passage).diagram()];
}

/** Offsets are those of the passage's text. A method that reads a statement gives the offset behind it. */
class Reader {
  private readonly nesting = new Nesting();
  private readonly text: string;
  private title: string | undefined;
  /** Who is created, and who destroyed, by the next message. */
  private created: string | undefined;
  private destroyed: string | undefined;
  private hasWarnedOfCross = false;
  /** The next `;` or line end, which several statements may share. */
  private limit = -1;

  constructor(private readonly passage: Passage) {
    this.text = passage.text;
  }

  diagram(): Diagram {
    const { text, nesting } = this;
    const { word, offset } = headingOf(text);
    const heading = this.span(offset, offset + word.length);
    if (isAnotherKind(text))
      nesting.stop(heading, `this is a Mermaid '${word}', and only a 'sequenceDiagram' can be read`);
    if (!looksLikeMermaid(text))
      nesting.stop(heading, "expected 'sequenceDiagram'", didYouMean(word, ["sequenceDiagram"]));

    this.title = titleIn(frontMatterOf(text));
    let next = pastComments(text, offset + word.length);
    while (next < text.length) next = pastComments(text, this.statement(next));
    return nesting.finish("mermaid", this.title || undefined, heading);
  }

  private statement(start: number): number {
    const { text } = this;
    if (text.startsWith("%%{", start))
      this.nesting.stop(this.span(start, start + 3), "this directive is never closed", "add '}%%'");

    const isCrowded = start < this.limit;
    if (!isCrowded) this.limit = nextMark(text, start, ";");
    const line = text.slice(start, this.limit);
    const keyword = KEYWORD.exec(line)?.[0];
    if (isCrowded && keyword?.toLowerCase() === "end")
      return this.end(this.word(start, keyword), start, true);

    const colon = line.indexOf(":");
    const arrow = colon < 0 ? undefined : arrowIn(line.slice(0, colon));
    if (arrow && (keyword === undefined || this.isSender(arrow.left.text, keyword.toLowerCase())))
      return this.message(arrow, start, start + colon + 1);
    if (keyword !== undefined) return this.command(this.word(start, keyword), start);

    if (colon < 0 && arrowIn(line))
      return this.refuse(start, this.limit, "this message has no ':'", "write it as 'A->>B: text'");
    const hint =
      didYouMean(/^\w*/.exec(line)![0], KEYWORDS) ??
      (/;[ \t]*$/.test(text.slice(Math.max(0, start - 8), start))
        ? "';' ends a statement, so write '#59;' for one in a text"
        : "a message is written as 'A->>B: text'");
    return this.refuse(start, this.limit, "this is neither a message nor any other statement", hint);
  }

  /** Whether a name that begins with a keyword is a participant's all the same. A guard may look like an arrow. */
  private isSender(name: string, keyword: string): boolean {
    if (this.nesting.participants.has(name)) return true;
    return !OPENERS.has(keyword) && !DIVIDERS.has(keyword) && !/\s/.test(name);
  }

  private command(keyword: Word, start: number): number {
    const name = keyword.text.toLowerCase();
    const behind = start + name.length;
    if (OPENERS.has(name) || DIVIDERS.has(name)) {
      const { label: guard, next } = this.freeText(behind);
      const head: Boundary = { keyword, span: this.span(start, next), guard };
      if (OPENERS.has(name)) this.nesting.open(OPENERS.get(name)!, head);
      else this.nesting.next(head, DIVIDERS.get(name)!);
      return next;
    }

    switch (name) {
      case "end":
        return this.end(keyword, start, false);
      case "participant":
      case "actor":
        return this.declaration(behind).next;
      case "create":
        return this.creation(behind);
      case "destroy":
        this.destroyed = this.nameBefore(behind, this.limit).text;
        return this.bare(start, behind, /^\s[^:]+$/, `${name} A`);
      case "activate":
      case "deactivate":
        return this.bare(start, behind, /^\s[^:]+$/, `${name} A`);
      case "autonumber":
        return this.bare(start, behind, /^(?:\s+off|(?:\s+[\d.]+){0,2})$/i, "autonumber 10 5");
      case "title": {
        const { label, next } = this.freeText(behind + (this.text[behind] === ":" ? 1 : 0));
        this.title = label;
        return next;
      }
      case "acctitle":
      case "accdescr":
        return this.accessibility(start, behind);
      case "sequencediagram":
        return this.refuse(start, behind, "a Mermaid text has only one diagram");
      default:
        return this.remark(name, start, behind);
    }
  }

  private message(
    { left, right, direction, isDotted, isCrossed }: Arrow,
    start: number,
    body: number,
  ): number {
    const { nesting } = this;
    const ends = [left, right].map(({ text, offset }) => nesting.mention(this.word(start + offset, text)));
    const [from, to] = (direction === "left" ? ends.toReversed() : ends) as [string, string];
    const { label, end, next } = this.freeText(body);
    const span = this.span(start, end);

    const labelEnd = direction === "both" ? undefined : { at: this.span(end, end), before: " " };
    const manner = to === this.created ? "creation" : isDotted ? "reply" : undefined;
    nesting.arrows++;
    nesting.add({ kind: "message", from, to, label, span, labelEnd, manner });
    if (direction === "both" && from !== to)
      nesting.add({ kind: "message", from: to, to: from, label, span });

    if (isCrossed && !ends.some((name) => name === this.destroyed) && !this.hasWarnedOfCross) {
      this.hasWarnedOfCross = true;
      nesting.warnings.push({
        span,
        message: "an arrow that ends in a cross is read as a message that arrives, not as a lost one",
        hint: "write '-)' for an asynchronous message",
      });
    }
    this.created = this.destroyed = undefined;
    return next;
  }

  /** Mermaid lets another statement follow on the line, and then a repair has no place to write. */
  private end(keyword: Word, start: number, isCrowded: boolean): number {
    const behind = start + keyword.text.length;
    const rest = this.text.slice(behind, this.limit).trimStart();
    const isCommented = /^(?!%%\{)[%#]/.test(rest);
    const next = isCommented ? lineEnd(this.text, behind) : behind;
    const isExpanded = isCrowded || (rest !== "" && !isCommented);
    this.nesting.close({ keyword, span: this.span(start, next), isExpanded });
    return next;
  }

  private creation(start: number): number {
    const kind = /^\s+(?:participant|actor)\b/i.exec(this.text.slice(start, this.limit));
    if (kind === null)
      return this.refuse(start, this.limit, "expected 'participant' or 'actor' after 'create'");
    const { name, next } = this.declaration(start + kind[0].length);
    this.created = name;
    return next;
  }

  private declaration(start: number): { name?: string; next: number } {
    const { text } = this;
    const found = text.slice(start, this.limit).search(/@\{|\sas(?:\s|$)|\s(?:#|%%)/i);
    let next = found < 0 ? this.limit : start + found;
    const name = nameIn(text, start, next);
    if (name.text === "" || /[<>:,]/.test(name.text)) {
      const hint = "a name has none of < > : , but its title may: 'participant A as Any: title'";
      return { next: this.refuse(name.offset, next, "expected the name of a participant", hint) };
    }

    let title: string | undefined;
    if (text.startsWith("@{", next)) {
      const close = this.closingBrace(next + 1);
      title = aliasIn(text.slice(next + 2, close));
      next = close + 1;
      if (next > this.limit) this.limit = nextMark(text, next, ";");
    }
    const as = /^\s+as\b/i.exec(text.slice(next, this.limit));
    if (as) ({ label: title, next } = this.freeText(next + as[0].length));
    return { name: this.nesting.mention(this.word(name.offset, name.text), title), next };
  }

  /** A note, or a participant's menu. As in Mermaid, whoever it names gets a lifeline. */
  private remark(keyword: string, start: number, behind: number): number {
    const line = this.text.slice(behind, this.limit);
    const place = (keyword === "note" ? /^\s+(?:over|(?:left|right)\s+of)\b/i : /^/).exec(line);
    const colon = line.indexOf(":");
    const names = line.slice(place?.[0].length, colon).split(",");
    if (place === null || colon < 0 || names.some((name) => name.trim() === "")) {
      const form =
        keyword === "note"
          ? "note over A,B: text', or with 'left of A' or 'right of A"
          : `${keyword} A: text`;
      return this.refuse(start, this.limit, `this '${keyword}' is incomplete`, `write it as '${form}'`);
    }

    let from = behind + place[0].length;
    for (const { length } of names) {
      const { text, offset } = nameIn(this.text, from, from + length);
      this.nesting.mention(this.word(offset, text));
      from += length + 1;
    }
    return this.freeText(from).next;
  }

  private accessibility(start: number, behind: number): number {
    const mark = /^\s*[:{]/.exec(this.text.slice(behind, this.limit))?.[0];
    if (mark === undefined)
      return this.refuse(start, behind, `expected ':' after '${this.text.slice(start, behind)}'`);
    return mark.endsWith(":") ? lineEnd(this.text, behind) : this.closingBrace(behind + mark.length - 1) + 1;
  }

  /** A statement that means nothing here. Its form is checked, so that no mistyped message hides in it. */
  private bare(start: number, behind: number, form: RegExp, example: string): number {
    const { text, offset } = this.nameBefore(behind, this.limit);
    const end = text === "" ? behind : offset + text.length;
    if (form.test(this.text.slice(behind, end))) return end;
    return this.refuse(
      start,
      end,
      `this '${this.text.slice(start, behind)}' cannot be read`,
      `write it as '${example}'`,
    );
  }

  /** Up to a comment. */
  private nameBefore(start: number, end: number): Name {
    const comment = this.text.slice(start, end).search(/\s#|%%/);
    return nameIn(this.text, start, comment < 0 ? end : start + comment);
  }

  /** `end` is behind its last character, and `next` behind the comment that may follow. */
  private freeText(start: number): { label: string; end: number; next: number } {
    const mark = nextMark(this.text, start, ";#");
    const written = this.text.slice(start, mark).trimEnd();
    const end = start + written.length;
    return { label: labelOf(written), end, next: this.text[mark] === "#" ? lineEnd(this.text, mark) : end };
  }

  private closingBrace(opening: number): number {
    const close = this.text.indexOf("}", opening);
    if (close < 0) this.nesting.stop(this.span(opening, opening + 1), "this '{' is never closed");
    return close;
  }

  private refuse(start: number, end: number, message: string, hint?: string): number {
    this.nesting.problems.push({ span: this.span(start, end), message, hint });
    return this.limit;
  }

  private word(start: number, text: string): Word {
    return { text, span: this.span(start, start + text.length) };
  }

  private span(start: number, end: number): Span {
    const { source, start: base } = this.passage;
    return { source, start: base + start, end: base + end };
  }
}
