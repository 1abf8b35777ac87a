// Decides when a search has gone on for long enough to pay for a look at symmetry, and for how thorough a look.
import { enforce, type Watch } from "../../text/limits.js";
import { Effort } from "../estimates/effort.js";
import type { Setting } from "../orders/setting.js";
import { sizeOf } from "./size.js";

/** So much work is done before the first look, and so many times as much before each further one. */
const WORK = { first: 5000, growth: 8 };
/** The allowance of a look. A unit of work takes the search longer the more processes there are. */
const STEPS = { least: 150_000, perWork: 4, perWorkAndProcess: 0.1, most: 10_000_000 };
/** The first look waits until it has so many steps for each edge and location, which is enough for plain models. */
const STEPS_PER_PART = 200;
const WATCH_PERIOD = 4096;

export class Lookout {
  /** The work after which to look next. */
  private due: number;
  private readonly stepsPerWork: number;
  private classes = 0;

  /** Its `setting` gains symmetry when some is found. */
  constructor(public setting: Setting) {
    const { processes } = setting.problem.network;
    const least = sizeOf(processes) * STEPS_PER_PART;
    this.stepsPerWork = STEPS.perWork + processes.length * STEPS.perWorkAndProcess;
    this.due =
      least > STEPS.most ? Infinity : Math.max(WORK.first, (least - STEPS.least) / this.stepsPerWork);
  }

  get isDue(): boolean {
    return this.setting.work.done >= this.due;
  }

  /** True if it has found more than any earlier look did, and so has a new `setting`. */
  async look(): Promise<boolean> {
    const { symmetryOf } = await import("./symmetry.js");
    const { setting } = this;
    const { problem, liveness } = setting;
    const allowance = Math.min(STEPS.most, STEPS.least + this.due * this.stepsPerWork);
    const effort = new WatchedEffort(allowance, setting.watch);
    const symmetry = symmetryOf(problem.network, problem.goal, liveness.tallies, effort);
    this.due = effort.fellShort && allowance < STEPS.most ? this.due * WORK.growth : Infinity;
    if (symmetry.length <= this.classes) return false;

    this.classes = symmetry.length;
    const { Representatives } = await import("./representatives.js");
    this.setting = { ...setting, newRepresentatives: () => new Representatives(setting, symmetry) };
    return true;
  }
}

/** A limit ends a long look as it does the search. */
class WatchedEffort extends Effort {
  private calls = 0;

  constructor(
    allowance: number,
    private readonly watch: Watch,
  ) {
    super(allowance);
  }

  override spend(steps: number): void {
    if (++this.calls % WATCH_PERIOD === 0) enforce(this.watch);
    super.spend(steps);
  }
}
