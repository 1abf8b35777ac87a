// What it means to compare values and to calculate with them.
import type { Comparison, Operator } from "./machine.js";
import type { Value } from "./types.js";

export function compares(left: Value, operator: Comparison, right: Value): boolean {
  switch (operator) {
    case "==":
      return left === right;
    case "!=":
      return left !== right;
    case "<":
      return left < right;
    case ">":
      return left > right;
    case "<=":
      return left <= right;
    case ">=":
      return left >= right;
  }
}

export function calculate(left: number, operator: Operator, right: number): number {
  switch (operator) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return Math.imul(left, right);
    case "/":
      return Math.floor(left / right);
    case "%":
      return left % right;
  }
}
