// Splits mscgen text into names, quoted strings and symbols.
import { fail } from "../../../text/diagnostics.js";
import type { Span, Word } from "../../../text/source.js";
import type { Passage } from "../../diagram.js";
import { pastComments } from "./sniff.js";

/** The text of a string is without its quotes. */
export interface Token extends Word {
  readonly kind: "name" | "string" | "symbol" | "end";
}

export const RIGHTWARD = ["->", "=>", "=>>", ">>", ":>", "-x"];
export const LEFTWARD = ["<-", "<=", "<<=", "<<", "<:", "x-"];
export const TWO_WAY = ["<->", "<=>", "<<=>>", "<<>>", "<:>"];
export const ARROWS = [...RIGHTWARD, ...LEFTWARD, ...TWO_WAY];
export const HEADLESS = ["--", "==", "..", "::"];
export const SPACERS = ["|||", "...", "---"];

const NAME = /\d+\.\d+|[\p{L}\p{M}\p{N}_]+/uy;
const SYMBOLS = [...ARROWS, ...HEADLESS, ...SPACERS]
  .sort((a, b) => b.length - a.length)
  .map((symbol) => symbol.replace(/[.|]/g, "\\$&"));
const SYMBOL = new RegExp(`${SYMBOLS.join("|")}|[^]`, "iuy");
const CLOSING_QUOTE = /(?<!\\)"/g;

/** The last is of the kind `end`. */
export function tokensOf({ source, start: base, text }: Passage): Token[] {
  const spanOf = (start: number, end: number): Span => ({ source, start: base + start, end: base + end });
  const matchAt = (pattern: RegExp, offset: number): RegExpExecArray | null => {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  };

  const tokens: Token[] = [];
  let end = 0;
  for (let start; (start = pastComments(text, end)) < text.length;) {
    if (text.startsWith("/*", start)) fail(spanOf(start, start + 2), "this comment is never closed");
    if (text[start] === '"') {
      end =
        1 +
        (matchAt(CLOSING_QUOTE, start + 1)?.index ??
          fail(spanOf(start, start + 1), "this string is never closed"));
      tokens.push({
        kind: "string",
        text: text.slice(start + 1, end - 1).replaceAll('\\"', '"'),
        span: spanOf(start, end),
      });
      continue;
    }

    // `x-` is an arrow only behind an entity, so that an entity may be called `x`.
    const previous = tokens.at(-1);
    const isLoss =
      /^x-/i.test(text.slice(start, start + 2)) && (previous?.kind !== "symbol" || previous.text === "*");
    const name = isLoss ? undefined : matchAt(NAME, start)?.[0];
    const written = name ?? matchAt(SYMBOL, start)![0];
    end = start + written.length;
    tokens.push({
      kind: name ? "name" : "symbol",
      text: name ?? written.toLowerCase(),
      span: spanOf(start, end),
    });
  }
  tokens.push({ kind: "end", text: "", span: spanOf(end, end) });
  return tokens;
}
