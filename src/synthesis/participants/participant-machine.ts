// A participant's behaviour as a machine.
import {
  allOf,
  literal,
  NO_PARTS,
  read,
  type Action,
  type Component,
  type Expression,
  type Machine,
  type State,
  type Transition,
  type Variable,
} from "../../machine/machine.js";
import { timerDuration } from "../../machine/time.js";
import { TIME, typeText, valueType, type DataType } from "../../machine/types.js";
import { describeEvent, type MscEvent, type Passing } from "../../scenario/msc.js";
import { citation } from "../../text/source.js";
import type { Stage } from "./behaviour.js";
import type { Facade } from "./facade.js";
import { Inbox } from "./inbox.js";
import { isAwaited, type Deciding } from "./steps.js";

export interface Setting {
  /** The diagram's file. */
  readonly origin: string;
  readonly timeUnit: bigint;
  readonly depthOf: (from: string, to: string) => number;
}

export function participantMachine(stages: readonly Stage[], facade: Facade, setting: Setting): Machine {
  return new Lowering(stages, facade, setting).machine();
}

class Lowering {
  private readonly states: State[] = [];
  /** By stage. A send has two states, and the failures come last. */
  private readonly positions: number[];
  private readonly inbox: Inbox;
  private readonly variables = new Map<string, Variable>();
  private readonly failures = new Map<string, number>();

  constructor(
    private readonly stages: readonly Stage[],
    private readonly facade: Facade,
    private readonly setting: Setting,
  ) {
    const ports = Array.from(facade.inputs.values(), ({ port }) => port);
    this.inbox = new Inbox(ports, (sender) => setting.depthOf(sender, facade.agent));
    this.positions = stages.map(({ moves }) => {
      const position = this.states.length;
      this.states.length += moves[0]?.step.kind === "send" ? 2 : 1;
      return position;
    });
  }

  machine(): Machine {
    const { facade, inbox, stages, states } = this;
    for (const [stage, position] of this.positions.entries())
      states[position] = this.stateOf(stages[stage]!, position);

    const lifeline: Component = {
      name: "lifeline",
      note: `Follows the lifeline of ${facade.agent}.`,
      states,
    };
    const resting = this.positions.filter((_, stage) => stages[stage]!.mayStop);
    const isEmpty = inbox.senders.map((sender): Expression => ({
      kind: "not",
      operand: inbox.hasFrom(sender),
    }));
    return {
      ...NO_PARTS,
      name: facade.agent,
      summary: `the participant ${facade.agent} of ${this.setting.origin}`,
      timeUnit: this.setting.timeUnit,
      enumerations: [
        ...Array.from(facade.decisions.values(), ({ options }) => options),
        ...[facade.holding?.messages, inbox.signals].filter((enumeration) => enumeration !== undefined),
      ],
      inputs: Array.from(facade.inputs.values(), ({ port }) => port),
      outputs: Array.from(facade.outputs.values(), ({ port }) => port),
      hooks: facade.hooks,
      variables: [...this.variables.values()],
      queues: inbox.queues,
      components: [...inbox.components, lifeline],
      facts: [
        {
          name: "may stop",
          note: "Whether it has done all that it owes. Another's choice may still bring it more.",
          holds: allOf([{ kind: "in", component: lifeline, states: resting }, ...isEmpty])!,
        },
      ],
    };
  }

  private stateOf({ moves: drawn }: Stage, position: number): State {
    const moves = drawn.map(({ step, target }) => ({
      step: this.facade.performed(step),
      target: this.positions[target]!,
    }));
    const [first] = moves;
    if (first?.step.kind === "decide") return this.deciding(moves as { step: Deciding; target: number }[]);
    if (!first || isAwaited(first.step)) return this.waiting(moves as { step: MscEvent; target: number }[]);

    const { step, target } = first as { step: MscEvent; target: number };
    if (step.kind === "send") return this.sending(step, position, target);

    const actions: Action[] = [];
    if (step.kind === "do")
      actions.push({ kind: "call", hook: this.facade.actions.get(step.name)!, values: [] });
    if (step.kind === "set") {
      const by = timerDuration(step.duration!, this.setting.timeUnit, step.span);
      actions.push({ kind: "assign", variable: this.timer(step.name), value: { kind: "later", by } });
    }
    return {
      kind: "wait",
      ...headingOf(step.kind, step),
      transitions: [{ edge: step.edge, actions, target }],
    };
  }

