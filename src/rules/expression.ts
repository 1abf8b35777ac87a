// Conditions on the state of a system, and the whole numbers that they compare.
import type { Relation } from "./rules.js";

/** Arithmetic is exact. No part of it can leave the 32-bit integers, whatever the variables hold. */
export type Quantity =
  | { readonly kind: "number"; readonly value: number }
  /** By its position among the system's variables. */
  | { readonly kind: "variable"; readonly variable: number }
  | { readonly kind: "+" | "-" | "*"; readonly left: Quantity; readonly right: Quantity }
  /** The left side is never negative, and the right one is a positive number. */
  | {
      readonly kind: "/" | "%";
      readonly left: Quantity;
      readonly right: Quantity & { readonly kind: "number" };
    }
  | {
      readonly kind: "if";
      readonly condition: Condition;
      readonly then: Quantity;
      readonly otherwise: Quantity;
    };

/** One object may be a part of many, so that a condition can be far smaller than its text. */
export type Condition =
  | {
      readonly kind: "compare";
      readonly left: Quantity;
      readonly relation: Relation;
      readonly right: Quantity;
    }
  | { readonly kind: "not"; readonly operand: Condition }
  /** Without operands, `all` is true and `any` is false. */
  | { readonly kind: "all" | "any"; readonly operands: readonly Condition[] };

export const ALWAYS: Condition = { kind: "all", operands: [] };
export const NEVER: Condition = { kind: "any", operands: [] };
