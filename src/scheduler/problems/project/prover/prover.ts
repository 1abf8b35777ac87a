// The exact method for a project. Clause learning does any project that fits in memory, and dynamic programming takes
// turns with it on small ones. Both see the project with its symmetries taken out.
import { successorsOf, type Plan } from "../project.js";
import { Standing, type Method } from "../standing.js";
import { learner } from "./learner.js";
import { sequencer } from "./sequence/sequencer.js";
import { Pooling, twinChainsOf } from "./symmetry.js";

/** Nothing if the project is too large. */
export function prover(standing: Standing, seed: number): Method | undefined {
  const pooling = new Pooling(standing.project);
  const { project } = pooling;
  const inner = new Standing(project);
  const chains = twinChainsOf(project, successorsOf(project.activities));
  const learning = learner(inner, seed, { chains });
  const sequencing = sequencer(inner, chains);
  // Learning is at its best where precedences bind the activities together.
  const waiting = project.activities.filter(({ after }) => after.length > 0).length;
  const repeats = 2 * waiting < project.activities.length ? [sequencing, sequencing] : [];
  const methods = [learning, sequencing, ...repeats].filter((method) => method !== undefined);
  return methods.length === 0 ? undefined : new Prover(standing, pooling, inner, methods);
}

class Prover implements Method {
  private active: Method[];
  private turns = 0;
  private known: Plan | undefined;

  constructor(
    private readonly standing: Standing,
    private readonly pooling: Pooling,
    private readonly inner: Standing,
    /** In the order of their turns. One may come more than once. */
    private readonly methods: readonly Method[],
  ) {
    this.active = [...methods];
  }

  get explored(): number {
    return [...new Set(this.methods)].reduce((sum, { explored }) => sum + explored, 0);
  }

  get stored(): number {
    return this.methods.reduce((sum, { stored = 0 }) => sum + stored, 0);
  }

  advance(): boolean {
    const { standing, pooling, inner, active } = this;
    if (standing.isSettled || active.length === 0) return false;
    if (standing.best !== this.known) inner.offer(pooling.pooled(standing.best!));
    inner.raise(standing.bound);

    const method = active[this.turns++ % active.length]!;
    if (!method.advance()) this.active = active.filter((other) => other !== method);

    if (inner.cost < standing.cost) standing.offer(pooling.unpooled(inner.best!));
    this.known = standing.best;
    standing.raise(inner.bound);
    return !standing.isSettled && this.active.length > 0;
  }
}
