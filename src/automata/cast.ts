// Which processes of a network can matter to which rule, so that replaying a step need not look at them all.
import type { Location, Network } from "./model.js";
import { positionsOf } from "./nodes.js";

/** Each list of processes is in the order of the system. */
export interface Cast {
  /** Those with an urgent or a committed location. */
  readonly hurrying: readonly number[];
  /** Those that can stop a clock. */
  readonly stopping: readonly number[];
  /** For each channel, those with an edge that may receive on it. */
  readonly receiving: ReadonlyMap<number, ReadonlySet<number>>;
  readonly hasUrgentChannels: boolean;
  readonly hasPriorities: boolean;
}

const casts = new WeakMap<Network, Cast>();

export function castOf(network: Network): Cast {
  if (!casts.has(network)) casts.set(network, survey(network));
  return casts.get(network)!;
}

function survey({ processes, channels, silentPriority = 0 }: Network): Cast {
  const having = (test: (location: Location) => boolean): number[] =>
    [...processes.keys()].filter((process) => processes[process]!.locations.some(test));

  const receiving = new Map<number, Set<number>>();
  for (const [process, { edges }] of processes.entries()) {
    for (const { sync } of edges) {
      if (sync?.direction !== "receive") continue;
      for (const channel of positionsOf(sync.channel))
        receiving.set(channel, (receiving.get(channel) ?? new Set<number>()).add(process));
    }
  }

  return {
    hurrying: having(({ urgency }) => urgency !== "ordinary"),
    stopping: having(({ stopped = [] }) => stopped.length > 0),
    receiving,
    hasUrgentChannels: channels.some(({ urgent }) => urgent),
    hasPriorities: silentPriority !== 0 || [...channels, ...processes].some(({ priority }) => priority),
  };
}
