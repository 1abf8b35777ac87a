// How much a plan may cost. Costs need not fit a variable, so the objective counts them in steps, and the limit that the
// best plan sets is kept beside it in full.
import { costOfEnd } from "../../project.js";
import type { Literals } from "../engine/lists.js";
import type { Model } from "../model.js";

const MOST_STEPS = 2 ** 29;

export class Budget {
  /** A cost is at least this times the objective, and less than a step more. */
  readonly step: number = 1;
  /** No dearer plan is of interest. */
  private ceiling: number;

  constructor(private readonly model: Model) {
    const { project, horizon } = model;
    this.ceiling = horizon;
    if (project.objective === "due") {
      this.ceiling = project.activities.reduce(
        (sum, { due }) => sum + (due ? Math.max(costOfEnd(due, 0), costOfEnd(due, horizon)) : 0),
        0,
      );
      while (this.ceiling / this.step > MOST_STEPS) this.step *= 2;
    }
    this.lowerTo(this.ceiling);
  }

  get limit(): number {
    return this.limitAt(this.model.engine.trail.low[this.model.objective ^ 1]!);
  }

  limitBefore(entry: number): number {
    return this.limitAt(this.model.engine.trail.lowBefore(this.model.objective ^ 1, entry));
  }

  /** At the root. */
  lowerTo(ceiling: number): void {
    const { engine, objective } = this.model;
    this.ceiling = Math.min(this.ceiling, ceiling);
    engine.require(objective ^ 1, 1 - Math.floor(this.ceiling / this.step));
  }

  /** Adds the reason why the cost cannot pass `limit`, which is the limit now or was one earlier. */
  blame(limit: number, into: Literals): void {
    if (limit < this.ceiling) into.push(this.model.objective ^ 1, 1 - Math.floor(limit / this.step));
  }

  private limitAt(low: number): number {
    return Math.min(this.ceiling, (2 - low) * this.step - 1);
  }
}
