// What every machine between views is made of: the states that give a signal, and what happens when one is taken.
import {
  NO_PARTS,
  type Action,
  type Component,
  type Expression,
  type Hook,
  type Machine,
  type Move,
  type Peer,
  type Port,
  type State,
  type Transition,
} from "../../../machine/machine.js";
import { citation } from "../../../text/source.js";
import type { Endpoint } from "../../data/channels.js";
import type { Storage } from "../../data/storage.js";
import type { ProtocolEvent, Stance, Turn } from "../game.js";
import { Choices, isChoice, type Solved } from "./choices.js";
import { Fairness } from "./fairness.js";
import { failure, States } from "./states.js";

export interface Heading extends Pick<Machine, "name" | "summary" | "timeUnit"> {
  readonly endpoints: readonly Endpoint[];
}

/** How one `give` stance fits into its machine. */
export interface Setting<Context> {
  /** No other stance has it. */
  readonly label: string;
  readonly context: Context;
  readonly allows?: State["allows"];
  readonly storage: Storage;
  key?(port: Port): Expression | undefined;
  onward(turn: Turn): Move;
}

type Stage = (onward: Move) => State;

const MOST_NAMED = 3;

export class Assembly<Context> {
  readonly states = new States<Context>();
  readonly fairness = new Fairness();

  private readonly choices: Choices;
  private readonly deeds = new Map<string, Hook>();
  private readonly usesBothEdges: boolean;

  constructor(solved: readonly Solved[]) {
    this.choices = new Choices(solved);

    const edges = new Set<string>();
    for (const { agent, places } of solved.flatMap(({ protocols }) => protocols)) {
      for (const { before, after, edge } of places.flatMap(({ events }) => events)) {
        if (edge) edges.add(edge);
        for (const deed of [...before, ...after]) {
          const note = `${agent} has come to its action '${deed}'.`;
          this.deeds.set(`${agent} ${deed}`, { name: `on ${agent} ${deed}`, note, parameters: [] });
        }
      }
    }
    this.usesBothEdges = edges.size > 1;
  }

  taking(event: ProtocolEvent, storage: Storage, message?: Expression): Action[] {
    return this.amidDeeds(event, storage.taking(event.port, event.again, message).actions);
  }

  amidDeeds(event: ProtocolEvent, actions: readonly Action[]): Action[] {
    const calls = (deeds: readonly string[]): Action[] =>
      deeds.map((deed) => ({ kind: "call", hook: this.deeds.get(`${agentOf(event)} ${deed}`)!, values: [] }));
    return [...calls(event.before), ...actions, ...calls(event.after)];
  }

  /** The first of the states in which a `give` stance is carried out. */
  giving(stance: Stance, setting: Setting<Context>): number {
    if (!isChoice(stance)) return this.handing(stance.turns[0]!, setting);

    const { label, context, allows } = setting;
    return this.states.at(label, () => {
      const { node, span, port } = stance.turns[0]!.event;
      const signals = stance.turns.map(({ event }) => event.port.signal).join(" or ");
      const cases = stance.turns.map((turn, position): [number, Move] => {
        const target = this.handing(turn, {
          ...setting,
          label: `${label} turn ${position}`,
        });
        return [this.choices.answerFor(turn.event), { actions: [], target }];
      });

      const mistake = `${citation(span)}: 'choose' named something other than ${signals}`;
      const wrong = this.states.at(`${label} wrong`, () => [
        failure(`${node} wrong choice`, mistake),
        context,
      ]);
      const state: State = {
        kind: "branch",
        name: `choose ${signals}`,
        note: `${citation(span)}: choose whether ${port.to} gets ${signals}`,
        allows,
        selector: this.choices.question(stance),
        type: this.choices.type,
        cases: new Map(cases),
        otherwise: { actions: [], target: wrong },
      };
      return [state, context];
    });
  }

