// Which events of a basic chart belong together: the two ends of a message, and those of a general ordering.
import type { Span } from "../../../text/source.js";
import { labelled, listIn, type Chart } from "./chart.js";
import { GATE_WARNING, type Lifelines, type Occurrence, type Step } from "./lifelines.js";

export interface Link {
  readonly isMessage: boolean;
  readonly from: Occurrence;
  readonly to: Occurrence;
  readonly span: Span;
}

/** Those outside of any inline expression. */
export function occurrencesIn(lifelines: Lifelines): Occurrence[] {
  return [...lifelines.values()].flat().flatMap((step) => (step.kind === "row" ? step.occurrences : []));
}

export function labelOf({ deed }: Occurrence): string {
  return "parameters" in deed && deed.parameters !== "" ? `${deed.name}(${deed.parameters})` : deed.name;
}

/** The instance at the other end of a message. */
export function peerOf({ deed }: Occurrence): string | undefined {
  return "peer" in deed && deed.peer.kind === "instance" ? deed.peer.name.text : undefined;
}

/** A `create` is written on one instance only. The other end becomes the first event of the new one. */
export function withBirths(chart: Chart, lifelines: Lifelines): Lifelines {
  const births = new Map<string, Step[]>();
  for (const { deed, agent, span } of occurrencesIn(lifelines)) {
    if (deed.kind !== "create" || deed.peer.kind !== "instance") continue;
    const child = deed.peer.name.text;
    if (!chart.instances.has(child) || child === agent) continue;

    if (!lifelines.has(child))
      chart.warn(
        span,
        `'${child}' does not share the expression that creates it, so its other events may come before this`,
      );
    const peer = { kind: "instance", name: { text: agent, span } } as const;
    const birth: Occurrence = {
      deed: { ...deed, kind: "receive", peer },
      agent: child,
      span,
      label: undefined,
      orders: [],
      timings: [],
    };
    listIn(births, child).push({ kind: "row", occurrences: [birth] });
  }
  const names = new Set([...lifelines.keys(), ...births.keys()]);
  return new Map(
    [...names].map((name) => [name, [...(births.get(name) ?? []), ...(lifelines.get(name) ?? [])]]),
  );
}

/** Of the messages with one sender, receiver, name and number, the first sent is the first received. */
export function messagesAmong(chart: Chart, occurrences: readonly Occurrence[]): Link[] {
  const channels = new Map<string, Occurrence[]>();
  for (const occurrence of occurrences) {
    const { deed, agent } = occurrence;
    if (!("peer" in deed)) continue;
    if (deed.peer.kind === "gate") chart.warn(deed.peer.span, GATE_WARNING);

    const peer = peerOf(occurrence);
    const ends = deed.kind === "receive" ? [peer, agent] : [agent, peer];
    if (peer === undefined) chart.arrows++;
    else listIn(channels, JSON.stringify([...ends, deed.name, deed.number])).push(occurrence);
  }

  return [...channels.values()].flatMap((channel) => {
    const sends = channel.filter(({ deed }) => deed.kind !== "receive");
    const receives = channel.filter(({ deed }) => deed.kind === "receive");
    chart.arrows += Math.max(sends.length, receives.length);
    for (const single of [...sends.slice(receives.length), ...receives.slice(sends.length)])
      warnOfSingle(chart, single);

    const links = sends
      .slice(0, receives.length)
      .map((from, k) => ({ isMessage: true, from, to: receives[k]!, span: from.span }));
    const sent = new Set(sends.map(labelOf));
    const swapped = links.find(({ from, to }) => labelOf(from) !== labelOf(to) && sent.has(labelOf(to)));
    if (swapped) {
      const message = `messages are matched by name and order, so this is read as '${labelOf(swapped.from)}'`;
      chart.warn(swapped.to.span, message, `number both ends of each, as in '${swapped.to.deed.name},1'`);
    }
    return links;
  });
}

function warnOfSingle(chart: Chart, occurrence: Occurrence): void {
  const { deed, span, agent } = occurrence;
  const peer = peerOf(occurrence)!;
  const [verb, fate] = deed.kind === "receive" ? ["send", "found"] : ["receive", "lost"];
  const outcome = `so '${deed.name}' is read as ${peer === agent ? "an action" : fate}`;
  if (chart.instances.has(peer))
    return chart.warn(
      span,
      `'${peer}' does not ${verb} this message in the same chart and operand, ${outcome}`,
    );
  chart.warn(
    span,
    `this chart has no instance '${peer}', ${outcome}`,
    chart.hint(peer, chart.instances.keys()),
  );
}

/** Those of the whole chart, by the event that states them. */
export function orderingsIn(chart: Chart, lifelines: Lifelines): Map<Occurrence, Link[]> {
  const everywhere = (steps: readonly Step[]): Occurrence[] =>
    steps.flatMap((step) =>
      step.kind === "row" ? step.occurrences : step.operands.flatMap(({ steps }) => everywhere(steps)),
    );
  const occurrences = [...lifelines.values()].flatMap(everywhere);
  const labels = new Map<string, Occurrence[]>();
  for (const occurrence of occurrences)
    if (occurrence.label) listIn(labels, occurrence.label.text).push(occurrence);

  const orderings = new Map<Occurrence, Link[]>();
  for (const occurrence of occurrences) {
    for (const { isBefore, other } of occurrence.orders) {
      if (other.kind !== "instance") {
        chart.warn(occurrence.span, "an ordering through a gate is passed over");
        continue;
      }
      const named = labelled(chart, labels, other.name);
      const [from, to] = isBefore ? [occurrence, named] : [named, occurrence];
      if (from && to)
        listIn(orderings, occurrence).push({ isMessage: false, from, to, span: other.name.span });
    }
  }
  return orderings;
}
