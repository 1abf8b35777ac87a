// What one participant does, step by step.
import { DONE } from "./places.js";
import type { Projection } from "./projection.js";
import type { Step } from "./steps.js";

/** Its moves are one step of its own, the options of one decision, or steps that it waits for. */
export interface Stage {
  readonly moves: readonly { readonly step: Step; readonly target: number }[];
  /** The diagram may have nothing more for it. */
  readonly mayStop: boolean;
}

/** It starts at the first, and goes depth first, so that the code reads as the diagram does. There is no conflict. */
export function behaviourOf({ outlooks }: Projection): Stage[] {
  const numbers = new Map<number, number>();
  for (const pending = [0]; pending.length > 0;) {
    const outlook = pending.pop()!;
    if (numbers.has(outlook)) continue;
    numbers.set(outlook, numbers.size);
    for (const { target } of outlooks[outlook]!.moves.toReversed()) pending.push(target);
  }
  return Array.from(numbers.keys(), (outlook) => ({
    moves: outlooks[outlook]!.moves.map(({ step, target }) => ({ step, target: numbers.get(target)! })),
    mayStop: outlooks[outlook]!.places.includes(DONE),
  }));
}

/** A step on a cycle that it would go round for ever without waiting for anything. */
export function spinningStep(stages: readonly Stage[]): Step | undefined {
  const seenFrom = new Int32Array(stages.length).fill(-1);
  for (const first of stages.keys()) {
    for (let stage = first; ;) {
      const [move] = stages[stage]!.moves;
      if (!move || !["do", "set", "reset"].includes(move.step.kind)) break;
      if (seenFrom[stage] === first) return move.step;
      if (seenFrom[stage] !== -1) break;
      [seenFrom[stage], stage] = [first, move.target];
    }
  }
  return undefined;
}
