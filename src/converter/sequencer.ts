// The component that walks the scenario's graph, and hands each node to the threads of its agents.
//
// It is the RUN channel of the paper's section 4.3: all threads follow one path, each at its own pace, and a node
// is not entered again while it is active.
import {
  compare,
  literal,
  read,
  type Action,
  type Component,
  type Hook,
  type State,
} from "../machine/machine.js";
import { citation } from "../text/source.js";
import type { Chooser } from "./chooser.js";
import type { Wiring } from "./wiring.js";

export interface Sequencer {
  readonly component: Component;
  /** Told when the chooser names a node that does not follow. */
  readonly wrongChoice: Hook;
}

/** The sequencer has two states for each node, those of the start first. */
export function entryState(node: number, { plan }: Wiring): number {
  const count = plan.nodes.length;
  return 2 * ((node - plan.scenario.start + count) % count);
}

export function buildSequencer(wiring: Wiring, chooser: Chooser): Sequencer {
  const { plan, nodeNames } = wiring;
  const wrongChoice: Hook = {
    name: "on wrong choice",
    note: "The node chosen to follow 'after' is none of its successors. No further node is entered.",
    parameters: [{ name: "after", type: nodeNames }],
  };

  const halted = 2 * plan.nodes.length;
  const states = new Array<State>(halted);
  plan.nodes.forEach(({ node: { name, span, successors } }, node) => {
    const entry = entryState(node, wiring);
    states[entry] = entering(node, wiring);
    states[entry + 1] =
      successors.length === 0
        ? {
            kind: "wait",
            name: `after ${name}`,
            note: `${citation(span)}: nothing follows ${name}`,
            transitions: [],
          }
        : {
            kind: "branch",
            name: `after ${name}`,
            note: `${citation(span)}: choose what follows ${name}`,
            selector: chooser.successorOf(node),
            type: { kind: "optional", of: nodeNames },
            cases: new Map(
              successors.map((next) => [next, { actions: [], target: entryState(next, wiring) }]),
            ),
            otherwise: {
              actions: [{ kind: "call", hook: wrongChoice, values: [literal(nodeNames, node)] }],
              target: halted,
            },
          };
  });
  states.push({
    kind: "wait",
    name: "halted",
    note: "a wrong choice ended the path",
    failed: true,
    transitions: [],
  });

  const note = "Walks the scenario's graph, and puts each node on the agendas of its agents.";
  return { component: { name: "path", note, states }, wrongChoice };
}

function entering(position: number, wiring: Wiring): State {
  const { node, lifelines } = wiring.plan.nodes[position]!;
  const active = wiring.activity.get(position);
  const actions = Array.from(lifelines.keys(), (agent): Action => ({
    kind: "enqueue",
    queue: wiring.agendas.get(agent)!,
    value: literal(wiring.nodeNames, position),
  }));
  if (active)
    actions.unshift({ kind: "assign", variable: active, value: literal(active.type, lifelines.size) });

  return {
    kind: "wait",
    name: `enter ${node.name}`,
    note: `${citation(node.span)}: enter ${node.name}, once no agent is left in it`,
    transitions: [
      {
        guard: active && compare(read(active), "==", literal(active.type, 0)),
        actions,
        target: entryState(position, wiring) + 1,
      },
    ],
  };
}
