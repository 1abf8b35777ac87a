// Whether the order matters in which a machine's components make their own moves: those that take no message.
import {
  transitionsOf,
  type Action,
  type Component,
  type Expression,
  type Machine,
  type Move,
  type Queue,
  type State,
  type Transition,
  type Variable,
} from "./machine.js";

type Part = Variable | Queue | Component;

export function isTaking({ trigger }: Transition): boolean {
  return trigger?.kind === "receive";
}

export function ownMoves(state: State): Move[] {
  if (state.kind === "wait") return state.transitions.filter((transition) => !isTaking(transition));
  return [...(state.first ?? []), ...state.cases.values(), ...(state.otherwise ? [state.otherwise] : [])];
}

/** No component's own moves touch what another's change. Then each may go as far as it can, in any order. */
export function areIndependent({ components }: Machine): boolean {
  const footprints = components.map((component) => {
    const footprint = new Footprint();
    footprint.changed.add(component);
    for (const state of component.states) footprint.state(state);
    return footprint;
  });

  // A hook's answer may depend on any fact of the machine.
  if (footprints.length > 1 && footprints.some(({ asks }) => asks)) return false;
  return footprints.every((one) =>
    footprints.every((other) => one === other || [...one.used].every((part) => !other.changed.has(part))),
  );
}

/** Whether the transition may run code of the user's, other than `send` and `now`. */
export function callsHook(transition: Transition): boolean {
  const footprint = new Footprint();
  footprint.transition(transition);
  return footprint.asks || footprint.calls;
}

/** Whether a hook has a say in when the component moves. Its answer may change while the machine stands still. */
export function waitsOnHook(component: Component): boolean {
  const footprint = new Footprint();
  for (const { guard } of transitionsOf(component)) footprint.expression(guard);
  for (const state of component.states) {
    if (state.kind !== "branch") continue;
    footprint.expression(state.guard);
    footprint.expression(state.selector);
  }
  return footprint.asks;
}

class Footprint {
  /** Read or changed. */
  readonly used = new Set<Part>();
  readonly changed = new Set<Part>();
  asks = false;
  calls = false;

  state(state: State): void {
    if (state.kind === "wait") {
      for (const transition of state.transitions) if (!isTaking(transition)) this.transition(transition);
      return;
    }
    for (const transition of state.first ?? []) this.transition(transition);
    this.expression(state.guard);
    this.expression(state.selector);
    for (const { actions } of ownMoves(state)) this.actions(actions);
  }

  transition({ guard, trigger, actions }: Transition): void {
    this.expression(guard);
    if (trigger?.kind === "send") this.expression(trigger.value);
    if (trigger?.kind === "timeout") this.expression(trigger.at);
    this.actions(actions);
  }

  private actions(actions: readonly Action[]): void {
    for (const action of actions) {
      if (action.kind === "if") {
        this.expression(action.condition);
        this.actions(action.actions);
      } else if (action.kind === "call") {
        this.calls = true;
        for (const value of action.values) this.expression(value);
      } else {
        const part = "queue" in action ? action.queue : action.variable;
        this.use(part);
        this.changed.add(part);
        if ("value" in action) this.expression(action.value);
      }
    }
  }

  expression(expression: Expression | undefined): void {
    if (expression === undefined || expression.kind === "literal") return;

    if (expression.kind === "ask") this.asks = true;
    if (expression.kind === "in") this.used.add(expression.component);
    if (expression.kind === "find" && expression.among) this.use(expression.among);
    if ("variable" in expression) this.use(expression.variable);
    if ("queue" in expression) this.use(expression.queue);
    for (const operand of operandsOf(expression)) this.expression(operand);
  }

  private use(part: Variable | Queue): void {
    this.used.add(part);
    if (part.bank) this.used.add(part.bank.index);
  }
}

export function operandsOf(expression: Expression): readonly Expression[] {
  switch (expression.kind) {
    case "literal":
    case "variable":
    case "received":
    case "now":
    case "empty":
    case "filled":
    case "room":
    case "head":
    case "in":
      return [];
    case "later":
    case "since":
      return expression.time ? [expression.time] : [];
    case "not":
      return [expression.operand];
    case "all":
    case "any":
      return expression.operands;
    case "holds":
      return [expression.predicate.holds];
    case "select":
      return [expression.condition, expression.then, expression.otherwise];
    case "arithmetic":
    case "compare":
    case "same":
      return [expression.left, expression.right];
    case "field":
      return [expression.row];
    case "cell":
      return [expression.row, expression.column];
    case "find":
    case "member":
    case "piece":
    case "widened":
      return [expression.value];
    case "ask":
    case "record":
    case "joined":
      return expression.values;
  }
}