  private deciding(moves: readonly { step: Deciding; target: number }[]): State {
    const { key, choice } = moves[0]!.step.decision;
    const { hook } = this.facade.decisions.get(key)!;
    return {
      kind: "branch",
      name: hook.name,
      note: `${citation(choice.span)}: decide`,
      selector: { kind: "ask", hook, values: [] },
      type: hook.answer!.type,
      cases: new Map(moves.map(({ step, target }) => [step.option, { actions: [], target }])),
    };
  }

  /** The payload is asked for once, however often the send is tried. */
  private sending(event: Passing, position: number, target: number): State {
    const { facade } = this;
    const gate = facade.gateOf(event);
    const { port, hook } = gate;
    const payload = port.carries && this.payload(port.carries);
    const send: Transition = {
      edge: event.edge,
      trigger: { kind: "send", port, value: payload && read(payload) },
      actions: [],
      target,
    };

    const { hook: holding, messages } = facade.holding!;
    const message = literal(messages, [...facade.outputs.values()].indexOf(gate));
    const preparation: Transition = {
      guard: { kind: "not", operand: { kind: "ask", hook: holding, values: [message] } },
      actions: payload
        ? [{ kind: "assign", variable: payload, value: { kind: "ask", hook: hook!, values: [] } }]
        : [],
      target: position + 1,
    };
    this.states[position + 1] = { kind: "wait", ...headingOf("send", event), transitions: [send] };
    const note = `${citation(event.span)}: get '${event.name}' ready`;
    return { kind: "wait", name: `prepare ${event.name}`, note, transitions: [preparation] };
  }

  /** A message that is there is taken before a timer that has run out. */
  private waiting(moves: readonly { step: MscEvent; target: number }[]): State {
    const receipts = moves.flatMap(({ step, target }): Transition | [] => {
      if (step.kind !== "receive") return [];
      const { port, hook } = this.facade.gateOf(step);
      const { guard, values, actions } = this.inbox.withdrawal(port);
      return { guard, edge: step.edge, actions: [{ kind: "call", hook: hook!, values }, ...actions], target };
    });
    const timeouts = moves.flatMap(({ step, target }): Transition | [] => {
      if (step.kind !== "timeout") return [];
      return {
        edge: step.edge,
        trigger: { kind: "timeout", at: read(this.timer(step.name)) },
        actions: [],
        target,
      };
    });

    const transitions = [...receipts, ...timeouts, ...this.refusals(moves.map(({ step }) => step))];
    const [first] = moves;
    if (first === undefined)
      return { kind: "wait", name: "finished", note: "nothing more is to happen", transitions };

    const note = moves.map(({ step }) => headingOf("", step).note).join("; or ");
    return {
      kind: "wait",
      name: `await ${first.step.name}${moves.length > 1 ? " or other" : ""}`,
      note,
      transitions,
    };
  }

  /** A message that does not fit may be early, while another sender or a timer can still come first. */
  private refusals(awaited: readonly MscEvent[]): Transition[] {
    const { inbox } = this;
    if (awaited.length === 0)
      return inbox.senders.map((sender) => ({
        guard: inbox.hasFrom(sender),
        actions: [],
        target: this.failure([sender]),
      }));
    if (awaited.some(({ kind, edge }) => kind === "timeout" || edge)) return [];

    const senders = [...new Set(awaited.map((event) => (event as Passing).peer))];
    return [
      {
        guard: allOf(senders.map((sender) => inbox.hasFrom(sender))),
        actions: [],
        target: this.failure(senders),
      },
    ];
  }

  private failure(senders: readonly string[]): number {
    const who = senders.join(" or ");
    const note = `${who} has sent a message that the diagram does not allow at this point`;
    if (!this.failures.has(who))
      this.failures.set(
        who,
        this.states.push({ kind: "wait", name: `misled by ${who}`, note, failed: true, transitions: [] }) - 1,
      );
    return this.failures.get(who)!;
  }

  private timer(name: string): Variable {
    return this.variable(`timer ${name}`, {
      name: `${name} deadline`,
      type: TIME,
      note: `When the timer '${name}' runs out.`,
    });
  }

  private payload(type: DataType): Variable {
    const words = typeof type === "object" && type.kind === "record" ? type.name : typeText(type);
    const note = "The payload of the message that is being sent.";
    return this.variable(`${typeText(type)} ${words}`, {
      name: `${words} to send`,
      type: valueType(type),
      note,
    });
  }

  private variable(key: string, variable: Variable): Variable {
    if (!this.variables.has(key)) this.variables.set(key, variable);
    return this.variables.get(key)!;
  }
}

function headingOf(verb: string, event: MscEvent): Pick<State, "name" | "note"> {
  return { name: `${verb} ${event.name}`, note: `${citation(event.span)}: ${describeEvent(event)}` };
}
