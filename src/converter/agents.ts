// A converter's test bench: each agent performs its own views along a path, which the bench gives to the chooser.
import { evenPeriod, idlePeriod, type Bench, type Script, type Step } from "../machine/bench.js";
import type { Random } from "../machine/random.js";
import { LONGEST_TIME } from "../machine/time.js";
import { isMessage, type ChartEvent, type LocalEvent, type MessageEvent } from "../scenario/scenario.js";
import { fail } from "../text/diagnostics.js";
import type { Converter } from "./converter.js";
import { Ledger, type Entry } from "./data/ledger.js";
import { messagesIn } from "./pairing.js";
import type { PlannedNode } from "./plan.js";
import { durationOf } from "./stages.js";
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

export interface AgentBench extends Bench {
  readonly origins: ReadonlyMap<Step, Origin>;
}

const MOST_NAMED = 20;

export function agentBench(
  { wiring, chooser }: Converter,
  path: readonly number[],
  random: Random,
): AgentBench {
  const agents = new Agents(wiring, random);
  path.forEach((node, step) => agents.perform(wiring.plan.nodes[node]!, step));

  const names = path.map((node) => wiring.nodeNames.members[node]!);
  const choices = path.slice(1).map((answer, step): Step => ({
    kind: "call",
    note: `${names[step + 1]} is chosen to follow ${names[step]}`,
    hook: chooser.hook,
    values: chooser.valuesFor(path[step]!),
    answer,
  }));

  const { timeUnit, edges, plan } = wiring;
  const clockPeriod = edges > 0 ? evenPeriod(timeUnit) : idlePeriod(timeUnit, agents.duration);
  const patience = agents.duration + 2n * clockPeriod;
  if (patience > LONGEST_TIME)
    fail(plan.scenario.span, "a run of this scenario would take more than 36 years");

  const shown = names.slice(0, MOST_NAMED).join(", ") + (names.length > MOST_NAMED ? " and so on" : "");
  return {
    summary: `Each agent performs its own views along the path ${shown}.`,
    scripts: [{ party: "the path", steps: choices }, ...agents.scripts],
    clockPeriod,
    patience,
    origins: agents.origins,
  };
}

/** An agent's last event in one copy of a node. */
interface Departure {
  readonly origin: Origin;
  readonly step: Step;
}

class Agents {
  readonly origins = new Map<Step, Origin>();
  /** No less than the run takes. */
  duration = 0n;

  private readonly parties = new Map<string, Step[]>();
  private readonly departures = new Map<PlannedNode, Departure[]>();
  private readonly timers = new Map<string, { after: Step; delay: bigint }>();
  private readonly ledger: Ledger;

  constructor(
    private readonly wiring: Wiring,
    random: Random,
  ) {
    this.ledger = new Ledger(wiring.plan.flows, random);
    // Those who receive at one edge do so in this order, which is that of their threads.
    for (const agent of wiring.agendas.keys()) this.parties.set(agent, []);
  }

  get scripts(): Script[] {
    return [...this.parties].flatMap(([party, steps]) => (steps.length > 0 ? { party, steps } : []));
  }

  perform(node: PlannedNode, step: number): void {
    const entries = this.entriesIn(node);
    const departures: Departure[] = [];

    for (const [agent, events] of node.lifelines) {
      this.holdBack(agent, node);
      const performed = events.map((event): Departure => {
        const origin = { step, node: node.node.name, agent, event };
        this.keepCycleApart(origin);
        const made = isMessage(event)
          ? this.message(event, origin, entries.get(event)!)
          : this.local(event, origin);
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
      entries.set(
        event,
        this.ledger.send(portOf(event, this.wiring), event.again ?? false, undefined, shares),
      );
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
    for (const call of calls) {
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
    const timer = timerName(agent, event);
    const instant = { kind: "wait", delay: 0n, edge: event.edge } as const;

    switch (event.kind) {
      case "do": {
        // The converter calls the hook when it is ready to, so another party stands by for it.
        const hook = this.wiring.actions.get(actionName(agent, event))!;
        const call: Step = { kind: "call", note: noteOn(origin, `does ${event.name}`), hook, values: [] };
        this.origins.set(this.append(`the actions of ${agent}`, call), origin);
        return { kind: "wait", note: noteOn(origin, `has done ${event.name}`), after: call, delay: 0n };
      }
      case "set": {
        const after = { ...instant, note: noteOn(origin, `sets ${event.name}`) };
        this.timers.set(timer, { after, delay: durationOf(event, this.wiring.timeUnit) });
        return after;
      }
      case "reset":
        return { ...instant, note: noteOn(origin, `resets ${event.name}`) };
      case "timeout": {
        const running = this.timers.get(timer);
        this.duration += running?.delay ?? 0n;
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
