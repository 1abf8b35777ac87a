// The ways in which the lifelines of a node can disagree beyond repair, each explained by its lines.
import { widthOf } from "../machine/types.js";
import { arrowText, CONVERTER, type MessageEvent, type Scenario } from "../scenario/scenario.js";
import { lineOf, type Span } from "../text/source.js";
import type { Channel } from "./data/channels.js";
import { lossesOf, obstacleOf } from "./data/flows.js";
import { messagesIn, type PairedNode, type Traffic, type Use } from "./pairing.js";
import { portIn, type Ports } from "./ports.js";
import type { Wait } from "./waits.js";

export interface Conflict {
  readonly node: string;
  readonly cause: string;
  readonly evidence: readonly { readonly span: Span; readonly message: string }[];
}

const MOST_LINES = 8;

/** Data that would have to be invented, or would be lost. */
export function unpairedData(
  paired: PairedNode,
  traffic: ReadonlyMap<Channel, Traffic>,
  ports: Ports,
  scenario: Scenario,
): Conflict[] {
  const node = paired.node.name;
  const faults = new Map<MessageEvent, string>();
  for (const event of messagesIn(paired)) {
    const fault = scenario.data.has(event.signal) && !event.again && faultOf(event, paired, ports, scenario);
    if (fault) faults.set(event, fault);
  }
  if (faults.size === 0) return [];

  const conflicts: Conflict[] = [];
  for (const [channel, { send, receive }] of traffic) {
    const uses = [...send, ...receive];
    const isReshaped = send.length > 0 && receive.length > 0 && uses.some(({ share }) => share.count > 1);
    const faulty = uses.filter(({ event }) => faults.has(event) && !isPairedIn(channel, event, paired));
    if (!isReshaped || faulty.length === 0) continue;

    conflicts.push({ node, ...imbalance(channel, send, receive) });
    for (const { event } of faulty) faults.delete(event);
  }

  const groups = groupBy(faults, ([event, cause]) => `${arrowText(event)} ${cause}`);
  for (const group of groups.values()) {
    const [event, cause] = group[0]!;
    const message = loneliness(event, paired.shares.has(event) || isObstructed(event, ports, scenario));
    conflicts.push({ node, cause, evidence: group.map(([{ span }]) => ({ span, message })) });
  }
  return conflicts;
}

function faultOf(
  event: MessageEvent,
  paired: PairedNode,
  ports: Ports,
  { droppable }: Scenario,
): string | undefined {
  const { flows } = ports;
  const port = portIn(ports, event);
  const { shares: possible, obstacle } = flows.passages.get(port)!;
  const shares = paired.shares.get(event) ?? [];
  if (obstacle !== undefined || shares.length === possible.length) return obstacle;

  const endpoint = flows.endpoints.get(port)!;
  if (event.kind === "send") return obstacleOf(endpoint, lossesOf(endpoint, shares, flows, droppable));

  const empty = possible.find((share) => share.channel.isData && !shares.includes(share));
  if (empty === undefined) return undefined;

  const sources = [...(flows.columns.get(empty.channel)![0]?.contents.keys() ?? [])].map(
    ({ signal }) => signal,
  );
  const source = sources.every((signal) => signal === event.signal)
    ? "it"
    : `the '${sources.join("' or '")}' that it needs`;
  return `the data '${event.signal}' is received, but nobody sends ${source}`;
}

function isPairedIn(channel: Channel, event: MessageEvent, { shares }: PairedNode): boolean {
  return shares.get(event)?.some((share) => share.channel === channel) ?? false;
}

/** Whether the other side has the signal, but a map keeps the two apart. */
function isObstructed(event: MessageEvent, ports: Ports, { maps }: Scenario): boolean {
  const { shares, obstacle } = ports.flows.passages.get(portIn(ports, event))!;
  const hasNamesake = (event.kind === "send" ? ports.outputs : ports.inputs).has(arrowText(event));
  return maps.length > 0 && obstacle !== undefined && (hasNamesake || shares.length > 0);
}

function loneliness({ kind, from, to }: MessageEvent, isMet: boolean): string {
  const [deed, peer, lacked] =
    kind === "send"
      ? [`${from} sends it to ${to}`, to, "receive"]
      : [`${to} expects it from ${from}`, from, "send"];
  if (isMet) return deed;
  return `${deed}, ${peer === CONVERTER ? "which only passes data on" : `whose own view has no ${lacked} left for it`}`;
}

function imbalance(
  { type }: Channel,
  sends: readonly Use[],
  receives: readonly Use[],
): Omit<Conflict, "node"> {
  const [measure, size] =
    typeof type === "string" && type !== "bool" ? ["bits", widthOf(type)] : ["values", 1];
  const amountOf = (uses: readonly Use[]): number =>
    size * uses.reduce((sum, { share }) => sum + share.count, 0);
  const evidence = [sends, receives].flatMap((side) =>
    Array.from(
      groupBy(side, ({ event }) => event.signal),
      ([signal, uses]) => {
        const { kind, from, to, span } = uses[0]!.event;
        const lines = uses.slice(0, MOST_LINES).map(({ event }) => lineOf(event.span));
        const times =
          uses.length === 1
            ? "once"
            : `${uses.length} times (lines ${lines.join(", ")}${uses.length > MOST_LINES ? ", ..." : ""})`;
        return {
          span,
          message: `${kind === "send" ? from : to} ${kind}s '${signal}' ${times}: ${amountOf(uses)} ${measure}`,
        };
      },
    ),
  );
  return {
    cause: `the ${measure} do not add up: ${amountOf(sends)} are sent, but ${amountOf(receives)} are received`,
    evidence,
  };
}

export function deadlock(
  { node }: PairedNode,
  cycle: readonly Wait[],
  traffic: ReadonlyMap<Channel, Traffic>,
): Conflict {
  const agents = [...cycle, cycle[0]!].map(({ event }) => event.to);
  return {
    node: node.name,
    cause: `the agents wait in a cycle (${agents.join(" for ")}), and none of its signals may be sent ahead`,
    evidence: cycle.map(({ event, channel }) => {
      const send = completionOf(event, traffic.get(channel)!);
      const source =
        send.signal === event.signal
          ? `which ${send.from} sends`
          : `for which ${send.from} sends '${send.signal}'`;
      return {
        span: event.span,
        message: `${event.to} waits for '${event.signal}' (${channel.isData ? "data" : "never speculate"}), ${source} only on line ${lineOf(send.span)}`,
      };
    }),
  };
}

/** The send that brings the last unit of a receive. */
function completionOf(event: MessageEvent, { send, receive }: Traffic): MessageEvent {
  const upTo = receive.slice(0, receive.findIndex((use) => use.event === event) + 1);
  let wanted = upTo.reduce((sum, { share }) => sum + share.count, 0);
  return send.find(({ share }) => (wanted -= share.count) <= 0)!.event;
}

function groupBy<Item>(items: Iterable<Item>, keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}
