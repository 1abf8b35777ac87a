// Tabu search for the makespan of a project whose resources are plain machines.
//
// It works in rounds, each longer than the last. A round fills a pool with the best plans of a few walks, and then
// walks on from plans between two members.
import { quicklySeeded, type Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { Dispatch, type Rule } from "./dispatch.js";
import { Graph } from "./graph.js";
import { hasPlainMachines, Layout } from "./layout.js";
import { Neighbourhood } from "./neighbourhood.js";
import { admit, arrangementOf, between, distance, eliteOf, type Arrangement, type Elite } from "./pool.js";

/** About two milliseconds. */
const WORK_OF_A_TURN = 250_000;
/** For each activity, of sorting, loading or offering a plan. */
const WORK_OF_A_COPY = 20;

const FIRST_CAPACITY = 4;
const WALKS_PER_MEMBER = 6;
const PATIENCE = 2;
const SPACING = 0.4;
const NOISE = 100;

const FIRST_RULES: readonly Rule[] = [
  { thrift: 1, loyalty: 30, noise: 0 },
  { thrift: 0, loyalty: 3, noise: 0 },
  { thrift: 6, loyalty: 1000, noise: 0 },
  { thrift: 50, loyalty: 10, noise: 0 },
];

/** It pauses at the end of each turn. */
type Task<Result> = Generator<void, Result, void>;

/** Undefined unless the objective is the makespan, with no deadline, and each mode uses at most one plain machine. */
export function tabuSearch(standing: Standing, seed: number): Method | undefined {
  return hasPlainMachines(standing.project) ? new TabuSearch(standing, quicklySeeded(seed)) : undefined;
}

class TabuSearch implements Method {
  explored = 0;

  private readonly layout: Layout;
  private readonly graph: Graph;
  private readonly neighbourhood: Neighbourhood;
  private readonly task = this.search();
  private work = 0;

  /** The best plan of the walk under way. */
  private readonly plan: Plan;
  private record = Infinity;
  /** Moves since then. */
  private idle = 0;
  /** The standing's best plan when it was last looked at. */
  private known: Plan | undefined;
  private rule = FIRST_RULES[0]!;

  constructor(
    private readonly standing: Standing,
    private readonly random: Random,
  ) {
    this.layout = new Layout(standing.project);
    this.graph = new Graph(this.layout);
    this.neighbourhood = new Neighbourhood(this.graph, random);
    this.plan = { starts: new Int32Array(this.layout.size), modes: new Int32Array(this.layout.size) };
  }

  advance(): boolean {
    this.work = 0;
    if (!this.standing.isSettled) this.task.next();
    return !this.standing.isSettled;
  }

  private *search(): Task<never> {
    const { hasChoices, hasChangeovers } = this.layout;
    for (const rule of hasChoices || hasChangeovers ? FIRST_RULES : [this.rule]) {
      if (this.standing.offer(yield* this.dispatch(rule))) this.rule = rule;
      yield;
    }
    for (let round = 0; ; round++) yield* this.round(round);
  }

  private *round(round: number): Task<void> {
    const { random, layout } = this;
    const capacity = Math.min(30, FIRST_CAPACITY + 2 * round);
    const generations = WALKS_PER_MEMBER * capacity;
    const patience = Math.round(Math.min(2 * layout.size + 500, 30 * layout.size) * PATIENCE * 1.6 ** round);

    let pool: readonly Elite[] = [];
    for (let member = 0; member < capacity; member++) {
      const start = round + member === 0 ? this.news()! : yield* this.fresh();
      pool = admit(pool, yield* this.walk(start, patience), capacity, 0);
    }

    const spread = pool.reduce((sum, member) => sum + distance(member, pool[0]!), 0) / pool.length;
    for (let left = generations; left > 0; left--) {
      const first = random(pool.length);
      const second = (first + 1 + random(pool.length - 1)) % pool.length;
      const start = first === second ? yield* this.fresh() : between(pool[first]!, pool[second]!, random);
      const spacing = (SPACING * spread * left) / generations;
      pool = admit(pool, yield* this.walk(start, patience), capacity, spacing);
    }
  }

  private *fresh(): Task<Arrangement> {
    return arrangementOf(this.layout, yield* this.dispatch({ ...this.rule, noise: NOISE }));
  }

  private *dispatch(rule: Rule): Task<Plan> {
    const dispatch = new Dispatch(this.layout, rule, this.random);
    while (!dispatch.isDone) {
      this.work += dispatch.step();
      if (this.work >= WORK_OF_A_TURN) yield;
    }
    return dispatch.plan;
  }

  /** The standing's best plan, unless it is this search's own or has been taken up before. */
  private news(): Arrangement | undefined {
    const { best } = this.standing;
    if (best === undefined || best === this.known) return undefined;
    this.known = best;
    return arrangementOf(this.layout, best);
  }

  /** Ends after `patience` moves that bring nothing better. */
  private *walk(start: Arrangement, patience: number): Task<Elite> {
    this.begin(start);
    for (;;) {
      const news = this.news();
      if (news !== undefined) this.begin(news);
      const isOver = this.stride(patience);
      if (this.record < this.standing.cost && this.standing.offer(this.plan)) this.known = this.standing.best;
      if (isOver) return eliteOf(this.layout, this.plan, this.record);
      yield;
    }
  }

  private begin({ order, modes }: Arrangement): void {
    this.graph.load(order, modes);
    this.neighbourhood.forget();
    this.keep();
    this.work += 2000 + WORK_OF_A_COPY * this.layout.size;
  }

  private keep(): void {
    this.graph.save(this.plan);
    this.record = this.graph.makespan;
    this.idle = 0;
  }

  /** True if the walk ends within this turn. */
  private stride(patience: number): boolean {
    const { graph, neighbourhood, standing } = this;
    while (this.work < WORK_OF_A_TURN && this.record > standing.bound) {
      if (this.idle++ >= patience || !neighbourhood.step(this.record)) return true;
      this.explored++;
      this.work += neighbourhood.work;
      if (graph.makespan < this.record) this.keep();
    }
    return false;
  }
}
