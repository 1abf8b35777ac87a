// Assembles the converter's machine: the sequencer, a thread for each agent, and a watch on each watchdog.
import {
  compare,
  literal,
  NO_PARTS,
  read,
  type Component,
  type Fact,
  type Machine,
  type State,
} from "../machine/machine.js";
import { TIME } from "../machine/types.js";
import { baseName, citation } from "../text/source.js";
import { hookChooser, type HookChooser } from "./chooser.js";
import { Conduct } from "./peers.js";
import type { Plan } from "./plan.js";
import { buildSequencer } from "./sequencer.js";
import { threadOf } from "./threads.js";
import { wire, type Timer, type Wiring } from "./wiring.js";

export interface Converter {
  /** Its first component is the sequencer. */
  readonly machine: Machine;
  readonly wiring: Wiring;
  readonly chooser: HookChooser;
}

export function buildConverter(plan: Plan, timeUnit: bigint): Converter {
  const wiring = wire(plan, timeUnit);
  const chooser = hookChooser(wiring);
  const sequencer = buildSequencer(wiring, chooser);
  const choices = plan.nodes.some(({ node }) => node.successors.length > 0);
  const timers = [...wiring.timers.values()];
  const watches = timers.flatMap((timer) => watchOn(timer, wiring));
  const conducts = Array.from(wiring.agendas.keys(), (agent) => new Conduct(agent, wiring));
  const peers = conducts.map((conduct) => conduct.peer(undefined));

  const machine: Machine = {
    ...NO_PARTS,
    name: plan.scenario.name,
    summary: `the protocol converter synthesised from ${baseName(plan.scenario.span.source)}`,
    timeUnit,
    enumerations: watches.length > 0 ? [wiring.nodeNames, wiring.timerNames] : [wiring.nodeNames],
    inputs: [...wiring.inputs.values()],
    outputs: [...wiring.outputs.values()],
    hooks: [
      ...(choices ? [chooser.hook, sequencer.wrongChoice] : []),
      ...wiring.actions.values(),
      ...wiring.storage.hooks,
      ...(watches.length > 0 ? [wiring.expired, wiring.overdue] : []),
    ],
    variables: [
      ...wiring.activity.values(),
      ...wiring.storage.variables,
      ...conducts.map(({ engaged }) => engaged),
      ...timers.flatMap(({ deadline, alarm }) => (alarm ? [deadline, alarm] : deadline)),
    ],
    queues: [...wiring.storage.queues, ...wiring.agendas.values()],
    components: [sequencer.component, ...conducts.map((conduct) => threadOf(conduct, wiring)), ...watches],
    facts: [
      ...Array.from(wiring.agendas, ([agent, queue]): Fact => ({
        name: `${agent} caught up`,
        note: `Whether ${agent} has left every node that was entered, so that its next signal belongs to a later one.`,
        holds: { kind: "empty", queue },
      })),
      ...peers.flatMap(({ mayStop, delivered }) => [mayStop, delivered]),
    ],
    peers,
  };
  return { machine, wiring, chooser };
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
