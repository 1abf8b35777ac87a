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
import { portOf, type Wiring } from "./wiring.js";

const FLAG = scalar("bool");

/** Equal sets are one object. */
type Allowance = ReadonlyMap<string, readonly Port[]>;

/** Of the agent's lifeline in a node. Positions are -1 where there is no such event. */
interface Outline {
  /** By position: the first send from there on. */
  readonly nextSends: readonly bigint[];
  /** The first message that is no mere making of the converter's. */
  readonly firstBinding: number;
  readonly lastMessage: number;
}

export class Conduct {
  readonly engaged: Variable;
  /** What it may send first. */
  readonly opening: Allowance;

  /** The agent's inputs. A set of them is a mask of their positions. */
  private readonly ports: Port[];
  /** By node. */
  private readonly lifelines: (readonly ChartEvent[])[];
  private readonly outlines: Outline[];
  /** By node: the agent's first send from its beginning on, on any path. */
  private readonly firstSends: bigint[];
  /** By node: the path may stop at it or later, before the agent has any message. */
  private readonly stops: bigint[];
  private readonly allowances = new Map<bigint, Allowance>();

  constructor(
    readonly agent: string,
    private readonly wiring: Wiring,
  ) {
    const note = `${agent} has begun something that it must go on with.`;
    this.engaged = { name: `${agent} engaged`, type: FLAG, note };
    this.ports = [...wiring.inputs.values()].filter(({ from }) => from === agent);
    this.lifelines = wiring.plan.nodes.map(({ lifelines }) => lifelines.get(agent) ?? []);
    const bits = new Map(this.ports.map((port, position) => [port, 1n << BigInt(position)]));
    this.outlines = this.lifelines.map((_, node) => this.outlineOf(node, bits));
    this.firstSends = this.spread(
      (node) => this.sendIn(node, 0),
      (node) => this.sendIn(node, 0) === 0n,
    );

    const isSilent = (node: number): boolean => !this.lifelines[node]!.some(isMessage);
    this.stops = this.spread((node) => BigInt(isSilent(node) && this.nodes[node]!.mayStop), isSilent);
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

  private get nodes(): Wiring["plan"]["scenario"]["nodes"] {
    return this.wiring.plan.scenario.nodes;
  }

  /** Signals that the converter makes at the beginning of a node change nothing: the agent may have stopped before. */
  private binds({ node, position }: Slot): boolean | undefined {
    const { firstBinding, lastMessage } = this.outlines[node]!;
    if (!isMessage(this.lifelines[node]![position]!)) return undefined;
    if (position === lastMessage) return !this.nodes[node]!.mayStop && this.after(node, this.stops) === 0n;
    return firstBinding >= 0 && firstBinding <= position ? true : undefined;
  }

  private allowance(slots: readonly Slot[], passed: number): Allowance {
    let mask = 0n;
    for (const { node, position } of slots)
      mask |= this.sendIn(node, position + passed) || this.after(node, this.firstSends);
    if (!this.allowances.has(mask)) {
      const ports = this.ports.filter((_, position) => (mask >> BigInt(position)) & 1n);
      this.allowances.set(mask, new Map([[this.agent, ports]]));
    }
    return this.allowances.get(mask)!;
  }

  private sendIn(node: number, from: number): bigint {
    return this.outlines[node]!.nextSends[from] ?? 0n;
  }

  private outlineOf(node: number, bits: ReadonlyMap<Port, bigint>): Outline {
    const events = this.lifelines[node]!;
    const nextSends = new Array<bigint>(events.length);
    for (let [position, next] = [events.length - 1, 0n]; position >= 0; position--) {
      const event = events[position]!;
      if (event.kind === "send") next = bits.get(portOf(event, this.wiring))!;
      nextSends[position] = next;
    }

    const { shares } = this.wiring.plan.nodes[node]!;
    const firstBinding = events.findIndex((event) => event.kind === "send" || shares.has(event));
    return { nextSends, firstBinding, lastMessage: events.findLastIndex(isMessage) };
  }

  private after(node: number, masks: readonly bigint[]): bigint {
    return this.nodes[node]!.successors.reduce((union, next) => union | masks[next]!, 0n);
  }

  /** Gives each node its own mask, and where it is transparent those of its successors too. */
  private spread(own: (node: number) => bigint, isTransparent: (node: number) => boolean): bigint[] {
    const masks = this.nodes.map((_, node) => own(node));
    const heirs = this.nodes.map((): number[] => []);
    this.nodes.forEach(({ successors }, node) => {
      if (isTransparent(node)) for (const next of successors) heirs[next]!.push(node);
    });

    // A set visits an entry again if it is added after its deletion.
    const changed = new Set(masks.keys());
    for (const node of changed) {
      changed.delete(node);
      for (const heir of heirs[node]!) {
        if ((masks[heir]! | masks[node]!) !== masks[heir]) changed.add(heir);
        masks[heir]! |= masks[node]!;
      }
    }
    return masks;
  }
}
