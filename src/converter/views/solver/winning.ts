// The positions from which the converter wins: the greatest set in which it can stay with every goal within reach.
//
// This is the almost-sure winning set of a Markov decision process with Büchi goals, in which the agents pick at
// random (de Alfaro, "Formal Verification of Probabilistic Systems", 1997).
import { enforce } from "../../../text/limits.js";
import type { Arena } from "./arena.js";
import type { Board } from "./board.js";
import { goalsUnder, type Goal } from "./goals.js";
import { outcomesOf } from "./graph.js";
import { Reach } from "./reach.js";

/** Positions are lost in stages, which count from 1. Once the start is lost, the rest is left undecided. */
export interface Solution {
  readonly arena: Arena;
  readonly goals: readonly Goal[];
  readonly isWon: boolean;
  /** The stage in which each position was lost, or 0. */
  readonly lostAt: Int32Array;
  /** The stage in which an outcome of each edge's move was first lost, or 0. */
  readonly barredAt: Int32Array;
  /** By stage, the goal that was out of reach. None where an agent would have had to be held back. */
  readonly reasons: readonly (Goal | undefined)[];
}

export function solutionOf(board: Board, arena: Arena, wanted: readonly Goal[]): Solution {
  const goals = goalsUnder(arena.terms, wanted);
  const lostAt = new Int32Array(arena.size);
  const barredAt = new Int32Array(arena.targets.length);
  const reasons: (Goal | undefined)[] = [undefined];

  /** Gives the positions in which a send can no longer be taken. */
  const lose = (positions: Iterable<number>, reason: Goal | undefined): Set<number> => {
    const stage = reasons.push(reason) - 1;
    const deaf = new Set<number>();
    for (const position of positions) {
      lostAt[position] = stage;
      for (
        let arrival = arena.firstArrival[position]!;
        arrival < arena.firstArrival[position + 1]!;
        arrival++
      ) {
        const edge = arena.arrivals[arrival]!;
        if (barredAt[edge] !== 0) continue;

        for (const outcome of outcomesOf(arena, edge)) barredAt[outcome] = stage;
        if (board.game.isPrompt && arena.step(edge)?.isSend) deaf.add(arena.sources[edge]!);
      }
    }
    return deaf;
  };

  const loseAll = (positions: readonly number[], reason: Goal | undefined): void => {
    for (let round = positions; round.length > 0; reason = undefined)
      round = [...lose(round, reason)].filter((position) => lostAt[position] === 0);
  };

  loseAll(arena.congested, undefined);
  const reaches: Reach[] = [];
  for (let turn = 0, quiet = 0; quiet < goals.length && lostAt[0] === 0;) {
    enforce(board.watch);
    const goal = goals[turn]!;
    const marks = (reaches[turn] ??= new Reach(arena, goal)).marks(barredAt);
    const failures: number[] = [];
    for (let position = 0; position < arena.size; position++)
      if (marks[position] === 0 && lostAt[position] === 0 && goal.binds(arena, position))
        failures.push(position);

    // Losses come in chains, so a goal keeps its turn while it causes any.
    loseAll(failures, goal);
    quiet = failures.length > 0 ? 0 : quiet + 1;
    if (quiet > 0) turn = (turn + 1) % goals.length;
  }
  return { arena, goals, isWon: lostAt[0] === 0, lostAt, barredAt, reasons };
}
