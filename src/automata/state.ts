// What a network's conditions, rates and updates come to in one discrete state.
import { fail } from "../text/diagnostics.js";
import { evaluate, execute, resolve, type DiscreteState, type Effects } from "./evaluate.js";
import { LARGEST_CLOCK_BOUND, type Condition, type Edge, type Location, type Network } from "./model.js";

/** A clock constraint with everything evaluated: `left - right < bound`, or `<=` unless strict. */
export interface ClockBound {
  readonly left: number;
  readonly right: number;
  readonly strict: boolean;
  readonly bound: number;
}

export function initialState(network: Network): { locations: number[]; values: number[] } {
  return {
    locations: network.processes.map((process) => process.initial),
    values: network.variables.map((variable) => variable.initial),
  };
}

export function locationsIn(network: Network, state: DiscreteState): Location[] {
  return network.processes.map((process, index) => process.locations[state.locations[index]!]!);
}

/** What the condition asks of the clocks, or nothing if its discrete part is false. */
export function clockBounds(condition: Condition, state: DiscreteState): ClockBound[] | undefined {
  if (evaluate(condition.discrete, state) === 0) return undefined;

  return condition.clocks
    .filter(({ when }) => when === undefined || evaluate(when, state) !== 0)
    .map(({ left, right, strict, bound: expression, span }) => {
      const bound = evaluate(expression, state);
      if (Math.abs(bound) > LARGEST_CLOCK_BOUND)
        fail(span, `a clock's bound is at most ${LARGEST_CLOCK_BOUND}, but this one is ${Math.abs(bound)}`);
      return { left: resolve(left, state), right: resolve(right, state), strict, bound };
    });
}

/** The cost of one unit of time. */
export function costRate(network: Network, state: DiscreteState): number {
  return locationsIn(network, state).reduce(
    (total, location) => total + rateIn(location, state),
    network.baseRate,
  );
}

export function rateIn({ rate, name, span }: Location, state: DiscreteState): number {
  const value = evaluate(rate, state);
  if (value < 0) fail(span, `the cost cannot decrease, but its rate in '${name}' is ${value}`);
  return value;
}

/** Runs all the updates of one step, given its edges with the sender first. Locations stay as they are. */
export function executeUpdates(network: Network, edges: readonly Edge[], state: DiscreteState): Effects {
  const { beforeUpdate = [], afterUpdate = [], variables } = network;
  return execute(
    [...beforeUpdate, ...edges.flatMap((edge) => edge.update), ...afterUpdate],
    variables,
    state,
  );
}
