// Variables, the edges that change them, and what is said of their values.
import type { Span } from "../text/source.js";
import type { Condition, Quantity } from "./expression.js";

/** Only one part assigns it, and any may read it. */
export interface StateVariable {
  /** As the user would write it: `Door`, for a machine's state, or `Buffer.count`. No two have the same. */
  readonly name: string;
  readonly low: number;
  readonly high: number;
  readonly initial: number;
  /** The names of its values, from 0, if it is a machine's state. */
  readonly labels?: readonly string[] | undefined;
  /** It is 0 for false and 1 for true. */
  readonly isBoolean?: boolean;
  /** What messages call one that the user has not named. */
  readonly title?: string | undefined;
}

/** Where the user has said something. The several parts of one rule share the object. */
export interface Origin {
  /** As messages put it: "the plant 'Door'", "the rule", or "the rule for i = 2". They add the line. */
  readonly title: string;
  readonly span: Span;
}

export interface Statement {
  readonly origin: Origin;
  readonly condition: Condition;
}

/** It reads the state before the event. Its guard keeps every value within its variable's range. */
export interface Edge {
  readonly guard: Condition;
  readonly updates: readonly { readonly variable: number; readonly value: Quantity }[];
}
