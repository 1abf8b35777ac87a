// Who waits for whom among the converter's threads in one node.
//
// Each queue has one writer and one reader, and no thread chooses between queues. Such a network is determinate
// (Kahn): if one order of its moves gets through the node then every order does, so one run decides deadlock.
import type { MessageEvent } from "../scenario/scenario.js";
import type { Channel, Share } from "./data/channels.js";
import type { PairedNode } from "./pairing.js";

/** A thread puts a message into its channels, or takes it out of them, all at once. */
export interface Exchange {
  readonly kind: "put" | "take";
  readonly event: MessageEvent;
  readonly shares: readonly Share[];
}

export type Threads = ReadonlyMap<string, readonly Exchange[]>;

/** An exchange, and a channel that is too full or too empty for it. */
export interface Wait extends Exchange {
  readonly channel: Channel;
}

/** The channels in `ahead` are not waited for, and are emptied at the end of the node. */
export function threadsOf({ lifelines, shares: paired }: PairedNode, ahead: ReadonlySet<Channel>): Threads {
  const isAhead = ({ channel }: Share): boolean => ahead.has(channel);
  const threads = new Map<string, Exchange[]>();
  for (const [agent, events] of lifelines) {
    const inPlace: Exchange[] = [];
    const owed: Exchange[] = [];
    for (const event of events) {
      const shares = paired.get(event);
      if (shares === undefined) continue;

      if (event.kind === "send") inPlace.push({ kind: "put", event, shares });
      if (event.kind !== "receive") continue;

      if (!shares.some(isAhead)) {
        inPlace.push({ kind: "take", event, shares });
        continue;
      }
      if (!shares.every(isAhead))
        inPlace.push({ kind: "take", event, shares: shares.filter((share) => !isAhead(share)) });
      owed.push({ kind: "take", event, shares: shares.filter(isAhead) });
    }
    threads.set(agent, inPlace.concat(owed));
  }
  return threads;
}

/**
 * Runs the threads. If they stop short, gives waits of which each is for the thread of the next. Nobody waits for a
 * channel in `ignored`.
 */
export function waitCycle(
  threads: Threads,
  depthOf: (channel: Channel) => number = () => Infinity,
  ignored?: ReadonlySet<Channel>,
): Wait[] | undefined {
  const places = new Map(Array.from(threads, ([agent, exchanges]) => [agent, { exchanges, position: 0 }]));
  const lengths = new Map<Channel, number>();
  const hindranceTo = ({ kind, shares }: Exchange): Channel | undefined => {
    for (const { channel, count } of shares) {
      const length = lengths.get(channel) ?? 0;
      if (kind === "put" ? length + count > depthOf(channel) : length < count && !ignored?.has(channel))
        return channel;
    }
    return undefined;
  };

  // A set visits an entry again if it is added after its deletion.
  const woken = new Set(threads.keys());
  for (const agent of woken) {
    woken.delete(agent);
    const place = places.get(agent)!;
    for (; place.position < place.exchanges.length; place.position++) {
      const exchange = place.exchanges[place.position]!;
      if (hindranceTo(exchange)) break;

      for (const { channel, count } of exchange.shares) {
        lengths.set(channel, (lengths.get(channel) ?? 0) + (exchange.kind === "put" ? count : -count));
        woken.add(partnerOf(exchange, channel));
      }
    }
  }

  const nextOf = (agent: string): Exchange | undefined => threads.get(agent)![places.get(agent)!.position];
  let agent = [...threads.keys()].find(nextOf);
  if (agent === undefined) return undefined;

  const waits = new Map<string, Wait>();
  while (!waits.has(agent)) {
    const exchange: Exchange = nextOf(agent)!;
    const channel = hindranceTo(exchange)!;
    waits.set(agent, { ...exchange, channel });
    agent = partnerOf(exchange, channel);
  }
  return [...waits.values()].slice([...waits.keys()].indexOf(agent));
}

function partnerOf({ kind }: Exchange, { from, to }: Channel): string {
  return kind === "put" ? to : from;
}
