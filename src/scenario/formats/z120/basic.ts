// The lifelines of a basic chart as drawings, with references and fragments between them.
import { fail } from "../../../text/diagnostics.js";
import { joinSpans, lineOf, textOf, type Span } from "../../../text/source.js";
import type { Drawing, Fragment, Item, Operand, Reference } from "../../diagram.js";
import { EMPTY_MSC, OUTSIDE, UNPAIRED, type MscEvent } from "../../msc.js";
import { listIn, type Chart } from "./chart.js";
import { fragmentOf, regionOf } from "./expressions.js";
import { firstCopy, layOut, type Shared } from "./layout.js";
import { lifelinesOf, type Lifelines, type Occurrence, type Row } from "./lifelines.js";
import {
  labelOf,
  messagesAmong,
  occurrencesIn,
  orderingsIn,
  peerOf,
  withBirths,
  type Link,
} from "./links.js";
import type { BasicStatement } from "./statements.js";
import { numberOf } from "./times.js";

type Orderings = ReadonlyMap<Occurrence, readonly Link[]>;

export function readBasic(chart: Chart, statements: readonly BasicStatement[]): void {
  const known = chart.file.problems.length;
  const lifelines = lifelinesOf(chart, statements);
  if (chart.file.problems.length > known) return;

  const items = itemsOf(chart, lifelines, orderingsIn(chart, lifelines));
  for (const item of items) chart.definition.body.push(item);
  if (items.length === 0) chart.definition.body.push({ kind: "drawing", msc: EMPTY_MSC, span: chart.span });
}

function itemsOf(chart: Chart, written: Lifelines, orderings: Orderings): Item[] {
  const lifelines = withBirths(chart, written);
  const occurrences = occurrencesIn(lifelines);
  const here = new Set(occurrences);
  const links = [
    ...messagesAmong(chart, occurrences),
    ...occurrences.flatMap((one) => orderings.get(one) ?? []),
  ];
  const { shared, heights } = layOut(
    lifelines,
    links.filter(({ from, to }) => here.has(from) && here.has(to)),
  );

  const bands = Array.from({ length: shared.length + 1 }, () => ({ rows: [] as Row[], links: [] as Link[] }));
  const levels = new Map<Occurrence, number>();
  for (const row of [...lifelines.values()].flat().filter((step) => step.kind === "row")) {
    bands[heights.get(row)!]!.rows.push(row);
    for (const occurrence of row.occurrences) levels.set(occurrence, heights.get(row)!);
  }
  for (const link of links) {
    const [from = NaN, to = NaN] = [levels.get(link.from), levels.get(link.to)];
    if (from === to) bands[from]!.links.push(link);
    else if (link.from.agent !== link.to.agent || !(from < to)) warnOfCrossing(chart, link);
  }

  return bands.flatMap(({ rows, links }, height) => [
    ...(rows.length > 0 ? [drawingOf(chart, rows, links)] : []),
    ...(height < shared.length ? [sharedItem(chart, shared[height]!, orderings)] : []),
  ]);
}

function warnOfCrossing(chart: Chart, { isMessage, span, from, to }: Link): void {
  const outcome =
    isMessage && from.agent !== to.agent
      ? `so it is read as lost here, and as found on line ${lineOf(to.span)}`
      : "so it orders nothing";
  chart.warn(
    span,
    `this ${isMessage ? "message" : "ordering"} crosses a reference or an inline expression, ${outcome}`,
  );
}

