// Turns a winning strategy into a machine: one component, with a state for each stance.
import {
  compare,
  read,
  type Machine,
  type Move,
  type State,
  type Transition,
  type Variable,
} from "../../../machine/machine.js";
import { scalar } from "../../../machine/types.js";
import { citation } from "../../../text/source.js";
import type { Flows } from "../../data/flows.js";
import { storageOf, type Storage } from "../../data/storage.js";
import type { Game, Stance, Strategy, Turn } from "../game.js";
import { agentOf, Assembly, awaiting, peerOf, type Heading } from "./assembly.js";
import { Conduct, remaindersOf } from "./conduct.js";
import { keyIn, keyLiteral, keyType } from "./keys.js";
import { failure } from "./states.js";

export interface MachineParts extends Heading {
  readonly flows: Flows;
  readonly game: Game;
}

export function strategyMachine(parts: MachineParts, strategy: Strategy): Machine {
  return new Lowering(parts, strategy).machine();
}

class Lowering {
  private readonly assembly: Assembly<Stance>;
  private readonly storage: Storage;
  private readonly conducts: readonly Conduct[];
  private readonly remainders: ReadonlyMap<Stance, readonly string[]>;
  private readonly echoes = new Map<string, Variable>();

  constructor(
    private readonly parts: MachineParts,
    private readonly strategy: Strategy,
  ) {
    this.assembly = new Assembly([{ protocols: parts.game.protocols, strategy }]);
    this.storage = storageOf(parts.flows, strategy.depths, { counts: false });
    this.conducts = parts.game.protocols.map((protocol) => new Conduct(protocol));
    this.remainders = remaindersOf(strategy);
  }

  machine(): Machine {
    const { states } = this.assembly;
    this.entry(0);
    const component = states.component("converter", "Follows each agent through its own view.");

    const peers = this.parts.game.protocols.map(({ agent, places }, position) => ({
      ...peerOf(
        agent,
        states.where(component, (stance) => places[stance.places[position]!]!.stop !== "no"),
        states.where(component, (stance) => !stance.holdsFrom.includes(agent)),
      ),
      openers: this.conducts[position]!.openers,
    }));
    const own = { variables: [...this.echoes.values()] };
    return this.assembly.machine(this.parts, component, peers, [this.storage, own]);
  }

  private entry(position: number): number {
    const stance = this.strategy.stances[position]!;
    const label = String(position);
    if (stance.kind === "listen" || stance.turns.length === 0)
      return this.assembly.states.at(label, () => [this.listening(stance), stance]);

    return this.assembly.giving(stance, {
      label,
      context: stance,
      allows: this.allowed(stance),
      storage: this.storage,
      onward: ({ target }) => ({ actions: [], target: this.entry(target) }),
    });
  }

  private listening(stance: Stance): State {
    const receipts = this.parts.game.protocols.map(({ agent }) => {
      const turns = stance.turns.filter(({ event }) => agentOf(event) === agent);
      return [agent, turns.map((turn) => this.receipt(turn))] as const;
    });
    return {
      kind: "wait",
      ...awaiting(stance.turns.map(({ event }) => event)),
      allows: this.allowed(stance),
      remainders: this.remainders.get(stance),
      transitions: this.assembly.fairness.inTurn(new Map(receipts)),
    };
  }

  private receipt(turn: Turn): Transition {
    const { port } = turn.event;
    const key = this.parts.endpoints.find((endpoint) => endpoint.port === port)!.key;
    const { actions, target } =
      key === undefined ? { actions: [], target: this.entry(turn.target) } : this.checking(turn, key);
    const storing = this.assembly.taking(turn.event, this.storage);
    return { trigger: { kind: "receive", port }, actions: [...storing, ...actions], target };
  }

  /** An agent that could overlap gets one transaction at a time, always with the key 1. */
  private checking({ event, target }: Turn, key: string): Move {
    const { port, node, span } = event;
    const type = keyType(port, key);
    if (!this.echoes.has(port.from)) {
      const note = `The '${key}' of the last message from ${port.from}.`;
      this.echoes.set(port.from, { name: `${port.from} ${key}`, note, type: scalar(type) });
    }

    const { states } = this.assembly;
    const variable = this.echoes.get(port.from)!;
    const stance = this.strategy.stances[target]!;
    const unknown = `${port.from} sent a message whose '${key}' belongs to no open transaction`;
    const wrong = (): number =>
      states.at(`${port.from} unknown`, () => [
        failure(`${port.from} unknown ${key}`, unknown, port.from),
        stance,
      ]);
    const check = (): State => ({
      kind: "wait",
      name: `${node} check ${port.signal}`,
      note: `${citation(span)}: see that ${port.signal} echoes the '${key}' that ${port.from} was given`,
      transitions: [
        {
          guard: compare(read(variable), "==", keyLiteral(type, 1)),
          actions: [],
          target: this.entry(target),
        },
        { actions: [], target: wrong() },
      ],
    });
    return {
      actions: [{ kind: "assign", variable, value: keyIn(port, key, { kind: "received" }) }],
      target: states.at(`${port.from} ${port.signal} before ${target}`, () => [check(), stance]),
    };
  }

  private allowed(stance: Stance): State["allows"] {
    return new Map(
      this.parts.game.protocols.map(({ agent }, position) => [
        agent,
        this.conducts[position]!.allowsAt(stance.places[position]!),
      ]),
    );
  }
}
