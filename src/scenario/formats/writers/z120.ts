// Writes a flat graph in the textual form of ITU-T Z.120, in the dialect of Sequence Chart Studio.
import { printable } from "../../../text/diagnostics.js";
import { stemOf } from "../../../text/source.js";
import type { Hmsc, HmscNode } from "../../hmsc.js";
import { EMPTY_MSC, isPassing, UNPAIRED, type Msc, type MscEvent } from "../../msc.js";
import { Namer } from "../../spelling.js";
import { contract } from "./contraction.js";
import { lifelinesOf } from "./ordering.js";
import { numeral } from "./outline.js";
import type { Warnings } from "./steps.js";
import { spellingWithout, vocabularyOf, type Vocabulary } from "./vocabulary.js";
import { timingsOf, type Timings } from "./z120-times.js";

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
  const edges = contract(hmsc, (node, _, leaving) => leaving === 1 && conditionOf(node) === undefined);
  const labels = new Map([...edges.keys()].filter((node) => node !== end).map((node, k) => [node, `L${k}`]));
  const labelOf = (node: number): string => labels.get(node) ?? `L${labels.size}`;
  const timings = timingsOf(hmsc, labelOf, warnings);
  const document = (lines: readonly string[]): string[] => [
    `mscdocument ${title};`,
    ...timings.comments.map((comment) => `/* ${printable(comment).replaceAll("*/", "* /")} */`),
    ...lines,
  ];
  const basicChart = (name: string, msc: Msc): string[] => [
    "",
    `msc ${name};`,
    ...new BasicChart(msc, vocabulary, timings).lines(),
    "endmsc;",
  ];

  const charts = [...edges.keys()].filter((node) => !nodes[node]!.isJunction);
  const isStraight = end !== undefined && [...edges.values()].every((next) => next.length <= 1);
  if (isStraight && charts.length <= 1 && timings.ofNodes.size === 0)
    return document(basicChart(title, nodes[charts[0] ?? -1]?.msc ?? EMPTY_MSC));

  // The copies of a referenced chart, or of the body of a counted loop, share one definition.
  const namer = new Namer();
  const definitions = new Map<string, { name: string; lines: string[] }>();
  const chartOf = ({ name, span, msc }: HmscNode): string => {
    const key = `${span.source.name}:${span.start}:${basicChart("", msc).join("")}`;
    if (!definitions.has(key)) {
      const word = namer.name(spell(name));
      definitions.set(key, { name: word, lines: basicChart(word, msc) });
    }
    return definitions.get(key)!.name;
  };

  const statements = [...labels].flatMap(([position, label]) => {
    const node = nodes[position]!;
    const next = edges.get(position)!.map(labelOf);
    const connection = next.length === 0 ? [] : [`connect ${next.join(", ")}`];
    const condition = conditionOf(node);
    if (position === 0 && node.isJunction) return `${["initial", ...connection].join(" ")};`;

    const clauses = (timings.ofNodes.get(position) ?? []).map((clause) => `${clause};`);
    const content = node.isJunction
      ? [condition ?? (next.length === 0 ? "reference empty" : [])].flat()
      : [`reference ${chartOf(node)}`];
    return `${label}: ${[...content, ...clauses, ...connection].join(" ").replace(/;$/, "")};`;
  });
  const start = nodes[0]!.isJunction ? [] : ["initial connect L0;"];
  const final = end === undefined ? [] : [`${labelOf(end)}: final;`];
  return document([
    "",
    `msc ${namer.name(title)};`,
    ...[...start, ...statements, ...final].map((line) => `  ${line}`),
    "endmsc;",
    ...[...definitions.values()].flatMap(({ lines }) => lines),
  ]);
}

/** A choice in a graph that has no guards is named after its nodes, which needs no saying. */
function conditionOf({ branch }: HmscNode): string | undefined {
  if (branch === undefined || branch.guard === "") return undefined;
  return `condition ${spell(branch.isBypass ? `not ${branch.guard}` : branch.guard)}`;
}

