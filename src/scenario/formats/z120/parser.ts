// The grammar that basic and high-level charts share: conditions, operators and reference expressions.
import { tokenMatcher } from "chevrotain";
import { fail } from "../../../text/diagnostics.js";
import { spanOfToken } from "../../../text/grammar.js";
import { textOf, type Span, type Word } from "../../../text/source.js";
import { DEEPEST_NESTING } from "../../diagram.js";
import type { Beginning, Boundary, Condition, Cover, Expression, Operator, Referring } from "./statements.js";
import {
  Any,
  Close,
  Colon,
  Comma,
  Greater,
  Groups,
  Hash,
  Keywords,
  Less,
  Name,
  Open,
  spelling,
  Text,
} from "./tokens.js";

import { PhraseParser } from "./phrase-parser.js";

export abstract class ChartParser<Statement> extends PhraseParser<Statement> {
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
}

export function failTooDeep(span: Span): never {
  return fail(span, `expressions are nested more than ${DEEPEST_NESTING} deep here`);
}

export function coverOf(names: readonly Word[]): Cover {
  return names.length === 1 && /^(?:all|ALL)$/.test(textOf(names[0]!.span)) ? "all" : names;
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
