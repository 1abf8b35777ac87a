// Reads the sequence diagrams of a PlantUML file, and joins each `ref` to the diagram that it names.
import { fail, failOnAny, type Problem } from "../../../text/diagnostics.js";
import { didYouMean } from "../../../text/suggest.js";
import { MOST_PARTICIPANTS, type Diagram, type Participant, type Passage } from "../../diagram.js";
import type { Includer } from "../../../text/source.js";
import { chartOf, type Chart } from "./chart.js";
import { sectionsOf, type Section } from "./lines.js";
import { Budget } from "./macros.js";
import { preprocess } from "./preprocessor.js";
import { isOnlyOfSequences, otherKindOf } from "./sniff.js";
import { statementsOf, type Statement } from "./statements.js";

const MOST_COMPARED = 100;

/** Diagrams of other kinds are passed over with a warning, unless there is nothing else. */
export function readPlantuml(passage: Passage, include: Includer): Diagram[] {
  const budget = new Budget(passage.text.length);
  const charts: Chart[] = [];
  const skipped: Problem[] = [];
  for (const section of sectionsOf(passage)) {
    const outcome = readSection(section, include, budget);
    if ("diagram" in outcome) charts.push(outcome);
    else skipped.push(outcome);
  }
  if (charts.length === 0) failOnAny(skipped.slice(0, 1));

  const [first, ...others] = linked(charts);
  const passedOver = skipped.map((problem) => ({
    ...problem,
    message: `${problem.message}, and is passed over`,
  }));
  return [{ ...first!, warnings: [...first!.warnings, ...passedOver] }, ...others];
}

/** Gives the reason instead if it is no sequence diagram. */
function readSection(
  { kind, argument, head, content }: Section,
  include: Includer,
  budget: Budget,
): Chart | Problem {
  if (kind !== "uml") return { span: head, message: `'@start${kind}' begins no sequence diagram` };

  const { lines, warnings, inclusions } = preprocess(content, include, budget);
  const problems: Problem[] = [];
  const statements = statementsOf(lines, problems);
  const foreign = foreignSignIn(statements);
  if (foreign) return foreign;

  const name = /^\(id=([^)]*)\)/.exec(argument)?.[1] ?? argument.replace(/^"(.*)"$/, "$1");
  const chart = chartOf(statements, name || undefined, head, problems);
  const { diagram } = chart;
  if (diagram.participants.length === 0)
    return { span: head, message: "this diagram has no participants", hint: warnings[0]?.message };
  return { ...chart, diagram: { ...diagram, inclusions, warnings: [...warnings, ...diagram.warnings] } };
}

function foreignSignIn(statements: readonly Statement[]): Problem | undefined {
  const isSequence = statements.some(({ kind, line }) => kind !== "arrow" && isOnlyOfSequences(line.text));
  for (const { kind, line } of isSequence ? [] : statements) {
    const other = kind === "unknown" ? otherKindOf(line.text) : undefined;
    if (other) return { span: line.span, message: `this is ${other} diagram, not a sequence diagram` };
  }
  return undefined;
}

function linked(charts: readonly Chart[]): Diagram[] {
  const named = new Map<string, Chart>();
  for (const chart of charts.toReversed()) if (chart.title) named.set(chart.title, chart);
  for (const chart of charts.toReversed()) if (chart.diagram.name) named.set(chart.diagram.name, chart);
  const targetsOf = (chart: Chart): Chart[] => chart.references.flatMap(({ name }) => named.get(name) ?? []);

  return charts.map((chart) => {
    const warnings = [...chart.diagram.warnings];
    for (const reference of chart.references) {
      const { name, span } = reference;
      const target = named.get(name);
      if (target !== undefined && target !== chart) {
        reference.definition = target.diagram;
        continue;
      }
      const message = `no other diagram in this file is called '${name}', so this 'ref' is read as an action of its participants`;
      warnings.push({
        span,
        message,
        hint: named.size > MOST_COMPARED ? undefined : didYouMean(name, named.keys()),
      });
    }
    return { ...chart.diagram, participants: castOf(chart, targetsOf), warnings };
  });
}

function castOf(chart: Chart, targetsOf: (chart: Chart) => Chart[]): Participant[] {
  const cast = new Map<string, Participant>();
  const reached = new Set([chart]);
  for (const next of reached) {
    for (const one of next.diagram.participants) if (!cast.has(one.name)) cast.set(one.name, one);
    for (const target of targetsOf(next)) reached.add(target);
  }
  if (cast.size > MOST_PARTICIPANTS)
    fail(
      chart.diagram.span,
      `with those that it refers to, this diagram has more than ${MOST_PARTICIPANTS} participants`,
    );
  return [...cast.values()];
}
