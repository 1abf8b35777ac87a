// A few good plans that are kept apart from each other.
//
// The distance that they must keep shrinks over time (Constantino and Segura, "A parallel memetic algorithm with
// explicit management of diversity for the job shop scheduling problem", 2022).
import type { Plan } from "../project.js";
import { arrangementOf, type Arrangement } from "./arrangement.js";
import { NO_MACHINE, type Layout } from "./layout.js";

export interface Elite extends Arrangement {
  readonly makespan: number;
  /** How many go before each activity on its machine. */
  readonly places: Int32Array;
}

/** A change of mode counts like a shift by this many places. */
const MODE_DISTANCE = 4;

export function eliteOf(layout: Layout, plan: Plan, makespan: number): Elite {
  const { order, modes } = arrangementOf(layout, plan);
  const counts = new Int32Array(layout.machineCount);
  const places = new Int32Array(layout.size);
  for (const activity of order) {
    const machine = layout.optionMachines[layout.firstOptions[activity]! + modes[activity]!]!;
    if (machine !== NO_MACHINE) places[activity] = counts[machine]!++;
  }
  return { order, modes, makespan, places };
}

export function distance(first: Elite, second: Elite): number {
  let sum = 0;
  for (let activity = 0; activity < first.places.length; activity++) {
    const shift = Math.abs(first.places[activity]! - second.places[activity]!);
    sum += first.modes[activity] === second.modes[activity] ? shift : MODE_DISTANCE;
  }
  return sum;
}

/** A newcomer must be as good as all members within `spacing`, and displaces them. The best come first. */
export function admit(
  pool: readonly Elite[],
  newcomer: Elite,
  capacity: number,
  spacing: number,
): readonly Elite[] {
  const near = pool.filter((member) => distance(member, newcomer) <= spacing);
  if (near.some(({ makespan }) => makespan < newcomer.makespan)) return pool;

  return [newcomer, ...pool.filter((member) => !near.includes(member))]
    .sort((first, second) => first.makespan - second.makespan)
    .slice(0, capacity);
}
