// The game with its agents, channels and events numbered, and what one message does to a position.
import type { Port } from "../../../machine/machine.js";
import type { Watch } from "../../../text/limits.js";
import type { Channel } from "../../data/channels.js";
import type { Game, ProtocolEvent, Treatment } from "../game.js";

/** An event of a protocol, where it stands. */
export interface Step {
  readonly id: number;
  readonly agent: number;
  readonly place: number;
  readonly event: ProtocolEvent;
  readonly isSend: boolean;
  /** None for a repeated message. */
  readonly shares: readonly { readonly channel: number; readonly count: number }[];
  readonly movesData: boolean;
  readonly obstacle: string | undefined;
  /** For an output that is ever given `again`, the cell that says whether it has been given. */
  readonly givenCell: number | undefined;
}

export interface Lane extends Channel {
  readonly sender: number;
  readonly receiver: number;
  /** The cell of its units, or of its flag. */
  readonly cell: number;
}

/** A position is a row of cells: the agents' places, the channels, the monitor's state, the outputs given, and the guards'. */
export interface Board {
  readonly game: Game;
  readonly watch: Watch;
  readonly lanes: readonly Lane[];
  readonly steps: readonly Step[];
  /** By agent and place. */
  readonly stepsAt: readonly (readonly (readonly Step[])[])[];
  readonly monitorCell: number;
  readonly cells: number;
  readonly guards: readonly Guard[];
}

/** A further demand. It sees the cells after a step, may keep something in its `own`, and says whether the step is allowed. */
export type Guard = (cells: Int32Array, step: Step, own: number) => boolean;

/** What the converter is allowed, by channel. Data is always `paired`. */
export interface Terms {
  readonly treatments: readonly Treatment[];
  readonly depths: readonly number[];
  /** These never overflow: one more than their depth stands for any greater number. */
  readonly saturating: readonly number[];
}

export function boardOf(game: Game, watch: Watch): Board {
  const { protocols, flows } = game;
  const agents = protocols.map(({ agent }) => agent);
  const lanes = flows.channels.map((channel, index) => ({
    ...channel,
    sender: agents.indexOf(channel.from),
    receiver: agents.indexOf(channel.to),
    cell: agents.length + index,
  }));
  const monitorCell = agents.length + lanes.length;

  const givenCells = new Map<Port, number>();
  for (const { kind, port, again } of protocols.flatMap(({ places }) =>
    places.flatMap(({ events }) => events),
  ))
    if (again && kind === "receive" && !givenCells.has(port))
      givenCells.set(port, monitorCell + 1 + givenCells.size);

  const steps: Step[] = [];
  const stepOf = (agent: number, place: number, event: ProtocolEvent): Step => {
    const passage = flows.passages.get(event.port);
    const shares = event.again ? [] : (passage?.shares ?? []);
    steps.push({
      id: steps.length,
      agent,
      place,
      event,
      isSend: event.kind === "send",
      shares: shares.map(({ channel, count }) => ({ channel: flows.channels.indexOf(channel), count })),
      movesData: shares.some(({ channel }) => channel.isData),
      obstacle: passage?.obstacle,
      givenCell: givenCells.get(event.port),
    });
    return steps.at(-1)!;
  };
  const stepsAt = protocols.map(({ places }, agent) =>
    places.map(({ events }, place) => events.map((event) => stepOf(agent, place, event))),
  );
  const cells = monitorCell + 1 + givenCells.size;
  return { game, watch, lanes, steps, stepsAt, monitorCell, cells, guards: [] };
}

export function withGuard(board: Board, guard: Guard): Board {
  return { ...board, cells: board.cells + 1, guards: [...board.guards, guard] };
}

export function withObstacles(board: Board, obstacleOf: (step: Step) => string | undefined): Board {
  const steps = board.steps.map((step) => ({ ...step, obstacle: obstacleOf(step) }));
  const stepsAt = board.stepsAt.map((places) => places.map((own) => own.map(({ id }) => steps[id]!)));
  return { ...board, steps, stepsAt };
}

export function touches({ shares }: Step, channel: number): boolean {
  return shares.some((share) => share.channel === channel);
}

