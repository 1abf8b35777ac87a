// One walk of a tabu search, and the best plan that it has seen.
import type { Random } from "../../../../machine/random.js";
import type { Plan } from "../project.js";
import type { Arrangement } from "./arrangement.js";
import { Graph } from "./graph.js";
import type { Layout } from "./layout.js";
import { Neighbourhood } from "./neighbourhood.js";

export class Walker {
  /** It is changed in place. */
  readonly best: Plan;
  /** Its makespan. */
  record = 0;
  /** The moves since then, or `Infinity` if there is no move. */
  idle = 0;

  private readonly graph: Graph;
  private readonly neighbourhood: Neighbourhood;

  constructor(layout: Layout, random: Random) {
    this.graph = new Graph(layout);
    this.neighbourhood = new Neighbourhood(this.graph, random);
    this.best = { starts: new Int32Array(layout.size), modes: new Int32Array(layout.size) };
  }

  begin(start: Arrangement): void {
    this.graph.load(start);
    this.neighbourhood.forget();
    this.keep();
  }

  /** Returns the work that it took. */
  step(): number {
    this.idle += this.neighbourhood.step(this.record) ? 1 : Infinity;
    if (this.graph.makespan < this.record) this.keep();
    return this.neighbourhood.work;
  }

  private keep(): void {
    this.graph.save(this.best);
    this.record = this.graph.makespan;
    this.idle = 0;
  }
}
