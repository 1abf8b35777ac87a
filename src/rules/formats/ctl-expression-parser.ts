// The grammar of expressions and patterns. Formulas, conditions and numbers share one, and are told apart later.
import { EmbeddedActionsParser, type IToken, type ParserMethod } from "chevrotain";
import { spanOfToken, wordOf } from "../../text/grammar.js";
import { joinSpans, type Source, type Span, type Word } from "../../text/source.js";
import type { Variable } from "../rules.js";
import type { Binder, Expression, Range, Reference, WrittenPattern } from "../syntax.js";
import { is } from "./ctl-layout.js";
import { groupByPrecedence, type Operand } from "./ctl-precedence.js";
import * as token from "./ctl-tokens.js";

export abstract class ExpressionParser extends EmbeddedActionsParser {
  protected source: Source = { name: "", text: "" };
  /** In a formula, `if` is a name like any other. */
  protected isFormula = false;

  /** A bound ends before a comparison, as in `var x: 0..3 = 1`. */
  protected readonly expression = this.RULE("expression", (isBound?: boolean): Expression => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: string[] = [];
    this.MANY({
      GATE: () =>
        is(this.LA(1), token.Arithmetic) ||
        (!isBound && (!is(this.LA(1), token.Not) || is(this.LA(2), token.In))),
      DEF: () => {
        operators.push(this.SUBRULE(this.operator));
        operands.push(this.SUBRULE2(this.operand));
      },
    });
    return this.ACTION(() => groupByPrecedence(operands, operators));
  });

  private readonly operator = this.RULE("operator", (): string =>
    this.OR([
      { ALT: () => this.CONSUME(token.Infix).image },
      { ALT: () => this.CONSUME(token.Arithmetic).image },
      { ALT: () => this.CONSUME(token.In).image },
      { ALT: () => `${this.CONSUME(token.Not).image} ${this.CONSUME2(token.In).image}` },
    ]),
  );

  private readonly operand = this.RULE("operand", (): Operand => {
    let isNegated = false;
    this.MANY(() => {
      this.CONSUME(token.Not);
      isNegated = !isNegated;
    });
    const minus = this.OPTION(() => this.CONSUME(token.Minus));

    const operand = this.OR<Expression>({
      ERR_MSG: this.isFormula ? "a formula" : "a condition or a number",
      DEF: [
        {
          GATE: () => is(this.LA(2), token.Name) && is(this.LA(3), token.In),
          ALT: () => this.SUBRULE(this.aggregate),
        },
        { GATE: () => !this.isFormula, ALT: () => this.SUBRULE(this.conditional) },
        { ALT: () => this.SUBRULE(this.named) },
        { ALT: () => this.SUBRULE(this.number) },
        { ALT: () => this.SUBRULE(this.quantified) },
        { ALT: () => this.parenthesised(this.expression) },
      ],
    });
    return { isNegated, expression: minus ? { kind: "minus", span: this.since(minus), operand } : operand };
  });

  private readonly number = this.RULE("number", (): Expression => {
    const digits = this.CONSUME(token.Digits);
    return { kind: "number", value: Number(digits.image), span: this.since(digits) };
  });

  private readonly named = this.RULE("named", (): Expression => {
    const name = this.SUBRULE(this.reference);
    const whole = (): Span => this.ACTION(() => joinSpans(name.span, spanOfToken(this.source, this.LA(0))));
    return this.OR<Expression>([
      { ALT: () => ({ kind: "call", name, terms: this.parenthesised(this.terms), span: whole() }) },
      {
        ALT: () => {
          this.CONSUME(token.Dot);
          return { kind: "member", machine: name, name: this.SUBRULE2(this.reference), span: whole() };
        },
      },
      { ALT: () => ({ kind: "name", name, span: whole() }) },
    ]);
  });

  private readonly terms = this.RULE("terms", (): Expression[] => {
    const terms: Expression[] = [];
    this.MANY_SEP({ SEP: token.Comma, DEF: () => terms.push(this.SUBRULE(this.expression)) });
    return terms;
  });

  private readonly quantified = this.RULE("quantified", (): Expression => {
    const first = this.CONSUME(token.Quantifier);
    const variables = this.SUBRULE(this.variables);
    this.CONSUME(token.Colon);
    const body = this.SUBRULE(this.expression);
    return { kind: first.image as "forall" | "exists", variables, body, span: this.since(first) };
  });

  private readonly aggregate = this.RULE("aggregate", (): Expression => {
    const first = this.CONSUME(token.Aggregate);
    const binder = this.SUBRULE(this.binder);
    this.CONSUME(token.Colon);
    const body = this.SUBRULE(this.expression);
    return { kind: first.image as "all" | "any" | "count" | "sum", binder, body, span: this.since(first) };
  });

  private readonly conditional = this.RULE("conditional", (): Expression => {
    const first = this.CONSUME(token.If);
    const condition = this.SUBRULE(this.expression);
    this.CONSUME(token.Then);
    const then = this.SUBRULE2(this.expression);
    this.CONSUME(token.Else);
    return {
      kind: "if",
      condition,
      then,
      otherwise: this.SUBRULE3(this.expression),
      span: this.since(first),
    };
  });

  protected readonly binder = this.RULE("binder", (): Binder => {
    const index = this.SUBRULE(this.word);
    this.CONSUME(token.In);
    return { index, ...this.SUBRULE(this.range), filter: this.SUBRULE(this.guard) };
  });

  protected readonly guard = this.RULE("guard", (): Expression | undefined =>
    this.OPTION(() => {
      this.CONSUME(token.When);
      return this.SUBRULE(this.expression);
    }),
  );

  protected readonly range = this.RULE("range", (): Range => {
    const low = this.SUBRULE(this.expression, { ARGS: [true] });
    this.CONSUME(token.Dots);
    return { low, high: this.SUBRULE2(this.expression, { ARGS: [true] }) };
  });

  protected readonly choice = this.RULE("choice", (): WrittenPattern => {
    const parts: WrittenPattern[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Bar,
      ERR_MSG: "an event or '('",
      DEF: () => parts.push(this.SUBRULE(this.sequence)),
    });
    return parts.length === 1 ? parts[0]! : { kind: "choice", parts };
  });

  private readonly sequence = this.RULE("sequence", (): WrittenPattern => {
    const parts: WrittenPattern[] = [];
    this.AT_LEAST_ONE({ ERR_MSG: "an event or '('", DEF: () => parts.push(this.SUBRULE(this.repeat)) });
    return parts.length === 1 ? parts[0]! : { kind: "sequence", parts };
  });

  private readonly repeat = this.RULE("repeat", (): WrittenPattern => {
    const body = this.OR<WrittenPattern>([
      { ALT: () => ({ kind: "event", name: this.SUBRULE(this.reference) }) },
      { ALT: () => this.parenthesised(this.choice) },
      { ALT: () => ({ kind: "other", span: this.since(this.CONSUME(token.Dot)), except: [] }) },
      {
        ALT: () => ({
          kind: "other",
          span: this.since(this.CONSUME(token.Not)),
          except: this.SUBRULE(this.exceptions),
        }),
      },
    ]);

    const signs = new Set<string>();
    this.MANY(() => signs.add(this.CONSUME(token.Repetition).image));
    if (signs.size === 0) return body;

    const star = signs.has("*");
    return { kind: "repeat", body, optional: star || signs.has("?"), many: star || signs.has("+") };
  });

  private readonly exceptions = this.RULE("exceptions", (): Reference[] =>
    this.OR([
      { ALT: () => [this.SUBRULE(this.reference)] },
      { ALT: () => this.parenthesised(this.alternatives) },
    ]),
  );

  private readonly alternatives = this.RULE("alternatives", (): Reference[] => {
    const events: Reference[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Bar, DEF: () => events.push(this.SUBRULE(this.reference)) });
    return events;
  });

  protected readonly variables = this.RULE("variables", (): Variable[] => {
    const variables: Variable[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      ERR_MSG: "a name",
      DEF: () => {
        const set = this.OPTION({
          GATE: () => is(this.LA(2), token.Name),
          DEF: () => this.CONSUME(token.SetOf),
        });
        variables.push({ ...this.SUBRULE(this.word), isSet: set !== undefined });
      },
    });
    return variables;
  });

  protected readonly reference = this.RULE("reference", (): Reference => {
    const word = this.SUBRULE(this.word);
    const indices: (Expression | Range)[] = [];
    this.MANY(() => {
      this.CONSUME(token.OpenBracket);
      const low = this.SUBRULE(this.expression);
      const high = this.OPTION(() => {
        this.CONSUME(token.Dots);
        return this.SUBRULE2(this.expression);
      });
      this.CONSUME(token.CloseBracket);
      indices.push(high ? { low, high } : low);
    });
    return { text: word.text, span: word.span, indices };
  });

  protected readonly word = this.RULE("word", (): Word => {
    const name = this.CONSUME(token.Name);
    return this.ACTION(() => wordOf(this.source, name));
  });

  /** From this token to the last that was read. */
  protected since(first: IToken): Span {
    return this.ACTION(() =>
      joinSpans(spanOfToken(this.source, first), spanOfToken(this.source, this.LA(0))),
    );
  }

  private parenthesised<T>(rule: ParserMethod<[], T>): T {
    this.CONSUME(token.Open);
    const inside = this.SUBRULE(rule);
    this.CONSUME(token.Close);
    return inside;
  }
}
