// The most messages that can wait on each channel. The receiver stops at one message, and a search follows who is held
// up by that along the graph, counting what can still be sent.
import { enforce, type Watch } from "../../text/limits.js";
import type { Hmsc } from "../hmsc.js";
import { UNPAIRED } from "../msc.js";
import { backlogsOf, channelsOf, type Backlog, type Channel } from "./backlog.js";
import { componentsOf, shortestCycle, type Components, type Edges } from "./cycles.js";
import { Effort } from "./effort.js";
import { awaited, EVERYONE, isSubset, networkOf, spread, type Cast, type Network } from "./influence.js";

/** For the exact searches together, and again for the coarse ones. */
const MOST_STEPS = 3_000_000;
const STEPS_AN_EDGE = 20;
/** No channel gets more than this part of the steps that are left, beside a few of its own. */
const LARGEST_SHARE = 1 / 4;
const OWN_STEPS = 1000;

export interface BufferSize {
  readonly from: string;
  readonly to: string;
  /** Undefined if there is no bound, or none was found. */
  readonly size: number | undefined;
  /** If not, `size` is an upper bound, and without one the channel may yet be bounded. */
  readonly isExact: boolean;
}

export interface Load extends BufferSize {
  readonly channel: Channel;
  /** Where it is unbounded: nodes of the network that fill it when repeated. The first has one of its sends. */
  readonly cycle?: () => number[];
}

/** A backlog at the end of a node. */
interface State extends Backlog {
  readonly node: number;
  readonly parent: State | undefined;
  /** The nearest ancestor at which the count rose. */
  readonly rise: State | undefined;
}

type Outcome = Pick<Load, "size" | "isExact" | "cycle">;

/** One for each pair of participants with a message from the one to the other. */
export function bufferSizes(hmsc: Hmsc, watch: Watch): BufferSize[] {
  return loadsOf(hmsc, watch).map(({ from, to, size, isExact }) => ({ from, to, size, isExact }));
}

export function loadsOf(hmsc: Hmsc, watch: Watch): Load[] {
  const network = networkOf(hmsc, watch);
  const floods = new Map<string, Silence>();
  const awaitedBy = new Map<string, Cast[]>();
  const steps = MOST_STEPS + STEPS_AN_EDGE * network.size;
  const left = { exact: steps, coarse: steps };

  const search = (channel: Channel, manner: keyof typeof left, ownSteps: number): Outcome | undefined => {
    const { from } = channel;
    if (!awaitedBy.has(from)) awaitedBy.set(from, awaited(network, sendsOf(network, from), watch));

    const effort = new Effort(Math.max(0, left[manner]) * LARGEST_SHARE + ownSteps, watch);
    const outcome = new BacklogSearch(
      network,
      channel,
      awaitedBy.get(from)!,
      manner === "coarse",
      effort,
    ).run();
    left[manner] -= effort.spent;
    return outcome;
  };
  const flood = ({ to, sends }: Channel): Outcome | undefined => {
    if (![...sends.keys()].some(network.isOnCycle)) return undefined;
    if (!floods.has(to)) floods.set(to, silenceOf(network, to));

    const { edges, components } = floods.get(to)!;
    const node = [...sends.keys()].find(components.isOnCycle);
    if (node === undefined) return undefined;
    return { size: undefined, isExact: true, cycle: () => shortestCycle(node, edges, components) };
  };

  const measure = (channel: Channel): Outcome => {
    const ceiling = ceilingOf(network, channel);
    const ownSteps = OWN_STEPS + (ceiling === undefined ? 2 * network.size : 0);
    const outcome = search(channel, "exact", ownSteps) ?? search(channel, "coarse", ownSteps);
    return outcome ?? { size: ceiling, isExact: false };
  };

  return channelsOf(network).map((channel) => {
    enforce(watch);
    return { from: channel.from, to: channel.to, channel, ...(flood(channel) ?? measure(channel)) };
  });
}

/**
 * A bound without a search, if each chart that can repeat has a chain of messages back to the sender. Until the sender
 * is held up, each visit to such a chart holds up somebody new.
 */
function ceilingOf({ charts, isOnCycle, castOf }: Network, { from, to, sends }: Channel): number | undefined {
  let [once, repeated, cast] = [0, 0, 0n];
  for (const [node, { length }] of sends) {
    if (!isOnCycle(node)) {
      once += length;
      continue;
    }
    let held = castOf(to);
    for (let known = 0n; known !== held; held = spread(charts[node], held)) known = held;
    if (!(held & castOf(from))) return undefined;

    repeated = Math.max(repeated, length);
    cast |= held;
  }
  return once + repeated * cast.toString(2).replaceAll("0", "").length;
}

interface Silence {
  readonly edges: Edges;
  readonly components: Components;
}

