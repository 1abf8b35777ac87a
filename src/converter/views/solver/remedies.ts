// Changes to a lost game that might win it. Each is tried before it is suggested.
import type { Game, Place, Protocol, ProtocolEvent } from "../game.js";
import { comesRound } from "./answers.js";
import { boardOf, touches, withObstacles, type Board, type Step } from "./board.js";
import { contestOf, type Contest } from "./depths.js";
import { payloadOf } from "./goals.js";
import type { Impasse } from "./story.js";
import { anyTreatments } from "./treatments.js";
import { channelsOf, listed, signalOf, type Line } from "./wording.js";

/** Each trial is a whole search. */
const MOST_TRIALS = 5;
const TRIAL_POSITIONS = 20_000;

interface Remedy extends Line {
  readonly board: Board;
}

/** One that loses nothing comes first, and then one that gives up a guarantee. */
export function remediesFor({ board }: Contest, run: readonly Step[], impasses: readonly Impasse[]): Line[] {
  const firstThatWins = (remedies: readonly Remedy[]): Line[] => {
    const found = remedies
      .slice(0, MOST_TRIALS)
      .find(
        ({ board }) => anyTreatments(contestOf(board, [payloadOf(board)]), TRIAL_POSITIONS).kind === "won",
      );
    return found ? [{ span: found.span, message: found.message }] : [];
  };

  const obstacle = firstThatWins(clearedObstacles(board, impasses));
  if (obstacle.length > 0) return obstacle;
  return [
    ...firstThatWins(retries(board, run)),
    ...firstThatWins([...speculations(board), ...withoutRules(board, run, impasses)]),
  ];
}

function changed(board: Board, change: Partial<Game>): Board {
  return boardOf({ ...board.game, ...change }, board.watch);
}

function clearedObstacles(board: Board, impasses: readonly Impasse[]): Remedy[] {
  const blocked = board.steps.find(({ obstacle }) => obstacle !== undefined);
  if (!blocked || impasses.some(({ hindrance }) => hindrance.kind === "obstacle")) return [];

  const message = `it all comes from ${signalOf(blocked)}, which cannot pass: ${blocked.obstacle}`;
  return [{ board: withObstacles(board, () => undefined), span: blocked.event.span, message }];
}

function speculations(board: Board): Remedy[] {
  const guarded = [...board.lanes.keys()].filter((channel) => {
    const { isData, isNeverAhead } = board.lanes[channel]!;
    return isNeverAhead && !isData;
  });
  const groups = [
    ...guarded.slice(0, 3).map((channel) => [channel]),
    ...(guarded.length > 1 ? [guarded] : []),
  ];
  return groups.flatMap((channels) => {
    const given = board.steps.find(({ isSend, shares }) => !isSend && shares[0]?.channel === channels[0]);
    if (!given) return [];

    const lanes = board.lanes.map((lane, channel) => ({
      ...lane,
      isNeverAhead: lane.isNeverAhead && !channels.includes(channel),
    }));
    const message = `remedy: there is a converter if 'never speculate' does not name ${channelsOf(board, channels, "and")}, but ${priceOf(board, given)}`;
    return { board: { ...board, lanes }, span: given.event.span, message };
  });
}

/** What an agent can no longer rely on, if this is given ahead. */
function priceOf(board: Board, given: Step): string {
  const { channel } = given.shares[0]!;
  const { from, to, sender } = board.lanes[channel]!;
  const rivals = board.stepsAt[sender]!.filter((steps) => steps.some((step) => touches(step, channel)))
    .flat()
    .filter((step) => step.isSend && !touches(step, channel) && !comesRound(board, step, channel));
  return rivals.length === 0
    ? `${to} may then be given ${signalOf(given)} before ${from} has sent it`
    : `${to} may then be given ${signalOf(given)} where ${from} sends ${listed(rivals.map(signalOf), "or")}, so that what ${from} rejects is lost`;
}

/** Data that follows one of several answers to the same data may be a retry that is not marked. */
function retries(board: Board, run: readonly Step[]): Remedy[] {
  const repeated = new Set(board.steps.flatMap(({ event }) => (event.again ? event.port : [])));
  const lastChoice = run.findLast(
    ({ agent, place, isSend }) => isSend && board.stepsAt[agent]![place]!.length > 1,
  );
  const suspects = new Map<Step, Step>();
  for (const first of board.steps.filter(({ movesData, event }) => movesData && !repeated.has(event.port))) {
    const places = board.stepsAt[first.agent]!;
    const answers = places[first.event.target]!.filter(({ isSend }) => isSend !== first.isSend);

    // The first answer is taken for the good one, unless the defeat rests on it.
    const failures = answers.filter((answer, rank) => rank > 0 || answer === lastChoice).reverse();
    for (const answer of answers.length > 1 ? failures : []) {
      const next = places[answer.event.target]!.find(
        ({ event, movesData }) => movesData && event.port === first.event.port,
      );
      if (next) suspects.set(answer, next);
    }
  }

  const likeliest = [...suspects].sort(([a], [b]) => Number(b === lastChoice) - Number(a === lastChoice));
  return likeliest.map(([answer, next]) => ({
    board: changed(board, {
      protocols: board.game.protocols.with(answer.agent, marked(board, answer, next)),
    }),
    span: answer.event.span,
    message: `remedy: if the ${signalOf(next)} after this ${signalOf(answer)} is a retry, write it there with 'again', and there is a converter`,
  }));
}

/** The answer leads to a place of its own, in which the next step is a repeat. */
function marked({ game }: Board, answer: Step, next: Step): Protocol {
  const { agent, places } = game.protocols[answer.agent]!;
  const replacing = (step: Step, change: Partial<ProtocolEvent>): Place => ({
    ...places[step.place]!,
    events: places[step.place]!.events.map((event) =>
      event === step.event ? { ...event, ...change } : event,
    ),
  });
  const redirected = places.with(answer.place, replacing(answer, { target: places.length }));
  return { agent, places: [...redirected, replacing(next, { again: true })] };
}

function withoutRules(board: Board, run: readonly Step[], impasses: readonly Impasse[]): Remedy[] {
  const { monitor } = board.game;
  const isWatched = ({ event }: Step): boolean => monitor?.watched.has(event.port) ?? false;
  const step =
    impasses.find(({ hindrance }) => hindrance.kind === "rule")?.step ??
    [...run, ...board.steps].find(isWatched);
  if (!step) return [];

  const message = "without the rules, there would be a converter";
  return [{ board: changed(board, { monitor: undefined }), span: step.event.span, message }];
}
