// The test bench of a controller. Its answers come from the system's meaning, and not from the machine.
import { evenPeriod, type Bench, type Step } from "../../../machine/bench.js";
import type { Machine } from "../../../machine/machine.js";
import { pick, type Random } from "../../../machine/random.js";
import { ControlledRun } from "../controlled-run.js";
import type { Supervisor } from "../supervisor.js";
import { causesOf } from "./controller.js";

export interface Turn {
  readonly event: number;
  /** Otherwise it is offered. */
  readonly isObserved: boolean;
}

export function controllerBench(machine: Machine, supervisor: Supervisor, turns: readonly Turn[]): Bench {
  const { system } = supervisor.semantics;
  const causes = causesOf(system);
  const run = new ControlledRun(supervisor);
  const steps = turns.map(({ event, isObserved }): Step => {
    const cause = isObserved ? run.observe(event) : run.offer(event);
    return {
      kind: "request",
      note: `${system.events[event]!.name} is ${isObserved ? "observed" : "offered"}`,
      request: machine.requests[0]!,
      value: event,
      isObserved,
      cause: cause && causes.get(cause),
    };
  });

  return {
    summary: `It gives ${steps.length} events in turn, and checks each answer.`,
    scripts: [{ party: "the plant", steps }],
    clockPeriod: evenPeriod(machine.timeUnit),
    patience: 0n,
  };
}

const OFFERS = 48;

/** Mostly events that are granted, so that the walk gets somewhere. Those that are only observed come last. */
export function randomTurns(supervisor: Supervisor, random: Random, observations: number): Turn[] {
  const all = [...supervisor.semantics.system.events.keys()];
  const run = new ControlledRun(supervisor);
  return Array.from({ length: OFFERS + observations }, (_, turn) => {
    const granted = all.filter((event) => run.why(event) === undefined);
    const event = pick(granted.length > 0 && random(3) > 0 ? granted : all, random);
    const isObserved = turn >= OFFERS;
    if (isObserved) run.observe(event);
    else run.offer(event);
    return { event, isObserved };
  });
}
