// What must stay within reach, and from where it is.
import { placesBefore, touches, type Board, type Step, type Terms } from "./board.js";
import type { Graph } from "./graph.js";

/** It is reached in a node where it holds, or by a step that meets it. */
export interface Aim {
  holds(graph: Graph, node: number): boolean;
  isMetBy(step: Step, graph: Graph, source: number): boolean;
  /** The agent whose sends must not be needed. */
  readonly silent?: number;
}

export type Goal = Aim & {
  /** The nodes from which it must be within reach. */
  binds(graph: Graph, node: number): boolean;
} & (
    | { readonly kind: "begin"; readonly channels: readonly number[] }
    | { readonly kind: "deliver"; readonly channels: readonly number[]; readonly isEndless: boolean }
    | { readonly kind: "drain"; readonly channel: number }
    | { readonly kind: "move" | "flush"; readonly agent: number }
  );

const always = (): boolean => true;
const never = (): boolean => false;

/** The channels whose units count as progress. */
export function payloadOf({ lanes }: Board): number[] {
  const data = [...lanes.keys()].filter((channel) => lanes[channel]!.isData);
  return data.length > 0 ? data : [...lanes.keys()];
}

export function goalsOf(board: Board, groups: readonly (readonly number[])[]): Goal[] {
  const agents = [...board.stepsAt.keys()];
  return [
    ...groups.flatMap((channels) => deliveryGoals(board, channels)),
    ...board.lanes.map((_, channel) => drainGoal(board, channel)),
    ...agents.map((agent) => moveGoal(board, agent)),
    ...agents.flatMap((agent) => flushGoal(board, agent, "declared") ?? []),
  ];
}

/** A flag is no unit, and may stay. */
export function goalsUnder({ treatments }: Terms, goals: readonly Goal[]): Goal[] {
  return goals.filter((goal) => goal.kind !== "drain" || treatments[goal.channel] === "paired");
}

/** A real unit of one of the channels is handed on. */
export function deliveryOf({ lanes }: Board, channels: readonly number[]): Aim {
  return {
    holds: never,
    isMetBy: (step, graph, source) =>
      !step.isSend &&
      step.shares.some(
        ({ channel }) => channels.includes(channel) && graph.cell(source, lanes[channel]!.cell) > 0,
      ),
  };
}

function deliveryGoals(board: Board, channels: readonly number[]): Goal[] {
  const ends = channels.map((channel) => {
    const { sender, receiver } = board.lanes[channel]!;
    const filling = placesBefore(board, sender, (step) => step.isSend && touches(step, channel));
    const draining = placesBefore(board, receiver, (step) => !step.isSend && touches(step, channel));
    return { sender, receiver, filling, draining };
  });
  if (!ends.some(({ filling, draining }) => filling.has(0) && draining.has(0))) return [];

  const isOver = (graph: Graph, node: number): boolean =>
    !ends.some(
      ({ sender, receiver, filling, draining }) =>
        filling.has(graph.cell(node, sender)) && draining.has(graph.cell(node, receiver)),
    );
  const isEndless = ends.some(
    ({ sender, receiver, filling, draining }) =>
      filling.size === board.stepsAt[sender]!.length && draining.size === board.stepsAt[receiver]!.length,
  );
  const delivery = deliveryOf(board, channels);
  return [
    { ...delivery, kind: "begin", channels, binds: (_, node) => node === 0 },
    { ...delivery, kind: "deliver", channels, isEndless, binds: always, holds: isOver },
  ];
}

function drainGoal(board: Board, channel: number): Goal {
  const { cell } = board.lanes[channel]!;
  return {
    kind: "drain",
    channel,
    binds: always,
    holds: (graph, node) => graph.cell(node, cell) === 0,
    isMetBy: (step) => !step.isSend && touches(step, channel),
  };
}

function moveGoal({ game }: Board, agent: number): Goal {
  const isContent = game.protocols[agent]!.places.map(
    ({ stop, events }) =>
      events.length === 0 || (stop !== "no" && events.every(({ kind }) => kind !== "send")),
  );
  return {
    kind: "move",
    agent,
    binds: always,
    holds: (graph, node) => isContent[graph.cell(node, agent)]!,
    isMetBy: (step) => step.agent === agent,
  };
}

/** Where the agent stops, its data is delivered without it. Undefined if it has no data, or no such stop. */
export function flushGoal(board: Board, agent: number, stop: "declared" | "assumed"): Goal | undefined {
  const { places } = board.game.protocols[agent]!;
  const lanes = board.lanes.filter(({ isData, sender }) => isData && sender === agent);
  if (lanes.length === 0 || !places.some((place) => place.stop === stop)) return undefined;

  return {
    kind: "flush",
    agent,
    silent: agent,
    binds: (graph, node) => places[graph.cell(node, agent)]!.stop === stop,
    holds: (graph, node) => lanes.every(({ cell }) => graph.cell(node, cell) === 0),
    isMetBy: never,
  };
}

export function mayUse({ silent }: Aim, step: Step | undefined): boolean {
  return silent === undefined || !step?.isSend || step.agent !== silent;
}

export function meets(aim: Aim, graph: Graph, edge: number): boolean {
  const step = graph.step(edge);
  return step !== undefined && aim.isMetBy(step, graph, graph.sources[edge]!);
}

/** The channels that hold data of an agent. */
export function heldFrom({ lanes }: Board, graph: Graph, node: number, agent: number): number[] {
  return [...lanes.keys()].filter((channel) => {
    const { isData, sender, cell } = lanes[channel]!;
    return isData && sender === agent && graph.cell(node, cell) > 0;
  });
}
