// The worst order in which the ends of two messages can happen (Nakagawa and others, "SAT-based Discord Computation
// for Message Sequence Charts", section 2), found without a solver.
import { enforce, type Watch } from "../../text/limits.js";
import { describeLine, lineOf } from "../../text/source.js";
import { chartNames, type Hmsc } from "../hmsc.js";
import { arrowOf, causesOf, describeEvent, type Msc } from "../msc.js";
import { closure, reversed } from "./cycles.js";
import { messageNamed, type NamedMessage } from "./message-names.js";

export interface Discord {
  readonly from: { readonly message: string; readonly file: string; readonly line: number };
  readonly to: Discord["from"];
  /** Null if no path leads from the one to the other. */
  readonly discord: "p" | "o" | "d-1" | "d" | "o-1" | "p-1" | null;
  readonly meaning: string;
  /** The four events in the worst order. */
  readonly order: readonly string[];
  /** The charts from the first message to the second, on a path that allows this order. */
  readonly path: readonly string[];
}

type End = "send" | "receive";

interface Relation {
  readonly name: NonNullable<Discord["discord"]>;
  /** Which message each of the four events belongs to. Its send comes first. */
  readonly order: readonly (0 | 1)[];
  /** The order is possible unless this end of the first message must come before that end of the second. */
  readonly unchained: readonly (readonly [End, End])[];
  readonly meaning: (first: string, second: string) => string;
}

/** Worst first. */
const RELATIONS: readonly Relation[] = [
  {
    name: "p-1",
    order: [1, 1, 0, 0],
    unchained: [["send", "receive"]],
    meaning: (first, second) => `${second} may be sent and received before ${first} is even sent`,
  },
  {
    name: "o-1",
    order: [1, 0, 1, 0],
    unchained: [
      ["send", "send"],
      ["receive", "receive"],
    ],
    meaning: (first, second) =>
      `${second} may be both sent first and received first, but not before ${first} is sent`,
  },
  {
    name: "d",
    order: [1, 0, 0, 1],
    unchained: [["send", "send"]],
    meaning: (first, second) => `${second} may be sent first, but is then received after ${first}`,
  },
  {
    name: "d-1",
    order: [0, 1, 1, 0],
    unchained: [["receive", "receive"]],
    meaning: (first, second) => `${second} is always sent after ${first}, but may be received first`,
  },
  {
    name: "o",
    order: [0, 1, 0, 1],
    unchained: [["receive", "send"]],
    meaning: (first, second) => `${second} may be sent while ${first} is on its way, but never overtakes it`,
  },
  {
    name: "p",
    order: [0, 0, 1, 1],
    unchained: [],
    meaning: (first, second) => `${first} is always received before ${second} is sent`,
  },
];

export function discordOf(hmsc: Hmsc, from: string, to: string, watch: Watch): Discord {
  const [first, second] = [messageNamed(hmsc, from), messageNamed(hmsc, to)];
  const [one, other] = [first, second].map(({ event }) => `'${event.name}' (${describeLine(event.span)})`);
  const ends = { from: referenceTo(first), to: referenceTo(second) };
  const chains = new Chains(hmsc, first, second, watch);

  // A second message that is drawn above the first means that of the next round, if there is one.
  for (const pathOf of [chains.pathAhead.bind(chains), chains.pathBack.bind(chains)]) {
    for (const relation of RELATIONS) {
      const path = pathOf(relation);
      if (path === undefined) continue;

      const events = [first, second].map(({ places: [place] }) => {
        const { msc } = hmsc.nodes[place!.node]!;
        return [place!.position, msc.partners[place!.position]!].map((end) =>
          describeEvent(msc.events[end]!),
        );
      });
      const again = first.event === second.event ? " again" : "";
      return {
        ...ends,
        discord: relation.name,
        meaning: relation.meaning(one!, again ? `the next ${other}` : other!),
        order: relation.order.map((message) => events[message]!.shift()! + (message === 1 ? again : "")),
        path: chartNames(hmsc, path),
      };
    }
  }
  return { ...ends, discord: null, meaning: `no run has ${other} after ${one}`, order: [], path: [] };
}

function referenceTo({ event }: NamedMessage): Discord["from"] {
  return { message: arrowOf(event), file: event.span.source.name, line: lineOf(event.span) };
}

interface Visit {
  readonly node: number;
  /** For each end of the first message that is followed, a bit for each agent that it has reached when `node` ends. */
  readonly reached: readonly bigint[];
  readonly parent: Visit | undefined;
}

/** Looks for paths on which no chain of events leads from an end of the first message to an end of the second. */
class Chains {
  private readonly bits: ReadonlyMap<string, bigint>;
  private readonly inflows = new Map<number, [agent: bigint, past: bigint][]>();

