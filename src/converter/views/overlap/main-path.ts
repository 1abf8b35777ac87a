// The game of the main paths, in which each opening of a transaction is one unit of data: a token.
import type { Port } from "../../../machine/machine.js";
import type { Channel, Channels, Passage } from "../../data/channels.js";
import type { Game, Monitor, Protocol, ProtocolEvent } from "../game.js";
import { refuse } from "./refusal.js";
import { eventsOf, isKeyed, type Role, type Roles } from "./roles.js";
import { channelsOf, counterparts, imaginaryEvent, UNSHARED, type Transaction } from "./transaction.js";

/** Openings that the main path need not tell apart. */
export interface Token {
  readonly channel: Channel;
  /** The initiator's. */
  readonly inputs: readonly Port[];
  /** The responder's, as `counterparts` gives them. */
  readonly outputs: ReadonlySet<Port | undefined>;
  /** The one port that stands for them in the game. */
  readonly port: Port;
}

export function tokensOf({ initiator, responder }: Roles, transaction: Transaction): Token[] {
  let kinds: Pick<Token, "inputs" | "outputs">[] = [];
  for (const opening of transaction.openings) {
    const outputs = counterparts(transaction, opening);
    const alike = kinds.filter((kind) => [...outputs].some((port) => port && kind.outputs.has(port)));
    const joined = {
      inputs: [...alike.flatMap(({ inputs }) => inputs), opening.event.port],
      outputs: new Set([...alike.flatMap((kind) => [...kind.outputs]), ...outputs]),
    };
    kinds = [...kinds.filter((kind) => !alike.includes(kind)), joined];
  }

  const [from, to] = [initiator.agent, responder.agent];
  return kinds.map(({ inputs, outputs }) => {
    const signal = inputs.map((port) => port.signal).join(" or ");
    const channel = { from, to, signal, isData: true, type: undefined, isNeverAhead: true };
    const port = [...outputs].find((output) => output !== undefined) ?? {
      from,
      to,
      signal,
      carries: undefined,
    };
    return { channel, inputs, outputs, port };
  });
}

export function mainGame(
  roles: Roles,
  tokens: readonly Token[],
  flows: Channels,
  monitor: Monitor | undefined,
): Game {
  const passages = new Map<Port, Passage>([...flows.passages].filter(([port]) => !isKeyed(roles, port)));
  for (const { channel, inputs, port } of tokens)
    for (const end of [...inputs, port])
      passages.set(end, { shares: [{ channel, count: 1 }], obstacle: undefined });

  const protocols = [roles.initiator.main, takingTokens(roles.responder, tokens)];
  return { protocols, flows: channelsOf(passages), monitor, isPrompt: false };
}

/** A token can be given only where the responder would take whichever signal it turns out to be, and go on alike. */
function takingTokens({ main, openers, span }: Role, tokens: readonly Token[]): Protocol {
  const places = main.places.map((place, position) => {
    const receipts = tokens.flatMap(({ outputs, port }): ProtocolEvent[] => {
      const own = place.events.find((event) => event.port === port);
      const targets = Array.from(outputs, (output) =>
        output ? place.events.find((event) => event.port === output)?.target : position,
      );
      if (!targets.every((target) => target !== undefined && isAlike(main, target, targets[0]!))) return [];

      return [own ?? imaginaryEvent("receive", port, place, position)];
    });
    return { ...place, events: [...place.events.filter(({ port }) => !openers.has(port)), ...receipts] };
  });

  const protocol = { agent: main.agent, places };
  const taken = new Set(eventsOf(protocol).map(({ port }) => port));
  const homeless = tokens.find(({ port }) => !taken.has(port));
  if (homeless) {
    refuse(
      span,
      `the main path of ${main.agent} depends on how a transaction that begins with '${homeless.channel.signal}' goes on`,
      `let the same nodes come before and after each of the transactions that ${main.agent} may get for it`,
    );
  }
  return protocol;
}

/**
 * After a token the responder takes no other signal until it has sent `drain`, which it is taken to do when its
 * transactions have ended. So the strategy goes on listening to it meanwhile. These places are a second copy of its own.
 */
export function draining(game: Game, tokens: readonly Token[], drain: Port): Game {
  const [initiator, { agent, places }] = game.protocols as [Protocol, Protocol];
  const isToken = (event: ProtocolEvent): boolean => tokens.some(({ port }) => port === event.port);
  const intoCopy = (event: ProtocolEvent): ProtocolEvent => ({
    ...event,
    target: event.target + places.length,
  });
  const idle = places.map((place) => ({
    ...place,
    events: place.events.map((event) => (isToken(event) ? intoCopy(event) : event)),
  }));
  const busy = places.map((place, position) => {
    const events = place.events.filter((event) => event.kind === "send" || isToken(event)).map(intoCopy);
    return { ...place, events: [...events, imaginaryEvent("send", drain, place, position)] };
  });

  const flows = { ...game.flows, passages: new Map([...game.flows.passages, [drain, UNSHARED]]) };
  return { ...game, flows, protocols: [initiator, { agent, places: [...idle, ...busy] }] };
}

/** The same can happen from both places. */
export function isAlike({ places }: Protocol, one: number, other: number): boolean {
  const [mine, theirs] = [places[one]!.events, places[other]!.events];
  return (
    mine.length === theirs.length &&
    mine.every(({ port, again, target }) =>
      theirs.some((event) => event.port === port && event.again === again && event.target === target),
    )
  );
}
