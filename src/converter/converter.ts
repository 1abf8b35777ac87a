// Assembles the converter's machine: the sequencer, a thread for each agent, and a watch on each watchdog.
import {
  compare,
  literal,
  NO_PARTS,
  read,
  type Component,
  type Expression,
  type Fact,
  type Machine,
  type State,
} from "../machine/machine.js";
import { NONE, TIME } from "../machine/types.js";
import { baseName } from "../text/source.js";
import { Agendas } from "./agendas.js";
import { Chooser, usualSuccessors } from "./chooser.js";
import { asCircuit } from "./circuit.js";
import { Cues } from "./cues.js";
import { wholePart } from "./direction/decisions.js";
import type { Direction, Following } from "./direction/direction.js";
import { Follower } from "./direction/follower.js";
import { LookAheads } from "./direction/look-ahead.js";
import { pacesOf, timekeeper } from "./direction/timing.js";
import { Conduct } from "./peers.js";
import type { Plan } from "./plan.js";
import { Governor } from "./rules/governor.js";
import type { Regime } from "./rules/regime.js";
import { toldSequencer } from "./sequencer.js";
import { Thread } from "./threads.js";
import { wire, type Timer, type Wiring } from "./wiring.js";

export interface Converter {
  readonly machine: Machine;
  /** The same, unless that is a circuit. Its first component is the sequencer. */
  readonly sequenced: Machine;
  readonly wiring: Wiring;
  readonly direction: Direction;
  readonly agendas: Agendas;
  readonly chooser: Chooser;
  readonly cues: Cues;
}

/** The parts that depend on how the converter learns its path. */
interface Steering extends Pick<Converter, "agendas" | "chooser"> {
  readonly sequencer: Component;
  readonly asks: boolean;
  readonly listening?: { readonly follower: Follower; readonly lookAheads: LookAheads } | undefined;
}

/** It keeps the scenario's rules only with a `regime`, whose plan and direction it must be given. */
export function buildConverter(
  plan: Plan,
  timeUnit: bigint,
  direction: Direction,
  regime?: Regime,
): Converter {
  const wired = direction.kind === "told" ? wire(plan, timeUnit) : runningOn(wire(plan, timeUnit));
  const governor = regime && new Governor(regime, wired.nodeNames);
  const paces = pacesOf(direction.kind === "told" ? [] : direction.decisions);
  const wiring = { ...wired, governor, paces };
  const { agendas, chooser, sequencer, asks, listening } =
    direction.kind === "told" ? told(wiring) : following(direction, wiring);
  const cues = new Cues(agendas.parts, direction, wiring);
  const agents = Array.from(agendas.queues.keys(), (agent) => {
    const conduct = new Conduct(agent, wiring);
    const lookAhead = listening?.lookAheads.places.get(agent);
    const thread = new Thread(conduct, agendas, lookAhead, cues, wiring);
    const deciding = (positions: readonly number[]): Expression => listening!.follower.deciding(positions);
    const eager = lookAhead?.component({ resting: (port) => thread.resting(port), deciding });
    const listener = eager && (governor?.takingAhead(eager, deciding) ?? eager);
    return { conduct, lookAhead, thread, listener, peer: conduct.peer(lookAhead?.filled()) };
  });

  const timers = [...wiring.timers.values()];
  const watches = timers.flatMap((timer) => watchOn(timer, wiring));
  const peers = agents.map(({ peer }) => peer);
  const machine: Machine = {
    ...NO_PARTS,
    name: plan.scenario.name,
    summary: `the protocol converter synthesised from ${baseName(plan.scenario.span.source)}`,
    timeUnit,
    enumerations: [
      ...new Set([wiring.nodeNames, agendas.names]),
      ...(listening ? [listening.lookAheads.signals] : []),
      ...(watches.length > 0 ? [wiring.timerNames] : []),
    ],
    inputs: [...wiring.inputs.values()],
    outputs: [...wiring.outputs.values()],
    hooks: [
      ...(asks ? [chooser.hook, chooser.wrongChoice] : []),
      ...(governor?.hooks ?? []),
      ...wiring.actions.values(),
      ...wiring.storage.hooks,
      ...(watches.length > 0 ? [wiring.expired, wiring.overdue] : []),
    ],
    tables: governor?.tables ?? [],
    variables: [
      ...(governor?.variables ?? []),
      ...agendas.activity.values(),
      ...wiring.storage.variables,
      ...agents.map(({ conduct }) => conduct.engaged),
      ...(listening?.lookAheads.ages.values() ?? []),
      ...[...paces.values()].flatMap(({ moment, limit }) => [moment, limit]),
      ...timers.flatMap(({ deadline, alarm }) => (alarm ? [deadline, alarm] : deadline)),
    ],
    queues: [
      ...wiring.storage.queues,
      ...cues.queues,
      ...agendas.queues.values(),
      ...agents.flatMap(({ lookAhead }) => lookAhead?.queues ?? []),
    ],
    components: [
      sequencer,
      ...agents.map(({ thread }) => thread.component),
      ...agents.flatMap(({ listener }) => listener ?? []),
      ...watches,
      ...(paces.size > 0 ? [timekeeper(paces)] : []),
    ],
    facts: [
      ...(direction.kind === "told" ? peers.map(({ name }) => caughtUp(name, agendas)) : []),
      ...peers.flatMap(({ mayStop, delivered }) => [mayStop, delivered]),
    ],
    peers,
  };
  return {
    machine: asCircuit(machine, direction, agendas),
    sequenced: machine,
    wiring,
    direction,
    agendas,
    chooser,
    cues,
  };
}

