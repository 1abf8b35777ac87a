// Finds the transactions of a responder that has no key, from where its signals go to and come from.
import type { Port } from "../../../machine/machine.js";
import type { Channel, Channels } from "../../data/channels.js";
import type { Connections, Side } from "../endpoints.js";
import {
  innerNodes,
  messagesIn,
  openingOf,
  reach,
  transactionMessages,
  type Division,
  type Standing,
} from "./division.js";

export function inferDivision(
  side: Side,
  initiator: Division,
  ports: Connections["ports"],
  { passages }: Channels,
): Division {
  const channelsOf = (some: readonly Port[]): Channel[] =>
    some.flatMap((port) => passages.get(port)!.shares.map(({ channel }) => channel));
  const touched = side.scenario.nodes.map((_, node) =>
    channelsOf(messagesIn(side, node).map((message) => ports.get(message)!)),
  );
  const keyed = new Set(channelsOf(transactionMessages(initiator).map((message) => ports.get(message)!)));
  const opening = new Set(
    channelsOf([...initiator.openers].map((node) => ports.get(openingOf(initiator, node))!)),
  );
  const touching = (channels: ReadonlySet<Channel>): boolean[] =>
    touched.map((own) => own.some((channel) => channels.has(channel)));

  const isKeyed = touching(keyed);
  const openers = new Set(side.scenario.overlap?.openers ?? likelyOpeners(side, isKeyed, touching(opening)));
  const early = nodesBefore(side, (node) => openers.has(node));
  const standings = touched.map((channels, node): Standing => {
    if (isKeyed[node]) return "inside";
    return channels.length > 0 || early.has(node) ? "outside" : "neutral";
  });
  const inner = innerNodes(side, openers, standings);
  return { ...side, opens: "receive", openers, inner, key: undefined, most: 1 };
}

/** The first keyed nodes on any path, and their alternatives that get something of an opening signal. */
function likelyOpeners(side: Side, isKeyed: readonly boolean[], isOpening: readonly boolean[]): number[] {
  const { nodes, start } = side.scenario;
  const early = nodesBefore(side, (node) => isKeyed[node]!);
  const firsts = [start, ...[...early].flatMap((node) => nodes[node]!.successors)];
  const openers = new Set(firsts.filter((node) => isKeyed[node]));
  for (const opener of openers) {
    const alternatives = nodes.flatMap(({ successors }) => (successors.includes(opener) ? successors : []));
    for (const node of alternatives) if (isOpening[node]) openers.add(node);
  }
  return [...openers];
}

function nodesBefore(side: Side, isBarrier: (node: number) => boolean): Set<number> {
  const { start } = side.scenario;
  return reach(side, isBarrier(start) ? [] : [start], (node) => !isBarrier(node));
}
