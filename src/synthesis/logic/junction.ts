// The conjunction or disjunction of many automata, in an order that their sizes decide.
import type { Watch } from "../../text/limits.js";
import { tracksOf, type Automaton } from "./automaton.js";
import { product, type Connect } from "./product.js";

/** A product walks all of its larger side, so one that is this many times smaller first waits for company. */
const DISPARITY = 32;

/**
 * `connect` must be associative and symmetric, and there must be an operand. They join in the given order, which the
 * author mostly chose well. One comes earlier if it brings no new track and leaves the product no larger.
 */
export function productOfAll(operands: readonly Automaton[], connect: Connect, watch: Watch): Automaton {
  const early = earlyCandidates(operands);
  const joined = new Set<number>();
  let whole = operands[0]!;
  let batch: Automaton | undefined;
  let candidates: number[] = [];

  for (let place = 1; place < operands.length; place++) {
    candidates = candidates.concat(early[place - 1]!);
    if (joined.has(place)) continue;

    if (batch === undefined) {
      for (const candidate of candidates.filter((other) => other > place)) {
        const trial = product(whole, operands[candidate]!, connect, watch);
        if (trial.diagrams.size > whole.diagrams.size) continue;
        whole = trial;
        joined.add(candidate);
      }
      candidates = [];
    }

    batch = batch === undefined ? operands[place]! : product(batch, operands[place]!, connect, watch);
    if (DISPARITY * batch.diagrams.size < whole.diagrams.size) continue;
    whole = product(whole, batch, connect, watch);
    batch = undefined;
  }
  return batch === undefined ? whole : product(whole, batch, connect, watch);
}

/** For each place, the operands whose last new track arrives there. */
function earlyCandidates(operands: readonly Automaton[]): number[][] {
  const arrivals = new Map<number, number>();
  const early = operands.map((): number[] => []);
  operands.forEach((operand, place) => {
    let turn = 0;
    for (const track of tracksOf(operand)) {
      if (!arrivals.has(track)) arrivals.set(track, place);
      turn = Math.max(turn, arrivals.get(track)!);
    }
    early[turn]!.push(place);
  });
  return early;
}
