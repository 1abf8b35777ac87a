// Where the main path pauses to let a slot run, and what is known about the agents meanwhile.
import {
  allOf,
  compare,
  literal,
  read,
  type Component,
  type Expression,
  type Move,
  type Peer,
  type State,
  type Variable,
} from "../../../machine/machine.js";
import type { Enumeration } from "../../../machine/types.js";
import { distinct } from "../../data/parts.js";
import type { Stance } from "../game.js";
import { awaiting, peerOf } from "../machine/assembly.js";
import type { States } from "../machine/states.js";
import { placeOf, type Plan } from "./precedence.js";
import type { Role } from "./roles.js";
import { assign, type Slots } from "./slots.js";
import { preceded, type Context } from "./transaction-states.js";
import { restsWhere } from "./transaction.js";

export class Pauses {
  readonly names: Enumeration;
  private readonly variable: Variable;

  constructor(
    private readonly plan: Plan,
    private readonly slots: Slots,
    private readonly states: States<Context>,
    private readonly stances: readonly Stance[],
  ) {
    const taken = new Set<string>();
    const members = stances.map((stance) => distinct(nameOf(stance), taken));
    this.names = { kind: "enumeration", name: "pause", note: "Where the main path may pause.", members };
    this.variable = slots.variable(
      "paused at",
      this.names,
      "Where the main path goes on once the slot is served.",
    );
  }

  /** The move to a slot's states, after which the main path goes on in this stance. */
  leaving(stance: Stance, move: Move): Move {
    return preceded([assign(this.variable, this.valueOf(stance))], move);
  }

  resuming(entry: (stance: Stance) => number): number {
    const write = (): State => ({
      kind: "branch",
      name: "resume",
      note: "go back to the main path",
      selector: read(this.variable),
      type: this.names,
      cases: new Map(
        this.stances.map((stance, position) => [position, { actions: [], target: entry(stance) }]),
      ),
    });
    return this.states.at("resume", () => [write(), { slot: undefined }]);
  }

  /** `isHeard` says that no message of the agent's is still waiting for a slot. */
  peer(role: Role, component: Component, isHeard: Expression | undefined): Peer {
    const { plan, slots } = this;
    const mayStop = [
      this.onMainPath(component, (stance) => placeOf(plan, role, stance).stop !== "no"),
      slots.isNone(slots.first(role, true)),
    ];

    const isRid = ({ holdsFrom }: Stance): boolean => !holdsFrom.includes(role.agent);
    const holding = restsWhere(plan.transaction, ({ stance }) => !isRid(stance));
    const delivered = [
      this.onMainPath(component, isRid),
      this.states.where(component, (context) => "main" in context || (!!context.slot && isRid(context.slot))),
      ...holding.map((phase) => slots.isNone(slots.firstIn(phase))),
    ];
    return peerOf(role.agent, allOf([...mayStop, isHeard])!, allOf([...delivered, isHeard])!);
  }

  private onMainPath(component: Component, holds: (stance: Stance) => boolean): Expression {
    const where = (test: (context: Context) => boolean): Expression => this.states.where(component, test);
    const pauses = this.stances.filter(holds);
    const isAlways = pauses.length === this.stances.length;
    const directly = where((context) => ("main" in context ? holds(context.main) : isAlways));
    if (isAlways || pauses.length === 0) return directly;

    const operands = pauses.map((stance) => compare(read(this.variable), "==", this.valueOf(stance)));
    const paused = allOf([where((context) => "slot" in context), { kind: "any", operands }])!;
    return { kind: "any", operands: [directly, paused] };
  }

  private valueOf(stance: Stance): Expression {
    return literal(this.names, this.stances.indexOf(stance));
  }
}

function nameOf({ kind, turns }: Stance): string {
  const events = turns.map(({ event }) => event);
  return kind === "listen" ? awaiting(events).name : `${events[0]!.node} give ${events[0]!.port.signal}`;
}
