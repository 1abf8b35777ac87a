// Decides when to assume a low objective, and how low. Just above the bound, to refute the assumption raises the bound.
// Well below a plan that came easily, to meet it saves many small improvements.

export interface Probe {
  readonly target: number;
  /** After this many, it is given up. */
  readonly conflicts: number;
}

/** Probes from below get this much work at first, and then this share of the rest. */
const FIRST_CREDIT = 300_000;
const SHARE = 1 / 8;
const MOST_CONFLICTS = 2000;
const CONFLICTS_OF_A_LEAP = 30;

export class Probes {
  private below: Probe | undefined;
  /** How far above the bound the next target from below lies, and how many conflicts it gets. */
  private stride = Infinity;
  private allowance = 3;
  private credit = FIRST_CREDIT;
  /** How far under the best plan the next target from above lies. */
  private leap = 0;
  private isLeaping = false;
  private hasPlan = false;
  private conflictsBefore = 0;
  private workBefore = 0;

  notePlan(): void {
    this.hasPlan = true;
  }

  /** At each restart, with the range of the objective and the totals so far. Nothing if it is the turn of the search. */
  next(bound: number, high: number, conflicts: number, work: number): Probe | undefined {
    const half = (high - bound) >> 1;
    this.credit += (work - this.workBefore) * (this.below ? -1 : SHARE);
    if (this.hasPlan || this.isLeaping) {
      this.leap = Math.min(this.hasPlan ? 2 * this.leap + 1 : this.leap >> 2, half);
      this.isLeaping = this.leap > 1;
    } else if (this.below) {
      this.adapt(bound > this.below.target, conflicts - this.conflictsBefore);
    }
    this.hasPlan = false;
    this.below = undefined;
    this.conflictsBefore = conflicts;
    this.workBefore = work;
    if (this.isLeaping) return { target: high - this.leap, conflicts: CONFLICTS_OF_A_LEAP };
    if (this.credit <= 0 || bound >= high) return undefined;

    this.stride = Math.min(this.stride, half);
    return (this.below = { target: bound + this.stride, conflicts: this.allowance });
  }

  private adapt(wasRefuted: boolean, conflicts: number): void {
    if (!wasRefuted) {
      if (this.stride === 0) this.allowance = Math.min(2 * this.allowance + 20, MOST_CONFLICTS);
      this.stride >>= 2;
    } else if (2 * conflicts <= this.allowance) {
      this.stride += 1 + (this.stride >> 1);
    }
  }
}
