// Large-neighbourhood search (Shaw, 1998): one narrow beam after another through the runs near the current route. It moves
// to any route that is no dearer, and now and then to one that is a little dearer than the best.
import { pick, type Random } from "../../machine/random.js";
import { Incumbent, type Route } from "../incumbent.js";
import { PricedSearch } from "../priced-search.js";
import { Neighbourhood } from "./neighbourhood.js";
import { drawBetween, drawFraction, drawWidth } from "./odds.js";
import { Precedences } from "./precedences.js";
import { PromptSweep } from "./prompt-sweep.js";
import { Roles } from "./roles.js";
import type { Setting } from "./setting.js";
import { Sweep } from "./sweep.js";

/** The mean share of the best cost by which a route may be dearer. */
const TOLERANCE = 0.005;
/** A beam is wider than the least only while it would explore no more than so many nodes. */
const WIDTH = { least: 4, nodes: 20_000 };
/** How often the free steps are all those after some point, and how often those of a few processes. */
const ODDS = { ending: 0.1, processes: 0.55 };
/** How often a sweep is prompt, where it can be. */
const PROMPT_ODDS = 0.85;
const SHORTEST_STRETCH = 8;
/** So many processes at most are set free, in a stretch that is so many times as long. */
const MOST_PROCESSES = 4;

export class Improver {
  /** The calls of `advance`: in all, and up to the last that found a better schedule. */
  effort = 0;
  lastSuccess = 0;

  private readonly search: PricedSearch;
  private readonly roles: Roles;
  /** What one beam has found. It begins as a stand-in, which any acceptable route improves on. */
  private readonly found: Incumbent;
  private standIn: Route | undefined;

  /** The incumbent's route when the latest beam began. */
  private best: Route | undefined;
  private current!: Route;
  private precedences!: Precedences;

  constructor(
    private readonly setting: Setting,
    private readonly incumbent: Incumbent,
    private readonly random: Random,
  ) {
    this.found = new Incumbent(setting.problem.goal, setting.compiled, setting.solver);
    // A neighbourhood tells apart what symmetry would take for the same.
    this.search = new PricedSearch({ ...setting, newRepresentatives: undefined }, this.found);
    this.roles = new Roles(setting);
  }

  get explored(): number {
    return this.search.explored;
  }

  /** Explores one node, or begins the next beam. Needs a schedule to improve. */
  advance(): void {
    const { incumbent } = this;
    this.effort++;
    const isBusy = this.standIn !== undefined && this.search.advance();
    const route = this.found.best === this.standIn ? undefined : this.found.best;
    if (route && incumbent.isImprovedBy(route.cost, route.attained)) {
      incumbent.best = route;
      this.lastSuccess = this.effort;
    }
    if (isBusy) return;

    const next = incumbent.best === this.best ? route : incumbent.best;
    if (next !== undefined) {
      this.current = next;
      this.precedences = new Precedences(next.path, this.setting.compiled, this.roles);
    }
    this.best = incumbent.best;
    this.begin(this.best!.cost);
  }

  private begin(bestCost: number): void {
    const { current, search, random } = this;
    const { meterRate, successors } = this.setting;
    const tolerated = Math.floor(bestCost * (1 - TOLERANCE * Math.log(1 - drawFraction(random))));
    this.found.best = this.standIn = {
      ...current,
      cost: Math.max(current.cost, tolerated) + 1,
      attained: true,
    };

    const width = drawWidth(WIDTH.least, WIDTH.nodes / (current.path.length + 1), random);
    const neighbourhood = new Neighbourhood(
      search.tree,
      this.precedences,
      this.drawFreeSteps(),
      successors.state.length,
    );
    const sweep =
      meterRate !== undefined && drawFraction(random) < PROMPT_ODDS
        ? new PromptSweep(search.tree, neighbourhood, width, random, meterRate, current.cost)
        : new Sweep(search.tree, neighbourhood, width, random);
    search.start(sweep, sweep);
  }

  /** For each step, and lastly for any further ones. */
  private drawFreeSteps(): boolean[] {
    const { random } = this;
    const { ownersAt } = this.precedences;
    const steps = ownersAt.length + 1;
    const between = (from: number, end: number): boolean[] =>
      Array.from({ length: steps }, (_, step) => step >= from && step < end);

    const kind = drawFraction(random);
    if (kind < ODDS.ending) return between(random(steps), steps);

    const isByProcess = kind < ODDS.ending + ODDS.processes;
    const stretch = Math.ceil(drawBetween(Math.min(steps, SHORTEST_STRETCH), steps, random));
    const length = isByProcess ? MOST_PROCESSES * stretch : stretch;
    const end = 1 + random(steps + length - 1);
    const free = between(end - length, end);
    const owners = ownersAt.slice(Math.max(0, end - length), end).flat();
    if (!isByProcess || owners.length === 0) return free;

    const chosen = Array.from({ length: 1 + random(MOST_PROCESSES) }, () => pick(owners, random));
    return free.map(
      (isWithin, step) => isWithin && (ownersAt[step]?.some((owner) => chosen.includes(owner)) ?? true),
    );
  }
}
