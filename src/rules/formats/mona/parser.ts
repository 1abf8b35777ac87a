// The grammar of one statement of a `.mona` file.
import { EmbeddedActionsParser, type IToken, type ParserMethod } from "chevrotain";
import { describeToken, spanOfToken, syntaxMessages, wordOf } from "../../../text/grammar.js";
import { joinSpans, type Source, type Word } from "../../../text/source.js";
import { abandon } from "./fault.js";
import { Yard } from "./precedence.js";
import type { Order } from "./program.js";
import type { Binder, Declared, Element, Expression, Parameter, Statement } from "./syntax.js";
import * as token from "./tokens.js";

/** Of calls, sets, `where`s and values of `let`s. Parentheses and operators take no stack here. */
const DEEPEST = 100;

const orderOf = ({ image }: IToken): Order => Number(image.at(-1)) as Order;

export class MonaParser extends EmbeddedActionsParser {
  private source: Source = { name: "", text: "" };
  private depth = 0;

  /** Validating the grammar takes longer than reading a file, so only a test asks for it. */
  constructor({ validate }: { readonly validate: boolean }) {
    super(token.TOKENS, {
      maxLookahead: 1,
      skipValidations: !validate,
      errorMessageProvider: syntaxMessages,
    });
    this.performSelfAnalysis();
  }

  /** Gives nothing where the tokens are no statement, and `errors` then says why. */
  read(source: Source, tokens: IToken[]): Statement | undefined {
    this.source = source;
    this.depth = 0;
    this.input = tokens;
    return this.statement();
  }

  private word(found: IToken): Word {
    return wordOf(this.source, found);
  }

