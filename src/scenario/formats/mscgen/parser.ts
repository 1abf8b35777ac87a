// Parses mscgen, and the inline expressions of xù, into entities and rows of arcs.
import { failOnAny, InputError, type Problem } from "../../../text/diagnostics.js";
import { joinSpans, type Span } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { DEEPEST_NESTING, type Passage } from "../../diagram.js";
import { pointAt } from "../nesting.js";
import { ARROWS, HEADLESS, LEFTWARD, RIGHTWARD, SPACERS, tokensOf, TWO_WAY, type Token } from "./tokens.js";

export interface Chart {
  readonly span: Span;
  readonly entities: readonly { readonly name: Token; readonly label: Token | undefined }[];
  readonly rows: readonly Row[];
}

/** The arcs that commas join. */
export type Row = readonly Arc[];

export interface Arc extends Attributes {
  /** The arrow, the kind of box or of inline expression, or a spacer. */
  readonly operator: Token;
  /** As written. A spacer has none, and an activation one. */
  readonly ends: readonly Token[];
  /** Of an inline expression, up to its `{`. */
  readonly span: Span;
  /** The `,` or `;` behind it. */
  readonly terminator: Token;
  readonly block?: Block | undefined;
}

interface Attributes {
  readonly label?: Token | undefined;
  readonly arcskip?: Token | undefined;
  readonly closingBracket?: Token;
}

interface Block {
  readonly rows: readonly Row[];
  /** The token before the closing brace. */
  readonly last: Token;
  readonly closingBrace: Token;
}

const OPTIONS = "hscale width arcgradient wordwraparcs wordwrapentities wordwrapboxes watermark".split(" ");
const FLAGS = ["activate", "deactivate"];
const COLOURS = "line text textbg arcline arctext arctextbg".split(" ");
const ATTRIBUTES = [
  ..."label arcskip url id idurl title activation".split(" "),
  ...FLAGS,
  ...COLOURS.flatMap((part) => [`${part}colour`, `${part}color`]),
];
const BOXES = ["box", "abox", "rbox", "note"];
const EXPRESSIONS =
  "alt else opt loop par break critical exc seq strict neg assert ignore consider ref".split(" ");
const LINES = [...ARROWS, ...HEADLESS];

/** Abandons a statement whose problem has been noted. One object, as a stack trace for each would be slow. */
const ABANDONED = new Error("abandoned");

export function parseMscgen(passage: Passage): Chart[] {
  return new Parser(tokensOf(passage)).charts();
}

class Parser {
  private readonly problems: Problem[] = [];
  private position = 0;

  constructor(private readonly tokens: readonly Token[]) {}

  charts(): Chart[] {
    const charts: Chart[] = [];
    do charts.push(this.chart());
    while (this.next.kind !== "end" && this.problems.length === 0);
    failOnAny(this.problems);
    return charts;
  }

  private chart(): Chart {
    const { text, span } = this.next;
    if (!/^(?:msc|xu)$/i.test(text) || !this.isAt("{", 1))
      this.stop(
        span,
        this.position === 0 ? "expected 'msc {'" : "expected nothing more after the chart's '}'",
      );
    this.position += 2;

    while (this.isAt("=", 1)) this.statement(() => this.option());
    const hasEntities = this.next.kind !== "symbol" && this.next.kind !== "end";
    const entities = hasEntities ? this.statement(() => this.entity()) : [];
    return { span, entities, rows: this.block(span, 0).rows };
  }

  private option(): void {
    this.oneOf(OPTIONS, "an option");
    this.expect("=");
    this.value("a value");
  }

  private entity(): Chart["entities"][number] {
    const name = this.value("the name of an entity");
    if (LINES.some((line) => this.isAt(line)))
      this.abandon(name.span, "the entities have to be listed before the first arc", "begin with 'a, b;'");
    return { name, label: this.attributes().label };
  }

  private block(opener: Span, depth: number): Block {
    if (depth > DEEPEST_NESTING) this.stop(opener, `blocks can be nested at most ${DEEPEST_NESTING} deep`);
    const rows: Row[] = [];
    while (!this.isAt("}")) {
      if (this.next.kind === "end") this.stop(opener, "this block is never closed", "add '}'");
      rows.push(this.statement(() => this.arc(depth)));
    }
    return { rows, last: this.previous, closingBrace: this.take() };
  }

