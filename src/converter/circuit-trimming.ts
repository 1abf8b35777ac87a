// What a circuit can do without, because each of its threads has only one way to go.
import {
  allOf,
  transitionsOf,
  type Action,
  type Component,
  type Expression,
  type Fact,
  type Machine,
  type Queue,
  type Transition,
  type Variable,
} from "../machine/machine.js";

/** A longer list of states would be harder to read than the flag. */
const MOST_LISTED = 8;

/** No thread is a lap ahead of another, so a queue that has room for all that the route puts into it is never full. */
export function withoutRoomTests(machine: Machine): Machine {
  const totals = new Map<Queue, number>();
  for (const action of machine.components.flatMap(transitionsOf).flatMap(({ actions }) => actions)) {
    if (action.kind === "enqueue") totals.set(action.queue, (totals.get(action.queue) ?? 0) + 1);
  }

  const trimmed = (guard: Expression | undefined): Expression | undefined => {
    if (guard?.kind === "all") return allOf(guard.operands.map(trimmed));
    return guard?.kind === "room" && totals.get(guard.queue)! <= guard.queue.depth ? undefined : guard;
  };
  const components = machine.components.map((component) =>
    changing(component, (exit) => ({ ...exit, guard: trimmed(exit.guard) })),
  );
  return { ...machine, components };
}

/** Whether a peer may stop is kept in a flag, which mostly says nothing that its thread's state does not. */
export function withoutFlags(machine: Machine): Machine {
  const components = [...machine.components];
  const variables = new Set(machine.variables);
  const facts = new Map<Fact, Fact>();

  machine.peers.forEach(({ mayStop }, thread) => {
    if (!("holds" in mayStop) || mayStop.holds.kind !== "not" || mayStop.holds.operand.kind !== "variable")
      return;
    const flag = mayStop.holds.operand.variable;
    const states = statesWithout(flag, components[thread]!);
    if (states === undefined || states.length > MOST_LISTED) return;

    const component = changing(components[thread]!, (exit) => ({
      ...exit,
      actions: exit.actions.filter((action) => settingOf(flag, action) === undefined),
    }));
    components[thread] = component;
    variables.delete(flag);
    facts.set(mayStop, { ...mayStop, holds: { kind: "in", component, states } });
  });

  return {
    ...machine,
    components,
    variables: [...variables],
    facts: machine.facts.map((fact) => facts.get(fact) ?? fact),
    peers: machine.peers.map((peer) => ({ ...peer, mayStop: facts.get(peer.mayStop) ?? peer.mayStop })),
  };
}

/** The states in which the flag is down. Undefined if that depends on the lap. */
function statesWithout(flag: Variable, { states }: Component): number[] | undefined {
  const raised = new Map<number, boolean>();
  let [position, isRaised] = [0, false];
  while (!raised.has(position)) {
    raised.set(position, isRaised);
    const state = states[position]!;
    const exit = state.kind === "wait" ? state.transitions[0] : undefined;
    for (const action of exit?.actions ?? []) isRaised = settingOf(flag, action) ?? isRaised;
    position = exit?.target ?? position;
  }
  return raised.get(position) === isRaised
    ? [...raised.keys()].filter((state) => !raised.get(state))
    : undefined;
}

function settingOf(flag: Variable, action: Action): boolean | undefined {
  if (action.kind !== "assign" || action.variable !== flag || action.value.kind !== "literal")
    return undefined;
  return action.value.value !== 0;
}

function changing(component: Component, change: (transition: Transition) => Transition): Component {
  const states = component.states.map((state) =>
    state.kind === "wait" ? { ...state, transitions: state.transitions.map(change) } : state,
  );
  return { ...component, states };
}
