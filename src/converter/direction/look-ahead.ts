// The place in which an agent's next signals wait, once they are taken, until the sequencer has seen what they mean.
//
// A port cannot be peeked at. So whenever an agent has caught up, a signal that may decide a branch is taken at once,
// which also records who came first. Its thread later finds it here rather than at the port.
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
  type Variable,
} from "../../machine/machine.js";
import { withReceived } from "../../machine/substitution.js";
import { scalar, TIME, valueType, type Enumeration } from "../../machine/types.js";
import type { Agendas } from "../agendas.js";
import { portOf, type Wiring } from "../wiring.js";
import { areRivals, rulesOf, signalsIn, type Sign } from "./decisions.js";
import type { Following } from "./direction.js";
import { overtakes } from "./prospects.js";
import { assign, NO_TIME } from "./timing.js";

/** When a signal may be taken ahead, apart from there being room. */
export interface Occasions {
  /** The agent's thread is between nodes, and the signal is in order there. */
  resting(port: Port): Expression | undefined;
  /** The sequencer is at one of these decisions. */
  deciding(positions: readonly number[]): Expression;
}

const AGE = scalar("u32");

export class LookAheads {
  readonly ports: readonly Port[];
  /** Has a member for each of the ports. */
  readonly signals: Enumeration;
  readonly places = new Map<string, LookAhead>();
  /** For agents who may race: how many signals of the others have come since its own. */
  readonly ages = new Map<string, Variable>();

  constructor(
    private readonly following: Following,
    readonly agendas: Agendas,
    readonly wiring: Wiring,
  ) {
    const { decisions } = following;
    const wants = decisions.flatMap((decision, position) =>
      signalsIn(decision).map((sign): Want => ({ ...sign, port: this.portOf(sign), position })),
    );
    const ports = (this.ports = [...new Set(wants.map(({ port }) => port))]);
    const members = ports.map(({ from, to, signal }) => `${from} to ${to} ${signal}`);
    this.signals = { kind: "enumeration", name: "sign", note: "The signals that decide branches.", members };
    for (const agent of new Set(ports.map(({ from }) => from))) {
      this.places.set(
        agent,
        new LookAhead(
          agent,
          wants.filter(({ port }) => port.from === agent),
          this,
        ),
      );
    }

    for (const rules of decisions.map(rulesOf)) {
      const racing = rules.filter((rule) => rules.some((other) => areRivals(rule, other)));
      for (const { agent } of racing.flatMap(({ signs }) => signs)) {
        const note = `How many signals of others have come since the one that ${agent} has waiting.`;
        if (!this.ages.has(agent)) this.ages.set(agent, { name: `${agent} age`, type: AGE, note });
      }
    }
  }

  /** The decisions at which the signal may begin the next copy of a node whose rest has yet to be entered. */
  tooEarlyAt({ agent, event }: Sign): number[] {
    const { decisions, lettering } = this.following;
    const signs = [lettering.letterOf(lettering.plan.scenario.agents.indexOf(agent), event)];
    return decisions.flatMap(({ prospects }, position) =>
      prospects.some((prospect) => overtakes(prospect, signs, lettering)) ? position : [],
    );
  }

  portOf({ event }: Sign): Port {
    if (event.kind !== "send") throw new Error("only a signal is taken ahead");
    return portOf(event, this.wiring);
  }
}

interface Want extends Sign {
  readonly port: Port;
  /** Of the decision. */
  readonly position: number;
}

export class LookAhead {
  readonly queue: Queue;
  /** The signals that it takes. */
  readonly ports: readonly Port[];

  /** When each came, if the agent has a pace. */
  readonly arrivals: Queue | undefined;

  private readonly values = new Map<Port, Queue>();

  constructor(
    private readonly agent: string,
    private readonly wants: readonly Want[],
    private readonly all: LookAheads,
  ) {
    const depth = 1 + wants.reduce((most, { behind }) => Math.max(most, behind), 0);
    const note = `What ${agent} has sent, and its thread has yet to come to.`;
    this.queue = { name: `${agent} ahead`, note, depth, type: all.signals };
    if (all.wiring.paces?.has(agent))
      this.arrivals = { name: `${agent} arrivals`, note: "When each of those came.", depth, type: TIME };
    this.ports = [...new Set(wants.map(({ port }) => port))];
    for (const port of this.ports) {
      const { to, signal, carries } = port;
      const name = `${agent} to ${to} ${signal} ahead`;
      if (carries)
        this.values.set(port, {
          name,
          note: `The value of '${signal}' meanwhile.`,
          depth,
          type: valueType(carries),
        });
    }
  }

  get queues(): Queue[] {
    return [this.queue, ...this.values.values(), ...(this.arrivals ? [this.arrivals] : [])];
  }

  get isVaried(): boolean {
    return this.ports.length > 1;
  }

  filled(behind = 0): Expression {
    return { kind: "filled", queue: this.queue, count: behind + 1 };
  }

  /** That the signal at this place is, or is not, the port's. Neither holds while there is none. */
  holds(port: Port, operator: "==" | "!=", behind = 0): Expression[] {
    const head = { kind: "head", queue: this.queue, behind } as const;
    return [this.filled(behind), compare(head, operator, this.signalOf(port))];
  }

