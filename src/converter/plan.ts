// Decides what the converter does with each signal, or why there can be no converter.
import { arrowText, type Scenario } from "../scenario/scenario.js";
import { failOnAny } from "../text/diagnostics.js";
import type { Watch } from "../text/limits.js";
import { differingProjections, falseBeliefs } from "./beliefs.js";
import { queueDepths } from "./buffers.js";
import { deadlock, unpairedData, type Conflict } from "./compatibility.js";
import type { Channel } from "./data/channels.js";
import {
  messagesIn,
  pairSignals,
  performedIn,
  roleOf,
  trafficIn,
  type PairedNode,
  type Role,
} from "./pairing.js";
import { portsOf, type Ports } from "./ports.js";
import { speculate } from "./speculation.js";
import { timerProblems } from "./timers.js";
import { threadsOf } from "./waits.js";

export interface PlannedNode extends PairedNode {
  /** The channels whose signals are sent before the real signal has come. */
  readonly ahead: ReadonlySet<Channel>;
}

export interface Plan extends Ports {
  readonly scenario: Scenario;
  readonly nodes: readonly PlannedNode[];
  /** There is a converter exactly when there is no conflict. */
  readonly conflicts: readonly Conflict[];
  /** The depth of the queue of each channel that some node uses. */
  readonly depths: ReadonlyMap<Channel, number>;
}

export interface Signal {
  readonly node: string;
  readonly name: string;
  readonly from: string;
  readonly to: string;
  readonly kind: "control" | "data";
  readonly role: Role;
  readonly speculative: boolean;
  /** With views: one that is given stands for all that have come since the last. */
  readonly merged?: boolean;
}

export function planConverter(scenario: Scenario, strict: boolean, watch: Watch): Plan {
  const performed = scenario.nodes.map(performedIn);
  failOnAny(timerProblems(performed, scenario));
  const ports = portsOf(performed.flatMap(messagesIn), scenario);

  const conflicts: Conflict[][] = [];
  const nodes = performed.map((unpaired): PlannedNode => {
    const traffic = trafficIn(unpaired, ports);
    const node = pairSignals(unpaired, traffic);
    const beliefs = strict ? differingProjections : falseBeliefs;
    conflicts.push(unpairedData(node, traffic, ports, scenario), beliefs(node, ports, scenario));

    const speculation = speculate(node, watch);
    if ("ahead" in speculation) return { ...node, ...speculation };
    conflicts.push([deadlock(node, speculation.cycle, traffic)]);
    return { ...node, ahead: new Set() };
  });

  const compatible = conflicts.flat().length === 0;
  const threads = compatible ? nodes.map((node) => threadsOf(node, node.ahead)) : [];
  return { ...ports, scenario, nodes, conflicts: conflicts.flat(), depths: queueDepths(threads, watch) };
}

/** One entry for each node, arrow and role. */
export function signalsOf({ scenario, nodes }: Plan): Signal[] {
  return nodes.flatMap((planned) => {
    const signals = new Map<string, Signal>();
    for (const event of messagesIn(planned)) {
      const { from, to, signal: name } = event;
      const role = roleOf(event, planned);
      const kind = scenario.data.has(name) ? "data" : "control";
      const key = `${arrowText(event)} ${role}`;
      const isAhead = planned.shares.get(event)?.some(({ channel }) => planned.ahead.has(channel)) ?? false;
      const speculative = isAhead || (signals.get(key)?.speculative ?? false);
      signals.set(key, {
        node: planned.node.name,
        name,
        from,
        to,
        kind,
        role,
        speculative,
      });
    }
    return [...signals.values()];
  });
}
