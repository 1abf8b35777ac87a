// What a strategy remembers beside the position.
import { touches, type Board } from "./board.js";
import type { Atlas } from "./tolls.js";

/** Units that came into a channel one after another. */
export interface Batch {
  readonly channel: number;
  readonly count: number;
}

export interface Memory {
  /** What is held, by receiver, and for each the oldest first. Empty if the order is not kept. */
  readonly batches: readonly Batch[];
  /** The agents, in the order in which they have their turn. */
  readonly queue: readonly number[];
  /** By agent, the channel that has its turn where several would ask that agent for different things. */
  readonly favourites: readonly number[];
  /** Which of the goals that needed repair is being pursued. */
  readonly duty: number;
}

export function blankMemory({ stepsAt }: Board): Memory {
  return { batches: [], queue: [...stepsAt.keys()], favourites: stepsAt.map(() => 0), duty: 0 };
}

export function encode(position: number, { batches, queue, favourites, duty }: Memory): number[] {
  return [
    position,
    duty,
    ...queue,
    ...favourites,
    ...batches.flatMap(({ channel, count }) => [channel, count]),
  ];
}

export function decode({ stepsAt }: Board, code: Int32Array): Memory {
  const agents = stepsAt.length;
  const batches: Batch[] = [];
  for (let index = 2 + 2 * agents; index < code.length; index += 2)
    batches.push({ channel: code[index]!, count: code[index + 1]! });

  const [queue, favourites] = [code.subarray(2, 2 + agents), code.subarray(2 + agents, 2 + 2 * agents)];
  return { duty: code[1]!, queue: Array.from(queue), favourites: Array.from(favourites), batches };
}

/** A flag that is set again becomes the youngest. One that later data has overtaken was a surplus, and is forgotten. */
export function batchesAfter(atlas: Atlas, batches: readonly Batch[], edge: number): Batch[] {
  const { lanes } = atlas.board;
  const step = atlas.step(edge);
  const { sources, targets } = atlas.solution.arena;

  // An answer that sticks is raised by its rivals too.
  const raised = [...lanes.keys()]
    .filter((channel) => !touches(step, channel))
    .filter((channel) => atlas.held(targets[edge]!, channel) > atlas.held(sources[edge]!, channel));
  const arrived = step.isSend ? [...step.shares, ...raised.map((channel) => ({ channel, count: 1 }))] : [];
  const all = [...batches, ...arrived].sort(
    (a, b) => lanes[a.channel]!.receiver - lanes[b.channel]!.receiver,
  );

  const given = step.movesData && !step.isSend ? all.findIndex(({ channel }) => touches(step, channel)) : -1;
  const isSurplus = ({ channel }: Batch, index: number): boolean => {
    if (index >= given || !atlas.isFlag(channel)) return false;
    const { from, to } = lanes[all[given]!.channel]!;
    return lanes[channel]!.from === from && lanes[channel]!.to === to;
  };

  // What is left of each channel is its youngest units.
  const left = lanes.map((_, channel) => atlas.held(targets[edge]!, channel));
  const kept: Batch[] = [];
  for (const { channel, count: had } of all.filter((batch, index) => !isSurplus(batch, index)).reverse()) {
    const count = Math.min(had, left[channel]!);
    left[channel]! -= count;
    if (count > 0)
      kept.push({ channel, count: count + (kept.at(-1)?.channel === channel ? kept.pop()!.count : 0) });
  }
  return kept.reverse();
}
