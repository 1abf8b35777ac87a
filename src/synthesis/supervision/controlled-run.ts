// A run of a system under its supervisor, one event at a time.
import { REFUSED } from "../tables/table.js";
import { Evaluator } from "./evaluation.js";
import type { Supervisor } from "./supervisor.js";
import type { Origin, State } from "./system.js";

export const LOOK_AHEAD = "look-ahead";

export type Cause = Origin | typeof LOOK_AHEAD;

export class ControlledRun {
  state: State;
  private readonly evaluator = new Evaluator();
  /** Of the explicit supervisor's table. */
  private row = 0;
  private hasStrayed = false;

  constructor(private readonly supervisor: Supervisor) {
    this.state = supervisor.semantics.initial;
  }

  /** Why the event would be refused now, if it would. */
  why(event: number): Cause | undefined {
    const objector = this.supervisor.semantics.attempt(this.state, event, this.state.slice());
    return objector?.origin ?? (this.hasStrayed || this.isSafe(event) ? undefined : LOOK_AHEAD);
  }

  /** A refusal changes nothing. */
  offer(event: number): Cause | undefined {
    return this.why(event) ?? this.observe(event);
  }

  /** It has happened, whatever the answer. After a refused one there is no more looking ahead. */
  observe(event: number): Cause | undefined {
    const cause = this.why(event);
    const { semantics, method, table } = this.supervisor;
    this.state = semantics.force(this.state, event).target;
    this.hasStrayed ||= cause !== undefined;
    if (method === "explicit" && !this.hasStrayed) this.row = table.next[this.row * table.events + event]!;
    return cause;
  }

  private isSafe(event: number): boolean {
    if (this.supervisor.method === "symbolic")
      return this.evaluator.test(this.supervisor.guards[event]!)(this.state);

    const { next, events } = this.supervisor.table;
    return next[this.row * events + event] !== REFUSED;
  }
}
