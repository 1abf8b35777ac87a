// Turns a random network into one with copies of its first process, each with two clocks of its own.
import type { Expression, Slot } from "../../../src/automata/expression.js";
import type { Condition, Process } from "../../../src/automata/model.js";
import type { Posed } from "../estimates/posing.js";

/** The clocks below this one stay shared. */
const FIRST_OWN = 2;
const OWN = 2;

/** The copies replace all but the last process. Each must get as far as the first had to. */
export function withCopies({ network, goal }: Posed, count: number): Posed {
  const [model, last] = [network.processes[0]!, network.processes.at(-1)!];
  const numbers = [...Array(count).keys()];
  const firstOf = (copy: number): number => network.clocks.length + OWN * copy;
  const copies = numbers.map((copy) => copyOf(model, firstOf(copy)));
  const clocks = [...network.clocks, ...numbers.flatMap((copy) => [`u${copy}`, `w${copy}`])];

  const { span } = model.locations[0]!;
  const discrete = numbers
    .map((process): Expression => ({ kind: "at", process, location: model.locations.length - 1 }))
    .reduce((left, right) => ({ kind: "binary", operator: "&&", left, right, span }));
  const asked = numbers.flatMap((copy) => renamed(goal.alternatives[0]!, firstOf(copy)).clocks);
  return {
    network: { ...network, clocks, processes: [...copies, last] },
    goal: { alternatives: [{ discrete, clocks: asked }] },
  };
}

function copyOf(process: Process, first: number): Process {
  return {
    ...process,
    locations: process.locations.map((location) => ({
      ...location,
      invariant: renamed(location.invariant, first),
    })),
    edges: process.edges.map((edge) => ({
      ...edge,
      guard: renamed(edge.guard, first),
      update: edge.update.map((one) =>
        one.kind === "reset" ? { ...one, clock: own(one.clock, first) } : one,
      ),
    })),
  };
}

function renamed({ discrete, clocks }: Condition, first: number): Condition {
  return {
    discrete,
    clocks: clocks.map((one) => ({ ...one, left: own(one.left, first), right: own(one.right, first) })),
  };
}

function own(clock: Slot, first: number): Slot {
  const offset = (clock as number) - FIRST_OWN;
  return offset >= 0 && offset < OWN ? first + offset : clock;
}
