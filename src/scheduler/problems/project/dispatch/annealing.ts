// Simulated annealing (Kirkpatrick, Gelatt and Vecchi, 1983) on the order in lanes. It sweeps through the plan, and
// spends most of its moves where delay has a price.
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import { Lanes } from "./lanes.js";
import { FAR } from "./layout.js";
import { Mover } from "./mover.js";
import { Moves } from "./moves.js";
import type { Paced } from "./pace.js";
import { isBetter, type Rated, type Record } from "./record.js";
import { Trial, type Aim } from "./trial.js";

const T = (name: string, value: number): number => Number((globalThis as any).TUNE?.[name] ?? value);

/** Work for each activity between two loadings, which renew slots, prices and times. */
const WORK_BETWEEN_LOADS = 4000;

export class Annealing {
  private readonly trial: Trial;
  private readonly mover: Mover;
  private readonly moves: Moves;
  private cursor = 0;
  private rounds = 0;

  constructor(
    private readonly record: Record,
    private readonly random: Random,
  ) {
    this.trial = new Trial(new Lanes(record.layout), record.pace);
    this.mover = new Mover(this.trial, random);
    this.moves = new Moves(this.trial, this.mover, random);
  }

  /** Cools from a temperature down to nothing within the given work, beginning with the best plan. */
  *round(work: number): Paced {
    const { record, trial } = this;
    const { layout, pace } = record;
    const began = pace.spent;
    const usual = layout.project.objective === "makespan" ? T("heatm", 0.1) : T("heat", 0.4);
    const heat =
      usual * Math.min(1, work / layout.size / 200_000) * (this.rounds < 2 ? 1 : 2 ** (this.random(4) - 1));
    let current: Rated = record.best;
    this.rounds++;

    while (pace.spent < began + work) {
      const aim = this.aimFor(record.best);
      const unit = layout.meanDuration * this.meanCostIn(aim);
      const temperature = unit * heat * (1 - (pace.spent - began) / work) ** 2;
      const list = layout.listOf(current.plan);
      trial.load(current.plan, list, aim);
      this.mover.noteLoaded(list);

      const until = pace.spent + T("load", WORK_BETWEEN_LOADS) * layout.size * (layout.hasEarlyCosts ? 2 : 1);
      while (this.sweep(list, temperature, until)) yield;
      current = yield* record.submit(trial.plan);
    }
  }

  /** True if it paused before the end. */
  private sweep(list: Int32Array, temperature: number, until: number): boolean {
    const { trial, random } = this;
    const { pace } = this.record;
    const idle = T("idle", 4);
    while (pace.spent < until) {
      if (pace.tires(20)) return true;
      if (random(2)) this.cursor = (this.cursor + 1) % list.length;
      const activity = list[this.cursor]!;
      if (trial.price[activity] === 0 && random(idle) > 0) continue;

      pace.explored++;
      pace.spent += 150;
      const tolerance = -temperature * Math.log((1 + random(2 ** 20)) / 2 ** 20);
      if (this.moves.make(activity)) trial.judge(tolerance);
      else trial.undo();
    }
    return false;
  }

  private meanCostIn({ lateCost }: Aim): number {
    const { earlyCost } = this.record.layout;
    let sum = 0;
    let count = 0;
    lateCost.forEach((late, activity) => {
      sum += Math.max(late, earlyCost[activity]!);
      if (late + earlyCost[activity]! > 0) count++;
    });
    return count > 0 ? sum / count : 1;
  }

  /** The makespan is flat almost everywhere. In its place, each last activity pays for ending after a nearer goal. */
  private aimFor(best: Rated): Aim {
    const { layout, standing } = this.record;
    const { size, behind, meanDuration } = layout;
    let { due, lateCost } = layout;
    if (layout.project.objective === "makespan") {
      const goal = Math.max(standing.bound, best.cost - Math.ceil(T("margin", 0.5) * meanDuration));
      due = new Float64Array(size).fill(best.overrun > 0 ? FAR : goal);
      lateCost = due.map((_, activity) => (behind.first[activity] === behind.first[activity + 1] ? 1 : 0));
    }
    const total = lateCost.reduce((sum, cost, activity) => sum + cost + layout.earlyCost[activity]!, 1);
    const aim = { due, lateCost, penalty: 4 * total, busyCost: 0 };
    return { ...aim, busyCost: T("busy", 0.3) * this.meanCostIn(aim) };
  }
}
