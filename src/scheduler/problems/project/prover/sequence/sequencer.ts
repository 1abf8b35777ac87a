// Solves small projects by ever broader beams. It is strong where learning is weak: sums of due costs, and changeovers.
import { endOf, type Project } from "../../project.js";
import type { Method, Standing } from "../../standing.js";
import { P } from "../engine/tune.js";
import { Beam, type Estimate } from "./beam.js";
import { MOVE } from "./layer.js";
import { Prizes } from "./prizes.js";
import { grainOf, Space, unitsOf } from "./space.js";
import { Workload } from "./workload.js";

/** About two milliseconds. */
const WORK_OF_A_TURN = 200_000;
const MOST_ACTIVITIES = { due: 120, makespan: 60 };
const MOST_MODES = 600;
const MOST_UNITS = 64;
/** Starts that an activity may try in order not to be early. */
const MOST_WAITS = 4000;
const MOST_BYTES = 100e6;
const MOST_BREADTH = 2 ** 16;

/** Nothing for a project that does not suit it. `chains` are its twin activities. */
export function sequencer(standing: Standing, chains: readonly (readonly number[])[]): Method | undefined {
  const { project } = standing;
  const { activities, objective } = project;
  if (activities.length > MOST_ACTIVITIES[objective]) return undefined;
  if (activities.reduce((sum, { modes }) => sum + modes.length, 0) > MOST_MODES) return undefined;
  if (unitsOf(project).reduce((sum, units) => sum + Math.max(1, units), 0) > MOST_UNITS) return undefined;
  if (objective === "makespan" && isShop(project)) return undefined;

  const grain = grainOf(project);
  const waitsLong = activities.some(
    ({ due, release }) => due?.earlyCost && due.time - release > grain * MOST_WAITS,
  );
  return waitsLong ? undefined : new Sequencer(standing, chains, grain);
}

function isShop({ activities, resources }: Project): boolean {
  const waiting = activities.filter(({ after }) => after.length > 0);
  return 2 * waiting.length > activities.length && resources.every(({ changeovers }) => !changeovers);
}

class Sequencer implements Method {
  private readonly steps = this.passes();
  private beam: Beam | undefined;
  private expanded = 0;

  constructor(
    private readonly standing: Standing,
    private readonly chains: readonly (readonly number[])[],
    private readonly grain: number,
  ) {}

  get explored(): number {
    return this.expanded + (this.beam?.expanded ?? 0);
  }

  advance(): boolean {
    for (let work = 0; work < WORK_OF_A_TURN && !this.standing.isSettled;) {
      const step = this.steps.next();
      if (step.done) return false;
      work += step.value;
    }
    return !this.standing.isSettled;
  }

  private *passes(): Generator<number> {
    const { standing, grain } = this;
    const { project } = standing;
    const space = new Space(project, this.chains);
    const bytesOfState = 4 * MOVE * project.activities.length + 32 * space.width + 200;
    const mostBreadth = Math.min(MOST_BREADTH, MOST_BYTES / bytesOfState);
    let estimate: Estimate | undefined = project.objective === "makespan" ? new Workload(space) : undefined;
    let prizes: Prizes | undefined;
    let span = Infinity;
    for (let breadth = 1; breadth <= mostBreadth;) {
      const { best, cost } = standing;
      if (best && project.objective === "due") {
        const end = Math.max(...project.activities.map((_, activity) => endOf(project, best, activity)));
        if (!prizes || 1.5 * end < span) {
          span = 1.15 * end;
          yield* (estimate = prizes = new Prizes(space, grain, span)).build();
        }
        yield* prizes.improve(cost, P.rounds ?? 150);
      }
      this.beam = new Beam(standing, space, estimate, grain, breadth);
      yield* this.beam.run();
      if (P.log)
        console.log(
          "beam",
          breadth,
          this.beam.expanded,
          standing.bound,
          standing.cost,
          process.cpuUsage().user / 1e6,
        );
      this.expanded += this.beam.expanded;
      this.beam = undefined;
      breadth *= 4 * breadth <= mostBreadth ? 4 : 2;
    }
  }
}
