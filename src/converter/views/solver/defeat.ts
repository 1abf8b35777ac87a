// Says why there is no converter: the run, what is wrong at its end, and what would help.
import { citation, type Span } from "../../../text/source.js";
import type { Defeat, Place } from "../game.js";
import { touches, type Board } from "./board.js";
import { play, type Contest, type Fit } from "./depths.js";
import { edgesOf, outcomesOf } from "./graph.js";
import type { Mismatch } from "./rates.js";
import { remediesFor } from "./remedies.js";
import { impassesAt, storyOf, type Impasse, type Story } from "./story.js";
import type { Solution } from "./winning.js";
import { abridged, agentOf, channelsOf, listed, sentenceOf, signalOf, type Line } from "./wording.js";

const MOST_RUN_LINES = 14;
const MOST_RETELLINGS = 8;

export function defeatOf(contest: Contest, loss: Fit & { kind: "lost" }): Defeat {
  const { board } = contest;
  const { solution, story } = truthful(contest, loss.solution);
  const impasses = impassesAt(board, solution, story.end);
  const sizes = loss.bounded.map(
    (channel) => `${loss.solution.arena.terms.depths[channel]} of '${board.lanes[channel]!.signal}'`,
  );
  return {
    kind: "defeat",
    cause:
      causeOf(board, story, impasses) +
      (sizes.length > 0
        ? `, with buffers that hold up to ${listed(sizes, "and")}`
        : ", however large the buffers"),
    evidence: [
      ...runLines(board, solution, story.run),
      ...board.stepsAt.flatMap((_, agent) => endLines(board, solution, story, impasses, agent)),
      ...(loss.mismatch ? [rateLine(board, loss.mismatch)] : []),
      ...remediesFor(
        contest,
        story.run.flatMap((edge) => solution.arena.step(edge) ?? []),
        impasses,
      ),
    ],
  };
}

/** A run through a saturated channel need not be a real one, so such channels are deepened until it avoids them. */
function truthful(contest: Contest, lost: Solution): { solution: Solution; story: Story } {
  let solution = lost;
  for (let retelling = 0; ; retelling++) {
    const { arena } = solution;
    const { terms } = arena;
    const story = storyOf(contest.board, solution);
    const blurred = terms.saturating.filter((channel) =>
      story.run.some(
        (edge) =>
          arena.cell(arena.targets[edge]!, contest.board.lanes[channel]!.cell) > terms.depths[channel]!,
      ),
    );
    if (blurred.length === 0) return { solution, story };

    const depths = terms.depths.map((depth, channel) => (blurred.includes(channel) ? 2 * depth : depth));
    const finer = retelling < MOST_RETELLINGS ? play(contest, { ...terms, depths }) : undefined;
    solution = finer ?? play(contest, { ...lost.arena.terms, saturating: [] })!;
  }
}

function causeOf(board: Board, { goal }: Story, impasses: readonly Impasse[]): string {
  switch (goal?.kind) {
    case undefined: {
      const { step } = impasses.find(({ step }) => step.isSend)!;
      return `${agentOf(board, step.agent)} may send ${signalOf(step)} when it cannot be taken`;
    }
    case "begin":
      return `${subjectOf(board, goal.channels)} can never be delivered`;
    case "deliver":
      return `a point comes after which ${subjectOf(board, goal.channels)} is never delivered again`;
    case "drain":
      return `${subjectOf(board, [goal.channel])} would be taken and never delivered`;
    case "move":
      return `${agentOf(board, goal.agent)} would wait for ever`;
    case "flush":
      return `${agentOf(board, goal.agent)} may stop with data that cannot be delivered`;
  }
}

function rateLine({ lanes, steps }: Board, { channels, rounds }: Mismatch): Line {
  const [first, second] = channels.map((channel) => lanes[channel]!);
  const [sent, received] = rounds.map(
    ([a, b]) => `${a} of '${first!.signal}' to ${b} of '${second!.signal}'`,
  );
  return {
    span: steps.find((step) => touches(step, channels[0]))!.event.span,
    message: `${first!.from} always has ${sent}, and ${first!.to} ${received}, so one of them piles up`,
  };
}

function subjectOf(board: Board, channels: readonly number[]): string {
  return `the ${board.lanes[channels[0]!]!.isData ? "data" : "signal"} ${channelsOf(board, channels, "or")}`;
}

