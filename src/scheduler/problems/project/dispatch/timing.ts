// The cheapest times for the order of a plan, where being early costs too. This is the dual of a minimum-cost flow: an
// early activity presses on what stands in its way, and a group that nothing resists moves later as one block.
import { Waiting } from "../../../../zones/waiting.js";
import type { Plan } from "../project.js";
import { NONE, type Layout } from "../layout.js";
import type { Pace, Paced } from "../pace.js";

/** Past this much work for each activity, the rest stay where they have been pushed. */
const MOST_WORK = 20_000;

/**
 * Each activity keeps its mode, those that hand it their resources, and the stretch between two unavailable periods that
 * it is in. Of the cheapest such plans this is the earliest. Needs a valid plan.
 */
export function* retimed(layout: Layout, plan: Plan, pace: Pace): Paced<Plan> {
  const list = layout.listOf(plan);
  const blocks = new Blocks(layout, plan, list, pace);
  const limit = pace.spent + MOST_WORK * (layout.size + 5000);
  for (let place = list.length - 1; place >= 0 && pace.spent < limit; place--) {
    blocks.relieve(list[place]!);
    if (pace.tires(600)) yield;
  }
  return { starts: blocks.starts, modes: plan.modes };
}

class Blocks {
  readonly starts: Int32Array;
  private readonly lastStart: Float64Array;
  private readonly onTime: Float64Array;
  /** The pressure that an activity exerts, less that which it bears. */
  private readonly outflow: Float64Array;

  // Arc 2k keeps two starts apart by its lag, and arc 2k + 1 is its reverse.
  private readonly firstArc: Int32Array;
  private readonly nextArc: number[] = [];
  private readonly head: number[] = [];
  private readonly lag: number[] = [];
  private readonly pressure: number[] = [];

  // One search for something that resists.
  private readonly block: Int32Array;
  private blockSize = 0;
  private readonly arrivedBy: Int32Array;
  private readonly seenIn: Int32Array;
  private searches = 0;

  constructor(
    private readonly layout: Layout,
    plan: Plan,
    list: Int32Array,
    private readonly pace: Pace,
  ) {
    const { size } = layout;
    this.starts = new Int32Array(size);
    this.lastStart = new Float64Array(size);
    this.onTime = new Float64Array(size);
    this.outflow = new Float64Array(size);
    this.firstArc = new Int32Array(size).fill(NONE);
    this.block = new Int32Array(size);
    this.arrivedBy = new Int32Array(size);
    this.seenIn = new Int32Array(size);
    this.link(plan, list);
  }

  /** Moves an activity later, with all that it pushes, for as long as that pays. */
  relieve(source: number): void {
    const { starts, onTime, outflow, arrivedBy, head, pressure } = this;
    const urge = this.layout.earlyCost[source]!;
    while (starts[source]! < onTime[source]! && outflow[source]! < urge) {
      const sink = this.resisterOf(source);
      if (sink === source) return void (outflow[source] = urge);
      if (sink === NONE) {
        this.shiftBlock();
        continue;
      }

      let amount = Math.min(urge - outflow[source]!, this.resistanceOf(sink));
      for (let at = sink; at !== source; at = head[arrivedBy[at]! ^ 1]!)
        if (arrivedBy[at]! & 1) amount = Math.min(amount, pressure[arrivedBy[at]! >> 1]!);
      for (let at = sink; at !== source; at = head[arrivedBy[at]! ^ 1]!)
        pressure[arrivedBy[at]! >> 1]! += arrivedBy[at]! & 1 ? -amount : amount;
      outflow[source]! += amount;
      outflow[sink]! -= amount;
    }
  }