/** The converter gives it of its own accord. */
export function isMade({ isSend, shares }: Step): boolean {
  return !isSend && shares.length === 0;
}

export type Hindrance =
  | { readonly kind: "obstacle" | "rule" | "unrepeatable" }
  | { readonly kind: "full" | "lacking"; readonly channel: number };

/** Changes `cells` into the position after the step. If it cannot be taken, says why, and leaves them spoilt. */
export function advance(board: Board, terms: Terms, cells: Int32Array, step: Step): Hindrance | undefined {
  if (step.obstacle !== undefined) return { kind: "obstacle" };

  const { event, givenCell } = step;
  if (givenCell !== undefined) {
    if (event.again && cells[givenCell] === 0) return { kind: "unrepeatable" };
    cells[givenCell] = 1;
  }

  const hindrance = step.isSend ? fill(board, terms, cells, step) : drain(board, terms, cells, step);
  if (hindrance) return hindrance;

  const { monitor } = board.game;
  if (monitor?.watched.has(event.port)) {
    const state = monitor.after(cells[board.monitorCell]!, event.port);
    if (typeof state !== "number") return { kind: "rule" };
    cells[board.monitorCell] = state;
  }
  cells[step.agent] = event.target;

  const { guards } = board;
  for (let index = 0; index < guards.length; index++)
    if (!guards[index]!(cells, step, board.cells - guards.length + index)) return { kind: "obstacle" };
  return undefined;
}

function fill({ lanes }: Board, terms: Terms, cells: Int32Array, step: Step): Hindrance | undefined {
  for (const { channel, count } of step.shares) {
    const { cell } = lanes[channel]!;
    const depth = terms.depths[channel]!;
    if (terms.treatments[channel] !== "paired") cells[cell] = 1;
    else if (cells[cell]! + count <= depth) cells[cell]! += count;
    else if (terms.saturating.includes(channel)) cells[cell] = depth + 1;
    else return { kind: "full", channel };
  }
  return undefined;
}

function drain({ lanes }: Board, terms: Terms, cells: Int32Array, step: Step): Hindrance | undefined {
  const { treatments, depths } = terms;
  for (const { channel, count } of step.shares) {
    const { cell } = lanes[channel]!;
    const treatment = treatments[channel];
    if (cells[cell]! < (treatment === "paired" ? count : 1) && treatment !== "ahead")
      return { kind: "lacking", channel };

    if (treatment !== "paired") cells[cell] = 0;
    else if (cells[cell]! <= depths[channel]!) cells[cell]! -= count;
  }

  // What an agent said before it was given data does not answer that data.
  if (step.movesData)
    for (let channel = 0; channel < lanes.length; channel++)
      if (treatments[channel] !== "paired" && lanes[channel]!.sender === step.agent)
        cells[lanes[channel]!.cell] = 0;
  return undefined;
}

/** The most units that one message puts into a channel or takes out. */
export function largestShare({ steps }: Board, channel: number): number {
  let largest = 1;
  for (const { shares } of steps)
    for (const share of shares) if (share.channel === channel) largest = Math.max(largest, share.count);
  return largest;
}

/** The places of an agent from which its own view leads, by steps that are `passable`, to one that is `sought`. */
export function placesBefore(
  { stepsAt }: Board,
  agent: number,
  sought: (step: Step) => boolean,
  passable: (step: Step) => boolean = () => true,
): Set<number> {
  const steps = stepsAt[agent]?.flat() ?? [];
  const arrivals = stepsAt[agent]?.map((): number[] => []) ?? [];
  for (const step of steps) if (passable(step)) arrivals[step.event.target]!.push(step.place);

  const places = new Set(steps.filter(sought).map(({ place }) => place));
  for (const place of places) for (const earlier of arrivals[place]!) places.add(earlier);
  return places;
}

/** The places to which an agent's own view leads from these, by steps that are `passable`. */
export function placesAfter(
  { stepsAt }: Board,
  agent: number,
  starts: Iterable<number>,
  passable: (step: Step) => boolean,
): Set<number> {
  const places = new Set(starts);
  for (const place of places)
    for (const step of stepsAt[agent]![place]!) if (passable(step)) places.add(step.event.target);
  return places;
}
