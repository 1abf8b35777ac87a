// Builds a diagram from the statements that a reader meets one by one: participants, arrows, and blocks.
import { failOnAny, InputError, type Problem } from "../../text/diagnostics.js";
import { joinSpans, lineOf, type Span, type Word } from "../../text/source.js";
import {
  DEEPEST_NESTING,
  MOST_PARTICIPANTS,
  type Diagram,
  type Fragment,
  type Item,
  type Notation,
  type Operand,
  type Participant,
} from "../diagram.js";
import { OUTSIDE, type Gap } from "../msc.js";

/** A `style` block, such as a coloured background, means nothing: its items go to the block around it. */
export type BlockKind = Fragment["kind"] | "style";

/** A statement that opens, divides or closes a block. */
export interface Boundary {
  readonly keyword: Word;
  /** The whole statement, without the line feed. */
  readonly span: Span;
  readonly guard?: string;
  /** Its text comes from a macro, so a repair cannot write beside it. */
  readonly isExpanded?: boolean;
}

/** Where a notation lets a repair write. */
export interface Gaps {
  opening(head: Boundary): Gap;
  /** A new last operand of an `opt`. */
  otherwise(head: Boundary, end: Boundary): Gap;
  behind(end: Boundary): Gap;
}

interface Block {
  readonly kind: BlockKind;
  readonly parts: { readonly head: Boundary; readonly body: Item[] }[];
}

const LONGEST_INDENT = 400;

/** What the page's real line begins with: blanks, and the marks of a block quote. */
export function indentAt({ source, start }: Span): string {
  const above = source.text.slice(Math.max(0, start - LONGEST_INDENT), start);
  return /^[ \t>]*/.exec(above.slice(above.lastIndexOf("\n") + 1))![0];
}

export function pointAt({ source }: Span, offset: number): Span {
  return { source, start: offset, end: offset };
}

/** For notations that have a statement on each line, and `alt`, `else` and `end`. */
export const LINE_GAPS: Gaps = {
  opening: ({ span }) => ({ at: pointAt(span, span.end), indent: `${indentAt(span)}  ` }),
  behind: ({ span }) => ({ at: pointAt(span, span.end), indent: indentAt(span) }),
  otherwise({ keyword, span }, end) {
    let separator = end.span.start - 1;
    while (separator > 0 && !"\n;".includes(end.span.source.text[separator]!)) separator--;
    const indent = indentAt(span);
    return {
      at: pointAt(end.span, separator),
      before: `\n${indent}else`,
      indent: `${indent}  `,
      ...(keyword.text.toLowerCase() === "alt" ? {} : { rewrite: { span: keyword.span, text: "alt" } }),
    };
  },
};

const AT_MOST =
  /^(?:(?:retry |repeat )?(?:up to|at most|max\.?) (\d{1,9})(?: ?(?:times?|x|retries|attempts))?|retry (\d{1,9}) ?(?:times?|x)|(\d{1,9}) (?:retries|attempts))$/i;

/** The rounds of a loop whose label is plainly a count: "3", "3 times", "1..5", "(2, 4)", "1..*", "up to 3 times". */
export function timesOf(label: string): Fragment["times"] {
  const bare = label.replace(/^[[(<] ?(.*?) ?[\])>]$/, "$1");
  const limit = AT_MOST.exec(bare);
  if (limit) return { least: 0, most: Number(limit[1] ?? limit[2] ?? limit[3]) };

  const index = /^(?:for )?\w+ ?(?:=|in) ?(\d{1,9}) ?(?:\.\.|to) ?(\d{1,9})$/i.exec(bare);
  const rounds = index ? Number(index[2]) - Number(index[1]) + 1 : 0;
  // Languages differ on whether a range has its upper end, and one from 0 may well lack it.
  if (rounds > 0) return { least: index![1] === "0" ? rounds - 1 : rounds, most: rounds };

  const count = /^(\d{1,9})(?: ?(?:\.\.|,|to|-) ?(\d{1,9}|\*|inf))?(?: ?(?:times?|x))?$/i.exec(bare);
  // "1,000 times" has a separator of thousands, and is no range.
  if (count === null || /\d,\d{3}\b/.test(bare)) return undefined;

  const least = Number(count[1]);
  const most = /^\D/.test(count[2] ?? "") ? Infinity : Number(count[2] ?? least);
  return least <= most ? { least, most } : undefined;
}

