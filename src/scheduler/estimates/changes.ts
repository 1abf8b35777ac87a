// What statements have done so far, as far as it is known, and what is left of that where two paths meet.
import type { Range } from "../../automata/expression.js";

/** A value that may be any. Arithmetic on it gives it again, and it equals nothing. */
export const UNKNOWN = NaN;

export const ANY_SHIFT: Range = { low: -Infinity, high: Infinity };
export const NO_SHIFT: Range = { low: 0, high: 0 };

export interface Reset {
  /** The clock is set to no more than this. */
  readonly most: number;
  /** False if it may also be left as it is. */
  readonly surely: boolean;
}

export class Changes {
  constructor(
    /** Variables by their slots. Local variables have negative keys. */
    readonly values = new Map<number, number>(),
    /** For each variable that may have been written, by how much it has risen, whatever its value was. */
    readonly shifts = new Map<number, Range>(),
    readonly resets = new Map<number, Reset>(),
    /** At least this much. */
    public paid = 0,
  ) {}

  get size(): number {
    return this.values.size + this.resets.size;
  }

  copy(): Changes {
    return new Changes(new Map(this.values), new Map(this.shifts), new Map(this.resets), this.paid);
  }

  /** Keeps only what holds after the other path too. `before` gives the value of a key that a path has not written. */
  merge(other: Changes, before: (key: number) => number): void {
    const { values, shifts, resets } = this;
    for (const key of new Set([...values.keys(), ...other.values.keys()])) {
      const value = values.get(key) ?? before(key);
      values.set(key, value === (other.values.get(key) ?? before(key)) ? value : UNKNOWN);
      if (key < 0) continue;
      const [own, rival] = [shifts.get(key) ?? NO_SHIFT, other.shifts.get(key) ?? NO_SHIFT];
      shifts.set(key, { low: Math.min(own.low, rival.low), high: Math.max(own.high, rival.high) });
    }

    for (const clock of new Set([...resets.keys(), ...other.resets.keys()])) {
      const [own, rival] = [resets.get(clock), other.resets.get(clock)];
      const most = Math.max(own?.most ?? 0, rival?.most ?? 0);
      resets.set(clock, { most, surely: own?.surely === true && rival?.surely === true });
    }
    this.paid = Math.min(this.paid, other.paid);
  }

  /** Whether one more round of a loop has changed nothing. Shifts that still grow are given up, so that loops end. */
  hasSettled(earlier: Changes): boolean {
    let settled = this.size === earlier.size;
    for (const [key, value] of this.values) settled &&= Object.is(value, earlier.values.get(key));
    for (const [clock, { most, surely }] of this.resets) {
      const reset = earlier.resets.get(clock);
      settled &&= most === reset?.most && surely === reset.surely;
    }
    for (const [slot, { low, high }] of this.shifts) {
      const shift = earlier.shifts.get(slot);
      if (low === shift?.low && high === shift.high) continue;
      if (shift !== undefined) this.shifts.set(slot, ANY_SHIFT);
      settled = false;
    }
    return settled;
  }
}
