// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the order in lanes. It sweeps through the plan, and
// spends most of its moves where delay has a price.
import { pick, type Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Lanes } from "./lanes.js";
import { FAR } from "../layout.js";
import { Mover } from "./mover.js";
import { Moves } from "./moves.js";
import type { Paced } from "../pace.js";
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
/** An activity whose delay does not matter gets one move in so many. */
const IDLE_ODDS = 6;
const MELTING_STEPS = 12;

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

  /** Cools the best plan down to nothing within the given work. If it misses deadlines, repairs it instead. */
  *round(work: number): Paced {
    const { record, trial, random } = this;
    const { layout, pace } = record;
    if (record.best.overrun > 0) return yield* this.repair(work);

    const variety = (): number => (this.rounds < 2 ? 1 : 2 ** (random(5) - 2));
    const margin = Math.ceil(variety() * layout.meanDuration);
    const effort = Math.min(1, work / layout.size / WORK_FOR_FULL_HEAT);
    const heat = variety() * effort * HEAT[layout.project.objective] * layout.meanDuration * this.meanCost;
    this.rounds++;

    let { plan } = record.best;
    let upkeep = 0;
    for (const end = pace.spent + work; pace.spent < end;) {
      const list = this.load(plan, margin);
      const temperature = heat * ((end - pace.spent) / work) ** 2;
      const until = pace.spent + Math.max(WORK_BETWEEN_LOADS * layout.size, 4 * upkeep);
      while (this.sweep(list, temperature, until, 0)) yield;
      ({ plan } = yield* record.submit(trial.plan));
      upkeep = pace.spent - until;
    }
  }

  /** Descends over the whole plan while many deadlines are missed, and else melts and cools what leads up to one. */
  private *repair(work: number): Paced {
    const { record, trial, random } = this;
    const { layout, pace } = record;
    // In lanes a late activity pushes the pinned ones behind it, so the overrun of the best plan is no measure yet.
    let current = { ...record.best, overrun: Infinity };
    let descends = true;
    for (const end = pace.spent + work; pace.spent < end && record.best.overrun > 0;) {
      const list = this.load(current.plan, 0);
      const misses = [...list.keys()].filter(
        (place) => trial.end[list[place]!]! > layout.deadline[list[place]!]!,
      );

      if (misses.length > 0 && descends) {
        const until = pace.spent + WORK_BETWEEN_LOADS * layout.size;
        while (this.sweep(list, 0, until, this.penalty / 2)) yield;
      } else if (misses.length > 0) {
        const place = pick(misses, random);
        const reach = 32 << random(4);
        yield* this.melt(list.subarray(Math.max(0, place - reach), place + reach / 4));
      }

      const next = yield* record.submit(trial.plan);
      descends = (descends && next.overrun < 0.9 * current.overrun) || random(misses.length + 1) > 4;
      if (next.overrun <= current.overrun || random(16) === 0) current = next;
    }
  }

  private *melt(stretch: Int32Array): Paced {
    const { layout, pace } = this.record;
    const heat = (this.penalty * layout.meanDuration) / (2 << this.random(5));
    for (let step = MELTING_STEPS - 1; step >= 0; step--) {
      const until = pace.spent + WORK_BETWEEN_LOADS * stretch.length;
      while (this.sweep(stretch, heat * (step / MELTING_STEPS) ** 2, until, -1)) yield;
    }
  }

  private load(plan: Plan, margin: number): Int32Array {
    const list = this.record.layout.listOf(plan);
    this.trial.load(plan, list, this.aimFor(margin));
    this.mover.noteLoaded(list);
    return list;
  }

  /** Mostly passes over activities whose price is no more than `trifle`. True if it paused before the end. */
  private sweep(list: Int32Array, temperature: number, until: number, trifle: number): boolean {
    const { trial, random } = this;
    const { pace } = this.record;
    while (pace.spent < until) {
      if (pace.tires(20)) return true;
      this.cursor = (this.cursor + random(2)) % list.length;
      const activity = list[this.cursor]!;
      if (Math.abs(trial.price[activity]!) <= trifle && random(IDLE_ODDS) > 0) continue;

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
