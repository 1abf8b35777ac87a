// Finds the message that a user means by a label, an arrow, a chart and a label, or a line.
import { failUsage } from "../../text/diagnostics.js";
import { lineOf } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Hmsc } from "../hmsc.js";
import { arrowOf, endsOf, OUTSIDE, UNPAIRED, type Passing } from "../msc.js";
import { wordFor } from "../spelling.js";

const MOST_LISTED = 20;

export interface NamedMessage {
  /** Its send, or the receive of a found message. */
  readonly event: Passing;
  /** Z.120 gives each end a line of its own. */
  readonly lines: readonly number[];
  /** Where `event` stands: in several places if its chart is referred to twice. */
  readonly places: { readonly node: number; readonly position: number }[];
}

export function messageNamed(hmsc: Hmsc, name: string): NamedMessage {
  const messages = messagesOf(hmsc);
  const matches =
    readingsOf(hmsc, name.trim().normalize("NFC"))
      .map((isMeant) => messages.filter(isMeant))
      .find(({ length }) => length > 0) ?? [];

  const [match] = matches;
  if (match === undefined) {
    const labels = messages.map(({ event }) => event.name);
    const hints = [didYouMean(name, labels), messages.length > 0 && `the messages are ${listOf(messages)}`];
    failUsage(`the diagram has no message '${name}'`, hints.filter(Boolean).join(" ") || undefined);
  }
  if (matches.length > 1)
    failUsage(
      `'${name}' names ${matches.length} messages`,
      `give the line or the arrow of one: ${listOf(matches)}`,
    );
  if (match.event.peer === OUTSIDE)
    failUsage(`${listOf(matches)} has only one end in the diagram, and a discord needs both`);
  return match;
}

function messagesOf({ nodes }: Hmsc): NamedMessage[] {
  const messages = new Map<Passing, NamedMessage>();
  nodes.forEach(({ msc: { events, partners } }, node) =>
    events.forEach((event, position) => {
      if (event.kind !== "send" && (event.kind !== "receive" || partners[position] !== UNPAIRED)) return;
      const lines = [event, events[partners[position]!] ?? event].map(({ span }) => lineOf(span));
      if (!messages.has(event)) messages.set(event, { event, lines, places: [] });
      messages.get(event)!.places.push({ node, position });
    }),
  );
  return [...messages.values()];
}

/** The first that fits any message counts. A line comes first, since it is the name that every message has. */
function readingsOf({ nodes }: Hmsc, name: string): ((message: NamedMessage) => boolean)[] {
  const squeezed = (text: string): string => text.replace(/\s/g, "");
  const arrow = squeezed(name);
  return [
    ({ lines }) => lines.some((line) => String(line) === name),
    ({ event }) => event.name === name,
    ({ event }) => squeezed(arrowOf(event)) === arrow,
    ({ event, places }) => places.some(({ node }) => `${nodes[node]!.name}.${event.name}` === name),
    ({ event }) => squeezed(Object.values(endsOf(event)).join("->")) === arrow,
    ({ event }) => wordFor(event.name) === name,
  ];
}

function listOf(messages: readonly NamedMessage[]): string {
  const shown = messages
    .slice(0, MOST_LISTED)
    .map(({ event, lines }) => `'${arrowOf(event)}' (line ${lines[0]})`);
  return (
    shown.join(", ") + (messages.length > MOST_LISTED ? ` and ${messages.length - MOST_LISTED} more` : "")
  );
}
