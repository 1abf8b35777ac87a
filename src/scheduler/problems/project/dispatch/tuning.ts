// Finds the dispatch rule that suits a project: the usual ones, those that follow Lagrangian prices, and then random
// turns of the best one's dials.
import type { Random } from "../../../../machine/random.js";
import { headsOf } from "../bounds/heads.js";
import { relaxationOf } from "../bounds/relaxation.js";
import { Dispatcher } from "./dispatcher.js";
import type { Paced } from "../pace.js";
import { isBetter, type Rated, type Record } from "./record.js";
import {
  CAUTIOUS_RULES,
  dialsFor,
  firstRules,
  rulesFollowing,
  varied,
  type Dial,
  type Rule,
} from "./rules.js";

/** Prices that explain less of the cost than this have nothing to teach. */
const TELLING_SHARE = 0.3;

/** Past this size, prices would come too late to be of use. */
const MOST_ADVISED = 6000;

interface Tried {
  readonly rule: Rule;
  readonly rated: Rated;
}

export class Tuning {
  private readonly dispatcher: Dispatcher;
  private readonly dials: readonly Dial[];
  /** Without advice, and with it. */
  private readonly leaders: (Tried | undefined)[] = [undefined, undefined];

  constructor(
    private readonly record: Record,
    private readonly random: Random,
  ) {
    this.dispatcher = new Dispatcher(record);
    this.dials = dialsFor(record.layout);
  }

  get best(): Rated {
    return this.leader().rated;
  }

  /** Pauses after each, so that the first plan is seen at once. */
  *tryUsualRules(work: number): Paced {
    const { layout, pace } = this.record;
    const until = pace.spent + work;
    for (const rule of firstRules(layout)) {
      yield* this.try(rule);
      yield;
      if (pace.spent > until) break;
    }
    for (const rule of CAUTIOUS_RULES) if (this.record.best.overrun > 0) yield* this.try(rule);
  }

  *seekAdvice(work: number): Paced {
    const { layout, standing, pace } = this.record;
    if (layout.project.objective !== "due" || standing.best === undefined || layout.size > MOST_ADVISED)
      return;

    const until = pace.spent + work;
    const { starts } = yield* headsOf(layout, pace);
    const relaxation = yield* relaxationOf(
      standing,
      { earliestStarts: starts, latestEnds: Float64Array.from(layout.deadline) },
      pace,
    );
    const value = yield* relaxation.run(
      (found) => pace.spent > until || found < (TELLING_SHARE / 2) * standing.cost,
    );
    if (value < TELLING_SHARE * standing.cost) return;
    for (const rule of rulesFollowing(relaxation.advice)) yield* this.try(rule);
  }

  /** Ends sooner once `patience` turns in a row have brought next to nothing. */
  *turnDials(work: number, patience: number): Paced {
    const { pace } = this.record;
    const until = pace.spent + work;
    for (let idle = 0; idle < patience && pace.spent < until; idle++) {
      const { rated } = this.leader();
      const base = (this.random(3) === 0 && this.leaders[this.random(2)]) || this.leader();
      yield* this.try(varied(base.rule, this.dials, this.random));
      if (isBetter(this.best, { ...rated, cost: 0.997 * rated.cost })) idle = 0;
    }
  }

  private leader(): Tried {
    const [plain, advised] = this.leaders;
    return advised && isBetter(advised.rated, plain!.rated) ? advised : plain!;
  }

  private *try(rule: Rule): Paced {
    const rated = yield* this.dispatcher.apply(rule);
    const kind = rule.advice ? 1 : 0;
    const leader = this.leaders[kind];
    if (!leader || !isBetter(leader.rated, rated)) this.leaders[kind] = { rule, rated };
  }
}
