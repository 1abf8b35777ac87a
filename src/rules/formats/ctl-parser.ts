// The grammar of one statement of a `.ctl` file.
import { EmbeddedActionsParser, type IToken, type ParserMethod } from "chevrotain";
import { spanOfToken, syntaxMessages, wordOf } from "../../text/grammar.js";
import { joinSpans, type Source, type Word } from "../../text/source.js";
import type {
  Connective,
  ControlEvent,
  Formula,
  Pattern,
  Plant,
  Predicate,
  Quantified,
  Relation,
  Requirement,
  Term,
} from "../rules.js";
import * as token from "./ctl-tokens.js";

export type Statement =
  | { readonly kind: "controller"; readonly name: Word }
  | { readonly kind: "events"; readonly events: readonly ControlEvent[] }
  | { readonly kind: "plant"; readonly plant: Plant }
  | { readonly kind: "predicate"; readonly predicate: Predicate }
  | { readonly kind: "requirement"; readonly requirement: Requirement };

export class StatementParser extends EmbeddedActionsParser {
  private source: Source = { name: "", text: "" };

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
    this.input = tokens;
    return this.statement();
  }

  private readonly statement = this.RULE("statement", (): Statement => {
    const statement = this.OR<Statement>({
      ERR_MSG: "'controller', 'controllable', 'uncontrollable', 'plant', 'pred' or 'require'",
      DEF: [
        { ALT: () => this.SUBRULE(this.controller) },
        { ALT: () => this.SUBRULE(this.events) },
        { ALT: () => this.SUBRULE(this.plant) },
        { ALT: () => this.SUBRULE(this.predicate) },
        { ALT: () => this.SUBRULE(this.requirement) },
      ],
    });
    this.CONSUME(token.LineEnd);
    return statement;
  });

  private readonly controller = this.RULE("controller", (): Statement => {
    this.CONSUME(token.Controller);
    return { kind: "controller", name: this.SUBRULE(this.word) };
  });

  private readonly events = this.RULE("events", (): Statement => {
    const controllable = this.CONSUME(token.EventKind).image === "controllable";
    const names = this.SUBRULE(this.words);
    return this.ACTION(() => ({
      kind: "events",
      events: names.map(({ text, span }) => ({ name: text, controllable, span })),
    }));
  });

  private readonly plant = this.RULE("plant", (): Statement => {
    this.CONSUME(token.Plant);
    const name = this.SUBRULE(this.word);
    this.CONSUME(token.Equals);
    return { kind: "plant", plant: { name, pattern: this.SUBRULE(this.choice) } };
  });

  private readonly predicate = this.RULE("predicate", (): Statement => {
    this.CONSUME(token.Pred);
    const name = this.SUBRULE(this.word);
    this.CONSUME(token.Open);
    const parameters = this.OPTION(() => this.SUBRULE(this.words)) ?? [];
    this.CONSUME(token.Close);
    this.CONSUME(token.Equals);
    return { kind: "predicate", predicate: { name, parameters, body: this.SUBRULE(this.formula) } };
  });

  private readonly requirement = this.RULE("requirement", (): Statement => {
    const first = this.CONSUME(token.Require);
    const formula = this.SUBRULE(this.formula);
    const span = this.ACTION(() =>
      joinSpans(spanOfToken(this.source, first), spanOfToken(this.source, this.LA(0))),
    );
    return { kind: "requirement", requirement: { formula, span } };
  });

  private readonly choice = this.RULE("choice", (): Pattern => {
    const parts: Pattern[] = [];
    this.AT_LEAST_ONE_SEP({
      SEP: token.Bar,
      ERR_MSG: "an event or '('",
      DEF: () => parts.push(this.SUBRULE(this.sequence)),
    });
    return parts.length === 1 ? parts[0]! : { kind: "choice", parts };
  });

  private readonly sequence = this.RULE("sequence", (): Pattern => {
    const parts: Pattern[] = [];
    this.AT_LEAST_ONE({ ERR_MSG: "an event or '('", DEF: () => parts.push(this.SUBRULE(this.repeat)) });
    return parts.length === 1 ? parts[0]! : { kind: "sequence", parts };
  });

  private readonly repeat = this.RULE("repeat", (): Pattern => {
    const body = this.OR<Pattern>([
      { ALT: () => ({ kind: "event", name: this.SUBRULE(this.word) }) },
      { ALT: () => this.parenthesised(this.choice) },
    ]);

    const signs = new Set<string>();
    this.MANY(() => signs.add(this.CONSUME(token.Repetition).image));
    if (signs.size === 0) return body;

    const star = signs.has("*");
    return { kind: "repeat", body, optional: star || signs.has("?"), many: star || signs.has("+") };
  });

  private readonly formula = this.RULE("formula", (): Formula => {
    const operands = [this.SUBRULE(this.operand)];
    const connectives: string[] = [];
    this.MANY(() => {
      connectives.push(this.CONSUME(token.Connective).image);
      operands.push(this.SUBRULE2(this.operand));
    });
    return this.ACTION(() => groupByPrecedence(operands, connectives));
  });

  private readonly operand = this.RULE("operand", (): Formula => {
    let negated = false;
    this.MANY(() => {
      this.CONSUME(token.Not);
      negated = !negated;
    });

    const operand = this.OR<Formula>({
      ERR_MSG: "a formula",
      DEF: [
        { ALT: () => this.SUBRULE(this.atom) },
        { ALT: () => this.SUBRULE(this.quantified) },
        { ALT: () => this.parenthesised(this.formula) },
      ],
    });
    return negated ? { kind: "not", operand } : operand;
  });

  private readonly quantified = this.RULE("quantified", (): Formula => {
    const kind = this.CONSUME(token.Quantifier).image as Quantified["kind"];
    const variables = this.SUBRULE(this.words);
    this.CONSUME(token.Colon);
    return { kind, variables, body: this.SUBRULE(this.formula) };
  });

  private readonly atom = this.RULE("atom", (): Formula => {
    const name = this.SUBRULE(this.word);
    return this.OR<Formula>({
      ERR_MSG: "'(' or a comparison",
      DEF: [
        { ALT: () => ({ kind: "call", name, terms: this.parenthesised(this.terms) }) },
        { ALT: () => this.SUBRULE(this.comparisons, { ARGS: [name] }) },
      ],
    });
  });

  /** What follows the first variable of `s + 1 < u`, or of a chain such as `s < u < t`. */
  private readonly comparisons = this.RULE("comparisons", (variable: Word): Formula => {
    const operands: Formula[] = [];
    let left: Term = { variable, offset: this.SUBRULE(this.offset) };
    this.AT_LEAST_ONE(() => {
      const relation = this.CONSUME(token.Relation).image as Relation;
      const right = this.SUBRULE(this.term);
      operands.push({ kind: "comparison", left, relation, right });
      left = right;
    });
    return operands.length === 1 ? operands[0]! : { kind: "and", operands };
  });

  private readonly terms = this.RULE("terms", (): Term[] => {
    const terms: Term[] = [];
    this.MANY_SEP({ SEP: token.Comma, DEF: () => terms.push(this.SUBRULE(this.term)) });
    return terms;
  });

  private readonly term = this.RULE("term", (): Term => {
    return { variable: this.SUBRULE(this.word), offset: this.SUBRULE(this.offset) };
  });

  private readonly offset = this.RULE("offset", (): number => {
    let offset = 0;
    this.MANY(() => {
      this.CONSUME(token.Plus);
      offset += Number(this.CONSUME(token.Offset).image);
    });
    return offset;
  });

  private readonly words = this.RULE("words", (): Word[] => {
    const words: Word[] = [];
    this.AT_LEAST_ONE_SEP({ SEP: token.Comma, DEF: () => words.push(this.SUBRULE(this.word)) });
    return words;
  });

  private readonly word = this.RULE("word", (): Word => {
    const name = this.CONSUME(token.Name);
    return this.ACTION(() => wordOf(this.source, name));
  });

  private parenthesised<T>(rule: ParserMethod<[], T>): T {
    this.CONSUME(token.Open);
    const inside = this.SUBRULE(rule);
    this.CONSUME(token.Close);
    return inside;
  }
}

const LOOSEST_FIRST: readonly Connective[] = ["iff", "implies", "or", "and"];

/** `connectives[i]` stands between `operands[i]` and `operands[i + 1]`. */
function groupByPrecedence(operands: readonly Formula[], connectives: readonly string[]): Formula {
  const kind = LOOSEST_FIRST.find((connective) => connectives.includes(connective));
  if (kind === undefined) return operands[0]!;

  const groups: Formula[] = [];
  let start = 0;
  for (let end = 0; end < operands.length; end++) {
    if (end < connectives.length && connectives[end] !== kind) continue;
    groups.push(groupByPrecedence(operands.slice(start, end + 1), connectives.slice(start, end)));
    start = end + 1;
  }
  return { kind, operands: groups };
}