/** The graph of the charts in which nobody hears from the agent. Its cycles settle most unbounded channels at once. */
function silenceOf({ charts, successors, castOf }: Network, agent: string): Silence {
  const alone = castOf(agent);
  const edges = successors.map((targets, node) => (spread(charts[node], alone) === alone ? targets : []));
  return { edges, components: componentsOf(edges) };
}

/** For each chart in which the agent sends, those for whom all these sends wait. */
function sendsOf({ charts, castOf }: Network, agent: string): Map<number, Cast> {
  const goals = new Map<number, Cast>();
  charts.forEach((chart, node) => {
    if (!chart?.hearers.some(({ member }) => member === castOf(agent))) return;
    chart.msc.events.forEach((event, k) => {
      if (event.agent === agent && event.kind === "send" && chart.msc.partners[k] !== UNPAIRED)
        goals.set(node, (goals.get(node) ?? EVERYONE) & chart.pasts[k]!);
    });
  });
  return goals;
}

/** A node keeps the states that no other outdoes. If `isCoarse`, it keeps one that outdoes them all. */
class BacklogSearch {
  private readonly fronts: (State[] | undefined)[];
  private readonly pending: (State[] | undefined)[];
  private readonly sender: Cast;
  private unexpanded = 0;
  private size = 0;
  private cycle: number[] | undefined;

  constructor(
    private readonly network: Network,
    private readonly channel: Channel,
    private readonly awaitedAt: readonly Cast[],
    private readonly isCoarse: boolean,
    private readonly effort: Effort,
  ) {
    this.fronts = new Array<State[] | undefined>(network.charts.length);
    this.pending = new Array<State[] | undefined>(network.charts.length);
    this.sender = network.castOf(channel.from);
  }

  run(): Outcome | undefined {
    const { charts, sorted } = this.network;
    let isExact = !this.isCoarse;
    for (const [node, sends] of this.channel.sends) {
      const first = backlogsOf(charts[node]!, sends, this.sender);
      isExact &&= first.isExact;
      for (const backlog of first.backlogs)
        this.add({ ...backlog, node, parent: undefined, rise: undefined });
    }

    while (this.unexpanded > 0) {
      this.effort.spend(sorted.length >> 4);
      for (const node of sorted) {
        const states = this.pending[node];
        if (states === undefined) continue;
        this.pending[node] = undefined;
        this.unexpanded -= states.length;

        for (const state of states) {
          if (this.fronts[node]!.includes(state)) this.expand(state);
          const { cycle } = this;
          if (cycle) return { size: undefined, isExact: true, cycle: () => cycle };
          if (this.effort.isExhausted) return undefined;
        }
      }
    }
    return { size: this.size, isExact };
  }

  private expand(parent: State): void {
    const { charts, successors } = this.network;
    const { held } = parent;
    const rise = parent.count > (parent.parent?.count ?? 0) ? parent : parent.rise;

    for (const node of successors[parent.node]!) {
      this.effort.spend(1 + (this.fronts[node]?.length ?? 0));
      if (held & this.awaitedAt[node]!) continue;

      const sends = this.channel.sends.get(node) ?? [];
      const count = sends.reduce(
        (sum, send) => (charts[node]!.pasts[send]! & held ? sum : sum + 1),
        parent.count,
      );
      const state = { node, count, held: spread(charts[node], held), parent, rise };
      this.effort.spend(sends.length >> 2);
      if (count > parent.count && !this.isCoarse) this.cycle ??= this.cycleTo(state);
      this.add(state);
    }
  }

  private add(found: State): void {
    const { node } = found;
    this.size = Math.max(this.size, found.count);
    const front = this.fronts[node] ?? [];
    if (found.held & this.sender || front.some((other) => outdoes(other, found))) return;

    const [rival] = this.isCoarse ? front : [];
    const state = rival
      ? {
          node,
          count: Math.max(found.count, rival.count),
          held: found.held & rival.held,
          parent: undefined,
          rise: undefined,
        }
      : found;
    this.fronts[node] = [...front.filter((other) => !outdoes(state, other)), state];
    (this.pending[node] ??= []).push(state);
    this.unexpanded++;
  }

  /** A way back to the same node, on which more is sent and nobody new is held up, can be repeated for ever. */
  private cycleTo(state: State): number[] | undefined {
    const { component, isOnCycle } = this.network;
    if (!isOnCycle(state.node)) return undefined;

    let first = state.rise;
    for (; first?.node !== state.node; first = first.rise) {
      if (first?.held !== state.held || component[first.node] !== component[state.node]) return undefined;
      this.effort.spend(1 / 8);
    }
    if (first.held !== state.held) return undefined;

    const cycle: number[] = [];
    for (let step = state; step !== first; step = step.parent!) cycle.push(step.parent!.node);
    return cycle.reverse();
  }
}

function outdoes(one: Backlog, other: Backlog): boolean {
  return one.count >= other.count && isSubset(one.held, other.held);
}
