// A converter whose path has no branch needs no sequencer and no agendas: each thread goes round its own nodes.
//
// The circuit is derived from the machine with the sequencer, and takes and gives the same signals at the same times.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Component,
  type Expression,
  type Machine,
  type Queue,
  type State,
  type Variable,
} from "../machine/machine.js";
import { scalar } from "../machine/types.js";
import type { Agendas } from "./agendas.js";
import { waitsFor, type Traffic, type Wait } from "./circuit-laps.js";
import { withoutFlags, withoutRoomTests } from "./circuit-trimming.js";
import type { Part } from "./direction/decisions.js";
import type { Direction } from "./direction/direction.js";

type Stage = State & { readonly kind: "wait" };

/** The nodes in which anything happens. After the last comes the one at `loop`, which is their number if none does. */
interface Route {
  readonly parts: readonly Part[];
  readonly loop: number;
}

/** A thread's stages in a node, without the bookkeeping of the agendas, and the state in which it then rested. */
interface Stretch {
  readonly stages: readonly Stage[];
  readonly rest: State;
}

/** Positions are those of the route. */
interface Lead extends Wait {
  readonly variable: Variable;
}

/** The waits are worked out for each pair of threads. */
const MOST_THREADS = 32;

/** Gives the machine itself where the path has a branch, or where the sequencer is the smaller means. */
export function asCircuit(machine: Machine, direction: Direction, agendas: Agendas): Machine {
  const route = routeOf(direction);
  const agents = [...agendas.queues.keys()];
  if (route === undefined || agents.length === 0 || agents.length > MOST_THREADS) return machine;

  const threads = machine.components.slice(1, 1 + agents.length);
  const stretches = threads.map((thread, k) => stretchesOf(thread, agents[k]!, route, agendas));
  const traffic = route.parts.map((_, position) => trafficAt(position, stretches));
  const leads = waitsFor(traffic.slice(route.loop), agents.length).map((wait) =>
    leadFor(wait, route, agents),
  );
  if (leads.length > traffic.reduce((sum, { size }) => sum + size, 0)) return machine;

  const dropped = new Set<Variable | Queue>([...agendas.activity.values(), ...agendas.queues.values()]);
  const circuit: Machine = {
    ...machine,
    enumerations: machine.enumerations.filter((enumeration) => enumeration !== agendas.names),
    variables: [
      ...machine.variables.filter((part) => !dropped.has(part)),
      ...leads.map(({ variable }) => variable),
    ],
    queues: machine.queues.filter((part) => !dropped.has(part)),
    components: [
      ...threads.map((thread, k) => ({ ...thread, states: statesOf(k, stretches[k]!, route, leads) })),
      ...machine.components.slice(1 + agents.length),
    ],
  };
  return withoutFlags(withoutRoomTests(circuit));
}

function routeOf(direction: Direction): Route | undefined {
  if (direction.kind === "told" || direction.lettering.plan.scenario.rules.length > 0) return undefined;

  const parts: Part[] = [];
  const positions = new Map<number, number>();
  let current = 0;
  while (!positions.has(current)) {
    positions.set(current, parts.length);
    const decision = direction.decisions[current]!;
    if (decision.kind === "end") break;
    if (decision.kind !== "enter" || !decision.part.isWhole) return undefined;

    if (decision.part.lifelines.size > 0) parts.push(decision.part);
    current = decision.next;
  }
  return new Set(parts).size === parts.length ? { parts, loop: positions.get(current)! } : undefined;
}

/** By their positions in the route. */
function stretchesOf(
  { states }: Component,
  agent: string,
  route: Route,
  agendas: Agendas,
): Map<number, Stretch> {
  const { cases } = states.find((state) => state.kind === "branch")!;
  const stretches = new Map<number, Stretch>();
  route.parts.forEach((part, position) => {
    if (!part.lifelines.has(agent)) return;

    const isLeaving = (action: Action): boolean =>
      (action.kind === "dequeue" && action.queue === agendas.queues.get(agent)) ||
      (action.kind === "count" && action.variable === agendas.activity.get(part));
    const stages: Stage[] = [];
    let stage = states[cases.get(agendas.member(part))!.target] as Stage;
    for (
      ;
      !stage.transitions[0]!.actions.some(isLeaving);
      stage = states[stage.transitions[0]!.target] as Stage
    )
      stages.push(stage);

    const transitions = stage.transitions.map((exit) => ({
      ...exit,
      actions: exit.actions.filter((action) => !isLeaving(action)),
    }));
    stretches.set(position, {
      stages: [...stages, { ...stage, transitions }],
      rest: states[transitions[0]!.target]!,
    });
  });
  return stretches;
}

