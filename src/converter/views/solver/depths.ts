// Finds buffers that are deep enough for given treatments, and then the smallest.
import type { Treatment } from "../game.js";
import { arenaOf, type Arena } from "./arena.js";
import { largestShare, type Board, type Terms } from "./board.js";
import { goalsOf, type Goal } from "./goals.js";
import { mismatchesOf, stifling, type Mismatch } from "./rates.js";
import { solutionOf, type Solution } from "./winning.js";

export const MOST_POSITIONS = 1_000_000;
/** A game with saturating channels only guides the search or strengthens its answer, so it gets less. */
const MOST_SATURATED_POSITIONS = 40_000;
/** Where the rates do not match, only ending the run could win, which is not sought for long. */
const MOST_MISMATCHED_POSITIONS = 2_000;
const LEAST_CEILING = 16;

export interface Contest {
  readonly board: Board;
  readonly goals: readonly Goal[];
  readonly mismatches: readonly Mismatch[];
}

/** For each group of channels, one of them must go on delivering. */
export function contestOf(board: Board, groups: readonly (readonly number[])[]): Contest {
  return { board, goals: goalsOf(board, groups), mismatches: mismatchesOf(board) };
}

export type Fit =
  | { readonly kind: "won"; readonly solution: Solution }
  /** It is lost however deep the channels are that are not `bounded`. */
  | {
      readonly kind: "lost";
      readonly solution: Solution;
      readonly bounded: readonly number[];
      readonly mismatch?: Mismatch | undefined;
    }
  | { readonly kind: "too large" };

/** Undefined if the game is too large. */
export function play({ board, goals }: Contest, terms: Terms, most = MOST_POSITIONS): Solution | undefined {
  const arena = arenaOf(
    board,
    terms,
    terms.saturating.length > 0 ? Math.min(most, MOST_SATURATED_POSITIONS) : most,
  );
  return arena && solutionOf(board, arena, goals);
}

/**
 * Doubles the channels that are at fault. A channel that saturates is at least as good as one of any depth, so a game
 * that is lost with it cannot be won by deepening it.
 */
export function fit(contest: Contest, treatments: readonly Treatment[], most = MOST_POSITIONS): Fit {
  const { board } = contest;
  const counted = [...board.lanes.keys()].filter((channel) => treatments[channel] === "paired");
  let depths = board.lanes.map((_, channel) =>
    counted.includes(channel) ? largestShare(board, channel) : 1,
  );
  let culprits: readonly number[] = [];
  let canSaturateAll = true;
  const { mismatch, isFatal } = rateCheck(contest, treatments);

  for (;;) {
    const solution = play(contest, { treatments, depths, saturating: [] }, most);
    if (!solution) return { kind: "too large" };
    if (solution.isWon) return { kind: "won", solution };

    if (isFatal) return { kind: "lost", solution, bounded: [], mismatch };
    if (mismatch && solution.arena.size > MOST_MISMATCHED_POSITIONS) return lostBy(solution, mismatch);

    const ceilings = ceilingsOf(board, solution.arena);
    const growing = counted.filter((channel) => depths[channel]! < ceilings[channel]!);
    const suspects = growing.filter((channel) => solution.arena.filled.has(channel));
    if (suspects.length === 0) return lostBy(solution, mismatch);

    const saturated = (saturating: number[]): Solution | undefined =>
      play(contest, { treatments, depths, saturating }, most);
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

/** A mismatch is fatal if it stifles a delivery that no place of the views excuses. */
function rateCheck(
  { goals, mismatches }: Contest,
  treatments: readonly Treatment[],
): { mismatch?: Mismatch; isFatal: boolean } {
  const checks = goals.flatMap((goal) => {
    if (goal.kind !== "deliver") return [];
    const mismatch = stifling(mismatches, treatments, goal.channels);
    return mismatch ? { mismatch, isFatal: goal.isEndless } : [];
  });
  return checks.find(({ isFatal }) => isFatal) ?? checks[0] ?? { isFatal: false };
}

function lostBy(solution: Solution, mismatch?: Mismatch): Fit {
  return { kind: "lost", solution, mismatch, bounded: [...solution.arena.filled].sort((a, b) => a - b) };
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
