// The exact method for a project: lazy clause generation over start times and orders (Ohrimenko, Stuckey and Codish,
// Propagation via Lazy Clause Generation, 2009).
import type { Project } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { Model } from "./model.js";
import { searchOf, type Search } from "./search.js";

/** About two milliseconds. */
const WORK_OF_A_TURN = 150_000;
/** Pairs that may need an order. Each takes about half a kilobyte. */
const MOST_PAIRS = 400_000;

/** Nothing if the project is too large. A plain prover leaves out all that only speeds it up, and checks the other. */
export function prover(standing: Standing, seed: number, isPlain = false): Method | undefined {
  return sizeOf(standing.project) > MOST_PAIRS ? undefined : new Prover(standing, seed, isPlain);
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
    const weight = 1 + optional / Math.max(1, all) + (resources[resource]!.changeovers ? 1 : 0);
    return sum + weight * large * (all - large / 2) + all ** 2 / 100;
  }, size);
}

class Prover implements Method {
  private readonly model: Model;
  private readonly building: Generator<void, Search>;
  private search: Search | undefined;

  constructor(
    private readonly standing: Standing,
    seed: number,
    isPlain: boolean,
  ) {
    this.model = new Model(standing.project);
    this.building = searchOf(standing, this.model, seed, isPlain);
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
      if (engine.isRefuted) standing.raise(Infinity);
      else this.search = this.building.next().value ?? undefined;
    }
    this.search?.run(workLimit);
    return !standing.isSettled;
  }
}
