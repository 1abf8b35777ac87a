// What one participant does: its projection, with each decision put off until the news that it can wait for is in.
import { letterOf, type Step } from "./course.js";
import type { Projection } from "./projection.js";

/** Its moves are one step of its own, the options of one decision, or steps that it waits for. */
export interface Stage {
  readonly moves: readonly { readonly step: Step; readonly target: number }[];
  /** The diagram may have nothing more for it. */
  readonly mayStop: boolean;
}

const LONGEST_DELAY = 1000;

/** It starts at the first. The projection has no conflict. */
export function behaviourOf({ outlooks }: Projection): Stage[] {
  const plain = outlooks.map(({ moves, places }) => ({
    moves,
    mayStop: [...places.keys()].some(({ position }) => position === undefined),
  }));

  const stages: Stage[] = [...plain];
  plain.forEach(({ moves }, first) => {
    if (moves[0]?.step.kind !== "decide") return;

    const shared = sharedSteps(
      plain,
      moves.map(({ target }) => target),
    );
    const last = shared.findLastIndex(({ step }) => step.kind === "receive");
    let stage = first;
    for (const { step } of shared.slice(0, last + 1)) {
      stages[stage] = { moves: [{ step, target: stages.length }], mayStop: false };
      stage = stages.push(stages[stage]!) - 1;
    }
    if (last >= 0)
      stages[stage] = {
        moves: moves.map(({ step }, k) => ({ step, target: shared[last]!.targets[k]! })),
        mayStop: false,
      };
  });
  return reachable(stages);
}

/** The steps with which all these stages go on alike, each with the stages that it leads to. */
function sharedSteps(
  stages: readonly Stage[],
  starts: readonly number[],
): { step: Step; targets: number[] }[] {
  const shared: { step: Step; targets: number[] }[] = [];
  for (let targets = starts; new Set(targets).size > 1 && shared.length < LONGEST_DELAY;) {
    const [first, ...others] = targets.map((target) => stages[target]!);
    const step = first!.moves[0]?.step;
    const isAlike = ({ moves, mayStop }: Stage): boolean =>
      moves.length === 1 && !mayStop && letterOf(moves[0]!.step) === letterOf(step!);
    if (step === undefined || step.kind === "decide" || ![first!, ...others].every(isAlike)) return shared;

    const next = targets.map((target) => stages[target]!.moves[0]!.target);
    shared.push({ step, targets: next });
    targets = next;
  }
  return shared.length < LONGEST_DELAY ? shared : [];
}

/** Depth first, so that the code reads as the diagram does. */
function reachable(stages: readonly Stage[]): Stage[] {
  const numbers = new Map<number, number>();
  for (const pending = [0]; pending.length > 0;) {
    const stage = pending.pop()!;
    if (numbers.has(stage)) continue;
    numbers.set(stage, numbers.size);
    for (const { target } of stages[stage]!.moves.toReversed()) pending.push(target);
  }
  return Array.from(numbers.keys(), (stage) => ({
    ...stages[stage]!,
    moves: stages[stage]!.moves.map(({ step, target }) => ({ step, target: numbers.get(target)! })),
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
