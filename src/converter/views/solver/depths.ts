// Finds buffers that are deep enough for given treatments, and then the smallest.
import type { Treatment } from "../game.js";
import { arenaOf, type Arena } from "./arena.js";
import { largestShare, type Board, type Terms } from "./board.js";
import type { Goal } from "./goals.js";
import { solutionOf, type Solution } from "./winning.js";

export const MOST_POSITIONS = 1_000_000;
/** A game with saturating channels only guides the search or strengthens its answer, so it gets less. */
const MOST_SATURATED_POSITIONS = 40_000;
const LEAST_CEILING = 16;

export interface Contest {
  readonly board: Board;
  readonly goals: readonly Goal[];
}

export type Fit =
  | { readonly kind: "won"; readonly solution: Solution }
  /** It is lost however deep the channels are that are not `bounded`. */
  | { readonly kind: "lost"; readonly solution: Solution; readonly bounded: readonly number[] }
  | { readonly kind: "too large" };

/** Undefined if the game is too large. */
export function play({ board, goals }: Contest, terms: Terms): Solution | undefined {
  const arena = arenaOf(
    board,
    terms,
    terms.saturating.length > 0 ? MOST_SATURATED_POSITIONS : MOST_POSITIONS,
  );
  return arena && solutionOf(board, arena, goals);
}

/**
 * Doubles the channels that are at fault. A channel that saturates is at least as good as one of any depth, so a game
 * that is lost with it cannot be won by deepening it.
 */
export function fit(contest: Contest, treatments: readonly Treatment[]): Fit {
  const { board } = contest;
  const counted = [...board.lanes.keys()].filter((channel) => treatments[channel] === "paired");
  let depths = board.lanes.map((_, channel) =>
    counted.includes(channel) ? largestShare(board, channel) : 1,
  );
  let culprits: readonly number[] = [];
  let canSaturateAll = true;

  for (;;) {
    const solution = play(contest, { treatments, depths, saturating: [] });
    if (!solution) return { kind: "too large" };
    if (solution.isWon) return { kind: "won", solution };

    const ceilings = ceilingsOf(board, solution.arena);
    const growing = counted.filter((channel) => depths[channel]! < ceilings[channel]!);
    const suspects = growing.filter((channel) => solution.arena.filled.has(channel));
    if (suspects.length === 0) return lostBy(solution);

    const saturated = (saturating: number[]): Solution | undefined =>
      play(contest, { treatments, depths, saturating });
    const culprit = suspects
      .toSorted((a, b) => Number(culprits.includes(b)) - Number(culprits.includes(a)))
      .find((channel) => growing.length > 1 && saturated([channel])?.isWon);

    if (culprit === undefined && canSaturateAll) {
      const hopeful = saturated(growing);
      if (hopeful && !hopeful.isWon) return lostBy(hopeful);
      canSaturateAll = hopeful !== undefined;
    }
    culprits = culprit === undefined ? suspects : [culprit];
    depths = depths.map((depth, channel) =>
      culprits.includes(channel) ? Math.min(2 * depth, ceilings[channel]!) : depth,
    );
  }
}

function lostBy(solution: Solution): Fit {
  return { kind: "lost", solution, bounded: [...solution.arena.filled].sort((a, b) => a - b) };
}

/** Twice what all events of both views put in and take out, and a message more for each state of the rules. */
function ceilingsOf(board: Board, arena: Arena): number[] {
  const ruleStates = new Set<number>();
  for (let position = 0; position < arena.size; position++)
    ruleStates.add(arena.cell(position, board.monitorCell));

  const ceilings = board.lanes.map((_, channel) => (ruleStates.size - 1) * largestShare(board, channel));
  for (const { shares } of board.steps)
    for (const { channel, count } of shares) ceilings[channel]! += 2 * count;
  return ceilings.map((ceiling) => Math.max(ceiling, LEAST_CEILING));
}

/** Room never harms, so a channel that cannot shrink now cannot after others have. */
export function shrink(contest: Contest, won: Solution): Solution {
  let best = won;
  for (const channel of contest.board.lanes.keys()) {
    let tooShort = largestShare(contest.board, channel) - 1;
    while (best.arena.terms.depths[channel]! - tooShort > 1) {
      const { terms } = best.arena;
      const tried = (tooShort + terms.depths[channel]!) >> 1;
      const solution = play(contest, { ...terms, depths: terms.depths.with(channel, tried) });
      if (solution?.isWon) best = solution;
      else tooShort = tried;
    }
  }
  return best;
}
