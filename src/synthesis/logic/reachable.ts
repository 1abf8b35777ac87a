// Copies the part of an automaton that its initial state reaches.
import type { Watch } from "../../text/limits.js";
import { grown, integers } from "../storage/integers.js";
import type { Automaton } from "./automaton.js";
import { LEAF, type Diagrams } from "./diagrams.js";
import { Draft } from "./draft.js";

/** An automaton that may work out its transitions only when asked. */
export interface Source {
  readonly diagrams: Diagrams;
  readonly start: number;
  status(state: number): number;
  transition(state: number): number;
}

const UNSEEN = 0;

export class Exploration {
  private readonly draft: Draft;
  private done = 0;
  /** For a node of the source, its copy plus one. */
  private copies: Int32Array;
  private stack: Int32Array = new Int32Array(16);
  private readonly startLeaf: number;

  constructor(
    private readonly source: Source,
    private readonly watch: Watch,
  ) {
    this.draft = new Draft(source.diagrams.size + 1, watch);
    this.copies = integers(source.diagrams.size, watch);
    this.startLeaf = this.draft.add(source.status(source.start), source.start, 0);
  }

  /** Copies the transition of one state, and says whether any state is left. */
  advance(): boolean {
    const { draft, source } = this;
    const root = source.transition(draft.first(this.done));
    if (this.copies.length < source.diagrams.size)
      this.copies = grown(this.copies, source.diagrams.size, this.watch);
    draft.setTransition(this.done, this.copy(root));
    return ++this.done < draft.states;
  }

  finish(): Automaton {
    return this.draft.finish();
  }

  private copy(root: number): number {
    const { copies, draft, source } = this;
    const { diagrams } = source;
    let { stack } = this;

    stack[0] = root;
    for (let top = copies[root] === UNSEEN ? 0 : -1; top >= 0;) {
      const node = stack[top]!;
      const level = diagrams.level(node);
      const low = diagrams.low(node);
      const high = diagrams.high(node);
      if (level === LEAF) {
        copies[node] = 1 + (low === source.start ? this.startLeaf : draft.add(source.status(low), low, 0));
        top--;
      } else if (copies[low] === UNSEEN || copies[high] === UNSEEN) {
        if (++top === stack.length) stack = this.stack = grown(stack, 0, this.watch);
        stack[top] = copies[low] === UNSEEN ? low : high;
      } else {
        copies[node] = 1 + draft.branch(level, copies[low]! - 1, copies[high]! - 1);
        top--;
      }
    }
    return copies[root]! - 1;
  }
}

export function reachablePart({ diagrams, transitions, statuses }: Automaton, watch: Watch): Automaton {
  const exploration = new Exploration(
    { diagrams, start: 0, status: (state) => statuses[state]!, transition: (state) => transitions[state]! },
    watch,
  );
  while (exploration.advance());
  return exploration.finish();
}
