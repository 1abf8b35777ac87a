// What the automata of a project share: clocks, variables and channels, and the order of steps within one instant.
import {
  constant,
  type Expression,
  type Place,
  type Statement,
  type Variable,
} from "../../../../automata/expression.js";
import type { Channel, Process } from "../../../../automata/model.js";
import type { Move } from "../../../../automata/trace.js";
import type { Span } from "../../../../text/source.js";
import type { Plan, Project } from "../project.js";

/** What a file calls the parts of its project. */
export interface Labels {
  readonly activities: readonly ActivityLabel[];
  readonly resources: readonly string[];
}

export interface ActivityLabel {
  readonly name: string;
  readonly span: Span;
  /** The indices of its channel `end`. Those of `start` have one more, which is one of its `choices`. */
  readonly address: readonly number[];
  /** One for each mode, and all different. */
  readonly choices: readonly number[];
}

/** Within one instant, resources are given back before they are taken. */
export const PHASE = { end: 0, reopen: 1, instant: 2, fallDue: 3, close: 4, start: 5 } as const;

/** A step of the run that carries out a plan. One that receives joins the step of its sender. */
export interface Cue {
  readonly time: number;
  readonly phase: number;
  /** Orders the steps of one phase. */
  readonly rank?: number;
  readonly moves: Move[];
}

/** A process, and how it moves under a plan. */
export interface Role {
  readonly process: Process;
  /** The location in which the goal wants it. */
  readonly final?: number;
  cuesOf(plan: Plan, self: number): Cue[];
}

export class Stage {
  readonly clocks = ["0"];
  readonly variables: Variable[] = [];
  readonly channels: Channel[] = [];
  private readonly slots = new Map<string, number>();

  constructor(
    readonly project: Project,
    readonly labels: Labels,
  ) {}

  /** The clock that is never reset. */
  get time(): number {
    return this.clock("time");
  }

  /** Each of these three declares its part when it is first asked for it. */
  clock(name: string): number {
    return this.slotOf(name, this.clocks, name);
  }

  variable(name: string, high: number, initial: number): Place {
    return { kind: "variable", slot: this.slotOf(name, this.variables, { name, low: 0, high, initial }) };
  }

  channel(base: "start" | "end", indices: readonly number[]): number {
    const name = `${base}[${indices.join("][")}]`;
    return this.slotOf(name, this.channels, { name, base, indices, broadcast: true, urgent: false });
  }

  /** The units of a resource that nothing holds. */
  free(resource: number): Place {
    const { capacity } = this.project.resources[resource]!;
    return this.variable(`free_${this.nameOf(resource)}`, capacity, capacity);
  }

  /** Two resources may have one label, but never one name. */
  nameOf(resource: number): string {
    return `${this.labels.resources[resource]}_${resource}`;
  }

  private slotOf<Part>(name: string, parts: Part[], part: Part): number {
    if (!this.slots.has(name)) this.slots.set(name, parts.push(part) - 1);
    return this.slots.get(name)!;
  }
}

export function assign(target: Place, value: Expression, span: Span): Statement {
  return { kind: "assign", target, value, span };
}

export function reset(clock: number, span: Span): Statement {
  return { kind: "reset", clock, value: constant(0), span };
}

export function binary(
  left: Expression,
  operator: "+" | "-" | ">=" | "==",
  right: number,
  span: Span,
): Expression {
  return { kind: "binary", operator, left, right: constant(right), span };
}
