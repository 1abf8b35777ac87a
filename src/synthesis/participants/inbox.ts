// Where a participant keeps the messages that have come before their turn: in order, for each sender.
import {
  allOf,
  compare,
  literal,
  type Action,
  type Component,
  type Expression,
  type Port,
  type Queue,
  type Transition,
} from "../../machine/machine.js";
import { typeText, valueType, type Enumeration } from "../../machine/types.js";
import { Namer } from "../../scenario/spelling.js";

/** How a message is taken out when it is the oldest from its sender. */
export interface Withdrawal {
  readonly guard: Expression;
  readonly values: readonly Expression[];
  readonly actions: readonly Action[];
}

export class Inbox {
  readonly queues: Queue[] = [];
  /** Undefined where it gets no messages. */
  readonly signals: Enumeration | undefined;

  /** By sender: which signals wait. */
  private readonly orders = new Map<string, Queue>();
  private readonly payloads = new Map<Port, Queue>();

  /** A sender that finds its buffer full has to wait. */
  constructor(
    private readonly ports: readonly Port[],
    depthFrom: (sender: string) => number,
  ) {
    const [namer, names] = [new Namer(), new Namer()];
    const members = ports.map(({ signal }) => namer.name(signal));
    const note = "The messages that it receives.";
    this.signals =
      members.length > 0
        ? { kind: "enumeration", name: "incoming", note, members, isInternal: true }
        : undefined;

    const add = (name: string, note: string, from: string, type: Queue["type"]): Queue => {
      this.queues.push({ name: names.name(name), note, depth: depthFrom(from), type });
      return this.queues.at(-1)!;
    };
    const byType = new Map<string, Queue>();
    for (const port of ports) {
      const { from, carries } = port;
      if (!this.orders.has(from))
        this.orders.set(
          from,
          add(`from ${from}`, `The messages from ${from} whose turn has not come.`, from, this.signals),
        );
      if (carries === undefined) continue;

      const type =
        typeof carries === "object" && carries.kind === "record" ? carries.name : typeText(carries);
      const key = JSON.stringify([from, type, typeText(carries)]);
      if (!byType.has(key))
        byType.set(key, add(`${type} from ${from}`, "Their payloads.", from, valueType(carries)));
      this.payloads.set(port, byType.get(key)!);
    }
  }

  get components(): Component[] {
    const transitions = this.ports.map((port): Transition => {
      const [order, payloads] = [this.orders.get(port.from)!, this.payloads.get(port)];
      const actions: Action[] = [{ kind: "enqueue", queue: order, value: this.signalOf(port) }];
      if (payloads) actions.push({ kind: "enqueue", queue: payloads, value: { kind: "received" } });
      return {
        guard: { kind: "room", queue: order },
        trigger: { kind: "receive", port },
        actions,
        target: 0,
      };
    });
    const states = [
      { kind: "wait", name: "open", note: "take any message for which there is room", transitions } as const,
    ];
    return transitions.length > 0 ? [{ name: "inbox", note: "Takes each message as it comes.", states }] : [];
  }

  get senders(): string[] {
    return [...this.orders.keys()];
  }

  hasFrom(sender: string): Expression {
    return { kind: "filled", queue: this.orders.get(sender)! };
  }

  withdrawal(port: Port): Withdrawal {
    const [order, payloads] = [this.orders.get(port.from)!, this.payloads.get(port)];
    return {
      guard: allOf([
        this.hasFrom(port.from),
        compare({ kind: "head", queue: order }, "==", this.signalOf(port)),
      ])!,
      values: payloads ? [{ kind: "head", queue: payloads }] : [],
      actions: (payloads ? [order, payloads] : [order]).map((queue) => ({ kind: "dequeue", queue })),
    };
  }

  private signalOf(port: Port): Expression {
    return literal(this.signals!, this.ports.indexOf(port));
  }
}
