// The time until enough items have been delivered, whatever their kinds. Each supplier's outline is copied once for
// each count, so batches, pauses and a supplier that runs out all show.
import type { State } from "../../search/compile/compiler.js";
import type { Demand, Market } from "./demand.js";
import { BUILDING } from "./effort.js";
import { Forecast, type Ages } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stage, Stages } from "./outline.js";

export class Quota {
  private readonly assigned: number[];

  private constructor(
    readonly suppliers: readonly Journey[],
    private readonly supplies: readonly Supply[],
    private readonly demand: Demand,
  ) {
    this.assigned = supplies.map(() => 0);
  }

  /** Undefined if it takes no time. */
  static of(market: Market, suppliers: readonly Journey[]): Quota | undefined {
    const demand = market.demandAt(market.kinds.map(() => 1));
    if (demand.atFirst === 0) return undefined;

    const gainOf = (passage: Passage): number =>
      market.kinds.reduce((most, kind) => Math.max(most, kind(passage)), 0);
    const supplies = suppliers.map((journey) => new Supply(journey, gainOf, demand.atFirst));
    return supplies.every(({ isInstant }) => isInstant) ? undefined : new Quota(suppliers, supplies, demand);
  }

  timeLeft(state: State, stages: Stages, ages: Ages): number {
    const { suppliers, supplies, assigned, demand } = this;
    let left = Math.min(demand.leftIn(state, stages), demand.atFirst);
    if (left === 0) return 0;

    // However what is left is shared out, some supplier gets at least an equal share of it.
    const head = demand.headIn(stages, ages);
    let time = 0;
    for (assigned.fill(0); left > 0 && time < Infinity;) {
      const share = Math.ceil(left / supplies.length);
      let soonest = Infinity;
      let chosen = 0;
      for (let k = 0; k < supplies.length; k++) {
        const done = supplies[k]!.timeFor(assigned[k]! + share, stages[suppliers[k]!.process]!, head, ages);
        if (done >= soonest) continue;
        soonest = done;
        chosen = k;
      }
      assigned[chosen]! += share;
      left -= share;
      time = Math.max(time, soonest);
    }
    return time + demand.tailIn(stages);
  }
}

class Supply {
  readonly isInstant: boolean;
  /** A copy of the outline for each count that is still to be delivered. */
  private readonly layers: readonly (readonly Stage[])[];
  private readonly time: Forecast;
  /** For each count, the least time from the first delivery to the last. */
  private readonly spans: readonly number[];

  /** `gainOf` gives the most that a passage delivers. */
  constructor({ outline, course }: Journey, gainOf: (passage: Passage) => number, most: number) {
    const { stages, passages } = outline;
    course.effort.spend(BUILDING.copy * (most + 1) * (stages.length + passages.length));
    this.layers = Array.from({ length: most + 1 }, (_, count) =>
      stages.map((stage) => ({
        ...stage,
        index: count * stages.length + stage.index,
        leaving: [],
        entering: [],
      })),
    );

    const gains = passages.map(gainOf);
    const deliveries = this.layers.map((layer, count) =>
      passages.flatMap((passage, k) => {
        const target = this.layers[Math.max(0, count - gains[k]!)]![passage.target.index]!;
        const copy = { ...passage, source: layer[passage.source.index]!, target };
        target.entering.push(copy);
        return gains[k]! > 0 ? [copy] : [];
      }),
    );

    // A way to an error is no dead end, so that the search meets it.
    const end = ({ index, faulty }: Stage): number => (index < stages.length || faulty ? 0 : Infinity);
    this.time = new Forecast({ ...course, stages: this.layers.flat() }, { end });
    this.spans = deliveries
      .map((copies) => this.time.leastAfter(copies))
      .map((span) => (span < Infinity ? span : 0));
    this.isInstant = this.layers[most]!.every((stage) => this.time.mostAt(stage) === 0);
  }

  /** Until the last of `count`, of which none comes before `head`. */
  timeFor(count: number, { index }: Stage, head: number, ages: Ages): number {
    return Math.max(head + this.spans[count]!, this.time.leftAt(this.layers[count]![index]!, ages));
  }
}
