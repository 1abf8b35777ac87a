// On a single machine, a shorter activity that is no less urgent can go first (Emmons, One-Machine Sequencing to Minimize
// Certain Functions of Job Tardiness, 1969). Once all are released, a swap of the two delays none of those between.
import type { Activity, Project } from "../../project.js";
import type { Space } from "./space.js";

export class Priority {
  /** For each activity, those that may go first, depending on the time. */
  private readonly rivals: number[][];
  private readonly lastRelease: number;

  constructor(private readonly space: Space) {
    const { activities } = space.project;
    const all = isSingleMachine(space.project) ? [...activities.keys()] : [];
    this.rivals = activities.map((_, second) => all.filter((first) => this.mayPrecede(first, second)));
    this.lastRelease = activities.reduce((last, { release }) => Math.max(last, release), 0);
  }

  /** Whether the activity, which could start at `start`, need not be the next. */
  yields(state: Int32Array, activity: number, start: number): boolean {
    const { space } = this;
    const rivals = this.rivals[activity]!;
    if (rivals.length === 0 || state[space.timeAt]! < this.lastRelease) return false;

    const { activities } = space.project;
    const own = activities[activity]!;
    const due = own.due?.lateCost ? Math.max(own.due.time, start + durationOf(own)) : Infinity;
    return rivals.some(
      (rival) => (activities[rival]!.due?.time ?? Infinity) <= due && space.isAvailable(state, rival),
    );
  }

  /** A strict order on the available activities, so one of them never yields. */
  private mayPrecede(first: number, second: number): boolean {
    const { project, successors } = this.space;
    const one = project.activities[first]!;
    const other = project.activities[second]!;
    const longer = durationOf(other) - durationOf(one);
    const dearer = (one.due?.lateCost ?? 0) - (other.due?.lateCost ?? 0);
    const hasChangeovers = project.resources[one.modes[0]!.uses[0]!.resource]!.changeovers !== undefined;
    return (
      longer >= 0 &&
      dearer >= 0 &&
      (longer > 0 || dearer > 0 || first < second) &&
      one.deadline <= other.deadline &&
      (!hasChangeovers || one.family === other.family) &&
      successors[second]!.every((next) => successors[first]!.includes(next))
    );
  }
}

function durationOf({ modes }: Activity): number {
  return modes[0]!.duration;
}

function isSingleMachine({ activities, resources }: Project): boolean {
  const machine = activities[0]?.modes[0]!.uses[0]?.resource;
  if (machine === undefined || resources[machine]!.capacity > 1 || resources[machine]!.unavailable.length > 0)
    return false;
  return activities.every(
    ({ modes: [mode, other], due }) =>
      !other &&
      !due?.earlyCost &&
      mode!.duration > 0 &&
      mode!.uses.length === 1 &&
      mode!.uses[0]!.resource === machine,
  );
}
