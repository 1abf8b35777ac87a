// Orders the variables so that few ties cross any level. Names settle a draw, so the order of declarations plays no part.
import { enforce, type Watch } from "../../../text/limits.js";
import type { System } from "../system.js";
import { bundlesOf } from "./bundles.js";
import { widthOf } from "./encoding.js";
import { tiesOf } from "./ties.js";

/** For each variable, how strongly it is tied to others. Strengths are whole, so that their sums are exact. */
type Graph = readonly ReadonlyMap<number, number>[];

const FULL_STRENGTH = 720;
/** Weaker ties come from large groups, such as sums, of which little has to be known across a level. */
const STRONG = FULL_STRENGTH / 16;
const HUB = { ties: 8, timesUsual: 2, width: 4 };
const MOST_STARTS = 24;
/** Bounds the starts times the square of the number of variables. */
const EFFORT = 2_000_000;
/** Bounds the trials of an order times the size of the graph. */
const POLISH = 5_000_000;
const LEAPS = [1, 2, 3, 5, 8, 13, 21].flatMap((leap) => [-leap, leap]);

/** From the top down, in bundles whose bits are interleaved. */
export function orderOf(system: System, watch: Watch): number[][] {
  const { variables } = system;
  const named = [...variables.keys()].sort((a, b) => compareNames(variables[a]!.name, variables[b]!.name));
  const ranks = positionsOf(named);
  const { groups, touched } = tiesOf(system);
  const ranked = groups.map((group) => group.map((variable) => ranks[variable]!));
  const widths = named.map((variable) => widthOf(variables[variable]!));
  const hubs = hubsOf(graphOf(ranked, named.length), widths);
  const spokes = ranked.map((group) => group.filter((rank) => !hubs.has(rank)));

  const order = arranged(graphOf(spokes, named.length), widths, watch).map((rank) => named[rank]!);
  const isHub = (variable: number): boolean => hubs.has(ranks[variable]!);
  const others = withLowEvents(
    order.filter((variable) => !isHub(variable)),
    touched,
  );
  return bundlesOf(system, [...others, ...order.filter(isHub)], groups);
}

/** Narrow variables with unusually many strong ties. They go to the bottom, since any higher they would draw events up. */
function hubsOf(graph: Graph, widths: readonly number[]): Set<number> {
  const counts = graph.map((ties) => [...ties.values()].filter((strength) => strength >= STRONG).length);
  const usual = counts.toSorted((a, b) => a - b)[counts.length >> 1] ?? 0;
  const least = Math.max(HUB.ties, HUB.timesUsual * usual);
  return new Set([...graph.keys()].filter((rank) => counts[rank]! >= least && widths[rank]! <= HUB.width));
}

function arranged(graph: Graph, widths: readonly number[], watch: Watch): number[] {
  let best = { order: [] as number[], cost: Infinity };
  const starts = Math.min(graph.length, MOST_STARTS, Math.ceil(EFFORT / graph.length ** 2));
  for (let i = 0; i < starts; i++) {
    const first = sweep(graph, Math.floor((i * graph.length) / starts), watch);
    // A sweep ends at the rim, which is a better place to begin.
    const end = first.findLast((variable) => graph[variable]!.size > 0) ?? 0;
    for (const order of [first, sweep(graph, end, watch)]) {
      const cost = costOf(order, graph, widths);
      if (cost < best.cost) best = { order, cost };
    }
  }
  return polished(best.order, (order) => costOf(order, graph, widths), POLISH / sizeOf(graph), watch);
}

/** `M9` comes before `M10`. */
function compareNames(a: string, b: string): number {
  return a.length - b.length || (a < b ? -1 : 1);
}

function positionsOf(order: readonly number[]): Int32Array {
  const positions = new Int32Array(order.length);
  for (const [position, variable] of order.entries()) positions[variable] = position;
  return positions;
}

function graphOf(groups: readonly (readonly number[])[], size: number): Graph {
  const graph = Array.from({ length: size }, () => new Map<number, number>());
  for (const group of groups) {
    const strength = Math.ceil(FULL_STRENGTH / (group.length - 1) ** 2);
    for (const a of group)
      for (const b of group) if (a !== b) graph[a]!.set(b, (graph[a]!.get(b) ?? 0) + strength);
  }
  return graph.map((ties) => new Map([...ties].sort(([a], [b]) => a - b)));
}

