// Solves the game of a converter between views: a strategy with the strictest terms, or the reason why there is none.
import { fail } from "../../../text/diagnostics.js";
import type { Watch } from "../../../text/limits.js";
import type { Game, Strategy, Verdict } from "../game.js";
import { boardOf, withObstacles, type Board } from "./board.js";
import { defeatOf } from "./defeat.js";
import { contestOf, MOST_POSITIONS, shrink } from "./depths.js";
import { payloadOf } from "./goals.js";
import { mannersOf } from "./manners.js";
import { draftOf, narrowed, underDemands, type Narrowed } from "./narrowing.js";
import { certify, stancesOf } from "./stances.js";
import { strictestTreatments } from "./treatments.js";
import { warningsOf } from "./warnings.js";

export function solve(game: Game, watch: Watch): Verdict {
  const board = boardOf(game, watch);
  const payload = payloadOf(board);
  const contest = contestOf(board, [payload]);
  const result = strictestTreatments(contest);
  if (result.kind === "too large") refuse(board);
  if (result.kind === "lost") return defeatOf(contest, result);

  // Strict treatments and small buffers must not be had by never serving a channel, or by making up answers.
  let best = { board, groups: [payload], solution: shrink(contest, result.solution) };
  const demand = (board: Board, groups: number[][]): void => {
    const solution = underDemands(contestOf(board, groups), best.solution.arena.terms);
    if (solution) best = { board, groups, solution };
  };

  const data = payload.filter((channel) => board.lanes[channel]!.isData);
  if (data.length > 1) demand(board, [payload, ...data.map((channel) => [channel])]);

  const { substitutes } = mannersOf(board);
  if (substitutes.size > 0)
    demand(
      withObstacles(board, (step) => (substitutes.has(step) ? "it would be made up" : step.obstacle)),
      best.groups,
    );
  return strategyOf(narrowed(draftOf(best.board, best.groups, best.solution) ?? refuse(board)));
}

function strategyOf(draft: Narrowed): Strategy {
  const { atlas, course } = draft;
  const { board, solution } = atlas;
  const { terms } = solution.arena;
  const stances = stancesOf(board, terms, course.conduct);
  certify(board, terms, stances, course.goals);

  const { channels } = board.game.flows;
  return {
    kind: "strategy",
    stances,
    depths: new Map(channels.map((channel, index) => [channel, terms.depths[index]!])),
    treatments: new Map(
      channels.flatMap((channel, index) => (channel.isData ? [] : [[channel, terms.treatments[index]!]])),
    ),
    warnings: warningsOf(draft),
  };
}

function refuse({ game }: Board): never {
  const [largest] = game.protocols.toSorted((a, b) => b.places.length - a.places.length);
  fail(
    largest!.places[0]!.span,
    `the search for a converter between these views is too large (a game may have ${MOST_POSITIONS.toLocaleString("en")} positions)`,
    "convert independent parts of the protocols separately, or write a long burst as a loop",
  );
}
