// Channels that two views use in different proportions, so that no buffer between them is large enough.
//
// A cycle of a strategy is a cycle of each view, and leaves each paired channel as it was. If all cycles of one view
// move two channels in one ratio, and all of the other in another, then no cycle of a strategy moves either.
import type { Treatment } from "../game.js";
import type { Board, Step } from "./board.js";
import { componentsOf, edgesOf, GraphBuilder } from "./graph.js";

/** Two channels, with the units of each in a round of the first one's sender, and of its receiver. */
export interface Mismatch {
  readonly channels: readonly [number, number];
  readonly rounds: readonly [Ratio, Ratio];
}

type Ratio = readonly [number, number];

export function mismatchesOf(board: Board): Mismatch[] {
  const { lanes } = board;
  const cycles = board.stepsAt.map((_, agent) => cyclesOf(board, agent));
  const ratioOf = (agent: number, first: number, second: number): Ratio | undefined => {
    const all = cycles[agent]!.map((units): Ratio => [units[first]!, units[second]!]);
    const some = all.find(([a, b]) => a !== 0 && b !== 0);
    return some && all.every((other) => isParallel(some, other))
      ? [Math.abs(some[0]), Math.abs(some[1])]
      : undefined;
  };

  return lanes.flatMap(({ sender, receiver }, first) =>
    lanes.flatMap((other, second) => {
      const isBeside = [sender, receiver].every(
        (agent) => agent === other.sender || agent === other.receiver,
      );
      if (first === second || sender === receiver || !isBeside) return [];

      const [sent, received] = [ratioOf(sender, first, second), ratioOf(receiver, first, second)];
      if (!sent || !received || isParallel(sent, received)) return [];
      return { channels: [first, second] as const, rounds: [sent, received] as const };
    }),
  );
}

/** A mismatch that keeps the first of these channels from going on for ever, if there is one for each. */
export function stifling(
  mismatches: readonly Mismatch[],
  treatments: readonly Treatment[],
  channels: readonly number[],
): Mismatch | undefined {
  const binding = mismatches.filter(({ channels }) =>
    channels.every((channel) => treatments[channel] === "paired"),
  );
  const found = channels.map((channel) => binding.find(({ channels: [first] }) => first === channel));
  return found.includes(undefined) ? undefined : found[0];
}

function isParallel([a, b]: Ratio, [c, d]: Ratio): boolean {
  return a * d === b * c;
}

/** The units that each channel moves in a basis of the view's cycles. */
function cyclesOf({ lanes, steps, stepsAt }: Board, agent: number): number[][] {
  const places = stepsAt[agent]!;
  const builder = new GraphBuilder(steps);
  for (const step of places.flat()) builder.add(step.place, step, step.event.target);
  const view = builder.finish(places.length, (place) => place);
  const components = componentsOf(view, () => true);

  const after = (units: readonly number[], step: Step): number[] =>
    units.map((sum, channel) => sum + (step.shares.find((share) => share.channel === channel)?.count ?? 0));
  const potentials: number[][] = [];
  const cycles: number[][] = [];
  for (const root of places.keys()) {
    const pending = potentials[root] ? [] : [root];
    potentials[root] ??= lanes.map(() => 0);
    for (const place of pending)
      for (const edge of edgesOf(view, place)) {
        const target = view.targets[edge]!;
        if (components[target] !== components[place]) continue;

        const units = after(potentials[place]!, view.step(edge)!);
        const known = potentials[target];
        if (known) cycles.push(units.map((sum, channel) => sum - known[channel]!));
        else pending.push(target);
        potentials[target] ??= units;
      }
  }
  return cycles;
}
