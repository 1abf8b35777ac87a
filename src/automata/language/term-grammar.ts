// The grammar of expressions.
import type { IToken, ParserMethod } from "chevrotain";
import type { Word } from "../../text/source.js";
import type { BinaryOperator } from "../expression.js";
import { group, infixOperator } from "./precedence.js";
import { RecoveringParser } from "./recovering-parser.js";
import type { Binder, InfixOperator, Term, TermOf } from "./syntax.js";
import * as token from "./tokens.js";

export type Rule<T> = ParserMethod<[], T>;

export abstract class TermGrammar extends RecoveringParser {
  protected abstract readonly binder: Rule<Binder>;

  protected readonly name = this.RULE("name", (): Word => this.word(this.CONSUME(token.Name)));

  protected readonly terms = this.RULE("terms", (): Term[] => {
    const terms = [this.SUBRULE(this.term)];
    this.MANY(() => {
      this.CONSUME(token.Comma);
      terms.push(this.SUBRULE2(this.term));
    });
    return terms;
  });

  /** Assignments and `?:` both group to the right, and either may stand in the last place of the other. */
  protected readonly term: Rule<Term> = this.RULE("term", (): Term =>
    this.nested(() => {
      const first = this.LA(1);
      const left = this.SUBRULE(this.row);
      const conditional = this.OPTION((): Term => {
        this.CONSUME(token.Question);
        const then = this.SUBRULE(this.term);
        this.CONSUME(token.Colon);
        const otherwise = this.SUBRULE2(this.term);
        return { kind: "conditional", condition: left, then, otherwise, span: this.since(first) };
      });
      const assignment = this.OPTION2((): Term => {
        const sign = this.CONSUME(token.Assigning);
        const operator =
          sign.tokenType === token.Equals ? undefined : (sign.image.slice(0, -1) as BinaryOperator);
        const value = this.SUBRULE3(this.term);
        return { kind: "assignment", operator, target: left, value, postfix: false, span: this.since(first) };
      });
      return conditional ?? assignment ?? left;
    }),
  );

  private readonly row = this.RULE("row", (): Term => {
    const operands = [this.SUBRULE(this.operand)];
    const operators: InfixOperator[] = [];
    this.MANY(() => {
      operators.push(infixOperator(this.CONSUME(token.Infix).image));
      operands.push(this.SUBRULE2(this.operand));
    });
    return this.ACTION(() => group(operands, operators));
  });

  private readonly operand: Rule<Term> = this.RULE("operand", (): Term =>
    this.OR<Term>({
      ERR_MSG: "an expression",
      DEF: [
        { ALT: () => this.SUBRULE(this.prefixed) },
        {
          GATE: () =>
            this.sees(token.Quantifier) || this.seesWord("sum", token.Open, token.Name, token.Colon),
          ALT: () => this.SUBRULE(this.quantified),
        },
        { ALT: () => this.SUBRULE(this.suffixed) },
      ],
    }),
  );

  private readonly prefixed = this.RULE("prefixed", (): Term => {
    const sign = this.OR([
      { ALT: () => this.CONSUME(token.Prefix) },
      { ALT: () => this.CONSUME(token.Step) },
    ]);
    const operand = this.nested(() => this.SUBRULE(this.operand));
    if (sign.tokenType === token.Step) return this.stepped(operand, sign, sign);

    const span = this.since(sign);
    // The smallest integer can only be written so: its magnitude is no integer.
    if (sign.image === "-" && operand.kind === "number")
      return { kind: "number", value: 0 - operand.value, span };
    return {
      kind: "unary",
      operator: sign.image === "+" || sign.image === "-" ? sign.image : "!",
      operand,
      span,
    };
  });

  private stepped(target: Term, sign: IToken, first: IToken): Term {
    const span = this.since(first);
    const value: Term = { kind: "number", value: 1, span };
    return {
      kind: "assignment",
      operator: sign.image === "++" ? "+" : "-",
      target,
      value,
      postfix: sign !== first,
      span,
    };
  }

