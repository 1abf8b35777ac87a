// Reads control rules from a `.ctl` file, or reports all that is wrong with it.
import { tokenMatcher, type IToken, type TokenType } from "chevrotain";
import { fail, failOnAny, InputError, type Problem } from "../../text/diagnostics.js";
import { parsingProblems } from "../../text/grammar.js";
import { lineOf, startOf, type Source, type Span } from "../../text/source.js";
import { expansionProblems } from "../checks/expansion.js";
import { nameProblems } from "../checks/names.js";
import type { Rules } from "../rules.js";
import { syntaxHint } from "./ctl-hints.js";
import { nestingProblem, splitStatements } from "./ctl-layout.js";
import { StatementParser, type Statement } from "./ctl-parser.js";
import { Controller, EventKind, KEYWORDS, Name, Opener, Pred, tokenise } from "./ctl-tokens.js";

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
  const rules = assemble(source, syntax.statements);
  failOnAny([
    ...syntax.problems,
    ...outlineProblems(rules, syntax),
    ...nameProblems(rules, new Set(syntax.broken.flatMap(namesPerhapsDeclared))),
    ...expansionProblems(rules),
  ]);
  return rules;
}

export function refuseLongRules(span: Span, length: number): void {
  if (length > LONGEST_TEXT)
    fail(span, `the rules are longer than ${LONGEST_TEXT.toLocaleString("en")} characters`);
}

function parse(source: Source): Syntax {
  const syntax: Syntax = { statements: [], broken: [], problems: [] };

  for (const tokens of splitStatements(tokenise(source.text))) {
    const result = parseStatement(source, tokens);
    if ("kind" in result) {
      syntax.statements.push(result);
    } else {
      syntax.broken.push(tokens);
      syntax.problems.push(result);
    }

    if (syntax.problems.length === MOST_SYNTAX_ERRORS) throw new InputError(syntax.problems);
  }
  return syntax;
}

export function parseStatement(source: Source, tokens: IToken[]): Statement | Problem {
  const nesting = nestingProblem(source, tokens);
  if (nesting) return nesting;

  parser ??= new StatementParser({ validate: false });
  const statement = parser.read(source, tokens);
  if (statement !== undefined) return statement;

  const { token, message } = parser.errors[0]!;
  const problem = parsingProblems(source, parser.errors, KEYWORDS)[0]!;
  return { ...problem, hint: syntaxHint(tokens[0]!, token, problem.span!, message) ?? problem.hint };
}

function assemble(source: Source, statements: readonly Statement[]): Rules {
  const name = ofKind(statements, "controller")[0]?.name;
  return {
    name: name?.text ?? "",
    span: name?.span ?? startOf(source),
    events: ofKind(statements, "events").flatMap(({ events }) => events),
    plants: ofKind(statements, "plant").map(({ plant }) => plant),
    predicates: ofKind(statements, "predicate").map(({ predicate }) => predicate),
    requirements: ofKind(statements, "requirement").map(({ requirement }) => requirement),
  };
}

function ofKind<Kind extends Statement["kind"]>(
  statements: readonly Statement[],
  kind: Kind,
): Extract<Statement, { kind: Kind }>[] {
  return statements.filter(
    (statement): statement is Extract<Statement, { kind: Kind }> => statement.kind === kind,
  );
}

/** A file names one controller and declares some events. A broken statement may be the one that seems missing. */
function outlineProblems({ span, events }: Rules, { statements, broken }: Syntax): Problem[] {
  const [first, ...others] = ofKind(statements, "controller");
  const problems: Problem[] = others.map(({ name }) => ({
    span: name.span,
    message: `the controller is already named on line ${lineOf(span)}`,
  }));

  if (first === undefined && !broken.some((tokens) => mayBegin(tokens, Controller)))
    problems.push({ span, message: "the controller has no name", hint: "begin with 'controller Name'" });

  if (events.length === 0 && !broken.some((tokens) => mayBegin(tokens, EventKind))) {
    const hint = "declare them as in 'controllable on, off' and 'uncontrollable start, stop'";
    problems.push({ span, message: "the controller has no events", hint });
  }
  return problems;
}

function namesPerhapsDeclared(tokens: readonly IToken[]): string[] {
  const names = tokens.filter(({ tokenType }) => tokenType === Name).map(({ image }) => image);
  if (mayBegin(tokens, EventKind)) return names;
  return mayBegin(tokens, Pred) ? names.slice(0, 1) : [];
}

/** A statement without a keyword in front could be meant as any. */
function mayBegin(tokens: readonly IToken[], keyword: TokenType): boolean {
  return tokenMatcher(tokens[0]!, keyword) || !tokenMatcher(tokens[0]!, Opener);
}
