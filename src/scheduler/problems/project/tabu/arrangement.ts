// Plans without their times, and those that lie between two of them.
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import type { Layout } from "./layout.js";

export interface Arrangement {
  /** Each activity after its predecessors, and after those that go before it on its machine. */
  readonly order: Int32Array;
  readonly modes: Int32Array;
}

/** Along the order, each parent's weight is drawn anew this many times. */
const STRETCHES = 6;
const FULL_WEIGHT = 16;

/** Its order is by start. */
export function arrangementOf(layout: Layout, { starts, modes }: Plan): Arrangement {
  const { firstOptions, optionDurations } = layout;
  const keys = new Int32Array(layout.size);
  for (let activity = 0; activity < layout.size; activity++) {
    // One of no duration goes before one that starts at the same time.
    const takesTime = optionDurations[firstOptions[activity]! + modes[activity]!]! > 0;
    keys[activity] = 2 * starts[activity]! + (takesTime ? 1 : 0);
  }
  return { order: sortedBy(keys, layout.order), modes: modes.slice() };
}

/** A random order that keeps the precedences. Far worse than a dispatched one, but with no rule's bias. */
export function scattered(
  { size, order, predecessors }: Layout,
  { modes }: Plan,
  random: Random,
): Arrangement {
  const keys = new Int32Array(size + 1);
  for (const activity of order) keys[activity] = predecessors.largest(keys, activity) + (1 << random(8));
  return { order: sortedBy(keys.subarray(0, size), order), modes: modes.slice() };
}

/**
 * Sorts by a sum of two keys that each rise along one parent's order. So two activities keep any order that both
 * parents agree on, precedences included, and the child lies on a shortest path of swaps from one to the other.
 */
export function between(first: Arrangement, second: Arrangement, random: Random): Arrangement {
  const size = first.order.length;
  const keys = new Int32Array(size);
  const modes = first.modes.slice();
  let weight = random(FULL_WEIGHT + 1);
  for (let rank = 0, firstKey = 0, secondKey = 0; rank < size; rank++) {
    if (random(size) < STRETCHES) weight = random(FULL_WEIGHT + 1);
    const activity = second.order[rank]!;
    keys[first.order[rank]!]! += firstKey += FULL_WEIGHT - weight;
    keys[activity]! += secondKey += weight;
    if (random(FULL_WEIGHT) < weight) modes[activity] = second.modes[activity]!;
  }
  return { order: sortedBy(keys, first.order), modes };
}

/** A stable radix sort, of keys that are not negative. */
function sortedBy(keys: Int32Array, activities: Int32Array): Int32Array {
  const largest = keys.reduce((most, key) => Math.max(most, key), 0);
  let source = activities.slice();
  let target = activities.slice();
  for (let shift = 0; shift < 32 && largest >> shift > 0; shift += 8) {
    const offsets = new Int32Array(257);
    for (let index = 0; index < keys.length; index++) offsets[((keys[index]! >> shift) & 255) + 1]!++;
    for (let digit = 0; digit < 256; digit++) offsets[digit + 1]! += offsets[digit]!;
    for (let index = 0; index < keys.length; index++)
      target[offsets[(keys[source[index]!]! >> shift) & 255]!++] = source[index]!;
    [source, target] = [target, source];
  }
  return source;
}
