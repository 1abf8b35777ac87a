// What a converter's thread does for each event of its agent (the paper's sections 4.2 and 5).
import {
  compare,
  literal,
  read,
  type Action,
  type Edge,
  type Expression,
  type Transition,
} from "../machine/machine.js";
import { timerDuration } from "../machine/time.js";
import { isMessage, type ChartEvent, type LocalEvent, type MessageEvent } from "../scenario/scenario.js";
import type { Span } from "../text/source.js";
import { assign, NO_TIME, type Pace } from "./direction/timing.js";
import type { PlannedNode } from "./plan.js";
import { timerName } from "./timers.js";
import { actionName, portOf, type Wiring } from "./wiring.js";

/** A state of a straight run: whichever way it is left, the next stage follows. */
export interface Stage {
  readonly name: string;
  readonly span: Span;
  readonly note: string;
  readonly exits: readonly Omit<Transition, "target">[];
}

export function stagesOf(agent: string, node: PlannedNode, wiring: Wiring): Stage[] {
  const events = node.lifelines.get(agent)!;
  const stages: Stage[] = [];
  for (const event of events) {
    if (!isMessage(event)) stages.push(...accompanying(agent, event, wiring));
    else if (event.kind === "send") stages.push(taking(event, node, wiring));
    else stages.push(...giving(event, node, wiring));
  }

  for (const event of events) {
    if (event.kind !== "receive") continue;
    for (const { channel } of node.shares.get(event) ?? []) {
      if (!node.ahead.has(channel)) continue;

      const queue = wiring.storage.queueOf(channel)!;
      stages.push({
        name: `confirm ${event.signal}`,
        span: event.span,
        note: `wait for the real ${event.signal} from ${channel.from}`,
        exits: [{ guard: { kind: "filled", queue }, actions: [{ kind: "dequeue", queue }] }],
      });
    }
  }
  return stages;
}

/** The agent keeps to its own clock edges when it sends. */
function taking(event: MessageEvent, node: PlannedNode, wiring: Wiring): Stage {
  const { signal, from, span, again = false } = event;
  const port = portOf(event, wiring);
  const shares = node.shares.get(event) ?? [];
  const { guard, actions } = wiring.storage.taking(port, again, undefined, shares);
  const fate = shares.length > 0 ? `for ${shares[0]!.channel.to}` : "which goes no further";
  return {
    name: `take ${signal}`,
    span,
    note: `take ${signal}${again ? " again" : ""} from ${from}, ${fate}`,
    exits: [{ guard, trigger: { kind: "receive", port }, actions }],
  };
}

/** A clocked signal that its receiver does not take at one edge is tried again at the next. */
function giving(event: MessageEvent, node: PlannedNode, wiring: Wiring): Stage[] {
  const { signal, to, span, edge, again = false } = event;
  const port = portOf(event, wiring);
  const shares = node.shares.get(event) ?? [];
  const awaited = shares.filter(({ channel }) => !node.ahead.has(channel));
  const { guard, preparation, value, actions } = wiring.storage.giving(port, again, undefined, awaited);

  const [what, from] = [again ? `${signal} again` : signal, shares[0]?.channel.from];
  let note = `hand ${what} on from ${from} to ${to}`;
  if (shares.length === 0) note = `make ${what} for ${to}`;
  else if (awaited.length === 0) note = `give ${what} to ${to} ahead of ${from}, to avoid a deadlock`;

  const exits = [{ guard, edge, trigger: { kind: "send", port, value } as const, actions }];
  const stages = [...spacing(event, wiring), { name: `give ${signal}`, span, note, exits }];
  if (guard === undefined || (edge === undefined && preparation.length === 0)) return stages;

  const arrival = [{ guard, actions: preparation }];
  return [
    { name: `await ${signal}`, span, note: `wait for ${signal} from ${from}`, exits: arrival },
    ...stages,
  ];
}

