// The lowest layer of the grammar: names, free text and time intervals.
import { EmbeddedActionsParser, tokenMatcher, type IToken, type TokenType } from "chevrotain";
import type { Problem } from "../../../text/diagnostics.js";
import { parsingProblems, spanOfToken, syntaxMessages, wordOf } from "../../../text/grammar.js";
import { joinSpans, type Source, type Span, type Word } from "../../../text/source.js";
import type { Range, Side, Timing } from "./statements.js";
import {
  Ampersand,
  Any,
  At,
  Close,
  CloseSquare,
  Comma,
  Groups,
  Keywords,
  Name,
  Open,
  OpenSquare,
  Plus,
  spelling,
  Text,
  TOKENS,
} from "./tokens.js";

const SUGGESTED = [...Object.keys(Keywords), "endmsc"];

export abstract class PhraseParser<Statement> extends EmbeddedActionsParser {
  protected source: Source = { name: "", text: "" };
  /** Of the expression that is being read. */
  protected depth = 0;
  protected abstract readonly statement: () => Statement;

  constructor() {
    super(TOKENS, { errorMessageProvider: syntaxMessages, maxLookahead: 1, skipValidations: true });
  }

  read(tokens: IToken[], source: Source, problems: Problem[]): Statement | undefined {
    this.input = tokens;
    this.source = source;
    this.depth = 0;
    const statement = this.statement();
    problems.push(...parsingProblems(source, this.errors, SUGGESTED));
    return this.errors.length === 0 ? statement : undefined;
  }

  /** The next tokens are of these types. */
  protected sees(...types: TokenType[]): boolean {
    return types.every((type, k) => tokenMatcher(this.LA(k + 1), type));
  }

  protected seesAny(...types: TokenType[]): boolean {
    return types.some((type) => this.sees(type));
  }

  protected spanFrom(first: IToken): Span {
    return joinSpans(spanOfToken(this.source, first), spanOfToken(this.source, this.LA(0)));
  }

  /** What has been consumed since `first`, on one line. */
  protected textFrom(first: IToken): Word {
    let text = "";
    let count = 0;
    while (this.LA(-count).startOffset >= first.startOffset) count++;
    for (let back = count - 1; back >= 0; back--) {
      const [previous, token] = [this.LA(-back - 1), this.LA(-back)];
      if (previous.startOffset + previous.image.length < token.startOffset) text += " ";
      text += token.image;
    }
    return { text: oneLine(text), span: count > 0 ? this.spanFrom(first) : spanOfToken(this.source, first) };
  }

  protected readonly word = this.RULE("word", (): Word =>
    this.OR<Word>({
      DEF: [
        { ALT: () => wordOf(this.source, this.CONSUME(Name)) },
        { ALT: () => unquoted(wordOf(this.source, this.CONSUME(Text))) },
      ],
      ERR_MSG: "a name",
    }),
  );

  protected readonly words = this.RULE("words", (): Word[] => {
    const words = [this.SUBRULE(this.word)];
    this.MANY(() => {
      this.CONSUME(Comma);
      words.push(this.SUBRULE2(this.word));
    });
    return words;
  });

  /** Words of the data language, up to a closing parenthesis or to where `isOver` holds outside of any. */
  protected readonly phrase = this.RULE("phrase", (isOver: () => boolean): Word => {
    const first = this.LA(1);
    let depth = 0;
    this.MANY({
      GATE: () => depth > 0 || !(this.sees(Close) || isOver()),
      DEF: () => {
        const type = this.CONSUME(Any).tokenType;
        depth += type === Open ? 1 : type === Close ? -1 : 0;
      },
    });
    this.ACTION(() => depth > 0 && this.CONSUME(Close));
    return this.ACTION(() => this.textFrom(first));
  });

  /** What stands between the parentheses. */
  protected readonly parameters = this.RULE("parameters", (): Word => {
    this.CONSUME(Open);
    const inside = this.SUBRULE(this.phrase, { ARGS: [() => false] });
    this.CONSUME(Close);
    return inside;
  });

  protected readonly timings = this.RULE("timings", (): Timing[] => {
    const timings: Timing[] = [];
    this.MANY(() => {
      const side = this.OR<Side | undefined>([
        { ALT: () => void this.CONSUME(Keywords.time) },
        { ALT: () => spelling(this.CONSUME(Groups.Side)) as Side },
      ]);
      this.AT_LEAST_ONE_SEP({
        SEP: Comma,
        DEF: () => timings.push(this.SUBRULE(this.timing, { ARGS: [side] })),
        ERR_MSG: "a time interval such as [2,5)",
      });
    });
    return timings;
  });

  protected readonly timing = this.RULE("timing", (side: Side | undefined): Timing => {
    const first = this.LA(1);
    const target = this.OPTION({
      GATE: () => !this.sees(Keywords.int_boundary),
      DEF: () => {
        const end = this.OPTION2({
          GATE: () => this.sees(Any, Name),
          DEF: () => spelling(this.CONSUME(Groups.Side)) as Side,
        });
        this.OPTION3({ GATE: () => this.sees(Any, Name), DEF: () => this.CONSUME(Keywords.reference) });
        return { side: end, label: this.SUBRULE(this.word) };
      },
    });
    const isDirected = this.OPTION4(() => this.CONSUME(Keywords.origin)) !== undefined;
    this.OPTION5(() => this.CONSUME(Keywords.int_boundary) && this.SUBRULE2(this.word));

    const ranges: Range[] = [];
    const isMeasurement = (): boolean => this.sees(Ampersand) || this.sees(At, Name);
    this.OPTION6({
      GATE: () => !isMeasurement(),
      DEF: () => this.AT_LEAST_ONE_SEP({ SEP: Plus, DEF: () => ranges.push(this.SUBRULE(this.range)) }),
    });
    this.OR({
      DEF: [
        { ALT: () => this.CONSUME(Ampersand) && this.CONSUME(Name) },
        { ALT: () => this.CONSUME(At) && this.CONSUME2(Name) },
        { GATE: () => ranges.length > 0, ALT: () => undefined },
      ],
      ERR_MSG: "a time interval such as [2,5)",
    });
    return { span: this.spanFrom(first), side, target, isDirected, ranges };
  });

  protected readonly range = this.RULE("range", (): Range => {
    const marks = [this.OPTION(() => this.CONSUME(At))];
    const point = (index: number): Word => {
      marks.push(this.option(index, () => this.consume(index, At)));
      return this.subrule(index, this.phrase, { ARGS: [() => this.seesAny(Comma, CloseSquare)] });
    };
    const isLowOpen = this.OR([
      { ALT: () => !!this.CONSUME(Open) },
      { ALT: () => !this.CONSUME(OpenSquare) },
    ]);
    const low = point(1);
    const high = this.OPTION3(() => this.CONSUME(Comma) && point(2)) ?? low;
    const isHighOpen = this.OR2([
      { ALT: () => !!this.CONSUME(Close) },
      { ALT: () => !this.CONSUME(CloseSquare) },
    ]);
    return { low, high, isLowOpen, isHighOpen, isAbsolute: marks.some((mark) => mark !== undefined) };
  });
}

export function unquoted({ text, span }: Word): Word {
  return { text: oneLine(text.slice(1, -1).replaceAll("''", "'")), span };
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}
