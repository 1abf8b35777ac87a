// The thread that talks to one agent: it takes parts of the path off the agent's agenda, and goes through their stages.
import type { Component, Expression, Move, Port, State, Transition } from "../machine/machine.js";
import { citation } from "../text/source.js";
import type { Agendas } from "./agendas.js";
import type { Cues } from "./cues.js";
import type { Part, Slot } from "./direction/decisions.js";
import type { LookAhead } from "./direction/look-ahead.js";
import { assign, NO_TIME } from "./direction/timing.js";
import type { Conduct } from "./peers.js";
import { stagesOf, type Stage } from "./stages.js";
import type { Wiring } from "./wiring.js";

export class Thread {
  readonly component: Component;

  private readonly agent: string;
  private readonly states: State[] = [];
  /** Between nodes the thread is in a state that knows what the agent may send next. */
  private readonly rests = new Map<State["allows"], number>();
  /** The stages of the node that was last looked at, by event. */
  private current: { readonly node: number; readonly groups: readonly Stage[][] } | undefined;
  /** The position of the state for a signal that was taken ahead, and turns out to be out of order. */
  private readonly lost: number;

  constructor(
    private readonly conduct: Conduct,
    private readonly agendas: Agendas,
    private readonly lookAhead: LookAhead | undefined,
    private readonly cues: Cues,
    private readonly wiring: Wiring,
  ) {
    const { agent, opening } = conduct;
    const { states } = this;
    this.agent = agent;
    const parts = agendas.parts.filter(({ lifelines }) => lifelines.has(agent));
    const closing = (part: Part): State["allows"] => conduct.allowsAfter(part.lifelines.get(agent)!.at(-1)!);

    const cases = new Map<number, Move>();
    const isAlike = parts.every((part) => closing(part) === opening);
    if (isAlike) this.rests.set(opening, 0);
    else this.restFor(opening, "at start");
    states.push({
      kind: "branch",
      name: "idle",
      note: `begin the next node of ${agent}`,
      allows: isAlike ? opening : undefined,
      guard: { kind: "filled", queue: agendas.queues.get(agent)! },
      selector: { kind: "head", queue: agendas.queues.get(agent)! },
      type: agendas.names,
      cases,
    });

    this.lost = states.length;
    const note = `${agent} has sent a signal that does not fit the path`;
    if (lookAhead)
      states.push({ kind: "wait", name: "lost", note, culprit: agent, failed: true, transitions: [] });

    for (const part of parts) {
      const rest = this.restFor(closing(part), `after ${part.name}`);
      cases.set(agendas.member(part), { actions: [], target: states.length });
      this.addStates(part, rest);
    }
    this.component = { name: agent, note: `Talks to ${agent}, following its own view of each node.`, states };
  }

  /** For an agent who has caught up: that the signal is in order. Undefined where it always is. */
  resting(port: Port): Expression | undefined {
    const states = [...this.rests].flatMap(([allows, state]) =>
      allows!.get(this.agent)!.includes(port) ? state : [],
    );
    return states.length < this.rests.size ? { kind: "in", component: this.component, states } : undefined;
  }

  private restFor(allows: State["allows"], name: string): number {
    if (!this.rests.has(allows)) {
      const guard = { kind: "filled", queue: this.agendas.queues.get(this.agent)! } as const;
      const note = `wait for the next node of ${this.agent}`;
      this.rests.set(allows, this.states.length);
      this.states.push({
        kind: "wait",
        name,
        note,
        allows,
        transitions: [{ guard, actions: [], target: 1 }],
      });
    }
    return this.rests.get(allows)!;
  }

  private addStates(part: Part, rest: number): void {
    const { agent, conduct, lookAhead, states } = this;
    const { governor } = this.wiring;
    const pace = this.wiring.paces?.get(agent);
    const events = part.lifelines.get(agent)!;
    const bookkeeping = conduct.bookkeeping(events);
    const prefix = `${part.name} `;
    let mayWait = lookAhead?.queue.depth ?? 0;

    events.forEach((slots, position) => {
      let allows = conduct.allowsAt(slots);
      const stages = this.cues.applied(this.stagesAt(slots[0]!), part, agent, position);
      stages.forEach(({ name, span, note, exits }, k, { length }) => {
        const isLast = position === events.length - 1 && k === length - 1;
        const target = isLast ? rest : states.length + 1;
        const passing = exits[0]!.trigger?.kind === "timeout" ? undefined : exits[0]!.trigger;
        let further = passing ? bookkeeping[position]! : [];
        if (pace && passing) further = further.concat(assign(pace.moment, { kind: "now" }));
        if (pace && (passing || k === length - 1)) further = further.concat(assign(pace.limit, NO_TIME));
        if (isLast) further = further.concat(this.agendas.leaving(part, agent));

        let transitions = exits.map(({ guard, edge, trigger, actions }): Transition => ({
          guard,
          edge,
          trigger,
          actions: further.length > 0 ? actions.concat(further) : actions,
          target,
        }));
        if (passing?.kind === "receive" && mayWait-- > 0)
          transitions = transitions.flatMap((exit) => lookAhead!.exits(passing.port, exit, this.lost));
        if (governor) transitions = transitions.map((transition) => governor.passing(transition));

        states.push({
          kind: "wait",
          name: prefix + name,
          note: `${citation(span)}: ${note}`,
          allows,
          ...(lookAhead && { attends: agent }),
          transitions,
        });
        if (passing && k < length - 1) allows = conduct.allowsAfter(slots);
      });
    });
  }

  /** A stage cites its event. Those that end a node count with its last event. */
  private stagesAt({ node, position }: Slot): readonly Stage[] {
    if (this.current?.node !== node) {
      const planned = this.wiring.plan.nodes[node]!;
      const events = planned.lifelines.get(this.agent)!;
      const groups: Stage[][] = [];
      for (const stage of stagesOf(this.agent, planned, this.wiring)) {
        if (stage.span === events[groups.length]?.span) groups.push([stage]);
        else groups.at(-1)!.push(stage);
      }
      this.current = { node, groups };
    }
    return this.current.groups[position]!;
  }
}
