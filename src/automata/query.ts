// What can be asked of a network.
import type { Problem } from "../text/diagnostics.js";
import type { Expression, Slot } from "./expression.js";
import type { Condition } from "./model.js";

export interface Alternative extends Condition {
  /** If given, whether the state must be one from which no step can be taken, now or after any delay. */
  readonly deadlock?: boolean;
}

/** A set of states and its complement, each as a union. */
export interface Predicate {
  readonly holds: readonly Alternative[];
  readonly fails: readonly Alternative[];
}

export type Measure = { readonly text: string } & (
  { readonly kind: "clock"; readonly clock: Slot } | { readonly kind: "integer"; readonly value: Expression }
);

/** The controller has to `keep` one condition until the `goal`. With "A[]" and "W", the goal need never come. */
export interface Game {
  readonly kind: "control";
  readonly objective: "A[]" | "A<>" | "U" | "W";
  readonly keep: Predicate;
  readonly goal: Predicate;
  /** The least time in which the goal can be guaranteed is asked for too. */
  readonly fastest: boolean;
}

export type Question =
  | Game
  | { readonly kind: "E<>" | "A[]" | "E[]" | "A<>"; readonly predicate: Predicate }
  | { readonly kind: "-->"; readonly premise: Predicate; readonly consequence: Predicate }
  | { readonly kind: "sup" | "inf"; readonly where: Predicate; readonly measures: readonly Measure[] }
  | { readonly kind: "unsupported"; readonly reason: Problem };

export type Query = Question & {
  /** As the user wrote it, on one line. */
  readonly formula: string;
  readonly warnings: readonly Problem[];
};