export class Nesting {
  readonly problems: Problem[] = [];
  readonly warnings: Problem[] = [];
  readonly participants = new Map<string, Participant>();
  /** The reader counts them, since one arrow may be several messages. */
  arrows = 0;
  private readonly body: Item[] = [];
  private readonly blocks: Block[] = [];

  constructor(private readonly gaps: Gaps = LINE_GAPS) {}

  get innermost(): BlockKind | undefined {
    return this.blocks.at(-1)?.kind;
  }

  /** A participant keeps the place of its first mention, and the last title that it is given. */
  mention({ text: name, span }: Word, title?: string): string {
    if (name === OUTSIDE) this.problems.push({ span, message: `a participant cannot be called '${name}'` });
    const known = this.participants.get(name);
    if (known === undefined && this.participants.size === MOST_PARTICIPANTS)
      this.stop(span, `a diagram can have at most ${MOST_PARTICIPANTS} participants`);

    const shown = title && title !== name ? { title } : {};
    this.participants.set(name, { name, span, ...known, ...shown });
    return name;
  }

  add(item: Item): void {
    this.current.push(item);
  }

  open(kind: BlockKind, head: Boundary): void {
    if (this.blocks.length === DEEPEST_NESTING)
      this.stop(head.span, `blocks can be nested at most ${DEEPEST_NESTING} deep`);
    this.blocks.push({ kind, parts: [{ head, body: kind === "style" ? this.current : [] }] });
  }

  /** Begins the next operand of the innermost block, which has to be of one of the kinds. */
  next(head: Boundary, kinds: readonly BlockKind[]): void {
    const block = this.blocks.at(-1);
    if (block !== undefined && kinds.includes(block.kind)) {
      block.parts.push({ head, body: [] });
      return;
    }

    const opener = block?.parts[0]!.head.keyword;
    const place = opener ? `the '${opener.text}' of line ${lineOf(opener.span)}` : undefined;
    const { text, span } = head.keyword;
    this.problems.push({
      span,
      message: place ? `'${text}' cannot divide ${place}` : `'${text}' is outside any block`,
      hint: `it belongs directly inside ${kinds.map((kind) => `'${kind}'`).join(" or ")}`,
    });
  }

  close(end: Boundary): void {
    const block = this.blocks.pop();
    if (block === undefined)
      this.problems.push({ span: end.keyword.span, message: `'${end.keyword.text}' has no block to close` });
    else if (block.kind !== "style") this.add(this.fragmentOf(block.kind, block.parts, end));
  }

  /** Throws all the problems, if there are any. `closer` is what ends a block. */
  finish(notation: Notation, name: string | undefined, span: Span, closer = "end"): Diagram {
    for (const { parts } of this.blocks) {
      const { text, span } = parts[0]!.head.keyword;
      this.problems.push({ span, message: `this '${text}' is never closed`, hint: `add '${closer}'` });
    }
    failOnAny(this.problems);

    const { body, arrows, warnings } = this;
    return { notation, name, span, participants: [...this.participants.values()], body, arrows, warnings };
  }

  /** For a fault after which reading cannot go on. */
  stop(span: Span, message: string, hint?: string): never {
    throw new InputError([...this.problems, { span, message, hint }]);
  }

  private get current(): Item[] {
    return this.blocks.at(-1)?.parts.at(-1)!.body ?? this.body;
  }

  private fragmentOf(written: Fragment["kind"], parts: Block["parts"], end: Boundary): Fragment {
    const first = parts[0]!.head;
    const isInOneFile = first.span.source === end.span.source;
    const span = isInOneFile ? joinSpans(first.span, end.span) : first.span;
    const operands = parts.map(({ head, body }): Operand => ({
      guard: head.guard ?? "",
      span: head.span,
      body,
      opening: head.isExpanded ? undefined : this.gaps.opening(head),
    }));

    const isChoice = written === "alt" || written === "opt" || (written === "critical" && parts.length > 1);
    const kind = isChoice ? (parts.length > 1 ? "alt" : "opt") : written;
    if (kind === "opt") {
      const isWritable = isInOneFile && !first.isExpanded && !end.isExpanded;
      return { kind, span, operands, bypass: isWritable ? this.gaps.otherwise(first, end) : undefined };
    }
    if (kind !== "loop" && kind !== "break") return { kind, span, operands };

    const times = kind === "loop" ? timesOf(first.guard ?? "") : undefined;
    return { kind, span, operands, times, bypass: end.isExpanded ? undefined : this.gaps.behind(end) };
  }
}
