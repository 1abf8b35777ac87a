// Tabu search for the makespan of a project whose resources are plain machines.
//
// It tunes a dispatch rule, and then works in rounds, each longer than the last. A round fills a pool with the best
// plans of a few walks, and then walks on from plans between two members (Peng, Lü and Cheng, "A tabu search/path
// relinking algorithm to solve the job shop scheduling problem", 2015).
import { quicklySeeded, type Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { arrangementOf, between, scattered, type Arrangement } from "./arrangement.js";
import { Dispatch, type Rule } from "./dispatch.js";
import { hasPlainMachines, Layout } from "./layout.js";
import { admit, distance, eliteOf, type Elite } from "./pool.js";
import { Walker } from "./walker.js";

/** About two milliseconds. */
const WORK_OF_A_TURN = 250_000;

const FIRST_RULE: Rule = { thrift: 2, loyalty: 30, haste: 0, foresight: 0, noise: 0 };
const WEIGHTS = {
  thrift: [0, 6, 20, 100],
  loyalty: [1, 6, 200, 10_000],
  foresight: [1, 3, 10, 30],
  haste: [-1, 2, 6, 20],
};

const FIRST_CAPACITY = 6;
const MOST_CAPACITY = 30;
const WALKS_PER_MEMBER = 6;
/** Of the patience, from round to round. */
const GROWTH = 1.6;
/** The share of their first spread that members must keep apart as a round begins. */
const SPACING = 0.4;
/** In percent, for the first members of a pool. */
const NOISE = 1000;
/** A larger project takes too long to recover from a random order. */
const LARGEST_TO_SCATTER = 400;

/** It pauses at the end of each turn. */
type Task<Result> = Generator<void, Result, void>;

/** Undefined unless the objective is the makespan, with no deadline, and each mode uses at most one plain machine. */
export function tabuSearch(standing: Standing, seed: number): Method | undefined {
  return hasPlainMachines(standing.project) ? new TabuSearch(standing, quicklySeeded(seed)) : undefined;
}

/** The longer a walk takes to get good, the less it pays to give it up for another. */
function firstPatience(size: number): number {
  return Math.min(300 + size, 20 * size) + size ** 2 / 150;
}

class TabuSearch implements Method {
  explored = 0;

  private readonly layout: Layout;
  private readonly walker: Walker;
  private readonly task = this.search();
  /** Done in this turn. */
  private work = 0;
  /** Of setting up, sorting or offering a plan. */
  private readonly workOfAPass: number;

  private rule = FIRST_RULE;
  /** The standing's best plan when a walk last gave or took one. */
  private known: Plan | undefined;

  constructor(
    private readonly standing: Standing,
    private readonly random: Random,
  ) {
    this.layout = new Layout(standing.project);
    this.walker = new Walker(this.layout, random);
    const { size, machineCount, successors } = this.layout;
    this.workOfAPass = 1000 + 10 * (size + machineCount) + successors.targets.length;
  }

  advance(): boolean {
    this.work = 0;
    if (!this.standing.isSettled) this.task.next();
    return !this.standing.isSettled;
  }

  private get isTurnOver(): boolean {
    return this.work >= WORK_OF_A_TURN || this.standing.isSettled;
  }

  private *search(): Task<never> {
    yield* this.tuneRule();
    for (let round = 0; ; round++) yield* this.round(round);
  }

  /** One weight after another. In a large project a whole dispatch costs no more than a hundred moves. */
  private *tuneRule(): Task<void> {
    const { hasChoices, hasChangeovers, successors } = this.layout;
    const matters = {
      thrift: hasChoices,
      loyalty: hasChangeovers,
      foresight: successors.targets.length > 0,
      haste: true,
    };
    let least = (yield* this.dispatch(this.rule)).makespan;
    for (const name of ["thrift", "loyalty", "foresight", "haste"] as const) {
      for (const weight of matters[name] ? WEIGHTS[name] : []) {
        const rule = { ...this.rule, [name]: weight };
        const { makespan } = yield* this.dispatch(rule);
        if (makespan < least) [least, this.rule] = [makespan, rule];
      }
    }
  }

  private *round(round: number): Task<void> {
    const { random, layout } = this;
    const capacity = Math.min(MOST_CAPACITY, FIRST_CAPACITY + 2 * round);
    const patience = firstPatience(layout.size) * GROWTH ** round;

    let pool: readonly Elite[] = [];
    for (let member = 0; member < capacity; member++) {
      const start = round + member === 0 ? this.adopt() : yield* this.fresh();
      pool = admit(pool, yield* this.walk(start, patience), capacity, 0);
    }

    const spread = pool.reduce((sum, member) => sum + distance(member, pool[0]!), 0) / pool.length;
    const walks = WALKS_PER_MEMBER * capacity;
    for (let left = walks; left > 0; left--) {
      const first = random(pool.length);
      const second = (first + 1 + random(pool.length - 1)) % pool.length;
      const start = first === second ? yield* this.fresh() : between(pool[first]!, pool[second]!, random);
      pool = admit(pool, yield* this.walk(start, patience), capacity, (SPACING * spread * left) / walks);
    }
  }

  private *fresh(): Task<Arrangement> {
    const { layout, random } = this;
    const { plan } = yield* this.dispatch({ ...this.rule, noise: NOISE });
    const scatters = layout.size <= LARGEST_TO_SCATTER && random(3) > 0;
    return scatters ? scattered(layout, plan, random) : arrangementOf(layout, plan);
  }

  private *dispatch(rule: Rule): Task<Dispatch> {
    const dispatch = new Dispatch(this.layout, rule, this.random);
    for (this.work += this.workOfAPass; !dispatch.isDone; this.work += dispatch.step())
      if (this.isTurnOver) yield;
    if (dispatch.makespan < this.standing.cost) this.standing.offer(dispatch.plan);
    return dispatch;
  }

  /** Ends after `patience` moves that bring nothing better. A better plan from elsewhere takes the walk over. */
  private *walk(start: Arrangement, patience: number): Task<Elite> {
    const { walker, standing } = this;
    walker.begin(start);
    this.work += 2 * this.workOfAPass;
    do {
      if (this.isTurnOver) yield;
      if (standing.best !== this.known) walker.begin(this.adopt());
      this.stride(patience);
      if (walker.record < standing.cost && standing.offer(walker.best)) this.known = standing.best;
    } while (walker.idle < patience);
    return eliteOf(this.layout, walker.best, walker.record);
  }

  private stride(patience: number): void {
    const { walker, standing } = this;
    while (this.work < WORK_OF_A_TURN && walker.idle < patience && walker.record > standing.bound) {
      this.work += walker.step();
      this.explored++;
    }
  }

  private adopt(): Arrangement {
    this.known = this.standing.best!;
    return arrangementOf(this.layout, this.known);
  }
}
