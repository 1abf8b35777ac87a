// Reads the textual form of ITU-T Z.120: one diagram for each chart that no other refers to.
import type { IToken } from "chevrotain";
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { spanOfToken } from "../../../text/grammar.js";
import type { Span, Word } from "../../../text/source.js";
import type { Diagram, Passage } from "../../diagram.js";
import { BasicParser } from "./basic-parser.js";
import { readBasic } from "./basic.js";
import { addInstance, Chart, listIn, type ChartFile } from "./chart.js";
import { chartTexts, type ChartText } from "./documents.js";
import { readHighLevel } from "./high-level.js";
import { NodeParser } from "./node-parser.js";
import { postorder } from "./postorder.js";
import { resolveTimings } from "./times.js";
import { Colon, Keywords, spelling, statementsOf } from "./tokens.js";

let parsers: { readonly basic: BasicParser; readonly node: NodeParser } | undefined;

export function readZ120(passage: Passage): Diagram[] {
  const { source } = passage;
  const problems: Problem[] = [];
  const { statements, notes } = statementsOf(passage, problems);
  failOnAny(problems);

  const texts = chartTexts(statements, source, problems);
  const file: ChartFile = { charts: new Map(), problems, hints: 0 };
  const charts = texts.map(({ name, span }) => new Chart(name, span, file));
  for (const chart of charts) listIn(file.charts, chart.name.text).push(chart);
  const readings = texts.map((text, k) => parse(charts[k]!, text));
  failOnAny(problems);

  for (const read of readings) read();
  failOnAny(problems);
  charts.forEach(resolveTimings);
  failOnAny(problems);

  if (charts.length === 0) charts.push(emptyDocument(passage, statements, file));
  const roots = rootsOf(charts);
  warnOfHierarchy(roots, notes);
  return roots.map(diagramOf);
}

function emptyDocument(passage: Passage, statements: readonly IToken[][], file: ChartFile): Chart {
  const { source, start } = passage;
  const heading = statements.find(([first]) => spelling(first!) === "mscdocument");
  if (!heading)
    fail({ source, start, end: start }, "there is no chart here", "a chart begins with 'msc Name;'");

  const span = spanOfToken(source, heading[0]!);
  const chart = new Chart({ text: "", span }, span, file);
  readBasic(chart, []);
  chart.warn(span, "this document has no chart, so it is read as an empty one");
  return chart;
}

/** Gives the rest of the work, which is done only if the whole file parses. */
function parse(chart: Chart, { statements, offset }: ChartText): () => void {
  const { basic, node } = (parsers ??= { basic: new BasicParser(), node: new NodeParser() });
  const { source } = chart.span;
  const { problems } = chart.file;
  if (offset) chart.warn(offset, "the offset is passed over, so absolute times are read as they are written");

  chart.isHighLevel = statements.some(isOfHighLevel);
  if (chart.isHighLevel) {
    const nodes = statements
      .filter((tokens) => !isInterface(tokens))
      .flatMap((tokens) => node.read(tokens, source, problems) ?? []);
    return () => readHighLevel(chart, nodes);
  }
  const events = statements.flatMap((tokens) => basic.read(tokens, source, problems) ?? []);
  return () => readBasic(chart, events);
}

function isOfHighLevel(tokens: readonly IToken[]): boolean {
  const { initial, expr, final, connect } = Keywords;
  const verb = tokens[tokens[1]?.tokenType === Colon ? 2 : 0]!.tokenType;
  return verb === initial || verb === expr || verb === final || verb === connect;
}

function isInterface([first, second]: readonly IToken[]): boolean {
  return [Keywords.inst, Keywords.gate].includes(first!.tokenType) && second!.tokenType !== Colon;
}

function reachedFrom(chart: Chart): Set<Chart> {
  const reached = new Set([chart]);
  for (const { referred } of reached) for (const other of referred) reached.add(other);
  return reached;
}

/** Of a cycle of references that nothing else refers to, the first chart. High-level charts come first. */
function rootsOf(charts: readonly Chart[]): Chart[] {
  const covered = new Set<Chart>();
  const roots = postorder(charts, ({ referred }) => referred)
    .reverse()
    .filter((chart) => {
      if (covered.has(chart)) return false;
      for (const other of reachedFrom(chart)) covered.add(other);
      return true;
    });
  return roots.sort((a, b) => Number(b.isHighLevel) - Number(a.isHighLevel) || a.span.start - b.span.start);
}

/** ObjectGeode and Space Creator say in comments how the charts of a document are composed. */
function warnOfHierarchy(roots: readonly Chart[], notes: readonly Word[]): void {
  const relation =
    roots.length > 1
      ? /^\/\*\s*MSC (?:AND|OR|PARALLEL|REPEAT|EXCEPTION)\s*\*\/$/
      : /^\/\*\s*MSC (?:REPEAT|EXCEPTION)\s*\*\/$/;
  const note = notes.find(({ text }) => relation.test(text));
  if (note)
    roots[0]!.warn(
      note.span,
      "how documents compose their charts is passed over, so each chart is read on its own",
      "a high-level chart can compose them",
    );
}

function diagramOf(root: Chart): Diagram {
  const charts = [...reachedFrom(root)];
  const instances = new Map<string, Span>();
  const inFileOrder = charts.toSorted((a, b) => a.span.start - b.span.start);
  for (const chart of inFileOrder)
    for (const [name, span] of chart.instances) addInstance(instances, name, span);
  for (const { cast } of charts) if (cast.length === 0) cast.push(...instances.keys());

  const warnings = [...charts.flatMap((chart) => chart.warnings), ...testedStates(charts)];
  return {
    notation: "z120",
    name: root.name.text || undefined,
    span: root.span,
    participants: [...instances].map(([name, span]) => ({ name, span })),
    body: root.definition.body,
    arrows: charts.reduce((sum, { arrows }) => sum + arrows, 0),
    warnings: warnings.sort((a, b) => a.span!.start - b.span!.start),
    doubles: inFileOrder.flatMap(({ doubles }) => doubles),
    constraints: inFileOrder.flatMap(({ constraints }) => constraints),
  };
}

/** A guard on data is a choice that somebody makes. One on a state that a condition sets rules paths out. */
function testedStates(charts: readonly Chart[]): Problem[] {
  const states = new Set(charts.flatMap((chart) => [...chart.states]));
  const guards = new Map(
    charts
      .flatMap((chart) => chart.guards)
      .reverse()
      .map((guard) => [guard.text, guard]),
  );
  return [...guards.values()]
    .filter(({ text }) => text.split(",").some((state) => states.has(state.trim())))
    .map(({ text, span }) => ({
      span,
      message: `the states that conditions set are not followed, so the guard '${text}' is read as one that may always hold`,
    }));
}
