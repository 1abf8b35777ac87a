// The words and signs of `.hmsc` files.
import { createToken, Lexer, type IToken, type TokenType } from "chevrotain";
import { keyword, nameToken, symbol } from "../../text/grammar.js";

/** The words with which a statement outside a node's events begins. */
export const OPENERS = [
  "system",
  "agent",
  "data",
  "control",
  "node",
  "view",
  "start",
  "end",
  "never",
  "drop",
  "map",
  "overlap",
  "pred",
  "require",
] as const;

export const KEYWORDS = [
  ...OPENERS,
  "speculate",
  "at",
  "posedge",
  "negedge",
  "set",
  "reset",
  "timeout",
  "do",
  "again",
  "bytes",
  "little",
  "big",
  "upon",
  "by",
] as const;

// No word is reserved: protocols do have signals called `data`, `start` and `reset`.
export const Name = nameToken(/[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*/uy);
const keywords = new Map<string, TokenType>(KEYWORDS.map((word) => [word, keyword(word, Name, [Name])]));
export const Keywords = Object.fromEntries(keywords) as Record<(typeof KEYWORDS)[number], TokenType>;

export const Numeral = createToken({ name: "Numeral", label: "a number", pattern: Lexer.NA });
/** A constant that could not be a name. */
export const Literal = createToken({ name: "Literal", label: "a constant", pattern: Lexer.NA });
const Decimal = createToken({
  name: "Decimal",
  pattern: /\d+\.\d+(?![\d.eE])/,
  categories: [Numeral, Literal],
});
/** All else that sets out as a number, whether or not it is one. */
const Signed = createToken({
  name: "Signed",
  pattern: /(?:-\d|\d+\.\d)[\w.]*(?:[+-]\d+)?/,
  categories: Literal,
});
export const Whole = createToken({
  name: "Whole",
  label: "a whole number",
  pattern: /\d+/,
  longer_alt: Name,
  categories: [Numeral, Name],
});

export const End = createToken({ name: "End", label: "the end of the line", pattern: Lexer.NA });
/** What stands between the fields of a record. */
export const Separator = createToken({ name: "Separator", label: "','", pattern: Lexer.NA });
export const LineEnd = createToken({ name: "LineEnd", pattern: /\n/, categories: [End, Separator] });
export const Open = symbol("Open", "{", [End]);
export const Close = symbol("Close", "}", [End]);
export const Arrow = symbol("Arrow", "->");
export const Colon = symbol("Colon", ":");
export const Comma = symbol("Comma", ",", [Separator]);
export const Dot = symbol("Dot", ".");

/** Matched by a function, since a regular expression recurses on each escape. */
const Text = createToken({
  name: "Text",
  categories: Literal,
  line_breaks: false,
  pattern: (text, offset) => {
    if (text[offset] !== '"') return null;
    for (let end = offset + 1; end < text.length && text[end] !== "\n"; end++) {
      if (text[end] === '"') return [text.slice(offset, end + 1)];
      if (text[end] === "\\" && text[end + 1] !== "\n") end++;
    }
    return null;
  },
});

/** A text that is never closed is one stray with the rest of its line. */
export const Stray = createToken({ name: "Stray", pattern: /".*|[\uD800-\uDBFF]?./, line_breaks: false });

const Blank = createToken({ name: "Blank", pattern: /[ \t]+|\/\/.*/, group: Lexer.SKIPPED });

const LEXED = [
  Blank,
  LineEnd,
  Open,
  Close,
  Arrow,
  Colon,
  Comma,
  Decimal,
  Signed,
  Whole,
  Name,
  Dot,
  Text,
  Stray,
];

export const TOKENS = [...LEXED, End, Separator, Numeral, Literal, ...keywords.values()];

let lexer: Lexer | undefined;

/** The last token is always a line end. Keywords are looked up, which is faster than trying each on every name. */
export function tokenise(text: string): IToken[] {
  lexer ??= new Lexer(LEXED, { positionTracking: "onlyOffset", skipValidations: true, safeMode: true });
  const { tokens } = lexer.tokenize(`${text}\n`);
  for (const token of tokens) {
    const type = token.tokenType === Name ? keywords.get(token.image) : undefined;
    if (type === undefined) continue;
    token.tokenType = type;
    token.tokenTypeIdx = type.tokenTypeIdx!;
  }
  return tokens;
}