  /** Adds the arcs, and starts each activity as early as they allow. */
  private link(plan: Plan, list: Int32Array): void {
    const { layout } = this;
    const { before, firstUse, resource, amount, family, changeovers } = layout;
    const lengthOf = (activity: number): number => layout.duration[layout.modeIn(plan, activity)]!;
    const unused = layout.project.resources.map(({ capacity }) => capacity);
    const holders = unused.map(() => new Waiting());
    const held = new Float64Array(resource.length);
    const holder = new Int32Array(resource.length);

    list.forEach((activity, place) => {
      const mode = layout.modeIn(plan, activity);
      const { first, last } = layout.calendar.stretchAround(mode, plan.starts[activity]!);
      this.starts[activity] = Math.max(first, layout.release[activity]!);
      this.lastStart[activity] = Math.min(last, layout.deadline[activity]! - lengthOf(activity));
      this.onTime[activity] = layout.due[activity]! - lengthOf(activity);
      for (let arc = before.first[activity]!; arc < before.first[activity + 1]!; arc++)
        this.addArc(before.items[arc]!, activity, lengthOf(before.items[arc]!));

      // The units that have been free longest are handed on first.
      for (let use = firstUse[mode]!; use < firstUse[mode + 1]!; use++) {
        const wanted = resource[use]!;
        const queue = holders[wanted]!;
        while (unused[wanted]! < amount[use]!) {
          const given = queue.first;
          const giver = holder[given]!;
          const units = Math.min(held[given]!, amount[use]! - unused[wanted]!);
          unused[wanted]! += units;
          if ((held[given]! -= units) === 0) queue.pop();
          this.addArc(
            giver,
            activity,
            lengthOf(giver) + (changeovers[wanted]?.[family[giver]!]![family[activity]!] ?? 0),
          );
        }
        unused[wanted]! -= held[use] = amount[use]!;
        holder[use] = activity;
        queue.push(use, layout.endIn(plan, activity), -place);
      }
    });
  }

  private addArc(from: number, to: number, lag: number): void {
    const { firstArc, starts } = this;
    const arc = this.head.push(to, from) - 2;
    this.nextArc.push(firstArc[from]!, firstArc[to]!);
    firstArc[from] = arc;
    firstArc[to] = arc + 1;
    this.lag.push(lag);
    this.pressure.push(0);
    starts[to] = Math.max(starts[to]!, starts[from]! + lag);
  }

  /** The further pressure that it can bear without moving. */
  private resistanceOf(activity: number): number {
    const start = this.starts[activity]!;
    if (start >= this.lastStart[activity]!) return Infinity;
    const { earlyCost, lateCost } = this.layout;
    return (
      this.outflow[activity]! + (start < this.onTime[activity]! ? -earlyCost[activity]! : lateCost[activity]!)
    );
  }

  private slackOf(arc: number): number {
    return this.starts[this.head[arc]!]! - this.starts[this.head[arc + 1]!]! - this.lag[arc >> 1]!;
  }

  /** Breadth first, along arcs that are tight and back along those under pressure. */
  private resisterOf(source: number): number {
    const { block, seenIn, head } = this;
    const search = ++this.searches;
    block[0] = source;
    seenIn[source] = search;
    this.blockSize = 1;

    for (let place = 0; place < this.blockSize; place++) {
      const activity = block[place]!;
      this.pace.spent += 40;
      if (this.resistanceOf(activity) > 0) return activity;

      for (let arc = this.firstArc[activity]!; arc !== NONE; arc = this.nextArc[arc]!) {
        const next = head[arc]!;
        if (seenIn[next] === search) continue;
        if (arc & 1 ? this.pressure[arc >> 1] === 0 : this.slackOf(arc) > 0) continue;
        seenIn[next] = search;
        this.arrivedBy[next] = arc;
        block[this.blockSize++] = next;
      }
    }
    return NONE;
  }

  /** As far as the first time at which anything changes for the block. */
  private shiftBlock(): void {
    const { block, blockSize, starts, onTime } = this;
    let distance = Infinity;
    for (let place = 0; place < blockSize; place++) {
      const activity = block[place]!;
      const start = starts[activity]!;
      distance = Math.min(distance, this.lastStart[activity]! - start);
      if (start < onTime[activity]!) distance = Math.min(distance, onTime[activity]! - start);
      for (let arc = this.firstArc[activity]!; arc !== NONE; arc = this.nextArc[arc]!) {
        if (!(arc & 1) && this.seenIn[this.head[arc]!] !== this.searches)
          distance = Math.min(distance, this.slackOf(arc));
      }
    }
    for (let place = 0; place < blockSize; place++) starts[block[place]!]! += distance;
  }
}
