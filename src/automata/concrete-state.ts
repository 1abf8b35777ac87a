// A state with exact clock values, and what a delay or a step makes of it, allowed or not.
import { castOf } from "./cast.js";
import { evaluate, resolve } from "./evaluate.js";
import { ZERO_CLOCK, type Condition, type Edge, type Location, type Network } from "./model.js";
import { add, compare, multiply, rational, subtract, type Rational } from "./rational.js";
import { clockBounds, executeUpdates, initialState } from "./state.js";

export interface ConcreteState {
  readonly locations: number[];
  readonly values: number[];
  /** For each of `Network.clocks`, the time less what it shows. So a delay changes none but stopped ones. */
  readonly origins: Rational[];
  time: Rational;
  cost: Rational;
}

export interface Taken {
  readonly process: number;
  readonly edge: Edge;
}

const ZERO = rational(0);

export function concreteStart(network: Network): ConcreteState {
  return { ...initialState(network), origins: network.clocks.map(() => ZERO), time: ZERO, cost: ZERO };
}

export function copyOf(state: ConcreteState): ConcreteState {
  const { locations, values, origins } = state;
  return { ...state, locations: [...locations], values: [...values], origins: [...origins] };
}

export function locationOf(process: number, network: Network, state: ConcreteState): Location {
  return network.processes[process]!.locations[state.locations[process]!]!;
}

/** What the clock `left` shows, less what `right` does. */
export function reading({ origins }: ConcreteState, left: number, right: number = ZERO_CLOCK): Rational {
  return subtract(origins[right]!, origins[left]!);
}

/** Lets time pass in the state, at a cost of `rate` for each unit. */
export function wait(time: Rational, rate: number, network: Network, state: ConcreteState): void {
  const still = new Set([ZERO_CLOCK]);
  for (const process of castOf(network).stopping) {
    const { stopped = [] } = locationOf(process, network, state);
    for (const { clock, when } of stopped) if (evaluate(when, state) !== 0) still.add(resolve(clock, state));
  }

  const delay = subtract(time, state.time);
  for (const clock of still) state.origins[clock] = add(state.origins[clock]!, delay);
  state.time = time;
  state.cost = add(state.cost, multiply(delay, rational(rate)));
}

/** Takes a step in the state. */
export function take(taken: readonly Taken[], network: Network, state: ConcreteState): void {
  const edges = taken.map(({ edge }) => edge);
  const { resets, cost } = executeUpdates(network, edges, state);
  for (const { clock, source = ZERO_CLOCK, value } of resets)
    state.origins[clock] = subtract(state.origins[source]!, rational(value));
  for (const { process, edge } of taken) state.locations[process] = edge.target;
  state.cost = add(state.cost, rational(cost));
}

export function afterTaking(taken: readonly Taken[], network: Network, state: ConcreteState): ConcreteState {
  const next = copyOf(state);
  take(taken, network, next);
  return next;
}

export function holds(condition: Condition, state: ConcreteState): boolean {
  const satisfied = clockBounds(condition, state)?.every(({ left, right, strict, bound }) => {
    const order = compare(reading(state, left, right), rational(bound));
    return strict ? order < 0 : order <= 0;
  });
  return satisfied ?? false;
}
