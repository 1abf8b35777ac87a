// The variable that keeps the main path's stance while a slot runs, and the facts about the agents that follow from it.
import {
  allOf,
  compare,
  literal,
  read,
  type Action,
  type Expression,
  type Peer,
  type State,
  type Variable,
} from "../../../machine/machine.js";
import type { Enumeration } from "../../../machine/types.js";
import { distinct } from "../../data/parts.js";
import type { Stance } from "../game.js";
import { awaiting, peerOf } from "../machine/assembly.js";
import { givesToken, placeOf, type Plan } from "./precedence.js";
import type { Role } from "./roles.js";
import { assign, type Slots } from "./slots.js";
import { restsWhere } from "./transaction.js";

export class Bookmark {
  readonly names: Enumeration;
  private readonly stances: readonly Stance[];
  private readonly variable: Variable;

  constructor(
    private readonly plan: Plan,
    private readonly slots: Slots,
  ) {
    this.stances = plan.main.strategy.stances.filter(
      (stance) => plan.transaction.gate || !givesToken(plan, stance),
    );
    const taken = new Set<string>();
    const members = this.stances.map((stance) => distinct(nameOf(stance), taken));
    this.names = {
      kind: "enumeration",
      name: "main step",
      note: "The steps of the main path.",
      members,
      isInternal: true,
    };
    this.variable = slots.variable(
      "main step",
      this.names,
      "Where the main path stands, even while a slot is served.",
    );
  }

  moving(from: Stance, to: Stance): Action[] {
    return from === to ? [] : [assign(this.variable, this.valueOf(to))];
  }

  /** The state that goes back to the main path, which is in one of these stances. */
  resuming(stances: Iterable<Stance>, entry: (stance: Stance) => number): State {
    const cases = Array.from(
      stances,
      (stance) => [this.stances.indexOf(stance), { actions: [], target: entry(stance) }] as const,
    );
    return {
      kind: "branch",
      name: "resume",
      note: "go back to the main path",
      selector: read(this.variable),
      type: this.names,
      cases: new Map(cases),
    };
  }

  /** `isHeard` says that no message of the agent's still waits for a slot, and `isSpent` that the running slot has none. */
  peer(role: Role, isHeard: Expression | undefined, isSpent: Expression): Peer {
    const { plan, slots } = this;
    const isRid = ({ holdsFrom }: Stance): boolean => !holdsFrom.includes(role.agent);
    const holding = restsWhere(plan.transaction, ({ stance }) => !isRid(stance));
    const mayStop = this.where((stance) => placeOf(plan, role, stance).stop !== "no");
    return peerOf(
      role.agent,
      allOf([mayStop, isHeard, slots.isNone(slots.first(role, true))])!,
      allOf([
        this.where(isRid),
        isHeard,
        isSpent,
        ...holding.map((phase) => slots.isNone(slots.firstIn(phase))),
      ])!,
    );
  }

  private where(holds: (stance: Stance) => boolean): Expression | undefined {
    const tests = (wanted: boolean): Expression[] =>
      this.stances.flatMap((stance) =>
        holds(stance) === wanted
          ? compare(read(this.variable), wanted ? "==" : "!=", this.valueOf(stance))
          : [],
      );
    const [inside, outside] = [tests(true), tests(false)];
    return inside.length < outside.length ? { kind: "any", operands: inside } : allOf(outside);
  }

  private valueOf(stance: Stance): Expression {
    return literal(this.names, this.stances.indexOf(stance));
  }
}

function nameOf({ kind, turns }: Stance): string {
  const events = turns.map(({ event }) => event);
  return kind === "listen" ? awaiting(events).name : `${events[0]!.node} give ${events[0]!.port.signal}`;
}
