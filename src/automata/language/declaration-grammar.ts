// The grammar of variables, types and functions.
import { EOF, type IToken } from "chevrotain";
import type { Word } from "../../text/source.js";
import type {
  Declarator,
  FunctionSyntax,
  Initialiser,
  Instruction,
  LocalDeclaration,
  Parameter,
  TypeSyntax,
  Variables,
} from "./syntax.js";
import type { Rule } from "./term-grammar.js";
import * as token from "./tokens.js";
import { TypeGrammar } from "./type-grammar.js";

export abstract class DeclarationGrammar extends TypeGrammar {
  protected abstract readonly block: Rule<Instruction[]>;

  /** The last input that had a `typedef`, and so is not of version 3. */
  private laterInput: readonly IToken[] = [];

  protected readonly localDeclaration = this.RULE("localDeclaration", (): LocalDeclaration =>
    this.OR<LocalDeclaration>([
      { ALT: () => this.SUBRULE(this.typedef) },
      {
        GATE: () => this.seesWord("import", token.Quoted),
        ALT: () => this.SUBRULE(this.externals),
      },
      { GATE: () => this.seesOldConstants(), ALT: () => this.SUBRULE(this.oldConstants) },
      {
        ALT: () => {
          const type = this.SUBRULE(this.type);
          return this.OR2<LocalDeclaration>({
            ERR_MSG: "a name",
            DEF: [
              {
                GATE: () => this.sees(token.Name, token.Open),
                ALT: () => this.SUBRULE(this.function, { ARGS: [type] }),
              },
              { ALT: () => this.SUBRULE(this.variables, { ARGS: [type] }) },
            ],
          });
        },
      },
    ]),
  );

  /** Version 3 declares constants without a type and without `=`: `const N 5, M N + 1;` */
  private seesOldConstants(): boolean {
    if (this.input === this.laterInput) return false;
    const isFunction = this.LA(3).tokenType === token.Name && this.LA(4).tokenType === token.Open;
    if (this.LA(1).image !== "const" || this.LA(2).tokenType !== token.Name || isFunction) return false;

    let ahead = 3;
    while (![token.Equals, token.Semicolon, EOF].includes(this.LA(ahead).tokenType)) ahead++;
    return this.LA(ahead).tokenType !== token.Equals;
  }

  /** A `const` that stands for `const int`. */
  protected readonly oldConst = this.RULE("oldConst", (): TypeSyntax => {
    const span = this.since(this.CONSUME(token.Qualifier));
    return {
      prefixes: [{ text: "const", span }],
      base: { kind: "named", name: { text: "int", span } },
      span,
    };
  });

  private readonly oldConstants = this.RULE("oldConstants", (): Variables => {
    const type = this.SUBRULE(this.oldConst);
    const declarators: Declarator[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      DEF: () =>
        declarators.push({ ...this.SUBRULE(this.declarator), initialiser: this.SUBRULE(this.initialiser) }),
    });
    this.CONSUME(token.Semicolon);
    return { kind: "variables", type, declarators };
  });

  private readonly externals = this.RULE("externals", (): LocalDeclaration => {
    const names: Word[] = [];
    this.CONSUME(token.Name);
    this.CONSUME(token.Quoted);
    this.OR([
      {
        ALT: () => {
          this.CONSUME(token.OpenBrace);
          this.MANY(() => names.push(this.SUBRULE(this.external)) && this.CONSUME(token.Semicolon));
          this.CONSUME(token.CloseBrace);
        },
      },
      { ALT: () => void names.push(this.SUBRULE2(this.external)) },
    ]);
    this.CONSUME2(token.Semicolon);
    return { kind: "externals", names };
  });

  /** Gives the name that the model calls it by. */
  private readonly external = this.RULE("external", (): Word => {
    const alias = this.OPTION({
      GATE: () => this.sees(token.Name, token.Equals),
      DEF: () => {
        const name = this.SUBRULE(this.name);
        this.CONSUME(token.Equals);
        return name;
      },
    });
    this.SUBRULE(this.type);
    const name = this.SUBRULE2(this.name);
    this.SUBRULE(this.parameters);
    return alias ?? name;
  });

  private readonly anything: Rule<void> = this.RULE("anything", () => {
    this.OR<unknown>([
      { ALT: () => this.CONSUME(token.Plain) },
      { ALT: () => this.CONSUME(token.Name) },
      { ALT: () => this.nested(() => this.SUBRULE(this.braced)) },
    ]);
  });

  /** Braces with anything in them. */
  protected readonly braced: Rule<void> = this.RULE("braced", () => {
    this.CONSUME(token.OpenBrace);
    this.MANY(() =>
      this.OR<unknown>([
        { ALT: () => this.SUBRULE(this.anything) },
        { ALT: () => this.CONSUME(token.Semicolon) },
      ]),
    );
    this.CONSUME(token.CloseBrace);
  });

  protected readonly typedef = this.RULE("typedef", (): Variables => {
    this.CONSUME(token.Typedef);
    this.laterInput = this.input;
    const type = this.SUBRULE(this.type);
    const declarators: Declarator[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => declarators.push(this.SUBRULE(this.declarator)) });
    this.CONSUME(token.Semicolon);
    return { kind: "typedef", type, declarators };
  });

  protected readonly variables = this.RULE("variables", (type: TypeSyntax): Variables => {
    const declarators: Declarator[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Comma,
      DEF: () => {
        const declarator = this.SUBRULE(this.declarator);
        const initialiser = this.OPTION(() => this.CONSUME(token.Equals) && this.SUBRULE(this.initialiser));
        declarators.push({ ...declarator, initialiser });
      },
    });
    this.CONSUME(token.Semicolon);
    return { kind: "variables", type, declarators };
  });

  private readonly initialiser: Rule<Initialiser> = this.RULE("initialiser", (): Initialiser =>
    this.OR<Initialiser>({
      ERR_MSG: "a value",
      DEF: [
        { ALT: () => this.SUBRULE(this.term) },
        { ALT: () => this.nested(() => this.SUBRULE(this.list)) },
      ],
    }),
  );

  private readonly list = this.RULE("list", (): Initialiser => {
    const first = this.CONSUME(token.OpenBrace);
    const items = [this.SUBRULE(this.initialiser)];
    this.MANY(() => this.CONSUME(token.Comma) && items.push(this.SUBRULE2(this.initialiser)));
    this.CONSUME(token.CloseBrace);
    return { kind: "list", items, span: this.since(first) };
  });

  private readonly function = this.RULE("function", (result: TypeSyntax): FunctionSyntax => {
    const name = this.SUBRULE(this.name);
    const parameters = this.SUBRULE(this.parameters);
    return { kind: "function", result, name, parameters, body: this.SUBRULE(this.block) };
  });

  protected readonly parameters = this.RULE("parameters", (): Parameter[] => {
    const parameters: Parameter[] = [];
    this.CONSUME(token.Open);
    this.MANY_SEP({ SEP: token.Comma, DEF: () => parameters.push(this.SUBRULE(this.parameter)) });
    this.CONSUME(token.Close);
    return parameters;
  });

  protected readonly parameter = this.RULE("parameter", (): Parameter => {
    const type = this.SUBRULE(this.type);
    const byReference = this.OPTION(() => this.CONSUME(token.Ampersand)) !== undefined;
    return { ...this.SUBRULE(this.declarator), type, byReference };
  });
}
