// The grammar that basic and high-level charts share: reference expressions, conditions and time intervals.
import { EmbeddedActionsParser, tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { fail, type Problem } from "../../../text/diagnostics.js";
import { parsingProblems, spanOfToken, syntaxMessages, wordOf } from "../../../text/grammar.js";
import { joinSpans, textOf, type Source, type Span, type Word } from "../../../text/source.js";
import { DEEPEST_NESTING } from "../../diagram.js";
import type {
  Beginning,
  Boundary,
  Condition,
  Cover,
  Expression,
  Operator,
  Range,
  Referring,
  Side,
  Timing,
} from "./statements.js";
import {
  Ampersand,
  Any,
  At,
  Close,
  CloseSquare,
  Colon,
  Comma,
  Greater,
  Groups,
  Hash,
  Keywords,
  Less,
  Name,
  Open,
  OpenSquare,
  Plus,
  spelling,
  Text,
  TOKENS,
} from "./tokens.js";

const SUGGESTED = [...Object.keys(Keywords), "endmsc"];

export abstract class ChartParser<Statement> extends EmbeddedActionsParser {
  private source: Source = { name: "", text: "" };
  private depth = 0;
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

  protected readonly shared = this.RULE("shared", (): Cover => {
    const names = this.OPTION(() => {
      this.CONSUME(Keywords.shared);
      return this.OPTION2({ GATE: () => !this.endsCondition(), DEF: () => this.SUBRULE(this.words) });
    });
    return this.ACTION(() => coverOf(names ?? []));
  });

  private endsCondition(): boolean {
    return (
      this.seesAny(Keywords.shared, Keywords.connect) ||
      this.sees(Keywords.seq, Open) ||
      this.sees(Keywords.condition, Name)
    );
  }

  protected readonly condition = this.RULE("condition", (): Condition => {
    this.CONSUME(Keywords.condition);
    const first = this.LA(1);
    this.SUBRULE(this.word);
    const rest = this.SUBRULE(this.phrase, { ARGS: [() => this.endsCondition() || this.seesEvent()] });
    return this.ACTION(() => {
      const isWhen = spelling(first) === "when" && rest.text !== "";
      const text = isWhen ? rest : this.textFrom(first);
      return { kind: "condition", isGuard: isWhen || spelling(first) === "otherwise", text };
    });
  });

  /** Free text ends here, so that a forgotten semicolon cannot swallow an event. */
  protected seesEvent(): boolean {
    const { Sending, Receiving, Timing } = Groups;
    const { action, create, condition, reference, label } = Keywords;
    const isVerb = this.seesAny(Sending, Receiving, Timing, action, create, condition, reference, label);
    return (
      isVerb &&
      [Name, Text].some((type) => tokenMatcher(this.LA(2), type)) &&
      this.LA(2).tokenType !== Keywords.shared
    );
  }

  protected readonly boundary = this.RULE("boundary", (): Beginning | Boundary => {
    const first = this.CONSUME(Groups.Operator);
    const operator = spelling(first) as Operator;
    const bounds = this.SUBRULE(this.bounds);
    const boundary = this.OPTION(() =>
      this.OR<Beginning | Boundary>([
        { ALT: () => this.CONSUME(Keywords.end) && { kind: "end", operator } },
        {
          ALT: () => {
            this.CONSUME(Keywords.begin);
            const span = this.spanFrom(first);
            const label = this.OPTION2({
              GATE: () => !this.sees(Keywords.shared),
              DEF: () => this.SUBRULE(this.word),
            });
            return { kind: "begin", operator, span, bounds, label };
          },
        },
      ]),
    );
    return boundary ?? { kind: "separator", operator };
  });

  private readonly bounds = this.RULE("bounds", (): Word[] => {
    const bounds: Word[] = [];
    const ARGS: [() => boolean] = [() => this.seesAny(Comma, Greater)];
    this.OPTION({
      GATE: () => this.LA(0).tokenType === Keywords.loop,
      DEF: () => {
        this.CONSUME(Less);
        bounds.push(this.SUBRULE(this.phrase, { ARGS }));
        this.OPTION2(() => this.CONSUME(Comma) && bounds.push(this.SUBRULE2(this.phrase, { ARGS })));
        this.CONSUME(Greater);
      },
    });
    return bounds;
  });

  protected readonly referring = this.RULE("referring", (): Referring => {
    this.CONSUME(Keywords.reference);
    const label = this.SUBRULE(this.label);
    const first = this.LA(1);
    const expression = this.SUBRULE(this.expression);
    const substitution = this.OPTION(() => {
      const start = this.CONSUME(Keywords.subst);
      this.SUBRULE(this.phrase, { ARGS: [() => this.endsCondition()] });
      return this.spanFrom(start);
    });
    const text = this.ACTION(() => this.textFrom(first).text.replaceAll(" ", ""));
    return { kind: "reference", label, expression, text, substitution };
  });

  protected readonly label = this.RULE("label", (): Word | undefined =>
    this.OPTION({
      GATE: () => this.sees(Any, Colon),
      DEF: () => {
        const label = this.SUBRULE(this.word);
        this.CONSUME(Colon);
        return label;
      },
    }),
  );

  private readonly expression = this.RULE("expression", (): Expression => {
    const first = this.LA(1);
    const terms = [this.SUBRULE(this.term)];
    const operators: string[] = [];
    this.MANY({
      GATE: () => this.seesAny(Keywords.alt, Keywords.par, Keywords.seq),
      DEF: () => {
        operators.push(spelling(this.CONSUME(Groups.Operator)));
        terms.push(this.SUBRULE2(this.term));
      },
    });
    return this.ACTION(() => grouped(terms, operators, this.spanFrom(first)));
  });

  protected readonly term = this.RULE("term", (): Expression => {
    const first = this.LA(1);
    this.ACTION(() => ++this.depth > DEEPEST_NESTING && failTooDeep(spanOfToken(this.source, first)));
    const term = this.OR<Expression>({
      DEF: [
        {
          GATE: () => this.seesAny(Keywords.loop, Keywords.opt, Keywords.exc),
          ALT: () => {
            const operator = spelling(this.CONSUME(Groups.Operator)) as Operator;
            const bounds = this.SUBRULE(this.bounds);
            const operands = [this.SUBRULE(this.term)];
            return { kind: "operation", operator, span: this.spanFrom(first), bounds, operands };
          },
        },
        { ALT: () => this.CONSUME(Keywords.empty) && { kind: "empty" } },
        {
          ALT: () => {
            this.CONSUME(Open);
            const inner = this.SUBRULE(this.expression);
            this.CONSUME(Close);
            return inner;
          },
        },
        {
          ALT: () => {
            this.MANY(() => this.CONSUME(Hash));
            const name = this.SUBRULE(this.word);
            return {
              kind: "chart",
              name,
              parameters: this.OPTION(() => this.SUBRULE(this.parameters))?.text ?? "",
            };
          },
        },
      ],
      ERR_MSG: "the name of a chart",
    });
    this.depth--;
    return term;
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

export function failTooDeep(span: Span): never {
  return fail(span, `expressions are nested more than ${DEEPEST_NESTING} deep here`);
}

export function coverOf(names: readonly Word[]): Cover {
  return names.length === 1 && /^(?:all|ALL)$/.test(textOf(names[0]!.span)) ? "all" : names;
}

export function unquoted({ text, span }: Word): Word {
  return { text: oneLine(text.slice(1, -1).replaceAll("''", "'")), span };
}

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ").trim();
}

/** From the one that binds least. */
const INFIX = ["alt", "par", "seq"] as const;

/** `operators[k]` stands between `terms[k]` and the next. */
function grouped(terms: readonly Expression[], operators: readonly string[], span: Span): Expression {
  const operator = INFIX.find((one) => operators.includes(one));
  if (operator === undefined) return terms[0]!;

  const cuts = [-1, ...operators.flatMap((one, k) => (one === operator ? k : [])), operators.length];
  const operands = cuts
    .slice(1)
    .map((cut, k) => grouped(terms.slice(cuts[k]! + 1, cut + 1), operators.slice(cuts[k]! + 1, cut), span));
  return { kind: "operation", operator, span, bounds: [], operands };
}
