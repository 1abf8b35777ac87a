// Answers `control:` queries, and refuses the networks on which a game cannot be solved exactly.
import type { Network } from "../../automata/model.js";
import type { Game } from "../../automata/query.js";
import { UnsupportedError } from "../../text/diagnostics.js";
import { isModellingError } from "../behaviour.js";
import type { Inquiry } from "../inquiry.js";
import type { Outcome } from "../result.js";
import { StateSet } from "../state-set.js";
import { leastTime } from "./least-time.js";
import { GameSolver, solve } from "./solver.js";

export async function checkGame(inquiry: Inquiry, game: Game): Promise<Outcome> {
  const { behaviour } = inquiry;
  expectPlayable(behaviour.network);
  try {
    const { isWon } = await solve(inquiry, new GameSolver(behaviour, game));
    if (!isWon || !game.fastest) return { result: isWon ? "satisfied" : "violated" };

    const time = await leastTime(inquiry, game);
    return { result: "satisfied", value: time.value!, values: [time] };
  } catch (error) {
    if (!isModellingError(error)) throw error;

    // The solver keeps no paths, so a plain search has to meet the error again, and throws it with its run.
    const asked = new StateSet(behaviour, [...game.goal.holds, ...game.keep.fails]);
    await inquiry.search({
      observed: [],
      visit: (state, zone) => {
        asked.piecesOf(state, zone);
        return false;
      },
    });
    throw error;
  }
}

function expectPlayable({ processes, prelude }: Network): void {
  const stopping = processes
    .flatMap(({ locations }) => locations)
    .find(({ stopped = [] }) => stopped.length > 0);
  if (stopping)
    throw new UnsupportedError([
      { span: stopping.span, message: "games with stopwatches are not supported" },
    ]);

  if (prelude?.kind !== "at") return;
  const { span } = processes[prelude.process]!.locations[prelude.location]!;
  throw new UnsupportedError([{ span, message: "games with several initial states are not supported" }]);
}