  private readonly quantified = this.RULE("quantified", (): Term => {
    const first = this.OR([
      { ALT: () => this.CONSUME(token.Quantifier) },
      { ALT: () => this.CONSUME(token.Name) },
    ]);
    this.CONSUME(token.Open);
    const binder = this.SUBRULE(this.binder);
    this.CONSUME(token.Close);
    const body = this.SUBRULE(this.term);
    const quantifier = first.image as TermOf<"quantified">["quantifier"];
    return { kind: "quantified", quantifier, binder, body, span: this.since(first) };
  });

  protected readonly suffixed = this.RULE("suffixed", (): Term => {
    const first = this.LA(1);
    let term = this.SUBRULE(this.primary);
    this.MANY(() => {
      term = this.SUBRULE(this.suffix, { ARGS: [term, first] });
    });
    return term;
  });

  private readonly suffix = this.RULE("suffix", (term: Term, first: IToken): Term =>
    this.OR<Term>([
      {
        ALT: () => ({
          kind: "index",
          array: term,
          index: this.SUBRULE(this.bracketed),
          span: this.since(first),
        }),
      },
      {
        ALT: () => ({
          kind: "call",
          callee: term,
          arguments: this.SUBRULE(this.arguments),
          span: this.since(first),
        }),
      },
      {
        ALT: () => {
          this.CONSUME(token.Dot);
          return { kind: "field", owner: term, field: this.SUBRULE(this.name), span: this.since(first) };
        },
      },
      {
        ALT: () => {
          this.CONSUME(token.Prime);
          return { kind: "rate", operand: term, span: this.since(first) };
        },
      },
      {
        ALT: () => {
          const sign = this.CONSUME(token.Step);
          return this.ACTION(() => this.stepped(term, sign, first));
        },
      },
    ]),
  );

  protected readonly bracketed = this.RULE("bracketed", (): Term => {
    this.CONSUME(token.OpenBracket);
    const term = this.SUBRULE(this.term);
    this.CONSUME(token.CloseBracket);
    return term;
  });

  protected readonly arguments = this.RULE("arguments", (): Term[] => {
    this.CONSUME(token.Open);
    const terms = this.OPTION(() => this.SUBRULE(this.terms)) ?? [];
    this.CONSUME(token.Close);
    return terms;
  });

  protected readonly parenthesised = this.RULE("parenthesised", (): Term => {
    const first = this.CONSUME(token.Open);
    const term = this.SUBRULE(this.term);
    this.CONSUME(token.Close);
    return { ...term, span: this.since(first) };
  });

  private readonly primary = this.RULE("primary", (): Term => {
    const first = this.LA(1);
    const unsupported = (what: string): Term => ({ kind: "unsupported", what, span: this.since(first) });
    return this.OR<Term>({
      ERR_MSG: "an expression",
      DEF: [
        {
          GATE: () => this.seesWord("spawn", token.Name),
          ALT: () =>
            this.SUBRULE(this.name) &&
            this.SUBRULE2(this.name) &&
            this.SUBRULE(this.arguments) &&
            unsupported("dynamic templates"),
        },
        { ALT: () => ({ kind: "name", text: this.CONSUME(token.Name).image, span: this.since(first) }) },
        {
          ALT: () => ({
            kind: "number",
            value: Number(this.CONSUME(token.Natural).image),
            span: this.since(first),
          }),
        },
        {
          ALT: () => ({
            kind: "truth",
            value: this.CONSUME(token.Truth).image === "true",
            span: this.since(first),
          }),
        },
        { ALT: () => this.SUBRULE(this.parenthesised) },
        {
          ALT: () => ({
            kind: "decimal",
            value: Number(this.CONSUME(token.Decimal).image),
            span: this.since(first),
          }),
        },
        { ALT: () => this.CONSUME(token.Quoted) && unsupported("strings") },
      ],
    });
  });
}
