// The tokens of MONA's language.
import { createToken, Lexer, type TokenType } from "chevrotain";
import { keyword, symbol } from "../../../text/grammar.js";

const category = (name: string, label: string): TokenType => createToken({ name, label, pattern: Lexer.NA });

export const Name = createToken({ name: "Name", label: "a name", pattern: /[\w'@$]+/ });
export const Integer = createToken({ name: "Integer", label: "a number", pattern: /\d+/, longer_alt: Name });
export const Text = createToken({ name: "Text", label: "a name in quotes", pattern: /"[^"\n]*"/ });

export const Mode = category("Mode", "a mode");
export const Infix = category("Infix", "an operator");
export const Prefix = category("Prefix", "an operator");
export const Quantifier = category("Quantifier", "a quantifier");
export const Let = category("Let", "'let0', 'let1' or 'let2'");
export const Var = category("Var", "'var0', 'var1' or 'var2'");
export const Default = category("Default", "'defaultwhere1' or 'defaultwhere2'");
export const Definition = category("Definition", "'pred' or 'macro'");
export const Extent = category("Extent", "'allpos' or 'lastpos'");
export const Truth = category("Truth", "'true' or 'false'");
export const Wrapper = category("Wrapper", "'restrict' or 'prefix'");
export const Claim = category("Claim", "'assert' or 'execute'");
/** What has a meaning only on trees. */
export const Tree = category("Tree", "a construct for trees");

const keywords: TokenType[] = [];

function reserve(word: string, ...categories: TokenType[]): TokenType {
  keywords.push(keyword(word, Name, categories));
  return keywords.at(-1)!;
}

for (const [words, kind] of [
  ["ws1s m2l-str", Mode],
  ["notin sub union inter", Infix],
  ["min max", Prefix],
  ["ex0 ex1 ex2 all0 all1 all2", Quantifier],
  ["let0 let1 let2", Let],
  ["var0 var1 var2", Var],
  ["defaultwhere1 defaultwhere2", Default],
  ["pred macro", Definition],
  ["allpos lastpos", Extent],
  ["true false", Truth],
  ["restrict prefix", Wrapper],
  ["assert execute", Claim],
  ["ws2s m2l-tree guide universe type sometype variant succ", Tree],
  ["tree root tree_root const_tree in_state_space", Tree],
] as const) {
  for (const word of words.split(" ")) reserve(word, kind);
}

export const In = reserve("in", Infix);
export const Where = reserve("where");
export const Const = reserve("const");
export const Empty = reserve("empty");
export const Include = reserve("include");
export const Import = reserve("import");
export const Export = reserve("export");
export const Verify = reserve("verify");

export const Open = symbol("Open", "(");
export const Close = symbol("Close", ")");
export const OpenBrace = symbol("OpenBrace", "{");
export const CloseBrace = symbol("CloseBrace", "}");
export const Comma = symbol("Comma", ",");
export const Colon = symbol("Colon", ":");
export const Semicolon = symbol("Semicolon", ";");
export const Ellipsis = symbol("Ellipsis", "...");
export const Equals = symbol("Equals", "=", [Infix]);

const BlockComment = createToken({
  name: "BlockComment",
  group: "comments",
  line_breaks: true,
  start_chars_hint: ["/"],
  pattern: (text, offset) => {
    const end = text.startsWith("/*", offset) ? text.indexOf("*/", offset + 2) : -1;
    return end < 0 ? null : [text.slice(offset, end + 2)];
  },
});

/** It takes the rest of the file, so that the search for an end is not made again. */
export const Unclosed = createToken({ name: "Unclosed", pattern: /\/\*[\s\S]*/, line_breaks: true });

const spelt = (texts: string, ...categories: TokenType[]): TokenType[] =>
  texts.split(" ").map((text) => symbol(`Symbol ${text}`, text, categories));

const longestFirst = (types: TokenType[]): TokenType[] =>
  types.toSorted((a, b) => b.LABEL!.length - a.LABEL!.length);

export const KEYWORDS = keywords.map(({ LABEL }) => LABEL!.slice(1, -1));

export const TOKENS = [
  createToken({ name: "Space", pattern: /\s+/, group: Lexer.SKIPPED }),
  createToken({ name: "LineComment", pattern: /#[^\n]*/, group: "comments" }),
  BlockComment,
  Unclosed,
  Text,
  ...longestFirst([
    ...keywords,
    ...[Open, Close, OpenBrace, CloseBrace, Comma, Colon, Semicolon, Ellipsis, Equals],
    ...spelt("<=> => | & ~= < <= > >= \\ + * / %", Infix),
    ...spelt("-", Infix, Prefix),
    ...spelt("~", Prefix),
    ...spelt("[ ] ^ .", Tree),
  ]),
  Integer,
  Name,
  ...[Mode, Infix, Prefix, Quantifier, Let, Var, Default, Definition, Extent, Truth, Wrapper, Claim, Tree],
];
