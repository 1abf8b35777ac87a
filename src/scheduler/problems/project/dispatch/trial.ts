// The times and the cost of an order in lanes, kept up to date as activities move, with a way back.
//
// A change is followed downstream only as far as it shifts anything. Most are given up much sooner: each activity knows
// what a unit of its delay cost when the plan was loaded, and costs are convex, so those prices bound what is to come.
import type { Plan } from "../project.js";
import type { Lanes } from "./lanes.js";
import { FAR, NONE } from "../layout.js";
import type { Pace } from "../pace.js";

/** What is minimised. */
export interface Aim {
  readonly due: Float64Array;
  readonly lateCost: Float64Array;
  /** For each unit of time past a deadline. */
  readonly penalty: number;
  /** For each unit of time that a lane is busy. */
  readonly busyCost: number;
}

/** A feeder is what an activity's start waits for: a link of its own, `~predecessor`, or nothing. */
const NO_FEEDER = FAR;

export class Trial {
  readonly end: Int32Array;
  /** An end that it waits for although it could be earlier. */
  readonly hold: Int32Array;
  /** The cost of each unit of delay, to itself and all that it feeds. */
  readonly price: Float64Array;
  /** The latest end that makes nothing later than it should be. */
  private readonly latest: Float64Array;
  private readonly feeder: Int32Array;
  private aim!: Aim;
  private leastLateCost = 0;

  // The trial in hand. `stale` has a bit for each slot whose activity must be timed again.
  private readonly stale: Int32Array;
  private readonly owed: Float64Array;
  private lowest = FAR;
  private highest = NONE;
  private busyBefore = 0;
  private readonly timeLog: Int32Array;
  private timesLogged = 0;
  private readonly moveLog: number[] = [];
  private readonly touched: number[] = [];

  constructor(
    readonly lanes: Lanes,
    private readonly pace: Pace,
  ) {
    const { size } = lanes.layout;
    this.end = new Int32Array(size + 2).fill(-FAR, size).fill(FAR, size + 1);
    this.hold = new Int32Array(size);
    this.price = new Float64Array(size + 2);
    this.latest = new Float64Array(size + 2).fill(Infinity);
    this.feeder = new Int32Array(size + 2).fill(NO_FEEDER);
    this.stale = new Int32Array((lanes.occupant.length >> 5) + 1);
    this.owed = new Float64Array(size + 2);
    this.timeLog = new Int32Array(2 * size);
  }

  get plan(): Plan {
    const { mode, layout } = this.lanes;
    return {
      starts: mode.map((chosen, activity) => this.end[activity]! - layout.duration[chosen]!),
      modes: mode.map((chosen, activity) => chosen - layout.firstMode[activity]!),
    };
  }

  startOf(activity: number): number {
    const { mode, layout } = this.lanes;
    return activity < layout.size
      ? this.end[activity]! - layout.duration[mode[activity]!]!
      : this.end[activity]!;
  }

  load(plan: Plan, list: Int32Array, aim: Aim): void {
    const { lanes, end, hold } = this;
    const { layout } = lanes;
    this.aim = aim;
    this.leastLateCost = aim.lateCost.reduce(
      (least, cost) => (cost > 0 && cost < least ? cost : least),
      aim.penalty,
    );
    this.pace.spent += lanes.load(plan, list);
    this.busyBefore = lanes.busyTime;

    for (const activity of list) {
      const wish = Math.min(layout.endIn(plan, activity), layout.due[activity]!, layout.deadline[activity]!);
      hold[activity] = layout.earlyCost[activity]! > 0 ? Math.max(0, wish) : 0;
      end[activity] = this.earliestEnd(activity);
    }
    this.price.fill(0);
    for (let place = list.length - 1; place >= 0; place--) this.appraise(list[place]!);
    this.pace.spent += 250 * list.length + 10 * layout.before.items.length;
  }

