// Where an agent has several answers: which are rivals, and how an unusual one is kept from being hidden.
import { touches, type Board, type Guard, type Step } from "./board.js";
import type { Graph } from "./graph.js";
import type { Atlas } from "./tolls.js";

/** The sends among which an agent chooses its answer, of which several may be merged into one. */
export interface Tally {
  readonly answers: readonly Step[];
  /** The merged ones that their receiver does not list first, and that no retry makes good. */
  readonly unusual: readonly number[];
}

/** The sends of each place in which an agent answers. At home it would begin something new. */
export function answersOf({ board, manners }: Atlas): Step[][] {
  return board.stepsAt.flatMap((places, agent) =>
    places.flatMap((steps, place) =>
      manners.homes[agent]!.has(place) ? [] : [steps.filter(({ isSend }) => isSend)],
    ),
  );
}

/** Whether the agent, after this send, comes to the same choice again before any new data has passed. */
export function comesRound({ stepsAt }: Board, rival: Step, channel: number): boolean {
  const places = new Set([rival.event.target]);
  for (const place of places) {
    const steps = stepsAt[rival.agent]![place]!;
    if (steps.some((step) => touches(step, channel))) continue;
    if (steps.length === 0 || steps.some(({ movesData }) => movesData)) return false;
    for (const { event } of steps) places.add(event.target);
  }
  return true;
}

/** By channel, the latest that a view lists it among what it may receive. The usual answer has 0. */
export function ranksOf({ lanes, stepsAt }: Board): number[] {
  const ranks = lanes.map(() => 0);
  for (const steps of stepsAt.flat())
    for (const [rank, { shares }] of steps.filter(({ isSend }) => !isSend).entries())
      for (const { channel } of shares) ranks[channel] = Math.max(ranks[channel]!, rank);
  return ranks;
}

/** The choices of which the strategy may forget an unusual answer. */
export function hiddenAnswers(atlas: Atlas, conduct: Graph): Tally[] {
  const { board } = atlas;
  const ranks = ranksOf(board);
  const isForgotten = (channel: number): boolean => {
    const { cell } = board.lanes[channel]!;
    return conduct.sources.some(
      (source, edge) =>
        conduct.cell(source, cell) > conduct.cell(conduct.targets[edge]!, cell) &&
        !touches(conduct.step(edge)!, channel),
    );
  };

  const tallies = new Map<string, Tally>();
  for (const answers of answersOf(atlas).filter(({ length }) => length > 1)) {
    const unusual = answers.flatMap((answer) =>
      answer.shares
        .map(({ channel }) => channel)
        .filter((channel) => atlas.isFlag(channel) && ranks[channel]! > 0)
        .filter((channel) => !comesRound(board, answer, channel)),
    );
    const key = unusual.toSorted().join();
    if (key !== "")
      tallies.set(key, { answers: [...(tallies.get(key)?.answers ?? []), ...answers], unusual });
  }
  return [...tallies.values()].filter(({ unusual }) => unusual.some(isForgotten));
}

/** Once an unusual answer has come, each further one counts as that, until it is given. The guard's cell names it. */
export function sticking(atlas: Atlas, { answers, unusual }: Tally): Guard {
  const { lanes } = atlas.board;
  const ids = new Set(answers.map(({ id }) => id));
  const channels = [...new Set(answers.flatMap(({ shares }) => shares.map(({ channel }) => channel)))];
  const flags = channels.filter((channel) => atlas.isFlag(channel));
  return (cells, step, own) => {
    if (ids.has(step.id)) {
      cells[own] ||= 1 + (unusual.find((channel) => touches(step, channel)) ?? -1);
      if (cells[own] > 0)
        for (const flag of flags) cells[lanes[flag]!.cell] = Number(flag + 1 === cells[own]);
    }
    if (step.isSend || cells[own] === 0) return true;
    if (!touches(step, cells[own]! - 1)) return !flags.some((flag) => touches(step, flag));

    cells[own] = 0;
    return true;
  };
}
