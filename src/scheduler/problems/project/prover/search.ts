// The search for a cheaper plan, with restarts, and with probes from below that raise the bound.
import { quicklySeeded } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import type { Standing } from "../standing.js";
import { Branching } from "./branching.js";
import { Budget } from "./costs/budget.js";
import { DueSum } from "./costs/due-sum.js";
import { Timing } from "./costs/timing.js";
import type { Effort } from "./effort.js";
import type { Engine } from "./engine/engine.js";
import { TRUE } from "./engine/fields.js";
import type { Model } from "./model.js";
import { Orders } from "./orders.js";
import { Probes } from "./probes.js";
import type { Breaks } from "./resources/breaks.js";
import { crowdOf, relieve } from "./resources/crowding.js";
import { Load } from "./resources/load.js";
import { constrainBreaks, constrainCapacities } from "./resources/resources.js";
import { inChainOrder } from "./symmetry.js";

export interface Options {
  /** Twin activities, to be started in order. */
  readonly chains?: readonly (readonly number[])[];
  /** Leaves out what only speeds it up, so that this can be checked. */
  readonly isPlain?: boolean;
}

interface Parts {
  readonly chains: readonly (readonly number[])[];
  readonly model: Model;
  readonly orders: Orders;
  readonly branching: Branching;
  readonly budget: Budget;
  readonly breaks: readonly Breaks[];
  readonly timing: Timing | undefined;
}

/** In conflicts. */
const FIRST_RESTART = 50;
const RESTART_GROWTH = 1.05;
/** How many clauses are learned before the first are dropped. */
const FIRST_LEARNED = 2000;
/** In numbers, of four bytes. */
const MOST_LEARNED_SIZE = 4_000_000;

export function* searchOf(
  standing: Standing,
  model: Model,
  seed: number,
  { chains = [], isPlain = false }: Options,
): Effort<Search> {
  const { engine, project, tasks } = model;
  yield* model.encode();
  for (const chain of chains)
    for (let k = 1; k < chain.length; k++)
      engine.edges.add(tasks[chain[k - 1]!]!.start, 0, tasks[chain[k]!]!.start, TRUE);
  const budget = new Budget(model);
  const branching = new Branching(model);
  const orders = new Orders(model, quicklySeeded(seed));
  yield* orders.encode();
  const breaks = yield* constrainBreaks(model);
  if (!isPlain) yield* constrainCapacities(model, orders.tables);
  for (const [resource, { capacity }] of project.resources.entries())
    if (capacity > 1) for (const { start } of model.claims[resource]!) engine.ranking.enlist(start >> 1, 0);

  if (project.objective === "due") {
    const sum = new DueSum(model, budget);
    engine.add(sum, [model.objective, ...sum.terms.map(({ view }) => view)]);
  } else if (!isPlain && model.modes.some((modes) => modes.length > 1)) {
    engine.add(new Load(model), [model.objective, ...model.modes.flat()]);
  }
  const timing = project.activities.some(({ due }) => due?.earlyCost) ? new Timing(model, budget) : undefined;
  return new Search(standing, { chains, model, orders, branching, budget, breaks, timing });
}

export class Search {
  conflicts = 0;
  private readonly engine: Engine;
  private readonly probes = new Probes();
  private followed: Plan | undefined;
  private restartAt = 0;
  private restartLength = FIRST_RESTART;
  private mostLearned = FIRST_LEARNED;
  /** What the objective is assumed not to exceed until the next restart. */
  private target = Infinity;

  constructor(
    private readonly standing: Standing,
    private readonly parts: Parts,
  ) {
    this.engine = parts.model.engine;
  }

  /** Until the trail has counted `workLimit`, or the standing is settled. */
  run(workLimit: number): void {
    const { engine, standing } = this;
    const { model, budget } = this.parts;
    while (!engine.isRefuted && !standing.isSettled) {
      if (standing.best !== this.followed) this.follow(standing.best!);
      else if (!this.step(workLimit)) break;
    }
    standing.raise(engine.isRefuted ? Infinity : budget.step * engine.trail.rootLow[model.objective]!);
  }

  private step(workLimit: number): boolean {
    const { engine } = this;
    const outcome = engine.propagate(workLimit);
    if (outcome === "paused") return false;

    if (outcome === "conflict" || !this.proceed()) {
      this.conflicts++;
      engine.resolve();
    }
    return engine.trail.work <= workLimit;
  }

  /** From a stable state. False on a conflict. */
  private proceed(): boolean {
    const { trail } = this.engine;
    const { objective } = this.parts.model;
    if (this.conflicts >= this.restartAt || trail.rootLow[objective]! > this.target) this.restart();
    else if (trail.level === 0 && this.target < trail.high(objective))
      trail.decide(objective ^ 1, 1 - this.target);
    else return this.parts.branching.decide() || this.complete();
    return true;
  }

  private follow(plan: Plan): void {
    const { engine, parts } = this;
    this.followed = plan;
    engine.backtrack(0);
    parts.branching.follow(inChainOrder(plan, parts.chains));
    parts.budget.lowerTo(this.standing.cost - 1);
    engine.wakeAll();

    engine.trail.work += 10 * plan.starts.length;
  }

  private restart(): void {
    const { engine, standing } = this;
    const { clauses, trail } = engine;
    const { model, budget } = this.parts;
    engine.backtrack(0);
    if (clauses.learned > this.mostLearned || clauses.learnedSize > MOST_LEARNED_SIZE) {
      clauses.reduce();
      this.mostLearned += FIRST_LEARNED / 20;
    }
    const bound = Math.max(trail.low[model.objective]!, Math.floor(standing.bound / budget.step));
    const probe = this.probes.next(bound, trail.high(model.objective), this.conflicts, trail.work);
    this.target = probe?.target ?? Infinity;
    engine.thoroughLevel = probe ? 1 : 0;
    if (!probe) this.restartLength *= RESTART_GROWTH;
    this.restartAt = this.conflicts + (probe?.conflicts ?? Math.floor(this.restartLength));
  }

  /** With every Boolean decided: offers the cheapest times, or branches on a rule that they break. */
  private complete(): boolean {
    const { model, orders, branching, breaks, timing } = this.parts;
    const { low } = this.engine.trail;
    if (timing && !timing.solve()) return false;

    const times = timing?.times() ?? low;
    if (timing && breaks.some((one) => one.branch(times))) return true;
    for (const [resource, { capacity }] of model.project.resources.entries()) {
      const crowd = capacity > 1 && crowdOf(model, resource, times);
      if (crowd) return relieve(model, orders, crowd, (first, second) => branching.merit(first, second));
    }
    this.probes.notePlan();
    this.restartAt = 0;
    this.standing.offer({
      starts: new Int32Array(model.tasks.map(({ start }) => times[start]!)),
      modes: new Int32Array(model.modes.map((modes) => modes.findIndex((mode) => low[mode] === 1))),
    });
    return true;
  }
}
