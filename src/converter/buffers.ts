// Sizes the queue of each channel: no node deadlocks, and no buffer of data could be one unit shorter.
//
// One queue serves a channel in all nodes. Each node leaves it empty, so running the nodes of a path one after
// another is a complete run, and by determinacy (see waits.ts) then no other order deadlocks either.
import { enforce, type Watch } from "../text/limits.js";
import type { Channel } from "./data/channels.js";
import { waitCycle, type Threads, type Wait } from "./waits.js";

/**
 * The nodes must get through with unbounded queues. A control signal's queue is a mere counter, so it has room for
 * all that a node sends, and never forces a deeper buffer on data.
 */
export function queueDepths(nodes: readonly Threads[], watch: Watch): Map<Channel, number> {
  const least = leastDepths(nodes);
  const depths = new Map(least);
  const cycleIn = (threads: Threads): Wait[] | undefined => {
    enforce(watch);
    return waitCycle(threads, (channel) => depths.get(channel)!);
  };

  for (const threads of nodes) {
    for (let cycle = cycleIn(threads); cycle; cycle = cycleIn(threads)) {
      const { channel } = cycle.find(({ kind }) => kind === "put")!;
      depths.set(channel, 2 * depths.get(channel)!);
    }
  }

  const grown = [...depths.keys()].filter((channel) => depths.get(channel)! > least.get(channel)!);
  for (const [channel, users] of usersOf(grown, nodes)) {
    let [tooShort, enough] = [least.get(channel)! - 1, depths.get(channel)!];
    while (enough - tooShort > 1) {
      const tried = (tooShort + enough) >> 1;
      depths.set(channel, tried);
      if ([...users].some(cycleIn)) tooShort = tried;
      else enough = tried;
    }
    depths.set(channel, enough);
  }
  return depths;
}

/** A buffer of data holds at least what one message puts in or takes out. */
function leastDepths(nodes: readonly Threads[]): Map<Channel, number> {
  const depths = new Map<Channel, number>();
  for (const threads of nodes) {
    const sent = new Map<Channel, number>();
    for (const exchanges of threads.values()) {
      for (const { kind, shares } of exchanges) {
        for (const { channel, count } of shares) {
          if (kind === "put") sent.set(channel, (sent.get(channel) ?? 0) + count);
          depths.set(
            channel,
            Math.max(depths.get(channel) ?? 0, channel.isData ? count : (sent.get(channel) ?? 0)),
          );
        }
      }
    }
  }
  return depths;
}

function usersOf(channels: readonly Channel[], nodes: readonly Threads[]): Map<Channel, Set<Threads>> {
  const users = new Map(channels.map((channel) => [channel, new Set<Threads>()]));
  for (const threads of users.size > 0 ? nodes : [])
    for (const exchanges of threads.values())
      for (const { shares } of exchanges) for (const { channel } of shares) users.get(channel)?.add(threads);
  return users;
}
