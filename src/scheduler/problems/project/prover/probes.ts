// Decides when to assume a low objective, and how low. Refuting the assumption raises the bound.
import { P } from "./engine/tune.js";

export interface Probe {
  readonly target: number;
  /** After this many, it is given up. */
  readonly conflicts: number;
}

export class Probes {
  private current: Probe | undefined;
  /** How far above the bound the next target lies. */
  private stride = Infinity;
  private allowance = 3;
  private conflictsBefore = 0;
  private workBefore = 0;
  /** The work that probes may still take. */
  private credit = 300_000;

  /** How far below the best plan the next target lies, while plans come easily. */
  private leap = 0;
  private hasPlan = false;
  private isLeaping = false;

  get isDescending(): boolean {
    return this.hasPlan;
  }

  notePlan(): void {
    this.hasPlan = true;
  }

  /** At each restart, with the range of the objective and the totals so far. Nothing if it is the turn of the search. */
  next(bound: number, high: number, conflicts: number, work: number): Probe | undefined {
    const { current } = this;
    const spent = work - this.workBefore;
    this.credit += current ? -spent : spent / P.probe;
    const { hasPlan, isLeaping } = this;
    this.hasPlan = this.isLeaping = false;
    if (hasPlan || isLeaping) {
      this.leap = Math.min(hasPlan ? 2 * this.leap + 1 : this.leap >> 2, (high - bound) >> 1);
      this.workBefore = work;
      this.current = undefined;
      this.isLeaping = this.leap > 1;
      if (this.isLeaping) return { target: high - this.leap, conflicts: P.leap ?? 30 };
    } else if (current && bound > current.target) {
      if (2 * (conflicts - this.conflictsBefore) <= current.conflicts) this.stride += 1 + (this.stride >> 1);
    } else if (current) {
      if (this.stride === 0) this.allowance = Math.min(2 * this.allowance + 20, 2000);
      this.stride >>= 2;
    }
    this.conflictsBefore = conflicts;
    this.workBefore = work;
    if (this.credit <= 0 || bound >= high) return (this.current = undefined);

    this.stride = Math.min(this.stride, (high - bound) >> 1);
    return (this.current = { target: bound + this.stride, conflicts: this.allowance });
  }
}
