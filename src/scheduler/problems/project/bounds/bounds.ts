// Lower bounds on the cost of any plan, the cheapest first.
import { FAR, Layout, mirrorOf } from "../layout.js";
import { methodOf, type Pace, type Paced } from "../pace.js";
import { costOfEnd, type Project } from "../project.js";
import type { Method, Standing } from "../standing.js";
import { balancedPools } from "./balance.js";
import { costGrainOf } from "../grain.js";
import { headsOf, type Heads } from "./heads.js";
import { Pools, type Pool } from "./pools.js";
import { relaxationOf } from "./relaxation.js";
import { Workload } from "./workload.js";

/** For the sets that single activities choose from, of which there may be as many as activities. */
const WORK_FOR_CHOICES = 60e6;

export function lowerBounds(standing: Standing): Method {
  return methodOf(
    function* (pace) {
      const layout = new Layout(standing.project);
      if (pace.tires(layout.weight)) yield;
      if (layout.size > 0) yield* new Bounds(standing, layout, pace).all();
    },
    () => standing.isSettled,
  );
}

/** Only what comes after each activity, with the end of the plan as time 0. */
function aftermathOf(project: Project): Project {
  const { activities, resources } = mirrorOf(project);
  return {
    objective: "makespan",
    activities: activities.map((activity) => ({ ...activity, release: 0 })),
    resources: resources.map(({ capacity }) => ({ capacity, unavailable: [] })),
  };
}

class Bounds {
  private readonly project: Project;
  private readonly grain: number;
  private readonly pools: Pools;

  constructor(
    private readonly standing: Standing,
    private readonly layout: Layout,
    private readonly pace: Pace,
  ) {
    this.project = standing.project;
    this.grain = costGrainOf(this.project);
    this.pools = new Pools(this.project);
  }

  *all(): Paced {
    const { layout, pace, pools, project } = this;
    let latestEnds: Float64Array = new Float64Array(layout.size).fill(FAR);
    this.alone(yield* headsOf(layout, pace), latestEnds);

    const heads = yield* headsOf(layout, pace, pools);
    if (layout.deadline.some((time) => time < FAR)) {
      const { starts } = yield* this.backwards(mirrorOf(project));
      latestEnds = starts.map((time) => -time);
      yield* this.workloads(heads, starts, 0, (lateness) => lateness > 0 && this.raise(Infinity));
    }
    this.alone(heads, latestEnds);

    if (project.objective === "makespan") {
      const { starts: tails } = yield* this.backwards(aftermathOf(project));
      this.raise(tails.reduce((most, tail, activity) => Math.max(most, heads.ends[activity]! + tail), 0));
      yield* this.workloads(heads, tails, undefined, (bound) => this.raise(bound));
      return;
    }

    const relaxation = yield* relaxationOf(this.standing, { earliestStarts: heads.starts, latestEnds }, pace);
    yield* relaxation.run();
  }

  private raise(bound: number): void {
    this.standing.raise(this.grain * Math.ceil(bound / this.grain));
  }

  private *backwards(mirror: Project): Paced<Heads> {
    const layout = new Layout(mirror);
    if (this.pace.tires(layout.weight)) yield;
    return yield* headsOf(layout, this.pace, this.pools);
  }

  /** What each activity costs at best within its own window. */
  private alone({ ends }: Heads, latestEnds: Float64Array): void {
    let bound = 0;
    this.project.activities.forEach(({ due, deadline }, activity) => {
      const [earliest, latest] = [ends[activity]!, Math.min(deadline, latestEnds[activity]!)];
      if (earliest > latest) bound = Infinity;
      else if (this.project.objective === "makespan") bound = Math.max(bound, earliest);
      else if (due) bound += costOfEnd(due, Math.max(earliest, Math.min(latest, due.time)));
    });
    this.raise(bound);
  }

  /** Reports bounds on the latest `end + tail`. Weights are sought for the given finish, or else for the bound. */
  private *workloads(
    heads: Heads,
    tails: Float64Array,
    finish: number | undefined,
    report: (bound: number) => unknown,
  ): Paced {
    const { layout, pace, pools } = this;
    const workload = new Workload(this.project, pools, heads.starts, tails, pace);
    function* bound(some: readonly Pool[], until = Infinity): Paced {
      for (const pool of some) {
        if (pace.spent > until) return;
        report(workload.boundOn(pool));
        pace.explored++;
        if (pace.tires()) yield;
      }
    }

    yield* bound(pools.main);
    if (layout.duration.length === layout.size) return;
    const rooms = pools.users.map((_, resource) => workload.roomOn(resource, finish ?? this.standing.bound));
    yield* bound(yield* balancedPools(layout, rooms, pace));
    yield* bound(pools.choices, pace.spent + WORK_FOR_CHOICES);
  }
}