  machine(
    { name, summary, timeUnit, endpoints }: Heading,
    component: Component,
    peers: readonly Peer[],
    parts: readonly Partial<Pick<Machine, "enumerations" | "hooks" | "variables" | "queues">>[],
  ): Machine {
    const ports = (wanted: Endpoint["kind"]): Port[] =>
      endpoints.flatMap(({ kind, port }) => (kind === wanted ? port : []));
    return {
      ...NO_PARTS,
      name,
      summary,
      timeUnit,
      enumerations: [...this.choices.enumerations, ...parts.flatMap(({ enumerations = [] }) => enumerations)],
      inputs: ports("send"),
      outputs: ports("receive"),
      hooks: [
        ...this.choices.hooks,
        ...new Set(parts.flatMap(({ hooks = [] }) => hooks)),
        ...this.deeds.values(),
      ],
      variables: [...parts.flatMap(({ variables = [] }) => variables), ...this.fairness.variables],
      queues: parts.flatMap(({ queues = [] }) => queues),
      components: [component],
      facts: peers.flatMap(({ mayStop, delivered }) => [mayStop, delivered]),
      peers,
    };
  }

  /** The strategy knows that what it gives is there, so the storage's guard is not needed. */
  private handing(turn: Turn, setting: Setting<Context>): number {
    const { label, context, allows, storage } = setting;
    const { port, again, edge, node, span } = turn.event;
    const { preparation, value, actions } = storage.giving(port, again, setting.key?.(port));
    const stages: Stage[] = [];
    const stage = (name: string, deed: string, exit: Omit<Transition, "target">): void => {
      const common = { name: `${node} ${name}`, note: `${citation(span)}: ${deed}`, allows };
      stages.push((onward) => ({
        kind: "wait",
        ...common,
        transitions: [{ ...exit, actions: [...exit.actions, ...onward.actions], target: onward.target }],
      }));
    };

    if (preparation.length > 0)
      stage(`prepare ${port.signal}`, `compute ${port.signal}`, { actions: preparation });
    if (edge && this.usesBothEdges) {
      const other = edge === "posedge" ? "negedge" : "posedge";
      stage(other, `let the other edge pass before ${port.signal}`, { edge: other, actions: [] });
    }
    stage(`give ${port.signal}`, `give ${port.signal} to ${port.to}${again ? " again" : ""}`, {
      edge,
      trigger: { kind: "send", port, value },
      actions: this.amidDeeds(turn.event, actions),
    });

    const from = (position: number): number =>
      this.states.at(`${label} stage ${position}`, () => {
        const isLast = position === stages.length - 1;
        const onward = isLast ? setting.onward(turn) : { actions: [], target: from(position + 1) };
        return [stages[position]!(onward), context];
      });
    return from(0);
  }
}

export function agentOf({ kind, port }: ProtocolEvent): string {
  return kind === "send" ? port.from : port.to;
}

/** The name and note of a state in which the converter waits for any of these. */
export function awaiting(events: readonly ProtocolEvent[]): Pick<State, "name" | "note"> {
  if (events.length === 0) return { name: "finished", note: "nothing more can happen" };

  const agents = [...new Set(events.map(agentOf))];
  const signalsOf = (agent: string): string[] =>
    events.flatMap((event) => (agentOf(event) === agent ? event.port.signal : []));
  const lines = [...new Set(events.map(({ span }) => citation(span)))].join(", ");
  const wanted = agents.map((agent) => `${signalsOf(agent).join(" or ")} from ${agent}`).join(", or ");
  const signals = agents.flatMap(signalsOf);
  const name = `await ${signals.slice(0, MOST_NAMED).join(" or ")}${signals.length > MOST_NAMED ? " or other" : ""}`;
  const isInOneNode = events.every(({ node }) => node === events[0]!.node);
  return { name: isInOneNode ? `${events[0]!.node} ${name}` : name, note: `${lines}: wait for ${wanted}` };
}

export function peerOf(name: string, mayStop: Expression, delivered: Expression): Peer {
  return {
    name,
    mayStop: {
      name: `${name} may stop`,
      note: `Whether the protocol of ${name} lets it fall silent for good now.`,
      holds: mayStop,
    },
    delivered: {
      name: `${name} delivered`,
      note: `Whether all that ${name} has sent has been handed on.`,
      holds: delivered,
    },
  };
}
