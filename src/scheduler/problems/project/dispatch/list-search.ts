// Good plans for any project: dispatch rules at once, then rules tuned to it, and then local search without end.
import { quicklySeeded, type Random } from "../../../../machine/random.js";
import type { Method, Standing } from "../standing.js";
import { Annealing } from "./annealing.js";
import { Justification } from "./justification.js";
import { suitsLanes } from "./lanes.js";
import { Layout } from "./layout.js";
import { methodOf, type Pace, type Paced } from "./pace.js";
import { isBetter, Record, type Rated } from "./record.js";
import { Dispatcher, firstRules, type Rule } from "./rules.js";
import { Timetable } from "./timetable.js";

const T = (name: string, value: number): number => Number((globalThis as any).TUNE?.[name] ?? value);
const log = (...a: unknown[]) => (globalThis as any).LOG?.(...a);

export function listSearch(standing: Standing, seed: number): Method {
  return methodOf(
    (pace) => search(standing, quicklySeeded(seed), pace),
    () => standing.isSettled,
  );
}

function* search(standing: Standing, random: Random, pace: Pace): Paced {
  const layout = new Layout(standing.project);
  const record = new Record(layout, standing, pace);
  const timetable = new Timetable(layout, pace);
  const dispatcher = new Dispatcher(record, timetable);

  let best: { rule: Rule; rated: Rated } | undefined;
  for (const rule of firstRules(record)) {
    const rated = yield* dispatcher.apply(rule);
    if (isBetter(rated, best?.rated)) best = { rule, rated };
    yield;
  }
  log("rules", pace.spent, best!.rated.cost, best!.rated.overrun);
  const justification = new Justification(record, timetable, random);
  yield* justification.settle(record.best);
  log("just", pace.spent, record.best.cost);
  for (let tries = 0; tries < T("tries", 100) && pace.spent < 1e9; tries++) {
    const rule = dispatcher.varied(best!.rule, random);
    const rated = yield* dispatcher.apply(rule);
    if (!isBetter(best!.rated, rated)) best = { rule, rated };
  }
  log("tuned", pace.spent, best!.rated.cost, JSON.stringify(best!.rule));
  yield* justification.settle(best!.rated);
  log("just", pace.spent, record.best.cost);

  const annealing = suitsLanes(layout) ? new Annealing(record, random) : undefined;
  for (let work = 200_000 * layout.size; ; work *= 1.3) {
    yield* justification.round(work / 4);
    log("list", pace.spent, record.best.cost);
    if (annealing) yield* annealing.round(work);
    log("anneal", pace.spent, record.best.cost);
  }
}
