// The conditions under which a machine has halted or failed.
import { read, type Expression, type Failure, type Machine } from "./machine.js";

/** That one of the machine's flags has halted it. Undefined if it has none. */
export function haltOf({ variables }: Machine): Expression | undefined {
  const operands = variables.filter(({ halts }) => halts).map(read);
  return operands.length > 1 ? { kind: "any", operands } : operands[0];
}

/** Each way in which the machine can fail, with the condition that it has. */
export function failuresOf({ variables, components }: Machine): (Failure & { readonly holds: Expression })[] {
  const found = ({ note, culprit }: Failure, holds: Expression): Failure & { holds: Expression } => ({
    note,
    culprit,
    holds,
  });
  return [
    ...variables.flatMap((variable) => (variable.halts ? found(variable, read(variable)) : [])),
    ...components.flatMap((component) =>
      component.states.flatMap((state, position) =>
        state.failed ? found(state, { kind: "in", component, states: [position] }) : [],
      ),
    ),
  ];
}
