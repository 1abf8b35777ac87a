// What each view says, by its shape alone, about the signals that the converter could make.
import { isMade, placesAfter, placesBefore, touches, type Board, type Step } from "./board.js";

export interface Manners {
  /** By agent, the places between two transactions, where it may well stay for hours. */
  readonly homes: readonly ReadonlySet<number>[];
  /** Made signals that interrupt an agent, stand in for a real one, or cut short what it has come for. */
  readonly curt: ReadonlySet<Step>;
  /** Made signals that stand beside a real one, but without which a transaction never ends: a burst's `end`. */
  readonly closing: ReadonlySet<Step>;
  /** Made signals after which some channel can never be used again. */
  readonly final: ReadonlySet<Step>;
  /** Made signals that answer the agent, where all answers are made, and that leave nothing meant for it behind. */
  readonly verdicts: ReadonlySet<Step>;
  /** Curt signals that stand where a shared control signal could: an `error` in place of `okay`. */
  readonly substitutes: ReadonlySet<Step>;
  /** Data channels, and those of control signals that are no part of another channel's transaction. */
  readonly sought: readonly number[];
  /** The data channels whose receivers always send something first, each with the places in which one is awaited. */
  readonly requested: ReadonlyMap<number, ReadonlySet<number>>;
  /** Made signals that draw a unit of such a channel from an agent, who could be given something else. */
  readonly prompts: ReadonlyMap<Step, number>;
}

export function mannersOf(board: Board): Manners {
  const homes = board.stepsAt.map((_, agent) => homesOf(board, agent));
  const [curt, closing, final, verdicts] = [
    new Set<Step>(),
    new Set<Step>(),
    new Set<Step>(),
    new Set<Step>(),
  ];

  for (const [agent, places] of board.stepsAt.entries()) {
    const home = homes[agent]!;
    const steps = places.flat();
    const answering = new Set(steps.flatMap(({ isSend, event }) => (isSend ? event.target : [])));
    const channels = [...new Set(steps.flatMap(({ shares }) => shares.map(({ channel }) => channel)))];
    const usable = channels.map((channel) => placesBefore(board, agent, (step) => touches(step, channel)));
    const awaited = channels.map((channel) => awaiting(board, agent, channel, home));

    for (const step of steps.filter(isMade)) {
      const { place, event } = step;
      const siblings = places[place]!;
      const leaves = (region: ReadonlySet<number>): boolean => region.has(place) && !region.has(event.target);
      if (usable.some(leaves)) final.add(step);
      if (home.has(place) || siblings.length === 1) continue;

      const strands = awaited.some(
        (region, index) => board.lanes[channels[index]!]!.receiver === agent && leaves(region),
      );
      if (answering.has(place) && siblings.every(isMade) && !strands) verdicts.add(step);
      if (!siblings.every(isMade) || awaited.some(leaves))
        (isOnlyWayHome(board, step, home) ? closing : curt).add(step);
    }
  }

  const sought = [...board.lanes.keys()].filter((channel) => {
    const { isData, sender, receiver } = board.lanes[channel]!;
    return isData || [sender, receiver].every((agent) => standsAlone(board, agent, channel, homes[agent]!));
  });
  const substitutes = [...curt].filter(({ agent, place }) =>
    board.stepsAt[agent]![place]!.some((other) => !other.isSend && !isMade(other) && !other.movesData),
  );
  const requested = requestedOf(board, homes);
  const prompts = promptsOf(board, homes, curt, [...requested.keys()]);
  return {
    homes,
    curt,
    closing,
    final,
    verdicts,
    substitutes: new Set(substitutes),
    sought,
    requested,
    prompts,
  };
}

function requestedOf(board: Board, homes: Manners["homes"]): Manners["requested"] {
  const requested = new Map<number, Set<number>>();
  for (const [channel, { isData, receiver }] of board.lanes.entries()) {
    const home = homes[receiver]!;
    const takes = (step: Step): boolean => !step.isSend && touches(step, channel);
    const ready = placesBefore(board, receiver, takes, ({ isSend }) => !isSend);
    if (isData && ![...home].some((place) => ready.has(place)))
      requested.set(channel, awaiting(board, receiver, channel, home));
  }
  return requested;
}

function promptsOf(
  board: Board,
  homes: Manners["homes"],
  curt: Manners["curt"],
  channels: readonly number[],
): Manners["prompts"] {
  const prompts = new Map<Step, number>();
  for (const channel of channels) {
    const { sender } = board.lanes[channel]!;
    const [places, home] = [board.stepsAt[sender]!, homes[sender]!];
    const isFree = ({ shares, event }: Step): boolean => shares.length === 0 && !home.has(event.target);
    const drawing = placesBefore(board, sender, (step) => step.isSend && touches(step, channel), isFree);
    const draws = (step: Step): boolean => isFree(step) && drawing.has(step.event.target);
    for (const steps of places.filter((_, place) => !home.has(place)))
      if (steps.some((step) => !step.isSend && !curt.has(step) && !draws(step)))
        for (const step of steps) if (isMade(step) && draws(step)) prompts.set(step, channel);
  }
  return prompts;
}

/** Declared stops, and places like the first. Where a view never comes back to any, its assumed stops. */
function homesOf(board: Board, agent: number): Set<number> {
  const { places } = board.game.protocols[agent]!;
  const first = places[0]!.events;
  const isHome = places.map(
    ({ stop, events }) =>
      stop === "declared" ||
      (events.length === first.length &&
        events.every(({ port, target }) =>
          first.some((event) => event.port === port && event.target === target),
        )),
  );
  const returning = placesBefore(
    board,
    agent,
    ({ event }) => isHome[event.target]! && places[event.target]!.events.length > 0,
  );
  return new Set(
    [...places.keys()].filter(
      (place) => isHome[place] || (places[place]!.stop === "assumed" && !returning.has(place)),
    ),
  );
}

/** The places within a transaction in which the agent may yet receive from the channel, or first send into it. */
function awaiting(board: Board, agent: number, channel: number, home: ReadonlySet<number>): Set<number> {
  const places = board.stepsAt[agent]!;
  const staysOut = ({ event }: Step): boolean => !home.has(event.target);
  const region = placesBefore(board, agent, (step) => touches(step, channel), staysOut);

  const sends = places.flat().filter((step) => step.isSend && touches(step, channel));
  const sent = sends.filter(staysOut).map(({ event }) => event.target);
  const past = placesAfter(board, agent, sent, staysOut);

  for (const place of [...past, ...home]) region.delete(place);
  return region;
}

function isOnlyWayHome({ stepsAt }: Board, step: Step, home: ReadonlySet<number>): boolean {
  const reached = new Set([step.place]);
  for (const place of reached) {
    if (home.has(place)) return false;
    for (const { event } of stepsAt[step.agent]![place]!)
      if (event.port !== step.event.port) reached.add(event.target);
  }
  return true;
}

function standsAlone(board: Board, agent: number, channel: number, home: ReadonlySet<number>): boolean {
  const isFree = ({ shares }: Step): boolean => shares.length === 0;
  const region = placesBefore(board, agent, (step) => touches(step, channel), isFree);
  return [...home].some((place) => region.has(place));
}
