// The best plan that the list search knows, which may still miss deadlines, and the way by which plans reach the standing.
import { costOf, horizonOf, type Plan } from "../project.js";
import type { Standing } from "../standing.js";
import type { Layout } from "./layout.js";
import type { Pace, Paced } from "./pace.js";
import { retimed } from "./timing.js";

export interface Rated {
  readonly plan: Plan;
  /** The time by which deadlines are missed, and pinned activities start too soon. 0 for a valid plan. */
  readonly overrun: number;
  readonly cost: number;
}

export function isBetter(one: Rated, other: Rated | undefined): boolean {
  return !other || (one.overrun === other.overrun ? one.cost < other.cost : one.overrun < other.overrun);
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
  /** How often it has been given a plan better than all before. */
  found = 0;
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
    if (best && (!own || own.overrun > 0 || cost < own.cost)) this.own = { plan: best, overrun: 0, cost };
    return this.own!;
  }

  /** Gives a plan its best times, and keeps it if it is as good as any so far. */
  *submit(plan: Plan): Paced<Rated> {
    const { layout, pace } = this;
    let overrun = 0;
    for (let activity = 0; activity < layout.size; activity++) overrun += overrunOf(layout, plan, activity);
    const timed = layout.hasEarlyCosts && overrun === 0 ? yield* retimed(layout, plan, pace) : plan;

    const rated = { plan: timed, overrun, cost: costOf(layout.project, timed) };
    const { best } = this;
    if (isBetter(rated, best)) this.found++;
    if (!best || !isBetter(best, rated)) this.own = rated;
    if (overrun === 0 && rated.cost < this.standing.cost && this.endsInTime(timed))
      this.standing.offer(timed);
    if (pace.tires(2000 + 50 * layout.size)) yield;
    return rated;
  }

  private endsInTime(plan: Plan): boolean {
    return plan.starts.every((_, activity) => this.layout.endIn(plan, activity) <= this.horizon);
  }
}
