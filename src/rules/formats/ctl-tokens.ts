// The words and signs of `.ctl` files.
import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { keyword, nameToken, symbol } from "../../text/grammar.js";

function category(name: string, label: string, categories: TokenType[] = []): TokenType {
  return createToken({ name, label, pattern: Lexer.NA, categories });
}

export const Name = nameToken();
export const Digits = createToken({ name: "Digits", label: "a number", pattern: /[0-9]+/ });
export const LineEnd = createToken({ name: "LineEnd", label: "the end of the line", pattern: "\n" });

/** Marks the keywords that begin a statement. */
export const Opener = category("Opener", "a statement");
/** Marks the tokens after which a statement goes on in the next line. */
export const Unfinished = category("Unfinished", "an operator");

export const EventKind = category("EventKind", "'controllable' or 'uncontrollable'");
export const Quantifier = category("Quantifier", "'forall' or 'exists'");
export const Arithmetic = category("Arithmetic", "an operator", [Unfinished]);
export const Infix = category("Infix", "an operator", [Unfinished]);
export const Aggregate = category("Aggregate", "'all', 'any', 'count' or 'sum'");
export const Repetition = category("Repetition", "'*', '+' or '?'");

export const Controller = keyword("controller", Name, [Opener]);
export const Plant = keyword("plant", Name, [Opener]);
export const Pred = keyword("pred", Name, [Opener]);
export const Require = keyword("require", Name, [Opener, Unfinished]);
export const Not = keyword("not", Name, [Unfinished]);

export const Open = symbol("Open", "(");
export const Close = symbol("Close", ")");
export const Comma = symbol("Comma", ",", [Unfinished]);
export const Colon = symbol("Colon", ":", [Unfinished]);
export const Bar = symbol("Bar", "|", [Unfinished]);
export const Equals = symbol("Equals", "=", [Infix]);
export const Minus = symbol("Minus", "-", [Arithmetic]);
export const OpenBracket = symbol("OpenBracket", "[");
export const CloseBracket = symbol("CloseBracket", "]");
export const OpenBrace = symbol("OpenBrace", "{");
export const CloseBrace = symbol("CloseBrace", "}");
export const Assign = symbol("Assign", ":=", [Unfinished]);
export const Dots = symbol("Dots", "..", [Unfinished]);
export const Dot = symbol("Dot", ".");

const contextualWords = new Map<string, TokenType>();

/** A word that is a name too, wherever the grammar asks for one. */
function contextual(word: string, categories: TokenType[] = []): TokenType {
  const type = category(`Word_${word}`, `'${word}'`, [Name, ...categories]);
  contextualWords.set(word, type);
  return type;
}

export const Const = contextual("const");
export const Let = contextual("let");
export const Tick = contextual("tick");
export const For = contextual("for");
export const In = contextual("in");
export const Requirement = contextual("requirement");
export const Needs = contextual("needs");
export const Invariant = contextual("invariant");
export const Marked = contextual("marked");
export const Never = contextual("never");
export const Delay = contextual("delay");
export const From = contextual("from");
export const To = contextual("to");
export const At = contextual("at");
export const Least = contextual("least");
export const Most = contextual("most");
export const Assume = contextual("assume");
export const Var = contextual("var");
export const Bool = contextual("bool");
export const State = contextual("state");
export const Initial = contextual("initial");
export const Edge = contextual("edge");
export const When = contextual("when");
export const Do = contextual("do");
export const Goto = contextual("goto");
export const If = contextual("if");
export const Then = contextual("then");
export const Else = contextual("else");
export const SetOf = contextual("set");
for (const word of ["all", "any", "count", "sum"]) contextual(word, [Aggregate]);

export const CONTEXTUAL_WORDS = [...contextualWords.keys()];

const keywords = [
  Controller,
  Plant,
  Pred,
  Require,
  Not,
  ...["controllable", "uncontrollable"].map((word) => keyword(word, Name, [Opener, EventKind])),
  ...["forall", "exists"].map((word) => keyword(word, Name, [Quantifier, Unfinished])),
  ...["and", "or", "implies", "iff"].map((word) => keyword(word, Name, [Infix])),
];

export const KEYWORDS = keywords.map(({ PATTERN }) => PATTERN as string);

/** Any other character. The parser meets it in its statement, and says what was expected there. */
export const Stray = createToken({
  name: "Stray",
  line_breaks: false,
  pattern: (text, offset) => [String.fromCodePoint(text.codePointAt(offset)!)],
});

export const TOKENS = [
  createToken({ name: "Blank", pattern: /[ \t]+|\/\/.*/, group: Lexer.SKIPPED }),
  LineEnd,
  Open,
  Close,
  OpenBracket,
  CloseBracket,
  OpenBrace,
  CloseBrace,
  Dots,
  Dot,
  Comma,
  Assign,
  Colon,
  Bar,
  Equals,
  // No part of the language, but its hint needs it in one piece.
  symbol("Arrow", "->"),
  Minus,
  symbol("Plus", "+", [Repetition, Arithmetic]),
  symbol("Star", "*", [Repetition, Arithmetic]),
  symbol("Slash", "/", [Arithmetic]),
  symbol("Percent", "%", [Arithmetic]),
  symbol("Question", "?", [Repetition]),
  symbol("AtMost", "<=", [Infix]),
  symbol("AtLeast", ">=", [Infix]),
  symbol("Differs", "!=", [Infix]),
  symbol("Less", "<", [Infix]),
  symbol("Greater", ">", [Infix]),
  ...keywords,
  Name,
  Digits,
  Stray,
  Opener,
  Unfinished,
  EventKind,
  Quantifier,
  Arithmetic,
  Infix,
  Aggregate,
  Repetition,
  ...contextualWords.values(),
];

let lexer: Lexer | undefined;

/** The last token is always a line end. */
export function tokenise(text: string): IToken[] {
  lexer ??= new Lexer(TOKENS, { positionTracking: "onlyOffset", skipValidations: true, safeMode: true });
  const { tokens } = lexer.tokenize(text.endsWith("\n") ? text : `${text}\n`);
  return tokens.map((token) => {
    const word = contextualWords.get(token.image);
    return word === undefined ? token : retyped(token, word);
  });
}

export function retyped(token: IToken, tokenType: TokenType, image = token.image): IToken {
  return { ...token, image, tokenType, tokenTypeIdx: tokenType.tokenTypeIdx! };
}
