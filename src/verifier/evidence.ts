// Turns a route into a trace in the model's own names, once the replayer has accepted it.
import { concreteStart, copyOf, reading, type ConcreteState } from "../automata/concrete-state.js";
import { resolve } from "../automata/evaluate.js";
import type { Condition, Network } from "../automata/model.js";
import { compare, rational, subtract, toNumber } from "../automata/rational.js";
import { replay } from "../automata/replay.js";
import type { Move, TimedStep } from "../automata/trace.js";
import type { InputError } from "../text/diagnostics.js";
import { LimitError, type Watch } from "../text/limits.js";
import { lineOf } from "../text/source.js";
import { constantOf, isStrict } from "../zones/bounds.js";
import type { Constraint } from "../zones/federation.js";
import { isModellingError, type Behaviour, type Step } from "./behaviour.js";
import { ModellingError, type Snapshot, type Trace, type TraceEdge, type TraceStep } from "./result.js";
import { stateAfter, timeRoute, type Moment, type Route } from "./route.js";
import { doubtOfStopwatches, type Undecided } from "./undecided.js";

/** One of the `goals` has to hold at the end. A route that cannot be run is our fault, unless there are stopwatches. */
export function traceOf(
  behaviour: Behaviour,
  route: Route,
  watch: Watch,
  goals?: readonly Condition[],
  doubt: Undecided = doubtOfStopwatches("the state that they allow"),
): Trace {
  const { network } = behaviour;
  try {
    const steps = timeRoute(behaviour, route, watch);
    const [befores, afters]: [ConcreteState[], ConcreteState[]] = [[], []];
    const run = replay(network, goals && { alternatives: goals }, steps, {
      before: (state) => befores.push(copyOf(state)),
      after: (state) => afters.push(copyOf(state)),
    });
    if (!run.valid) throw new Error(`a trace that was found fails at step ${run.step + 1}: ${run.reason}`);
    if (behaviour.hasStopwatches && !endsAsPlanned(route, afters.at(-1))) throw doubt;
    return account(network, route, steps, befores, afters);
  } catch (error) {
    throw behaviour.hasStopwatches && !(error instanceof LimitError) ? doubt : error;
  }
}

/** What to throw for an error that was met after these moments. */
export function modellingError(
  behaviour: Behaviour,
  moments: readonly Moment[],
  error: InputError,
  watch: Watch,
): Error {
  const endings = failingSteps(behaviour, moments, error).map(({ moves, guard }): Route => {
    return { moments: [...moments, { moves: [], conditions: [guard] }], end: "error", failing: moves };
  });

  // Only some of the steps that fail in this way may be enabled there.
  for (const route of endings.length > 0 ? endings : [{ moments, end: "error", failing: [] } as const]) {
    try {
      return new ModellingError(error, traceOf(behaviour, route, watch));
    } catch {
      continue;
    }
  }
  const { line, message } = error.diagnostics[0]!;
  return behaviour.hasStopwatches
    ? doubtOfStopwatches(`the error that they allow in line ${line}: ${message}`)
    : error;
}

function failingSteps(behaviour: Behaviour, moments: readonly Moment[], { message }: InputError): Step[] {
  const fails = (action: () => unknown): boolean => {
    try {
      action();
      return false;
    } catch (error) {
      return isModellingError(error) && error.message === message;
    }
  };

  const state = stateAfter(behaviour, moments);
  if (fails(() => behaviour.stepsFrom(state))) return [];
  return behaviour
    .stepsFrom(state)
    .filter(({ moves }) => fails(() => behaviour.stayIn(behaviour.take(state, moves).state)));
}

/** The replayer knows neither deadlocks nor the values of `sup` and `inf`, but the last condition stands for them. */
function endsAsPlanned({ moments }: Route, state: ConcreteState | undefined): boolean {
  const { moves = [], conditions: [convex = []] = [] } = moments.at(-1) ?? {};
  const meets = ({ left, right, bound }: Constraint): boolean =>
    compare(reading(state!, left, right), rational(constantOf(bound))) < Number(!isStrict(bound));
  return moves.length > 0 || convex.every(meets);
}

function account(
  network: Network,
  route: Route,
  timed: readonly TimedStep[],
  befores: readonly ConcreteState[],
  afters: readonly ConcreteState[],
): Trace {
  const initial = concreteStart(network);
  const steps: TraceStep[] = [];
  const stepsBefore = [0];
  let state = initial;
  timed.forEach(({ time, moves }, moment) => {
    const isLandmark = moment === route.premise || (moment === timed.length - 1 && route.end !== "loop");
    if (moves.length > 0 || (isLandmark && compare(time, state.time) > 0)) {
      steps.push({
        delay: toNumber(subtract(time, state.time)),
        time: toNumber(time),
        edges: edgesOf(network, moves, state),
        changes: changesOf(network, befores[moment]!, afters[moment]!),
      });
      state = afters[moment]!;
    }
    stepsBefore.push(steps.length);
  });

  return {
    initial: snapshotOf(network, initial),
    steps,
    final: snapshotOf(network, state),
    end: route.end,
    ...(route.end === "loop" && { loop: stepsBefore[route.loop]! }),
    ...(route.premise !== undefined && { premise: stepsBefore[route.premise + 1]! }),
    ...(route.end === "error" && { failing: edgesOf(network, route.failing, state) }),
  };
}

function edgesOf(
  { processes, channels, events }: Network,
  moves: readonly Move[],
  state: ConcreteState,
): TraceEdge[] {
  return moves.map((move) => {
    const { name, locations, edges } = processes[move.process]!;
    const { source, target, sync, event, selection, span } = edges[move.edge]!;
    const label = sync
      ? channels[resolve(sync.channel, state)]!.name
      : event === undefined
        ? event
        : events?.[event];
    return {
      process: name,
      from: locations[source]!.name,
      to: locations[target]!.name,
      ...(label !== undefined && { sync: label }),
      ...(selection && { select: selection }),
      line: lineOf(span),
    };
  });
}

function changesOf(
  { variables, clocks }: Network,
  before: ConcreteState,
  after: ConcreteState,
): TraceStep["changes"] {
  const changes: [string, number][] = [];
  after.values.forEach((value, slot) => {
    if (value !== before.values[slot]) changes.push([variables[slot]!.name, value]);
  });
  after.origins.forEach((origin, clock) => {
    if (compare(origin, before.origins[clock]!) !== 0)
      changes.push([clocks[clock]!, toNumber(reading(after, clock))]);
  });
  return Object.fromEntries(changes);
}

function snapshotOf({ processes, variables, clocks }: Network, state: ConcreteState): Snapshot {
  return {
    locations: Object.fromEntries(
      processes.map(({ name, locations }, k) => [name, locations[state.locations[k]!]!.name]),
    ),
    variables: Object.fromEntries(variables.map(({ name }, slot) => [name, state.values[slot]!])),
    clocks: Object.fromEntries(
      clocks.map((name, clock) => [name, toNumber(reading(state, clock))] as const).slice(1),
    ),
  };
}
