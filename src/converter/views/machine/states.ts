// The states of one component, which may refer to each other before they are written.
import type { Component, Expression, Move, State } from "../../../machine/machine.js";

/** `Context` is what the converter knows while it is in a state. */
export class States<Context> {
  private readonly numbers = new Map<string, number>();
  private readonly pending: (() => readonly [State, Context])[] = [];
  private contexts: readonly Context[] = [];

  /** The target that stands for the state with this label. It is written later, and only once. The first is the start. */
  at(label: string, write: () => readonly [State, Context]): number {
    if (!this.numbers.has(label)) this.numbers.set(label, this.pending.push(write) - 1);
    return this.numbers.get(label)!;
  }

  /** Writes all states, in the order of a run within each section, and the failures last. */
  component(name: string, note: string, section: (context: Context) => number = () => 0): Component {
    const written: (readonly [State, Context])[] = [];
    for (const write of this.pending) written.push(write());

    const rank = (number: number): number => {
      const [state, context] = written[number]!;
      return state.failed ? Number.MAX_SAFE_INTEGER : section(context);
    };
    const order = depthFirst(written.map(([state]) => state)).sort((a, b) => rank(a) - rank(b));
    const positions = new Map(order.map((number, position) => [number, position]));
    this.contexts = order.map((number) => written[number]![1]);
    return { name, note, states: order.map((number) => renumbered(written[number]![0], positions)) };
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

export function failure(name: string, note: string, culprit?: string): State {
  return { kind: "wait", name, note, culprit, failed: true, transitions: [] };
}

function depthFirst(states: readonly State[]): number[] {
  const order = new Set<number>();
  const pending = [0];
  for (let number = pending.pop(); number !== undefined; number = pending.pop()) {
    if (order.has(number)) continue;
    order.add(number);

    const state = states[number]!;
    const moves = state.kind === "wait" ? state.transitions : [...state.cases.values(), state.otherwise];
    for (const move of moves.toReversed()) if (move) pending.push(move.target);
  }
  return [...order];
}

function renumbered(state: State, positions: ReadonlyMap<number, number>): State {
  const moved = <Kind extends Move>(move: Kind): Kind => ({ ...move, target: positions.get(move.target)! });
  if (state.kind === "wait") return { ...state, transitions: state.transitions.map(moved) };

  const cases = new Map(Array.from(state.cases, ([value, move]) => [value, moved(move)]));
  return { ...state, cases, ...(state.otherwise && { otherwise: moved(state.otherwise) }) };
}
