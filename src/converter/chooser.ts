// The hook that is asked which node comes next, and what happens when it names a wrong one.
import { literal, type Hook, type Move, type State } from "../machine/machine.js";
import { NONE, type Enumeration, type ValueType } from "../machine/types.js";
import { isMessage, type ChartEvent } from "../scenario/scenario.js";
import type { PlannedNode } from "./plan.js";

export const HALTED: State = {
  kind: "wait",
  name: "halted",
  note: "a wrong choice ended the path",
  failed: true,
  transitions: [],
};

const NOTES = {
  told:
    "Which node follows 'after'? It is asked as soon as that node is entered, and again until it names one. " +
    "'usual' is the only successor, where there is no branch.",
  following:
    "Which node follows 'after'? It is asked only where the choice is the converter's own, and again until it names one. " +
    "'usual' is the node whose signal is waiting, or else the only one that needs none.",
};

export class Chooser {
  readonly hook: Hook;
  readonly wrongChoice: Hook;

  private readonly optional: ValueType;

  /** `needed` says that somewhere there is no usual answer. */
  constructor(
    private readonly nodeNames: Enumeration,
    direction: keyof typeof NOTES,
    needed: boolean,
  ) {
    const after = { name: "after", type: nodeNames };
    this.optional = { kind: "optional", of: nodeNames };
    this.hook = {
      name: "choose",
      note: NOTES[direction],
      parameters: [after, { name: "usual", type: this.optional }],
      answer: { type: this.optional, fallback: 1, needed },
    };
    this.wrongChoice = {
      name: "on wrong choice",
      note: "The node chosen to follow 'after' cannot follow it. No further node is entered.",
      parameters: [after],
    };
  }

  /** A state that goes on to the target of the node named. `halted` is the position of `HALTED`. */
  asking(
    after: number,
    usual: number,
    targets: ReadonlyMap<number, number>,
    halted: number,
  ): Omit<State & { kind: "branch" }, "name" | "note"> {
    const values = [literal(this.nodeNames, after), literal(this.optional, usual)];
    return {
      kind: "branch",
      selector: { kind: "ask", hook: this.hook, values },
      type: this.optional,
      cases: new Map(Array.from(targets, ([node, target]) => [node, { actions: [], target }])),
      otherwise: this.halting(after, halted),
    };
  }

  halting(after: number, halted: number): Move {
    const values = [literal(this.nodeNames, after)];
    return { actions: [{ kind: "call", hook: this.wrongChoice, values }], target: halted };
  }
}

export function isWaitedFor(event: ChartEvent): boolean {
  return isMessage(event) || event.kind === "timeout" || event.edge !== undefined;
}

/** A loop in which nothing is ever waited for would spin, so one of its nodes gets no successor by default. */
export function usualSuccessors(nodes: readonly PlannedNode[]): number[] {
  const usual = nodes.map(({ node }) => (node.successors.length === 1 ? node.successors[0]! : NONE));
  const waits = nodes.map(({ lifelines }) =>
    [...lifelines.values()].some((events) => events.some(isWaitedFor)),
  );

  const reachedFrom = new Map<number, number>();
  for (const first of nodes.keys()) {
    let node = first;
    for (; node !== NONE && !waits[node] && !reachedFrom.has(node); node = usual[node]!)
      reachedFrom.set(node, first);
    if (reachedFrom.get(node) === first) usual[node] = NONE;
  }
  return usual;
}
