// The agents of a converter's test bench: each performs its own views along a path.
import { evenPeriod, type Script, type Step } from "../machine/bench.js";
import type { Random } from "../machine/random.js";
import { isMessage, type ChartEvent, type LocalEvent, type MessageEvent } from "../scenario/scenario.js";
import { Ledger, type Entry } from "./data/ledger.js";
import type { Choice, Itinerary } from "./direction/itinerary.js";
import { messagesIn } from "./pairing.js";
import type { PlannedNode } from "./plan.js";
import { timerDuration } from "../machine/time.js";
import { timerName } from "./timers.js";
import { actionName, portOf, type Wiring } from "./wiring.js";

/** The event of the scenario that a step of the bench stands for. */
export interface Origin {
  /** The position in the path. */
  readonly step: number;
  readonly node: string;
  readonly agent: string;
  readonly event: ChartEvent;
}

/** An agent's last event in one copy of a node. */
interface Departure {
  readonly origin: Origin;
  readonly step: Step;
}

export class Agents {
  readonly origins = new Map<Step, Origin>();
  /** No less than the run takes. */
  duration = 0n;

  private readonly parties = new Map<string, Step[]>();
  /** For each agent, the step of each event. */
  private readonly events = new Map<string, Step[]>();
  private holds = new Map<Step, Step[]>();
  private readonly departures = new Map<PlannedNode, Departure[]>();
  private readonly timers = new Map<string, { after: Step; delay: bigint }>();
  private readonly ledger: Ledger;

  /** Without `progress`, the agents perform all of every node, and the threads keep up with them. */
  constructor(
    private readonly wiring: Wiring,
    random: Random,
    private readonly progress?: Itinerary["agents"],
  ) {
    this.ledger = new Ledger(wiring.plan.flows, random);
    // Those who receive at one edge do so in this order, which is that of their threads.
    for (const agent of wiring.plan.scenario.agents) {
      this.parties.set(agent, []);
      this.events.set(agent, []);
    }
  }

  get scripts(): Script[] {
    return [...this.parties].flatMap(([party, steps]) =>
      steps.length > 0
        ? { party, steps: steps.flatMap((step) => [...(this.holds.get(step) ?? []), step]) }
        : [],
    );
  }

  /** Steps from `traced` on have no origin: they only show the converter that the path has got so far. */
  along(nodes: readonly number[], traced = nodes.length): this {
    nodes.forEach((node, step) => this.perform(this.wiring.plan.nodes[node]!, step));
    for (const [step, origin] of this.origins) if (origin.step >= traced) this.origins.delete(step);
    return this;
  }

  holding(holds: Itinerary["holds"], calls: ReadonlyMap<Choice, Step>): this {
    this.holds = new Map();
    for (const { held, until } of holds) {
      const step = this.events.get(held.agent)![held.position];
      const after = "answer" in until ? calls.get(until)! : this.events.get(until.agent)![until.position]!;
      if (step === undefined) continue;

      const note = `${held.agent} lets the converter decide first`;
      this.holds.set(step, [...(this.holds.get(step) ?? []), { kind: "wait", note, after, delay: 0n }]);
    }
    return this;
  }

  private perform(node: PlannedNode, step: number): void {
    const entries = this.entriesIn(node);
    const departures: Departure[] = [];

    for (const [agent, lifeline] of node.lifelines) {
      const steps = this.events.get(agent)!;
      const events = lifeline.slice(0, (this.progress?.get(agent)!.performed ?? Infinity) - steps.length);
      if (events.length === 0) continue;

      // A timeout that the converter waits for may come while others are in the last copy.
      if (!this.progress?.get(agent)!.early.has(steps.length)) this.holdBack(agent, node);
      const performed = events.map((event): Departure => {
        const origin = { step, node: node.node.name, agent, event };
        this.keepCycleApart(origin);
        const made = isMessage(event)
          ? this.message(event, origin, entries.get(event)!)
          : this.local(event, origin);
        steps.push(made);
        return { origin, step: this.append(agent, made) };
      });
      departures.push(performed.at(-1)!);
    }
    this.departures.set(node, departures);
  }

