// The least time in which the controller can be sure of the goal. The game gets one more clock, which is never reset,
// and a deadline on it. The latest start that still wins tells how much of that time is needed.
import { constant } from "../../automata/expression.js";
import { ALWAYS, ZERO_CLOCK, type ClockConstraint } from "../../automata/model.js";
import type { Game } from "../../automata/query.js";
import type { Span } from "../../text/source.js";
import { AT_MOST_ZERO, constantOf, isStrict } from "../../zones/bounds.js";
import { narrowed } from "../../zones/federation.js";
import { Behaviour } from "../behaviour.js";
import type { Inquiry } from "../inquiry.js";
import type { Extreme } from "../result.js";
import { Undecided } from "../undecided.js";
import { GameSolver, solve } from "./solver.js";

const FIRST_DEADLINE = 16;
const LAST_DEADLINE = 2 ** 26;

/** Needs a game that the controller wins by coming to the goal. */
export async function leastTime(inquiry: Inquiry, game: Game): Promise<Extreme> {
  const { network } = inquiry.behaviour;
  const timer = network.clocks.length;
  const timed = new Behaviour({ ...network, clocks: [...network.clocks, "(timer)"] });
  const { span } = network.processes[0]!.locations[0]!;
  const start = network.clocks.map((_, left) => ({ left, right: 0, bound: AT_MOST_ZERO }));

  for (let deadline = FIRST_DEADLINE; deadline <= LAST_DEADLINE; deadline *= 4) {
    // Nothing in the network reads the timer, so the solver's zones hold all its values.
    const solver = new GameSolver(timed, withDeadline(game, timer, deadline, span), "whole");
    await solve(inquiry, solver);

    const latest = solver
      .winning(solver.positions[0]!)
      .flatMap((zone) => narrowed(zone, start) ?? [])
      .reduce((most, { dimension, bounds }) => Math.max(most, bounds[timer * dimension]!), 0);
    if (latest < AT_MOST_ZERO) continue;

    const kind = isStrict(latest) ? "approached" : "attained";
    return { expression: "least time", kind, value: deadline - constantOf(latest) };
  }
  throw new Undecided(`the game is won, but the least time is above ${LAST_DEADLINE}`);
}

function withDeadline(game: Game, timer: number, deadline: number, span: Span): Game {
  const early: ClockConstraint = {
    left: timer,
    right: ZERO_CLOCK,
    strict: false,
    bound: constant(deadline),
    span,
  };
  const late: ClockConstraint = {
    left: ZERO_CLOCK,
    right: timer,
    strict: true,
    bound: constant(-deadline),
    span,
  };
  const { keep, goal } = game;
  return {
    ...game,
    keep: { ...keep, fails: [...keep.fails, { ...ALWAYS, clocks: [late] }] },
    goal: { ...goal, holds: goal.holds.map((each) => ({ ...each, clocks: [...each.clocks, early] })) },
  };
}
