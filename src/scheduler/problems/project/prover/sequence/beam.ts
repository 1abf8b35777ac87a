// One pass of dynamic programming over partial plans, with room for only so many in each layer. What it has to leave out
// gives a bound, and a pass that leaves nothing out is a proof (Zhang, Complete Anytime Beam Search, 1998; Kuroiwa and
// Beck, Solving Domain-Independent Dynamic Programming Problems with Anytime Heuristic Search, 2023).
import { costOfEnd, type Mode, type Plan } from "../../project.js";
import type { Standing } from "../../standing.js";
import type { Effort } from "../effort.js";
import { Layer, MOVE } from "./layer.js";
import { Outlook } from "./outlook.js";
import { Priority } from "./priority.js";
import type { Space } from "./space.js";

export interface Estimate {
  /** No plan that goes on from a state, which has cost so much, is cheaper. */
  boundOf(state: Int32Array, cost: number): number;
}

/** Breaks ties between makespans, of which many are equal, by the estimate alone. */
const TIE = 1e-3;
const WORK_BETWEEN_YIELDS = 20_000;

export class Beam {
  expanded = 0;
  private current: Layer;
  private next: Layer;
  /** The moves of each layer. */
  private readonly history: Int32Array[] = [];
  private readonly outlook: Outlook;
  private readonly priority: Priority;
  private readonly parent: Int32Array;
  private readonly child: Int32Array;
  private readonly move = new Int32Array(MOVE);
  private readonly modeCount: number;

  constructor(
    private readonly standing: Standing,
    private readonly space: Space,
    private readonly estimate: Estimate | undefined,
    private readonly grain: number,
    breadth: number,
  ) {
    this.current = new Layer(space, breadth);
    this.next = new Layer(space, breadth);
    this.outlook = new Outlook(space);
    this.priority = new Priority(space);
    this.parent = space.initial;
    this.child = space.initial;
    this.modeCount = space.project.activities.reduce((sum, { modes }) => sum + modes.length, 0);
  }

  *run(): Effort {
    const { standing } = this;
    let leastLeftOut = Infinity;
    this.current.add(this.parent, this.move, 0, 0, 0);
    while (this.history.length < this.space.order.length && this.current.size > 0) {
      const { current, next } = this;
      next.clear();
      for (let state = 0; state < current.size;) {
        next.work = 0;
        while (state < current.size && next.work < WORK_BETWEEN_YIELDS) this.expand(state++);
        if (state === current.size) next.trim();
        yield next.work;
      }
      leastLeftOut = Math.min(leastLeftOut, next.leastLeftOut);
      standing.raise(
        Math.ceil(next.bounds.subarray(0, next.size).reduce((a, b) => Math.min(a, b), leastLeftOut)),
      );
      this.history.push(next.moves.slice(0, next.size * MOVE));
      [this.current, this.next] = [next, current];
    }

    const costs = this.current.costs.subarray(0, this.current.size);
    if (costs.length > 0) standing.offer(this.planOf(costs.indexOf(costs.reduce((a, b) => Math.min(a, b)))));
    standing.raise(Math.ceil(leastLeftOut));
  }

  private expand(state: number): void {
    const { space, parent, current, move } = this;
    const { activities } = space.project;
    if (current.bounds[state]! > this.standing.cost - 1) return;
    for (let at = 0; at < space.width; at++) parent[at] = current.states[state * space.width + at]!;
    this.expanded++;
    this.next.work += 6 * this.modeCount;

    const cutoff = this.cutoffOf(parent);
    move[0] = state;
    for (let activity = 0; activity < activities.length; activity++) {
      if (!space.isAvailable(parent, activity)) continue;
      const { modes, deadline, due } = activities[activity]!;
      move[1] = activity;
      for (let number = 0; number < modes.length; number++) {
        const mode = modes[number]!;
        move[2] = number;
        // To wait pays only while it is early.
        let start = space.earliestStart(parent, activity, mode);
        if (this.priority.yields(parent, activity, start)) break;
        for (
          ;
          start < cutoff && start + mode.duration <= deadline;
          start = space.clearOfBreaks(start + this.grain, mode)
        ) {
          this.tryMove(mode, start);
          if (!due?.earlyCost || start + mode.duration >= due.time) break;
        }
      }
    }
  }

  /** Nothing need start so late that another activity could be done first, at no loss to itself or to any other. */
  private cutoffOf(state: Int32Array): number {
    const { space } = this;
    const { activities } = space.project;
    let cutoff = Infinity;
    for (let activity = 0; activity < activities.length; activity++) {
      if (!space.isMovable[activity] || !space.isAvailable(state, activity)) continue;
      const { modes, deadline, due } = activities[activity]!;
      for (const mode of modes) {
        const end = space.earliestStart(state, activity, mode) + mode.duration;
        if (end <= deadline && (!due?.earlyCost || end >= due.time))
          cutoff = Math.min(cutoff, mode.duration === 0 ? end + 1 : end);
      }
    }
    return cutoff;
  }

  private tryMove(mode: Mode, start: number): void {
    const { space, parent, child, move, current, next } = this;
    const { activities, objective } = space.project;
    const activity = move[1]!;
    const { due } = activities[activity]!;
    const end = start + mode.duration;
    const before = current.costs[move[0]!]!;
    const cost = objective === "makespan" ? Math.max(before, end) : before + (due ? costOfEnd(due, end) : 0);
    const limit = this.standing.cost - 1;
    if (cost > limit) return;

    for (let at = 0; at < space.width; at++) child[at] = parent[at]!;
    space.place(child, activity, mode, start);
    const estimate = this.estimate?.boundOf(child, cost) ?? cost;
    next.work += 6 + space.width + (activities.length >> 2);
    if (estimate > limit) return;
    const known = Math.max(estimate, current.bounds[move[0]!]!);
    if (estimate >= next.cutoff && known >= next.leastLeftOut) return;

    const outlook = this.outlook.boundOf(child, cost);
    next.work += 10 + this.modeCount;
    if (outlook > limit || outlook === Infinity) return;
    move[3] = start;
    next.add(
      child,
      move,
      cost,
      Math.max(known, outlook),
      Math.max(estimate, outlook) + TIE * Math.max(0, estimate),
    );
  }

  private planOf(state: number): Plan {
    const starts = new Int32Array(this.history.length);
    const modes = new Int32Array(this.history.length);
    for (const moves of this.history.toReversed()) {
      const [parent, activity, mode, start] = moves.subarray(state * MOVE);
      starts[activity!] = start!;
      modes[activity!] = mode!;
      state = parent!;
    }
    return { starts, modes };
  }
}
