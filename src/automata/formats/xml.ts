// Reads a network of priced timed automata from UPPAAL's XML format, of version 3 or later.
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { startOf, type Source, type Span, type Word } from "../../text/source.js";
import type { ChartSyntax } from "../charts/chart.js";
import { readXmlChart } from "../charts/xml-chart.js";
import { elaborateModel, type Model } from "../elaboration/model.js";
import { oneLineOf } from "../language/markup.js";
import type { Pieces } from "../language/parser.js";
import type { EdgeSyntax, ModelSyntax, Template } from "../language/syntax.js";
import { childrenNamed, rootOf, type Element } from "./xml-document.js";
import { labelsOf, parsed } from "./xml-pieces.js";

const LONGEST_MODEL = 16_000_000;

export function readXml(source: Source): Model {
  if (source.text.length > LONGEST_MODEL)
    fail(startOf(source), `the model is longer than ${LONGEST_MODEL.toLocaleString("en")} characters`);
  const root = rootOf(source);
  if (root.name !== "nta")
    fail(root.span, `this XML is no UPPAAL model: its root is <${root.name}>, not <nta>`);

  const problems: Problem[] = [];
  const declarationsIn = (name: string): Pieces["declarations"] =>
    childrenNamed(root, name).flatMap((element) => parsed("declarations", [element], problems) ?? []);
  const declarations = [
    ...declarationsIn("declaration"),
    ...childrenNamed(root, "template").map((element) => templateOf(element, problems)),
    ...declarationsIn("instantiation"),
  ];
  const rest = parsed("model", childrenNamed(root, "system"), problems);
  failOnAny(problems);
  if (rest === undefined)
    fail(root.span, "the model has no processes", "list them in its <system>, as in 'system P, Q;'");

  const formulas = childrenNamed(root, "queries")
    .flatMap((queries) => childrenNamed(queries, "query"))
    .flatMap((query) => childrenNamed(query, "formula"));
  const syntax = {
    declarations: [...declarations, ...rest.declarations],
    system: rest.system,
    queries: [...rest.queries, ...formulas.map(({ content }) => content)],
  };
  const charts = chartsOf(root);
  refuseDriving(syntax, charts);
  return { ...elaborateModel(syntax), charts };
}

function chartsOf(root: Element): Map<string, () => ChartSyntax> {
  const charts = new Map<string, () => ChartSyntax>();
  for (const element of childrenNamed(root, "lsc")) {
    const name = nameOf(element);
    if (name === undefined) continue;

    const twice = (): never => fail(name.span, `there is a chart '${name.text}' already`);
    charts.set(name.text, charts.has(name.text) ? twice : () => readXmlChart(name, element));
  }
  return charts;
}

function refuseDriving({ declarations, system }: ModelSyntax, charts: ReadonlyMap<string, unknown>): void {
  const names = new Set(charts.keys());
  for (const one of declarations) {
    if (one.kind === "template") names.delete(one.name.text);
    if (one.kind === "instantiation" && names.has(one.template.text)) names.add(one.name.text);
  }

  const name = system.find(({ name }) => names.has(name.text))?.name;
  if (name)
    fail(
      name.span,
      "driving charts are not supported",
      `leave it out of the system, and ask 'sat: ${name.text}'`,
    );
}

function nameOf(element: Element): Word | undefined {
  const span = childrenNamed(element, "name")[0]?.content;
  const text = span && oneLineOf(span).trim();
  return text ? { text, span } : undefined;
}

function templateOf(element: Element, problems: Problem[]): Template {
  const name = nameOf(element) ?? { text: "", span: element.span };
  if (name.text === "") problems.push({ span: element.span, message: "this template has no name" });

  const locations = childrenNamed(element, "location");
  const branchpoints = childrenNamed(element, "branchpoint");
  const names = namesOf([...locations, ...branchpoints]);
  const locate = locator(names, problems);
  const marked = (tag: "urgent" | "committed"): Template["marks"] =>
    locations
      .filter((location) => childrenNamed(location, tag).length > 0)
      .map((location) => ({ location: names.get(location)!, urgency: tag }));

  return {
    kind: "template",
    name,
    parameters: parsed("parameters", childrenNamed(element, "parameter"), problems) ?? [],
    declarations: parsed("locals", childrenNamed(element, "declaration"), problems) ?? [],
    locations: locations.map((location) => ({
      name: names.get(location)!,
      invariant: parsed("condition", labelsOf(location, "invariant"), problems),
    })),
    branchpoints: branchpoints.map((branchpoint) => names.get(branchpoint)!),
    marks: [...marked("urgent"), ...marked("committed")],
    initial: childrenNamed(element, "init").length > 0 ? locate(element, "init") : undefined,
    edges: childrenNamed(element, "transition").map((transition) => edgeOf(transition, locate, problems)),
  };
}

/** A location without a name is called after its id, as UPPAAL does: `_id3`. */
function namesOf(places: readonly Element[]): Map<Element, Word> {
  const given = places.map(nameOf);
  const taken = new Set(given.map((name) => name?.text));
  const invent = ({ attributes, span }: Element): Word => {
    let text = `_${(attributes.id ?? "").replace(/\W/g, "_")}`;
    while (taken.has(text)) text += "_";
    taken.add(text);
    return { text, span };
  };
  return new Map(places.map((place, i) => [place, given[i] ?? invent(place)]));
}

/** Gives the name of the location that an element's child with this tag refers to. */
type Locate = (parent: Element, tag: "init" | "source" | "target") => Word;

function locator(names: ReadonlyMap<Element, Word>, problems: Problem[]): Locate {
  const report = (span: Span, message: string): Word => {
    problems.push({ span, message });
    return { text: "", span };
  };

  const byId = new Map<string, string>();
  for (const [{ name: tag, attributes, span }, { text }] of names) {
    const { id } = attributes;
    if (id === undefined) report(span, `this <${tag}> has no id`);
    else if (byId.has(id)) report(span, `the template has a location with the id '${id}' already`);
    else byId.set(id, text);
  }

  return (parent, tag) => {
    const [child, second] = childrenNamed(parent, tag);
    if (child === undefined) return report(parent.span, `this <${parent.name}> has no <${tag}>`);
    if (second !== undefined) return report(second.span, `there is a second <${tag}> here`);

    const { ref = "" } = child.attributes;
    const text = byId.get(ref);
    if (text === undefined) return report(child.span, `the template has no location with the id '${ref}'`);
    return { text, span: child.span };
  };
}

function edgeOf(transition: Element, locate: Locate, problems: Problem[]): EdgeSyntax {
  return {
    source: locate(transition, "source"),
    target: locate(transition, "target"),
    uncontrollable: transition.attributes.controllable === "false",
    selections: parsed("selections", labelsOf(transition, "select"), problems) ?? [],
    guard: parsed("condition", labelsOf(transition, "guard"), problems),
    sync: parsed("sync", labelsOf(transition, "synchronisation"), problems),
    update: parsed("update", labelsOf(transition, "assignment"), problems) ?? [],
    span: transition.span,
  };
}
