// Serves agents in turn where several have a message waiting, though a state takes its first enabled transition.
import { compare, literal, read, allOf, type Transition, type Variable } from "../../../machine/machine.js";
import { scalar } from "../../../machine/types.js";

export class Fairness {
  /** With one for all, those served in one group could keep an agent of another waiting for ever. */
  private readonly lastServed = new Map<string, Variable>();

  get variables(): Variable[] {
    return [...this.lastServed.values()];
  }

  /** A guard cannot see who is waiting. So those after the agent last served are tried first, and then all. */
  inTurn(receipts: ReadonlyMap<string, readonly Transition[]>): Transition[] {
    const groups = [...receipts].filter(([, transitions]) => transitions.length > 0);
    if (groups.length < 2) return groups.flatMap(([, transitions]) => transitions);

    const variable = this.variableOf(groups.map(([agent]) => agent));
    const noted = groups.map(([, transitions], position) => {
      const noting = { kind: "assign", variable, value: literal(variable.type, position) } as const;
      return transitions.map((transition) => ({ ...transition, actions: [...transition.actions, noting] }));
    });
    const overdue = noted.slice(1).flatMap((transitions, before) => {
      const isNext = compare(read(variable), "<", literal(variable.type, before + 1));
      return transitions.map((transition) => ({ ...transition, guard: allOf([isNext, transition.guard]) }));
    });
    return [...overdue, ...noted.flat()];
  }

  private variableOf(agents: readonly string[]): Variable {
    const list = agents.join(", ");
    if (!this.lastServed.has(list)) {
      const name = this.lastServed.size === 0 ? "last served" : `last served of ${agents.join(" ")}`;
      const note = `Which of ${list} was served last, counted from 0.`;
      this.lastServed.set(list, { name, note, type: scalar("u8") });
    }
    return this.lastServed.get(list)!;
  }
}
