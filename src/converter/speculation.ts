// Chooses the shared control signals that the converter sends ahead in a node: only what a deadlock needs.
import { enforce, type Watch } from "../text/limits.js";
import type { Channel } from "./data/channels.js";
import type { PairedNode } from "./pairing.js";
import { threadsOf, waitCycle, type Wait } from "./waits.js";

export type Speculation =
  /** Channels of which none could be left out. */
  | { readonly ahead: ReadonlySet<Channel> }
  /** The receiver of each is, further down its lifeline, the sender of the one before it. */
  | { readonly cycle: readonly Wait[] };

export function speculate(node: PairedNode, watch: Watch): Speculation {
  const ahead = new Set<Channel>();
  // What is owed at the end of the node holds up nobody else, so it need not be waited for here.
  const threads = threadsOf(node, ahead);
  const cycleOf = (): Wait[] | undefined => {
    enforce(watch);
    return waitCycle(threads, undefined, ahead);
  };

  for (let cycle = cycleOf(); cycle; cycle = cycleOf()) {
    const free = cycle.find(({ channel }) => !channel.isNeverAhead);
    if (free === undefined) return { cycle };
    ahead.add(free.channel);
  }

  // A later choice may have broken an earlier cycle too. The last was needed even with all the others.
  for (const channel of [...ahead].slice(0, -1)) {
    ahead.delete(channel);
    if (cycleOf()) ahead.add(channel);
  }
  return { ahead };
}
