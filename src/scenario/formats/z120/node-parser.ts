// The grammar of one statement of a high-level chart, as MSC-96 and as Z.120 (2004) spell it.
import type { Word } from "../../../text/source.js";
import { ChartParser } from "./parser.js";
import type { NodeContent, NodeStatement, Timing } from "./statements.js";
import { Any, At, Close, Comma, End, Groups, Keywords, Less, Open, OpenSquare, Text } from "./tokens.js";

export class NodeParser extends ChartParser<NodeStatement> {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  protected readonly statement = this.RULE("statement", (): NodeStatement => {
    const first = this.LA(1);
    const label = this.SUBRULE(this.label);
    const content = this.OR<NodeContent>({
      DEF: [
        { ALT: () => this.CONSUME(Keywords.initial) && { kind: "initial" } },
        {
          GATE: () => this.sees(Any, End) || this.sees(Any, Keywords.connect),
          ALT: () => this.SUBRULE(this.final),
        },
        {
          GATE: () => this.sees(Any, Text),
          ALT: () => this.CONSUME(Keywords.text) && this.CONSUME(Text) && { kind: "nothing" },
        },
        {
          GATE: () => this.sees(Any, Keywords.seq),
          ALT: () => this.CONSUME(Keywords.connect) && { kind: "bare" },
        },
        { ALT: () => this.CONSUME(Keywords.expr) && { kind: "expr" } },
        { ALT: () => this.SUBRULE(this.endexpr) },
        { ALT: () => this.SUBRULE(this.sharedCondition) },
        { ALT: () => this.SUBRULE(this.referring) },
        { GATE: () => this.seesBoundary(), ALT: () => this.SUBRULE(this.boundary) },
        { GATE: () => label !== undefined && !this.seesTail(), ALT: () => this.SUBRULE(this.olderReference) },
        { GATE: () => this.seesTail(), ALT: () => ({ kind: "bare" }) },
      ],
      ERR_MSG: "a node such as 'L1: reference Login connect L2'",
    });
    const duration = this.OPTION({
      GATE: () => this.seesAny(Open, OpenSquare, At),
      DEF: (): Timing[] => [this.SUBRULE(this.timing, { ARGS: [undefined] })],
    });
    const timings = this.SUBRULE(this.timings);
    const successors = this.OR2<Word[]>([
      {
        GATE: () => content.kind === "expr" || content.kind === "par expr",
        ALT: () => this.SUBRULE(this.labels),
      },
      { ALT: () => this.CONSUME2(Keywords.connect) && this.SUBRULE2(this.labels) },
      {
        ALT: () => {
          this.CONSUME(Keywords.seq);
          this.CONSUME(Open);
          const labels = this.SUBRULE3(this.labels);
          this.CONSUME(Close);
          return labels;
        },
      },
      { ALT: () => [] },
    ]);
    const span = this.spanFrom(first);
    this.CONSUME(End);
    return { label, content, timings: duration ?? timings, successors, span };
  });

  private seesTail(): boolean {
    return (
      this.seesAny(Keywords.connect, End) ||
      (this.seesAny(Keywords.time, Groups.Side) && !this.sees(Any, Keywords.seq))
    );
  }

  private seesBoundary(): boolean {
    let next = 2;
    if (this.sees(Keywords.loop, Less)) while (![">", ""].includes(this.LA(next++).image));
    return [Keywords.begin, Keywords.end, End].includes(this.LA(next).tokenType);
  }

  private readonly final = this.RULE("final", (): NodeContent => {
    this.OR([{ ALT: () => this.CONSUME(Keywords.final) }, { ALT: () => this.CONSUME(Keywords.end) }]);
    return { kind: "final" };
  });

  private readonly endexpr = this.RULE("endexpr", (): NodeContent => {
    this.CONSUME(Keywords.endexpr);
    return {
      kind: this.OPTION(() => this.CONSUME(Keywords.par) && this.CONSUME(Keywords.expr))
        ? "par expr"
        : "endexpr",
    };
  });

  private readonly sharedCondition = this.RULE("sharedCondition", (): NodeContent => {
    const condition = this.SUBRULE(this.condition);
    this.SUBRULE(this.shared);
    return condition;
  });

  private readonly olderReference = this.RULE("olderReference", (): NodeContent => {
    const expression = this.SUBRULE(this.term);
    return { kind: "reference", label: undefined, expression, text: "", substitution: undefined };
  });

  private readonly labels = this.RULE("labels", (): Word[] => {
    const labels = [this.SUBRULE(this.word)];
    this.MANY(() => {
      this.OR([{ ALT: () => this.CONSUME(Comma) }, { ALT: () => this.CONSUME(Keywords.alt) }]);
      labels.push(this.SUBRULE2(this.word));
    });
    return labels;
  });
}
