// Z.120's operators and references as fragments and references of a diagram.
import { lineOf, type Span, type Word } from "../../../text/source.js";
import type { Fragment, Item, Operand, Reference } from "../../diagram.js";
import type { Chart } from "./chart.js";
import type { Expression, Operation, Referring } from "./statements.js";

const SUBSTITUTION = "substitutions are passed over, so the chart is read with its own names";

export function regionOf(
  chart: Chart,
  referring: Referring,
  span: Span,
  over: readonly string[],
): Reference | Fragment {
  if (referring.substitution) chart.warn(referring.substitution, SUBSTITUTION);

  const translate = (expression: Expression): Reference | Fragment => {
    if (expression.kind === "empty") return groupOf(span, []);
    if (expression.kind === "chart") {
      const { name, parameters } = expression;
      if (/(?:^|;) ?(?:inst|msg|timer) /i.test(parameters)) chart.warn(name.span, SUBSTITUTION);
      return {
        kind: "reference",
        name: name.text,
        span: name.span,
        over,
        definition: lookUp(chart, name)?.definition,
      };
    }
    const operands = expression.operands
      .map(translate)
      .map((item) => ({ guard: "", span: item.span, body: [item] }));
    return fragmentOf(chart, expression, operands);
  };
  return translate(referring.expression);
}

function lookUp(chart: Chart, { text, span }: Word): Chart | undefined {
  const [first, second] = chart.file.charts.get(text) ?? [];
  if (first === undefined) {
    const hint = chart.hint(text, chart.file.charts.keys());
    chart.warn(span, `this file has no chart '${text}', so the reference is read as an action`, hint);
    return undefined;
  }
  if (second)
    chart.warn(
      span,
      `several charts are called '${text}', and the one on line ${lineOf(first.span)} is taken`,
    );
  chart.referred.add(first);
  return first;
}

export function fragmentOf(
  chart: Chart,
  { operator, span, bounds }: Operation,
  operands: readonly Operand[],
): Fragment {
  if (operator === "seq" || (operator === "par" && operands.length === 1))
    return groupOf(
      span,
      operands.flatMap(({ body }) => body),
    );
  if (operator === "exc") return { kind: "break", span, operands };
  if (operator === "opt") return { kind: "opt", span, operands };

  // Its one operand has to be taken, which other notations would read as an `opt`.
  if (operator === "alt" && operands.length === 1) return { kind: "group", span, operands };
  if (operator === "alt") return { kind: "alt", span, operands };

  for (const { body } of operands) warnOfExceptions(chart, body, operator);
  return operator === "par"
    ? { kind: "par", span, operands }
    : { kind: "loop", span, operands, times: timesOf(chart, bounds) };
}

function groupOf(span: Span, body: readonly Item[]): Fragment {
  return { kind: "group", span, operands: [{ guard: "", span, body }] };
}

function timesOf(chart: Chart, bounds: readonly Word[]): Fragment["times"] {
  const [least = 1, most = bounds.length === 1 ? least : Infinity] = bounds.map(({ text }) =>
    /^\d+$/.test(text) ? Number(text) : /^inf$/i.test(text) ? Infinity : NaN,
  );
  if (least > most) return { least: 0, most: 0 };
  if (least < Infinity && !Number.isNaN(most)) return { least, most };

  const times = {
    least: least < Infinity ? least : least === Infinity ? 1 : 0,
    most: most >= 0 ? most : Infinity,
  };
  const { text, span } = bounds[least < Infinity ? 1 : 0]!;
  const range = times.most < Infinity ? `${times.least} to ${times.most}` : `${times.least} or more`;
  chart.warn(span, `'${text}' is no whole number, so the loop is read as running ${range} times`);
  return times;
}

function warnOfExceptions(chart: Chart, items: readonly Item[], operator: string): void {
  for (const item of items) {
    if (item.kind === "break")
      chart.warn(
        item.span,
        `this 'exc' is read as leaving only the '${operator}' around it, not the whole chart`,
      );
    else if (item.kind === "graph")
      for (const { body = [] } of item.vertices) warnOfExceptions(chart, body, operator);
    else if (item.kind === "alt" || item.kind === "opt" || item.kind === "group")
      for (const { body } of item.operands) warnOfExceptions(chart, body, operator);
  }
}
