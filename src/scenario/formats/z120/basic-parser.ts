// The grammar of one statement of a basic chart, in the instance-oriented and in the event-oriented form.
import { tokenMatcher, type TokenType } from "chevrotain";
import type { Word } from "../../../text/source.js";
import { ChartParser, coverOf } from "./parser.js";
import { unquoted } from "./phrase-parser.js";
import type {
  Address,
  BasicContent,
  BasicStatement,
  Beginning,
  Boundary,
  Condition,
  Deed,
  EventStatement,
  Referring,
} from "./statements.js";
import { Any, Colon, Comma, End, Groups, Keywords, Name, OpenSquare, spelling, Text } from "./tokens.js";

const OUTSIDE_ADDRESS: Address = { kind: "outside" };
const VERBS = [Groups.Sending, Groups.Receiving, Groups.Timing, Keywords.action, Keywords.create];

export class BasicParser extends ChartParser<BasicStatement> {
  constructor() {
    super();
    this.performSelfAnalysis();
  }

  protected readonly statement = this.RULE("statement", (): BasicStatement => {
    const owners = this.OPTION({
      GATE: () => this.seesOwners(),
      DEF: () => {
        const names = this.SUBRULE(this.words);
        this.CONSUME(Colon);
        return this.ACTION(() => coverOf(names));
      },
    });
    const first = this.LA(1);
    const content = this.OR<BasicContent>({
      DEF: [
        { GATE: () => this.seesVerb(), ALT: () => this.SUBRULE(this.event) },
        { ALT: () => this.SUBRULE(this.instance, { ARGS: [owners !== undefined] }) },
        { ALT: () => this.SUBRULE(this.common) },
        { ALT: () => this.SUBRULE(this.plain) },
        { GATE: () => this.seesAny(Keywords.time, Groups.Side), ALT: () => ({ kind: "times" }) },
      ],
      ERR_MSG: "an event such as 'out request to Server'",
    });
    const timings = this.SUBRULE(this.timings);
    const span = this.spanFrom(first);
    this.CONSUME(End);
    return { owners, content, timings, span };
  });

  private seesOwners(): boolean {
    // Space Creator has `instance : A`.
    if (this.sees(Keywords.instance, Colon) && this.LA(3).tokenType === Name) return false;

    let next = 2;
    while (this.LA(next).tokenType === Comma) next += 2;
    return this.LA(next).tokenType === Colon;
  }

  private seesVerb(): boolean {
    return VERBS.some((verb) => this.sees(verb) || this.seesLabel(verb));
  }

  /** MSC-96 puts an event's label straight before it. */
  private seesLabel(verb: TokenType): boolean {
    return this.LA(1).tokenType === Name && tokenMatcher(this.LA(2), verb);
  }

  /** What several instances can share. */
  private readonly common = this.RULE("common", (): BasicContent => {
    this.OPTION(() => this.CONSUME(Keywords.external));
    this.SUBRULE(this.shared);
    const content = this.OR<Condition | Referring | Beginning | Boundary>([
      { ALT: () => this.SUBRULE(this.condition) },
      { ALT: () => this.SUBRULE(this.referring) },
      { ALT: () => this.SUBRULE(this.boundary) },
    ]);
    return { ...content, shared: this.SUBRULE2(this.shared) };
  });

  private readonly instance = this.RULE("instance", (isNamed: boolean): BasicContent => {
    this.CONSUME(Keywords.instance);
    this.OPTION(() => this.CONSUME(Colon));
    const name = this.OR<Word | undefined>({
      DEF: [
        { GATE: () => !isNamed, ALT: () => this.SUBRULE(this.word) },
        { GATE: () => isNamed, ALT: () => undefined },
      ],
      ERR_MSG: "the name of the instance",
    });
    const { text } = this.SUBRULE(this.phrase, { ARGS: [() => this.seesEvent()] });
    return { kind: "instance", name, isDecomposed: /\bdecomposed\b/i.test(text) };
  });

  private readonly plain = this.RULE("plain", (): BasicContent =>
    this.OR<BasicContent>([
      ...(["concurrent", "endconcurrent", "endinstance", "stop"] as const).map((kind) => ({
        ALT: () => this.CONSUME(Keywords[kind]) && { kind },
      })),
      { ALT: () => this.CONSUME(Groups.Activation) && { kind: "nothing" } },
      { ALT: () => this.CONSUME(Keywords.text) && this.CONSUME(Text) && { kind: "nothing" } },
      { ALT: () => this.CONSUME(Keywords.label) && { kind: "label", name: this.SUBRULE(this.word) } },
      {
        ALT: () =>
          this.CONSUME(Keywords.gate) &&
          this.SUBRULE(this.phrase, { ARGS: [() => false] }) && { kind: "gate" },
      },
      { ALT: () => this.SUBRULE(this.declaration) },
    ]),
  );

  private readonly declaration = this.RULE("declaration", (): BasicContent => {
    const names: Word[] = [];
    let hasVariables = false;
    const isOver = (): boolean => {
      hasVariables ||= spelling(this.LA(1)) === "variables";
      return (this.sees(Comma) && !hasVariables) || this.sees(Keywords.inst) || this.seesEvent();
    };
    this.CONSUME(Keywords.inst);
    this.AT_LEAST_ONE_SEP({
      SEP: Comma,
      DEF: () => {
        names.push(this.SUBRULE(this.word));
        this.SUBRULE(this.phrase, { ARGS: [isOver] });
      },
    });
    return { kind: "declaration", names };
  });

