// Cuts an `.hmsc` file into statements, and parses them one at a time so that each fault is found.
import type { IToken } from "chevrotain";
import { refuseLongRules } from "../../rules/formats/ctl.js";
import { readEmbeddedRule, type RuleStatement } from "../../rules/formats/embedded.js";
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { spanOfToken } from "../../text/grammar.js";
import { joinSpans, startOf, type Source, type Span } from "../../text/source.js";
import { strayProblem, syntaxProblem } from "./hmsc-hints.js";
import { StatementParser } from "./hmsc-parser.js";
import type { Statement } from "./hmsc-statements.js";
import { Arrow, Close, Colon, Comma, Keywords, LineEnd, Open, OPENERS, tokenise } from "./hmsc-tokens.js";

const LONGEST_TEXT = 8 * 2 ** 20;
const MOST_STATEMENTS = 250_000;

/** A line that can only begin a statement, and so continues neither a record nor a rule. */
const FRESH_LINE = new RegExp(
  String.raw`[ \t]*(?:(?:${OPENERS.join("|")})[ \t]+(?!(?:and|or|implies|iff)\b)[\w\x80-\uffff"-]|require\b(?![ \t]*[:.])|[\w\x80-\uffff]+[ \t]*->)`,
  "y",
);

let parser: StatementParser | undefined;

export function parseStatements(source: Source): Statement[] {
  refuseIfTooLarge(source);
  const reading = new Reading(source);
  while (!reading.isOver) reading.readStatement();

  failOnAny(reading.problems);
  return reading.statements;
}

function refuseIfTooLarge(source: Source): void {
  if (source.text.length > LONGEST_TEXT)
    fail(startOf(source), `a scenario has at most ${LONGEST_TEXT.toLocaleString("en")} characters`);

  let count = 0;
  for (const { index } of source.text.matchAll(/[^\s{}][^\n{}]*/g)) {
    if (++count <= MOST_STATEMENTS) continue;
    fail(
      { source, start: index, end: index },
      `a scenario has at most ${MOST_STATEMENTS.toLocaleString("en")} statements and comments`,
    );
  }
}

function isFreshLine(text: string, start: number): boolean {
  FRESH_LINE.lastIndex = start;
  return FRESH_LINE.test(text);
}

class Reading {
  readonly statements: Statement[] = [];
  readonly problems: Problem[] = [];
  private readonly tokens: readonly IToken[];
  private position = 0;
  private lengthOfRules = 0;

  constructor(private readonly source: Source) {
    this.tokens = tokenise(source.text);
  }

  get isOver(): boolean {
    return this.position >= this.tokens.length;
  }

  readStatement(): void {
    const first = this.tokens[this.position]!;
    const second = this.tokens[this.position + 1]?.tokenType;
    const opener = second === Arrow || second === Colon ? undefined : first.tokenType;
    if (opener === Keywords.pred || opener === Keywords.require) return this.readRule(first);

    const tokens = this.takeStatement(opener === Keywords.data);
    if (tokens === undefined) return;
    if (tokens.length > 1) this.add(parseStatement(this.source, tokens));

    const last = tokens.at(-1)!;
    if (last.image === "{" || last.image === "}")
      this.statements.push({ kind: last.image, span: spanOfToken(this.source, last) });
  }

  private add(parsed: Statement | Problem): void {
    if ("kind" in parsed) this.statements.push(parsed);
    else this.problems.push(parsed);
  }

  /** Up to and with the line end or brace that closes the statement. Nothing, if a fault has been reported. */
  private takeStatement(isData: boolean): IToken[] | undefined {
    const taken: IToken[] = [];
    for (;;) {
      const token = this.tokens[this.position++]!;
      const [type, previous] = [token.tokenType, taken.at(-1)?.tokenType];
      if (type === LineEnd && previous === Comma && !this.isOver) continue;

      if (isData && type === LineEnd && this.tokens[this.position]?.tokenType === Open) continue;
      taken.push(token);
      if (isData && type === Open) {
        if (!this.takeRecord(taken)) return undefined;
      } else if (type === LineEnd || type === Open || type === Close) {
        return taken;
      }
    }
  }

  /** Takes all up to the closing brace, and leaves one comma or line end between two fields. */
  private takeRecord(taken: IToken[]): boolean {
    const opening = taken.at(-1)!;
    for (let depth = 1; depth > 0;) {
      const token = this.tokens[this.position++]!;
      const [type, previous] = [token.tokenType, taken.at(-1)!.tokenType];
      if (type === LineEnd && (this.isOver || isFreshLine(this.source.text, token.startOffset + 1))) {
        const span = spanOfToken(this.source, opening);
        this.problems.push({ span, message: "this record is never closed", hint: "add a '}'" });
        return false;
      }

      if (type === LineEnd && [Open, Comma, Colon, LineEnd].includes(previous)) continue;
      if (
        type === Close ? previous === LineEnd || previous === Comma : type === Comma && previous === LineEnd
      )
        taken.pop();
      depth += Number(type === Open) - Number(type === Close);
      taken.push(token);
    }
    return true;
  }

  private readRule(first: IToken): void {
    const { source } = this;
    const { result, end } = readEmbeddedRule(
      source,
      first.startOffset,
      (line) => isFreshLine(line, 0) || /^\s*[{}]/.test(line),
    );
    while (!this.isOver && this.tokens[this.position]!.startOffset <= end) this.position++;

    const span = spanOfToken(source, first);
    this.lengthOfRules += end - span.start;
    refuseLongRules(span, this.lengthOfRules);
    this.add("kind" in result ? statementOf(result, span) : result);
  }
}

function statementOf(rule: RuleStatement, span: Span): Statement {
  return rule.kind === "predicate"
    ? { kind: "pred", predicate: rule.predicate, span }
    : { kind: "require", ...rule.requirement };
}

/** The last token is the line end or brace that closes the statement. */
function parseStatement(source: Source, tokens: IToken[]): Statement | Problem {
  parser ??= new StatementParser();
  parser.source = source;
  parser.input = tokens;
  const content = parser.statement();
  const span = joinSpans(spanOfToken(source, tokens[0]!), spanOfToken(source, tokens.at(-2)!));

  const [error] = parser.errors;
  if (error === undefined) return Object.assign(content, { span });
  return strayProblem(source, tokens) ?? syntaxProblem(tokens, span, error);
}