function told(wiring: Wiring): Steering {
  const { plan, nodeNames } = wiring;
  const parts = plan.nodes.map((_, node) => wholePart(plan, node));
  const agendas = new Agendas(parts, wiring);
  const goesOn = plan.nodes.map(({ node }) => node.successors.length > 0);
  const needed = usualSuccessors(plan.nodes).some((usual, node) => usual === NONE && goesOn[node]);
  const chooser = new Chooser(nodeNames, "told", needed);
  return {
    agendas,
    chooser,
    sequencer: toldSequencer(parts, agendas, chooser, wiring),
    asks: goesOn.includes(true),
  };
}

function following(direction: Following, wiring: Wiring): Steering {
  const { decisions } = direction;
  const parts = new Set(decisions.flatMap((decision) => (decision.kind === "enter" ? decision.part : [])));
  const agendas = new Agendas([...parts], wiring);
  const choices = decisions.filter((decision) => decision.kind === "choose");
  const chooser = new Chooser(
    wiring.nodeNames,
    "following",
    choices.some(({ usual }) => usual === undefined),
  );
  const lookAheads = new LookAheads(direction, agendas, wiring);
  const follower = new Follower(direction, lookAheads, chooser);
  const listening = lookAheads.places.size > 0 ? { follower, lookAheads } : undefined;
  return { agendas, chooser, sequencer: follower.component, asks: choices.length > 0, listening };
}

/** Nothing stops a converter that follows by itself where a bench's path ends, so it may report further actions. */
function runningOn(wiring: Wiring): Wiring {
  const actions = new Map(Array.from(wiring.actions, ([name, hook]) => [name, { ...hook, advisory: true }]));
  return { ...wiring, actions };
}

function caughtUp(agent: string, agendas: Agendas): Fact {
  const note = `Whether ${agent} has left every node that was entered, so that its next signal belongs to a later one.`;
  return { name: `${agent} caught up`, note, holds: agendas.caughtUp(agent) };
}

/** A thread that waits for a silent agent cannot notice that a timer has run out, so this does. */
function watchOn({ alarm, position }: Timer, { expired, timerNames }: Wiring): Component[] {
  if (alarm === undefined) return [];

  const name = timerNames.members[position]!;
  const idle = literal(TIME, 0n);
  const report = {
    guard: compare(read(alarm), "!=", idle),
    trigger: { kind: "timeout", at: read(alarm) },
    actions: [
      { kind: "assign", variable: alarm, value: idle },
      { kind: "call", hook: expired, values: [literal(timerNames, position)] },
    ],
    target: 0,
  } as const;
  const watching: State = { kind: "wait", name: "armed", note: "report an expiry", transitions: [report] };
  return [{ name: `${name} watch`, note: `Watches the timer ${name}.`, states: [watching] }];
}
