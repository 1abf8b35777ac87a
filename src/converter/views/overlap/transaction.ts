// The game of one transaction, whose strategy every slot runs.
import type { Port } from "../../../machine/machine.js";
import type { Channel, Channels, Passage } from "../../data/channels.js";
import type { Game, Monitor, Place, Protocol, ProtocolEvent, Stance, Turn } from "../game.js";
import type { Solved } from "../machine/choices.js";
import type { Role, Roles } from "./roles.js";

export interface Transaction extends Solved {
  /** Where transactions wait for room at the responder: what the responder is taken to send when there is some. */
  readonly gate: Port | undefined;
  /** The turns in which the initiator begins one. */
  readonly openings: readonly Turn[];
  /** By their stances: all that follow an opening. */
  readonly phases: ReadonlyMap<number, Phase>;
}

export interface Phase {
  readonly stance: Stance;
  /** The slot waits here for a message or for room, and others are served. */
  readonly rests: boolean;
  readonly isOver: boolean;
  readonly isOpenAtInitiator: boolean;
  /** Once admitted, it is the next to be opened there. */
  readonly atResponder: "queued" | "admitted" | "open" | "closed";
}

export const UNSHARED: Passage = { shares: [], obstacle: undefined };

/** A port that only a game has. */
export function imaginaryPort({ agent }: Role, signal: string): Port {
  return { from: agent, to: agent, signal, carries: undefined };
}

export function imaginaryEvent(
  kind: ProtocolEvent["kind"],
  port: Port,
  { node, span }: Place,
  target: number,
): ProtocolEvent {
  return {
    kind,
    port,
    again: false,
    edge: undefined,
    before: [],
    after: [],
    node,
    begins: false,
    span,
    target,
    isImaginary: true,
  };
}

export function transactionGame(
  { initiator, responder }: Roles,
  flows: Channels,
  monitor: Monitor | undefined,
  gate: Port | undefined,
): Omit<Game, "isPrompt"> {
  const passages = new Map(
    [...initiator.ports, ...responder.ports].map((port) => [port, flows.passages.get(port)!]),
  );
  if (gate) passages.set(gate, UNSHARED);
  return {
    protocols: [
      initiator.transaction,
      gate ? behindGate(responder.transaction, gate) : responder.transaction,
    ],
    flows: channelsOf(passages),
    monitor,
  };
}

export function channelsOf(passages: Channels["passages"]): Channels {
  const channels = [...passages.values()].flatMap(({ shares }) => shares.map(({ channel }) => channel));
  return { channels: [...new Set(channels)], passages };
}

function behindGate({ agent, places }: Protocol, port: Port): Protocol {
  const gate: Place = { ...places[0]!, stop: "no", events: [imaginaryEvent("send", port, places[0]!, 1)] };
  const shifted = places.map((place) => ({
    ...place,
    events: place.events.map((event) => ({ ...event, target: event.target + 1 })),
  }));
  return { agent, places: [gate, ...shifted] };
}

export function transactionOf({ protocols, strategy }: Solved, gate: Port | undefined): Transaction {
  const [initiator, responder] = protocols as [Protocol, Protocol];
  const openings = strategy.stances[0]!.turns.filter(
    ({ event }) => event.kind === "send" && event.port !== gate,
  );
  const reached = new Set(openings.map(({ target }) => target));
  const phases = new Map<number, Phase>();
  for (const position of reached) {
    const stance = strategy.stances[position]!;
    for (const { target } of stance.turns) reached.add(target);

    const [here, there] = stance.places as [number, number];
    const beginning = gate ? (["queued", "admitted"] as const) : (["admitted"] as const);
    phases.set(position, {
      stance,
      rests: stance.kind === "listen" && stance.turns.length > 0,
      isOver: stance.turns.length === 0,
      isOpenAtInitiator: initiator.places[here]!.events.length > 0,
      atResponder: beginning[there] ?? (responder.places[there]!.events.length > 0 ? "open" : "closed"),
    });
  }
  return { protocols, strategy, gate, openings, phases };
}

export function restsWhere({ phases }: Transaction, holds: (phase: Phase) => boolean): Phase[] {
  return [...phases.values()].filter((phase) => phase.rests && holds(phase));
}

/** The channels that are empty whenever a slot rests, so that one buffer serves all slots. */
export function fleetingChannels(transaction: Transaction): Set<Channel> {
  const holders = new Set(restsWhere(transaction, () => true).flatMap(({ stance }) => stance.holdsFrom));
  return new Set([...transaction.strategy.depths.keys()].filter(({ from }) => !holders.has(from)));
}

/** It takes up one of the responder's transactions, or is about to. */
export function occupiesResponder({ atResponder, isOver }: Phase): boolean {
  return !isOver && (atResponder === "admitted" || atResponder === "open");
}

/** Whether a slot of which this holds may be unable to make it false, while nothing comes from these agents. */
export function dependsOn(
  { phases, gate }: Transaction,
  silent: readonly Role[],
  holds: (phase: Phase) => boolean,
): boolean {
  const isPossible = ({ event: { kind, port } }: Turn): boolean =>
    kind === "receive" || port === gate || silent.every(({ agent }) => agent !== port.from);
  const sources = new Map([...phases.keys()].map((position) => [position, [] as number[]]));
  for (const [position, { stance }] of phases)
    for (const { target } of stance.turns.filter(isPossible)) sources.get(target)!.push(position);

  const free = new Set(
    [...phases].flatMap(([position, phase]) => (phase.isOver || !holds(phase) ? position : [])),
  );
  for (const position of free) for (const source of sources.get(position)!) free.add(source);
  return free.size < phases.size;
}

/** The signals with which the responder's side may begin after this opening. Undefined stands for none at all. */
export function counterparts({ phases }: Transaction, opening: Turn): Set<Port | undefined> {
  const ports = new Set<Port | undefined>();
  const reached = new Set([opening.target]);
  for (const position of reached) {
    const { stance, isOver } = phases.get(position)!;
    if (isOver) ports.add(undefined);
    for (const { event, target } of stance.turns) {
      const { atResponder } = phases.get(target)!;
      if (atResponder === "open" || atResponder === "closed") ports.add(event.port);
      else reached.add(target);
    }
  }
  return ports;
}
