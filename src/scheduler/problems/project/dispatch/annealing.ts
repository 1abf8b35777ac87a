// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the order in lanes. It sweeps through the plan, and
// spends most of its moves where delay has a price.
import type { Random } from "../../../../machine/random.js";
import { Lanes } from "./lanes.js";
import { FAR } from "./layout.js";
import { Mover } from "./mover.js";
import { Moves } from "./moves.js";
import type { Paced } from "./pace.js";
import type { Record } from "./record.js";
import { Trial, type Aim } from "./trial.js";

/** Work for each activity between two loadings, which renew slots, prices and times. */
const WORK_BETWEEN_LOADS = 4000;
/** First temperatures, in the cost of one activity being late by a mean duration. */
const HEAT = { makespan: 0.1, due: 0.4 };
/** With less work than this for each activity there is no time to recover from that heat. */
const WORK_FOR_FULL_HEAT = 200_000;
/** Of the mean late cost. Time saved on a resource is of use sooner or later, even where nothing gains at once. */
const BUSY_SHARE = 0.3;
// An activity whose delay does not matter gets one move in so many.
const IDLE_ODDS = 6;
const IDLE_ODDS_IN_REPAIR = 64;

export class Annealing {
  private readonly trial: Trial;
  private readonly mover: Mover;
  private readonly moves: Moves;
  /** For each activity. For a makespan, the last ones have 1. */
  private readonly lateCost: Float64Array;
  private readonly meanCost: number;
  private readonly penalty: number;
  private cursor = 0;
  private rounds = 0;

  constructor(
    private readonly record: Record,
    private readonly random: Random,
  ) {
    const { layout, pace } = record;
    this.trial = new Trial(new Lanes(layout), pace);
    this.mover = new Mover(this.trial, random);
    this.moves = new Moves(this.trial, this.mover, random);

    const { first } = layout.behind;
    const isLast = (activity: number): boolean => first[activity] === first[activity + 1];
    this.lateCost = layout.lateCost.map((cost, activity) =>
      layout.project.objective === "due" ? cost : Number(isLast(activity)),
    );
    const costs = this.lateCost
      .map((cost, activity) => Math.max(cost, layout.earlyCost[activity]!))
      .filter(Boolean);
    const total = costs.reduce((sum, cost) => sum + cost, 0);
    this.meanCost = total / costs.length || 1;
    this.penalty = 4 * (total + this.meanCost);
  }

  /** Cools the best plan down to nothing within the given work. If that missed deadlines, it stops once they are met. */
  *round(work: number): Paced {
    const { record, trial, random } = this;
    const { layout, pace } = record;
    const isRepair = record.best.overrun > 0;
    const variety = (): number => (this.rounds < 2 ? 1 : 2 ** (random(5) - 2));
    const margin = Math.ceil(variety() * layout.meanDuration);
    const unit = layout.meanDuration * (isRepair && this.rounds % 2 ? this.penalty : this.meanCost);
    const heat =
      variety() *
      HEAT[layout.project.objective] *
      unit *
      Math.min(1, work / layout.size / WORK_FOR_FULL_HEAT);
    this.rounds++;

    let { plan } = record.best;
    let upkeep = 0;
    for (const end = pace.spent + work; pace.spent < end && isRepair === record.best.overrun > 0;) {
      const list = layout.listOf(plan);
      trial.load(plan, list, this.aimFor(margin));
      this.mover.noteLoaded(list);

      const temperature = heat * ((end - pace.spent) / work) ** 2;
      const until = pace.spent + Math.max(WORK_BETWEEN_LOADS * layout.size, 4 * upkeep);
      while (this.sweep(list, temperature, until, isRepair)) yield;
      ({ plan } = yield* record.submit(trial.plan));
      upkeep = pace.spent - until;
    }
  }

  /** True if it paused before the end. */
  private sweep(list: Int32Array, temperature: number, until: number, isRepair: boolean): boolean {
    const { trial, random } = this;
    const { pace } = this.record;
    const trifle = isRepair ? this.penalty / 2 : 0;
    const odds = isRepair ? IDLE_ODDS_IN_REPAIR : IDLE_ODDS;

    while (pace.spent < until) {
      if (pace.tires(20)) return true;
      if (random(2)) this.cursor = (this.cursor + 1) % list.length;
      const activity = list[this.cursor]!;
      if (Math.abs(trial.price[activity]!) <= trifle && random(odds) > 0) continue;

      pace.explored++;
      pace.spent += 150;
      if (this.moves.make(activity)) trial.judge(-temperature * Math.log((1 + random(2 ** 20)) / 2 ** 20));
      else trial.undo();
    }
    return false;
  }

  /** The makespan is flat almost everywhere. In its place, each last activity pays for ending after a nearer goal. */
  private aimFor(margin: number): Aim {
    const { layout, standing, best } = this.record;
    const goal = best.overrun > 0 ? FAR : Math.max(standing.bound, best.cost - margin);
    return {
      due: layout.project.objective === "due" ? layout.due : new Float64Array(layout.size).fill(goal),
      lateCost: this.lateCost,
      penalty: this.penalty,
      busyCost: BUSY_SHARE * this.meanCost,
    };
  }
}