/** The exits of one stage all do the same to the queues. */
function trafficAt(position: number, stretches: readonly ReadonlyMap<number, Stretch>[]): Traffic {
  const traffic = new Map<number, (readonly Action[])[]>();
  stretches.forEach((own, thread) => {
    const actions = own.get(position)?.stages.map(({ transitions }) => transitions[0]!.actions);
    if (actions) traffic.set(thread, actions);
  });
  return traffic;
}

function leadFor(wait: Wait, { parts, loop }: Route, agents: readonly string[]): Lead {
  const [node, left] = [loop + wait.node, loop + wait.left];
  const [agent, other] = [agents[wait.thread]!, agents[wait.other]!];
  const [here, there] = [parts[node]!.name, parts[left]!.name];
  const variable = {
    name: `${agent} ahead of ${other} in ${here}`,
    type: scalar("i8"),
    note: `How many times ${agent} has left ${here}, less how many times ${other} has left ${there}.`,
  };
  return { ...wait, node, left, variable };
}

function statesOf(
  thread: number,
  stretches: ReadonlyMap<number, Stretch>,
  route: Route,
  leads: readonly Lead[],
): State[] {
  const waiting = leads.filter((lead) => lead.thread === thread);
  const awaited = leads.filter(({ other }) => other === thread);
  const states: Stage[] = [];
  let again: number | undefined;

  for (const [position, { stages }] of stretches) {
    if (position >= route.loop) again ??= states.length;
    const own = waiting.filter(({ node }) => node === position);
    const leaving = [
      ...own.map(({ variable }): Action => ({ kind: "count", variable, by: 1 })),
      ...awaited
        .filter(({ left }) => left === position)
        .map(({ variable }): Action => ({ kind: "count", variable, by: -1 })),
    ];
    gated(stages, allOf(own.map(isClear)), route.parts[position]!).forEach((stage, k, { length }) => {
      const transitions = stage.transitions.map((exit) => ({
        ...exit,
        actions: k === length - 1 ? [...exit.actions, ...leaving] : exit.actions,
        target: states.length + 1,
      }));
      states.push({ ...stage, transitions });
    });
  }

  if (again === undefined) {
    const { allows } = [...stretches.values()].at(-1)!.rest;
    return [...states, { kind: "wait", name: "done", note: "nothing follows", allows, transitions: [] }];
  }
  const last = states.at(-1)!;
  return states.with(-1, {
    ...last,
    transitions: last.transitions.map((exit) => ({ ...exit, target: again })),
  });
}

/** Of a node that comes later in the cycle, the copy that is a whole lap behind is the last but one. */
function isClear({ variable, node, left }: Lead): Expression {
  return compare(read(variable), "<", literal(variable.type, left > node ? 2 : 1));
}

/** A stage that waits for an edge counts from the instant at which it is entered, so the gate has to come before it. */
function gated(stages: readonly Stage[], gate: Expression | undefined, { name }: Part): readonly Stage[] {
  const first = stages[0]!;
  if (gate === undefined) return stages;
  if (first.transitions.every(({ edge }) => edge === undefined)) {
    const transitions = first.transitions.map((exit) => ({ ...exit, guard: allOf([gate, exit.guard]) }));
    return stages.with(0, { ...first, transitions });
  }

  const note = `enter ${name}, once no agent is a lap behind`;
  const transitions = [{ guard: gate, actions: [], target: 0 }];
  return [{ kind: "wait", name: `enter ${name}`, note, allows: first.allows, transitions }, ...stages];
}
