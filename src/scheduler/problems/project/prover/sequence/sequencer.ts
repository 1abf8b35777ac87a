// Solves small projects by ever broader beams. It is strong where learning is weak: sums of due costs, and changeovers.
import { timeGrainOf } from "../../grain.js";
import type { Pace } from "../../pace.js";
import { endOf, type Project } from "../../project.js";
import type { Method, Standing } from "../../standing.js";
import { inTurns, type Effort } from "../effort.js";
import { Beam } from "./beam.js";
import { MOVE } from "./layer.js";
import { Prizes } from "./prizes.js";
import { Space, unitsOf } from "./space.js";
import { Workload } from "./workload.js";

const MOST_ACTIVITIES = { due: 120, makespan: 60 };
const MOST_MODES = 600;
const MOST_UNITS = 64;
/** Starts that an activity may try in order not to be early. */
const MOST_WAITS = 4000;
/** Steps towards better prizes before each pass. */
const ROUNDS = 150;
/** The narrowest passes cost less than prizes do, and settle the smallest projects. */
const MOST_WITHOUT_PRIZES = 4;
const MOST_BYTES = 100e6;
const MOST_BREADTH = 2 ** 17;

/** Nothing for a project that does not suit it. `chains` are its twin activities. */
export function sequencer(standing: Standing, chains: readonly (readonly number[])[]): Method | undefined {
  const { project } = standing;
  const { activities, objective } = project;
  if (activities.length > MOST_ACTIVITIES[objective]) return undefined;
  if (activities.reduce((sum, { modes }) => sum + modes.length, 0) > MOST_MODES) return undefined;
  if (unitsOf(project).reduce((sum, units) => sum + Math.max(1, units), 0) > MOST_UNITS) return undefined;
  if (objective === "makespan" && !isIrregular(project)) return undefined;

  const grain = timeGrainOf(project);
  const waitsLong = activities.some(
    ({ due, release }) => due?.earlyCost && due.time - release > grain * MOST_WAITS,
  );
  if (waitsLong) return undefined;
  return inTurns(
    (pace) => passes(standing, new Space(project, chains), grain, pace),
    () => standing.isSettled,
  );
}

/** Otherwise clause learning is the better at a makespan. */
function isIrregular({ resources }: Project): boolean {
  return resources.some(
    ({ changeovers, unavailable }) => changeovers !== undefined || unavailable.length > 0,
  );
}

function* passes(standing: Standing, space: Space, grain: number, pace: Pace): Effort {
  const { project } = standing;
  const bytesOfState = 4 * MOVE * project.activities.length + 32 * space.width + 200;
  const mostBreadth = Math.min(MOST_BREADTH, MOST_BYTES / bytesOfState);
  const workload = project.objective === "makespan" ? new Workload(space) : undefined;
  let prizes: Prizes | undefined;
  let span = Infinity;
  for (
    let breadth = 1;
    breadth <= mostBreadth && !standing.isSettled;
    breadth *= 4 * breadth <= mostBreadth ? 4 : 2
  ) {
    const { best, cost } = standing;
    if (best && !workload && breadth > MOST_WITHOUT_PRIZES) {
      const end = Math.max(...project.activities.map((_, activity) => endOf(project, best, activity)));
      if (!prizes || 1.5 * end < span) {
        span = 1.15 * end;
        prizes = new Prizes(space, grain, span, cost);
        yield* prizes.build();
      }
      yield* prizes.improve(cost, ROUNDS);
    }
    const beam = new Beam(standing, space, workload ?? prizes, grain, breadth);
    const { explored } = pace;
    for (const work of beam.run()) {
      pace.explored = explored + beam.expanded;
      yield work;
    }
  }
}
