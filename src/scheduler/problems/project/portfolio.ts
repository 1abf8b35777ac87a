// Lets the methods for a project take turns, with more turns for those that have lately brought something.
import type { TimedStep } from "../../../automata/trace.js";
import type { Specialist } from "../../problem.js";
import { lowerBounds } from "./bounds/bounds.js";
import { compacted } from "./dispatch/compaction.js";
import { listSearch } from "./dispatch/list-search.js";
import type { Plan, Project } from "./project.js";
import { prover } from "./prover/prover.js";
import { refuter } from "./prover/refuter.js";
import { Standing, type Method } from "./standing.js";
import { tabuSearch } from "./tabu/tabu.js";

interface Member {
  /** Called at its first turn, which an easy project never comes to. */
  readonly make: () => Method | undefined;
  readonly share: number;
  method?: Method | undefined;
  /** The member that is due first has the turn. One that has nothing more to give is never due. */
  due: number;
  /** 1 after a turn that brought something, and then less and less. */
  success: number;
}

/** Success multiplies a member's share by up to this. */
const REWARD = 3;
const FADING = 0.98;
/** With this many activities a proof is worth as much time as better plans are. */
const PROVABLE = 200;

export class Portfolio implements Specialist {
  private readonly standing: Standing;
  private readonly members: readonly Member[];

  constructor(
    project: Project,
    seed: number,
    private readonly runOf: (plan: Plan) => TimedStep[],
  ) {
    const standing = (this.standing = new Standing(project));
    const proofShare = Math.min(3, Math.max(1 / 10, (PROVABLE / project.activities.length) ** 1.5));
    const member = (make: Member["make"], share: number, due: number): Member => ({
      make,
      share,
      due,
      success: 0,
    });
    this.members = [
      member(() => lowerBounds(standing), 1, 0),
      member(() => tabuSearch(standing, seed) ?? listSearch(standing, seed), 1, 0),
      member(() => refuter(standing, seed), 1, 1),
      member(() => prover(standing, seed), proofShare, 3 / proofShare),
    ];
  }

  get cost(): number | undefined {
    return this.standing.best && this.standing.cost;
  }

  get bound(): number {
    return this.standing.bound;
  }

  get explored(): number {
    return this.members.reduce((sum, { method }) => sum + (method?.explored ?? 0), 0);
  }

  get stored(): number {
    return this.members.reduce((sum, { method }) => sum + (method?.stored ?? 0), 0);
  }

  advance(): boolean {
    const { standing } = this;
    const { cost, bound } = standing;
    const member = this.members.reduce((first, other) => (other.due < first.due ? other : first));
    if (member.due === Infinity)
      throw new Error("every method has given up on a project that is not settled");

    member.method ??= member.make();
    const goesOn = member.method?.advance() ?? false;
    member.success = standing.cost < cost || standing.bound > bound ? 1 : member.success * FADING;
    member.due += goesOn ? 1 / (member.share * (1 + (REWARD - 1) * member.success)) : Infinity;
    return !standing.isSettled;
  }

  run(): TimedStep[] {
    const { standing } = this;
    const plan = compacted(standing.project, standing.best!);
    standing.offer(plan);
    return this.runOf(plan);
  }
}
