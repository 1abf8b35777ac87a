// Plays a strategy against the sends of its agents.
import { expect } from "@jest/globals";
import type { Strategy } from "../../../../src/converter/views/game.js";
import { turnText, verdictOf, type Views } from "./games.js";

export function strategyOf(views: Views, glue?: string): Strategy {
  const verdict = verdictOf(views, glue);
  if (verdict.kind === "defeat") throw new Error(verdict.cause);
  return verdict;
}

/** What happens when the agents make these sends, each as soon as it is listened to, and the converter does as usual. */
function runOf({ stances }: Strategy, sends: string): string {
  const pending = sends.split(" ");
  const run: string[] = [];
  for (let stance = stances[0]!; run.length < 60;) {
    const turn =
      stance.kind === "give" ? stance.turns[0] : stance.turns.find((turn) => turnText(turn) === pending[0]);
    if (!turn) break;
    if (stance.kind === "listen") pending.shift();
    run.push(turnText(turn));
    stance = stances[turn.target]!;
  }
  return run.join(" ");
}

/** The agents make the sends of the run, and the converter must do the rest of it and no more. */
export function expectRun(strategy: Strategy, run: string): void {
  const sends = run.split(" ").filter((turn) => turn.includes("!"));
  expect(runOf(strategy, sends.join(" "))).toBe(run);
}

export function messagesOf({ warnings }: Strategy): string[] {
  return warnings.map(({ message }) => message);
}
