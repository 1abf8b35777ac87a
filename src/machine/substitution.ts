// Makes actions that were written for a message at its port read the value from somewhere else.
import type { Action, Expression } from "./machine.js";

export function withReceived(actions: readonly Action[], value: Expression): Action[] {
  const within = (expression: Expression): Expression => substituted(expression, value);
  return actions.map((action): Action => {
    switch (action.kind) {
      case "assign":
        return { ...action, value: within(action.value) };
      case "enqueue":
        return { ...action, value: action.value && within(action.value) };
      case "call":
        return { ...action, values: action.values.map(within) };
      case "if":
        return {
          ...action,
          condition: within(action.condition),
          actions: withReceived(action.actions, value),
        };
      default:
        return action;
    }
  });
}

function substituted(expression: Expression, value: Expression): Expression {
  const within = (operand: Expression): Expression => substituted(operand, value);
  if (expression.kind === "received") return value;
  if (expression.kind === "literal") return expression;
  if (expression.kind === "select") {
    const { condition, then, otherwise } = expression;
    return { ...expression, condition: within(condition), then: within(then), otherwise: within(otherwise) };
  }
  if ("value" in expression) return { ...expression, value: within(expression.value) };
  if ("values" in expression) return { ...expression, values: expression.values.map(within) };
  if ("operand" in expression) return { ...expression, operand: within(expression.operand) };
  if ("operands" in expression) return { ...expression, operands: expression.operands.map(within) };
  if ("left" in expression)
    return { ...expression, left: within(expression.left), right: within(expression.right) };
  if ("time" in expression && expression.time) return { ...expression, time: within(expression.time) };
  if ("column" in expression)
    return { ...expression, row: within(expression.row), column: within(expression.column) };
  return "row" in expression ? { ...expression, row: within(expression.row) } : expression;
}
