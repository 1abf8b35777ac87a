// The initiator and the responder of overlapping transactions, each as two automata.
import type { Port } from "../../../machine/machine.js";
import { widthOf } from "../../../machine/types.js";
import type { Watch } from "../../../text/limits.js";
import type { Span } from "../../../text/source.js";
import type { Channels } from "../../data/channels.js";
import type { Connections } from "../endpoints.js";
import type { Defeat, Protocol, ProtocolEvent } from "../game.js";
import { keyType, largestKey } from "../machine/keys.js";
import { protocolOf } from "../protocol.js";
import { mainView, transactionView, type Division } from "./division.js";
import { refuse } from "./refusal.js";

export interface Role extends Pick<Division, "agent" | "key" | "most"> {
  readonly span: Span;
  /** An opening signal stands here for its whole transaction. */
  readonly main: Protocol;
  /** Its first place has the opening signals, and it is over at a place without events. */
  readonly transaction: Protocol;
  readonly openers: ReadonlySet<Port>;
  /** All that pass within transactions. */
  readonly ports: ReadonlySet<Port>;
}

export interface Roles {
  readonly initiator: Role;
  readonly responder: Role;
}

export function roleOf(division: Division, ports: Connections["ports"], watch: Watch): Role | Defeat {
  const transaction = protocolOf(transactionView(division), ports, watch);
  if ("kind" in transaction) return transaction;
  expectClearEnd(transaction);

  const main = protocolOf(mainView(division), ports, watch);
  if ("kind" in main) return main;

  const { agent, scenario, key } = division;
  const openers = new Set(transaction.places[0]!.events.map(({ port }) => port));
  const within = new Set(eventsOf(transaction).map(({ port }) => port));
  const openingNodes = new Set([...division.openers].map((node) => scenario.nodes[node]!.name));
  const stray = eventsOf(main).find(
    ({ port, node }) => within.has(port) && !(openers.has(port) && openingNodes.has(node)),
  );
  if (stray) {
    refuse(
      stray.span,
      `'${stray.port.signal}' passes both within transactions of ${agent} and here, outside them`,
      `if a transaction begins with '${stray.node}', list that node in 'overlap'`,
    );
  }
  const span = scenario.overlap?.span ?? transaction.places[0]!.span;
  // A narrow key allows fewer. Those that the converter makes up are never negative.
  const type = key === undefined ? undefined : keyType([...within][0]!, key);
  const keys = type && (division.opens === "send" ? 2 ** widthOf(type) : largestKey(type) + 1);
  const most = Math.min(division.most, keys ?? 1);
  return { agent, key, most, span, main, transaction, openers, ports: within };
}

export function eventsOf({ places }: Protocol): ProtocolEvent[] {
  return places.flatMap(({ events }) => events);
}

export function isKeyed({ initiator, responder }: Roles, port: Port): boolean {
  return initiator.ports.has(port) || responder.ports.has(port);
}

/** What a slot holds belongs to its transaction alone. */
export function expectSeparateChannels(roles: Roles, { passages }: Channels): void {
  const channelsOf = (port: Port): unknown[] => passages.get(port)!.shares.map(({ channel }) => channel);
  const keyed = [...roles.initiator.ports, ...roles.responder.ports];
  const owners = new Map(
    keyed.flatMap((port) => channelsOf(port).map((channel) => [channel, port] as const)),
  );

  for (const { port, span } of [roles.initiator, roles.responder].flatMap(({ main }) => eventsOf(main))) {
    const other = isKeyed(roles, port) ? undefined : channelsOf(port).find((channel) => owners.has(channel));
    if (other === undefined) continue;
    refuse(
      span,
      `'${port.signal}' is outside the transactions, but is joined to '${owners.get(other)!.signal}', ` +
        "which is within one",
      "what passes within a transaction on one side must do so on the other: see the nodes that 'overlap' lists",
    );
  }
}

function expectClearEnd({ agent, places }: Protocol): void {
  const unclear = places.slice(1).find(({ stop, events }) => stop !== "no" && events.length > 0);
  if (unclear === undefined) return;

  const { span, node, port } = unclear.events[0]!;
  refuse(
    span,
    `a transaction of ${agent} may end before this '${port.signal}' or go on with it, so nothing shows when it is over`,
    `if '${node}' begins a transaction of its own, list it in 'overlap'; otherwise end each branch with a signal`,
  );
}