/** Clocked events in order are a cycle apart. Where both edges are used, that takes letting the other one pass. */
function spacing({ edge, span }: ChartEvent, wiring: Wiring): Stage[] {
  return edge && wiring.edges > 1 ? [awaiting(edge === "posedge" ? "negedge" : "posedge", span)] : [];
}

function awaiting(edge: Edge, span: Span): Stage {
  const note = `wait for the clock to ${edge === "posedge" ? "rise" : "fall"}`;
  return { name: edge, span, note, exits: [{ edge, actions: [] }] };
}

function accompanying(agent: string, event: LocalEvent, wiring: Wiring): Stage[] {
  const edges = event.edge ? [...spacing(event, wiring), awaiting(event.edge, event.span)] : [];
  const pace = wiring.paces?.get(agent);
  const paced = pace && event.edge ? keepingPace(edges, pace) : edges;
  const mirror = mirroring(agent, event, wiring);
  return event.kind === "timeout" ? [mirror, ...paced] : [...paced, mirror];
}

/** The edges that a thread waits for are its agent's only if it is not behind. Otherwise the pace stays early. */
function keepingPace(edges: readonly Stage[], { moment }: Pace): Stage[] {
  const is = (time: Expression): Expression => compare(read(moment), "==", time);
  const exits = [{ guard: is({ kind: "now" }), actions: [assign(moment, NO_TIME)] }, { actions: [] }];
  const update: Action = { kind: "if", condition: is(NO_TIME), actions: [assign(moment, { kind: "now" })] };
  const last = edges.at(-1)!;
  return [
    { name: "keep pace", span: last.span, note: "note whether the thread is level with its agent", exits },
    ...edges.slice(0, -1),
    { ...last, exits: [{ ...last.exits[0]!, actions: [update] }] },
  ];
}

/** The thread keeps its agent's timers too, and so knows when the agent is due to go on. */
function mirroring(agent: string, event: LocalEvent, wiring: Wiring): Stage {
  const stage = (note: string, ...exits: Stage["exits"]): Stage => ({
    name: `${event.kind} ${event.name}`,
    span: event.span,
    note,
    exits,
  });
  if (event.kind === "do") {
    const hook = wiring.actions.get(actionName(agent, event))!;
    return stage(`${agent} does ${event.name}`, { actions: [{ kind: "call", hook, values: [] }] });
  }

  const { deadline, alarm, position } = wiring.timers.get(timerName(agent, event))!;
  const pace = wiring.paces?.get(agent);
  const setting = (value: Expression): Action[] =>
    (alarm ? [deadline, alarm] : [deadline]).map((variable) => assign(variable, value));
  switch (event.kind) {
    case "set": {
      const by = timerDuration(event.duration, wiring.timeUnit, event.span);
      const actions = setting({ kind: "later", by, ...(pace && { time: read(pace.moment) }) });
      return stage(`start the timer ${event.name}`, { actions });
    }
    case "timeout":
      return stage(`wait for the timer ${event.name}`, {
        trigger: { kind: "timeout", at: read(deadline) },
        actions: [...(pace ? [waitingUntil(read(deadline), pace)] : []), assign(deadline, NO_TIME)],
      });
    case "reset": {
      const report: Action = {
        kind: "call",
        hook: wiring.overdue,
        values: [literal(wiring.timerNames, position)],
      };
      return stage(
        `stop the timer ${event.name}`,
        { guard: compare(read(deadline), "==", NO_TIME), actions: [] },
        {
          guard: compare(pace ? read(pace.moment) : { kind: "now" }, ">", read(deadline)),
          actions: [report, ...setting(NO_TIME)],
        },
        { actions: setting(NO_TIME) },
      );
    }
  }
}

function waitingUntil(time: Expression, { moment }: Pace): Action {
  return { kind: "if", condition: compare(time, ">", read(moment)), actions: [assign(moment, time)] };
}
