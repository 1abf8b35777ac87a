// What a decision asks and does where an agent's timeout is one of the ways on.
import { allOf, compare, read, type Action, type Expression, type Variable } from "../../machine/machine.js";
import { timerName } from "../timers.js";
import { rulesOf, timeoutOf, type Decision, type Expiry, type Rule } from "./decisions.js";
import type { Following } from "./direction.js";
import type { LookAheads } from "./look-ahead.js";
import { fits } from "./prospects.js";
import { assign, expiriesIn, NO_TIME } from "./timing.js";

export class Race {
  private readonly expiries: readonly Expiry[];

  constructor(
    private readonly decision: Decision,
    private readonly following: Following,
    private readonly lookAheads: LookAheads,
  ) {
    this.expiries = [...new Map(expiriesIn(decision).map((sign) => [sign.event, sign])).values()];
  }

  /** Until these agents have caught up, it is not known whether their timers have run out. */
  get timed(): string[] {
    return this.expiries.map(({ agent }) => agent);
  }

  deadlineOf({ agent, event }: Expiry): Variable {
    return this.lookAheads.wiring.timers.get(timerName(agent, event))!.deadline;
  }

  /** The decision may be made long after the agent's. These show that it had gone another way before the timeout. */
  forestallers(expiry: Expiry): Expression[] {
    const isEarlier = (time: Expression): Expression => compare(time, "<", read(this.deadlineOf(expiry)));
    const timers = this.expiries.filter(
      ({ agent, event }) => agent === expiry.agent && event !== expiry.event,
    );
    const place = this.lookAheads.places.get(expiry.agent);
    const signals = rulesOf(this.decision).flatMap(({ signs: [sign, other] }) => {
      if (other || sign!.agent !== expiry.agent || sign!.event.kind !== "send") return [];
      const waiting = place!.holds(this.lookAheads.portOf(sign!), "==");
      return allOf([...waiting, isEarlier({ kind: "head", queue: place!.arrivals! })])!;
    });
    return [...timers.map((timer) => isEarlier(read(this.deadlineOf(timer)))), ...signals];
  }

  /** An agent whose timeout is ruled out, by no sign of its own, has to be told before its timer runs out. */
  leaving(next: number, rule?: Rule): Action[] {
    const { decisions, lettering } = this.following;
    return this.expiries.flatMap((expiry): Action | [] => {
      const { limit } = this.lookAheads.wiring.paces!.get(expiry.agent)!;
      if (rule?.signs.some(({ agent }) => agent === expiry.agent))
        return expiry.event === timeoutOf(rule)?.event ? assign(limit, NO_TIME) : [];

      const agent = lettering.plan.scenario.agents.indexOf(expiry.agent);
      const heard = new Map([[agent, [lettering.letterOf(agent, expiry.event)]]]);
      if (decisions[next]!.prospects.some((prospect) => fits(prospect, heard, lettering))) return [];

      const deadline = read(this.deadlineOf(expiry));
      const operands = [compare(read(limit), "==", NO_TIME), compare(deadline, "<", read(limit))];
      const actions = [assign(limit, { kind: "later", by: 1n, time: deadline })];
      const queue = this.lookAheads.places.get(expiry.agent)?.queue;
      const condition = allOf([queue && { kind: "empty", queue }, { kind: "any", operands }])!;
      return { kind: "if", condition, actions };
    });
  }
}
