// Reads a `pred` or a `require` that stands in a scenario, where events are signals and no word is reserved.
import type { IToken } from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import type { Source } from "../../text/source.js";
import { joinLines } from "./ctl-layout.js";
import type { Statement } from "./ctl-parser.js";
import { Name, tokenise } from "./ctl-tokens.js";
import { parseStatement } from "./ctl.js";

export type RuleStatement = Statement & { readonly kind: "predicate" | "requirement" };

const WORD = String.raw`[\p{L}\p{N}_][\p{L}\p{M}\p{N}_]*`;

/** `Agent.signal`, or a name before `(` that is not an operator. */
const EVENT = new RegExp(
  String.raw`(?<![\p{L}\p{M}\p{N}_])(?:${WORD}\.${WORD}|(?!(?:not|and|or|implies|iff)[ \t]*\()${WORD})(?=[ \t]*\()`,
  "uy",
);

/**
 * Reads the statement at `start`, and says where its last line ends. A line that `isForeign` never continues it, so
 * that a missing `)` spoils nothing else.
 */
export function readEmbeddedRule(
  source: Source,
  start: number,
  isForeign: (line: string) => boolean,
): { readonly result: RuleStatement | Problem; readonly end: number } {
  const tokens = joinLines(linesFrom(source.text, start, isForeign)).next().value!;
  return {
    result: parseStatement(source, tokens) as RuleStatement | Problem,
    end: tokens.at(-1)!.startOffset,
  };
}

function* linesFrom(text: string, first: number, isForeign: (line: string) => boolean): Generator<IToken[]> {
  for (let start = first; start < text.length;) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const line = text.slice(start, end);
    if (start > first && isForeign(line)) return;

    const tokens = withSignals(line, start === first);
    for (const token of tokens) token.startOffset += start;
    if (tokens.length > 1) yield tokens;
    start = end;
  }
}

/** Makes one name of all the tokens of an event, be they keywords, digits or a dot. */
function withSignals(line: string, isFirst: boolean): IToken[] {
  const tokens: IToken[] = [];
  let covered = 0;
  for (const token of tokenise(line)) {
    if (token.startOffset < covered) continue;

    EVENT.lastIndex = token.startOffset;
    const image = isFirst && tokens.length === 0 ? undefined : EVENT.exec(line)?.[0];
    covered = token.startOffset + (image?.length ?? 0);
    tokens.push(image ? { ...token, image, tokenType: Name, tokenTypeIdx: Name.tokenTypeIdx! } : token);
  }
  return tokens;
}
