// What joins a proof that takes long. A climb and a scout seek a first schedule, and then the best one is improved. Each
// gets the more attention the better it is doing.
import { quicklySeeded } from "../../machine/random.js";
import type { Incumbent } from "../incumbent.js";
import { PricedSearch } from "../priced-search.js";
import { Scout } from "../scout.js";
import { Climb } from "./climb.js";
import { Improver } from "./improver.js";
import { adviceOf, byBound } from "./order.js";
import type { Proof } from "./proof.js";
import type { Setting } from "./setting.js";

/** A climb is doing well while it has explored no more than so many nodes for each step of its depth. */
const BRISK_PACE = 40;
/** For each node of the proof, and for each of the scout's, a climb that is doing well explores so many. */
const BRISK_SHARE = 6;
/** The improver is doing well until its effort is so many times that of its last success, or of its first nodes. */
const HOPE = { factor: 3, nodes: 2000 };
/** Once there is a schedule, the portfolio explores so many nodes for each of the proof's. */
const SHARE = { least: 1 / 5, most: 4 };
/**
 * That share rises by one for so many nodes of the proof, whose beam grows slower and whose end grows less likely: while
 * the improver is doing well, and otherwise.
 */
const RISE = { well: 10_000, otherwise: 100_000 };
const WEIGHING_PERIOD = 64;

export class Portfolio {
  private readonly improver: Improver;
  /** Only where the proof has found no schedule by itself. */
  private readonly seekers: { climb: Climb; climbing: PricedSearch; scouting: PricedSearch } | undefined;
  private turn = 0;

  constructor(
    setting: Setting,
    private readonly incumbent: Incumbent,
    seed: number,
  ) {
    const { problem, compiled } = setting;
    const random = quicklySeeded(seed);
    this.improver = new Improver(setting, incumbent, random);
    if (incumbent.best !== undefined) return;

    const [climbing, scouting] = [new PricedSearch(setting, incumbent), new PricedSearch(setting, incumbent)];
    const climb = new Climb(climbing.tree, adviceOf(problem) ?? byBound, random);
    climbing.start(climb);
    scouting.start(new Scout(scouting.tree, problem.goal, compiled));
    this.seekers = { climb, climbing, scouting };
  }

  get explored(): number {
    return this.improver.explored + this.ofSeekers(({ explored }) => explored);
  }

  /**
   * Gives the step of a joint search, which explores one node. When there is a schedule and the searches hold
   * `mostBytes`, only the improver goes on, which needs no more. The step is false once that has then failed for as many
   * nodes as the proof had.
   */
  beside(proof: Proof, mostBytes: number): () => boolean {
    const { improver, incumbent } = this;
    let allowance = 0;
    let fullSince: number | undefined;

    return () => {
      if (fullSince !== undefined) {
        improver.advance();
        return improver.effort - Math.max(improver.lastSuccess, fullSince) < proof.explored;
      }
      if (allowance > 0) {
        allowance--;
        this.advance();
        return true;
      }

      proof.advance();
      allowance += this.shareAfter(proof.explored);
      if (proof.explored % WEIGHING_PERIOD !== 0 || incumbent.best === undefined) return true;
      if (proof.bytes + this.ofSeekers(({ bytes }) => bytes) > mostBytes) fullSince = improver.effort;
      return true;
    };
  }

  private get isImproving(): boolean {
    const { effort, lastSuccess } = this.improver;
    return effort < HOPE.factor * Math.max(lastSuccess, HOPE.nodes);
  }

  private get climbShare(): number {
    const { seekers } = this;
    return seekers && seekers.climbing.explored <= BRISK_PACE * seekers.climb.deepest ? BRISK_SHARE : 1;
  }

  /** How many nodes it deserves for the next one of a proof that has explored so many. */
  private shareAfter(proved: number): number {
    if (this.incumbent.best === undefined) return 1 + this.climbShare;
    return Math.min(SHARE.most, SHARE.least + proved / (this.isImproving ? RISE.well : RISE.otherwise));
  }

  /** Where schedules are rare, the improver may find none nearby. The seekers then keep half of the nodes. */
  private advance(): void {
    const { seekers, improver } = this;
    const hasSchedule = this.incumbent.best !== undefined;
    const turn = this.turn++ % (hasSchedule ? 4 : 1 + this.climbShare);
    if (seekers === undefined || (hasSchedule && (turn >= 2 || this.isImproving))) improver.advance();
    else (turn === 0 ? seekers.scouting : seekers.climbing).advance();
  }

  private ofSeekers(measure: (search: PricedSearch) => number): number {
    const { seekers } = this;
    return seekers ? measure(seekers.climbing) + measure(seekers.scouting) : 0;
  }
}
