// Bounds on a delay, as counters of ticks.
import { ALWAYS, type Condition, type Quantity } from "../../../rules/expression.js";
import { numberOf, variableIs, withOffset } from "../../../rules/folding.js";
import type { Delay } from "../../../rules/rules.js";
import type { Edge } from "../system.js";

type Edges = Map<number, readonly Edge[]>;

/** The variable holds the ticks that are still to pass, up to `least`. */
export function waitingEdges({ from, to, least }: Delay, tick: number, variable: number): Edges {
  const isOver = variableIs(variable, "=", 0);
  const edges: Edges = new Map();
  for (const event of to) edges.set(event, [{ guard: isOver, updates: [] }]);
  for (const event of from)
    edges.set(event, [assigning(to.has(event) ? isOver : ALWAYS, variable, numberOf(least))]);

  const countDown = assigning(variableIs(variable, ">", 0), variable, lessOne(variable));
  return edges.set(tick, [countDown, { guard: isOver, updates: [] }]);
}

/** The variable holds the number of the tick that would be too late, up to `most + 1`, or 0 while nothing is due. */
export function deadlineEdges({ from, to }: Delay, most: number, tick: number, variable: number): Edges {
  const isIdle = variableIs(variable, "=", 0);
  const deadline = numberOf(most + 1);
  const begin = [assigning(isIdle, variable, deadline), { guard: variableIs(variable, ">", 0), updates: [] }];

  const edges: Edges = new Map();
  for (const event of from) edges.set(event, begin);
  for (const event of to)
    edges.set(event, [assigning(ALWAYS, variable, from.has(event) ? deadline : numberOf(0))]);

  const countDown = most === 0 ? [] : [assigning(variableIs(variable, ">", 1), variable, lessOne(variable))];
  return edges.set(tick, [...countDown, { guard: isIdle, updates: [] }]);
}

function assigning(guard: Condition, variable: number, value: Quantity): Edge {
  return { guard, updates: [{ variable, value }] };
}

function lessOne(variable: number): Quantity {
  return withOffset({ kind: "variable", variable }, -1);
}
