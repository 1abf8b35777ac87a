// The thread that talks to one agent: it takes nodes off the agent's agenda, and goes through their stages.
import type { Action, Component, Move, State } from "../machine/machine.js";
import { citation } from "../text/source.js";
import type { Conduct } from "./peers.js";
import { stagesOf } from "./stages.js";
import type { Wiring } from "./wiring.js";

const IDLE = 0;

export function threadOf(conduct: Conduct, wiring: Wiring): Component {
  const { agent } = conduct;
  const { nodes, scenario } = wiring.plan;
  const agenda = wiring.agendas.get(agent)!;
  const guard = { kind: "filled", queue: agenda } as const;
  const own = [...nodes.keys()].filter((node) => nodes[node]!.lifelines.has(agent));

  // Between nodes the thread rests in a state that knows what the agent may send next.
  const opening = conduct.allows(scenario.start, 0);
  const cases = new Map<number, Move>();
  const states: State[] = [];
  const rests = new Map<State["allows"], number>([[opening, IDLE]]);
  const beginning: State = {
    kind: "branch",
    name: "idle",
    note: `begin the next node of ${agent}`,
    guard,
    selector: { kind: "head", queue: agenda },
    type: wiring.nodeNames,
    cases,
  };
  const isAlike = own.every((node) => conduct.allows(node, Infinity) === opening);
  const resting = (name: string, allows: State["allows"], target: number): State => ({
    kind: "wait",
    name,
    note: `wait for the next node of ${agent}`,
    allows,
    transitions: [{ guard, actions: [], target }],
  });
  if (isAlike) states.push({ ...beginning, allows: opening });
  else states.push(resting("at start", opening, 1), beginning);

  for (const node of own) {
    const allows = conduct.allows(node, Infinity);
    if (!rests.has(allows)) {
      rests.set(allows, states.length);
      states.push(resting(`after ${nodes[node]!.node.name}`, allows, 1));
    }
    cases.set(node, { actions: [], target: states.length });
    for (const state of statesIn(node, states.length, rests.get(allows)!, conduct, wiring))
      states.push(state);
  }
  return { name: agent, note: `Talks to ${agent}, following its own view of each node.`, states };
}

function statesIn(node: number, first: number, rest: number, conduct: Conduct, wiring: Wiring): State[] {
  const planned = wiring.plan.nodes[node]!;
  const bookkeeping = conduct.bookkeeping(node);
  const leave: Action[] = [
    { kind: "dequeue", queue: wiring.agendas.get(conduct.agent)! },
    { kind: "count", variable: wiring.activity.get(node)!, by: -1 },
  ];

  let passed = 0;
  return stagesOf(conduct.agent, planned, wiring).map(({ name, span, note, exits }, position, stages) => {
    const last = position === stages.length - 1;
    const allows = conduct.allows(node, passed);
    const isMessage = exits.some(({ trigger }) => trigger !== undefined && trigger.kind !== "timeout");
    const noted = isMessage ? bookkeeping.get(passed++) : undefined;
    return {
      kind: "wait",
      name: `${planned.node.name} ${name}`,
      note: `${citation(span)}: ${note}`,
      allows,
      transitions: exits.map(({ guard, edge, trigger, actions }) => ({
        guard,
        edge,
        trigger,
        actions: [...actions, ...(noted ? [noted] : []), ...(last ? leave : [])],
        target: last ? rest : first + position + 1,
      })),
    };
  });
}
