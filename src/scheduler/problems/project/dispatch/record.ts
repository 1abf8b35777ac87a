// The best plan that the list search knows, which may still miss deadlines, and the way by which plans reach the standing.
import { costOf, horizonOf, type Plan } from "../project.js";
import type { Standing } from "../standing.js";
import type { Layout } from "../layout.js";
import type { Pace, Paced } from "../pace.js";
import { retimed } from "./timing.js";

export interface Rated {
  readonly plan: Plan;
  /** The time by which deadlines are missed, and pinned activities start too soon. 0 for a valid plan. */
  readonly overrun: number;
  readonly cost: number;
}

export function isBetter(one: Rated, other: Rated): boolean {
  return one.overrun === other.overrun ? one.cost < other.cost : one.overrun < other.overrun;
}

/** The time by which an activity ends after its deadline, or after the start of a pinned successor. */
export function overrunOf(layout: Layout, plan: Plan, activity: number): number {
  const { first, items } = layout.behind;
  let limit = layout.deadline[activity]!;
  for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
    limit = Math.min(limit, plan.starts[items[arc]!]!);
  return Math.max(0, layout.endIn(plan, activity) - limit);
}

export class Record {
  /** The sum of the parts of the cost, or of the overrun, that submitted plans have saved. */
  saved = 0;
  private own: Rated | undefined;
  private readonly horizon: number;

  constructor(
    readonly layout: Layout,
    readonly standing: Standing,
    readonly pace: Pace,
  ) {
    this.horizon = horizonOf(layout.project);
  }

  /** Whoever found it. Needs a plan to have been submitted. */
  get best(): Rated {
    const { best, cost } = this.standing;
    const { own } = this;
    if (best && (own!.overrun > 0 || cost < own!.cost)) this.own = { plan: best, overrun: 0, cost };
    return this.own!;
  }

  /** Gives a plan its best times, and keeps it if it is as good as any so far. */
  *submit(plan: Plan): Paced<Rated> {
    const { layout, pace } = this;
    let overrun = 0;
    for (let activity = 0; activity < layout.size; activity++) overrun += overrunOf(layout, plan, activity);
    const rated = this.rate(plan, overrun);
    if (pace.tires()) yield;
    if (overrun > 0 || !layout.hasEarlyCosts) return rated;

    const timed = this.rate(yield* retimed(layout, plan, pace), 0);
    return isBetter(rated, timed) ? rated : timed;
  }

  private rate(plan: Plan, overrun: number): Rated {
    const { standing } = this;
    const rated = { plan, overrun, cost: costOf(standing.project, plan) };
    const best = this.own && this.best;
    if (best && isBetter(rated, best))
      this.saved += 1 - (overrun < best.overrun ? overrun / best.overrun : rated.cost / best.cost);
    if (!best || !isBetter(best, rated)) this.own = rated;

    if (overrun === 0 && rated.cost < standing.cost && this.endsInTime(plan)) standing.offer(plan);
    this.pace.spent += 2000 + 50 * plan.starts.length;
    return rated;
  }

  /** The automata that replay a plan count no further than the horizon. */
  private endsInTime(plan: Plan): boolean {
    return plan.starts.every((_, activity) => this.layout.endIn(plan, activity) <= this.horizon);
  }
}
