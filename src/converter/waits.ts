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

      const awaited = shares.filter((share) => !isAhead(share));
      if (awaited.length > 0) inPlace.push({ kind: "take", event, shares: awaited });
      if (awaited.length < shares.length) owed.push({ kind: "take", event, shares: shares.filter(isAhead) });
    }
    threads.set(agent, inPlace.concat(owed));
  }
  return threads;
}

/** Runs the threads. If they stop short, gives waits of which each is for the thread of the next. */
export function waitCycle(
  threads: Threads,
  depthOf: (channel: Channel) => number = () => Infinity,
): Wait[] | undefined {
  const positions = new Map(Array.from(threads.keys(), (agent) => [agent, 0]));
  const lengths = new Map<Channel, number>();
  const nextOf = (agent: string): Exchange | undefined => threads.get(agent)![positions.get(agent)!];
  const lengthAfter = ({ kind }: Exchange, { channel, count }: Share): number =>
    (lengths.get(channel) ?? 0) + (kind === "put" ? count : -count);
  const hindranceTo = (exchange: Exchange): Channel | undefined =>
    exchange.shares.find((share) => {
      const length = lengthAfter(exchange, share);
      return length < 0 || length > depthOf(share.channel);
    })?.channel;

  // A set visits an entry again if it is added after its deletion.
  const woken = new Set(threads.keys());
  for (const agent of woken) {
    woken.delete(agent);
    for (let exchange = nextOf(agent); exchange && !hindranceTo(exchange); exchange = nextOf(agent)) {
      positions.set(agent, positions.get(agent)! + 1);
      for (const share of exchange.shares) {
        lengths.set(share.channel, lengthAfter(exchange, share));
        woken.add(partnerOf(exchange, share.channel));
      }
    }
  }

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
