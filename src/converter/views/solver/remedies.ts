// Changes to a lost game that might win it. Each is tried before it is suggested.
import type { Game, ProtocolEvent } from "../game.js";
import { boardOf, type Board, type Step } from "./board.js";
import type { Contest } from "./depths.js";
import { goalsOf, payloadOf } from "./goals.js";
import type { Impasse } from "./story.js";
import { anyTreatments } from "./treatments.js";
import { agentOf, channelsOf, signalOf, type Line } from "./wording.js";

/** Each trial is a whole search. */
const MOST_TRIALS = 6;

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
    .find(({ board }) => anyTreatments({ board, goals: goalsOf(board, [payloadOf(board)]) }).kind === "won");
  return found ? [{ span: found.span, message: found.message }] : [];
}

function changed(board: Board, change: Partial<Game>): Board {
  return boardOf({ ...board.game, ...change }, board.watch);
}

function clearedObstacles(board: Board, impasses: readonly Impasse[]): Remedy[] {
  const blocked = board.steps.find(({ obstacle }) => obstacle !== undefined);
  if (!blocked || impasses.some(({ hindrance }) => hindrance.kind === "obstacle")) return [];

  const steps = board.steps.map((step) => ({ ...step, obstacle: undefined }));
  const stepsAt = board.stepsAt.map((places) => places.map((own) => own.map(({ id }) => steps[id]!)));
  const message = `it all comes from ${signalOf(blocked)}, which cannot pass: ${blocked.obstacle}`;
  return [{ board: { ...board, steps, stepsAt }, span: blocked.event.span, message }];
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
  const suspects = new Map<ProtocolEvent, Step>();
  for (const first of board.steps.filter(({ movesData }) => movesData)) {
    const places = board.stepsAt[first.agent]!;
    const answers = places[first.event.target]!.filter(({ isSend }) => isSend !== first.isSend);
    for (const answer of answers.length > 1 ? answers : [])
      for (const next of places[answer.event.target]!)
        if (next.event.port === first.event.port && next.movesData && next.place !== 0)
          suspects.set(next.event, answer);
  }

  return Array.from(suspects, ([suspect, answer]) => ({
    board: changed(board, {
      protocols: board.game.protocols.map(({ agent, places }) => ({
        agent,
        places: places.map((place) => ({
          ...place,
          events: place.events.map((event) => (event === suspect ? { ...event, again: true } : event)),
        })),
      })),
    }),
    span: suspect.span,
    message: `remedy: if this '${suspect.port.signal}' of ${agentOf(board, answer.agent)} is a retry after ${signalOf(answer)}, mark it 'again', and there is a converter`,
  }));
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