function runLines(board: Board, { arena }: Solution, run: readonly number[]): Line[] {
  // That the agents could be served in another order is said only once.
  const said = new Set<string>();
  const lines = run.map((edge): Line => {
    const step = arena.step(edge)!;
    const source = arena.sources[edge]!;
    const outcomes = outcomesOf(arena, edge);
    const isAhead =
      !step.isSend && step.shares.some(({ channel }) => arena.cell(source, board.lanes[channel]!.cell) === 0);
    const others = edgesOf(arena, source)
      .filter((other) => !outcomes.includes(other))
      .map((other) => arena.step(other)!)
      .filter(({ agent }) => agent === step.agent || !said.has(`${step.agent} ${agent}`));
    for (const { agent } of others) said.add(`${step.agent} ${agent}`);
    const moves = others.map((other) =>
      other.isSend ? `listening to ${agentOf(board, other.agent)}` : `giving ${signalOf(other)}`,
    );

    const remarks = [
      isAhead ? " ahead" : "",
      outcomes.length > 1 ? ", which is its own choice" : "",
      others.length > 0 ? ` (${listed(moves, "or")} instead fails too)` : "",
    ];
    return { span: step.event.span, message: sentenceOf(board, step) + remarks.join("") };
  });

  const told = abridged(
    lines,
    ({ message }) => message.replace(/ \(.*/, ""),
    (last, length, times) => [
      last,
      {
        span: last.span,
        message: `${length > 1 ? `these ${length} steps happen` : "this happens"} ${times} times`,
      },
    ],
  );
  if (told.length <= MOST_RUN_LINES) return told;

  const half = MOST_RUN_LINES / 2;
  return [
    ...told.slice(0, half - 1),
    { ...told[half - 1]!, message: "and so on, until" },
    ...told.slice(-half),
  ];
}

/** Where an agent is left, and what of it is still held. */
function endLines(
  board: Board,
  { arena }: Solution,
  { end, goal }: Story,
  impasses: readonly Impasse[],
  agent: number,
): Line[] {
  const name = agentOf(board, agent);
  const place = board.game.protocols[agent]!.places[arena.cell(end, agent)]!;
  const held = board.lanes.flatMap(({ sender, cell, signal, to }, channel) =>
    sender === agent && arena.terms.treatments[channel] === "paired" && arena.cell(end, cell) > 0
      ? `${arena.cell(end, cell)} of '${signal}' for ${to}`
      : [],
  );
  const holding = held.length > 0 ? `, while the converter holds ${listed(held, "and")}` : "";
  if (goal?.silent === agent)
    return [{ span: place.span, message: `now ${name} may have stopped${holding}` }];

  const own = impasses.filter(({ step }) => step.agent === agent);
  if (own.length === 0) return [{ span: place.span, message: `now ${name} ${prospectOf(place)}${holding}` }];

  return own.map((impasse) => {
    const { step } = impasse;
    const wish = `now ${name} ${step.isSend ? "may send" : "waits for"} ${signalOf(step)}`;
    const cells = arena.cells(end);
    return {
      span: step.event.span,
      message: `${wish}${step.obstacle === undefined ? ", but" : ":"} ${reasonOf(board, cells, impasse)}`,
    };
  });
}

function prospectOf({ events }: Place): string {
  if (events.length === 0) return "has ended";

  const deeds = events.map(({ kind, port }) => `${kind} '${port.signal}'`);
  return `can only ${listed(deeds, "or")}`;
}

function reasonOf(board: Board, cells: Int32Array, { step, hindrance }: Impasse): string {
  switch (hindrance.kind) {
    case "obstacle":
      return step.obstacle!;
    case "rule": {
      const rule = board.game.monitor!.after(cells[board.monitorCell]!, step.event.port) as Span;
      return `that would break the rule at ${citation(rule)}`;
    }
    case "unrepeatable":
      return "it has never been given a first one";
    case "full": {
      const { cell, signal, to } = board.lanes[hindrance.channel]!;
      return `there is no room beside the ${cells[cell]} of '${signal}' that ${to} has not taken`;
    }
    case "lacking": {
      const { cell, from, isData } = board.lanes[hindrance.channel]!;
      const { count } = step.shares.find(({ channel }) => channel === hindrance.channel)!;
      if (cells[cell]! > 0) return `only ${cells[cell]} of its ${count} parts have come from ${from}`;
      return isData
        ? `none has come from ${from}`
        : `no new one has come from ${from}, and it may not be given ahead`;
    }
  }
}
