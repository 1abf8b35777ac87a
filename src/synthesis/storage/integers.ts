// Arrays of integers whose size only the job's limits bound.
import { enforce, LimitError, type Watch } from "../../text/limits.js";
import { EMPTY } from "./slots.js";

/** Keeps every index a 32-bit integer. */
const LONGEST = 2 ** 30;

/** Loops ask the watch whenever their count has none of these bits. */
export const WATCH_MASK = 2 ** 14 - 1;

/** Zeros. */
export function integers(length: number, watch: Watch): Int32Array {
  if (length > WATCH_MASK) enforce(watch);
  if (length > LONGEST) throw new LimitError("memory");
  try {
    return new Int32Array(length);
  } catch {
    throw new LimitError("memory");
  }
}

/** A longer copy, with room for at least `length` items. */
export function grown(items: Int32Array, length: number, watch: Watch): Int32Array {
  const longer = integers(Math.max(length, 2 * items.length), watch);
  longer.set(items);
  return longer;
}

/** A larger open-addressing table of the same entries. A slot is an entry and then its hash. */
export function rehashed(old: Int32Array, watch: Watch): Int32Array {
  const slots = integers(old.length < WATCH_MASK ? Math.max(16, 8 * old.length) : 2 * old.length, watch);
  const mask = slots.length - 1;
  for (let at = 0; at < old.length; at += 2) {
    if (old[at] === EMPTY) continue;
    let slot = (old[at + 1]! << 1) & mask;
    while (slots[slot] !== EMPTY) slot = (slot + 2) & mask;
    slots[slot] = old[at]!;
    slots[slot + 1] = old[at + 1]!;
  }
  return slots;
}

/** The least power of two that is not below `count`, from 2 on. */
export function powerOfTwo(count: number): number {
  return count <= 2 ? 2 : 2 ** (32 - Math.clz32(count - 1));
}
