// What the methods that work on one project tell each other: the best plan, and the best bound.
import { costOf, type Plan, type Project } from "./project.js";

/** One way to find plans or bounds. It counts its work and never reads the time of day, so runs repeat exactly. */
export interface Method {
  /** Works for about two milliseconds. False when it has nothing more to give. */
  advance(): boolean;
  /** Nodes or moves tried. */
  readonly explored: number;
  /** States or clauses held, if it keeps any. */
  readonly stored?: number;
}

export class Standing {
  /** Replaced, and never changed in place, so a method can tell by identity that there is news. */
  best: Plan | undefined;
  /** Of `best`. */
  cost = Infinity;
  /** No plan is cheaper. `Infinity` says that there is no plan. */
  bound = 0;

  constructor(readonly project: Project) {}

  get isSettled(): boolean {
    return this.bound >= this.cost;
  }

  /** Keeps a copy of a plan that breaks no rule, if it is cheaper than the best. */
  offer(plan: Plan): boolean {
    const cost = costOf(this.project, plan);
    if (cost >= this.cost) return false;

    this.best = { starts: plan.starts.slice(), modes: plan.modes.slice() };
    this.cost = cost;
    return true;
  }

  /** Takes note of a proof that no plan is cheaper than both `bound` and the best one. */
  raise(bound: number): void {
    this.bound = Math.max(this.bound, Math.min(bound, this.cost));
  }
}
