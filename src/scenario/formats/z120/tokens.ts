// The words of Z.120's textual form, and its statements as lists of them.
import { createToken, createTokenInstance, Lexer, type IToken, type TokenType } from "chevrotain";
import type { Problem } from "../../../text/diagnostics.js";
import { keyword, nameToken, spanOfToken, symbol } from "../../../text/grammar.js";
import type { Word } from "../../../text/source.js";
import type { Passage } from "../../diagram.js";

/** Every token but the end of a statement. */
export const Any = createToken({ name: "Any", pattern: Lexer.NA });

/** Tools write `-` and `/` in names, which the standard does not have. Numbers are names too. */
export const Name = nameToken(
  /(?!\/[*/])[\p{L}\p{M}\p{N}_.`\\~^|/-][\p{L}\p{M}\p{N}_.`\\~^|-]*(?:\/(?![*/])[\p{L}\p{M}\p{N}_.`\\~^|-]*)*/uy,
);
Name.CATEGORIES = [Any];

export const Text = createToken({
  name: "Text",
  label: "a text in quotes",
  pattern: /'[^']*(?:''[^']*)*'|"[^"\n]*"/,
  categories: Any,
});
export const End = symbol("End", ";");
export const Colon = symbol("Colon", ":", [Any]);
export const Comma = symbol("Comma", ",", [Any]);
export const Open = symbol("Open", "(", [Any]);
export const Close = symbol("Close", ")", [Any]);
export const OpenSquare = symbol("OpenSquare", "[", [Any]);
export const CloseSquare = symbol("CloseSquare", "]", [Any]);
export const Less = symbol("Less", "<", [Any]);
export const Greater = symbol("Greater", ">", [Any]);
export const At = symbol("At", "@", [Any]);
export const Ampersand = symbol("Ampersand", "&", [Any]);
export const Plus = symbol("Plus", "+", [Any]);
export const Hash = symbol("Hash", "#", [Any]);
const Other = createToken({ name: "Other", pattern: /[^]/, categories: Any });
const Blank = createToken({ name: "Blank", pattern: /\s+/, group: Lexer.SKIPPED });
const Note = createToken({ name: "Note", pattern: /\/\*[^]*?\*\/|\/\*[^]*|\/\/[^\n]*/, group: "notes" });

const GROUPS = {
  Sending: ["out", "call", "replyout"],
  Receiving: ["in", "receive", "replyin"],
  Timing: ["set", "starttimer", "reset", "stoptimer", "timeout"],
  Operator: ["alt", "opt", "loop", "par", "seq", "exc"],
  Side: ["top", "bottom"],
  Activation: ["method", "endmethod", "suspension", "endsuspension"],
} as const;

// prettier-ignore
const SINGLE = [
  "action", "after", "all", "before", "begin", "comment", "concurrent", "condition", "connect", "create",
  "decomposed", "empty", "end", "endconcurrent", "endexpr", "endinstance", "env", "expr", "external", "final",
  "found", "from", "gate", "initial", "inline", "inst", "instance", "int_boundary", "label", "lost", "origin",
  "reference", "shared", "stop", "subst", "text", "time", "to", "via",
] as const;

export const Groups = Object.fromEntries(
  Object.keys(GROUPS).map((name) => [name, createToken({ name, pattern: Lexer.NA })]),
) as Record<keyof typeof GROUPS, TokenType>;

/** None is reserved: tools let users call a message `stop` or `data`. */
const KEYWORDS = new Map<string, TokenType>([
  ...SINGLE.map((word) => [word, keyword(word, Name, [Name])] as const),
  ...Object.entries(GROUPS).flatMap(([group, words]) =>
    words.map((word) => [word, keyword(word, Name, [Name, Groups[group as keyof typeof GROUPS]])] as const),
  ),
]);

export const Keywords = Object.fromEntries(KEYWORDS) as Record<
  (typeof SINGLE)[number] | (typeof GROUPS)[keyof typeof GROUPS][number],
  TokenType
>;

const SYMBOLS = [
  Colon,
  Comma,
  Open,
  Close,
  OpenSquare,
  CloseSquare,
  Less,
  Greater,
  At,
  Ampersand,
  Plus,
  Hash,
];
const LEXED = [Blank, Note, Name, Text, End, ...SYMBOLS, Other];
export const TOKENS = [Any, ...LEXED, ...Object.values(Groups), ...KEYWORDS.values()];

const lexer = new Lexer(TOKENS.slice(0, 1 + LEXED.length), { positionTracking: "onlyOffset" });

/** The token as a keyword is spelt here. The standard has each all in lower case and all in upper case. */
export function spelling({ image }: IToken): string {
  return image === image.toUpperCase() ? image.toLowerCase() : image;
}

/** Each statement ends in an `End`, and has lost its `comment`. */
export function statementsOf(
  passage: Passage,
  problems: Problem[],
): { statements: IToken[][]; notes: Word[] } {
  const { source, start, text } = passage;
  const { tokens, groups } = lexer.tokenize(text);
  for (const token of tokens) {
    token.startOffset += start;
    if (token.tokenType === Name) retype(token, KEYWORDS.get(spelling(token)) ?? Name);
    if (token.image === "'")
      problems.push({ span: spanOfToken(source, token), message: "this text is never closed" });
  }

  const notes = groups.notes!.map((token) => {
    token.startOffset += start;
    return { text: token.image, span: spanOfToken(source, token) };
  });
  const last = notes.at(-1);
  if (last?.text.startsWith("/*") && !last.text.slice(2).endsWith("*/"))
    problems.push({ span: last.span, message: "this comment is never closed" });

  const end = start + text.trimEnd().length;
  tokens.push(createTokenInstance(End, "", end, end, NaN, NaN, NaN, NaN));
  return { statements: split(tokens), notes };
}

const PARAMETER_BLOCKS = new Set(["inst", "msg", "timer", "variables"]);

function split(tokens: readonly IToken[]): IToken[][] {
  const statements: IToken[][] = [];
  let statement: IToken[] = [];
  let depth = 0;
  tokens.forEach((token, position) => {
    const type = token.tokenType;
    if (type === Open || type === OpenSquare) depth++;
    if (type === Close || type === CloseSquare) depth--;
    if (type !== End) return void statement.push(token);

    // The parameters of a chart have semicolons between them.
    const next = tokens[position + 1];
    const goesOn =
      next &&
      next.image !== "" &&
      (PARAMETER_BLOCKS.has(spelling(next)) || tokens[position + 2]?.tokenType === Colon);
    if (depth > 0 && goesOn) return void statement.push(retype(token, Other));

    if (statement.at(-1)?.tokenType === Text && statement.at(-2)?.tokenType === Keywords.comment)
      statement.length -= 2;
    if (statement.length > 0) statements.push([...statement, token]);
    statement = [];
    depth = 0;
  });
  return statements;
}

function retype(token: IToken, tokenType: TokenType): IToken {
  return Object.assign(token, { tokenType, tokenTypeIdx: tokenType.tokenTypeIdx });
}
