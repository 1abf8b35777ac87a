// The ports, queues, variables and hooks of a converter, which its components and its test bench refer to.
import type { Hook, Port, Variable } from "../machine/machine.js";
import { TIME, type Enumeration } from "../machine/types.js";
import type { ChartEvent, LocalEvent, MessageEvent } from "../scenario/scenario.js";
import { storageOf, type Storage } from "./data/storage.js";
import type { Pace } from "./direction/timing.js";
import type { Plan } from "./plan.js";
import type { Governor } from "./rules/governor.js";
import { portIn } from "./ports.js";
import { isTimerEvent, timerName } from "./timers.js";

export interface Timer {
  readonly position: number;
  readonly deadline: Variable;
  /** For a timer that is reset anywhere, and so may be a watchdog: the deadline, until its passing is reported. */
  readonly alarm: Variable | undefined;
}

export interface Wiring {
  readonly plan: Plan;
  readonly timeUnit: bigint;
  /** Only where the scenario has rules. */
  readonly governor?: Governor | undefined;
  /** Only for agents whose timers decide branches. */
  readonly paces?: ReadonlyMap<string, Pace>;
  readonly nodeNames: Enumeration;
  /** Ports go by their arrows. */
  readonly inputs: ReadonlyMap<string, Port>;
  readonly outputs: ReadonlyMap<string, Port>;
  /** The queues of the channels, with the variables and hooks of the maps. */
  readonly storage: Storage;
  readonly timers: ReadonlyMap<string, Timer>;
  readonly timerNames: Enumeration;
  readonly expired: Hook;
  readonly overdue: Hook;
  readonly actions: ReadonlyMap<string, Hook>;
  /** How many of the two clock edges the scenario uses. */
  readonly edges: number;
}

export function wire(plan: Plan, timeUnit: bigint): Wiring {
  const nodeNames = enumeration(
    "node",
    "The nodes of the scenario.",
    plan.nodes.map(({ node }) => node.name),
  );
  const events = plan.nodes.flatMap(({ lifelines }) =>
    [...lifelines].flatMap(([agent, performed]) => performed.map((event) => ({ agent, event }))),
  );

  const actions = new Map<string, Hook>();
  for (const { agent, event } of events) {
    if (event.kind !== "do") continue;
    const note = `${agent} has come to its action '${event.name}'.`;
    actions.set(actionName(agent, event), { name: `on ${agent} ${event.name}`, note, parameters: [] });
  }

  return {
    plan,
    timeUnit,
    nodeNames,
    inputs: plan.inputs,
    outputs: plan.outputs,
    storage: storageOf(plan.flows, plan.depths, { counts: true }),
    ...timing(events),
    actions,
    edges: new Set(events.flatMap(({ event }) => event.edge ?? [])).size,
  };
}

export function actionName(agent: string, { name }: LocalEvent): string {
  return `${agent}: do ${name}`;
}

export function portOf(event: MessageEvent, wiring: Wiring): Port {
  return portIn(wiring.plan, event);
}

function enumeration(name: string, note: string, members: readonly string[]): Enumeration {
  return { kind: "enumeration", name, note, members };
}

function timing(
  events: readonly { readonly agent: string; readonly event: ChartEvent }[],
): Pick<Wiring, "timers" | "timerNames" | "expired" | "overdue"> {
  const isReset = new Map<string, boolean>();
  for (const { agent, event } of events) {
    if (!isTimerEvent(event)) continue;
    const name = timerName(agent, event);
    isReset.set(name, isReset.get(name) || event.kind === "reset");
  }

  const timers = new Map<string, Timer>();
  for (const [name, watched] of isReset) {
    const deadline = {
      name: `${name} deadline`,
      type: TIME,
      note: `When ${name} expires; 0 while it is not running.`,
    };
    const alarm = {
      name: `${name} alarm`,
      type: TIME,
      note: "The same, until its expiry has been reported.",
    };
    timers.set(name, { position: timers.size, deadline, alarm: watched ? alarm : undefined });
  }

  const timerNames = enumeration("timer", "The agents' timers.", [...timers.keys()]);
  const parameters = [{ name: "timer", type: timerNames }];
  const late = "The timer had expired by the time that its agent came to reset it.";
  return {
    timers,
    timerNames,
    expired: {
      name: "on expired",
      note: "The timer has just run out, without a reset.",
      parameters,
      advisory: true,
    },
    overdue: { name: "on overdue", note: late, parameters },
  };
}
