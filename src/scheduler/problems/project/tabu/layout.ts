// A project whose resources are plain machines, laid out in flat arrays.
import { precedenceOrderOf, successorsOf, type Project } from "../project.js";

export const NO_MACHINE = -1;

export function hasPlainMachines({ objective, activities, resources }: Project): boolean {
  const isPlain = resources.map(({ capacity, unavailable }) => capacity === 1 && unavailable.length === 0);
  return (
    objective === "makespan" &&
    activities.every(
      ({ deadline, modes }) =>
        deadline === Infinity &&
        modes.every(({ uses }) => uses.length === 0 || (uses.length === 1 && isPlain[uses[0]!.resource])),
    )
  );
}

/** Each activity's predecessors, or each one's successors. */
export class Arcs {
  /** Those of an activity are in `targets` from its offset up to the next one's. */
  readonly offsets: Int32Array;
  readonly targets: Int32Array;
  /** The short cut for chains: the one target, or the number of activities for none, or -1 for several. */
  readonly only: Int32Array;

  constructor(lists: readonly (readonly number[])[]) {
    this.offsets = offsetsOf(lists);
    this.targets = new Int32Array(this.offsets[lists.length]!);
    this.only = new Int32Array(lists.length);
    lists.forEach((list, activity) => {
      this.targets.set(list, this.offsets[activity]);
      this.only[activity] = list.length > 1 ? -1 : (list[0] ?? lists.length);
    });
  }

  countOf(activity: number): number {
    return this.offsets[activity + 1]! - this.offsets[activity]!;
  }

  /** The largest of `values` among an activity's targets. `values` ends in a 0 for "none". */
  largest(values: Int32Array, activity: number): number {
    const only = this.only[activity]!;
    return only >= 0 ? values[only]! : this.largestOfSeveral(values, activity);
  }

  private largestOfSeveral(values: Int32Array, activity: number): number {
    let largest = 0;
    for (let arc = this.offsets[activity]!; arc < this.offsets[activity + 1]!; arc++)
      largest = Math.max(largest, values[this.targets[arc]!]!);
    return largest;
  }
}

export class Layout {
  /** The number of activities. As an activity it stands for "none". */
  readonly size: number;
  readonly predecessors: Arcs;
  readonly successors: Arcs;
  /** Each activity after its predecessors. */
  readonly order: Int32Array;
  /** The activities without successors. */
  readonly sinks: Int32Array;
  readonly releases: Int32Array;
  readonly families: Int32Array;

  /** An option is a mode, numbered across all activities. Those of an activity begin here. */
  readonly firstOptions: Int32Array;
  readonly optionMachines: Int32Array;
  readonly optionDurations: Int32Array;
  readonly quickestOptions: Int32Array;
  /** The longest path of precedences from each activity's start on, with the quickest options. */
  readonly leastTails: Int32Array;

  readonly machineCount: number;
  readonly changeovers: readonly (readonly (readonly number[])[] | undefined)[];
  readonly hasChangeovers: boolean;
  readonly hasChoices: boolean;

  constructor({ activities, resources }: Project) {
    this.size = activities.length;
    this.predecessors = new Arcs(activities.map(({ after }) => after));
    this.successors = new Arcs(successorsOf(activities));
    this.order = new Int32Array(precedenceOrderOf(activities));
    this.sinks = this.order.filter((activity) => this.successors.only[activity] === this.size);
    this.releases = new Int32Array(activities.map(({ release }) => Math.max(0, release)));
    this.families = new Int32Array(activities.map(({ family }) => family));

    this.firstOptions = offsetsOf(activities.map(({ modes }) => modes));
    this.optionMachines = new Int32Array(this.firstOptions[this.size]!);
    this.optionDurations = new Int32Array(this.optionMachines.length);
    let option = 0;
    for (const { modes } of activities) {
      for (const { duration, uses } of modes) {
        this.optionMachines[option] = uses[0]?.resource ?? NO_MACHINE;
        this.optionDurations[option++] = duration;
      }
    }
    this.quickestOptions = new Int32Array(this.size);
    this.leastTails = new Int32Array(this.size + 1);
    this.findLeastTails();

    this.machineCount = resources.length;
    this.changeovers = resources.map(({ changeovers }) => changeovers);
    this.hasChangeovers = this.changeovers.some((table) => table !== undefined);
    this.hasChoices = option > this.size;
  }

  /** An activity's first option on a machine, or -1. */
  optionOn(machine: number, activity: number): number {
    for (let option = this.firstOptions[activity]!; option < this.firstOptions[activity + 1]!; option++)
      if (this.optionMachines[option] === machine) return option;
    return -1;
  }

  /** Between two neighbours on a machine. Either may be "none". */
  changeover(machine: number, earlier: number, later: number): number {
    return this.hasChangeovers ? this.lookUp(machine, earlier, later) : 0;
  }

  private findLeastTails(): void {
    const { firstOptions, optionDurations, leastTails } = this;
    for (let rank = this.size - 1; rank >= 0; rank--) {
      const activity = this.order[rank]!;
      let quickest = firstOptions[activity]!;
      for (let option = quickest + 1; option < firstOptions[activity + 1]!; option++)
        if (optionDurations[option]! < optionDurations[quickest]!) quickest = option;
      this.quickestOptions[activity] = quickest;
      leastTails[activity] = optionDurations[quickest]! + this.successors.largest(leastTails, activity);
    }
  }

  private lookUp(machine: number, earlier: number, later: number): number {
    if (earlier === this.size || later === this.size) return 0;
    const table = this.changeovers[machine];
    return table === undefined ? 0 : table[this.families[earlier]!]![this.families[later]!]!;
  }
}

function offsetsOf(lists: readonly (readonly unknown[])[]): Int32Array {
  const offsets = new Int32Array(lists.length + 1);
  lists.forEach((list, index) => (offsets[index + 1] = offsets[index]! + list.length));
  return offsets;
}

/** Takes no branch, which in the longest-path loops would be mispredicted half of the time. */
export function larger(first: number, second: number): number {
  const difference = (first - second) | 0;
  return (first - (difference & (difference >> 31))) | 0;
}
