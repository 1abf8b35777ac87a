// Pairs the sends and receives of a node's views, which sorts its signals into shared, input and output.
//
// Roychoudhury, Thiagarajan, Tran and Zvereva, "Automatic generation of protocol converters from scenario-based
// specifications", section 4.1. Here the k-th unit that is put into a channel pairs with the k-th that is taken out.
import {
  eventsIn,
  isMessage,
  type ChartEvent,
  type MessageEvent,
  type ScenarioNode,
} from "../scenario/scenario.js";
import type { Channel, Share } from "./data/channels.js";
import { possibleShares, type Ports } from "./ports.js";

export interface PerformedNode {
  readonly node: ScenarioNode;
  /** What each agent performs, for those that perform anything. */
  readonly lifelines: ReadonlyMap<string, readonly ChartEvent[]>;
}

export interface PairedNode extends PerformedNode {
  /** For each message that is shared, what it puts into channels or takes from them in this node. Never empty. */
  readonly shares: ReadonlyMap<ChartEvent, readonly Share[]>;
}

export interface Use {
  readonly event: MessageEvent;
  readonly share: Share;
}

/** The messages of a node that could use one channel, in order. */
export type Traffic = Readonly<Record<MessageEvent["kind"], Use[]>>;

export type Role = "shared" | "input" | "output";

export function performedIn(node: ScenarioNode): PerformedNode {
  const lifelines = new Map<string, ChartEvent[]>();
  for (const view of node.views) {
    const events = eventsIn(view);
    if (events.length > 0) lifelines.set(view.agent, events);
  }
  return { node, lifelines };
}

export function trafficIn(node: PerformedNode, ports: Ports): Map<Channel, Traffic> {
  const traffic = new Map<Channel, Traffic>();
  for (const event of messagesIn(node)) {
    for (const share of possibleShares(ports, event)) {
      if (!traffic.has(share.channel)) traffic.set(share.channel, { send: [], receive: [] });
      traffic.get(share.channel)![event.kind].push({ event, share });
    }
  }
  return traffic;
}

/** Pairs the most messages after which a channel is empty again. */
export function pairSignals(node: PerformedNode, traffic: ReadonlyMap<Channel, Traffic>): PairedNode {
  const shares = new Map<ChartEvent, Share[]>();
  for (const { send: sends, receive: receives } of traffic.values()) {
    const pending: Use[] = [];
    for (let [sent, received, held] = [0, 0, 0]; ;) {
      const use = held > 0 ? receives[received++] : sends[sent++];
      if (use === undefined) break;

      pending.push(use);
      held += held > 0 ? -use.share.count : use.share.count;
      if (held !== 0) continue;

      for (const { event, share } of pending) shares.set(event, shares.get(event)?.concat(share) ?? [share]);
      pending.length = 0;
    }
  }
  return { ...node, shares };
}

export function messagesIn({ lifelines }: Pick<PairedNode, "lifelines">): MessageEvent[] {
  const messages: MessageEvent[] = [];
  for (const events of lifelines.values())
    for (const event of events) if (isMessage(event)) messages.push(event);
  return messages;
}

export function roleOf(event: MessageEvent, { shares }: PairedNode): Role {
  if (shares.has(event)) return "shared";
  return event.kind === "send" ? "input" : "output";
}
