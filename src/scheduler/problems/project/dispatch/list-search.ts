// Good plans for any project: dispatch rules at once, then rules tuned to it, and then local search without end.
import { quicklySeeded, type Random } from "../../../../machine/random.js";
import type { Method, Standing } from "../standing.js";
import { Annealing } from "./annealing.js";
import { Justification } from "./justification.js";
import { suitsLanes } from "./lanes.js";
import { Layout } from "./layout.js";
import { methodOf, type Pace, type Paced } from "./pace.js";
import { Record, type Rated } from "./record.js";
import { Tuning } from "./tuning.js";

const T = (name: string, value: number): number => Number((globalThis as any).TUNE?.[name] ?? value);
const log = (...a: unknown[]) => (globalThis as any).LOG?.(...a);

/** The work of the first round of annealing, which the other steps are measured by. */
const WORK_EACH = 150_000;
const MOST_FIRST_WORK = 500e6;
const GROWTH = 1.3;
/** Of the work, for a search that has lately brought nothing while another has. */
const LEAST_SHARE = 0.06;

interface Search {
  round(work: number): Paced;
  work: number;
  /** What its rounds have lately saved, for each unit of work. */
  gain: number;
  /** The work that it has had, over its share at the time. */
  debt: number;
}

export function listSearch(standing: Standing, seed: number): Method {
  return methodOf(
    (pace) => plan(new Record(new Layout(standing.project), standing, pace), quicklySeeded(seed), pace),
    () => standing.isSettled,
  );
}

function* plan(record: Record, random: Random, pace: Pace): Paced {
  const { layout } = record;
  const work = Math.min(MOST_FIRST_WORK, WORK_EACH * layout.size);
  const tuning = new Tuning(record, random);
  yield* tuning.tryUsualRules(work);
  const justification = new Justification(record, random);
  yield* justification.settle(record.best);
  log("rules", pace.spent, record.best.cost);

  yield* tuning.turnDials(work / 4, 15);
  yield* tuning.seekAdvice(work);
  yield* tuning.turnDials(work / 2, 30);
  yield* justification.settle(tuning.best);

  const turning = { round: (some: number) => tuning.turnDials(some, Infinity) };
  const annealing = suitsLanes(layout) ? [new Annealing(record, random)] : [];
  const searches = [justification, ...annealing, turning].map((search) => ({
    round: (some: number) => search.round(some),
    work: search instanceof Annealing ? work : work / 8,
    gain: 0,
    debt: search === turning ? work : 0,
  }));
  for (;;) yield* takeTurn(searches, record);
}

function* takeTurn(searches: readonly Search[], record: Record): Paced {
  const search = searches.reduce((best, other) => (other.debt < best.debt ? other : best));
  const [before, began] = [record.best, record.pace.spent];
  const { found } = record;
  yield* search.round(search.work);

  const work = record.pace.spent - began + 1;
  search.gain = (search.gain + (record.found > found ? savingOf(before, record.best) / work : 0)) / 2;
  const highest = Math.max(...searches.map(({ gain }) => gain));
  const share = search.gain === highest ? 1 : Math.max(LEAST_SHARE, (search.gain / highest) ** 2);
  search.debt += work / share;
  search.work *= GROWTH;
  log("turn" + searches.indexOf(search), record.pace.spent, record.best.cost, record.best.overrun);
}

function savingOf(before: Rated, after: Rated): number {
  return before.overrun > 0 ? 1 - after.overrun / before.overrun : 1 - after.cost / before.cost;
}
