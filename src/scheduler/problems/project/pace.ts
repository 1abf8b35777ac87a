// Long computations as generators that pause whenever they have done about two milliseconds of counted work.
import type { Method } from "./standing.js";

export type Paced<Result = void> = Generator<void, Result, void>;

const SLICE = 1_000_000;

export class Pace {
  /** In units of one or two nanoseconds. */
  spent = 0;
  explored = 0;
  private pausedAt = 0;

  /** Counts more work. True says that the caller must now yield. */
  tires(work = 0): boolean {
    this.spent += work;
    if (this.spent < this.pausedAt + SLICE) return false;
    this.pausedAt = this.spent;
    return true;
  }
}

export function methodOf(start: (pace: Pace) => Paced, isOver: () => boolean): Method {
  const pace = new Pace();
  const steps = start(pace);
  return {
    advance: () => !isOver() && !steps.next().done,
    get explored() {
      return pace.explored;
    },
  };
}
