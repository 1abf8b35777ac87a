// The states of one component, which may refer to each other before they are written.
import type { Component, Expression, State } from "../../../machine/machine.js";

/** `Context` is what the converter knows while it is in a state. */
export class States<Context> {
  private readonly positions = new Map<string, number>();
  private readonly pending: (() => readonly [State, Context])[] = [];
  private readonly contexts: Context[] = [];

  /** The position of the state with this label. It is written later, and only once. The first is the start. */
  at(label: string, write: () => readonly [State, Context]): number {
    if (!this.positions.has(label)) this.positions.set(label, this.pending.push(write) - 1);
    return this.positions.get(label)!;
  }

  /** Writes every state that was asked for, and all that those ask for. */
  component(name: string, note: string): Component {
    const states: State[] = [];
    for (const write of this.pending) {
      const [state, context] = write();
      states.push(state);
      this.contexts.push(context);
    }
    return { name, note, states };
  }

  /** That the component is in a state of which this is true, by the shorter list. */
  where(component: Component, holds: (context: Context) => boolean): Expression {
    const those = (wanted: boolean): number[] =>
      this.contexts.flatMap((context, position) => (holds(context) === wanted ? position : []));
    const [inside, outside] = [those(true), those(false)];
    if (outside.length === 0) return { kind: "all", operands: [] };
    if (inside.length <= outside.length) return { kind: "in", component, states: inside };
    return { kind: "not", operand: { kind: "in", component, states: outside } };
  }
}

export function failure(name: string, note: string): State {
  return { kind: "wait", name, note, failed: true, transitions: [] };
}
