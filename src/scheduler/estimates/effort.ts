// Counts the work of an analysis, and ends the analysis when it has had its share.

/** Made once, since it may be thrown for each of thousands of edges. */
const EXHAUSTED = new Error("an analysis has used up its allowance");

/** What it takes to build a thing, in steps. This stands for its memory too. */
export const BUILDING = { outline: 200, passage: 80, copy: 25, forecast: 60 };

export class Effort {
  /** Whether something was left out or blurred that a larger allowance might have covered. */
  fellShort = false;

  /** A step is about the evaluation of one operator. */
  constructor(public left: number) {}

  spend(steps: number): void {
    this.left -= steps;
    if (this.left < 0) throw EXHAUSTED;
  }

  /** Does the work with a share of what is left put aside, for whatever comes next. */
  keeping<Result>(share: number, work: () => Result): Result {
    const reserve = Math.max(0, share * this.left);
    this.left -= reserve;
    try {
      return work();
    } finally {
      this.left = Math.max(0, this.left) + reserve;
    }
  }

  /** What the work finds for the items, as far as the steps go. */
  each<Item, Result>(items: readonly Item[], work: (item: Item) => Result | undefined): Result[] {
    return items.map((item) => this.attempt(() => work(item))).filter((result) => result !== undefined);
  }

  /** The result of the work, or nothing if it takes more than `most` steps or more than are left. */
  attempt<Result>(work: () => Result, most = Infinity): Result | undefined {
    const reserve = Math.max(0, this.left - most);
    this.left -= reserve;
    try {
      return work();
    } catch (error) {
      if (error !== EXHAUSTED) throw error;
      this.fellShort ||= reserve === 0;
      return undefined;
    } finally {
      this.left += reserve;
    }
  }
}
