// Reads charts in the text form: the arrows of `.hmsc`, with conditions and updates in the language of the model.
import type { IToken } from "chevrotain";
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { startOf, type Source, type Span } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import { Faults, gathering } from "../language/faults.js";
import { modelParser } from "../language/parser.js";
import type { LocalDeclaration, Term } from "../language/syntax.js";
import { endOfToken, Name, tokenise } from "../language/tokens.js";
import type { ChartSyntax, RegionSyntax } from "./chart.js";

const LONGEST_TEXT = 1_000_000;
const QUALIFIERS = ["universal", "existential", "invariant", "iterative"];

type Line = readonly IToken[];

interface Draft extends ChartSyntax {
  readonly declarations: LocalDeclaration[];
  readonly regions: RegionSyntax[];
}

export function readTextCharts(source: Source): ChartSyntax[] {
  if (source.text.length > LONGEST_TEXT)
    fail(startOf(source), `the charts are longer than ${LONGEST_TEXT.toLocaleString("en")} characters`);

  const problems: Problem[] = [];
  const reader = new ChartReader(source);
  for (const line of linesOf(source)) {
    gathering(problems, () => reader.read(line));
    // After a faulty heading, the lines of its chart would all be out of place.
    if (problems.length > 0 && reader.chart === undefined) break;
  }
  failOnAny(problems);

  if (reader.chart) fail(reader.chart.name.span, "this chart has no closing '}'");
  if (reader.charts.size === 0)
    fail(startOf(source), "there is no chart here", "start one with 'chart NAME {'");
  return [...reader.charts.values()];
}

/** A statement ends with its line, or at a brace. */
function linesOf(source: Source): Line[] {
  const lines: IToken[][] = [];
  let last: IToken | undefined;
  for (const token of tokenise({ source, start: 0, end: source.text.length })) {
    const atBrace = last === undefined || ["{", "}"].includes(last.image) || token.image === "}";
    const isBelow = last && source.text.slice(endOfToken(last), token.startOffset).includes("\n");
    if (atBrace || (isBelow && token.image !== "{")) lines.push([]);
    lines.at(-1)!.push((last = token));
  }
  return lines;
}

class ChartReader {
  readonly charts = new Map<string, Draft>();
  chart: Draft | undefined;
  private part: string | undefined;

  constructor(private readonly source: Source) {}

  read(line: Line): void {
    const { chart, part } = this;
    const first = line[0]!.image;
    if (chart === undefined) {
      if (first !== "system" || line.length !== 2) this.open(line);
    } else if (first === "}") {
      if (part === undefined) this.chart = undefined;
      this.part = undefined;
    } else if (part !== undefined) chart.regions.push(this.regionOf(line));
    else if (first === "clock") chart.declarations.push(this.clocksOf(line));
    else this.openPart(line, chart);
  }

  private open(line: Line): void {
    const words = line.map(({ image }) => image);
    const at = words.findIndex((word) => !QUALIFIERS.includes(word));
    const [keyword = line[0]!, name, brace] = line.slice(at);
    if (keyword.image === "driving") this.refuse([keyword], "driving charts are not supported");
    if (keyword.image !== "chart" || name?.tokenType !== Name || brace?.image !== "{")
      this.refuse(
        [keyword],
        "expected 'chart NAME {'",
        didYouMean(
          keyword.image,
          [...QUALIFIERS, "chart"].filter((word) => word !== keyword.image),
        ),
      );
    if (this.charts.has(name.image)) this.refuse([name], `there is a chart '${name.image}' already`);

    const has = (word: string): boolean => words.slice(0, at).includes(word);
    if ((has("existential") && at > 1) || (has("invariant") && has("iterative")))
      this.refuse(line, "a chart is existential, or universal with one mode");

    this.chart = {
      name: { text: name.image, span: this.spanOf([name]) },
      kind: has("existential") ? "existential" : "universal",
      mode: has("iterative") ? "iterative" : "invariant",
      parameters: [],
      declarations: [],
      regions: [],
    };
    this.charts.set(name.image, this.chart);
  }

  private openPart(line: Line, { regions }: Draft): void {
    const word = line[0]!.image;
    if (line.at(-1)!.image === "{") this.part = word;
    if (line.length !== 2 || (this.part !== "prechart" && this.part !== "main"))
      this.refuse(
        line,
        "expected 'clock', 'prechart {' or 'main {'",
        didYouMean(
          word,
          ["clock", "prechart", "main"].filter((one) => one !== word),
        ),
      );
    if (regions.some(({ inPrechart }) => word === "prechart" || !inPrechart))
      this.refuse(line, "a chart has at most one prechart, and then one main chart");
  }

  private clocksOf(line: Line): LocalDeclaration {
    const span = this.spanOf(line.slice(0, 1));
    const declarators = this.termsOf(line.slice(1), line, "the name of a clock").map((term) => {
      if (term.kind === "name") return { name: term, dimensions: [] };
      throw new Faults([{ span: term.span, message: "expected the name of a clock" }]);
    });
    const base = { kind: "named", name: { text: "clock", span } } as const;
    return { kind: "variables", type: { prefixes: [], base, span }, declarators };
  }

  private regionOf(line: Line): RegionSyntax {
    const [head, colon, body] = split(line, ":");
    if (!colon) this.refuse(line, "expected 'A -> B: channel', or 'A:' and a condition or an update");

    const [from, arrow, to] = split(head, "->");
    const [guarded, does, update] = split(body, "do");
    const [label, temperature, condition] = splitAtTemperature(guarded, arrow ? 1 : 0);
    if (!arrow && (label.length > 0 || body.length === 0))
      this.refuse(label.length > 0 ? label : line, "expected 'hot', 'cold' or 'do' after the colon");

    return {
      instances: arrow
        ? [this.termOf(from, line, "a sender"), this.termOf(to, [arrow], "a receiver")]
        : this.termsOf(from, line, "a process"),
      channel: arrow && this.termOf(label, [colon], "a channel"),
      condition: temperature && {
        term: this.termOf(condition, [temperature], "a condition"),
        hot: temperature.image === "hot",
      },
      update: does ? this.termsOf(update, [does], "an update") : [],
      inPrechart: this.part === "prechart",
      span: this.spanOf(line),
    };
  }

  private termOf(tokens: Line, near: Line, what: string): Term {
    if (tokens.length === 0) this.refuse(near, `${what} is missing here`);
    return modelParser().readTerm(this.spanOf(tokens));
  }

  private termsOf(tokens: Line, near: Line, what: string): readonly Term[] {
    if (tokens.length === 0) this.refuse(near, `${what} is missing here`);
    return modelParser().readPiece("update", this.spanOf(tokens))!;
  }

  private spanOf(tokens: Line): Span {
    return { source: this.source, start: tokens[0]!.startOffset, end: endOfToken(tokens.at(-1)!) };
  }

  private refuse(tokens: Line, message: string, hint?: string): never {
    throw new Faults([{ span: this.spanOf(tokens), message, hint }]);
  }
}

type Parts = [before: Line, separator: IToken | undefined, after: Line];

function splitAt(line: Line, at: number): Parts {
  return at < 0 ? [line, undefined, []] : [line.slice(0, at), line[at], line.slice(at + 1)];
}

function split(line: Line, separator: string): Parts {
  const at = line.findIndex(({ image }) => image === separator);
  return splitAt(line, at);
}

/** A channel may be called `hot` or `cold` too. */
function splitAtTemperature(line: Line, skipped: number): Parts {
  const at = line.findIndex(({ image }, k) => k >= skipped && (image === "hot" || image === "cold"));
  return splitAt(line, at);
}
