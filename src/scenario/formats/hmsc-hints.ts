// Words the syntax errors of `.hmsc` files, with hints for common slips and the habits of other languages.
import { tokenMatcher, type IRecognitionException, type IToken } from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import { parsingProblems, spanOfToken } from "../../text/grammar.js";
import type { Source, Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { Arrow, Colon, KEYWORDS, Name, Open, OPENERS, Stray } from "./hmsc-tokens.js";

const STRAY_HINTS = new Map([
  ["#", "a comment begins with //"],
  ["/", "a comment begins with //"],
  ["=", "an arrow is written ->"],
  ["<", "an arrow is written ->, from the sender to the receiver"],
  ["-", "an arrow is written ->, and a name has only letters, digits and _"],
  ["'", 'a text stands in double quotes, as in "text"'],
  [";", "a statement ends with its line"],
]);

const BYTES = "a string of bytes is written with its greatest length, as in 'bytes 256'";

const STRAY_HINTS_IN_DATA = new Map([
  [";", "a statement ends with its line, and the fields of a record are separated by commas"],
  ["=", "the type follows a colon, as in 'data word: u32'"],
  ["[", BYTES],
  ["(", BYTES],
  ["<", BYTES],
]);

const FORMS = new Map([
  ["data", "write 'data word: u32', 'data text: bytes 256' or 'data cmd: { addr: u16, value: u32 }'"],
  ["map", "write 'map SOURCE -> TARGET', which may end in 'little', 'big', 'upon SIGNAL' or 'by HOOK'"],
  ["overlap", "write 'overlap COUNT by FIELD: NODE', as in 'overlap 20 by id: Publish'"],
]);

const AFTER_OPENER = new Map([
  ["never", "'speculate'"],
  ["map", "a signal or a constant"],
  ["overlap", "a number"],
]);

export function strayProblem(source: Source, tokens: readonly IToken[]): Problem | undefined {
  const stray = tokens.find(({ tokenType }) => tokenType === Stray);
  if (stray === undefined) return undefined;

  const { image } = stray;
  const span = spanOfToken(source, stray);
  if (image.startsWith('"')) return { span, message: "this text is never closed", hint: `add a '"'` };

  const inData = openerOf(tokens) === "data" ? STRAY_HINTS_IN_DATA.get(image) : undefined;
  return { span, message: `unexpected character '${image}'`, hint: inData ?? STRAY_HINTS.get(image) };
}

/** `span` is the statement's. */
export function syntaxProblem(tokens: readonly IToken[], span: Span, error: IRecognitionException): Problem {
  const [first, second] = tokens as [IToken, IToken];
  const opener = openerOf(tokens);
  const form = FORMS.get(opener ?? "");

  if (error.token === first) {
    if (opener === undefined) return { span, message: error.message, hint: didYouMean(first.image, OPENERS) };
    const message = `expected ${AFTER_OPENER.get(opener) ?? "a name"} after '${opener}'`;
    return { span: spanOfToken(span.source, second), message, hint: form };
  }

  const problem = parsingProblems(span.source, [error], KEYWORDS)[0]!;
  if (opener === "data" && error.token.tokenType === Open && tokens.find(isOpen) !== error.token)
    return {
      span: problem.span,
      message: "a record cannot hold a record",
      hint: "list its fields in the outer one",
    };
  return { ...problem, hint: slip(tokens, error.token, opener) ?? problem.hint ?? form };
}

function isOpen({ tokenType }: IToken): boolean {
  return tokenType === Open;
}

function openerOf([first, second]: readonly IToken[]): string | undefined {
  if (second!.tokenType === Arrow || second!.tokenType === Colon) return undefined;
  return OPENERS.find((opener) => opener === first!.image);
}

function slip(tokens: readonly IToken[], found: IToken, opener: string | undefined): string | undefined {
  if (found.image === "again" && opener === undefined)
    return "'again' follows the signal of an arrow at once, as in 'P -> Q: word again at posedge'";
  if (found.image === "." && opener !== "map" && opener !== "drop")
    return "a name has only letters, digits and _; only 'map' and 'drop' name the fields of a signal";
  if (opener !== "data")
    return found.image.startsWith("-") && found.tokenType !== Arrow ? STRAY_HINTS.get("-") : undefined;

  const position = tokens.indexOf(found);
  const isField = tokenMatcher(found, Name) && tokens[position + 1]?.tokenType === Colon;
  return isField && tokens.slice(0, position).some(isOpen) ? "fields are separated by commas" : undefined;
}
