// What a partial plan must come to if each remaining activity had the resources to itself.
import { costOfEnd } from "../../project.js";
import { isPlaced, type Space } from "./space.js";

export class Outlook {
  private readonly ends: Int32Array;

  constructor(private readonly space: Space) {
    this.ends = new Int32Array(space.order.length);
  }

  /** `Infinity` if a deadline is missed. Also moves the times of the state up to when anything can happen. */
  boundOf(state: Int32Array, cost: number): number {
    const { space, ends } = this;
    const { activities, objective } = space.project;
    let next = Infinity;
    for (const activity of space.order) {
      if (isPlaced(state, activity)) continue;
      const { modes, after, release, deadline, due } = activities[activity]!;
      const readyAt = space.readyAt[activity]!;
      let ready = Math.max(state[space.timeAt]!, release, readyAt === 0 ? 0 : state[readyAt]!);
      for (const before of after) if (!isPlaced(state, before)) ready = Math.max(ready, ends[before]!);

      let first = Infinity;
      let end = Infinity;
      for (const mode of modes) {
        let start = ready;
        for (const { resource, amount } of mode.uses)
          start = Math.max(start, state[space.stations[resource]!.firstUnit + amount - 1]!);
        start = space.clearOfBreaks(start, mode);
        first = Math.min(first, start);
        end = Math.min(end, start + mode.duration);
      }
      if (end > deadline) return Infinity;

      ends[activity] = end;
      next = Math.min(next, first);
      if (readyAt !== 0) state[readyAt] = first;
      if (objective === "makespan") cost = Math.max(cost, end);
      else if (due && end > due.time) cost += costOfEnd(due, end);
    }
    if (next < Infinity) space.passTime(state, next);
    return cost;
  }
}
