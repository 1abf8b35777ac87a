// A search on lists: disturb the order of a plan, schedule it again, and justify it by pushing everything as late and
// then as early as it can go (Valls, Ballestín and Quintanilla, 2005).
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Layout, mirrorOf, NONE } from "../layout.js";
import type { Paced } from "../pace.js";
import { isBetter, overrunOf, type Rated, type Record } from "./record.js";
import { serialPlan } from "./serial.js";
import { Timetable } from "./timetable.js";

export class Justification {
  private readonly forwards: Timetable;
  private readonly backwards: Timetable;

  constructor(
    private readonly record: Record,
    private readonly random: Random,
  ) {
    this.forwards = new Timetable(record.layout, record.pace);
    this.backwards = new Timetable(new Layout(mirrorOf(record.layout.project)), record.pace);
  }

  /** Justifies for as long as that helps. */
  *settle(rated: Rated): Paced {
    for (let best = rated; ;) {
      const next = yield* this.justify(best.plan);
      if (!isBetter(next, best) || next.cost > 0.9999 * best.cost) return;
      best = next;
    }
  }

  /** From the best plan on, takes every step that is no worse, and now and then one that is a little worse. */
  *round(work: number): Paced {
    const { record, random } = this;
    const { pace, layout } = record;
    let current = record.best;
    for (const until = pace.spent + work; pace.spent < until;) {
      const next = yield* this.justify((yield* this.disturb(current)).plan);
      const unit =
        layout.project.objective === "makespan" ? layout.meanDuration / 4 : current.cost / layout.size;
      const allowance = random(16) === 0 ? unit : 0;
      if (!isBetter({ ...current, cost: current.cost + allowance }, next)) current = next;
    }
  }

  private *justify(plan: Plan): Paced<Rated> {
    const { layout } = this.record;
    let last = 0;
    for (let activity = 0; activity < layout.size; activity++)
      last = Math.max(last, layout.endIn(plan, activity));

    // Nothing is pushed to where it costs more.
    const holds = new Float64Array(layout.size);
    for (let activity = 0; activity < layout.size; activity++) {
      const end = layout.endIn(plan, activity);
      const latest = layout.lateCost[activity]! > 0 ? Math.max(end, layout.due[activity]!) : last;
      holds[activity] = end - plan.starts[activity]! - Math.min(last, latest);
    }

    const list = this.backwards.layout.listOf(this.reflected(plan));
    const late = yield* serialPlan(this.backwards, list, { holds, modes: plan.modes });
    return yield* this.schedule(layout.listOf(this.reflected(late)), plan);
  }

  private reflected(plan: Plan): Plan {
    const starts = plan.starts.slice();
    for (let activity = 0; activity < starts.length; activity++)
      starts[activity] = -this.record.layout.endIn(plan, activity);
    return { starts, modes: plan.modes };
  }

  /** What has an early cost is not let slip to before its place in the plan. */
  private *schedule(list: Int32Array, plan: Plan, modes = plan.modes): Paced<Rated> {
    const { layout } = this.record;
    const holdOf = (due: number, activity: number): number =>
      layout.earlyCost[activity]! > 0
        ? Math.min(due, layout.deadline[activity]!, layout.endIn(plan, activity))
        : 0;
    const holds = layout.hasEarlyCosts ? layout.due.map(holdOf) : undefined;
    return yield* this.record.submit(yield* serialPlan(this.forwards, list, { holds, modes, thrift: 1 }));
  }

  private *disturb({ plan, overrun }: Rated): Paced<Rated> {
    const { layout } = this.record;
    const list = layout.listOf(plan);
    const wish = { starts: plan.starts.slice(), modes: plan.modes.slice() };
    if (overrun > 0 && this.random(4) > 0) this.rush(plan, wish);
    else this.shuffle(list, wish);

    // What is brought forward takes its predecessors with it.
    const { first, items } = layout.before;
    const keys = wish.starts;
    for (const activity of list.reverse()) {
      for (let arc = first[activity]!; arc < first[activity + 1]!; arc++)
        keys[items[arc]!] = Math.min(keys[items[arc]!]!, keys[activity]! - layout.shortest[items[arc]!]!);
    }
    const disturbed = layout.listBy((activity) => keys[activity]!);
    return yield* this.schedule(disturbed, { starts: keys, modes: plan.modes }, wish.modes);
  }

  /** Brings forward some of the activities that miss their deadlines, and frees their modes. */
  private rush(plan: Plan, { starts, modes }: Plan): void {
    const { random } = this;
    const { layout } = this.record;
    const odds = 1 + random(3);
    for (let activity = 0; activity < layout.size; activity++) {
      const overrun = overrunOf(layout, plan, activity);
      if (overrun === 0 || random(odds) > 0) continue;
      starts[activity] = Math.max(
        -1,
        starts[activity]! - overrun - 1 - random(Math.ceil(4 * layout.meanDuration)),
      );
      modes[activity] = NONE;
    }
  }

  /** Jolts the activities in a stretch of the list, and frees or changes some of their modes. */
  private shuffle(list: Int32Array, { starts, modes }: Plan): void {
    const { random } = this;
    const { size, meanDuration, firstMode } = this.record.layout;
    const length = Math.min(size, 2 + random(4 << random(4)));
    const first = random(size - length + 1);
    const spread = Math.min(2 ** 28, Math.ceil(meanDuration * (1 << random(3))));
    for (const activity of list.subarray(first, first + length)) {
      starts[activity]! += random(2 * spread + 1) - spread;
      if (random(2))
        modes[activity] = random(4) ? NONE : random(firstMode[activity + 1]! - firstMode[activity]!);
    }
  }
}
