// A bound on the steps of a search that may be exponential, so that verdicts do not depend on the machine's speed.
import { enforce, type Watch } from "../../text/limits.js";

const STEPS_BETWEEN_WATCHES = 10_000;

export class Effort {
  private nextWatch = 0;
  spent = 0;

  constructor(
    private readonly limit: number,
    private readonly watch: Watch,
  ) {}

  get isExhausted(): boolean {
    return this.spent > this.limit;
  }

  spend(steps: number): void {
    this.spent += steps;
    if (this.spent < this.nextWatch) return;
    this.nextWatch = this.spent + STEPS_BETWEEN_WATCHES;
    enforce(this.watch);
  }
}
