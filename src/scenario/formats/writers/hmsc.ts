// Writes a flat graph in the `.hmsc` language.
import { typeText } from "../../../machine/types.js";
import { printable } from "../../../text/diagnostics.js";
import type { Hmsc } from "../../hmsc.js";
import { endsOf, isPassing, UNPAIRED, type Msc, type MscEvent } from "../../msc.js";
import { labelsOf, NO_VALUE, statedType } from "../../payloads.js";
import { CONVERTER } from "../../scenario.js";
import { Namer, wordsFor } from "../../spelling.js";
import { chartBehind, contract } from "./contraction.js";
import { coregionsOf, warnOfFixedOrder, warnOfOrderings } from "./drawing.js";
import { eventOrder, lifelinesOf, rowsOf } from "./ordering.js";
import { describeConstraint, numeral } from "./outline.js";
import type { Warnings } from "./steps.js";
import { spellingWithout, vocabularyOf, type Vocabulary } from "./vocabulary.js";

/** A junction stays, as an empty node, where more edges than this would have to replace it. */
const MOST_EDGES = 24;

const spell = spellingWithout(() => false);

export function writeHmsc(hmsc: Hmsc, warnings: Warnings): string[] {
  const { diagram, nodes } = hmsc;
  const vocabulary = vocabularyOf(
    hmsc,
    spellingWithout((word) => word === CONVERTER),
    spell,
  );
  const { edges, start, ends } = graphOf(hmsc);

  const words = wordsFor(
    [...edges.keys()].flatMap((node) => (nodes[node]!.isJunction ? [] : nodes[node]!.name)),
    spell,
  );
  const namer = new Namer(words.values());
  const names = new Map(
    Array.from(edges.keys(), (node) => [
      node,
      words.get(nodes[node]!.name) ?? namer.name(node === 0 ? "Start" : "Junction"),
    ]),
  );
  const listOf = (some: readonly number[]): string => some.map((node) => names.get(node)).join(", ");

  const guards = guardsOf(hmsc);
  const blocks = [...edges.keys()].flatMap((node) => [
    ...Array.from(guards.get(node) ?? [], (guard) => `// when ${printable(guard)}`),
    `node ${names.get(node)} {`,
    ...chartLines(nodes[node]!.msc, vocabulary, warnings).map((line) => `  ${line}`),
    "}",
    "",
  ]);

  if (ends.length === 0 && !diagram.stopsAnywhere)
    warnings.add(
      diagram.span,
      "no run of this diagram ends, but one of a scenario without an 'end' may stop anywhere",
    );
  return [
    ...declarations(hmsc, vocabulary, warnings),
    "",
    ...blocks,
    `start ${names.get(start)}`,
    ...[...edges].flatMap(([node, next]) =>
      next.length === 0 ? [] : `${names.get(node)} -> ${listOf(next)}`,
    ),
    ...(ends.length === 0 || diagram.stopsAnywhere ? [] : [`end ${listOf(ends)}`]),
  ];
}

function graphOf(hmsc: Hmsc): { edges: Map<number, number[]>; start: number; ends: number[] } {
  const { nodes, end } = hmsc;
  const all = contract(
    hmsc,
    (_, entering, leaving) => entering * leaving <= Math.max(MOST_EDGES, entering, leaving),
  );
  const [first, second] = all.get(0)!;
  const start =
    nodes[0]!.isJunction && first !== undefined && first !== end && second === undefined ? first : 0;

  const kept = [...all].filter(([node]) => node !== end && (node !== 0 || start === 0));
  return {
    edges: new Map(kept.map(([node, next]) => [node, next.filter((one) => one !== end)])),
    start,
    ends: kept.flatMap(([node, next]) => (next.some((one) => one === end) ? node : [])),
  };
}

function guardsOf(hmsc: Hmsc): Map<number | undefined, Set<string>> {
  const guards = new Map<number | undefined, Set<string>>();
  hmsc.nodes.forEach(({ branch }, position) => {
    if (branch === undefined || branch.isBypass || branch.guard === "") return;
    const chart = chartBehind(hmsc, position);
    if (chart !== undefined && branch.guard !== hmsc.nodes[chart]!.name)
      guards.set(chart, (guards.get(chart) ?? new Set<string>()).add(branch.guard));
  });
  return guards;
}

function declarations(hmsc: Hmsc, { agents, labels }: Vocabulary, warnings: Warnings): string[] {
  const { diagram } = hmsc;
  const data = Array.from(labelsOf(hmsc)).flatMap((label) => {
    const type = diagram.data ? diagram.data.get(label) : (statedType(label, label) ?? NO_VALUE);
    return type ? `data ${labels.get(label)}: ${typeText(type)}` : [];
  });
  const comments = (diagram.constraints ?? []).map((constraint) => {
    warnings.add(constraint.span, "this notation has no time constraints, so this is written as a comment");
    return `// ${printable(describeConstraint(constraint))}`;
  });
  return [
    ...(diagram.name ? [`system ${spell(diagram.name)}`] : []),
    ...(agents.size > 0 ? [`agent ${[...agents.values()].join(", ")}`] : []),
    ...data,
    ...comments,
  ];
}

function chartLines(msc: Msc, vocabulary: Vocabulary, warnings: Warnings): string[] {
  const { events } = msc;
  for (const event of coregionsOf(msc)) warnOfFixedOrder(event, warnings);
  warnOfOrderings(msc, warnings);

  const lineOf = (event: number): string => statementOf(events[event]!, vocabulary, warnings);
  const { rows, lifted, stuck } = rowsOf(msc);
  const isShared = rows.every((row) => row.every((event) => events[event]!.edge === events[row[0]!]!.edge));
  if (isShared && lifted.length === 0 && stuck === undefined) return rows.map((row) => lineOf(row[0]!));

  warnOfOvertaking(msc, lineOf, warnings);
  return [...lifelinesOf(msc)].flatMap(([agent, stretches]) => [
    `view ${vocabulary.agents.get(agent)} {`,
    ...stretches.flat().map((event) => `  ${lineOf(event)}`),
    "}",
  ]);
}

/** Views pair the k-th send of an arrow with its k-th receive. */
function warnOfOvertaking(msc: Msc, lineOf: (event: number) => string, warnings: Warnings): void {
  const order = eventOrder(msc);
  const ranks = new Map(order.map((event, rank) => [event, rank]));
  const latest = new Map<string, number>();
  for (const event of order) {
    const { kind, name, span } = msc.events[event]!;
    if (kind !== "receive" || msc.partners[event] === UNPAIRED) continue;

    const sent = ranks.get(msc.partners[event]!)!;
    if (sent < (latest.get(lineOf(event)) ?? 0))
      warnings.add(
        span,
        `one '${name}' cannot overtake another in this notation, so they arrive in the order of their sending`,
      );
    latest.set(lineOf(event), sent);
  }
}

function statementOf(event: MscEvent, { agents, labels }: Vocabulary, warnings: Warnings): string {
  const name = labels.get(event.name)!;
  const edge = event.edge === undefined ? "" : ` at ${event.edge}`;
  if (isPassing(event)) {
    const { from, to } = endsOf(event);
    return `${agents.get(from) ?? CONVERTER} -> ${agents.get(to) ?? CONVERTER}: ${name}${edge}`;
  }

  if (event.kind === "set" && event.duration === undefined)
    warnings.add(event.span, `a timer needs a duration in this notation, so '${event.name}' is given 1`);
  const duration = event.kind === "set" ? ` ${numeral(event.duration ?? 1)}` : "";
  return `${agents.get(event.agent)}: ${event.kind} ${name}${duration}${edge}`;
}
