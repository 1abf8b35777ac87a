// The component that walks the scenario's graph as a hook tells it, and hands each node to the threads of its agents.
//
// It is the RUN channel of the paper's section 4.3: all threads follow one path, each at its own pace, and a node
// is not entered again while it is active.
import type { Component, State } from "../machine/machine.js";
import { citation } from "../text/source.js";
import type { Agendas } from "./agendas.js";
import { HALTED, usualSuccessors, type Chooser } from "./chooser.js";
import type { Part } from "./direction/decisions.js";
import type { Wiring } from "./wiring.js";

/** `parts` are the nodes, in order. There are two states for each, those of the start first. */
export function toldSequencer(
  parts: readonly Part[],
  agendas: Agendas,
  chooser: Chooser,
  { plan, governor }: Wiring,
): Component {
  const count = plan.nodes.length;
  const entryOf = (node: number): number => 2 * ((node - plan.scenario.start + count) % count);
  const usual = usualSuccessors(plan.nodes);

  const states = new Array<State>(2 * count);
  plan.nodes.forEach(({ node: { name, span, successors } }, node) => {
    const entry = entryOf(node);
    const exit = agendas.entering(parts[node]!, [node]);
    states[entry] = {
      kind: "wait",
      name: `enter ${name}`,
      note: `${citation(span)}: enter ${name}, once no agent is left in it`,
      transitions: [{ ...(governor?.entering(entry, name, exit) ?? exit), target: entry + 1 }],
    };

    const targets = new Map(successors.map((next) => [next, entryOf(next)]));
    states[entry + 1] = {
      name: `after ${name}`,
      note: `${citation(span)}: ${successors.length > 0 ? "choose what" : "nothing"} follows ${name}`,
      ...(successors.length > 0
        ? chooser.asking(node, usual[node]!, targets, 2 * count)
        : { kind: "wait", transitions: [] }),
    };
  });

  const note = "Walks the scenario's graph, and puts each node on the agendas of its agents.";
  return { name: "path", note, states: [...states, HALTED] };
}
