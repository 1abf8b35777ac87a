// The ports of agents that are each described alone: what each carries, and who is at its far end.
import type { Port } from "../../machine/machine.js";
import { carriedBy, typeText, type DataType } from "../../machine/types.js";
import type { Glue } from "../../scenario/glue.js";
import {
  arrowText,
  CONVERTER,
  eventsIn,
  isMessage,
  type ChartEvent,
  type MessageEvent,
  type Scenario,
  type ScenarioNode,
} from "../../scenario/scenario.js";
import { fail, failOnAny, type Problem } from "../../text/diagnostics.js";
import { baseName } from "../../text/source.js";
import { didYouMean } from "../../text/suggest.js";
import type { Endpoint } from "../data/channels.js";

/** A scenario of which only one agent's lifeline counts. */
export interface Side {
  readonly agent: string;
  readonly scenario: Scenario;
}

export interface Connections {
  readonly endpoints: readonly Endpoint[];
  readonly ports: ReadonlyMap<MessageEvent, Port>;
}

export function performedIn({ views }: ScenarioNode, agent: string): ChartEvent[] {
  const view = views.find((candidate) => candidate.agent === agent);
  return view ? eventsIn(view) : [];
}

/** `data` is what the glue file declares, for the views that leave a signal undeclared. */
export function connect(sides: readonly Side[], data: Glue["data"]): Connections {
  const messages = new Map(sides.map((side) => [side, messagesOf(side)]));
  const types = typesOf(messages, data);
  const problems: Problem[] = [];
  const endpoints = new Map<string, Endpoint>();
  const ports = new Map<MessageEvent, Port>();

  for (const [side, events] of messages) {
    const partners = partnersOf(side, events, sides, problems);
    for (const event of events) {
      const { kind, from, to, signal, span, again = false } = event;
      const declared = types.get(side)!.get(signal);
      const name = `${kind} ${arrowText(event)}`;
      const known = endpoints.get(name) ?? {
        kind,
        port: { from, to, signal, carries: carriedBy(declared) },
        declared,
        partner: partners.get(peerOf(event))!,
        span,
        repeats: false,
      };
      endpoints.set(name, { ...known, repeats: known.repeats || again });
      ports.set(event, known.port);
    }
  }

  failOnAny(problems);
  return { endpoints: [...endpoints.values()], ports };
}

function messagesOf({ agent, scenario }: Side): MessageEvent[] {
  const { agents, nodes, span } = scenario;
  if (!agents.includes(agent)) {
    const hint = didYouMean(agent, agents) ?? `its agents are ${agents.join(", ")}`;
    fail(span, `this is given as the view of '${agent}', but has no such agent`, hint);
  }

  const messages = nodes.flatMap((node) => performedIn(node, agent).filter(isMessage));
  if (messages.length === 0) fail(span, `${agent} neither sends nor receives anything in its view`);
  return messages;
}

function peerOf({ kind, from, to }: MessageEvent): string {
  return kind === "send" ? to : from;
}

/** Of two agents, each may call the other what it likes, as its manual does. */
function partnersOf(
  side: Side,
  events: readonly MessageEvent[],
  sides: readonly Side[],
  problems: Problem[],
): Map<string, string> {
  const others = sides.filter((other) => other !== side).map(({ agent }) => agent);
  const peers = new Map(events.toReversed().map((event) => [peerOf(event), event.span]));
  peers.delete(CONVERTER);

  const partners = new Map([[CONVERTER, CONVERTER]]);
  for (const [peer, span] of peers) {
    partners.set(peer, others.length === 1 && peers.size === 1 ? others[0]! : peer);
    if (others.includes(partners.get(peer)!)) continue;

    const hint =
      didYouMean(peer, others) ?? `give its view too, or write '${CONVERTER}' if the glue stands in for it`;
    problems.push({ span, message: `${side.agent} talks to '${peer}', of which there is no view`, hint });
  }
  return partners;
}

/** Equal records of one signal become one type. Unequal ones are named after their agents. */
function typesOf(
  messages: ReadonlyMap<Side, readonly MessageEvent[]>,
  shared: Glue["data"],
): Map<Side, Map<string, DataType>> {
  const variants = new Map<string, Map<string, { type: DataType; sides: Set<Side> }>>();
  for (const [side, events] of messages) {
    for (const { signal, span } of events) {
      const [own, common] = [side.scenario.data.get(signal), shared.get(signal)];
      if (own && common && typeText(own) !== typeText(common)) {
        const place = baseName(span.source);
        fail(span, `'${signal}' is ${typeText(own)} in ${place}, but ${typeText(common)} in the glue file`);
      }

      const type = own ?? common;
      if (type === undefined) continue;
      const known = variants.get(signal) ?? new Map<string, { type: DataType; sides: Set<Side> }>();
      if (!known.has(typeText(type))) known.set(typeText(type), { type, sides: new Set() });
      variants.set(signal, known).get(signal)!.get(typeText(type))!.sides.add(side);
    }
  }

  const types = new Map(Array.from(messages.keys(), (side) => [side, new Map<string, DataType>()]));
  for (const [signal, known] of variants) {
    for (const { type, sides } of known.values()) {
      const isRivalled = known.size > 1 && typeof type === "object" && type.kind === "record";
      const named = isRivalled ? { ...type, name: `${[...sides][0]!.agent} ${signal}` } : type;
      for (const side of sides) types.get(side)!.set(signal, named);
    }
  }
  return types;
}