  private readonly event = this.RULE("event", (): EventStatement => {
    const label = this.OPTION({
      GATE: () => this.LA(1).tokenType === Name,
      DEF: () => this.SUBRULE(this.word),
    });
    const deed = this.OR<Deed>([
      { ALT: () => this.SUBRULE(this.message) },
      { ALT: () => this.SUBRULE(this.timer) },
      { ALT: () => this.SUBRULE(this.action) },
      { ALT: () => this.SUBRULE(this.creation) },
    ]);
    const orders: EventStatement["orders"][number][] = [];
    this.MANY(() => {
      const isBefore = this.OR2([
        { ALT: () => !!this.CONSUME(Keywords.before) },
        { ALT: () => !this.CONSUME(Keywords.after) },
      ]);
      this.AT_LEAST_ONE_SEP({
        SEP: Comma,
        DEF: () => orders.push({ isBefore, other: this.SUBRULE(this.address) }),
      });
    });
    return { kind: "event", label, deed, orders };
  });

  private readonly message = this.RULE("message", (): Deed => {
    const isSend = this.OR([
      { ALT: () => !!this.CONSUME(Groups.Sending) },
      { ALT: () => !this.CONSUME(Groups.Receiving) },
    ]);
    const name = this.OR2<string>({
      DEF: [
        { ALT: () => this.SUBRULE(this.word).text },
        { GATE: () => this.sees(Comma), ALT: () => "unnamed" },
      ],
      ERR_MSG: "the name of a message",
    });
    const number = this.SUBRULE(this.number);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters))?.text ?? "";
    this.SUBRULE(this.via);
    const peer = this.OR3<Address>({
      DEF: [
        { GATE: () => isSend, ALT: () => this.CONSUME(Keywords.to) && this.SUBRULE(this.address) },
        { GATE: () => !isSend, ALT: () => this.CONSUME(Keywords.from) && this.SUBRULE2(this.address) },
        { GATE: () => this.sees(End), ALT: () => OUTSIDE_ADDRESS },
      ],
      ERR_MSG: isSend ? "'to'" : "'from'",
    });
    return { kind: isSend ? "send" : "receive", name: name || "unnamed", number, parameters, peer };
  });

  private readonly number = this.RULE(
    "number",
    (): string => this.OPTION(() => this.CONSUME(Comma) && this.SUBRULE(this.word))?.text ?? "",
  );

  private readonly via = this.RULE("via", (): void => {
    this.OPTION(() => this.CONSUME(Keywords.via) && this.SUBRULE(this.word));
  });

  private readonly address = this.RULE("address", (): Address => {
    const first = this.LA(1);
    const hasMore = (): boolean =>
      this.sees(Any, Name) && ![Keywords.before, Keywords.after].includes(this.LA(2).tokenType);
    const isIncomplete = this.OPTION({
      GATE: () => this.seesAny(Keywords.lost, Keywords.found) && hasMore(),
      DEF: () => this.CONSUME(Name),
    });
    const address = this.OR<Address>({
      DEF: [
        {
          GATE: () => this.seesAny(Keywords.env, Keywords.lost, Keywords.found),
          ALT: () => this.CONSUME2(Name) && OUTSIDE_ADDRESS,
        },
        {
          GATE: () => this.seesAny(Keywords.reference, Keywords.inline) && hasMore(),
          ALT: () =>
            this.CONSUME3(Name) && this.SUBRULE(this.word) && { kind: "gate", span: this.spanFrom(first) },
        },
        {
          GATE: () => this.sees(Keywords.via, Name),
          ALT: () => this.CONSUME(Keywords.via) && this.SUBRULE2(this.word) && OUTSIDE_ADDRESS,
        },
        { ALT: () => ({ kind: "instance", name: this.SUBRULE3(this.word) }) },
        { GATE: () => this.LA(0).tokenType === Keywords.from && this.sees(End), ALT: () => OUTSIDE_ADDRESS },
      ],
      ERR_MSG: "a name or 'env'",
    });
    this.SUBRULE(this.via);
    return isIncomplete ? OUTSIDE_ADDRESS : address;
  });

  private readonly timer = this.RULE("timer", (): Deed => {
    const verb = spelling(this.CONSUME(Groups.Timing));
    const name = [this.SUBRULE(this.word).text, this.SUBRULE(this.number)]
      .filter((part) => part !== "")
      .join(",");
    const range = this.OPTION({ GATE: () => this.sees(OpenSquare), DEF: () => this.SUBRULE(this.range) });
    const parameters = this.OPTION2(() => this.SUBRULE(this.parameters));
    if (verb === "timeout") return { kind: "timeout", name };
    if (verb === "reset" || verb === "stoptimer") return { kind: "reset", name };

    // Before MSC-2000, a timer had no parameters, and its duration stood in their place.
    return {
      kind: "set",
      name,
      duration: range
        ? [range.low, range.high]
        : verb === "set" && parameters
          ? [parameters, parameters]
          : [],
    };
  });

  private readonly action = this.RULE("action", (): Deed => {
    this.CONSUME(Keywords.action);
    const first = this.LA(1);
    const isOver = (): boolean =>
      this.LA(1) !== first && (this.seesAny(Keywords.before, Keywords.after) || this.seesEvent());
    const phrase = this.SUBRULE(this.phrase, { ARGS: [isOver] });
    const isQuoted = this.LA(0) === first && first.tokenType === Text;
    return { kind: "do", name: (isQuoted ? unquoted(phrase) : phrase).text || "unnamed" };
  });

  private readonly creation = this.RULE("creation", (): Deed => {
    this.CONSUME(Keywords.create);
    const peer = this.SUBRULE(this.address);
    const parameters = this.OPTION(() => this.SUBRULE(this.parameters))?.text ?? "";
    return { kind: "create", name: "create", number: "", parameters, peer };
  });
}