  private arc(depth: number): Arc {
    const first = this.next;
    const { operator, ends } = this.relation();
    const attributes = this.attributes();
    const isExpression = operator.kind === "name" && EXPRESSIONS.includes(operator.text.toLowerCase());
    if (isExpression) this.expect("{");
    const span = joinSpans(first.span, this.previous.span);
    const block = isExpression ? this.block(operator.span, depth + 1) : undefined;
    return { operator, ends, span, block, terminator: this.next, ...attributes };
  }

  private relation(): Pick<Arc, "operator" | "ends"> {
    if (SPACERS.some((spacer) => this.isAt(spacer))) return { operator: this.take(), ends: [] };
    if (this.isAt("+") || this.isAt("-")) return { operator: this.take(), ends: [this.value("an entity")] };

    const left = this.isAt("*") ? this.take() : this.value("an arc");
    const isLine = LINES.some((line) => this.isAt(line));
    const operator = isLine
      ? this.take()
      : this.oneOf([...BOXES, ...EXPRESSIONS], "an arrow or a kind of box");
    if (left.kind === "symbol" && !LEFTWARD.includes(operator.text))
      this.abandon(left.span, "'*' can only stand where an arrow points");
    const mayBroadcast = RIGHTWARD.includes(operator.text) || TWO_WAY.includes(operator.text);
    return { operator, ends: [left, mayBroadcast && this.isAt("*") ? this.take() : this.value("an entity")] };
  }

  private attributes(): Attributes {
    const values = new Map<string, Token>();
    let closingBracket: Token | undefined;
    while (this.accept("[")) {
      do {
        const name = this.oneOf(ATTRIBUTES, "an attribute").text.toLowerCase();
        if (FLAGS.includes(name)) continue;
        this.expect("=");
        values.set(name, this.value("a value"));
      } while (this.accept(","));
      closingBracket = this.expect("]");
    }
    return {
      label: values.get("label"),
      arcskip: values.get("arcskip"),
      ...(closingBracket && { closingBracket }),
    };
  }

  /** Parts with commas between them and a semicolon behind. After a fault, reading goes on with the next statement. */
  private statement<Part>(part: () => Part): Part[] {
    const parts: Part[] = [];
    try {
      do parts.push(part());
      while (this.accept(","));
      if (!this.accept(";")) {
        const { span } = this.previous;
        this.abandon(pointAt(span, span.end), `expected ';', found ${this.found}`);
      }
    } catch (error) {
      if (error !== ABANDONED) throw error;
      for (let depth = 0; this.next.kind !== "end"; this.position++) {
        if (depth === 0 && (this.isAt("}") || this.accept(";"))) break;
        depth += Number(this.isAt("{")) - Number(this.isAt("}"));
      }
    }
    return parts;
  }

  private oneOf(words: readonly string[], what: string): Token {
    const { kind, text, span } = this.next;
    if (kind === "name" && words.includes(text.toLowerCase())) return this.take();
    return this.abandon(span, `expected ${what}, found ${this.found}`, didYouMean(text, words));
  }

  private value(what: string): Token {
    const { kind, span } = this.next;
    if (kind === "name" || kind === "string") return this.take();
    return this.abandon(span, `expected ${what}, found ${this.found}`);
  }

  private expect(symbol: string): Token {
    if (this.isAt(symbol)) return this.take();
    return this.abandon(this.next.span, `expected '${symbol}', found ${this.found}`);
  }

  private accept(symbol: string): boolean {
    const isThere = this.isAt(symbol);
    if (isThere) this.position++;
    return isThere;
  }

  private isAt(symbol: string, ahead = 0): boolean {
    const token = this.tokens[this.position + ahead];
    return token?.kind === "symbol" && token.text === symbol;
  }

  private take(): Token {
    return this.tokens[this.position++]!;
  }

  private get next(): Token {
    return this.tokens[this.position]!;
  }

  private get previous(): Token {
    return this.tokens[this.position - 1]!;
  }

  private get found(): string {
    const { kind, text } = this.next;
    return kind === "end" ? "the end of the input" : kind === "string" ? "a string" : `'${text}'`;
  }

  private abandon(span: Span, message: string, hint?: string): never {
    this.problems.push({ span, message, hint });
    throw ABANDONED;
  }

  private stop(span: Span, message: string, hint?: string): never {
    throw new InputError([...this.problems, { span, message, hint }]);
  }
}
