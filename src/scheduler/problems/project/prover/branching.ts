// Chooses the next decision: the variable most active in conflicts, set as the best plan has it.
import type { Plan, Use } from "../project.js";
import type { Model, Task } from "./model.js";

export class Branching {
  /** The times of the plan that guides the search, by view. */
  private guide: Int32Array | undefined;
  /** For the variable of each time, what its activity uses in that plan. */
  private readonly uses: (readonly Use[])[] = [];
  /** For the variable of each mode, its view that is true in that plan. */
  private readonly preferred: Int32Array;

  /** The modes of the model have been encoded, and no order yet. */
  constructor(private readonly model: Model) {
    this.preferred = new Int32Array(model.engine.trail.views >> 1);
    this.prefer(
      model.project.activities.map(({ modes }) =>
        modes.reduce((best, { duration }, mode) => (duration < modes[best]!.duration ? mode : best), 0),
      ),
    );
  }

  follow({ starts, modes }: Plan): void {
    const { tasks, project, engine } = this.model;
    const guide = (this.guide = new Int32Array(engine.edges.timeViews));
    for (const [activity, { start, end, offset }] of tasks.entries()) {
      this.uses[start >> 1] = this.uses[end >> 1] =
        project.activities[activity]!.modes[modes[activity]!]!.uses;
      guide[start] = starts[activity]!;
      guide[end] =
        starts[activity]! + project.activities[activity]!.modes[modes[activity]!]!.duration - offset;
    }
    this.prefer(modes);
  }

  /** False if every Boolean is decided. A time is split where a conflict last cut it. */
  decide(): boolean {
    const { trail, ranking, edges, learning } = this.model.engine;
    for (let variable = ranking.top; variable !== 0; variable = ranking.top) {
      const view = 2 * variable;
      trail.work += 8;
      if (view < edges.timeViews) {
        const cut = learning.cuts[variable] ?? 0;
        if (cut > trail.low[view]! && cut <= trail.high(view)) {
          if (this.guide && this.guide[view]! >= cut) trail.decide(view, cut);
          else trail.decide(view ^ 1, 2 - cut);
          return true;
        }
      } else if (!trail.isFixed(view)) {
        trail.decide(variable < this.preferred.length ? this.preferred[variable]! : this.sideOf(view), 1);
        return true;
      }
      ranking.pop();
    }
    return false;
  }

  /** How well it suits to put one task before another. */
  merit(first: Task, second: Task): number {
    return this.slackOf(first.end, first.offset, second.start);
  }

  private slackOf(source: number, weight: number, target: number): number {
    const { guide } = this;
    const { trail } = this.model.engine;
    if (guide) return guide[target]! - guide[source]! - weight;
    return trail.high(target) + trail.low[target]! - trail.high(source) - trail.low[source]! - 2 * weight;
  }

  /** An order whose opposite says nothing is set only for activities that share a resource in the guiding plan. */
  private sideOf(order: number): number {
    const { data, spans } = this.model.engine.edges.lists;
    const forth = spans[4 * order]!;
    const back = spans[4 * order + 4]!;
    const target = data[forth]!;
    const weight = data[forth + 1]!;
    const source = data[forth + 2]!;
    const slack = this.slackOf(source, weight, target);
    let holds: boolean;
    if (back < spans[4 * order + 5]!)
      holds = slack >= this.slackOf(data[back + 2]!, data[back + 1]!, data[back]!);
    else if (this.guide) holds = slack >= 0 && this.meet(source, target);
    else holds = this.slackOf(source, 0, target) > 0;
    return holds ? order : order ^ 1;
  }

  /** Whether the activities of two views use a common resource in the guiding plan. */
  private meet(one: number, other: number): boolean {
    const others = this.uses[other >> 1]!;
    return this.uses[one >> 1]!.some((use) => others.some(({ resource }) => resource === use.resource));
  }

  private prefer(chosen: ArrayLike<number>): void {
    for (const [activity, modes] of this.model.modes.entries())
      for (const [mode, view] of modes.entries())
        this.preferred[view >> 1] = mode === chosen[activity] ? view : view ^ 1;
  }
}
