// Settles who decides each branch of a diagram, and finds who then cannot follow.
import { Effort } from "../../scenario/checks/effort.js";
import type { Choice, Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE } from "../../scenario/msc.js";
import type { Watch } from "../../text/limits.js";
import { conflictsOf, type Conflict } from "./conflicts.js";
import { courseOf, type Course } from "./course.js";
import { Deciders } from "./deciders.js";
import { Projection } from "./projection.js";
import type { Plan } from "./steps.js";

/** Of an effort. It is the same on every machine, so that answers are too. */
const MOST_WORK = 20_000_000;
const TRIAL_WORK = 3_000_000;

export interface Analysis {
  readonly course: Course;
  /** By fork. */
  readonly plans: ReadonlyMap<number, Plan>;
  readonly conflicts: readonly Conflict[];
}

/** Every chart has an order. Unless the result `isWhole`, it may lack conflicts. */
export function analyse(
  hmsc: Hmsc,
  watch: Watch,
  preferred: readonly string[] = [],
): Analysis & { readonly isWhole: boolean } {
  const effort = new Effort(MOST_WORK, watch);
  const deciders = new Deciders(hmsc, preferred);
  let best = analysisWith(hmsc, deciders.likeliest, effort);

  // Another decider is taken if all can then follow that choice, or if several such changes leave no conflict at all.
  const trials = new Effort(TRIAL_WORK, watch);
  best = improved(best, deciders, trials, (trial, choice) => !blamedIn(trial).has(choice));
  const bolder = improved(best, deciders, trials, () => true);
  if (bolder.conflicts.length === 0) best = bolder;

  // Nobody can ask the outside to announce a branch.
  for (;;) {
    const isOutside = (fork: number): boolean =>
      best.plans
        .get(fork)!
        .flat()
        .some(({ agent }) => agent === OUTSIDE);
    const { fork } = best.conflicts.find(({ fork }) => isOutside(fork)) ?? {};
    if (fork === undefined) return { ...best, isWhole: !effort.isExhausted };

    const choice = hmsc.nodes[fork]!.choice!;
    const agent = deciders.candidates(choice).find((one) => one !== OUTSIDE)!;
    best = analysisWith(hmsc, deciders.handedTo(agent, choice, best.plans), effort);
  }
}

function blamedIn({ course, conflicts }: Analysis): Set<Choice> {
  return new Set(conflicts.map(({ fork }) => course.hmsc.nodes[fork]!.choice!));
}

/** Hands one choice after another to someone else, as long as that is acceptable and leaves fewer conflicts. */
function improved(
  start: Analysis,
  deciders: Deciders,
  effort: Effort,
  isAcceptable: (trial: Analysis, choice: Choice) => boolean,
): Analysis {
  let best = start;
  for (let before; before !== best;) {
    before = best;
    for (const choice of blamedIn(best)) {
      for (const agent of deciders.candidates(choice)) {
        if (effort.isExhausted || !blamedIn(best).has(choice)) break;

        const trial = analysisWith(best.course.hmsc, deciders.handedTo(agent, choice, best.plans), effort);
        const isBetter = !effort.isExhausted && trial.conflicts.length < best.conflicts.length;
        if (isBetter && isAcceptable(trial, choice)) best = trial;
      }
    }
  }
  return best;
}

/** `kept` are the conflicts of those who are not among the `agents`, where those are known to be the same. */
export function analysisWith(
  hmsc: Hmsc,
  plans: Analysis["plans"],
  effort: Effort,
  agents = hmsc.participants,
  kept: readonly Conflict[] = [],
): Analysis {
  const course = courseOf(hmsc, plans);
  const found = agents.flatMap((agent) =>
    effort.isExhausted ? [] : conflictsOf(new Projection(course, agent, effort), effort),
  );
  return { course, plans, conflicts: [...kept, ...found] };
}
