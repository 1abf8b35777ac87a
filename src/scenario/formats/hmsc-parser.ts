// The grammar of one statement of an `.hmsc` file, apart from its rules.
import { EmbeddedActionsParser, type IToken } from "chevrotain";
import type { Edge } from "../../machine/machine.js";
import { syntaxMessages, wordOf } from "../../text/grammar.js";
import type { Source, Word } from "../../text/source.js";
import type { Part } from "../glue.js";
import type { Content, Field, Manner, PlainType } from "./hmsc-statements.js";
import {
  Arrow,
  Close,
  Colon,
  Comma,
  Dot,
  End,
  Keywords,
  Literal,
  Name,
  Numeral,
  Open,
  Separator,
  TOKENS,
  Whole,
} from "./hmsc-tokens.js";

export class StatementParser extends EmbeddedActionsParser {
  source: Source = { name: "", text: "" };

  constructor() {
    super(TOKENS, { errorMessageProvider: syntaxMessages, maxLookahead: 2, skipValidations: true });
    this.performSelfAnalysis();
  }

  readonly statement = this.RULE("statement", (): Content => {
    const content = this.OR<Content>({
      DEF: [
        { ALT: () => this.SUBRULE(this.arrowOrBranch) },
        { ALT: () => this.SUBRULE(this.localEvent) },
        { ALT: () => this.SUBRULE(this.declaration) },
      ],
      ERR_MSG: "a declaration, an arrow such as 'P -> Q: req', or an action such as 'P: do count'",
    });
    this.CONSUME(End);
    return content;
  });

  private readonly declaration = this.RULE("declaration", (): Content =>
    this.OR<Content>([
      ...(["system", "start", "node", "view"] as const).map((kind, index) => ({
        ALT: (): Content => {
          this.CONSUME(Keywords[kind]);
          return { kind, name: this.subrule(index, this.word) };
        },
      })),
      ...(["agent", "end", "never", "control"] as const).map((kind, index) => ({
        ALT: (): Content => {
          this.CONSUME(Keywords[kind]);
          if (kind === "never") this.CONSUME(Keywords.speculate);
          return { kind, names: this.subrule(index, this.words) };
        },
      })),
      { ALT: () => this.SUBRULE(this.data) },
      { ALT: () => this.SUBRULE(this.drop) },
      { ALT: () => this.SUBRULE(this.map) },
      { ALT: () => this.SUBRULE(this.overlap) },
    ]),
  );

  private readonly data = this.RULE("data", (): Content => {
    this.CONSUME(Keywords.data);
    const names = this.SUBRULE(this.words);
    this.CONSUME(Colon);
    const type = this.OR<PlainType | Field[]>({
      DEF: [{ ALT: () => this.SUBRULE(this.plainType) }, { ALT: () => this.SUBRULE(this.record) }],
      ERR_MSG: "a type",
    });
    return { kind: "data", names, type };
  });

  private readonly plainType = this.RULE("plainType", (): PlainType => {
    const name = this.SUBRULE(this.word);
    return { name, most: this.OPTION(() => this.wordFrom(this.CONSUME(Whole))) };
  });

  private readonly record = this.RULE("record", (): Field[] => {
    const fields: Field[] = [];
    this.CONSUME(Open);
    this.MANY_SEP({
      SEP: Separator,
      DEF: () => {
        const name = this.SUBRULE(this.word);
        this.CONSUME(Colon);
        fields.push({ name, type: this.SUBRULE(this.plainType) });
      },
    });
    this.CONSUME(Close);
    return fields;
  });

