// The searches for a schedule where schedules are rare: a climb for long runs, a scout for goals of many parts, and a
// widening beam that keeps nodes at random, for models in which whatever looks promising is a dead end.
import type { Random } from "../../machine/random.js";
import type { Incumbent } from "../incumbent.js";
import { PricedSearch } from "../priced-search.js";
import { Scout } from "../scout.js";
import { Beam } from "./beam.js";
import { Climb } from "./climb.js";
import { drawFraction } from "./odds.js";
import { adviceOf, byBound } from "./order.js";
import type { Setting } from "./setting.js";

/** A climb is brisk while it has explored no more than so many nodes for each step of its depth. */
const BRISK_PACE = 100;
/** The one that is doing well explores so many nodes for each of the others'. */
const FAVOUR = 16;
/** An estimate takes time for each process, and seekers ask for one after as many steps as there are so many of those. */
const PROCESSES_PER_STEP = 16;

export class Seekers {
  private readonly climb: Climb;
  /** The climb's is the first. */
  private readonly searches: readonly PricedSearch[];
  /** The one that last found a better schedule. */
  private finder: PricedSearch | undefined;
  private turn = 0;

  constructor(
    setting: Setting,
    private readonly incumbent: Incumbent,
    random: Random,
  ) {
    const { problem, compiled } = setting;
    const search = (): PricedSearch =>
      new PricedSearch(setting, incumbent, Math.ceil(compiled.processes / PROCESSES_PER_STEP));
    const [climbing, scouting, roaming] = (this.searches = [search(), search(), search()] as const);
    climbing.start((this.climb = new Climb(climbing.tree, adviceOf(problem) ?? byBound, random)));
    scouting.start(new Scout(scouting.tree, problem.goal, compiled));
    roaming.start(new Beam(roaming.tree, () => drawFraction(random)));
  }

  get explored(): number {
    return this.searches.reduce((sum, { explored }) => sum + explored, 0);
  }

  get bytes(): number {
    return this.searches.reduce((sum, { bytes }) => sum + bytes, 0);
  }

  /** The work that they deserve for each unit of the proof's: 1, unless one of them is doing well. */
  get share(): number {
    return this.round / this.searches.length;
  }

  /** The nodes in which each has had its turn. */
  private get round(): number {
    return this.searches.length + (this.favourite() === undefined ? 0 : FAVOUR - 1);
  }

  /** Explores one node. */
  advance(): void {
    const { incumbent } = this;
    const before = incumbent.best;
    const search = this.searches[this.turn++ % this.round] ?? this.favourite()!;
    search.advance();
    if (incumbent.best !== before && before !== undefined) this.finder = search;
  }

  private favourite(): PricedSearch | undefined {
    const climbing = this.searches[0]!;
    if (this.incumbent.best !== undefined) return this.finder;
    return climbing.explored <= BRISK_PACE * this.climb.deepest ? climbing : undefined;
  }
}