  /** Channels keep their order, so the values do not depend on how sends and receives interleave. */
  private entriesIn(node: PlannedNode): Map<ChartEvent, Entry> {
    const entries = new Map<ChartEvent, Entry>();
    const messages = messagesIn(node);
    for (const event of messages) {
      if (event.kind !== "send") continue;
      const shares = node.shares.get(event) ?? [];
      entries.set(event, this.ledger.send(portOf(event, this.wiring), event.again ?? false, shares));
    }
    for (const event of messages) {
      if (event.kind !== "receive") continue;
      entries.set(event, this.ledger.receive(portOf(event, this.wiring), event.again ?? false));
    }
    return entries;
  }

  /** Back-pressure keeps messages out of an active node. Only local events, which it cannot reach, are held here. */
  private holdBack(agent: string, node: PlannedNode): void {
    const first = node.lifelines.get(agent)![0]!;
    for (const { origin, step } of this.departures.get(node) ?? []) {
      if (origin.agent === agent || (isMessage(first) && isMessage(origin.event))) continue;
      const note = `${agent} waits for ${origin.agent} to leave ${origin.node}`;
      this.append(agent, { kind: "wait", note, after: step, delay: 0n });
    }
  }

  /** Where both edges are used, the next matching one may be only half a cycle away. */
  private keepCycleApart({ agent, event }: Origin): void {
    if (event.edge === undefined) return;

    const period = evenPeriod(this.wiring.timeUnit);
    this.duration += 4n * period;
    if (this.wiring.edges < 2) return;

    const after = this.parties.get(agent)?.at(-1);
    this.append(agent, { kind: "wait", note: `${agent} lets half a cycle pass`, after, delay: period / 2n });
  }

  private message(event: MessageEvent, origin: Origin, { value, calls }: Entry): Step {
    const isEntered =
      this.events.get(origin.agent)!.length < (this.progress?.get(origin.agent)!.entered ?? Infinity);
    for (const call of isEntered ? calls : []) {
      const note = noteOn(origin, `has ${call.hook.name} called for ${event.signal}`);
      this.append(`the hook ${call.hook.name}`, { kind: "call", note, ...call });
    }

    const { kind, from, to, signal, edge } = event;
    const deed = kind === "send" ? `sends ${signal} to ${to}` : `receives ${signal} from ${from}`;
    const step = { kind, note: noteOn(origin, deed), edge, port: portOf(event, this.wiring), value };
    this.origins.set(step, origin);
    return step;
  }

  private local(event: LocalEvent, origin: Origin): Step {
    const { agent } = origin;
    const [progress, position] = [this.progress?.get(agent), this.events.get(agent)!.length];
    const isEarly = progress?.early.has(position) ?? false;
    const timer = timerName(agent, event);
    const instant = { kind: "wait", delay: 0n, edge: event.edge } as const;

    switch (event.kind) {
      case "do": {
        // The converter calls the hook when it is ready to, so another party stands by for it.
        const hook = this.wiring.actions.get(actionName(agent, event))!;
        const call: Step = { kind: "call", note: noteOn(origin, `does ${event.name}`), hook, values: [] };
        if (position < (progress?.entered ?? Infinity))
          this.origins.set(this.append(`the actions of ${agent}`, call), origin);
        return {
          kind: "wait",
          note: noteOn(origin, `has done ${event.name}`),
          after: isEarly ? undefined : call,
          delay: 0n,
        };
      }
      case "set": {
        const after = { ...instant, note: noteOn(origin, `sets ${event.name}`) };
        this.timers.set(timer, {
          after,
          delay: timerDuration(event.duration, this.wiring.timeUnit, event.span),
        });
        return after;
      }
      case "reset":
        return { ...instant, note: noteOn(origin, `resets ${event.name}`) };
      case "timeout": {
        const running = this.timers.get(timer);
        this.duration += (running?.delay ?? 0n) * (isEarly ? 2n : 1n);
        return { ...instant, note: noteOn(origin, `waits for ${event.name}`), ...running };
      }
    }
  }

  private append(party: string, step: Step): Step {
    if (!this.parties.has(party)) this.parties.set(party, []);
    this.parties.get(party)!.push(step);
    return step;
  }
}

function noteOn({ step, node, agent }: Origin, deed: string): string {
  return `step ${step}, ${node}: ${agent} ${deed}`;
}