  /** Takes an activity out of its lanes. The caller may then name other lanes in its links, and must `put` it back. */
  lift(activity: number): void {
    const { lanes, moveLog } = this;
    const first = lanes.firstLink[activity]!;
    const end = lanes.endLink[activity]!;
    for (let link = first; link < end; link++) moveLog.push(lanes.lane[link]!);
    moveLog.push(end - first, lanes.mode[activity]!, lanes.slot[activity]!, this.hold[activity]!, activity);
    this.touchFollowers(activity);
    lanes.detach(activity);
  }

  put(activity: number, slot: number, mode: number, width: number): void {
    this.lanes.attach(activity, slot, mode, width);
    this.touched.push(activity);
    this.touchFollowers(activity);
    this.pace.spent += 60 + 60 * width;
  }

  /** Keeps the moves since the last verdict if they cost no more than `tolerance`, and otherwise undoes them. */
  judge(tolerance: number): void {
    const { slot, layout, busyTime } = this.lanes;
    for (let activity = this.touched.pop(); activity !== undefined; activity = this.touched.pop()) {
      if (activity >= layout.size) continue;
      this.lowest = Math.min(this.lowest, slot[activity]!);
      this.markStale(activity, 0);
    }
    if (!this.propagate(tolerance - this.aim.busyCost * (busyTime - this.busyBefore))) return this.undo();
    this.moveLog.length = 0;
    this.forget();
  }

  undo(): void {
    const { lanes, moveLog, timeLog } = this;
    for (let at = this.timesLogged - 2; at >= 0; at -= 2) this.end[timeLog[at]!] = timeLog[at + 1]!;
    for (let word = this.lowest >> 5; word <= this.highest >> 5; word++) this.stale[word] = 0;

    for (let activity = moveLog.pop(); activity !== undefined; activity = moveLog.pop()) {
      this.hold[activity] = moveLog.pop()!;
      const slot = moveLog.pop()!;
      const mode = moveLog.pop()!;
      const width = moveLog.pop()!;
      lanes.detach(activity);
      for (let link = width - 1; link >= 0; link--)
        lanes.lane[lanes.firstLink[activity]! + link] = moveLog.pop()!;
      lanes.attach(activity, slot, mode, width);
    }
    while (this.touched.length > 0) this.touched.pop();
    this.forget();
  }

  private forget(): void {
    this.busyBefore = this.lanes.busyTime;
    this.timesLogged = 0;
    this.lowest = FAR;
    this.highest = NONE;
  }

  private touchFollowers(activity: number): void {
    const { firstLink, endLink, owner, next } = this.lanes;
    for (let link = firstLink[activity]!; link < endLink[activity]!; link++)
      this.touched.push(owner[next[link]!]!);
  }

  private markStale(activity: number, debt: number): void {
    const slot = this.lanes.slot[activity]!;
    const isNew = (this.stale[slot >> 5]! & (1 << slot)) === 0;
    this.owed[activity] = isNew ? debt : this.owed[activity]! + debt;
    this.stale[slot >> 5]! |= 1 << slot;
    if (slot > this.highest) this.highest = slot;
  }

  /** False once the cost is bound to rise by more than `tolerance`. */
  private propagate(tolerance: number): boolean {
    const { stale, end, timeLog, price } = this;
    const lastMoved = this.highest;
    // The change of cost so far, and what the prices expect of the activities that are still stale.
    let outlook = 0;

    for (let word = this.lowest >> 5; word <= this.highest >> 5; word++) {
      for (let bits = stale[word]!; bits !== 0; bits = stale[word]!) {
        const slot = (word << 5) + 31 - Math.clz32(bits & -bits);
        const activity = this.lanes.occupant[slot]!;
        const was = end[activity]!;
        const now = this.earliestEnd(activity);
        stale[word] = bits & (bits - 1);
        outlook -= this.owed[activity]!;
        this.pace.spent += 50;

        let overshoot = 0;
        if (now !== was) {
          timeLog[this.timesLogged++] = activity;
          timeLog[this.timesLogged++] = was;
          end[activity] = now;
          outlook +=
            this.costOf(activity, now) - this.costOf(activity, was) + this.passOn(activity, now - was);
          if (now > was && price[activity] === 0 && this.aim.lateCost[activity] === 0)
            overshoot = Math.max(0, now - Math.max(was, this.latest[activity]!)) * this.leastLateCost;
        }
        if (slot >= lastMoved && outlook + overshoot > tolerance) {
          this.lowest = slot;
          return false;
        }
      }
    }
    return outlook <= tolerance;
  }

