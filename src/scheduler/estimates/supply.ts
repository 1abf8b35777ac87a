// How soon, and at what cost, one process can do something so many more times.
import { Forecast, type Ages, type Course } from "./forecast.js";
import type { Journey } from "./journey.js";
import type { Passage, Stage } from "./outline.js";

/** What it takes to copy one stage or passage, in steps of effort. */
const COPYING = 6;

export class Supply {
  readonly process: number;
  /** A copy of the outline for each count that is still to be done, from 0 to `most`. */
  private readonly layers: readonly (readonly Stage[])[];
  private readonly course: Course;
  private readonly time: Forecast;
  /** For each count, the least time from the first to the last. */
  private readonly spans: readonly number[];
  private cost: Forecast | undefined;

  /** `gainOf` gives the most that a passage counts for. */
  constructor(
    readonly journey: Journey,
    gainOf: (passage: Passage) => number,
    private readonly most: number,
  ) {
    const { process, outline, course } = journey;
    const { stages, passages } = outline;
    course.effort.spend(COPYING * (most + 1) * (stages.length + passages.length));
    this.process = process;
    this.layers = Array.from({ length: most + 1 }, (_, count) =>
      stages.map((stage) => ({
        ...stage,
        index: count * stages.length + stage.index,
        leaving: [],
        entering: [],
      })),
    );

    const gains = passages.map(gainOf);
    const firsts = this.layers.map((layer, count) =>
      passages.flatMap((passage, k) => {
        const target = this.layers[Math.max(0, count - gains[k]!)]![passage.target.index]!;
        const copy = { ...passage, source: layer[passage.source.index]!, target };
        target.entering.push(copy);
        return gains[k]! > 0 ? [copy] : [];
      }),
    );

    // A way to an error is no dead end, so that the search meets it.
    this.course = { ...course, stages: this.layers.flat() };
    this.time = new Forecast(this.course, {
      end: ({ index, faulty }) => (index < stages.length || faulty ? 0 : Infinity),
    });
    this.spans = firsts.map((copies) =>
      copies.reduce((least, copy) => Math.min(least, this.time.leftAfter(copy)), Infinity),
    );
  }

  /** Whether doing all takes no time, wherever the process is. */
  get isInstant(): boolean {
    return this.layers[this.most]!.every((stage) => this.time.leftAt(stage, () => 0) === 0);
  }

  /** Until the last of `count`, of which none comes before `head`. */
  timeFor(count: number, { index }: Stage, head: number, ages: Ages): number {
    const span = this.spans[count] === Infinity ? 0 : this.spans[count]!;
    return Math.max(head + span, this.time.leftAt(this.layers[count]![index]!, ages));
  }

  /** About what one more costs in the long run, or `Infinity` if the process can do none. */
  unitCost(): number {
    const costs = this.layers
      .map(([first]) => this.costs().floorAt(first!))
      .filter((cost) => cost < Infinity);
    const from = costs.length > 2 ? 1 : 0;
    return costs.length < 2
      ? Infinity
      : Math.floor((costs.at(-1)! - costs[from]!) / (costs.length - 1 - from));
  }

  /** For each stage: whatever the count, it adds to the journey's own cost no less than `unit` for each, less this. */
  discountsFrom(unit: number): number[] {
    const [own, cost] = [this.journey.cost, this.costs()];
    this.course.effort.spend(this.course.stages.length * (1 + own.clocks.length));
    return this.journey.course.stages.map((stage) =>
      this.layers.reduce((discount, layer, count) => {
        const copy = layer[stage.index]!;
        if (cost.floorAt(copy) === Infinity) return discount;
        const added = own.clocks.map((_, k) => cost.lineAt(copy, k) - own.lineAt(stage, k));
        return Math.max(discount, unit * count - Math.min(cost.floorAt(copy) - own.floorAt(stage), ...added));
      }, 0),
    );
  }

  private costs(): Forecast {
    const { course, arrival, spending } = this.journey;
    const { stages } = course;
    return (this.cost ??= new Forecast(this.course, {
      last: arrival.last,
      toll: spending.toll,
      slope: ({ index }) => spending.slope(stages[index % stages.length]!),
      end: (stage) => (stage.index < stages.length ? arrival.end(stage) : Infinity),
    }));
  }
}
