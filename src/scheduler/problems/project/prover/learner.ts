// Solves any project by lazy clause generation over start times and orders (Ohrimenko, Stuckey and Codish,
// Propagation via Lazy Clause Generation, 2009).
import type { Project } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { WORK_OF_A_TURN, type Effort } from "./effort.js";
import { Model } from "./model.js";
import { searchOf, type Options, type Search } from "./search.js";

/** Pairs that may need an order. Each takes about half a kilobyte. */
const MOST_PAIRS = 300_000;

/** Nothing if the project is too large. */
export function learner(standing: Standing, seed: number, options: Options): Method | undefined {
  return sizeOf(standing.project) > MOST_PAIRS ? undefined : new Learner(standing, seed, options);
}

/** In pairs. One that depends on modes, or has a changeover, counts for more. */
function sizeOf({ activities, resources }: Project): number {
  const users = resources.map(() => ({ all: 0, large: 0, optional: 0 }));
  let size = 0;
  for (const { modes, after } of activities) {
    const counts = new Map<number, number>();
    for (const { uses } of modes) {
      size += 2 + 2 * uses.length;
      for (const { resource, amount } of uses) {
        if (!counts.has(resource) && 2 * amount > resources[resource]!.capacity) users[resource]!.large++;
        counts.set(resource, (counts.get(resource) ?? 0) + 1);
      }
    }
    for (const [resource, count] of counts) {
      users[resource]!.all++;
      if (count < modes.length) users[resource]!.optional++;
    }
    size += after.length / 4;
  }
  return users.reduce((sum, { all, large, optional }, resource) => {
    const weight = 1 + (2 * optional) / Math.max(1, all) + (resources[resource]!.changeovers ? 1 : 0);
    return sum + weight * large * (all - large / 2) + all ** 2 / 100;
  }, size);
}

class Learner implements Method {
  private readonly model: Model;
  private readonly building: Effort<Search>;
  private search: Search | undefined;

  constructor(
    private readonly standing: Standing,
    seed: number,
    options: Options,
  ) {
    this.model = new Model(standing.project);
    this.building = searchOf(standing, this.model, seed, options);
  }

  get explored(): number {
    return this.search?.conflicts ?? 0;
  }

  get stored(): number {
    return this.model.engine.clauses.learned;
  }

  advance(): boolean {
    const { standing } = this;
    const { engine } = this.model;
    const workLimit = engine.trail.work + WORK_OF_A_TURN;
    while (!this.search && !standing.isSettled && engine.trail.work <= workLimit) {
      const step = this.building.next();
      if (step.done) this.search = step.value;
      else engine.trail.work += step.value;
      if (engine.isRefuted) standing.raise(Infinity);
    }
    this.search?.run(workLimit);
    return !standing.isSettled && !engine.isFull;
  }
}
