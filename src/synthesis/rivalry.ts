// Two methods for one task, of which either can be exponentially slower than the other.
import { LimitError, type Watch } from "../text/limits.js";
import { Overflow } from "./size-limit.js";

type Method<T> = (watch: Watch) => T;

/** Starts a measure of work, which is read at each look at the watch. */
type Meter = () => () => number;

/** By this the same method wins on every machine. */
export const LOOKS: Meter = () => {
  let looks = 0;
  return () => ++looks;
};

/** This is fairer, and will do where both methods give the very same answer. */
export const MILLISECONDS: Meter = () => {
  const start = performance.now();
  return () => performance.now() - start;
};

export interface Terms {
  readonly meter: Meter;
  /** How long the favourite works before the rival's first try. */
  readonly start: number;
  /** The rival's work in a try, as a share of the favourite's so far. */
  readonly share: number;
}

const GROWTH = 4;

/** Gives the first answer. The favourite is only paused, and the rival begins anew at ever longer intervals. */
export function firstOf<T>(
  favourite: Method<T>,
  rival: Method<T | undefined>,
  { meter, start, share }: Terms,
  watch: Watch,
): T {
  const spent = meter();
  let pause = start;
  let answer: T | undefined;
  const isOutdone = (): boolean => {
    const work = spent();
    if (work < pause) return false;
    pause = work * GROWTH;
    return (answer = tried(rival, meter(), work * share, watch)) !== undefined;
  };
  return until(isOutdone, favourite, watch) ?? answer!;
}

function tried<T>(method: Method<T>, spent: () => number, allowance: number, watch: Watch): T | undefined {
  try {
    return until(() => spent() > allowance, method, watch);
  } catch (error) {
    if (error instanceof Overflow || (error instanceof LimitError && watch() === undefined)) return undefined;
    throw error;
  }
}

/** An answer may keep the watch for later questions, which are not cut short. */
function until<T>(isOver: () => boolean, method: Method<T>, watch: Watch): T | undefined {
  const stop = new Error("a method was cut short");
  let isRunning = true;
  try {
    return method(() => {
      if (isRunning && isOver()) throw stop;
      return watch();
    });
  } catch (error) {
    if (error === stop) return undefined;
    throw error;
  } finally {
    isRunning = false;
  }
}