class BasicChart {
  private readonly numbers = new Map<number, number>();
  private readonly labels = new Map<number, string>();
  /** For each event, those that it is said to come before. */
  private readonly orders: number[][];
  private readonly lifelines: Map<string, number[][]>;
  private readonly copies = new Map<MscEvent, number[]>();

  constructor(
    private readonly msc: Msc,
    private readonly vocabulary: Vocabulary,
    private readonly timings: Timings,
  ) {
    const { events, predecessors } = msc;
    this.lifelines = lifelinesOf(msc);
    this.orders = events.map(() => []);
    events.forEach((event, position) =>
      this.copies.set(event, [...(this.copies.get(event) ?? []), position]),
    );

    for (const stretch of [...this.lifelines.values()].flat()) {
      const members = new Set(stretch);
      for (const event of stretch) {
        for (const earlier of predecessors[event]!) {
          if (!members.has(earlier) && events[earlier]!.agent === events[event]!.agent) continue;
          this.orders[earlier]!.push(event);
          this.labelOf(event);
        }
      }
    }
    for (const position of events.keys()) this.timesOf(position);
  }

  lines(): string[] {
    const { agents } = this.vocabulary;
    const stretchLines = (stretch: readonly number[]): string[] => {
      const lines = stretch.flatMap((event) => this.eventLines(event));
      return stretch.length === 1
        ? lines
        : ["concurrent;", ...lines.map((line) => `  ${line}`), "endconcurrent;"];
    };
    const instances = [...agents].flatMap(([agent, word]) => [
      `${word}: instance;`,
      ...(this.lifelines.get(agent) ?? []).flatMap(stretchLines).map((line) => `  ${line}`),
      "endinstance;",
    ]);
    return [...Array.from(agents.values(), (word) => `inst ${word};`), ...instances].map(
      (line) => `  ${line}`,
    );
  }

  private eventLines(position: number): string[] {
    const later = this.orders[position]!.map((event) => this.labelOf(event));
    const times = this.timesOf(position);
    return [
      ...(this.labels.has(position) ? [`label ${this.labelOf(position)};`] : []),
      `${this.eventText(position)}${later.length === 0 ? "" : ` before ${later.join(", ")}`};`,
      ...(times.length === 0 ? [] : [`time ${times.join(", ")};`]),
    ];
  }

  private timesOf(position: number): string[] {
    const event = this.msc.events[position]!;
    return (this.timings.ofEvents.get(event) ?? []).map(({ target, intervals }) => {
      if (target === undefined) return intervals;
      const copies = this.copies.get(target)!;
      return `${this.labelOf(copies[this.copies.get(event)!.indexOf(position)] ?? copies[0]!)} ${intervals}`;
    });
  }

  private labelOf(event: number): string {
    if (!this.labels.has(event)) this.labels.set(event, `e${this.labels.size}`);
    return this.labels.get(event)!;
  }

  private eventText(position: number): string {
    const event = this.msc.events[position]!;
    const name = this.vocabulary.labels.get(event.name)!;
    if (isPassing(event)) {
      const partner = this.msc.partners[position]!;
      const number = this.numbers.get(partner) ?? this.numbers.size;
      if (!this.numbers.has(partner)) this.numbers.set(position, number);
      const peer = partner === UNPAIRED ? undefined : this.vocabulary.agents.get(event.peer);
      return event.kind === "send"
        ? `out ${name},${number} to ${peer ?? "lost"}`
        : `in ${name},${number} from ${peer ?? "found"}`;
    }

    switch (event.kind) {
      case "do":
        return `action '${name}'`;
      case "set":
        return `starttimer ${name}${event.duration === undefined ? "" : ` [${numeral(event.duration)}]`}`;
      case "reset":
        return `stoptimer ${name}`;
      case "timeout":
        return `timeout ${name}`;
    }
  }
}
