// A diagram as one graph of runs, with each decision at the point where it is made.
import type { Hmsc } from "../../scenario/hmsc.js";
import { UNPAIRED } from "../../scenario/msc.js";
import { cursorsAt, parting } from "./likeness.js";
import { runOf, type Deciding, type Decision, type Plan, type Run, type Step } from "./steps.js";

export interface Stretch extends Run {
  /** The node that it is, or is a copy of. Undefined for a way out of a fork. */
  readonly node: number | undefined;
  readonly way?: { readonly branchNode: number; readonly decisions: readonly Deciding[] };
  readonly successors: readonly number[];
}

/** It has the diagram's nodes under their own numbers, and behind them the ways out of forks, and copies. */
export interface Course {
  readonly hmsc: Hmsc;
  readonly stretches: readonly Stretch[];
  readonly hasCopies: boolean;
}

/**
 * `plans` has one for each fork. Where branches begin alike, a decider first receives what it gets in all of them. Its
 * decision then stands within a copy of each branch's beginning.
 */
export function courseOf(hmsc: Hmsc, plans: ReadonlyMap<number, Plan>): Course {
  const stretches = hmsc.nodes.map(({ msc, successors }, node): Stretch => ({
    ...runOf(msc),
    node,
    successors,
  }));
  let hasCopies = false;
  for (const [fork, plan] of plans) {
    const delays = delaysOf(hmsc, fork, plan);
    const successors = plan.map((decisions, side) => {
      let latest = 0;
      const due = decisions.map((step) => ({
        step,
        after: (latest = Math.max(latest, delays.get(step.decision)!)),
      }));
      const first = stretches.length;
      const branchNode = hmsc.nodes[fork]!.successors[side]!;
      const add = (run: Run, next: readonly number[], traits: Pick<Stretch, "node" | "way">): void => {
        const { steps, partners } = withDecisions(run, due);
        stretches.push({
          steps,
          partners,
          successors: due.length > 0 ? [stretches.length + 1] : next,
          ...traits,
        });
      };

      add({ steps: [], partners: [] }, [branchNode], { node: undefined, way: { branchNode, decisions } });
      for (let node = branchNode; due.length > 0; node = hmsc.nodes[node]!.successors[0]!) {
        add(runOf(hmsc.nodes[node]!.msc), hmsc.nodes[node]!.successors, { node });
        hasCopies = true;
      }
      return first;
    });
    stretches[fork] = { ...stretches[fork]!, successors };
  }
  return { hmsc, stretches, hasCopies };
}

/** How many events come before each decision. */
function delaysOf(hmsc: Hmsc, fork: number, plan: Plan): Map<Decision, number> {
  const delays = new Map<Decision, number>();
  for (const { decision } of plan.flat()) {
    if (delays.has(decision)) continue;
    const cursors = cursorsAt(hmsc, fork).filter(({ side }) =>
      plan[side]!.some((step) => step.decision === decision),
    );
    const { shared, groups } = parting(hmsc, cursors);
    const last = shared.findLastIndex(({ kind, agent }) => kind === "receive" && agent === decision.agent);
    delays.set(decision, groups.length > 1 ? last + 1 : 0);
  }
  return delays;
}

/** Takes the decisions that fall within the run out of `due`, and counts the run's events off the others. */
function withDecisions(run: Run, due: { step: Deciding; after: number }[]): Run {
  const steps: Step[] = [];
  const moved: number[] = [];
  for (let position = 0; position <= run.steps.length; position++) {
    while (due[0]?.after === position) steps.push(due.shift()!.step);
    if (position < run.steps.length) moved.push(steps.push(run.steps[position]!) - 1);
  }
  for (const decision of due) decision.after -= run.steps.length;

  const partners = steps.map(() => UNPAIRED);
  moved.forEach((position, k) => (partners[position] = moved[run.partners[k]!] ?? UNPAIRED));
  return { steps, partners };
}