  /** The ways out of a state that takes a signal which may be waiting here. `lost` is for finding another. */
  exits(port: Port, exit: Transition, lost: number): Transition[] {
    const direct = { ...exit, guard: allOf([{ kind: "empty", queue: this.queue }, exit.guard]) };
    if (!this.ports.includes(port)) return [{ guard: this.filled(), actions: [], target: lost }, direct];

    const values = this.values.get(port);
    const actions = values ? withReceived(exit.actions, { kind: "head", queue: values }) : exit.actions;
    const { arrivals } = this;
    const moment = this.all.wiring.paces?.get(this.agent)?.moment;
    const dated = actions.map((action) =>
      arrivals && action.kind === "assign" && action.variable === moment
        ? assign(moment, { kind: "head", queue: arrivals })
        : action,
    );
    const removal = [this.queue, values, arrivals].flatMap((queue): Action | [] =>
      queue ? { kind: "dequeue", queue } : [],
    );
    const waiting = {
      guard: allOf([...this.holds(port, "=="), exit.guard]),
      actions: [...dated, ...removal],
      target: exit.target,
    };
    const stray = { guard: allOf(this.holds(port, "!=")), actions: [], target: lost };
    return this.isVaried ? [waiting, stray, direct] : [waiting, direct];
  }

  component(occasions: Occasions): Component {
    const { agent, queue, wants } = this;
    const [listening, holding] = [0, 1];
    const taking = (port: Port, conditions: readonly (Expression | undefined)[]): Transition => ({
      guard: allOf([this.all.agendas.caughtUp(agent), ...conditions, ...this.noCopyActive(port)]),
      trigger: { kind: "receive", port },
      actions: this.storing(port),
      target: holding,
    });

    const portsAt = (place: number): Port[] => [
      ...new Set(wants.flatMap(({ port, behind }) => (behind === place ? port : []))),
    ];
    const first = portsAt(0).map((port) => {
      const early = this.all.tooEarlyAt(wants.find((want) => want.port === port)!);
      const isTimely =
        early.length > 0 ? ({ kind: "not", operand: occasions.deciding(early) } as const) : undefined;
      return taking(port, [occasions.resting(port), isTimely]);
    });
    const further = Array.from({ length: queue.depth - 1 }, (_, k) => k + 1).flatMap((place) =>
      portsAt(place).map((port) => {
        const positions = wants.flatMap((want) =>
          want.port === port && want.behind === place ? want.position : [],
        );
        const room = { kind: "room", queue, count: queue.depth - place } as const;
        return taking(port, [this.filled(place - 1), room, occasions.deciding([...new Set(positions)])]);
      }),
    );

    // The thread's state says what may come next, and is behind the agent while a signal waits here.
    const allows = new Map([
      [agent, [...this.all.wiring.inputs.values()].filter(({ from }) => from === agent)],
    ]);
    const emptied = { guard: { kind: "empty", queue }, actions: [], target: listening } as const;
    return {
      name: `${agent} look-ahead`,
      note: `Takes the signals of ${agent} that decide branches.`,
      states: [
        {
          kind: "wait",
          name: "listening",
          note: `take the next signal, once ${agent} has caught up`,
          transitions: first,
        },
        {
          kind: "wait",
          name: "holding",
          note: "keep it for the thread",
          allows,
          transitions: [emptied, ...further],
        },
      ],
    };
  }

  /** A signal that may begin the next copy of a node is not taken while others are still in the last. */
  private noCopyActive(port: Port): Expression[] {
    const { agendas, wiring } = this.all;
    const nodes = wiring.plan.nodes.flatMap(({ lifelines }, node) => {
      const sends =
        lifelines.size > 1 ? (lifelines.get(this.agent) ?? []).filter((event) => event.kind === "send") : [];
      return sends
        .slice(0, this.queue.depth)
        .some((event) => event.kind === "send" && portOf(event, wiring) === port)
        ? node
        : [];
    });
    return agendas.inactive(nodes);
  }

  private storing(port: Port): Action[] {
    const { ages } = this.all;
    const values = this.values.get(port);
    const pace = this.all.wiring.paces?.get(this.agent);
    const dating: Action[] = pace
      ? [{ kind: "enqueue", queue: this.arrivals!, value: { kind: "now" } }, assign(pace.limit, NO_TIME)]
      : [];
    const ageing = Array.from(ages.has(this.agent) ? ages : [], ([agent, variable]): Action =>
      agent === this.agent
        ? { kind: "assign", variable, value: literal(AGE, 0) }
        : { kind: "count", variable, by: 1 },
    );
    return [
      { kind: "enqueue", queue: this.queue, value: this.signalOf(port) },
      ...(values ? [{ kind: "enqueue", queue: values, value: { kind: "received" } } as const] : []),
      ...dating,
      ...ageing,
    ];
  }

  private signalOf(port: Port): Expression {
    return literal(this.all.signals, this.all.ports.indexOf(port));
  }
}