  /** Marks what comes right after an activity that has shifted, and returns what the prices expect of that. */
  private passOn(activity: number, shift: number): number {
    const { feeder, price } = this;
    const { layout, firstLink, endLink, next, owner } = this.lanes;
    const { first, items } = layout.behind;
    let expected = 0;
    for (let arc = first[activity]!; arc < first[activity + 1]!; arc++) {
      const follower = items[arc]!;
      const debt = feeder[follower] === ~activity ? shift * price[follower]! : 0;
      this.markStale(follower, debt);
      expected += debt;
    }
    for (let link = firstLink[activity]!; link < endLink[activity]!; link++) {
      const follower = owner[next[link]!]!;
      if (follower >= layout.size) continue;
      const debt = feeder[follower] === next[link] ? shift * price[follower]! : 0;
      this.markStale(follower, debt);
      expected += debt;
    }
    return expected;
  }

  private earliestEnd(activity: number): number {
    const { layout, firstLink, endLink, previous, owner, lead } = this.lanes;
    const mode = this.lanes.mode[activity]!;
    const duration = layout.duration[mode]!;

    let start = Math.max(layout.readyTime(activity, this.end), this.hold[activity]! - duration);
    for (let link = firstLink[activity]!; link < endLink[activity]!; link++)
      start = Math.max(start, this.end[owner[previous[link]!]!]! + lead[link]!);
    return layout.calendar.opening(mode, start) + duration;
  }

  costOf(activity: number, end: number): number {
    const { due, lateCost, penalty } = this.aim;
    const { earlyCost, deadline } = this.lanes.layout;
    const lateness = end - due[activity]!;
    const cost = lateness * (lateness > 0 ? lateCost[activity]! : -earlyCost[activity]!);
    return end > deadline[activity]! ? cost + penalty * (end - deadline[activity]!) : cost;
  }

  /** Needs all that comes after it appraised. */
  private appraise(activity: number): void {
    const { end, price, latest, feeder } = this;
    const { layout, firstLink, endLink, previous, next, owner, lead } = this.lanes;
    const { before, behind } = layout;
    const now = end[activity]!;
    const latestStart = (other: number): number => latest[other]! - end[other]! + this.startOf(other);

    let limit = Math.min(
      layout.deadline[activity]!,
      this.aim.lateCost[activity]! > 0 ? this.aim.due[activity]! : FAR,
    );
    for (let arc = behind.first[activity]!; arc < behind.first[activity + 1]!; arc++)
      limit = Math.min(limit, latestStart(behind.items[arc]!));
    for (let link = firstLink[activity]!; link < endLink[activity]!; link++)
      limit = Math.min(limit, latestStart(owner[next[link]!]!) - lead[next[link]!]!);
    latest[activity] = Math.max(now, limit);

    if (now !== this.aim.due[activity] || now > layout.deadline[activity]!)
      price[activity]! += this.costOf(activity, now) - this.costOf(activity, now - 1);

    const start = this.startOf(activity);
    let source = NONE;
    feeder[activity] = NO_FEEDER;
    for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++)
      if (end[before.items[arc]!] === start) feeder[activity] = ~(source = before.items[arc]!);
    for (let link = firstLink[activity]!; link < endLink[activity]!; link++) {
      if (end[owner[previous[link]!]!]! + lead[link]! !== start) continue;
      feeder[activity] = link;
      source = owner[previous[link]!]!;
    }
    if (source !== NONE) price[source]! += price[activity]!;
  }
}
