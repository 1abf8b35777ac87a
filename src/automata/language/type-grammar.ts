// The grammar of types and of the names that are declared with them.
import type { Word } from "../../text/source.js";
import type { BaseType, Binder, Declarator, Term, TypeSyntax, Variables } from "./syntax.js";
import { TermGrammar, type Rule } from "./term-grammar.js";
import * as token from "./tokens.js";

export abstract class TypeGrammar extends TermGrammar {
  protected readonly binder = this.RULE("binder", (): Binder => {
    const name = this.SUBRULE(this.name);
    this.CONSUME(token.Colon);
    return { name, type: this.SUBRULE(this.type) };
  });

  protected readonly type: Rule<TypeSyntax> = this.RULE("type", (): TypeSyntax => {
    const first = this.LA(1);
    const prefixes: Word[] = [];
    this.MANY(() => prefixes.push(this.word(this.CONSUME(token.Qualifier))));
    this.OPTION({
      GATE: () => this.seesWord("hybrid", token.BuiltIn),
      DEF: () => prefixes.push(this.SUBRULE(this.name)),
    });
    const base = this.OR<BaseType>({
      ERR_MSG: "a type",
      DEF: [
        { ALT: () => ({ kind: "named", name: this.SUBRULE2(this.name) }) },
        { ALT: () => ({ kind: "named", name: this.word(this.CONSUME(token.BuiltIn)) }) },
        { ALT: () => this.SUBRULE(this.integer) },
        { ALT: () => this.CONSUME(token.Scalar) && { kind: "scalar", size: this.SUBRULE(this.bracketed) } },
        { ALT: () => this.nested(() => this.SUBRULE(this.struct)) },
      ],
    });
    return { prefixes, base, span: this.since(first) };
  });

  private readonly integer = this.RULE("integer", (): BaseType => {
    const name = this.word(this.CONSUME(token.Int));
    const range = this.OPTION((): BaseType => {
      this.CONSUME(token.OpenBracket);
      const low = this.SUBRULE(this.term);
      this.CONSUME(token.Comma);
      const high = this.SUBRULE2(this.term);
      this.CONSUME(token.CloseBracket);
      return { kind: "range", low, high };
    });
    return range ?? { kind: "named", name };
  });

  private readonly struct = this.RULE("struct", (): BaseType => {
    const fields: Variables[] = [];
    this.CONSUME(token.Struct);
    this.CONSUME(token.OpenBrace);
    this.AT_LEAST_ONE({
      ERR_MSG: "a field",
      DEF: () => {
        const type = this.SUBRULE(this.type);
        const declarators: Declarator[] = [];
        this.AT_LEAST_ONE_SEP({
          SEP: token.Comma,
          DEF: () => declarators.push(this.SUBRULE(this.declarator)),
        });
        this.CONSUME(token.Semicolon);
        fields.push({ kind: "variables", type, declarators });
      },
    });
    this.CONSUME(token.CloseBrace);
    return { kind: "struct", fields };
  });

  protected readonly declarator = this.RULE("declarator", (): Declarator => {
    const name = this.SUBRULE(this.name);
    const dimensions: (Term | TypeSyntax)[] = [];
    this.MANY(() => {
      this.CONSUME(token.OpenBracket);
      dimensions.push(
        this.OR<Term | TypeSyntax>({
          ERR_MSG: "the size of the array",
          DEF: [
            { GATE: () => !this.sees(token.Name), ALT: () => this.SUBRULE(this.type) },
            { ALT: () => this.SUBRULE(this.term) },
          ],
        }),
      );
      this.CONSUME(token.CloseBracket);
    });
    return { name, dimensions };
  });
}
