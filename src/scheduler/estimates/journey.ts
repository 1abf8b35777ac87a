// What lies between each stage of one process and its part of the goal: time, cost and deadlines.
import { courseOf, Forecast, type Course, type Measure } from "./forecast.js";
import type { Outline, Passage, Stage, Window } from "./outline.js";

/** No more deadlines than this are followed in one process. */
const MOST_DEADLINES = 4;

/** The goal is out of reach where the clock, with what the forecast has left, comes to more than zero. */
export interface Deadline {
  readonly clock: number;
  readonly overrun: Forecast;
}

export class Journey {
  readonly process: number;
  readonly course: Course;
  /** Ends a forecast at the goal. */
  readonly arrival: Required<Pick<Measure, "end" | "last">>;
  /** Counts what the process pays beyond its lowest rate. */
  readonly spending: Required<Pick<Measure, "slope" | "toll">>;
  /** Until the process is at its goal or, if it `isFollowed`, until those that wait for it are too. */
  time: Forecast;
  isFollowed = false;
  readonly cost: Forecast;
  readonly pays: boolean;
  readonly deadlines: readonly Deadline[];
  /** The stages from which no way leads to the goal, but one to an error. That is for the search to meet and report. */
  readonly failing: ReadonlySet<Stage>;

  /** Without `ends`, the process can end anywhere. */
  constructor(
    readonly outline: Outline,
    ends: readonly boolean[] | undefined,
    last: Window,
  ) {
    const { process, stages, survey } = outline;
    this.process = process;
    this.course = courseOf(outline, last);
    this.arrival = { end: ({ index }) => (ends?.[index] === false ? Infinity : 0), last };

    // No time passes in an urgent stage, so any slope is true there. That of the next stage keeps its waits.
    const slopes = stages.map(({ rate }) => Math.max(0, rate - survey.lowestRates[process]!));
    for (const { index, leaving } of stages.filter(({ urgent }) => urgent).reverse())
      slopes[index] = leaving.reduce((most, { target }) => Math.max(most, slopes[target.index]!), 0);
    this.spending = { slope: ({ index }) => slopes[index]!, toll: ({ paid }) => paid };

    this.pays = slopes.some((slope) => slope > 0) || outline.passages.some(({ paid }) => paid > 0);

    this.time = new Forecast(this.course, this.arrival);
    this.cost = new Forecast(this.course, { ...this.arrival, ...this.spending });
    this.deadlines = this.findDeadlines();

    const isLost = (stage: Stage): boolean => this.time.floorAt(stage) === Infinity;
    const failing = new Set(stages.filter((stage) => stage.faulty && isLost(stage)));
    for (const { entering } of failing)
      for (const { source } of entering) if (isLost(source)) failing.add(source);
    this.failing = failing;
  }

  /** The goal comes no sooner than their tails after these passages. */
  followWith(tails: ReadonlyMap<Passage, number>): void {
    const limit: Measure["limit"] = (passage) => ({ least: tails.get(passage) ?? 0, forgets: false });
    this.time = new Forecast(this.course, { ...this.arrival, limit });
    this.isFollowed = true;
  }

  timeUntil(marks: (passage: Passage) => boolean): Forecast {
    return new Forecast(this.course, {
      end: () => Infinity,
      stop: (passage) => (marks(passage) ? 0 : Infinity),
    });
  }

  mayEndIn(stages: ReadonlySet<Stage>): boolean {
    return [...stages].some((stage) => this.arrival.end(stage) === 0);
  }

  private findDeadlines(): Deadline[] {
    const { process, stages, passages, survey } = this.outline;
    const { end, last } = this.arrival;
    const windows = [last, ...stages.map(({ invariant }) => invariant), ...passages];
    const limited = new Set(windows.flatMap(({ ceilings }) => [...ceilings.keys()]));
    const deadlines: Deadline[] = [];

    for (const clock of [...limited].filter((one) => survey.isNeverBehind(one, process))) {
      const limitIn = ({ ceilings }: Window): number => -(ceilings.get(clock) ?? Infinity);
      const overrun = new Forecast(this.course, {
        last,
        end: (stage) => (end(stage) === 0 ? Math.max(limitIn(last), limitIn(stage.invariant)) : Infinity),
        limit: (passage) => ({ least: limitIn(passage), forgets: passage.resets.has(clock) }),
      });

      const addsToInvariant = (stage: Stage): boolean => {
        const floor = overrun.floorAt(stage);
        if (floor === Infinity || floor > limitIn(stage.invariant)) return floor < Infinity;
        return overrun.clocks.some((other, k) => overrun.lineAt(stage, k) > (other === clock ? 0 : floor));
      };
      if (stages.some(addsToInvariant) && deadlines.push({ clock, overrun }) === MOST_DEADLINES) break;
    }
    return deadlines;
  }
}
