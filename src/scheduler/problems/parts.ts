// The parts from which problem families build their automata.
import { constant } from "../../automata/expression.js";
import {
  ALWAYS,
  ZERO_CLOCK,
  type ClockConstraint,
  type Condition,
  type Location,
} from "../../automata/model.js";
import type { Span } from "../../text/source.js";

export function location(name: string, invariant: Condition, rate: number, span: Span): Location {
  return { name, urgency: "ordinary", invariant, rate: constant(rate), span };
}

export function onClocks(clocks: readonly ClockConstraint[]): Condition {
  return { ...ALWAYS, clocks };
}

export function atLeast(clock: number, bound: number, span: Span): ClockConstraint[] {
  return bound <= 0 ? [] : [{ left: ZERO_CLOCK, right: clock, strict: false, bound: constant(-bound), span }];
}

export function atMost(clock: number, bound: number, span: Span): ClockConstraint[] {
  return bound === Infinity
    ? []
    : [{ left: clock, right: ZERO_CLOCK, strict: false, bound: constant(bound), span }];
}
