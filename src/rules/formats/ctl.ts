// Reads control rules from a `.ctl` file, or reports all that is wrong with it.
import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { fail, failOnAny, InputError, type Problem } from "../../text/diagnostics.js";
import { parsingProblems, spanOfToken } from "../../text/grammar.js";
import { lineOf, startOf, type Source, type Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { expansionProblems } from "../checks/expansion.js";
import { nameProblems } from "../checks/names.js";
import { instantiate } from "../instantiation/instantiate.js";
import { Context } from "../instantiation/scope.js";
import { evaluate } from "../instantiation/values.js";
import type { Rules } from "../rules.js";
import type { Statement } from "../syntax.js";
import { Blocks } from "./ctl-blocks.js";
import { formHint, syntaxHint } from "./ctl-hints.js";
import { nestingProblem, opensBlock, splitStatements } from "./ctl-layout.js";
import { StatementParser } from "./ctl-parser.js";
import {
  CloseBrace,
  CONTEXTUAL_WORDS,
  Controller,
  EventKind,
  KEYWORDS,
  Name,
  Opener,
  Require,
  tokenise,
} from "./ctl-tokens.js";

const MOST_STEPS = 3_000_000;
const LONGEST_TEXT = 2_000_000;

/** With this many, the file is in another language, and reading on would only take time. */
const MOST_SYNTAX_ERRORS = 1000;

interface Syntax {
  readonly statements: Statement[];
  /** The tokens of each statement that could not be read. */
  readonly broken: IToken[][];
  readonly problems: Problem[];
}

let parser: StatementParser | undefined;

export function readRules(source: Source): Rules {
  refuseLongRules(startOf(source), source.text.length);

  const syntax = parse(source);
  const context = new Context(evaluate, MOST_STEPS, new Set(syntax.broken.flatMap(namesPerhapsDeclared)));
  context.isIntact = syntax.problems.length === 0;

  const name = syntax.statements.find((statement) => statement.kind === "controller")?.name;
  const rules = {
    name: name?.text ?? "",
    span: name?.span ?? startOf(source),
    ...instantiate(syntax.statements, context),
  };
  failOnAny([
    ...syntax.problems,
    ...outlineProblems(rules, syntax, context),
    ...oneForEachPlace([
      ...context.problems,
      ...nameProblems(rules, (text) => context.isExcused(text)),
      ...expansionProblems(rules),
    ]),
  ]);
  return rules;
}

/** The instances of a loop repeat their faults. */
function oneForEachPlace(problems: readonly Problem[]): Iterable<Problem> {
  return new Map(problems.toReversed().map((problem) => [problem.span!.start, problem])).values();
}

export function refuseLongRules(span: Span, length: number): void {
  if (length > LONGEST_TEXT)
    fail(span, `the rules are longer than ${LONGEST_TEXT.toLocaleString("en")} characters`);
}

function parse(source: Source): Syntax {
  const problems: Problem[] = [];
  const broken: IToken[][] = [];
  const blocks = new Blocks(problems);

  for (const tokens of splitStatements(tokenise(source.text))) {
    if (problems.length >= MOST_SYNTAX_ERRORS) throw new InputError(problems);
    if (tokens[0]!.tokenType === CloseBrace) {
      blocks.close(spanOfToken(source, tokens[0]!));
      continue;
    }

    const result = parseStatement(source, tokens);
    const statement = "kind" in result ? result : undefined;
    if (!("kind" in result)) problems.push(result);
    if (statement === undefined || blocks.isLost) broken.push(tokens);
    blocks.add(statement, opensBlock(tokens) ? spanOfToken(source, tokens.at(-2)!) : undefined);
  }
  return { statements: blocks.finish(), broken, problems };
}

export function parseStatement(source: Source, tokens: IToken[]): Statement | Problem {
  const nesting = nestingProblem(source, tokens);
  if (nesting) return nesting;

  parser ??= new StatementParser({ validate: false });
  const statement = parser.read(source, tokens);
  if (statement !== undefined) return statement;

  const { token, message } = parser.errors[0]!;
  const problem = parsingProblems(source, parser.errors, KEYWORDS)[0]!;
  const hint =
    syntaxHint(tokens, token, problem.span!, message) ??
    problem.hint ??
    (token.tokenType === Name && token.image.length > 2
      ? didYouMean(token.image, CONTEXTUAL_WORDS)
      : undefined) ??
    formHint(tokens);
  return { ...problem, hint };
}

/** A file names one controller and declares some events. A broken statement may be the one that seems missing. */
function outlineProblems(
  { span, events }: Rules,
  { statements, broken }: Syntax,
  context: Context,
): Problem[] {
  const [first, ...others] = statements.filter((statement) => statement.kind === "controller");
  const problems: Problem[] = others.map(({ name }) => ({
    span: name.span,
    message: `the controller is already named on line ${lineOf(span)}`,
  }));

  if (first === undefined && !broken.some((tokens) => mayBegin(tokens, Controller)))
    problems.push({ span, message: "the controller has no name", hint: "begin with 'controller Name'" });

  if (
    events.length === 0 &&
    !context.hasLostDeclarations &&
    !broken.some((tokens) => mayBegin(tokens, EventKind))
  ) {
    const hint = "declare them as in 'controllable on, off' and 'uncontrollable start, stop'";
    problems.push({ span, message: "the controller has no events", hint });
  }
  return problems;
}

function namesPerhapsDeclared(tokens: readonly IToken[]): string[] {
  const names = tokens.filter((token) => tokenMatcher(token, Name)).map(({ image }) => image);
  if (mayBegin(tokens, EventKind)) return names;
  return mayBegin(tokens, Require) ? [] : names.slice(0, 1);
}

/** A statement without a keyword in front could be meant as any. */
function mayBegin(tokens: readonly IToken[], keyword: TokenType): boolean {
  return tokenMatcher(tokens[0]!, keyword) || !tokenMatcher(tokens[0]!, Opener);
}