  private readonly drop = this.RULE("drop", (): Content => {
    const parts: Part[] = [];
    this.CONSUME(Keywords.drop);
    this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => parts.push(this.SUBRULE(this.part)) });
    return { kind: "drop", parts };
  });

  private readonly map = this.RULE("map", (): Content => {
    const sources: Part[] = [];
    this.CONSUME(Keywords.map);
    this.AT_LEAST_ONE_SEP({ SEP: Comma, DEF: () => sources.push(this.SUBRULE(this.partOrConstant)) });
    this.CONSUME(Arrow);
    const target = this.SUBRULE(this.part);
    const manner = this.OPTION(() =>
      this.OR<Manner>(
        (["little", "big", "upon", "by"] as const).map((kind, index) => ({
          ALT: (): Manner => {
            const word = this.wordFrom(this.CONSUME(Keywords[kind]));
            return { kind, word: kind === "upon" || kind === "by" ? this.subrule(index, this.word) : word };
          },
        })),
      ),
    );
    return { kind: "map", sources, target, manner };
  });

  /** A constant stands in the place of the signal, as it is written. */
  private readonly partOrConstant = this.RULE("partOrConstant", (): Part =>
    this.OR<Part>({
      DEF: [
        { ALT: () => this.SUBRULE(this.part) },
        { ALT: () => ({ signal: this.wordFrom(this.CONSUME(Literal)), field: undefined }) },
      ],
      ERR_MSG: "a signal or a constant",
    }),
  );

  private readonly part = this.RULE("part", (): Part => {
    const signal = this.SUBRULE(this.word);
    return { signal, field: this.OPTION(() => this.CONSUME(Dot) && this.SUBRULE1(this.word)) };
  });

  private readonly overlap = this.RULE("overlap", (): Content => {
    this.CONSUME(Keywords.overlap);
    const most = this.wordFrom(this.CONSUME(Whole));
    const key = this.OPTION(() => this.CONSUME(Keywords.by) && this.SUBRULE(this.word));
    this.CONSUME(Colon);
    return { kind: "overlap", most, key, names: this.SUBRULE(this.words) };
  });

  private readonly arrowOrBranch = this.RULE("arrowOrBranch", (): Content => {
    const from = this.SUBRULE(this.word);
    this.CONSUME(Arrow);
    const names = [this.SUBRULE1(this.word)];
    const arrow = this.OPTION((): Content => {
      this.CONSUME(Colon);
      return {
        kind: "arrow",
        from,
        to: names[0]!,
        name: this.SUBRULE2(this.word),
        again: this.OPTION1(() => this.CONSUME(Keywords.again)) !== undefined,
        edge: this.SUBRULE(this.edge),
      };
    });
    this.MANY({
      GATE: () => arrow === undefined,
      DEF: () => {
        this.CONSUME(Comma);
        names.push(this.SUBRULE3(this.word));
      },
    });
    return arrow ?? { kind: "branch", from, names };
  });

  private readonly localEvent = this.RULE("localEvent", (): Content => {
    const agent = this.SUBRULE(this.word);
    this.CONSUME(Colon);
    const action = this.OR(
      (["set", "reset", "timeout", "do"] as const).map((kind, index) => ({
        ALT: () => {
          this.CONSUME(Keywords[kind]);
          const name = this.subrule(index + 1, this.word);
          return { kind, name, duration: kind === "set" ? Number(this.CONSUME(Numeral).image) : 0 };
        },
      })),
    );
    return { ...action, agent, edge: this.SUBRULE(this.edge) };
  });

  private readonly edge = this.RULE("edge", (): Edge | undefined =>
    this.OPTION(() => {
      this.CONSUME(Keywords.at);
      return this.OR(
        (["posedge", "negedge"] as const).map((edge) => ({
          ALT: () => this.CONSUME(Keywords[edge]) && edge,
        })),
      );
    }),
  );

  private readonly words = this.RULE("words", (): Word[] => {
    const words = [this.SUBRULE(this.word)];
    this.MANY(() => {
      this.CONSUME(Comma);
      words.push(this.SUBRULE1(this.word));
    });
    return words;
  });

  private readonly word = this.RULE("word", (): Word => this.wordFrom(this.CONSUME(Name)));

  private wordFrom(token: IToken): Word {
    return this.ACTION(() => wordOf(this.source, token));
  }
}