  constructor(
    private readonly hmsc: Hmsc,
    private readonly first: NamedMessage,
    private readonly second: NamedMessage,
    private readonly watch: Watch,
  ) {
    this.bits = new Map(hmsc.participants.map((agent, position) => [agent, 1n << BigInt(position)]));
  }

  pathAhead(relation: Relation): number[] | undefined {
    return this.withinChart(relation, false) ?? this.acrossCharts(relation);
  }

  pathBack(relation: Relation): number[] | undefined {
    return this.withinChart(relation, true);
  }

  private withinChart({ unchained }: Relation, isBack: boolean): number[] | undefined {
    for (const { node, position: one } of this.first.places) {
      const { msc } = this.hmsc.nodes[node]!;
      const precedes = (a: number, b: number): boolean => pastOf(msc, [b]).includes(a);
      for (const { node: own, position: other } of this.second.places) {
        if (own !== node || one === other || precedes(other, one) !== isBack) continue;
        enforce(this.watch);
        if (!unchained.some(([a, b]) => precedes(endOf(msc, one, a), endOf(msc, other, b)))) return [node];
      }
    }
    return undefined;
  }

  /** Fewer agents reached is never worse, so each node keeps an antichain, and the smallest sets are tried first. */
  private acrossCharts({ unchained }: Relation): number[] | undefined {
    const { nodes } = this.hmsc;
    const targets = new Map<number, bigint[][]>();
    for (const { node, position } of this.second.places) {
      const { msc } = nodes[node]!;
      const pasts = unchained.map(([, end]) => this.agentsOf(msc, pastOf(msc, [endOf(msc, position, end)])));
      targets.set(node, [...(targets.get(node) ?? []), pasts]);
    }

    const { agent, peer } = this.second.event;
    const fatal = unchained.map(([, end]) => this.bits.get(end === "send" ? agent : peer)!);
    const waiting = Array.from({ length: 2 * this.bits.size + 1 }, (): Visit[] => []);
    const antichains = nodes.map((): bigint[] => []);
    const width = BigInt(this.bits.size);
    const offer = (visit: Visit): void => {
      if (!areDisjoint(visit.reached, fatal)) return;
      const packed = visit.reached.reduce((all, agents) => (all << width) | agents, 0n);
      if (antichains[visit.node]!.some((known) => (known & packed) === known)) return;
      antichains[visit.node]!.push(packed);
      waiting[packed.toString(2).replaceAll("0", "").length]!.push(visit);
    };

    for (const { node, position } of this.first.places) {
      const { msc } = nodes[node]!;
      const reached = unchained.map(([end]) => this.agentsOf(msc, futureOf(msc, endOf(msc, position, end))));
      offer({ node, reached, parent: undefined });
    }
    for (const visits of waiting) {
      for (const parent of visits) {
        enforce(this.watch);
        for (const node of nodes[parent.node]!.successors) {
          if (targets.get(node)?.some((pasts) => areDisjoint(parent.reached, pasts)))
            return [...pathOf(parent), node];
          offer({ node, reached: parent.reached.map((agents) => this.spread(agents, node)), parent });
        }
      }
    }
    return undefined;
  }

  private spread(agents: bigint, node: number): bigint {
    if (!this.inflows.has(node)) {
      const { msc } = this.hmsc.nodes[node]!;
      const inflows = [...new Set(msc.events.map(({ agent }) => agent))].map((agent): [bigint, bigint] => {
        const own = msc.events.flatMap((event, position) => (event.agent === agent ? position : []));
        return [this.bits.get(agent)!, this.agentsOf(msc, pastOf(msc, own))];
      });
      this.inflows.set(node, inflows);
    }
    return this.inflows
      .get(node)!
      .reduce((all, [agent, past]) => (past & agents ? all | agent : all), agents);
  }

  private agentsOf({ events }: Msc, positions: readonly number[]): bigint {
    return positions.reduce((agents, position) => agents | this.bits.get(events[position]!.agent)!, 0n);
  }
}

function areDisjoint(sets: readonly bigint[], others: readonly bigint[]): boolean {
  return sets.every((set, k) => (set & others[k]!) === 0n);
}

function endOf({ partners }: Msc, send: number, end: End): number {
  return end === "send" ? send : partners[send]!;
}

function pastOf(msc: Msc, positions: readonly number[]): number[] {
  const past = new Set(positions);
  for (const position of past) for (const cause of causesOf(msc, position)) past.add(cause);
  return [...past];
}

function futureOf(msc: Msc, position: number): number[] {
  return [...closure([position], reversed(msc.events.map((_, event) => causesOf(msc, event))))];
}

function pathOf(last: Visit): number[] {
  const path: number[] = [];
  for (let visit: Visit | undefined = last; visit !== undefined; visit = visit.parent) path.push(visit.node);
  return path.reverse();
}
