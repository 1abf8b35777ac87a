// An answer belongs to its request: which channels carry replies, and when a reply would be older than its request.
import { placesAfter, touches, type Board, type Guard, type Step } from "./board.js";

/** A channel from which its receiver takes only after it has asked. */
export interface Reply {
  readonly channel: number;
  /** The channels by which it asks. */
  readonly requests: readonly number[];
  /** The asker sends several things in a row, and then receives several, so an early one may answer an early one. */
  readonly isPipelined: boolean;
}

/** Only channels that `mayAsk` carry requests. Undefined where the receiver may be given it unasked. */
export function replyOf(
  board: Board,
  homes: readonly ReadonlySet<number>[],
  channel: number,
  mayAsk: (channel: number) => boolean,
): Reply | undefined {
  const { lanes, stepsAt } = board;
  const { sender, receiver } = lanes[channel]!;
  if (sender === receiver) return undefined;

  const [places, home] = [stepsAt[receiver]!, homes[receiver]!];
  const stepsIn = (region: Iterable<number>): Step[] => [...region].flatMap((place) => places[place]!);
  const answers = (step: Step): boolean => !step.isSend && touches(step, channel);

  // A control signal that only ever follows the reply acknowledges it, and asks for nothing.
  const early = stepsIn(placesAfter(board, receiver, home, (step) => !answers(step)));
  const requests = [...lanes.keys()].filter((other) => {
    const lane = lanes[other]!;
    if (lane.sender !== receiver || lane.receiver !== sender || !mayAsk(other)) return false;
    return lane.isData || early.some((step) => touches(step, other));
  });
  const asks = (step: Step): boolean => step.isSend && requests.some((other) => touches(step, other));
  if (stepsIn(placesAfter(board, receiver, home, (step) => !asks(step))).some(answers)) return undefined;

  const staysOut = ({ event }: Step): boolean => !home.has(event.target);
  const following = (first: (step: Step) => boolean, passable: (step: Step) => boolean): Set<number> => {
    const starts = places.flat().flatMap((step) => (first(step) && staysOut(step) ? step.event.target : []));
    return placesAfter(board, receiver, starts, (step) => passable(step) && staysOut(step));
  };

  // Where it goes on sending and receiving as they come, the two are streams.
  const isDuplex = (place: number): boolean =>
    places[place]!.some((step) => asks(step) && step.movesData) &&
    stepsIn(placesAfter(board, receiver, [place], (step) => !step.isSend && staysOut(step))).some(answers);
  if ([...following(answers, (step) => !asks(step))].some(isDuplex)) return undefined;

  const hears = (step: Step): boolean =>
    !step.isSend && step.shares.some((share) => lanes[share.channel]!.sender === sender);
  const comesTwice = (sought: (step: Step) => boolean, between: (step: Step) => boolean): boolean =>
    places.flat().some((step) => sought(step) && step.shares.some(({ count }) => count > 1)) ||
    stepsIn(following(sought, (step) => !between(step))).some(sought);
  return { channel, requests, isPipelined: comesTwice(asks, hears) && comesTwice(hears, asks) };
}

/** No unit is held when its receiver asks anew, and none is taken while a request is still on its way. */
export function afterLatestRequest({ lanes }: Board, { channel, requests }: Reply): Guard {
  const isHeld = (cells: Int32Array, other: number): boolean => cells[lanes[other]!.cell]! > 0;
  return (cells, step) => {
    if (!step.isSend) return true;
    if (touches(step, channel)) return !requests.some((other) => isHeld(cells, other));
    return !isHeld(cells, channel) || !requests.some((other) => touches(step, other));
  };
}

/** The same for the first request of a transaction only. The guard's cell says that this one is on its way. */
export function afterFirstRequest(board: Board, home: ReadonlySet<number>, reply: Reply): Guard {
  const { channel, requests } = reply;
  const { receiver, cell } = board.lanes[channel]!;
  const isRequest = (step: Step): boolean => requests.some((other) => touches(step, other));
  const unasked = placesAfter(board, receiver, home, (step) => !isRequest(step));
  return (cells, step, own) => {
    if (!isRequest(step)) return cells[own] === 0 || !step.isSend || !touches(step, channel);
    if (step.isSend && !unasked.has(step.place)) return true;

    cells[own] = Number(step.isSend);
    return !step.isSend || cells[cell] === 0;
  };
}
