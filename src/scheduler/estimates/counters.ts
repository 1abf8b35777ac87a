// Shared variables that only ever move one way, and how much each process can add to a count.
import type { Expression } from "../../automata/expression.js";
import type { Outline, Outlines, Passage, Stage } from "./outline.js";
import { EVERY_STEP } from "./survey.js";

/** A count is followed for no more steps than this. */
const LONGEST_COUNT = 10_000;

export interface Counter {
  readonly variable: number;
  readonly direction: 1 | -1;
  readonly writers: readonly Outline[];
  /** The most by which a passage moves it. */
  readonly gainOf: (passage: Passage) => number;
}

/** For each process and stage, the most that it can still add to a count, and what all can add from the start. */
export interface Potential {
  readonly gains: ReadonlyMap<Outline, readonly number[]>;
  readonly total: number;
}

export class Counters {
  private readonly found = new Map<number, Counter | undefined>();

  constructor(private readonly outlines: Outlines) {}

  /** The variable, if it is a counter and the condition is false until it has moved. */
  awaitedBy(condition: Expression, variable: number): Counter | undefined {
    const { survey } = this.outlines;
    const writers = survey.writers[variable]!;
    if (writers.size < 2 || writers.has(EVERY_STEP) || survey.overwritten.has(variable)) return undefined;
    if (this.mayHold(condition, variable, 0)) return undefined;
    if (!this.found.has(variable)) this.found.set(variable, this.counterOf(variable));
    return this.found.get(variable);
  }

  /** How far the counter must move for the condition to hold. Undefined unless that is from `least` to `most`. */
  distanceOf(
    condition: Expression,
    { variable, direction }: Counter,
    least = 1,
    most = LONGEST_COUNT,
  ): number | undefined {
    const { initial, low, high } = this.outlines.survey.network.variables[variable]!;
    const firstOf = (from: number, to: number): number | undefined => {
      for (let steps = from; steps <= to; steps++)
        if (this.mayHold(condition, variable, direction * steps)) return steps;
      return undefined;
    };
    const distance = firstOf(least, Math.min(most, direction > 0 ? high - initial : initial - low));
    return distance !== undefined && firstOf(1, least - 1) === undefined ? distance : undefined;
  }

  private mayHold(condition: Expression, variable: number, shift: number): boolean {
    const { evaluator, network } = this.outlines.survey;
    const value = network.variables[variable]!.initial + shift;
    return evaluator.supposing([variable], [value], () => evaluator.evaluate(condition) !== 0);
  }

  private counterOf(variable: number): Counter | undefined {
    const { survey } = this.outlines;
    const writers = [...survey.writers[variable]!].map((process) => this.outlines.of(process));
    const passages = writers.flatMap((outline) => outline.passages);
    survey.effort.spend(passages.length);
    const shifts = passages.flatMap((passage) => passage.shifts.get(variable) ?? []);

    if (shifts.every(({ low }) => low >= 0))
      return {
        variable,
        direction: 1,
        writers,
        gainOf: (passage) => passage.shifts.get(variable)?.high ?? 0,
      };
    if (shifts.every(({ high }) => high <= 0))
      return {
        variable,
        direction: -1,
        writers,
        gainOf: (passage) => 0 - (passage.shifts.get(variable)?.low ?? 0),
      };
    return undefined;
  }
}

/** Undefined if one of the processes can add without end, or its stage may not tell how much it has added. */
export function potentialOf(outlines: readonly Outline[], gainOf: Counter["gainOf"]): Potential | undefined {
  const gains = new Map<Outline, readonly number[]>();
  let total = 0;
  for (const outline of outlines) {
    const most = outline.isBlurred ? undefined : mostGainsOf(outline, gainOf);
    if (most === undefined) return undefined;
    gains.set(outline, most);
    total += most[0]!;
  }
  return { gains, total };
}

/** A path that gains more than all passages together has gone round a circle that gains. */
function mostGainsOf({ stages, passages, survey }: Outline, gainOf: Counter["gainOf"]): number[] | undefined {
  const limit = Math.min(
    LONGEST_COUNT,
    passages.reduce((total, passage) => total + gainOf(passage), 0),
  );
  const most = stages.map(() => 0);
  const changed = new Set<Stage>(stages.toReversed());
  for (const stage of changed) {
    changed.delete(stage);
    survey.effort.spend(1 + stage.entering.length);
    for (const passage of stage.entering) {
      const through = gainOf(passage) + most[stage.index]!;
      if (through > limit) return undefined;
      if (through <= most[passage.source.index]!) continue;
      most[passage.source.index] = through;
      changed.add(passage.source);
    }
  }
  return most;
}
