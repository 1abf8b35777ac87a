// Settles who decides each branch of a diagram, and finds who then cannot follow.
import type { Hmsc } from "../../scenario/hmsc.js";
import { OUTSIDE } from "../../scenario/msc.js";
import { conflictsOf, type Conflict } from "./conflicts.js";
import { courseOf, type Course } from "./course.js";
import { plansFor } from "./deciders.js";
import { Projection, type Effort } from "./projection.js";
import type { Plan } from "./steps.js";

/** Of an effort. It is the same on every machine, so that answers are too. */
export const MOST_WORK = 20_000_000;
const TRIAL_WORK = 3_000_000;

export interface Analysis {
  readonly course: Course;
  /** By fork. */
  readonly plans: ReadonlyMap<number, Plan>;
  readonly conflicts: readonly Conflict[];
}

/** Every chart has an order. The result is incomplete if the effort runs out. */
export function analyse(hmsc: Hmsc, effort: Effort): Analysis {
  const options = new Map<number, Plan[]>();
  hmsc.nodes.forEach(({ choice }, fork) => choice && options.set(fork, plansFor(hmsc, fork)));
  let best = analysisWith(hmsc, new Map(Array.from(options, ([fork, plans]) => [fork, plans[0]!])), effort);

  // Another decider is taken only if all can then follow that branch.
  const trials = { left: Math.min(TRIAL_WORK, effort.left), watch: effort.watch };
  const isBlamed = ({ conflicts }: Analysis, fork: number): boolean =>
    conflicts.some((one) => one.fork === fork);
  for (let isBetter = true; isBetter;) {
    isBetter = false;
    for (const fork of new Set(best.conflicts.map(({ fork }) => fork))) {
      for (const plan of options.get(fork)!) {
        if (trials.left < 0 || !isBlamed(best, fork) || plan === best.plans.get(fork)) continue;

        const trial = analysisWith(hmsc, new Map(best.plans).set(fork, plan), trials);
        if (trials.left < 0 || isBlamed(trial, fork) || trial.conflicts.length >= best.conflicts.length)
          continue;
        [best, isBetter] = [trial, true];
      }
    }
  }

  // Nobody can ask the outside to announce a branch.
  const isOwn = (plan: Plan): boolean => plan.flat().every(({ agent }) => agent !== OUTSIDE);
  for (
    let blamed;
    (blamed = best.conflicts.filter(({ fork }) => !isOwn(best.plans.get(fork)!))).length > 0;
  ) {
    const own = blamed.map(({ fork }) => [fork, options.get(fork)!.find(isOwn)!] as const);
    best = analysisWith(hmsc, new Map([...best.plans, ...own]), effort);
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
    effort.left < 0 ? [] : conflictsOf(new Projection(course, agent, effort), effort),
  );
  return { course, plans, conflicts: [...kept, ...found] };
}
