// The least that a process still spends on its way through its outline, as a function of the clocks.
//
// At each stage this is at least a `floor`, and for each clock at least `line - slope * clock`: what is left of the
// wait for that clock, and then the rest. Each is found by shortest paths, and is true on its own. All of them fall as
// a clock rises, so they stay true if another process puts that clock back.
import { BUILDING, type Effort } from "./effort.js";
import type { Outline, Passage, Stage, Window } from "./outline.js";

/** No more clocks than this are followed in one process. */
const MOST_CLOCKS = 32;
/** Larger amounts count as this, so that all are exact. */
const LARGEST = 2 ** 48;

/** The stages of a process, with the clocks whose waits are followed. */
export interface Course {
  readonly stages: readonly Stage[];
  readonly clocks: readonly number[];
  readonly effort: Effort;
}

/** What is spent, and where that ends. */
export interface Measure {
  /** For each unit of time at a stage. 1 if absent. */
  readonly slope?: (stage: Stage) => number;
  /** For taking a passage. 0 if absent. */
  readonly toll?: (passage: Passage) => number;
  /** What is left on ending at the stage, or `Infinity` if no path ends there. */
  readonly end: (stage: Stage) => number;
  /** What is left on ending as the passage is taken, or `Infinity`. */
  readonly stop?: (passage: Passage) => number;
  /** What the clocks must show at the end. */
  readonly last?: Window;
  readonly limit?: (passage: Passage) => Limit;
}

/** Makes the path after a passage count as this much at least, or with `forgets`, as just this much. */
interface Limit {
  readonly least: number;
  readonly forgets: boolean;
}

const NO_LIMIT: Limit = { least: -Infinity, forgets: false };

/** No less than what a clock shows at the moment from which time is counted. May be `Infinity`. */
export type Ages = (clock: number) => number;

/** `last` is what the clocks must show at the end. */
export function courseOf({ process, stages, passages, survey }: Outline, last?: Window): Course {
  const awaited = new Set([...(last ? [last] : []), ...passages].flatMap(({ floors }) => [...floors.keys()]));
  const clocks = [...awaited].filter((clock) => clock < 0 || survey.isNeverAhead(clock, process));
  return { stages, clocks: clocks.slice(0, MOST_CLOCKS), effort: survey.effort };
}

/** For each stage, the least value of any that can be reached from it. */
export function leastAhead(course: Course, valueOf: (stage: Stage) => number): number[] {
  const least = new Forecast({ ...course, clocks: [] }, { end: valueOf });
  return course.stages.map((stage) => least.floorAt(stage));
}

export class Forecast {
  readonly clocks: readonly number[];
  readonly slopes: Float64Array;
  /** For each stage its floor, and then the line of each clock, which is never less. */
  private readonly table: Float64Array;
  private readonly width: number;
  private readonly row: Float64Array;

  constructor(
    { stages, clocks, effort }: Course,
    private readonly measure: Measure,
  ) {
    this.clocks = clocks;
    this.width = 1 + clocks.length;
    this.slopes = Float64Array.from(stages, measure.slope ?? (() => 1));
    this.table = new Float64Array(stages.length * this.width).fill(Infinity);
    this.row = new Float64Array(this.width);
    effort.spend(BUILDING.forecast + this.table.length);

    const changed = new Set(stages.filter((stage) => this.endAt(stage)));
    for (const passage of measure.stop ? stages.flatMap(({ leaving }) => leaving) : []) {
      effort.spend(1);
      const least = measure.stop!(passage);
      if (least < Infinity && this.pass(passage, { least, forgets: true })) changed.add(passage.source);
    }

    for (const stage of changed) {
      changed.delete(stage);
      effort.spend(stage.entering.length * this.width);
      for (const passage of stage.entering)
        if (this.pass(passage, measure.limit?.(passage) ?? NO_LIMIT)) changed.add(passage.source);
    }
  }

  floorAt({ index }: Stage): number {
    return this.table[index * this.width]!;
  }

  /** Of the clock at position `k` in `clocks`. */
  lineAt({ index }: Stage, k: number): number {
    return this.table[index * this.width + 1 + k]!;
  }

  /** What is left where no clock shows more than its age. */
  leftAt({ index }: Stage, ages: Ages): number {
    const { table, clocks } = this;
    const start = index * this.width;
    let left = table[start]!;
    for (let k = 0; k < clocks.length; k++) {
      const line = table[start + 1 + k]!;
      if (line > left) left = Math.max(left, line - this.slopes[index]! * ages(clocks[k]!));
    }
    return left;
  }

  /** What is left where every clock shows zero. */
  mostAt(stage: Stage): number {
    return this.leftAt(stage, () => 0);
  }

  /** The least that is left as one of the passages is taken, with its limit. */
  leastAfter(passages: readonly Passage[]): number {
    const { limit } = this.measure;
    return passages.reduce(
      (least, passage) =>
        Math.min(least, Math.max(this.leftAfter(passage), (limit?.(passage) ?? NO_LIMIT).least)),
      Infinity,
    );
  }

  /** What is left as the passage is taken, without its toll and whatever the clocks showed before. */
  leftAfter({ target, resets }: Pick<Passage, "target" | "resets">): number {
    return this.leftAt(target, (clock) => (resets.get(clock)?.surely ? resets.get(clock)!.most : Infinity));
  }

  private endAt(stage: Stage): boolean {
    const { row, clocks, measure } = this;
    row.fill(measure.end(stage));
    clocks.forEach((clock, k) => {
      row[1 + k]! += this.slopes[stage.index]! * (measure.last?.floors.get(clock) ?? 0);
    });
    return this.lower(stage);
  }

  private pass(passage: Passage, { least, forgets }: Limit): boolean {
    const { row, clocks, slopes, measure } = this;
    const { source, target, floors, resets } = passage;
    const toll = measure.toll?.(passage) ?? 0;
    const floor = forgets ? least : Math.max(least, this.leftAfter(passage));
    const [here, there] = [slopes[source.index]!, slopes[target.index]!];
    row[0] = floor + toll;

    for (let k = 0; k < clocks.length; k++) {
      const wait = floors.get(clocks[k]!) ?? 0;
      const reset = resets.get(clocks[k]!);
      let later = -Infinity;
      if (!forgets && reset?.surely !== true && there > 0) {
        // The wait that is left after the passage can be spent here instead, if that is cheaper.
        const base = this.floorAt(target);
        later = this.lineAt(target, k) - there * (wait + (reset?.most ?? 0));
        if (here < there && later > base) later = base + here * Math.floor((later - base) / there);
      }
      row[1 + k] = here * wait + Math.max(floor, later) + toll;
    }
    return this.lower(source);
  }

  /** Takes the row for one more way from the stage. True if that changed anything. */
  private lower({ index }: Stage): boolean {
    const { table, row, width } = this;
    let changed = false;
    for (let k = 0, cell = index * width; k < width; k++, cell++) {
      const value = row[k] === Infinity ? Infinity : Math.min(row[k]!, LARGEST);
      if (value >= table[cell]!) continue;
      table[cell] = value;
      changed = true;
    }
    return changed;
  }
}
