// Long computations that yield how much work they have done, in steps of some ten nanoseconds.
import { methodOf, type Pace, type Paced } from "../pace.js";
import type { Method } from "../standing.js";

export type Effort<Result = void> = Generator<number, Result, void>;

/** About two milliseconds. */
export const WORK_OF_A_TURN = 150_000;
const NANOSECONDS_OF_A_STEP = 10;

export function inTurns(start: (pace: Pace) => Effort, isOver: () => boolean): Method {
  return methodOf(function* (pace): Paced {
    for (const work of start(pace)) if (pace.tires(NANOSECONDS_OF_A_STEP * work)) yield;
  }, isOver);
}
