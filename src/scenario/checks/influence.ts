// Who hears from whom within each chart, and along the graph. The searches across charts build on it.
import { enforce, type Watch } from "../../text/limits.js";
import type { Hmsc } from "../hmsc.js";
import { isPassing, type Msc } from "../msc.js";
import { componentsOf, reversed, type Components, type Edges } from "./cycles.js";
import { Order } from "./order.js";

/** A set of participants, with a bit for each. */
export type Cast = bigint;

export const EVERYONE: Cast = -1n;

export interface Chart {
  readonly msc: Msc;
  /** As drawn, and as FIFO channels add to it if they can. */
  readonly order: Order;
  /** For each event, those who have it or one before it. */
  readonly pasts: readonly Cast[];
  /** For each event, those who have it or one after it. */
  readonly futures: readonly Cast[];
  /** Each participant that has an event, with the pasts of all its events. */
  readonly hearers: readonly { readonly member: Cast; readonly heard: Cast }[];
  /** For each event, the nearest sends and receives above it on its lifeline. */
  readonly above: readonly (readonly number[])[];
}

/** The graph without the junctions that only lead on. */
export interface Network extends Components {
  /** For each node, its position in the `Hmsc`. */
  readonly origins: readonly number[];
  /** Undefined where there are no events. */
  readonly charts: readonly (Chart | undefined)[];
  readonly successors: Edges;
  readonly predecessors: Edges;
  /** Nodes and edges. */
  readonly size: number;
  readonly castOf: (agent: string) => Cast;
}

const networks = new WeakMap<Hmsc, Network>();

export function networkOf(hmsc: Hmsc, watch: Watch): Network {
  if (!networks.has(hmsc)) networks.set(hmsc, build(hmsc, watch));
  return networks.get(hmsc)!;
}

function build({ nodes }: Hmsc, watch: Watch): Network {
  const members = new Map<string, Cast>();
  const castOf = (agent: string): Cast => {
    if (!members.has(agent)) members.set(agent, 1n << BigInt(members.size));
    return members.get(agent)!;
  };

  const origins = [...nodes.keys()].filter(
    (node) => !nodes[node]!.isJunction || nodes[node]!.successors.length !== 1,
  );
  const stops = new Map<number, number | undefined>(origins.map((origin, node) => [origin, node]));
  const stopAfter = (first: number): number | undefined => {
    const passed = new Set<number>();
    let node = first;
    for (; !stops.has(node) && !passed.has(node); node = nodes[node]!.successors[0]!) passed.add(node);
    const stop = stops.get(node);
    for (const junction of passed) stops.set(junction, stop);
    return stop;
  };

  const successors = origins.map((origin) =>
    nodes[origin]!.successors.flatMap((next) => stopAfter(next) ?? []),
  );
  return {
    ...componentsOf(successors),
    origins,
    charts: origins.map((origin) => chartOf(nodes[origin]!.msc, castOf, watch)),
    successors,
    predecessors: reversed(successors),
    size: successors.reduce((sum, { length }) => sum + 1 + length, 0),
    castOf,
  };
}

function chartOf(msc: Msc, castOf: Network["castOf"], watch: Watch): Chart | undefined {
  const { events } = msc;
  if (events.length === 0) return undefined;

  let order = new Order(msc, true, watch);
  if (order.sorted.length < events.length) order = new Order(msc, false, watch);

  const pasts = events.map(({ agent }) => castOf(agent));
  const futures = [...pasts];
  for (const event of order.sorted)
    for (const effect of order.effects[event]!) pasts[effect]! |= pasts[event]!;
  for (const event of order.sorted.toReversed())
    for (const effect of order.effects[event]!) futures[event]! |= futures[effect]!;

  const heard = new Map<string, Cast>();
  events.forEach(({ agent }, event) => heard.set(agent, (heard.get(agent) ?? 0n) | pasts[event]!));
  const hearers = Array.from(heard, ([agent, heard]) => ({ member: castOf(agent), heard }));
  return { msc, order, pasts, futures, hearers, above: passingsAbove(msc, order) };
}

function passingsAbove({ events, predecessors }: Msc, { sorted }: Order): (readonly number[])[] {
  const above = events.map((): readonly number[] => []);
  for (const event of sorted) {
    const lists = predecessors[event]!.filter(
      (earlier) => events[earlier]!.agent === events[event]!.agent,
    ).map((earlier) => (isPassing(events[earlier]!) ? [earlier] : above[earlier]!));
    above[event] = lists.length === 1 ? lists[0]! : [...new Set(lists.flat())];
  }
  return above;
}

/** Those who know something after the chart, if these knew it before. */
export function spread(chart: Chart | undefined, informed: Cast): Cast {
  let after = informed;
  for (const { member, heard } of chart?.hearers ?? []) if (heard & informed) after |= member;
  return after;
}

export function isSubset(part: Cast, whole: Cast): boolean {
  return part === whole || (part & whole) === part;
}

/**
 * For each node, participants for whom the next goal waits, whichever way is taken from its beginning. What one of
 * them knows there is known at the goal, so a search for ignorance can stop. `goals` has the same for the nodes at
 * which a way ends.
 */
export function awaited(network: Network, goals: ReadonlyMap<number, Cast>, watch: Watch): Cast[] {
  const { charts, predecessors } = network;
  const before = charts.map((_, node) => goals.get(node) ?? EVERYONE);
  const after = charts.map(() => EVERYONE);

  const changed = new Set(goals.keys());
  for (const node of changed) {
    changed.delete(node);
    for (const earlier of predecessors[node]!) {
      if (goals.has(earlier) || isSubset(after[earlier]!, before[node]!)) continue;

      const needed = (after[earlier]! &= before[node]!);
      const hearers = charts[earlier]?.hearers ?? [];
      before[earlier] = hearers.reduce(
        (all, { member, heard }) => (member & needed ? all | heard : all),
        needed,
      );
      changed.add(earlier);
    }
  }
  enforce(watch);
  return before;
}
