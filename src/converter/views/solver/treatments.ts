// Finds treatments of the control signals that win, of which none could be stricter.
import type { Treatment } from "../game.js";
import type { Board } from "./board.js";
import { fit, MOST_POSITIONS, type Contest, type Fit } from "./depths.js";
import type { Solution } from "./winning.js";

/** Neither of `paired` and `merged` allows all that the other does, so their mixtures are tried, up to this many. */
const MOST_MIXTURES = 256;
/** A stricter treatment is given up when its game outgrows this, and also so many times the looser one's. */
const STRICTER_POSITIONS = 100_000;
const STRICTER_GROWTH = 8;

/** Some treatments that win. Otherwise the loss with the loosest, bounded by all that bounds any other loss. */
export function anyTreatments(contest: Contest): Fit {
  const { lanes } = contest.board;
  const guarded = lanes.filter(({ isData, isNeverAhead }) => !isData && isNeverAhead);
  const losses: (Fit & { kind: "lost" })[] = [];
  let isTooLarge = 2 ** guarded.length > MOST_MIXTURES;

  const mixtures = Math.min(2 ** guarded.length, MOST_MIXTURES);
  for (let mixture = 0; mixture < mixtures; mixture++) {
    const treatments = lanes.map((lane): Treatment => {
      if (!lane.isNeverAhead && !lane.isData) return "ahead";
      const isMerged = mixture === mixtures - 1 || Math.floor(mixture / 2 ** guarded.indexOf(lane)) % 2 === 1;
      return !lane.isData && isMerged ? "merged" : "paired";
    });

    const result = fit(contest, treatments);
    if (result.kind === "won") return result;
    if (result.kind === "lost") losses.push(result);
    else isTooLarge = true;
  }
  if (isTooLarge) return { kind: "too large" };

  const told = losses.findLast(({ bounded }) => bounded.length === 0) ?? losses.at(-1)!;
  return { ...told, bounded: [...new Set(losses.flatMap(({ bounded }) => bounded))] };
}

export function strictestTreatments(contest: Contest): Fit {
  const { lanes } = contest.board;
  if (lanes.some(({ isNeverAhead }) => !isNeverAhead)) {
    const paired = fit(
      contest,
      lanes.map(() => "paired"),
      STRICTER_POSITIONS,
    );
    if (paired.kind === "won") return paired;
  }

  const loosest = anyTreatments(contest);
  return loosest.kind === "won" ? { kind: "won", solution: tighten(contest, loosest.solution) } : loosest;
}

const STRICTER: Record<Treatment, readonly Treatment[]> = {
  paired: [],
  merged: ["paired"],
  ahead: ["paired", "merged"],
};

function tighten(contest: Contest, won: Solution): Solution {
  const tried = new Set<string>();
  const most = Math.min(MOST_POSITIONS, Math.max(STRICTER_POSITIONS, STRICTER_GROWTH * won.arena.size));
  let best = won;
  for (let before; before !== best;) {
    before = best;
    for (const channel of unusualFirst(contest.board)) {
      const { treatments } = best.arena.terms;
      for (const treatment of STRICTER[treatments[channel]!]) {
        const stricter = treatments.with(channel, treatment);
        if (tried.has(stricter.join())) continue;
        tried.add(stricter.join());

        const result = fit(contest, stricter, most);
        if (result.kind !== "won") continue;
        best = result.solution;
        break;
      }
    }
  }
  return best;
}

/** Of several answers, the one that a view lists first is taken for the usual one, and is the last to be tightened. */
function unusualFirst({ lanes, stepsAt }: Board): number[] {
  const ranks = lanes.map(() => 0);
  for (const steps of stepsAt.flat())
    for (const [rank, { shares }] of steps.filter(({ isSend }) => !isSend).entries())
      for (const { channel } of shares) ranks[channel] = Math.max(ranks[channel]!, rank);
  return [...lanes.keys()].sort((a, b) => ranks[b]! - ranks[a]!);
}
