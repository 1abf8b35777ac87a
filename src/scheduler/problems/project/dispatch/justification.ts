// A search on lists: disturb the order of a plan, schedule it again, and justify it by pushing everything as late and
// then as early as it can go (Valls, Ballestín and Quintanilla, 2005).
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Layout, mirrorOf, NONE } from "./layout.js";
import type { Paced } from "./pace.js";
import { isBetter, overrunOf, type Rated, type Record } from "./record.js";
import { serialPlan } from "./serial.js";
import { Timetable } from "./timetable.js";

export class Justification {
  private readonly mirror: Timetable;

  constructor(
    private readonly record: Record,
    private readonly timetable: Timetable,
    private readonly random: Random,
  ) {
    this.mirror = new Timetable(new Layout(mirrorOf(record.layout.project)), record.pace);
  }

  /** Justifies for as long as that helps. */
  *settle(rated: Rated): Paced<Rated> {
    for (let best = rated; ;) {
      const next = yield* this.justify(best);
      if (!isBetter(next, best)) return isBetter(best, next) ? best : next;
      best = next;
    }
  }

  /** A walk from the best plan that takes every step which is not much worse. */
  *round(work: number): Paced {
    const { record, random } = this;
    const { pace, layout } = record;
    let current = record.best;
    for (const until = pace.spent + work; pace.spent < until;) {
      const next = yield* this.justify(yield* this.disturb(current));
      const allowance = random(8) === 0 ? current.cost / (4 * layout.size) : 0;
      if (!isBetter({ ...current, cost: current.cost + allowance }, next)) current = next;
    }
  }

  private *justify({ plan, cost }: Rated): Paced<Rated> {
    const { mirror, record } = this;
    const { layout } = record;
    const { modes } = plan;
    const isMakespan = layout.project.objective === "makespan";
    let last = 0;
    for (let activity = 0; activity < layout.size; activity++)
      last = Math.max(last, layout.endIn(plan, activity));

    // Nothing is pushed to where it costs more.
    const holds = new Float64Array(layout.size).map((_, activity) => {
      const end = layout.endIn(plan, activity);
      const latest = isMakespan
        ? cost
        : layout.lateCost[activity]! > 0
          ? Math.max(end, layout.due[activity]!)
          : last;
      return end - plan.starts[activity]! - Math.min(last, latest);
    });
    const list = mirror.layout.listOf(this.reflected(plan));
    const late = this.reflected(yield* serialPlan(mirror, list, { holds, modes }, plan));
    return yield* this.schedule(layout.listOf(late), modes, plan);
  }

  private reflected(plan: Plan): Plan {
    return {
      starts: plan.starts.map((_, activity) => -this.record.layout.endIn(plan, activity)),
      modes: plan.modes,
    };
  }

  private *schedule(list: Int32Array, modes: Int32Array, like: Plan | undefined, plan = like!): Paced<Rated> {
    const { layout } = this.record;
    const holds = layout.hasEarlyCosts
      ? layout.due.map((due, activity) =>
          layout.earlyCost[activity]! > 0
            ? Math.min(due, layout.deadline[activity]!, layout.endIn(plan, activity))
            : 0,
        )
      : undefined;
    return yield* this.record.submit(yield* serialPlan(this.timetable, list, { holds, modes }, like));
  }

  /** Shuffles a stretch of the plan and frees its modes, or brings forward activities that are late. */
  private *disturb({ plan, overrun }: Rated): Paced<Rated> {
    const { random } = this;
    const { layout } = this.record;
    const list = layout.listOf(plan);
    const keys = Float64Array.from(plan.starts);
    const modes = plan.modes.slice();

    if (overrun > 0 && random(4) > 0) {
      const share = 1 + random(3);
      for (const activity of list) {
        const excess = overrunOf(layout, plan, activity);
        if (excess === 0 || random(share) > 0) continue;
        keys[activity]! -= excess + random(Math.ceil(4 * layout.meanDuration)) + 1;
        modes[activity] = NONE;
      }
    } else {
      const length = Math.min(layout.size, 2 + random(4 << random(5)));
      const first = random(layout.size - length + 1);
      const spread = Math.ceil(layout.meanDuration * (1 << random(4)));
      for (const activity of list.subarray(first, first + length)) {
        keys[activity]! += random(2 * spread + 1) - spread;
        if (random(2))
          modes[activity] = random(4) ? NONE : random(layout.project.activities[activity]!.modes.length);
      }
    }

    // What is brought forward takes its predecessors with it.
    const { first, items } = layout.before;
    for (const activity of list.reverse()) {
      for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
        keys[items[arc]!] = Math.min(keys[items[arc]!]!, keys[activity]! - layout.shortest[items[arc]!]!);
    }
    const pinnedModes = {
      starts: plan.starts,
      modes: modes.map((mode, activity) => (mode === NONE ? plan.modes[activity]! : mode)),
    };
    return yield* this.schedule(
      layout.listBy((activity) => keys[activity]!),
      modes,
      pinnedModes,
      plan,
    );
  }
}
