// Finds treatments of the control signals that win, of which none could be stricter.
import type { Channel } from "../../data/channels.js";
import type { Treatment } from "../game.js";
import { ranksOf } from "./answers.js";
import type { Board } from "./board.js";
import { fit, MOST_POSITIONS, type Contest, type Fit } from "./depths.js";
import type { Solution } from "./winning.js";

/** Neither of `paired` and `merged` allows all that the other does, so their mixtures are tried, up to this many. */
const MOST_MIXTURES = 256;
/** A stricter treatment is given up when its game outgrows this, and also so many times the looser one's. */
const STRICTER_POSITIONS = 100_000;
const STRICTER_GROWTH = 8;
const FEW_FLAGS = 5;
const MOST_GUESSES = 100;
const GUESS_POSITIONS = 5_000;

/** Some treatments that win. Otherwise the loss with the loosest, bounded by all that bounds any other loss. */
export function anyTreatments(contest: Contest, most = MOST_POSITIONS): Fit {
  const { lanes } = contest.board;
  const guarded = lanes.filter(({ isData, isNeverAhead }) => !isData && isNeverAhead);
  const losses: (Fit & { kind: "lost" })[] = [];

  const mixtures = Math.min(2 ** guarded.length, MOST_MIXTURES);
  for (let mixture = 0; mixture < mixtures; mixture++) {
    const treatments = lanes.map((lane): Treatment => {
      if (!lane.isNeverAhead && !lane.isData) return "ahead";
      const isMerged = mixture === mixtures - 1 || Math.floor(mixture / 2 ** guarded.indexOf(lane)) % 2 === 1;
      return !lane.isData && isMerged ? "merged" : "paired";
    });

    const result = fit(contest, treatments, most);
    if (result.kind !== "lost") return result;
    losses.push(result);
  }
  if (mixtures < 2 ** guarded.length) return { kind: "too large" };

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

  const loosest = likelyTreatments(contest) ?? anyTreatments(contest);
  return loosest.kind === "won" ? { kind: "won", solution: tighten(contest, loosest.solution) } : loosest;
}

/**
 * Each flag may double the positions, so where there are many, a few are loosened first: those whose rates do not
 * match, alone and with each other signal, and then each two.
 */
function likelyTreatments(contest: Contest): Fit | undefined {
  const { lanes } = contest.board;
  const controls = [...lanes.keys()].filter((channel) => !lanes[channel]!.isData);
  if (controls.length <= FEW_FLAGS) return undefined;

  const mismatched = contest.mismatches.flatMap(({ channels }) => channels);
  const guesses = [
    mismatched,
    ...controls.map((channel) => [...mismatched, channel]),
    ...controls.flatMap((first, index) => controls.slice(index + 1).map((second) => [first, second])),
  ];
  for (const guess of guesses.filter((guess) => guess.length > 0).slice(0, MOST_GUESSES)) {
    const treatments = lanes.map((lane, channel) => (guess.includes(channel) ? loosestOf(lane) : "paired"));
    const result = fit(contest, treatments, GUESS_POSITIONS);
    if (result.kind === "won") return result;
  }
  return undefined;
}

function loosestOf({ isData, isNeverAhead }: Channel): Treatment {
  if (isData) return "paired";
  return isNeverAhead ? "merged" : "ahead";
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
function unusualFirst(board: Board): number[] {
  const ranks = ranksOf(board);
  return [...ranks.keys()].sort((a, b) => ranks[b]! - ranks[a]!);
}