/**
 * Takes next the variable that settles the greatest share of its own ties and of those that others still have open. A
 * variable that is tied to all then pulls at none.
 */
function sweep(graph: Graph, start: number, watch: Watch): number[] {
  const totals = graph.map((ties) => [...ties.values()].reduce((sum, strength) => sum + strength, 0));
  const open = [...totals];
  const placed = new Set<number>();
  const pulls = new Map([[start, 0]]);
  // The constant keeps the last weak ties of a variable from pulling as hard as strong ones.
  const urgencyOf = (strength: number): number => 1 / (strength + FULL_STRENGTH / 2);

  for (let fresh = 0; placed.size < graph.length;) {
    enforce(watch);
    while (placed.has(fresh)) fresh++;
    let [next, highest] = [fresh, -1];
    for (const [variable, pull] of pulls) {
      const score = pull + 1 - open[variable]! / (totals[variable]! || 1);
      if (score > highest) [next, highest] = [variable, score];
    }

    placed.add(next);
    pulls.delete(next);
    const pullBy = (variable: number, change: number): void => {
      for (const [other, strength] of graph[variable]!)
        if (!placed.has(other)) pulls.set(other, (pulls.get(other) ?? 0) + strength * change);
    };
    pullBy(next, urgencyOf(open[next]!));
    for (const [other, strength] of graph[next]!) {
      open[other]! -= strength;
      if (placed.has(other) && open[other]! > 0)
        pullBy(other, urgencyOf(open[other]!) - urgencyOf(open[other]! + strength));
    }
  }
  return [...placed];
}

/** Moves one variable at a time while that lowers the cost. */
function polished(
  order: number[],
  costOf: (order: number[]) => number,
  trials: number,
  watch: Watch,
): number[] {
  let least = costOf(order);
  for (let from = 0, idle = 0; idle < order.length && trials > 0; from = (from + 1) % order.length, idle++) {
    enforce(watch);
    const [variable, rest] = [order[from]!, order.toSpliced(from, 1)];
    for (const to of LEAPS.map((leap) => from + leap)) {
      if (to < 0 || to > rest.length) continue;
      const other = rest.toSpliced(to, 0, variable);
      const cost = costOf(other);
      trials--;
      if (cost < least) [order, least, idle] = [other, cost, 0];
    }
  }
  return order;
}

function sizeOf(graph: Graph): number {
  return graph.reduce((sum, ties) => sum + 1 + ties.size, 0);
}

/** A level is as wide as what must be known across it: the bits on one side that are tied to the other side. */
function costOf(order: readonly number[], graph: Graph, widths: readonly number[]): number {
  const positions = positionsOf(order);
  const above = new Int32Array(order.length);
  const below = new Int32Array(order.length);
  let cost = 0;
  for (const [position, variable] of order.entries()) {
    let [first, last] = [position, position];
    for (const [other, strength] of graph[variable]!) {
      cost += (Math.abs(positions[other]! - position) * strength) / FULL_STRENGTH;
      if (strength < STRONG) continue;
      first = Math.min(first, positions[other]!);
      last = Math.max(last, positions[other]!);
    }
    above[position]! += widths[variable]!;
    above[last]! -= widths[variable]!;
    below[first]! += widths[variable]!;
    below[position]! -= widths[variable]!;
  }

  let [upper, lower] = [0, 0];
  for (const position of order.keys()) {
    upper += above[position]!;
    lower += below[position]!;
    cost += Math.min(upper, lower) ** 3;
  }
  return cost;
}

/** The order or its reverse: saturation gains from events that begin low. */
function withLowEvents(order: number[], touched: readonly (readonly number[])[]): number[] {
  const positions = new Map(order.map((variable, position) => [variable, position]));
  let balance = 0;
  for (const variables of touched) {
    const places = variables.flatMap((variable) => positions.get(variable) ?? []).sort((a, b) => a - b);
    if (places.length > 0) balance += places[0]! - (order.length - 1 - places.at(-1)!);
  }
  return balance >= 0 ? order : order.reverse();
}
