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
import { isMessage, type MessageEvent } from "../scenario/scenario.js";
import { portOf, type Wiring } from "./wiring.js";

const FLAG = scalar("bool");

export class Conduct {
  readonly engaged: Variable;

  /** The agent's inputs. A set of them is a mask of their positions. */
  private readonly ports: Port[];
  /** By node. */
  private readonly messages: (readonly MessageEvent[])[];
  /** By node: the agent's first send from its beginning on, on any path. */
  private readonly firstSends: bigint[];
  /** By node: the path may stop at it or later, before the agent has any message. */
  private readonly stops: bigint[];
  private readonly allowances = new Map<bigint, ReadonlyMap<string, readonly Port[]>>();

  constructor(
    readonly agent: string,
    private readonly wiring: Wiring,
  ) {
    const note = `${agent} has begun something that it must go on with.`;
    this.engaged = { name: `${agent} engaged`, type: FLAG, note };
    this.ports = [...wiring.inputs.values()].filter(({ from }) => from === agent);
    this.messages = wiring.plan.nodes.map(({ lifelines }) => lifelines.get(agent)?.filter(isMessage) ?? []);
    this.firstSends = this.spread(
      (node) => this.sendIn(node, 0),
      (node) => this.sendIn(node, 0) === 0n,
    );

    const isSilent = (node: number): boolean => this.messages[node]!.length === 0;
    this.stops = this.spread((node) => BigInt(isSilent(node) && this.nodes[node]!.mayStop), isSilent);
  }

  /** What the agent may send once so many of its messages in the node have passed. Equal sets are one object. */
  allows(node: number, passed: number): ReadonlyMap<string, readonly Port[]> {
    const mask = this.sendIn(node, passed) || this.after(node, this.firstSends);
    if (!this.allowances.has(mask)) {
      const ports = this.ports.filter((_, position) => (mask >> BigInt(position)) & 1n);
      this.allowances.set(mask, new Map([[this.agent, ports]]));
    }
    return this.allowances.get(mask)!;
  }

  /**
   * What the passing of a message does to `engaged`, by its position. Signals that the converter makes at the beginning of a node
   * bind the agent to nothing, since it may have stopped before they came.
   */
  bookkeeping(node: number): Map<number, Action> {
    const { shares } = this.wiring.plan.nodes[node]!;
    const messages = this.messages[node]!;
    const first = messages.findIndex((event) => event.kind === "send" || shares.has(event));
    const mayStop = this.nodes[node]!.mayStop || this.after(node, this.stops) !== 0n;
    const setting = (value: boolean): Action => ({
      kind: "assign",
      variable: this.engaged,
      value: literal(FLAG, Number(value)),
    });

    const actions = new Map<number, Action>();
    if (first >= 0) actions.set(first, setting(true));
    if (messages.length > 0) actions.set(messages.length - 1, setting(!mayStop));
    return actions;
  }

  /** `unread` holds while a signal of the agent has been taken, and its thread has yet to come to it. */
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
        holds: allOf([not(read(this.engaged)), unread && not(unread)])!,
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

  private sendIn(node: number, passed: number): bigint {
    const events = this.messages[node]!;
    for (let position = passed; position < events.length; position++) {
      const event = events[position]!;
      if (event.kind === "send") return 1n << BigInt(this.ports.indexOf(portOf(event, this.wiring)));
    }
    return 0n;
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
