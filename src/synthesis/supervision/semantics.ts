// What a system does in one state, at one event.
import { columnOf, REFUSED } from "../tables/table.js";
import { Evaluator, variablesIn, type Test } from "./evaluation.js";
import type { Edge, Origin, Part, State, Statement, System } from "./system.js";

/** What one part makes of one event. */
interface Reaction {
  readonly part: Part;
  readonly assigns: readonly number[];
  /** Writes the part's new values into `target`, or gives false and writes nothing. */
  readonly move: (state: State, target: Int32Array) => boolean;
}

interface Invariant extends Statement {
  readonly holds: Test;
}

export class Semantics {
  readonly initial: State;
  /** For each event, the variables that it may assign. */
  readonly assigned: readonly (readonly number[])[];
  private readonly evaluator = new Evaluator();
  private readonly reactions: readonly Reaction[][];
  private readonly invariants: readonly Invariant[];
  private readonly threatened: readonly (readonly Invariant[])[];
  private readonly markings: readonly Test[];

  constructor(readonly system: System) {
    this.initial = Int32Array.from(system.variables, ({ initial }) => initial);
    this.markings = system.markings.map(({ condition }) => this.evaluator.test(condition));
    this.invariants = system.invariants.map((one) => ({ ...one, holds: this.evaluator.test(one.condition) }));

    this.reactions = system.events.map(() => []);
    for (const part of system.parts)
      for (const [event, reaction] of this.reactionsOf(part)) this.reactions[event]!.push(reaction);

    const readers = system.variables.map((): number[] => []);
    system.invariants.forEach(({ condition }, index) => {
      for (const variable of variablesIn([condition])) readers[variable]!.push(index);
    });
    this.assigned = this.reactions.map((reactions) => reactions.flatMap(({ assigns }) => assigns));
    this.threatened = this.assigned.map((variables) =>
      [...new Set(variables.flatMap((variable) => readers[variable]!))]
        .sort((a, b) => a - b)
        .map((index) => this.invariants[index]!),
    );
  }

  /** Those that do not ignore the event, in the system's order. */
  partsOf(event: number): Part[] {
    return this.reactions[event]!.map(({ part }) => part);
  }

  /** Those that read a variable which the event may assign. It is judged by no other. */
  invariantsOf(event: number): readonly Statement[] {
    return this.threatened[event]!;
  }

  /**
   * Takes the event from `state` into `target`, which must begin as a copy of it. Gives the first part that refuses the
   * event, or else the first invariant that it breaks, and `target` is then of no use.
   */
  attempt(state: State, event: number, target: Int32Array): Part | Statement | undefined {
    for (const { part, move } of this.reactions[event]!) if (!move(state, target)) return part;
    for (const invariant of this.threatened[event]!) if (!invariant.holds(target)) return invariant;
    return undefined;
  }

  /** Where the event leads even if it is refused: the parts that refuse it stay. Then all that object, in order. */
  force(state: State, event: number): { target: State; objectors: (Part | Statement)[] } {
    const target = state.slice();
    const parts = this.reactions[event]!.filter(({ move }) => !move(state, target)).map(({ part }) => part);
    return {
      target,
      objectors: [...parts, ...this.threatened[event]!.filter(({ holds }) => !holds(target))],
    };
  }

  brokenIn(state: State): Origin | undefined {
    return this.invariants.find(({ holds }) => !holds(state))?.origin;
  }

  isMarked(state: State): boolean {
    return this.markings.every((holds) => holds(state));
  }

  private *reactionsOf(part: Part): Generator<[number, Reaction]> {
    if (part.kind === "edges") {
      for (const [event, edges] of part.edges) yield [event, { part, ...this.following(edges) }];
      return;
    }

    const { variable, table } = part;
    for (let event = 0; event < table.events; event++) {
      const { moves, refuses } = columnOf(table, event);
      const move = (state: State, target: Int32Array): boolean => {
        const next = table.next[state[variable]! * table.events + event]!;
        if (next !== REFUSED) target[variable] = next;
        return next !== REFUSED;
      };
      if (moves || refuses) yield [event, { part, assigns: moves ? [variable] : [], move }];
    }
  }

  private following(edges: readonly Edge[]): Omit<Reaction, "part"> {
    const choices = edges.map(({ guard, updates }) => ({
      holds: this.evaluator.test(guard),
      updates: updates.map(({ variable, value }) => ({ variable, valueIn: this.evaluator.measure(value) })),
    }));

    return {
      assigns: [...new Set(edges.flatMap(({ updates }) => updates.map(({ variable }) => variable)))],
      move: (state, target) => {
        for (const { holds, updates } of choices) {
          if (!holds(state)) continue;
          for (const { variable, valueIn } of updates) target[variable] = valueIn(state);
          return true;
        }
        return false;
      },
    };
  }
}

export function isPlant(objector: Part | Statement): boolean {
  return "role" in objector && objector.role === "plant";
}

/** It cannot be prevented, nor even put off. */
export function isNews({ events, tick }: System, event: number): boolean {
  return !events[event]!.controllable && event !== tick;
}

export function rulesOf({ parts, invariants }: System): Set<Origin> {
  return new Set([...parts.filter((part) => !isPlant(part)), ...invariants].map(({ origin }) => origin));
}
