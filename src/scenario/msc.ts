// A basic message sequence chart: events in a partial order, and the messages that pair them.
import type { Edge } from "../machine/machine.js";
import type { Span } from "../text/source.js";

/** The other end of a lost or a found message. */
export const OUTSIDE = "(outside)";

/** The partner of an event that has none. */
export const UNPAIRED = -1;

export interface Msc {
  /** As far as the source has an order, in that one. */
  readonly events: readonly MscEvent[];
  /** For each event, those drawn directly before it: on its lifeline, or by an explicit ordering. Not its send. */
  readonly predecessors: readonly (readonly number[])[];
  /** For each event, the other end of its message. */
  readonly partners: readonly number[];
}

/** A chart that is referred to twice has the same event objects in both places. */
export type MscEvent = {
  readonly agent: string;
  /** The message's label, or the name of the action or timer. */
  readonly name: string;
  readonly span: Span;
  readonly edge?: Edge | undefined;
} & (
  | {
      readonly kind: "send" | "receive";
      /** `OUTSIDE` exactly if the event is unpaired. Never the agent itself: such a message is an action. */
      readonly peer: string;
      /** Where the label can be extended. */
      readonly labelEnd?: Gap | undefined;
    }
  /** In the diagram's units of time. */
  | { readonly kind: "set"; readonly duration: number | undefined }
  | { readonly kind: "reset" | "timeout" | "do" }
);

export type Passing = MscEvent & { readonly kind: "send" | "receive" };

/** A place in the source where a repair may write. */
export interface Gap {
  /** Empty. */
  readonly at: Span;
  /** Written first: the `else` that a new branch needs, or the colon that a label does. */
  readonly before?: string;
  /** What a new line begins with. Each is written as a line feed, this, and the statement. */
  readonly indent?: string;
  /** A change elsewhere that goes with it, as of `opt` to `alt`. */
  readonly rewrite?: { readonly span: Span; readonly text: string };
}

export const EMPTY_MSC: Msc = { events: [], predecessors: [], partners: [] };

export function isPassing(event: MscEvent): event is Passing {
  return event.kind === "send" || event.kind === "receive";
}

export function endsOf({ kind, agent, peer }: Passing): { from: string; to: string } {
  return kind === "send" ? { from: agent, to: peer } : { from: peer, to: agent };
}

/** One arrow. From a participant to itself it is an action. */
export function arrowMsc(from: string, to: string, name: string, span: Span, labelEnd?: Gap): Msc {
  const send: MscEvent = { kind: "send", agent: from, peer: to, name, span, labelEnd };
  const receive: MscEvent = { kind: "receive", agent: to, peer: from, name, span, labelEnd };
  if (from === to) return from === OUTSIDE ? EMPTY_MSC : eventMsc({ kind: "do", agent: from, name, span });
  if (from === OUTSIDE || to === OUTSIDE) return eventMsc(to === OUTSIDE ? send : receive);
  return { events: [send, receive], predecessors: [[], []], partners: [1, 0] };
}

export function eventMsc(event: MscEvent): Msc {
  return { events: [event], predecessors: [[]], partners: [UNPAIRED] };
}

/** Side by side: no event of one part is ordered with any of another. */
export function inParallel(parts: readonly Msc[]): Msc & { readonly predecessors: number[][] } {
  const whole = { events: [] as MscEvent[], predecessors: [] as number[][], partners: [] as number[] };
  for (const { events, predecessors, partners } of parts) {
    const offset = whole.events.length;
    events.forEach((event, position) => {
      whole.events.push(event);
      whole.predecessors.push(predecessors[position]!.map((earlier) => earlier + offset));
      whole.partners.push(partners[position] === UNPAIRED ? UNPAIRED : partners[position]! + offset);
    });
  }
  return whole;
}

/** One below the other, joined lifeline by lifeline. */
export function inSequence(parts: readonly Msc[]): Msc {
  const whole = inParallel(parts);
  const lowest = new Map<string, number[]>();
  let offset = 0;
  for (const { events, predecessors } of parts) {
    const covered = new Set<number>();
    events.forEach(({ agent }, position) => {
      const above = predecessors[position]!.filter((earlier) => events[earlier]!.agent === agent);
      for (const earlier of above) covered.add(earlier);
      if (above.length > 0) return;
      for (const earlier of lowest.get(agent) ?? []) whole.predecessors[offset + position]!.push(earlier);
    });

    for (const { agent } of events) lowest.set(agent, []);
    events.forEach(
      ({ agent }, position) => covered.has(position) || lowest.get(agent)!.push(offset + position),
    );
    offset += events.length;
  }
  return whole;
}

/** What has to happen directly before an event: its predecessors, and the send of a message that it receives. */
export function causesOf({ events, predecessors, partners }: Msc, position: number): readonly number[] {
  const hasSend = events[position]!.kind === "receive" && partners[position] !== UNPAIRED;
  return hasSend ? [partners[position]!, ...predecessors[position]!] : predecessors[position]!;
}

/** A message as findings name it. */
export function arrowOf(event: Passing): string {
  const { from, to } = endsOf(event);
  return `${from} -> ${to}: ${event.name}`;
}

/** An event as a phrase: "Client sends 'login' to Server". */
export function describeEvent(event: MscEvent): string {
  const { agent, name } = event;
  switch (event.kind) {
    case "send":
      return `${agent} sends '${name}' to ${event.peer}`;
    case "receive":
      return `${agent} receives '${name}' from ${event.peer}`;
    case "do":
      return `${agent} does '${name}'`;
    case "set":
      return `${agent} starts the timer '${name}'`;
    case "reset":
      return `${agent} stops the timer '${name}'`;
    case "timeout":
      return `${agent}'s timer '${name}' runs out`;
  }
}
