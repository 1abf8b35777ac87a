// Reads a `pred` or a `require` that stands in a scenario, where events are signals and no word is reserved.
import type { IToken } from "chevrotain";
import type { Problem } from "../../text/diagnostics.js";
import type { Source } from "../../text/source.js";
import { predicateOf, requirementOf } from "../instantiation/formulas.js";
import { Context } from "../instantiation/scope.js";
import { evaluate } from "../instantiation/values.js";
import type { Predicate, Requirement } from "../rules.js";
import type { Statement } from "../syntax.js";
import { joinLines } from "./ctl-layout.js";
import { Name, retyped, tokenise } from "./ctl-tokens.js";
import { parseStatement, refuseLongRules } from "./ctl.js";

export type RuleStatement =
  | { readonly kind: "predicate"; readonly predicate: Predicate }
  | { readonly kind: "requirement"; readonly requirement: Requirement };

/** Each rule is written out alone, so its share of the work goes by its length. */
const STEPS_FOR_A_TOKEN = 100;

const OPERATORS = ["not", "and", "or", "implies", "iff"];

/**
 * Reads the statement at `start`, and says where its last line ends. A line that `isForeign` never continues it, so
 * that a missing `)` spoils nothing else.
 */
export function readEmbeddedRule(
  source: Source,
  start: number,
  isForeign: (line: string) => boolean,
): { readonly result: RuleStatement | Problem; readonly end: number } {
  const tokens = joinLines(linesFrom(source, start, isForeign)).next().value!;
  const parsed = parseStatement(source, tokens) as Statement<"pred" | "require"> | Problem;
  return {
    result: "kind" in parsed ? ruleOf(parsed, tokens.length * STEPS_FOR_A_TOKEN) : parsed,
    end: tokens.at(-1)!.startOffset,
  };
}

function ruleOf(statement: Statement<"pred" | "require">, steps: number): RuleStatement | Problem {
  const context = new Context(evaluate, steps);
  const rule = context.attempt(statement, (): RuleStatement =>
    statement.kind === "pred"
      ? { kind: "predicate", predicate: predicateOf(statement, { context }) }
      : { kind: "requirement", requirement: requirementOf(statement, { context }) },
  );
  return rule ?? context.problems[0]!;
}

function* linesFrom(
  source: Source,
  first: number,
  isForeign: (line: string) => boolean,
): Generator<IToken[]> {
  const { text } = source;
  for (let start = first; start < text.length;) {
    const end = text.indexOf("\n", start) + 1 || text.length;
    const line = text.slice(start, end);
    if (start > first && isForeign(line)) return;
    refuseLongRules({ source, start: first, end: first }, end - first);

    const tokens = line === "\n" ? [] : withSignals(line, start === first);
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

    const image = isFirst && tokens.length === 0 ? undefined : eventAt(line, token.startOffset);
    covered = token.startOffset + (image?.length ?? 0);
    tokens.push(image ? retyped(token, Name, image) : token);
  }
  return tokens;
}

/** `Agent.signal`, or any name but an operator, before a `(`. */
function eventAt(line: string, offset: number): string | undefined {
  const event = /(?<![\p{L}\p{M}\p{N}_])[\p{L}\p{M}\p{N}_]+(?:\.[\p{L}\p{M}\p{N}_]+)?(?=[ \t]*\()/uy;
  event.lastIndex = offset;
  const name = event.exec(line)?.[0];
  return name === undefined || OPERATORS.includes(name) ? undefined : name;
}
