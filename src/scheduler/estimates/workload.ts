// The work that must still pass through one resource, and the least time and waiting that this takes.
import { Forecast, leastAhead, type Ages } from "./forecast.js";
import type { Resource } from "./holds.js";
import type { Journey } from "./journey.js";
import type { Passage, Stages } from "./outline.js";
import { Pieces } from "./pieces.js";
import type { Precedences, Wait } from "./precedences.js";

interface Share {
  readonly process: number;
  readonly held: readonly number[];
  /** The time for which the process must still hold the resource, times how much of it. */
  readonly work: Forecast;
  /** The time until it holds some, and until it holds less than all. */
  readonly head: Forecast;
  readonly release: Forecast;
  /** What must come before it first holds some. */
  readonly waits: readonly Wait[];
  /** For each stage, the time from when it last holds some to its goal. */
  readonly tails: readonly number[];
}

export class Workload {
  private readonly pieces: Pieces;

  private constructor(
    private readonly capacity: number,
    private readonly shares: readonly Share[],
    private readonly precedences: Precedences,
  ) {
    this.pieces = new Pieces(shares.length);
  }

  /** Undefined unless those who need the resource can get in each other's way. */
  static of(
    { capacity, holds }: Resource,
    journeys: readonly Journey[],
    precedences: Precedences,
  ): Workload | undefined {
    const shares = journeys.flatMap((journey) => {
      const held = holds.get(journey.outline);
      return (held && shareOf(journey, held, capacity, precedences)) ?? [];
    });
    const peak = shares.reduce((total, { held }) => total + held.reduce((a, b) => Math.max(a, b)), 0);
    return shares.length > 1 && peak > capacity ? new Workload(capacity, shares, precedences) : undefined;
  }

  /** No sooner can all be at their goals. It need not be whole. */
  timeLeft(stages: Stages, ages: Ages): number {
    return this.piecesIn(stages, ages).makespan() / this.capacity;
  }

  /**
   * The least that queueing adds to the sum of each process's weight times the time until its goal, given those times
   * as they would be without it. It need not be whole.
   */
  delayCost(stages: Stages, ages: Ages, weights: Float64Array, times: Float64Array): number {
    const pieces = this.piecesIn(stages, ages);
    let alone = 0;
    for (let k = 0; k < pieces.size; k++) alone += weights[pieces.owners[k]!]! * times[pieces.owners[k]!]!;
    return pieces.weightedCompletion(weights) / this.capacity - alone;
  }

  /** The resource is taken for one machine that is `capacity` times as fast, so time is counted in such parts. */
  private piecesIn(stages: Stages, ages: Ages): Pieces {
    const { shares, capacity, pieces, precedences } = this;
    let free = 0;
    for (const { process, held, release } of shares) {
      const stage = stages[process]!;
      if (held[stage.index] === capacity) free = release.leftAt(stage, ages);
    }

    pieces.size = 0;
    for (const { process, held, work, head, waits, tails } of shares) {
      const stage = stages[process]!;
      const left = work.leftAt(stage, ages);
      if (left === 0) continue;
      const start =
        held[stage.index]! > 0 ? 0 : Math.max(free, head.leftAt(stage, ages), precedences.endOf(waits));
      pieces.add(process, start * capacity, left, tails[stage.index]! * capacity);
    }
    return pieces;
  }
}

function shareOf(
  journey: Journey,
  held: readonly number[],
  capacity: number,
  precedences: Precedences,
): Share | undefined {
  const { process, course, arrival, time } = journey;
  const work = new Forecast(course, { ...arrival, slope: ({ index }) => held[index]! });
  if (!course.stages.some((stage) => work.floorAt(stage) < Infinity && work.mostAt(stage) > 0))
    return undefined;

  const takes = ({ target }: Passage): boolean => held[target.index]! > 0;
  const head = journey.timeUntil(takes);
  const release = journey.timeUntil(({ target }) => held[target.index]! < capacity);
  const tails = leastAhead(course, (stage) =>
    held[stage.index] === 0
      ? Infinity
      : Math.min(arrival.end(stage), time.leastAfter(stage.leaving.filter((passage) => !takes(passage)))),
  );
  return { process, held, work, head, release, waits: precedences.waitsFor(journey, takes, head), tails };
}
