// What our Chevrotain grammars share: names in any script, keywords, and syntax errors as located problems.
import {
  createToken,
  EOF,
  tokenLabel,
  type IParserErrorMessageProvider,
  type IRecognitionException,
  type IToken,
  type TokenType,
} from "chevrotain";
import type { Problem } from "./diagnostics.js";
import type { Source, Span, Word } from "./source.js";
import { didYouMean } from "./suggest.js";

const NAME = /[\p{L}_][\p{L}\p{M}\p{N}_]*/uy;

/** Chevrotain drops the `u` flag from patterns, so names are matched by a function. */
export function nameToken(name = NAME): TokenType {
  return createToken({
    name: "Name",
    label: "a name",
    line_breaks: false,
    pattern: (text, offset) => {
      name.lastIndex = offset;
      return name.exec(text);
    },
  });
}

/** A keyword. With `name` among its `categories`, it is a name too wherever the grammar asks for one. */
export function keyword(word: string, name: TokenType, categories: TokenType[] = []): TokenType {
  return createToken({
    name: `Keyword_${word}`,
    label: `'${word}'`,
    pattern: word,
    longer_alt: name,
    categories,
  });
}

export function symbol(name: string, text: string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label: `'${text}'`, pattern: text, categories });
}

export function spanOfToken(source: Source, token: IToken): Span {
  const start = Number.isNaN(token.startOffset) ? source.text.trimEnd().length : token.startOffset;
  return { source, start, end: start + token.image.length };
}

export function wordOf(source: Source, token: IToken): Word {
  return { text: token.image, span: spanOfToken(source, token) };
}

function expectation(expected: readonly (TokenType | undefined)[], found: IToken): string {
  const labels = [...new Set(expected.flatMap((type) => (type ? [tokenLabel(type)] : [])))];
  const choice = labels.length > 1 ? `${labels.slice(0, -1).join(", ")} or ${labels.at(-1)}` : labels[0];
  return `expected ${choice}, found ${describeToken(found)}`;
}

export function describeToken(token: IToken): string {
  if (token.tokenType === EOF) return "the end of the input";
  return token.image.trim() === "" ? "the end of the line" : `'${token.image}'`;
}

/** One-line messages. A rule's `ERR_MSG` names what it expects ("a formula") in place of a list of tokens. */
export const syntaxMessages: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected, actual }) => expectation([expected], actual),
  buildNotAllInputParsedMessage: ({ firstRedundant }) => `unexpected ${describeToken(firstRedundant)}`,
  buildNoViableAltMessage: ({ expectedPathsPerAlt, actual, customUserDescription }) =>
    noAlternative(expectedPathsPerAlt.flat(), actual[0]!, customUserDescription),
  buildEarlyExitMessage: ({ expectedIterationPaths, actual, customUserDescription }) =>
    noAlternative(expectedIterationPaths, actual[0]!, customUserDescription),
};

function noAlternative(
  paths: readonly TokenType[][],
  found: IToken,
  description: string | undefined,
): string {
  if (description) return `expected ${description}, found ${describeToken(found)}`;
  return expectation(
    paths.map((path) => path[0]),
    found,
  );
}

export function parsingProblems(
  source: Source,
  errors: readonly IRecognitionException[],
  keywords: readonly string[],
): Problem[] {
  return errors.map(({ token, message }) => ({
    span: spanOfToken(source, token),
    message,
    hint: keywords.includes(token.image) ? undefined : didYouMean(token.image, keywords),
  }));
}

/** Splits tokens into statements, one a line, so that a fault in one hides none in the others. */
export function splitLines(tokens: readonly IToken[], lineEnd: TokenType): IToken[][] {
  const lines: IToken[][] = [[]];
  for (const token of tokens) {
    lines.at(-1)!.push(token);
    if (token.tokenType === lineEnd) lines.push([]);
  }
  return lines.filter((line) => line.length > 0 && line[0]!.tokenType !== lineEnd);
}
