// The search that leaves nothing out, and the bound that it has proved so far.
import { Agenda } from "../agenda.js";
import type { Incumbent } from "../incumbent.js";
import { PricedSearch } from "../priced-search.js";
import type { SearchOrder } from "../result.js";
import type { Setting } from "./setting.js";

export class Proof extends PricedSearch {
  /** No run to the goal is cheaper, unless the incumbent is. */
  bound = 0;
  private readonly agenda: Agenda;

  constructor(setting: Setting, incumbent: Incumbent, order: SearchOrder, seed: number) {
    super(setting, incumbent);
    this.agenda = new Agenda(this.tree, setting.problem, order, seed);
    this.start(this.agenda);
  }

  /**
   * Whether a better schedule may exist. To be asked between nodes only, when each run that may still matter passes
   * through one that waits.
   */
  isOpen(): boolean {
    const { lowestBound } = this.agenda;
    this.bound = Math.max(this.bound, lowestBound);
    return this.incumbent.isImprovedBy(lowestBound, true);
  }
}
