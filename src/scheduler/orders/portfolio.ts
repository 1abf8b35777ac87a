// What joins a proof that takes long: seekers if it has found no schedule by itself, and an improver once there is one.
// They get the more attention the better they are doing.
import { quicklySeeded } from "../../machine/random.js";
import type { Incumbent } from "../incumbent.js";
import { Improver } from "./improver.js";
import type { Proof } from "./proof.js";
import { Seekers } from "./seekers.js";
import type { Setting } from "./setting.js";

/** A search is doing well until its effort is so many times that of its last success, or of its first nodes. */
const HOPE = { factor: 3, nodes: 2000 };
/** Once there is a schedule, the portfolio may do so many times the proof's work. */
const SHARE = { least: 1 / 5, most: 4 };
/**
 * That share rises by one for so many nodes of the proof, whose beam grows slower and whose end grows less likely: while
 * the portfolio is doing well, and otherwise.
 */
const RISE = { well: 20_000, otherwise: 300_000 };
/** Where schedules are rare, an improver that finds none nearby keeps one node in so many. */
const FAILING_PERIOD = 4;
const WEIGHING_PERIOD = 64;

export class Portfolio {
  private readonly improver: Improver;
  private readonly seekers: Seekers | undefined;
  /** The calls of `advance`: in all, and up to the last that found a better schedule. */
  private effort = 0;
  private lastSuccess = 0;

  constructor(
    private readonly setting: Setting,
    private readonly incumbent: Incumbent,
    seed: number,
  ) {
    const random = quicklySeeded(seed);
    this.improver = new Improver(setting, incumbent, random);
    this.seekers = incumbent.best === undefined ? new Seekers(setting, incumbent, random) : undefined;
  }

  get explored(): number {
    return this.improver.explored + (this.seekers?.explored ?? 0);
  }

  /**
   * Gives the step of a joint search, which explores one node. When there is a schedule and the searches hold
   * `mostBytes`, only the improver goes on, which needs no more. The step is false once that has then failed for as many
   * nodes as the proof had.
   */
  beside(proof: Proof, mostBytes: number): () => boolean {
    const { improver, incumbent, seekers } = this;
    const { work } = this.setting;
    let allowance = 0;
    let fullSince: number | undefined;

    return () => {
      if (fullSince !== undefined) {
        improver.advance();
        const fruitless = improver.effort - Math.max(improver.lastSuccess, fullSince);
        return fruitless < Math.max(proof.explored, HOPE.factor * HOPE.nodes);
      }

      const before = work.done;
      if (allowance > 0) {
        this.advance();
        allowance -= Math.max(1, work.done - before);
        return true;
      }

      proof.advance();
      allowance += (work.done - before) * this.shareAfter(proof.explored);
      if (proof.explored % WEIGHING_PERIOD !== 0 || incumbent.best === undefined) return true;
      if (proof.bytes + (seekers?.bytes ?? 0) > mostBytes) fullSince = improver.effort;
      return true;
    };
  }

  /** Beside a proof that has explored so many nodes. */
  private shareAfter(proved: number): number {
    if (this.seekers && this.incumbent.best === undefined) return this.seekers.share;
    const rise = isDoingWell(this.effort, this.lastSuccess) ? RISE.well : RISE.otherwise;
    return Math.min(SHARE.most, SHARE.least + proved / rise);
  }

  private advance(): void {
    const { seekers, improver, incumbent } = this;
    const before = incumbent.best;
    const isImproversTurn =
      ++this.effort % FAILING_PERIOD === 0 || isDoingWell(improver.effort, improver.lastSuccess);
    if (seekers === undefined || (before !== undefined && isImproversTurn)) improver.advance();
    else seekers.advance();
    if (incumbent.best !== before) this.lastSuccess = this.effort;
  }
}

function isDoingWell(effort: number, lastSuccess: number): boolean {
  return effort < HOPE.factor * Math.max(lastSuccess, HOPE.nodes);
}
