// What a transport needs to know of each agent: what it may send next, and whether it may fall silent for good.
import {
  allOf,
  literal,
  read,
  type Action,
  type Expression,
  type Peer,
  type Port,
  type Variable,
} from "../machine/machine.js";
import { scalar } from "../machine/types.js";
import { isMessage, type ChartEvent } from "../scenario/scenario.js";
import type { Slot } from "./direction/decisions.js";
import { Exchanges, type Vertex } from "./exchanges.js";
import { portOf, type Wiring } from "./wiring.js";

const FLAG = scalar("bool");

/** Equal sets are one object. */
type Allowance = ReadonlyMap<string, readonly Port[]>;

/** Of the agent's lifeline in a node. Positions are -1 where there is no such event. */
interface Outline {
  /** By position, up to the one past the last: the vertex of the next message in the node, or of the node's exit. */
  readonly vertices: readonly number[];
  /** The first message that is no mere making of the converter's. */
  readonly firstBinding: number;
  readonly lastMessage: number;
}

export class Conduct {
  readonly engaged: Variable;
  /** What it may send first. */
  readonly opening: Allowance;

  /** By node. */
  private readonly lifelines: (readonly ChartEvent[])[];
  private readonly outlines: Outline[];
  private readonly exchanges: Exchanges;
  private readonly allowances = new Map<bigint, Allowance>();

  constructor(
    readonly agent: string,
    private readonly wiring: Wiring,
  ) {
    const note = `${agent} has begun something that it must go on with.`;
    this.engaged = { name: `${agent} engaged`, type: FLAG, note };
    this.lifelines = wiring.plan.nodes.map(({ lifelines }) => lifelines.get(agent) ?? []);

    // The first vertices are the entries of the nodes.
    const graph = new Array<Vertex>(this.lifelines.length);
    this.outlines = this.lifelines.map((_, node) => this.addNode(node, graph));
    const inputs = [...wiring.inputs.values()].filter(({ from }) => from === agent);
    this.exchanges = new Exchanges(graph, wiring.plan.scenario.start, inputs);
    this.opening = this.allowsAt([{ node: wiring.plan.scenario.start, position: 0 }]);
  }

  /** What the agent may send when it is about to perform an event, which is one of these. */
  allowsAt(slots: readonly Slot[]): Allowance {
    return this.allowance(slots, 0);
  }

  allowsAfter(slots: readonly Slot[]): Allowance {
    return this.allowance(slots, 1);
  }

  /** What each of a run of events does to `engaged`. While it is open which node it is in, the agent has the benefit. */
  bookkeeping(events: readonly (readonly Slot[])[]): Action[][] {
    let known: boolean | undefined;
    return events.map((slots) => {
      const bonds = slots.map((slot) => this.binds(slot));
      const value = bonds.includes(false) ? false : bonds.find(Boolean);
      if (value === undefined || value === known) return [];

      known = value;
      return [{ kind: "assign", variable: this.engaged, value: literal(FLAG, Number(value)) }];
    });
  }

  /** `unread` holds while a signal of the agent has been taken, and its thread has yet to come to it. It may be the last. */
  peer(unread: Expression | undefined): Peer {
    const { agent, wiring } = this;
    const not = (operand: Expression): Expression => ({ kind: "not", operand });
    const held = [...wiring.plan.depths.keys()].flatMap((channel): Expression | [] =>
      channel.from === agent ? { kind: "empty", queue: wiring.storage.queueOf(channel)! } : [],
    );
    return {
      name: agent,
      openers: this.exchanges.openers,
      mayStop: {
        name: `${agent} may stop`,
        note: `Whether the scenario lets ${agent} fall silent for good now.`,
        holds: unread
          ? { kind: "any", operands: [not(read(this.engaged)), unread] }
          : not(read(this.engaged)),
      },
      delivered: {
        name: `${agent} delivered`,
        note: `Whether all that ${agent} has sent has been handed on.`,
        holds: allOf([...held, unread && not(unread)]) ?? literal(FLAG, 1),
      },
    };
  }

  /** Signals that the converter makes at the beginning of a node change nothing: the agent may have stopped before. */
  private binds({ node, position }: Slot): boolean | undefined {
    const { vertices, firstBinding, lastMessage } = this.outlines[node]!;
    if (!isMessage(this.lifelines[node]![position]!)) return undefined;
    if (position === lastMessage) return !this.exchanges.mayStopAfter(vertices[position]!);
    return firstBinding >= 0 && firstBinding <= position ? true : undefined;
  }

  private allowance(slots: readonly Slot[], passed: number): Allowance {
    let mask = 0n;
    for (const { node, position } of slots)
      mask |= this.exchanges.sendsFrom(this.outlines[node]!.vertices[position + passed]!);
    if (!this.allowances.has(mask))
      this.allowances.set(mask, new Map([[this.agent, this.exchanges.portsIn(mask)]]));
    return this.allowances.get(mask)!;
  }

  private addNode(node: number, graph: Vertex[]): Outline {
    const { scenario, nodes } = this.wiring.plan;
    const { mayStop, successors } = scenario.nodes[node]!;
    const events = this.lifelines[node]!;
    const firstMessage = events.findIndex(isMessage);

    const stop = !mayStop ? "no" : scenario.marksEnds ? "declared" : "assumed";
    const vertices = new Array<number>(events.length + 1).fill(graph.push({ stop, next: successors }) - 1);
    for (let position = events.length - 1; position >= 0; position--) {
      const event = events[position]!;
      const next = vertices[position + 1]!;
      const message = isMessage(event) && {
        kind: event.kind,
        port: portOf(event, this.wiring),
        begins: position === firstMessage,
      };
      vertices[position] = message ? graph.push({ message, next: [next] }) - 1 : next;
    }
    graph[node] = { next: [vertices[0]!] };

    const { shares } = nodes[node]!;
    const firstBinding = events.findIndex((event) => event.kind === "send" || shares.has(event));
    return { vertices, firstBinding, lastMessage: events.findLastIndex(isMessage) };
  }
}
