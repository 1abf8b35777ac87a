// Finds the charts that are asked about: by a `sat:` query, or in a file of their own.
import { fail } from "../../text/diagnostics.js";
import type { Source } from "../../text/source.js";
import type { Model } from "../elaboration/model.js";
import { isXml } from "../language/markup.js";
import { modelParser } from "../language/parser.js";
import { endOfToken, tokenise } from "../language/tokens.js";
import type { Query } from "../query.js";
import { elaborateChart, type ReadChart } from "./elaborate.js";
import { readTextCharts } from "./text-chart.js";

/** Nothing, unless the query is `sat: NAME` or `sat: NAME(arguments)`. */
export function chartAskedBy(query: Query, model: Model): ReadChart | undefined {
  const span = query.kind === "unsupported" && /^sat ?:/.test(query.formula) && query.reason.span;
  if (!span) return undefined;

  const term = modelParser().readTerm({ ...span, start: endOfToken(tokenise(span)[1]!) });
  const [name, given] = term.kind === "call" ? [term.callee, term.arguments] : [term, []];
  if (name.kind !== "name") fail(name.span, "expected the name of a chart");
  return elaborateChart(name, given, model);
}

/** The model with the charts of the file, and their names. They hide those of the model that are called the same. */
export function withChartsOf(source: Source, model: Model): { model: Model; names: string[] } {
  if (isXml(source))
    fail(
      { source, start: 0, end: 0 },
      "a chart file is in the text form",
      "ask for a chart in a model's XML with --query 'sat: NAME'",
    );

  const read = readTextCharts(source);
  const charts = new Map(model.charts);
  for (const chart of read) charts.set(chart.name.text, () => chart);
  return { model: { ...model, charts }, names: read.map(({ name }) => name.text) };
}
