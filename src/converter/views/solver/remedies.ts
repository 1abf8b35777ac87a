// Changes to a lost game that might win it. Each is tried before it is suggested.
import type { Game, Place, Protocol, ProtocolEvent } from "../game.js";
import { boardOf, withObstacles, type Board, type Step } from "./board.js";
import { contestOf, type Contest } from "./depths.js";
import { payloadOf } from "./goals.js";
import type { Impasse } from "./story.js";
import { anyTreatments } from "./treatments.js";
import { channelsOf, signalOf, type Line } from "./wording.js";

/** Each trial is a whole search. */
const MOST_TRIALS = 6;
const TRIAL_POSITIONS = 20_000;

interface Remedy extends Line {
  readonly board: Board;
}

export function remediesFor({ board }: Contest, run: readonly Step[], impasses: readonly Impasse[]): Line[] {
  const remedies = [
    ...clearedObstacles(board, impasses),
    ...speculations(board),
    ...retries(board),
    ...withoutRules(board, run, impasses),
  ];
  const found = remedies
    .slice(0, MOST_TRIALS)
    .find(({ board }) => anyTreatments(contestOf(board, [payloadOf(board)]), TRIAL_POSITIONS).kind === "won");
  return found ? [{ span: found.span, message: found.message }] : [];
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
    const message = `remedy: there is a converter if 'never speculate' does not name ${channelsOf(board, channels, "and")}`;
    return { board: { ...board, lanes }, span: given.event.span, message };
  });
}

/** Data that follows one of several answers to the same data may be a retry that is not marked. */
function retries(board: Board): Remedy[] {
  const suspects = new Map<Step, Step>();
  for (const first of board.steps.filter(({ movesData }) => movesData)) {
    const places = board.stepsAt[first.agent]!;
    const answers = places[first.event.target]!.filter(({ isSend }) => isSend !== first.isSend);
    for (const answer of answers.length > 1 ? answers.reverse() : []) {
      const next = places[answer.event.target]!.find(
        ({ event, movesData }) => movesData && event.port === first.event.port,
      );
      if (next) suspects.set(answer, next);
    }
  }

  return Array.from(suspects, ([answer, next]) => ({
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
