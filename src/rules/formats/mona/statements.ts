// Splits a `.mona` file and those that it includes into statements and comments.
import { Lexer, tokenMatcher, type IToken } from "chevrotain";
import { failOnAny, UnsupportedError, type Problem } from "../../../text/diagnostics.js";
import { parsingProblems, spanOfToken, splitLines, wordOf } from "../../../text/grammar.js";
import type { Includer, Source, Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { attempt } from "./fault.js";
import { MonaParser } from "./parser.js";
import type { Statement } from "./syntax.js";
import * as token from "./tokens.js";

const DEEPEST_INCLUDE = 50;
const MOST_INCLUDED_CHARACTERS = 20_000_000;
/** So that files which include each other many times over reach the limit, however short they are. */
const LEAST_CHARGE = 2000;

export interface Contents {
  /** Those of an included file stand in its place. */
  readonly statements: Exclude<Statement, { kind: "include" }>[];
  /** Those that begin with `#`. */
  readonly comments: Word[];
}

let lexer: Lexer | undefined;
let parser: MonaParser | undefined;

export function contentsOf(main: Source, include: Includer): Contents {
  const contents: Contents = { statements: [], comments: [] };
  const problems: Problem[] = [];
  let budget = MOST_INCLUDED_CHARACTERS;

  const follow = ({ text, span }: Word, chain: readonly string[]): void => {
    const refuse = (reason: string): void =>
      void problems.push({ span, message: `cannot include '${text}': ${reason}` });
    if (budget < 0) return;

    const found = include(text, span.source);
    if ("refusal" in found) return refuse(found.refusal);
    budget -= Math.max(found.text.length, LEAST_CHARGE);
    if (chain.includes(found.name)) refuse("it would include itself");
    else if (chain.length > DEEPEST_INCLUDE) refuse("the files are nested too deeply");
    else if (budget < 0) refuse("too much has been included");
    else read(found, [...chain, found.name]);
  };

  const read = (source: Source, chain: readonly string[]): void => {
    for (const tokens of splitLines(tokensOf(source, contents.comments, problems), token.Semicolon)) {
      const statement = statementOf(source, tokens, problems);
      if (statement?.kind === "include") follow(statement.path, chain);
      else if (statement) contents.statements.push(statement);
    }
  };

  read(main, [main.name]);
  failOnAny(problems);
  return contents;
}

/** Gives none for a file with a stray character, whose statements would only add false errors. */
function tokensOf(source: Source, comments: Word[], problems: Problem[]): IToken[] {
  lexer ??= new Lexer(token.TOKENS, { positionTracking: "onlyOffset", skipValidations: true });
  const { tokens, groups, errors } = lexer.tokenize(source.text);
  for (const comment of groups.comments ?? []) comments.push(wordOf(source, comment));

  const faults: Problem[] = errors.map(({ offset, length }) => ({
    span: { source, start: offset, end: offset + length },
    message: `unexpected character '${String.fromCodePoint(source.text.codePointAt(offset)!)}'`,
    hint: source.text[offset] === "!" ? "negation is written '~'" : undefined,
  }));
  const last = tokens.at(-1);
  if (last?.tokenType === token.Unclosed)
    faults.push({ span: spanOfToken(source, last), message: "this comment is never closed" });

  const foreign = tokens.find((found) => tokenMatcher(found, token.Tree) || found.tokenType === token.Import);
  if (foreign && (faults.length === 0 || /\w/.test(foreign.image)))
    throw new UnsupportedError([refusalOf(wordOf(source, foreign))]);

  for (const fault of faults) problems.push(fault);
  return faults.length === 0 ? tokens : [];
}

function refusalOf({ text, span }: Word): Problem {
  if (text === "import") {
    const hint = "'include' the source of the automaton, and call it as a predicate";
    return { span, message: "'import' of a compiled automaton is not supported", hint };
  }
  return {
    span,
    message: `'${text}' belongs to MONA's logic of trees, which is not supported`,
    hint: "only the modes 'ws1s' and 'm2l-str' are read",
  };
}

function statementOf(source: Source, tokens: IToken[], problems: Problem[]): Statement | undefined {
  const grammar = (parser ??= new MonaParser({ validate: false }));
  const { length } = problems;
  const statement = attempt(problems, () => grammar.read(source, tokens));
  if (problems.length > length) return undefined;

  // A misspelt keyword reads as a name, and the fault shows only at the word after it.
  const [first, second] = tokens;
  for (const error of grammar.errors) {
    const [problem] = parsingProblems(source, [error], []);
    const suspect = error.token === second && first!.tokenType === token.Name ? first! : error.token;
    const hint =
      suspect.tokenType === token.Name ? didYouMean(suspect.image, token.KEYWORDS) : habitAt(source, suspect);
    problems.push({ ...problem!, hint });
  }
  return statement;
}

const HABITS = new Map([
  ["==", "equality is written '='"],
  ["&&", "conjunction is written '&'"],
  ["||", "disjunction is written '|'"],
  ["//", "a comment begins with '#'"],
]);

/** Of other languages. The fault shows at either half of the doubled sign. */
function habitAt({ text }: Source, { startOffset: at }: IToken): string | undefined {
  return HABITS.get(text.slice(at - 1, at + 1)) ?? HABITS.get(text.slice(at, at + 2));
}
