// The hook through which the user decides what a strategy leaves open, such as whether to grant a request.
import { literal, type Expression, type Hook } from "../../../machine/machine.js";
import type { Enumeration, ValueType } from "../../../machine/types.js";
import type { Protocol, ProtocolEvent, Stance, Strategy } from "../game.js";

/** A strategy, with the protocols whose places it counts. */
export interface Solved {
  readonly protocols: readonly Protocol[];
  readonly strategy: Strategy;
}

export class Choices {
  readonly enumerations: readonly Enumeration[];
  readonly hooks: readonly Hook[];
  readonly type: ValueType;

  private readonly occasions = new Map<Stance, string>();
  private readonly options = new Map<ProtocolEvent, string>();
  private readonly nodes: Enumeration;
  private readonly signals: Enumeration;

  constructor(solved: readonly Solved[]) {
    const open = solved.flatMap(({ protocols, strategy }) =>
      strategy.stances.filter(isChoice).map((stance) => {
        const agent = stance.turns[0]!.event.port.to;
        const position = protocols.findIndex((protocol) => protocol.agent === agent);
        return { stance, agent, node: protocols[position]!.places[stance.places[position]!]!.node };
      }),
    );

    const isShared = open.some(({ agent }) => agent !== open[0]!.agent);
    for (const { stance, agent, node } of open) {
      const qualified = (name: string): string => (isShared ? `${agent}.${name}` : name);
      this.occasions.set(stance, qualified(node));
      for (const { event } of stance.turns) {
        const isRivalled =
          stance.turns.filter((turn) => turn.event.port.signal === event.port.signal).length > 1;
        this.options.set(
          event,
          qualified(isRivalled ? `${event.port.from}.${event.port.signal}` : event.port.signal),
        );
      }
    }

    this.nodes = enumeration("node", "The nodes at which the converter has a choice.", this.occasions);
    this.signals = enumeration("choice", "The signals among which the converter chooses.", this.options);
    this.type = { kind: "optional", of: this.signals };
    this.enumerations = open.length > 0 ? [this.nodes, this.signals] : [];
    this.hooks = open.length > 0 ? [chooseHook(this.nodes, this.type)] : [];
  }

  question(stance: Stance): Expression {
    const after = literal(this.nodes, this.nodes.members.indexOf(this.occasions.get(stance)!));
    const usual = literal(this.type, this.answerFor(stance.turns[0]!.event));
    return { kind: "ask", hook: this.hooks[0]!, values: [after, usual] };
  }

  answerFor(event: ProtocolEvent): number {
    return this.signals.members.indexOf(this.options.get(event)!);
  }
}

export function isChoice({ kind, turns }: Stance): boolean {
  return kind === "give" && turns.length > 1;
}

function enumeration(name: string, note: string, names: ReadonlyMap<unknown, string>): Enumeration {
  return { kind: "enumeration", name, note, members: [...new Set(names.values())] };
}

function chooseHook(nodes: Enumeration, type: ValueType): Hook {
  return {
    name: "choose",
    note:
      "Which signal is to be given to the agent that has come to the node 'after'? " +
      "It is asked again until it names one, and meanwhile the converter waits.",
    parameters: [
      { name: "after", type: nodes },
      { name: "usual", type },
    ],
    answer: { type, fallback: 1, needed: false },
  };
}