function sharedItem(chart: Chart, shared: Shared, orderings: Orderings): Fragment | Reference {
  const { head, span, operands } = firstCopy(shared);
  const copies = [...shared.values()];
  const odd = copies.find((copy) => copy.operands.length !== operands.length);
  if (odd)
    fail(
      odd.span,
      `this copy has ${odd.operands.length} operands, but the one on line ${lineOf(span)} has ${operands.length}`,
    );
  const boundsOf = ({ head }: (typeof copies)[number]): string =>
    head.kind === "begin" ? head.bounds.map(({ text }) => text).join() : "";
  const unlike = copies.find((copy) => boundsOf(copy) !== boundsOf(copies[0]!));
  if (unlike)
    chart.warn(
      unlike.span,
      `the copies of this loop have different bounds, and those on line ${lineOf(span)} are taken`,
    );

  const operandAt = ({ span }: { span: Span }, k: number): Operand => ({
    guard: [...new Set(copies.flatMap(({ operands }) => operands[k]!.guards))].join(" and "),
    span,
    body: itemsOf(
      chart,
      new Map([...shared].map(([name, { operands }]) => [name, operands[k]!.steps])),
      orderings,
    ),
  });
  const region =
    head.kind === "begin"
      ? fragmentOf(chart, head, operands.map(operandAt))
      : regionOf(chart, head, span, [...shared.keys()]);

  // Each copy may repeat a time constraint.
  const timings = copies
    .flatMap(({ timings }) => timings)
    .map((timing) => [`${timing.side} ${textOf(timing.span)}`, timing] as const);
  chart.register({ region }, [head.label], [...new Map(timings).values()]);
  return region;
}

/** The rows of each instance are together, and in their order. */
function drawingOf(chart: Chart, rows: readonly Row[], links: readonly Link[]): Drawing {
  const isReceive = ({ deed }: Occurrence): number => Number(deed.kind === "receive");
  const occurrences = rows
    .flatMap((row) => row.occurrences)
    .sort((a, b) => a.span.start - b.span.start || isReceive(a) - isReceive(b));
  const positions = new Map(occurrences.map((occurrence, position) => [occurrence, position]));
  const earlier = new Map<Occurrence, Occurrence[]>();
  rows.forEach((row, k) => {
    const above = rows[k - 1]?.occurrences ?? [];
    for (const occurrence of row.occurrences)
      if (above[0]?.agent === occurrence.agent) earlier.set(occurrence, [...above]);
  });

  const partners = occurrences.map(() => UNPAIRED);
  const names = occurrences.map(labelOf);
  for (const { isMessage, from, to } of links) {
    const [send, receive] = [positions.get(from)!, positions.get(to)!];
    if (isMessage) names[receive] = names[send]!;
    if (isMessage && from.agent !== to.agent) [partners[send], partners[receive]] = [receive, send];
    else listIn(earlier, to).push(from);
  }

  const events = occurrences.map((occurrence, k) => {
    const event = eventOf(chart, occurrence, names[k]!, partners[k] !== UNPAIRED);
    chart.register({ event }, [occurrence.label], occurrence.timings);
    return event;
  });
  const predecessors = occurrences.map((occurrence) =>
    [...new Set(earlier.get(occurrence))].map((one) => positions.get(one)!),
  );
  return {
    kind: "drawing",
    msc: { events, predecessors, partners },
    span: joinSpans(events[0]!.span, events.at(-1)!.span),
  };
}

function eventOf(chart: Chart, occurrence: Occurrence, name: string, isPaired: boolean): MscEvent {
  const { agent, span, deed } = occurrence;
  if ("peer" in deed) {
    const peer = peerOf(occurrence);
    if (peer === agent) return { kind: "do", agent, name, span };
    return {
      kind: deed.kind === "receive" ? "receive" : "send",
      agent,
      name,
      span,
      peer: isPaired ? peer! : OUTSIDE,
    };
  }
  if (deed.kind !== "set") return { kind: deed.kind, agent, name, span };

  const [least = 0, most = Infinity] = deed.duration.map(({ text }) =>
    text === "" ? undefined : numberOf(text),
  );
  const isExact = least === most && least >= 0 && least < Infinity;
  if (!isExact && (least !== 0 || most !== Infinity))
    chart.warn(span, "this duration is not one number, so the timer is read as running for any time");
  return { kind: "set", agent, name, span, duration: isExact ? least : undefined };
}
