// Writes a flat graph in the textual form of ITU-T Z.120, in the dialect of Sequence Chart Studio.
import { printable } from "../../../text/diagnostics.js";
import { stemOf } from "../../../text/source.js";
import type { Hmsc, HmscNode } from "../../hmsc.js";
import { EMPTY_MSC, type Msc } from "../../msc.js";
import { Namer, wordsFor } from "../../spelling.js";
import { contract } from "./contraction.js";
import type { Warnings } from "./steps.js";
import { spellingWithout, vocabularyOf } from "./vocabulary.js";
import { instanceLines } from "./z120-chart.js";
import { timingsOf } from "./z120-times.js";

const KEYWORDS = new Set(
  (
    "action after all alt as before begin bottom call comment concurrent condition connect create data decomposed def " +
    "empty end endafter endbefore endconcurrent endexpr endinstance endmethod endmsc endmscdocument endsuspension env equalpar escape " +
    "exc expr external final finalized found from gate in inf inherits initial inline inst instance int_boundary label " +
    "language loop lost method msc mscdocument msg nestable nonnestable offset opt order origin otherwise out par " +
    "parenthesis receive redefined reference related replyin replyout reset seq set shared starttimer stop stoptimer subst " +
    "suspension text time timeout timer to top undef using utilities variables via virtual when wildcards"
  ).split(" "),
);

const spell = spellingWithout((word) => KEYWORDS.has(word.toLowerCase()));

export function writeZ120(hmsc: Hmsc, warnings: Warnings): string[] {
  const { diagram, nodes, end } = hmsc;
  const title = spell(diagram.name || stemOf(diagram.span.source));
  const vocabulary = vocabularyOf(hmsc, spell, spell);
  const conditions = conditionsOf(hmsc);
  const edges = contract(
    hmsc,
    (node, entering, leaving) => Math.min(entering, leaving) === 1 && !conditions.has(node),
  );
  const inner = [...edges.keys()].filter((node) => node !== end && (node !== 0 || !nodes[0]!.isJunction));
  const labels = new Map([...inner, end ?? -1].map((node, k) => [node, `N${k}`]));
  const timings = timingsOf(hmsc, labels, warnings);
  const heading = [
    `mscdocument ${title};`,
    ...timings.comments.map((comment) => `/* ${printable(comment).replaceAll("*/", "* /")} */`),
  ];

  const charts = inner.map((node) => nodes[node]!).filter(({ isJunction }) => !isJunction);
  const isStraight = end !== undefined && [...edges.values()].every((next) => next.length <= 1);
  if (isStraight && charts.length <= 1 && timings.ofNodes.size === 0)
    return [
      ...heading,
      ...chartLines(title, instanceLines(charts[0]?.msc ?? EMPTY_MSC, vocabulary, timings)),
    ];

  const connection = (node: number): string => {
    const next = edges.get(node)!.map((one) => labels.get(one));
    return next.length === 0 ? "" : ` connect ${next.join(", ")}`;
  };
  const namer = new Namer();
  const { names, definitions } = define(charts, namer, (msc) => instanceLines(msc, vocabulary, timings));
  const statementOf = (position: number): string => {
    const node = nodes[position]!;
    const next = connection(position);
    const times = (timings.ofNodes.get(position) ?? []).map((clause) => ` ${clause}`).join(";");
    if (names.has(node)) return ` reference ${names.get(node)}${times}${times && next && ";"}${next}`;
    return conditions.has(node)
      ? ` condition when (${conditions.get(node)})${next}`
      : next || " reference empty";
  };

  const graph = [
    `initial${nodes[0]!.isJunction ? connection(0) : " connect L0"};`,
    ...inner.map((node) => `${labels.get(node)}:${statementOf(node)};`),
    ...(end === undefined ? [] : [`${labels.get(end)}: final;`]),
  ];
  return [...heading, ...chartLines(namer.name(title), graph), ...definitions];
}

function chartLines(name: string, body: readonly string[]): string[] {
  return ["", `msc ${name};`, ...body.map((line) => `  ${line}`), "endmsc;"];
}

/** The copies of a referenced chart, or of the body of a counted loop, share one definition. */
function define(
  charts: readonly HmscNode[],
  namer: Namer,
  bodyOf: (msc: Msc) => string[],
): { names: Map<HmscNode, string>; definitions: string[] } {
  const known = new Map<string, string>();
  const names = new Map<HmscNode, string>();
  const definitions = charts.flatMap((chart) => {
    const body = bodyOf(chart.msc);
    const key = `${chart.span.source.name}:${chart.span.start}:${body.join("")}`;
    const isNew = !known.has(key);
    if (isNew) known.set(key, namer.name(spell(chart.name)));
    names.set(chart, known.get(key)!);
    return isNew ? chartLines(known.get(key)!, body) : [];
  });
  return { names, definitions };
}

/** In a graph, a branch without a guard is named after its vertex, which needs no saying. */
function conditionsOf({ nodes, levels }: Hmsc): Map<HmscNode, string> {
  const vertices = levels.flatMap(({ graph }) => graph.vertices);
  const guards = new Set(vertices.map(({ guard }) => guard));
  const texts = new Map<HmscNode, string>();
  for (const { choice, successors } of nodes) {
    for (const node of successors.map((next) => nodes[next]!)) {
      const { guard = "", isBypass = false } = node.branch ?? {};
      if (guard !== "" && (choice?.kind !== "graph" || guards.has(guard)))
        texts.set(node, isBypass ? `not ${guard}` : guard);
    }
  }
  const words = wordsFor(texts.values(), spell);
  return new Map(Array.from(texts, ([node, text]) => [node, words.get(text)!]));
}
