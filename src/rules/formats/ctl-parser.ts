// The grammar of one statement of a `.ctl` file, or of the head of a block.
import type { IToken, TokenType } from "chevrotain";
import { syntaxMessages } from "../../text/grammar.js";
import type { Source } from "../../text/source.js";
import type { Role } from "../rules.js";
import type { Clause, Expression, Reference, Statement, Update } from "../syntax.js";
import { ExpressionParser } from "./ctl-expression-parser.js";
import { holdsPattern, is, listsEvents } from "./ctl-layout.js";
import * as token from "./ctl-tokens.js";

export class StatementParser extends ExpressionParser {
  private tokens: readonly IToken[] = [];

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
    this.isFormula = is(tokens[0], token.Pred, token.Require);
    this.input = this.tokens = tokens;
    return this.statement();
  }

  private readonly statement = this.RULE("statement", (): Statement => {
    const clause = this.OR<Clause>({
      ERR_MSG: "a statement",
      DEF: [
        { GATE: () => this.isNeeds(0), ALT: () => this.SUBRULE(this.needs, { ARGS: ["requirement"] }) },
        { GATE: () => holdsPattern(this.tokens), ALT: () => this.SUBRULE(this.component) },
        { ALT: () => this.SUBRULE(this.declaration) },
        { ALT: () => this.SUBRULE(this.definition) },
        { ALT: () => this.SUBRULE(this.loop) },
        { ALT: () => this.SUBRULE(this.predicate) },
        { ALT: () => this.SUBRULE(this.claim) },
        { ALT: () => this.SUBRULE(this.never, { ARGS: ["requirement"] }) },
        { ALT: () => this.SUBRULE(this.delay, { ARGS: ["requirement"] }) },
        { ALT: () => this.SUBRULE(this.assumption) },
        { ALT: () => this.SUBRULE(this.variable) },
        { ALT: () => this.SUBRULE(this.state) },
        { ALT: () => this.SUBRULE(this.edge) },
      ],
    });
    const span = this.since(this.tokens[0]!);
    this.CONSUME(token.LineEnd);
    return { ...clause, span };
  });

  private readonly declaration = this.RULE("declaration", (): Clause =>
    this.OR<Clause>([
      { ALT: () => ({ kind: this.keyword(token.Controller, "controller"), name: this.SUBRULE(this.word) }) },
      { ALT: () => ({ kind: this.keyword(token.Tick, "tick"), name: this.SUBRULE(this.reference) }) },
      {
        ALT: () => ({
          kind: this.CONSUME(token.EventKind).image as "controllable" | "uncontrollable",
          events: this.SUBRULE(this.references),
        }),
      },
    ]),
  );

  private readonly definition = this.RULE("definition", (): Clause => {
    const kind = this.OR<"const" | "let">([
      { ALT: () => this.keyword(token.Const, "const") },
      { ALT: () => this.keyword(token.Let, "let") },
    ]);
    const name = this.SUBRULE(this.reference);
    this.CONSUME(token.Equals);
    return { kind, name, value: this.SUBRULE(this.expression) };
  });

  private readonly loop = this.RULE("loop", (): Clause => {
    this.CONSUME(token.For);
    const binder = this.SUBRULE(this.binder);
    this.OR([{ ALT: () => this.CONSUME(token.OpenBrace) }, { ALT: () => this.CONSUME(token.Colon) }]);
    return { kind: "for", binder, body: [] };
  });

  private readonly component = this.RULE("component", (): Clause => {
    const isMarked = this.OPTION(() => this.CONSUME(token.Marked)) !== undefined;
    const role = this.OR<Role>([
      { ALT: () => this.keyword(token.Plant, "plant") },
      { ALT: () => this.keyword(token.Requirement, "requirement") },
    ]);
    const name = this.SUBRULE(this.reference);
    return this.OR2<Clause>({
      ERR_MSG: isMarked ? "'='" : "'=' or '{'",
      DEF: [
        {
          ALT: () => ({
            kind: this.keyword(token.Equals, "pattern"),
            role,
            name,
            isMarked,
            pattern: this.SUBRULE(this.choice),
          }),
        },
        {
          GATE: () => !isMarked,
          ALT: () => ({ kind: this.keyword(token.OpenBrace, "machine"), role, name, body: [] }),
        },
      ],
    });
  });

  private readonly predicate = this.RULE("predicate", (): Clause => {
    this.CONSUME(token.Pred);
    const name = this.SUBRULE(this.reference);
    this.CONSUME(token.Open);
    const parameters = this.OPTION(() => this.SUBRULE(this.variables)) ?? [];
    this.CONSUME(token.Close);
    this.CONSUME(token.Equals);
    return { kind: "pred", name, parameters, body: this.SUBRULE(this.expression) };
  });

  private readonly claim = this.RULE("claim", (): Clause => {
    const kind = this.OR<"require" | "invariant" | "marked">([
      { ALT: () => this.keyword(token.Require, "require") },
      { ALT: () => this.keyword(token.Invariant, "invariant") },
      { ALT: () => this.keyword(token.Marked, "marked") },
    ]);
    const expression = this.SUBRULE(this.expression);
    return kind === "require" ? { kind, formula: expression } : { kind, condition: expression };
  });

  private readonly assumption = this.RULE("assumption", (): Clause => {
    this.CONSUME(token.Assume);
    return this.OR<Clause>({
      ERR_MSG: "'never', 'delay', or events and 'needs'",
      DEF: [
        { GATE: () => this.isNeeds(1), ALT: () => this.SUBRULE(this.needs, { ARGS: ["plant"] }) },
        { ALT: () => this.SUBRULE(this.never, { ARGS: ["plant"] }) },
        { ALT: () => this.SUBRULE(this.delay, { ARGS: ["plant"] }) },
      ],
    });
  });

  private readonly needs = this.RULE("needs", (role: Role): Clause => {
    const events = this.SUBRULE(this.references);
    this.CONSUME(token.Needs);
    return { kind: "needs", role, events, condition: this.SUBRULE(this.expression) };
  });

  private readonly never = this.RULE("never", (role: Role): Clause => {
    this.CONSUME(token.Never);
    return { kind: "never", role, pattern: this.SUBRULE(this.choice) };
  });

  private readonly delay = this.RULE("delay", (role: Role): Clause => {
    this.CONSUME(token.Delay);
    this.CONSUME(token.From);
    const from = this.SUBRULE(this.references);
    this.CONSUME(token.To);
    const to = this.SUBRULE2(this.references);

    const least = this.OPTION({
      GATE: () => is(this.LA(2), token.Least),
      DEF: () => {
        this.CONSUME(token.At);
        this.CONSUME(token.Least);
        return this.SUBRULE(this.expression);
      },
    });
    const most = this.OPTION2((): Expression => {
      this.CONSUME2(token.At);
      this.CONSUME(token.Most);
      return this.SUBRULE2(this.expression);
    });
    return { kind: "delay", role, from, to, least, most };
  });

  private readonly variable = this.RULE("variable", (): Clause => {
    this.CONSUME(token.Var);
    const name = this.SUBRULE(this.reference);
    this.CONSUME(token.Colon);
    const range = this.OR({
      ERR_MSG: "a range or 'bool'",
      DEF: [
        { IGNORE_AMBIGUITIES: true, ALT: () => this.keyword(token.Bool, undefined) },
        { ALT: () => this.SUBRULE(this.range) },
      ],
    });
    const initial = this.OPTION(() => {
      this.CONSUME(token.Equals);
      return this.SUBRULE(this.expression);
    });
    return { kind: "var", name, range, initial };
  });

  private readonly state = this.RULE("state", (): Clause => {
    this.CONSUME(token.State);
    const name = this.SUBRULE(this.reference);
    const flags = new Set<TokenType>();
    this.MANY(() => {
      const flag = this.OR([
        { ALT: () => this.CONSUME(token.Initial) },
        { ALT: () => this.CONSUME(token.Marked) },
      ]);
      flags.add(flag.tokenType);
    });
    return { kind: "state", name, isInitial: flags.has(token.Initial), isMarked: flags.has(token.Marked) };
  });

  private readonly edge = this.RULE("edge", (): Clause => {
    this.CONSUME(token.Edge);
    const events = this.SUBRULE(this.references);
    const guard = this.SUBRULE(this.guard);

    const updates: Update[] = [];
    this.OPTION(() => {
      this.CONSUME(token.Do);
      this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => updates.push(this.SUBRULE(this.update)) });
    });
    const target = this.OPTION2(() => {
      this.CONSUME(token.Goto);
      return this.SUBRULE(this.reference);
    });
    return { kind: "edge", events, guard, updates, target };
  });

  private readonly update = this.RULE("update", (): Update => {
    const name = this.SUBRULE(this.reference);
    this.CONSUME(token.Assign);
    return { name, value: this.SUBRULE(this.expression) };
  });

  private readonly references = this.RULE("references", (): Reference[] => {
    const references: Reference[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => references.push(this.SUBRULE(this.reference)) });
    return references;
  });

  /** Reads a token of a type that its rule has only once, and gives what it means there. */
  private keyword<const Meaning>(type: TokenType, meaning: Meaning): Meaning {
    this.CONSUME(type);
    return meaning;
  }

  /** A statement that has a `needs` and no keyword is taken for one, so that its fault is found in the right place. */
  private isNeeds(at: number): boolean {
    const { tokens } = this;
    return (
      listsEvents(tokens, at) ||
      (tokens[at]!.tokenType === token.Name && tokens.some((next) => is(next, token.Needs)))
    );
  }
}
