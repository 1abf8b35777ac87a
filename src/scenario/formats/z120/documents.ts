// Finds the charts in a Z.120 file, and passes over the documents and declarations around them.
import type { IToken } from "chevrotain";
import { fail, type Problem } from "../../../text/diagnostics.js";
import { spanOfToken, wordOf } from "../../../text/grammar.js";
import { joinSpans, type Source, type Span, type Word } from "../../../text/source.js";
import { didYouMean } from "../../../text/suggest.js";
import { unquoted } from "./phrase-parser.js";
import { Colon, Comma, End, Keywords, Open, spelling, Text } from "./tokens.js";

export interface ChartText {
  readonly name: Word;
  readonly span: Span;
  /** The word `offset` in its heading. */
  readonly offset: Span | undefined;
  readonly statements: IToken[][];
}

const HEADINGS = new Set(["msc", "submsc"]);
const ENDINGS = new Set(["endmsc", "endsubmsc"]);
const VIRTUALITIES = new Set(["virtual", "redefined", "finalized"]);
const DATA = new Set([
  "language",
  "data",
  "msg",
  "timer",
  "using",
  "wildcards",
  "variables",
  "parenthesis",
  "nestable",
  "nonnestable",
  "equalpar",
  "escape",
]);
const AROUND = new Set([...DATA, "mscdocument", "endmscdocument", "inst", "text"]);

export function chartTexts(
  statements: readonly IToken[][],
  source: Source,
  problems: Problem[],
): ChartText[] {
  const charts: ChartText[] = [];
  let open: ChartText | undefined;
  let isAmongVariables = false;
  let isAstray = false;
  for (const statement of statements) {
    const tokens = statement.slice(open ? 0 : pastReferences(statement));
    const isLabelled = tokens[1]?.tokenType === Colon || tokens[1]?.tokenType === Comma;
    const verb = isLabelled ? "" : spelling(tokens[Number(VIRTUALITIES.has(spelling(tokens[0]!)))]!);

    // `variables x: Int; y: Bool;` is one declaration.
    if (isAmongVariables && isLabelled && (!open || declaresVariable(tokens))) continue;
    isAmongVariables =
      (verb === "inst" || DATA.has(verb)) &&
      tokens.some((token) => ["variables", "wildcards"].includes(spelling(token)));

    if (HEADINGS.has(verb)) {
      if (open) problems.push(unended(open));
      charts.push((open = headingOf(tokens, source, problems)));
      isAstray = false;
    } else if (open && ENDINGS.has(verb)) {
      if (tokens.length > 2)
        problems.push({
          span: spanOfToken(source, tokens[1]!),
          message: `expected ';', found '${tokens[1]!.image}'`,
        });
      open = undefined;
    } else if (open) {
      if (!DATA.has(verb)) open.statements.push(tokens);
    } else if (!AROUND.has(verb) && tokens.length > 1 && !isAstray) {
      const { text, span } = wordOf(source, tokens[0]!);
      problems.push({
        span,
        message: `expected 'msc' or a declaration, found '${text}'`,
        hint: didYouMean(text, ["msc", ...AROUND]),
      });
      isAstray = true;
    }
  }
  if (open) problems.push(unended(open));

  const end = statements.at(-1)?.at(-1);
  if (end?.image === "" && charts.length === 0 && !isAstray)
    problems.push({ span: spanOfToken(source, end), message: "expected ';', found the end of the input" });
  return charts;
}

/** A document lists its charts with no semicolons: `reference a utilities reference b`. */
function pastReferences(tokens: readonly IToken[]): number {
  let next = 0;
  while (next < tokens.length - 1) {
    if (spelling(tokens[next]!) === "utilities") next++;
    else if (tokens[next]!.tokenType === Keywords.reference)
      next += VIRTUALITIES.has(spelling(tokens[next + 1]!)) ? 3 : 2;
    else break;
  }
  return Math.min(next, tokens.length - 1);
}

function declaresVariable(tokens: readonly IToken[]): boolean {
  const type = tokens[tokens.findIndex(({ tokenType }) => tokenType === Colon) + 1]!;
  return !Object.hasOwn(Keywords, spelling(type));
}

function headingOf(statement: readonly IToken[], source: Source, problems: Problem[]): ChartText {
  const [heading, first, ...rest] = statement.slice(Number(VIRTUALITIES.has(spelling(statement[0]!))));
  const word = wordOf(source, first!);
  if (!/^[^;:,(){}[\]]/.test(word.text))
    fail(word.span, `expected the name of the chart, found '${word.text}'`);

  const offset = rest.find((token) => spelling(token) === "offset");
  const next = rest[0]!;
  if (next.tokenType !== End && next.tokenType !== Open && next !== offset)
    problems.push({ span: spanOfToken(source, next), message: `expected ';', found '${next.image}'` });
  return {
    name: first!.tokenType === Text ? unquoted(word) : word,
    span: joinSpans(spanOfToken(source, heading!), word.span),
    offset: offset && spanOfToken(source, offset),
    statements: [],
  };
}

function unended({ name, span }: ChartText): Problem {
  return { span, message: `the chart '${name.text}' is never ended`, hint: "end it with 'endmsc;'" };
}