  private readonly statement = this.RULE("statement", (): Statement => {
    const statement = this.OR<Statement>({
      ERR_MSG: "a declaration or a formula",
      DEF: [
        { ALT: () => ({ kind: "mode", mode: this.word(this.CONSUME(token.Mode)) }) },
        { ALT: () => this.SUBRULE(this.include) },
        { ALT: () => this.SUBRULE(this.variables) },
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.extent) },
        { ALT: () => this.SUBRULE(this.defaultWhere) },
        { ALT: () => this.SUBRULE(this.predicate) },
        { ALT: () => this.SUBRULE(this.verification) },
        { ALT: () => this.SUBRULE(this.formula) },
      ],
    });
    this.CONSUME(token.Semicolon);
    return statement;
  });

  private readonly include = this.RULE("include", (): Statement => {
    this.CONSUME(token.Include);
    const { text, span } = this.word(this.CONSUME(token.Text));
    return { kind: "include", path: { text: text.slice(1, -1), span } };
  });

  private readonly variables = this.RULE("variables", (): Statement => {
    const order = orderOf(this.CONSUME(token.Var));
    return { kind: "variables", order, names: this.SUBRULE(this.names) };
  });

  private readonly constant = this.RULE("constant", (): Statement => {
    this.CONSUME(token.Const);
    const name = this.word(this.CONSUME(token.Name));
    this.CONSUME(token.Equals);
    return { kind: "constant", name, value: this.SUBRULE(this.expression) };
  });

  private readonly extent = this.RULE("extent", (): Statement => {
    const keyword = this.word(this.CONSUME(token.Extent));
    return { kind: "extent", keyword, name: this.word(this.CONSUME(token.Name)) };
  });

  private readonly defaultWhere = this.RULE("defaultWhere", (): Statement => {
    const keyword = this.CONSUME(token.Default);
    this.CONSUME(token.Open);
    const name = this.word(this.CONSUME(token.Name));
    this.CONSUME(token.Close);
    this.CONSUME(token.Equals);
    const body = this.SUBRULE(this.expression);
    return { kind: "default", keyword: this.word(keyword), order: orderOf(keyword), name, body };
  });

  private readonly predicate = this.RULE("predicate", (): Statement => {
    const macro = this.CONSUME(token.Definition).image === "macro";
    const name = this.word(this.CONSUME(token.Name));
    const parameters: Parameter[] = [];
    this.OPTION(() => {
      this.CONSUME(token.Open);
      this.MANY_SEP({
        SEP: token.Comma,
        DEF: () => {
          const order = this.OPTION1(() => orderOf(this.CONSUME(token.Var)));
          parameters.push({ order, ...this.SUBRULE(this.declared) });
        },
      });
      this.CONSUME(token.Close);
    });
    this.CONSUME(token.Equals);
    return { kind: "predicate", macro, name, parameters, body: this.SUBRULE(this.expression) };
  });

  private readonly verification = this.RULE("verification", (): Statement => {
    const keyword = this.word(this.CONSUME(token.Verify));
    this.OPTION(() => this.CONSUME(token.Text));
    return { kind: "formula", keyword, body: this.SUBRULE(this.expression) };
  });

  private readonly formula = this.RULE("formula", (): Statement => {
    const keyword = this.OPTION(() => this.word(this.CONSUME(token.Claim)));
    return { kind: "formula", keyword, body: this.SUBRULE(this.expression) };
  });

  private readonly names = this.RULE("names", (): Declared[] => {
    const names: Declared[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      ERR_MSG: "a name",
      DEF: () => names.push(this.SUBRULE(this.declared)),
    });
    return names;
  });

  private readonly declared = this.RULE("declared", (): Declared => {
    const name = this.word(this.CONSUME(token.Name));
    const where = this.OPTION(() => {
      this.CONSUME(token.Where);
      return this.SUBRULE(this.expression);
    });
    return { name, where };
  });

  /** The value of a `let` ends at the first `in` outside parentheses. */
  private readonly expression: ParserMethod<[boolean?], Expression> = this.RULE(
    "expression",
    (endsAtIn = false): Expression => {
      const yard = new Yard();
      this.ACTION(() => {
        if (++this.depth > DEEPEST)
          abandon(spanOfToken(this.source, this.LA(1)), `this is nested more than ${DEEPEST} deep`);
      });

      this.SUBRULE(this.operand, { ARGS: [yard] });
      this.MANY({
        GATE: () => !endsAtIn || yard.open > 0 || this.LA(1).tokenType !== token.In,
        DEF: () => {
          const operator = this.word(this.CONSUME(token.Infix));
          this.ACTION(() => yard.infix(operator));
          this.SUBRULE1(this.operand, { ARGS: [yard] });
        },
      });

      return this.ACTION(() => {
        const next = this.LA(1);
        if (yard.open > 0)
          abandon(spanOfToken(this.source, next), `expected ')', found ${describeToken(next)}`);
        this.depth--;
        return yard.finish();
      });
    },
  );

  private readonly operand = this.RULE("operand", (yard: Yard): void => {
    this.MANY(() => this.SUBRULE(this.opening, { ARGS: [yard] }));
    const operand = this.SUBRULE(this.primary);
    this.ACTION(() => yard.operand(operand));
    this.MANY1({
      GATE: () => yard.open > 0,
      DEF: () => {
        this.CONSUME(token.Close);
        this.ACTION(() => yard.leave());
      },
    });
  });

  private readonly opening = this.RULE("opening", (yard: Yard): void => {
    const found = this.OR<IToken | Binder>([
      { ALT: () => this.CONSUME(token.Open) },
      { ALT: () => this.CONSUME(token.Prefix) },
      { ALT: () => this.SUBRULE(this.quantifier) },
      { ALT: () => this.SUBRULE(this.letIn) },
    ]);
    this.ACTION(() => {
      if ("keyword" in found) yard.bind(found);
      else if (found.tokenType === token.Open) yard.enter();
      else yard.prefix(this.word(found));
    });
  });

  private readonly quantifier = this.RULE("quantifier", (): Binder => {
    const keyword = this.CONSUME(token.Quantifier);
    const names = this.SUBRULE(this.names);
    this.CONSUME(token.Colon);
    return { kind: "quantifier", keyword: this.word(keyword), order: orderOf(keyword), names };
  });

  private readonly letIn = this.RULE("letIn", (): Binder => {
    const keyword = this.CONSUME(token.Let);
    const values: { name: Word; value: Expression }[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      DEF: () => {
        const name = this.word(this.CONSUME(token.Name));
        this.CONSUME(token.Equals);
        values.push({ name, value: this.SUBRULE(this.expression, { ARGS: [true] }) });
      },
    });
    this.CONSUME(token.In);
    return { kind: "let", keyword: this.word(keyword), order: orderOf(keyword), values };
  });

  private readonly primary = this.RULE("primary", (): Expression => {
    const leaf = (kind: "integer" | "truth", word: Word): Expression => ({ kind, word, span: word.span });
    return this.OR<Expression>({
      ERR_MSG: "a formula or a term",
      DEF: [
        { ALT: () => leaf("integer", this.word(this.CONSUME(token.Integer))) },
        { ALT: () => leaf("truth", this.word(this.CONSUME(token.Truth))) },
        { ALT: () => this.SUBRULE(this.application) },
        { ALT: () => this.SUBRULE(this.wrapped) },
        { ALT: () => this.SUBRULE(this.set) },
      ],
    });
  });

  private readonly application = this.RULE("application", (): Expression => {
    const name = this.OR([
      { ALT: () => this.word(this.CONSUME(token.Name)) },
      { ALT: () => this.word(this.CONSUME(token.Empty)) },
    ]);
    const call = this.OPTION((): Expression => {
      const operands: Expression[] = [];
      this.CONSUME(token.Open);
      this.MANY_SEP({ SEP: token.Comma, DEF: () => operands.push(this.SUBRULE(this.expression)) });
      const { span } = this.word(this.CONSUME(token.Close));
      return this.ACTION(() => ({ kind: "call", name, operands, span: joinSpans(name.span, span) }));
    });
    return call ?? { kind: "name", word: name, span: name.span };
  });

  private readonly wrapped = this.RULE("wrapped", (): Expression => {
    const name = this.OR([
      { ALT: () => this.word(this.CONSUME(token.Wrapper)) },
      { ALT: () => this.word(this.CONSUME(token.Export)) },
    ]);
    this.CONSUME(token.Open);
    this.OPTION({
      GATE: () => name.text === "export",
      DEF: () => {
        this.CONSUME(token.Text);
        this.CONSUME(token.Comma);
      },
    });
    const operands = [this.SUBRULE(this.expression)];
    const { span } = this.word(this.CONSUME(token.Close));
    return this.ACTION(() => ({ kind: "call", name, operands, span: joinSpans(name.span, span) }));
  });

  private readonly set = this.RULE("set", (): Expression => {
    const elements: Element[] = [];
    const open = this.word(this.CONSUME(token.OpenBrace));
    this.MANY_SEP({
      SEP: token.Comma,
      DEF: () => {
        const from = this.SUBRULE(this.expression);
        const to = this.OPTION({
          GATE: () => this.LA(2).tokenType === token.Ellipsis,
          DEF: () => {
            this.CONSUME(token.Comma);
            this.CONSUME(token.Ellipsis);
            this.CONSUME1(token.Comma);
            return this.SUBRULE1(this.expression);
          },
        });
        elements.push({ from, to });
      },
    });
    const close = this.word(this.CONSUME(token.CloseBrace));
    return { kind: "set", elements, span: joinSpans(open.span, close.span) };
  });
}
