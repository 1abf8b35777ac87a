// Good plans for any project: dispatch rules at once, then rules tuned to it, and then local searches in turn, without end.
import { quicklySeeded, type Random } from "../../../../machine/random.js";
import type { Method, Standing } from "../standing.js";
import { Annealing } from "./annealing.js";
import { Justification } from "./justification.js";
import { suitsLanes } from "./lanes.js";
import { Layout } from "../layout.js";
import { methodOf, type Paced } from "../pace.js";
import { Record } from "./record.js";
import { Tuning } from "./tuning.js";

/** The work of the first round of annealing, which all other steps are measured by. */
const WORK_EACH = 150_000;
const MOST_FIRST_WORK = 400e6;
/** From one round of a search to its next. */
const GROWTH = 1.3;
/** The work of a search that has lately saved nothing, over that of the one that has saved most. */
const LEAST_SHARE = 0.06;

interface Search {
  readonly round: (work: number) => Paced;
  /** Of its next round. */
  work: number;
  /** The part of the cost that its rounds have lately saved, for each unit of work. */
  gain: number;
  /** The work that it has had, over its share at the time. The search with the least goes next. */
  debt: number;
}

export function listSearch(standing: Standing, seed: number): Method {
  return methodOf(
    function* (pace) {
      const layout = new Layout(standing.project);
      if (pace.tires(layout.weight)) yield;
      yield* improve(new Record(layout, standing, pace), quicklySeeded(seed));
    },
    () => standing.isSettled,
  );
}

function* improve(record: Record, random: Random): Paced {
  const { layout, pace } = record;
  const work = Math.min(MOST_FIRST_WORK, WORK_EACH * layout.size);
  const tuning = new Tuning(record, random);
  yield* tuning.tryUsualRules(2 * work);

  const justification = new Justification(record, random);
  if (pace.tires(layout.weight)) yield;
  yield* justification.settle(record.best);

  const annealing = suitsLanes(layout) ? new Annealing(record, random) : undefined;
  if (pace.tires(layout.weight)) yield;
  if (annealing && record.best.overrun > 0) yield* annealing.round(work / 2);

  yield* tuning.turnDials(work / 6, 15);
  yield* tuning.seekAdvice(work);
  yield* tuning.turnDials(work / 3, 30);
  yield* justification.settle(tuning.best);

  const searches: Search[] = [
    { round: (some) => justification.round(some), work: work / 10, gain: 0, debt: 0 },
    { round: (some) => tuning.turnDials(some, Infinity), work: work / 10, gain: 0, debt: 2 * work },
  ];
  if (annealing) searches.push({ round: (some) => annealing.round(some), work, gain: 0, debt: 0 });
  for (;;) yield* takeTurn(searches, record);
}

function* takeTurn(searches: readonly Search[], record: Record): Paced {
  const search = searches.reduce((best, other) => (other.debt < best.debt ? other : best));
  const { saved } = record;
  const began = record.pace.spent;
  yield* search.round(search.work);

  const work = record.pace.spent - began + 1;
  search.gain = (search.gain + (record.saved - saved) / work) / 2;
  const highest = Math.max(...searches.map(({ gain }) => gain));
  search.debt += work / (search.gain === highest ? 1 : Math.max(LEAST_SHARE, (search.gain / highest) ** 2));
  search.work *= GROWTH;
}
