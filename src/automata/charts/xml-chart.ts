// Reads the <lsc> element of UPPAAL's XML format.
import { failOnAny, type Problem } from "../../text/diagnostics.js";
import type { Span, Word } from "../../text/source.js";
import { childrenNamed, type Element } from "../formats/xml-document.js";
import { labelsOf, parsed } from "../formats/xml-pieces.js";
import { oneLineOf } from "../language/markup.js";
import type { Term } from "../language/syntax.js";
import { failUnsupported, type ChartSyntax, type RegionSyntax } from "./chart.js";

export function readXmlChart(name: Word, element: Element): ChartSyntax {
  const problems: Problem[] = [];
  const kind = choiceOf(element, "type", ["universal", "existential"], problems);
  const { text, span } = valueOf(element, "mode");
  if (kind === "universal" && text === "initial") failUnsupported(span, "the initial mode is not supported");

  const mode =
    kind === "universal" ? choiceOf(element, "mode", ["invariant", "iterative"], problems) : "invariant";
  const parameters = parsed("parameters", childrenNamed(element, "parameter"), problems) ?? [];
  const declarations = parsed("locals", childrenNamed(element, "declaration"), problems) ?? [];
  const regions = regionsOf(element, problems);
  failOnAny(problems);
  return { name, kind, mode, parameters, declarations, regions };
}

function valueOf(parent: Element, tag: string): Word {
  const span = childrenNamed(parent, tag)[0]?.content;
  return { text: span ? oneLineOf(span).trim().toLowerCase() : "", span: span ?? parent.span };
}

function choiceOf<Choice extends string>(
  parent: Element,
  tag: string,
  choices: readonly Choice[],
  problems: Problem[],
): Choice {
  const { text, span } = valueOf(parent, tag);
  const choice = choices.find((one) => one === text);
  if (choice === undefined)
    problems.push({ span, message: `the <${tag}> here must be ${choices.join(" or ")}` });
  return choice ?? choices[0]!;
}

function heightOf(element: Element, problems: Problem[]): number {
  const { text, span } = valueOf(element, "lsclocation");
  if (/^\d+$/.test(text)) return Number(text);
  problems.push({ span, message: `this <${element.name}> needs a whole number as its <lsclocation>` });
  return 0;
}

/** What stands at one height and shares an instance is one region. */
function regionsOf(chart: Element, problems: Problem[]): RegionSyntax[] {
  const instances = new Map<string | undefined, Term | undefined>();
  for (const instance of childrenNamed(chart, "instance"))
    instances.set(instance.attributes.id, parsed("condition", childrenNamed(instance, "name"), problems));

  const [prechart] = childrenNamed(chart, "prechart");
  const border = prechart ? heightOf(prechart, problems) : 0;
  const rows = new Map<number, RegionSyntax[]>();
  for (const element of ["message", "condition", "update"].flatMap((tag) => childrenNamed(chart, tag))) {
    const height = heightOf(element, problems);
    let region = { ...partOf(element, instances, problems), inPrechart: height < border };
    const apart: RegionSyntax[] = [];
    for (const other of rows.get(height) ?? []) {
      const touches = other.instances.some((instance) => region.instances.includes(instance));
      if (touches && element.name !== "message") region = merged(other, region, element.span, problems);
      else apart.push(other);
    }
    rows.set(height, [...apart, region]);
  }
  return [...rows].sort(([a], [b]) => a - b).flatMap(([, regions]) => regions);
}

function partOf(
  element: Element,
  known: ReadonlyMap<string | undefined, Term | undefined>,
  problems: Problem[],
): Omit<RegionSyntax, "inPrechart"> {
  const { name, span } = element;
  const instances = (name === "message" ? ["source", "target"] : ["anchor"]).flatMap((tag) => {
    const ends = childrenNamed(element, tag);
    if (ends.length === 0) problems.push({ span, message: `this <${name}> has no <${tag}>` });
    return ends.flatMap(({ attributes: { ref, instanceid = ref ?? "" }, span }) => {
      const instance = known.get(instanceid);
      if (!instance)
        problems.push({ span, message: `the chart has no named instance with the id '${instanceid}'` });
      return instance ?? [];
    });
  });

  const labels = labelsOf(element, name);
  if (name === "update") return { instances, update: parsed("update", labels, problems) ?? [], span };

  const before = problems.length;
  const term = parsed("condition", labels, problems);
  if (!term && problems.length === before) problems.push({ span, message: `this <${name}> has no label` });
  if (name === "message") return { instances, channel: term, update: [], span };

  const hot = choiceOf(element, "temperature", ["hot", "cold"], problems) === "hot";
  return { instances, condition: term && { term, hot }, update: [], span };
}

function merged(one: RegionSyntax, other: RegionSyntax, span: Span, problems: Problem[]): RegionSyntax {
  if ((one.channel && other.channel) ?? (one.condition && other.condition))
    problems.push({ span, message: "one instant of a chart has at most one message and one condition" });

  const [first, second] = other.channel ? [other, one] : [one, other];
  return {
    ...first,
    instances: [...first.instances, ...second.instances],
    condition: first.condition ?? second.condition,
    update: [...first.update, ...second.update],
  };
}
