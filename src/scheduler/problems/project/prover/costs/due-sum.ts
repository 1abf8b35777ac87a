// Adds up what each activity must cost within its window, and narrows the windows to what the budget leaves.
import type { Propagator } from "../engine/engine.js";
import { DEFERRED, FALSE } from "../engine/fields.js";
import type { Literals } from "../engine/lists.js";
import type { Explainer, Trail } from "../engine/trail.js";
import type { Model } from "../model.js";
import type { Budget } from "./budget.js";

/** It costs `rate` for each unit by which `view` exceeds `free`. Lateness is one, and earliness another. */
interface Term {
  readonly view: number;
  readonly free: number;
  readonly rate: number;
}

/** With earliness, bounds could chase each other unit by unit. So a window must shrink by this share, or not at all. */
const LEAST_GAIN = 1 / 16;

export class DueSum implements Propagator, Explainer {
  readonly isRedundant = false;
  readonly terms: Term[] = [];
  private readonly trail: Trail;
  private readonly number: number;
  private readonly leastGain: number;

  constructor(
    private readonly model: Model,
    private readonly budget: Budget,
  ) {
    this.trail = model.engine.trail;
    this.number = this.trail.explainers.push(this) - 1;
    for (const [activity, { due }] of model.project.activities.entries()) {
      const { end, offset } = model.tasks[activity]!;
      if (due?.lateCost) this.terms.push({ view: end, free: due.time - offset, rate: due.lateCost });
      if (due?.earlyCost)
        this.terms.push({ view: end ^ 1, free: 1 - due.time + offset, rate: due.earlyCost });
    }
    this.terms.sort((a, b) => a.rate - b.rate);
    this.leastGain = this.terms.some(({ view }) => view & 1) ? LEAST_GAIN : 0;
  }

  propagate(): boolean {
    const { trail, terms, budget } = this;
    const { low } = trail;
    let sum = 0;
    for (const { view, free, rate } of terms) if (low[view]! > free) sum += rate * (low[view]! - free);
    trail.work += 2 * terms.length;
    const slack = budget.limit - sum;
    if (slack < 0) return trail.set(FALSE, 1, DEFERRED, this.number, -1, 0);
    if (trail.level === 0) this.model.engine.require(this.model.objective, Math.floor(sum / budget.step));

    for (let term = 0; term < terms.length; term++) {
      const { view, free, rate } = terms[term]!;
      const high = 1 - low[view ^ 1]!;
      const paid = Math.max(free, low[view]!);
      if (rate * (high - paid) <= slack) continue;
      const most = paid + quotient(slack, rate);
      if (high - most > this.leastGain * (high - low[view]!))
        trail.set(view ^ 1, 1 - most, DEFERRED, this.number, term, 0);
    }
    return true;
  }

  explain(entry: number, value: number, own: number, into: Literals): void {
    const { trail, terms } = this;
    const limit = this.budget.limitBefore(entry);
    this.budget.blame(limit, into);
    let spare = -limit - 1;
    for (let term = 0; term < terms.length; term++) {
      const { view, free, rate } = terms[term]!;
      spare += rate * Math.max(0, (term === own ? 2 - value : trail.lowBefore(view, entry)) - free);
    }
    trail.work += 4 * terms.length;

    const start = into.size;
    const rates = [];
    for (let term = 0; term < terms.length; term++) {
      const { view, free, rate } = terms[term]!;
      const low = trail.lowBefore(view, entry);
      const gain = rate * (low - Math.max(free, trail.rootLow[view]!));
      if (term === own || gain <= 0) continue;
      if (gain <= spare) spare -= gain;
      else {
        into.push(view, low);
        rates.push(rate);
      }
    }
    for (let k = rates.length - 1; k >= 0; k--) {
      const units = quotient(spare, rates[k]! * (k + 1));
      into.data[start + 2 * k + 1]! -= units;
      spare -= units * rates[k]!;
    }
  }
}

/** Rounded down, and exact where the division is not. */
export function quotient(dividend: number, divisor: number): number {
  const estimate = Math.floor(dividend / divisor);
  return estimate * divisor > dividend ? estimate - 1 : estimate;
}
