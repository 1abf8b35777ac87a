// Replays a timed run and puts it in the model's own names, with its commands: synchronisations, or TChecker's events.
import { resolve } from "../automata/evaluate.js";
import type { Channel, Network } from "../automata/model.js";
import { compare, multiply, rational, toNumber, type Rational } from "../automata/rational.js";
import { replay } from "../automata/replay.js";
import type { Move, TimedStep } from "../automata/trace.js";
import { lineOf } from "../text/source.js";
import type { Problem } from "./problem.js";
import type { ChannelArray, Command, Step, StepEdge } from "./result.js";
import type { Timing } from "./timing.js";

/** Any disagreement with the replayer is a fault of ours. */
export function describeRun(problem: Problem, timing: Timing): { steps: Step[]; commands: Command[] } {
  const { network, costScale, timeScale = 1 } = problem;
  const { channels, costs } = replayed(problem, timing);
  const scaled = (value: Rational, scale: number): number => toNumber(multiply(value, rational(1, scale)));

  const commands: Command[] = [];
  const steps = timing.steps.map(({ time: moment, moves }, index): Step => {
    const time = scaled(moment, timeScale);
    const channel = channels[index];
    const edges = moves.map((move) => describeEdge(move, channel, network));
    edges.forEach(({ sync: name }, position) => {
      if (name === undefined || edges.findIndex(({ sync }) => sync === name) < position) return;
      const { process, edge } = moves[position]!;
      const { span } = network.processes[process]!.edges[edge]!;
      commands.push({ time, channel: channel?.base ?? name, indices: channel?.indices ?? [], name, span });
    });
    return { time, cost: scaled(costs[index]!, costScale), edges };
  });
  return { steps, commands };
}

/** The channel of each step, and the cost after it. */
function replayed(
  { network, goal }: Problem,
  { steps, cost, attained }: Timing,
): { channels: (Channel | undefined)[]; costs: readonly Rational[] } {
  const channels: (Channel | undefined)[] = [];
  const outcome = replay(network, goal, steps, {
    before: (state, { moves: [sender] }: TimedStep) => {
      const sync = sender && network.processes[sender.process]!.edges[sender.edge]!.sync;
      channels.push(sync && network.channels[resolve(sync.channel, state)]);
    },
  });
  if (!outcome.valid)
    throw new Error(`the schedule fails its replay at step ${outcome.step}: ${outcome.reason}`);

  const total = outcome.costs.at(-1) ?? rational(0);
  if (compare(total, rational(cost)) !== (attained ? 0 : 1))
    throw new Error(`the schedule should cost ${cost}, but its replay costs ${toNumber(total)}`);
  return { channels, costs: outcome.costs };
}

function describeEdge({ process, edge }: Move, channel: Channel | undefined, network: Network): StepEdge {
  const { name, locations, edges } = network.processes[process]!;
  const { source, target, event, selection, span } = edges[edge]!;
  const sync = event === undefined ? channel?.name : eventsOf(network)[event];
  return {
    process: name,
    from: locations[source]!.name,
    to: locations[target]!.name,
    ...(sync !== undefined && { sync }),
    ...(selection && { select: selection }),
    line: lineOf(span),
  };
}

export function channelArraysOf(network: Network): ChannelArray[] {
  const sizes = new Map<string, number[]>(eventsOf(network).map((name) => [name, []]));
  for (const { base, indices } of network.channels) {
    sizes.set(
      base,
      indices.map((index, k) => Math.max(index + 1, sizes.get(base)?.[k] ?? 0)),
    );
  }
  return Array.from(sizes, ([name, dimensions]) => ({ name, dimensions }));
}

/** Those that the user declared. The choice of an initial state has one more, which comes last. */
function eventsOf({ events = [], prelude }: Network): readonly string[] {
  return prelude === undefined ? events : events.slice(0, -1);
}
